"""Check the statements, and compute each one's status from what was accepted."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ..export import coq, coq_build, prover
from ..export.coq_build import CoqProgress
from ..kernel.errors import CertifyError, Rejected, quote
from ..kernel.exact import ETA, Exact
from ..number import Number
from ..traces.alphas import GivenAlphas
from . import formal
from .alpha_table import answer_table
from .examine import Examined, attempt, examine
from .extensions import EXTENSIONS, every_statement
from .findings import COMPUTED, PROVED, REFUTED, Check, StatementResult, VerifyFindings
from .prose import SLIP, Erratum
from .ratio import answer_ratio
from .statement import Computation, Statement, with_premises
from .statements import theorem_6

ASSUMED = (
    "proofs/coq/Spec.v says what the paper says and conjectures",
    "Coq is sound, with the axioms of its real numbers",
    "a randomised algorithm acts as a lottery at each arrival (Kuhn's theorem)",
)
ASSUMED_WITHOUT_COQ = "Coq accepts the files under proofs/coq/, as the record of their digests says"
_COQ_ACCEPTS = "Coq accepts its proof"
_ASSUMED_OF_A_TABLE = "Theorem 6's argument carries over to a table and its ratio, outside Coq"


class _Formal(NamedTuple):
    """The checks of the Coq proof as a whole. They count for every statement.

    `accepted_by` is the version of Coq that accepted the proof, in this run or on the record.
    """

    checks: list[Check]
    accepted_by: str | None = None
    axioms: Sequence[str] = ()


def _named(names: Iterable[str]) -> dict[str, Statement]:
    """By the id that each name stands for: that statement, or the one which has that case."""
    statements = every_statement()
    known = statements | {case.id: each for each in statements.values() for case in each.cases}
    found = {}
    for name in names:
        key = str(name).strip().lower().replace(" ", "-").replace("_", "-")
        if key not in known:
            raise CertifyError(f"there is no statement {quote(key)}; use {', '.join(known)}")
        found[key] = known[key]
    return found


def _ties_to_coq(examined: Examined, shipped: formal.Shipped) -> list[Check]:
    if examined.module is None:  # it has failed already
        return []
    leaves = partial(shipped.check_leaves, examined.module)
    words = partial(shipped.check_words, examined.statement, examined.claim)
    return [
        attempt("Its obligations are the Coq proof's leaves", COMPUTED, "Generated.v", leaves),
        attempt("Its words stand above its formal statement", COMPUTED, "Spec.v", words),
    ]


def _on_record(shipped: formal.Shipped) -> _Formal:
    label, scope = "Coq has accepted these very files", "by their digests"
    try:
        return _Formal([Check(label, COMPUTED, scope)], shipped.accepted_by())
    except Rejected as rejection:
        return _Formal([Check(label, COMPUTED, scope, rejection.detail)])


def _built_now(modules: list[coq.Module], progress: CoqProgress | None) -> _Formal:
    try:
        accepted = formal.build(modules, progress)
    except Rejected as rejection:
        axioms = rejection.axioms if isinstance(rejection, coq_build.NewAxioms) else []
        return _Formal([Check(_COQ_ACCEPTS, PROVED, "this run", rejection.detail)], None, axioms)
    return _Formal([Check(_COQ_ACCEPTS, PROVED, f"this run, {accepted.by}")], *accepted)


def _whole_proof(
    modules: dict[str, coq.Module],
    shipped: formal.Shipped,
    run_coq: bool,
    progress: CoqProgress | None,
) -> _Formal:
    """`modules` are those of the statements that have passed their own ties to Coq."""
    if modules.keys() == every_statement().keys():
        in_order = [modules[each.id] for each in with_premises(every_statement().values())]
        whole = partial(shipped.check_whole_export, in_order)
        export = attempt("The export holds nothing else", COMPUTED, "Generated.v", whole)
        if export.failure:
            return _Formal([export])
        if run_coq:
            return _built_now(in_order, progress)
    if run_coq:
        failure = "Coq was not run, since a statement fails without it; `certify verify` says which"
        return _Formal([Check(_COQ_ACCEPTS, PROVED, "this run", failure)])
    return _on_record(shipped)


def _settle(
    examined: Examined, routine: list[Check], settled: dict[str, StatementResult]
) -> StatementResult:
    """The one place where a statement becomes proved.

    It needs obligations that the kernel accepted, other checks by the kernel, or else premises; no
    failed check; and every premise proved.
    """
    statement, checks = examined.statement, examined.checks + routine
    premises = [settled[premise.id] for premise in statement.rests_on]
    is_proved = (
        (examined.proof is not None or len(statement.kernel_checks) > 0 or len(premises) > 0)
        and not any(check.failure for check in checks)
        and all(premise.status == PROVED for premise in premises)
    )
    return StatementResult(
        id=statement.id,
        status=PROVED if is_proved else REFUTED,
        scope=statement.scope,
        title=statement.title,
        rests_on=tuple(premise.id for premise in premises),
        claim=examined.claim,
        argument=examined.argument,
        checks=checks,
        coq=coq.statement_name(statement.id),
        letters=statement.letters,
        tables=statement.tables() if examined.module else [],
        errata=examined.errata,
        remarks=statement.remarks,
        cases=statement.cases,
        is_repaired=bool(examined.errata),
    )


def _check(
    statements: list[Statement], run_coq: bool, progress: CoqProgress | None
) -> tuple[dict[str, StatementResult], _Formal]:
    """Settle statements that are listed after their premises."""
    examined = {statement.id: examine(statement) for statement in statements}
    shipped = formal.Shipped()
    ties = {name: _ties_to_coq(each, shipped) for name, each in examined.items()}
    modules = {
        name: each.module
        for name, each in examined.items()
        if each.module and not any(check.failure for check in ties[name])
    }
    whole = _whole_proof(modules, shipped, run_coq, progress)
    settled: dict[str, StatementResult] = {}
    for name, each in examined.items():
        routine = [replace(check, is_routine=True) for check in ties[name] + whole.checks]
        settled[name] = _settle(each, routine, settled)
    return settled, whole


def _as_asked(
    name: str, asked: Container[str], settled: dict[str, StatementResult]
) -> StatementResult:
    """A statement with the cases that were asked for, and their errata. Some are in a premise."""
    statement, is_whole = settled[name], name in asked
    cases = [case for case in statement.cases if is_whole or case.id in asked]
    known = {erratum.where: erratum for each in settled.values() for erratum in each.errata}
    errata = [known[where] for case in cases for where in case.errata if where in known]
    errata += statement.errata if is_whole else []
    return replace(statement, cases=cases, errata=_each_once(errata), is_whole=is_whole)


def _each_once(errata: Iterable[Erratum]) -> list[Erratum]:
    """In the given order, but with the slips last."""
    return sorted(dict.fromkeys(errata), key=lambda erratum: erratum.kind == SLIP)


def verify_paper(
    names: list[str],
    ratio: Exact | None,
    table: GivenAlphas | None,
    run_coq: bool,
    progress: CoqProgress | None,
    on_output: Mapping[str, Sequence[Computation]],
) -> VerifyFindings:
    """Check the named statements or cases, or all. With `run_coq`, Coq checks the whole proof.

    `on_output` has more checks by a statement's id: those of reports, which stand above this code.
    """
    wanted = _named(names) or every_statement()
    if table is not None and ratio is None:
        raise CertifyError("--alpha needs --ratio, the ratio that the table is to prove")
    if run_coq:
        prover.compiler()  # say at once if it is missing
    on_table = None if table is None or ratio is None else answer_table(ratio, table)
    on_ratio = None if ratio is None else answer_ratio(ratio)
    if ratio is not None:
        wanted[theorem_6.STATEMENT.id] = theorem_6.STATEMENT
    needed = with_premises(wanted.values())
    to_check = with_premises(every_statement().values()) if run_coq else needed
    to_check = [
        replace(each, computations=[*each.computations, *on_output.get(each.id, ())])
        for each in to_check
    ]
    settled, whole = _check(to_check, run_coq, progress)
    shown = {each.id: _as_asked(each.id, wanted, settled) for each in wanted.values()}
    stands = all(each.status == PROVED for each in shown.values())
    holds = all(answer.holds for answer in (on_ratio, on_table) if answer)
    assumptions = list(ASSUMED)
    is_formal = run_coq and whole.accepted_by is not None
    if not is_formal:
        assumptions.append(ASSUMED_WITHOUT_COQ)
    if on_table:
        assumptions.append(_ASSUMED_OF_A_TABLE)
    return VerifyFindings(
        verdict="verified" if stands and holds else "refuted",
        ratio=Number(ETA if ratio is None else ratio),
        statements=[each for each in shown.values() if each.id not in EXTENSIONS],
        extensions=[each for each in shown.values() if each.id in EXTENSIONS],
        errata=_each_once(erratum for each in shown.values() for erratum in each.errata),
        assumptions=assumptions,
        ratio_check=on_ratio,
        table_check=on_table,
        formal=is_formal,
        accepted_by=whole.accepted_by,
        axioms=list(whole.axioms),
        premises=[settled[each.id] for each in needed if each.id not in shown],
    )
