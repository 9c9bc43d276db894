"""Put one statement before the kernel, run its computations, and derive its part of the export."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .. import witnesses
from ..export import coq
from ..kernel.errors import Rejected, quote, require
from ..kernel.obligations import Proof
from .findings import COMPUTED, PROVED, Check
from .prose import Erratum
from .statement import Section, Statement, with_premises


@dataclass(frozen=True)
class Examined:
    """What was found about a statement on its own, before its premises count.

    `proof` is the kernel's acceptance of all its obligations, if it has any. `module` is its part
    of the export. Both are None if a witness is missing or wrong.
    """

    statement: Statement
    checks: list[Check]
    claim: str = ""
    argument: str = ""
    proof: Proof | None = field(default=None, repr=False)
    module: coq.Module | None = field(default=None, repr=False)
    errata: list[Erratum] = field(default_factory=list, repr=False)


def attempt(label: str, kind: str, scope: str, action: Callable[[], object]) -> Check:
    """Run an action as a check. It fails if it raises Rejected."""
    try:
        action()
    except Rejected as rejection:
        return Check(label, kind, scope, str(rejection))
    return Check(label, kind, scope)


def _prove(statement: Statement, section: Section, own_table: dict[str, Any]) -> Check:
    try:
        table = own_table
        if home := section.proved_in:
            is_premise = home in with_premises(statement.rests_on)
            require(is_premise, "premise", f"{home.name} is cited, but is not a premise")
            table = witnesses.load(home.id).witnesses
        names = {obligation.name for obligation in section.obligations}
        proof = Proof(section.obligations, {name: table[name] for name in names & table.keys()})
    except Rejected as rejection:
        return Check(section.label, PROVED, section.scope, rejection.detail, section=section)
    return Check(section.label, PROVED, section.scope, None, proof.witnesses, section)


def accept(statement: Statement, table: dict[str, Any]) -> tuple[Proof | None, coq.Module]:
    """The kernel's acceptance of a statement's whole table of witnesses, and the export of it."""
    if obligations := statement.obligations():
        proof = Proof(obligations, table)
        return proof, coq.module(statement.id, proof.witnesses, statement.values())
    require(not table, "witness", f"there is no obligation named {quote(sorted(table))}")
    has_grounds = statement.rests_on or statement.kernel_checks
    require(has_grounds, "witness", "it has no obligation and no premise")
    return None, coq.module(statement.id, [], statement.values())


def examine(statement: Statement) -> Examined:
    """Check a statement's own part of the proof. What fails is recorded, not raised."""
    try:
        claim, argument, table = witnesses.load(statement.id)
        checks = [_prove(statement, section, table) for section in statement.sections()]
    except Rejected as rejection:
        failed = Check("Its obligations and its file", PROVED, statement.scope, rejection.detail)
        return Examined(statement, [failed])
    checks += [attempt(*kernel_check) for kernel_check in statement.kernel_checks]
    if statement.kernel_checks and any(check.failure for check in checks):
        return Examined(statement, checks, claim, argument)  # the rest would run what was refused
    proof, module = None, None
    if not any(check.failure for check in checks):
        try:
            proof, module = accept(statement, table)
        except Rejected as rejection:
            checks.append(Check("Its proof as a whole", PROVED, statement.scope, rejection.detail))
    for computation in statement.computations:
        label, kind, scope, run = computation
        checks.append(attempt(label, kind, scope, run))
        if checks[-1].failure:  # with a wrong rule, a later and larger one may take hours
            break
    errata: list[Erratum] = []
    try:
        errata += statement.errata()
    except Rejected as rejection:
        checks.append(Check("Its errata", COMPUTED, "as printed", rejection.detail))
    return Examined(statement, checks, claim, argument, proof, module, errata)
