"""Run the statements' checks. A statement is only as strong as those that it rests on."""

from __future__ import annotations

from .. import files, witnesses
from ..kernel.certificate import ASSUMPTIONS
from ..kernel.errors import CertifyError, Rejected, quote
from ..kernel.exact import ETA, Exact
from ..number import Number
from . import errata
from .claims import check_wording
from .ratio import answer_ratio, answer_table
from .results import ARGUED, COMPUTED, PROVED, REFUTED, Check, Statement, VerifyResult
from .statements import PLANS, prove

_STRENGTH = [REFUTED, ARGUED, PROVED]
_READING = "the rules in the kernel are those of the paper"


def _settle(name: str, settled: dict[str, Statement]) -> Statement:
    if name not in settled:
        plan = PLANS[name]
        below = [_settle(other, settled).status for other in plan.rests_on]
        if isinstance(plan.checks, str):
            checks = [prove(name, plan.checks, plan.scope)]
        else:
            checks = list(plan.checks())
        proof = {"claim": "", "argument": ""}
        try:
            proof = witnesses.load(name)
            check_wording(name, proof["claim"])
        except Rejected as rejection:
            if not any(check.failure for check in checks):
                checks.append(Check("The claim's wording", COMPUTED, "its file", rejection.detail))
        own = REFUTED if any(check.failure for check in checks) else plan.best
        status, words = min([own, *below], key=_STRENGTH.index), (proof["claim"], proof["argument"])
        settled[name] = Statement(
            name, status, plan.scope, plan.title, plan.rests_on, *words, checks
        )
    return settled[name]


def verify_paper(names: list[str], ratio: Exact | None, table: files.Path | None) -> VerifyResult:
    wanted = [str(name).strip().lower().replace(" ", "-").replace("_", "-") for name in names]
    for name in wanted:
        if name not in PLANS:
            raise CertifyError(f"there is no statement {quote(name)}; use {', '.join(PLANS)}")
    if table is not None and ratio is None:
        raise CertifyError("--alpha needs --ratio, the ratio that the table is to prove")
    on_table = None if table is None or ratio is None else answer_table(ratio, table)
    on_ratio = None if ratio is None else answer_ratio(ratio)
    if wanted and ratio is not None:
        wanted.append("theorem-6")
    settled: dict[str, Statement] = {}
    statements = [_settle(name, settled) for name in dict.fromkeys(wanted or PLANS)]
    shown = {statement.id for statement in statements}
    stands = all(statement.status != REFUTED for statement in statements)
    holds = all(answer.holds for answer in (on_ratio, on_table) if answer)
    return VerifyResult(
        "verified" if stands and holds else "refuted",
        Number(ETA if ratio is None else ratio),
        statements,
        [erratum for erratum in errata.confirmed() if erratum.statement in shown],
        [*ASSUMPTIONS, _READING],
        on_ratio,
        on_table,
    )
