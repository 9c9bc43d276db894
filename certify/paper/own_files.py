"""`verify --levels` and `verify --adversary`: what does a user's table or program prove?"""

from __future__ import annotations

from dataclasses import replace

from .. import files
from ..export import coq_own
from ..export.coq_build import CoqProgress
from ..export.coq_own import OwnTheorem
from ..kernel.certificate import PROVES_REQUIRED
from ..kernel.errors import CertifyError, Rejected
from ..kernel.exact import Exact
from ..kernel.level_tables import checker
from ..notation import plural, pretty, rounded_up
from ..number import Number, UpperBound, ratio_text
from ..rational import to_exact
from ..traces.level_tables import read_level_table
from ..traces.programs import read_program
from . import formal
from .extensions import table_runs
from .findings import PROVED, REFUTED, Answer, VerifyFindings
from .prose import ARGUED
from .verify import ASSUMED, ASSUMED_WITHOUT_COQ

_LONGEST_FRACTION = 80  # characters; --json has a longer one
_ASSUMED_OF_THE_KERNEL = "the kernel is right about this file, which Coq has not seen"
_ASSUMED_OF_THE_RULE = "`--rule` plays a table as proofs/coq/TablePlay.v says, which is only tested"
_ASSUMED_OF_LARGE_GATES = "a program's loss bounds every algorithm, also with larger gates"


def _refuted(answer: Answer, rejection: Rejected, verdict: str) -> Answer:
    row = rejection.row if isinstance(rejection, checker.RowRejected) else None
    failure = {"condition": rejection.condition, "row": row, "detail": rejection.detail}
    return Answer(
        False,
        [*answer.explanation, f"The condition '{rejection.condition}' fails: {rejection.detail}."],
        answer.evidence | {"status": REFUTED, "failure": failure},
        verdict,
    )


def _with_coq(answer: Answer, theorem: OwnTheorem | None, progress: CoqProgress | None) -> Answer:
    """Have Coq prove the theorem. If there is none, the general proof must be on Coq's record."""
    try:
        if theorem is None:
            by = formal.Shipped().accepted_by()
            line = f"{by} accepted the proof of the method, and its files are unchanged."
            return replace(answer, explanation=[*answer.explanation, line])
        by, axioms = formal.build_own(theorem, progress)
    except Rejected as rejection:
        return _refuted(answer, rejection, "Coq has not accepted the proof.")
    lines = [f"{by} accepts this theorem, in the terms of proofs/coq/Spec.v: {theorem.statement}"]
    evidence = {"accepted_by": by, "theorem": theorem.statement, "axioms": axioms}
    explanation = answer.explanation + lines
    return replace(answer, explanation=explanation, evidence=answer.evidence | evidence)


def _evidence(degree: int, status: str, **more: object) -> dict[str, object]:
    """The keys that `_refuted` and `_with_coq` fill in are there from the start."""
    later: dict[str, object] = {"failure": None, "accepted_by": None, "theorem": None, "axioms": []}
    return {"degree": degree, **more, "status": status, **later}


def answer_levels(
    path: files.Path, required: Exact | None, run_coq: bool, progress: CoqProgress | None
) -> Answer:
    """Whether the level table in a file proves its ratio, and that is at least the `required`."""
    table = read_level_table(path)
    ratio, levels, rows = to_exact(table.ratio), len(table.levels), len(table.rows)
    answer = Answer(
        True,
        [
            f"{files.display_name(path)} is a table of degree {table.degree}, with "
            f"{plural(levels, 'level')} and {plural(rows, 'row')}."
        ],
        _evidence(table.degree, PROVED, ratio=Number(ratio), levels=levels, rows=rows),
        f"the table's algorithm has E|M| ≥ {ratio_text(ratio)}·OPT on every instance of degree at "
        f"most {table.degree}.",
    )
    try:
        checker.check(table)
    except Rejected as rejection:
        return _refuted(answer, rejection, "the table does not prove its ratio.")
    answer.explanation.append("The kernel accepts every condition, exactly.")
    if required is not None and ratio < required:
        detail = f"the table proves {ratio_text(ratio)}, which is below {pretty(required)}"
        shortfall = Rejected(PROVES_REQUIRED, detail)
        return _refuted(answer, shortfall, "the table does not prove the ratio that was asked for.")
    theorem = coq_own.on_table(table, table_runs.expected_sizes(table)) if run_coq else None
    return _with_coq(answer, theorem, progress)


def answer_adversary(path: files.Path, run_coq: bool, progress: CoqProgress | None) -> Answer:
    """The bound that the program in a file puts on the ratio of every integral algorithm."""
    program = read_program(path)
    bound, degree, gates = to_exact(program.bound), program.degree, len(program.gates)
    is_proved = degree <= coq_own.LARGEST_GATE
    only_argued = f"Coq's proof covers gates of up to {coq_own.LARGEST_GATE} cells"
    if run_coq and not is_proved:
        raise CertifyError(f"{only_argued}; leave out --formal", file=files.display_name(path))
    if run_coq and gates > coq_own.MOST_GATES:
        cause = f"Coq is given programs of up to {coq_own.MOST_GATES} gates; leave out --formal"
        raise CertifyError(cause, file=files.display_name(path))
    exactly = str(bound) if len(str(bound)) <= _LONGEST_FRACTION else "a long fraction; see --json"
    claim = f"no online integral algorithm has a ratio above {rounded_up(bound)} at degree {degree}"
    answer = Answer(
        True,
        [
            f"{files.display_name(path)} is a program of degree {degree}, with "
            f"{plural(gates, 'gate')}.",
            f"The kernel computes its bound, 1 - loss/{gates}, as {exactly}.",
        ],
        _evidence(degree, PROVED if is_proved else ARGUED, bound=UpperBound(bound), gates=gates),
        f"{claim}." if is_proved else f"{claim}, by an argument in words. {only_argued}.",
    )
    if not is_proved:
        return answer
    return _with_coq(answer, coq_own.on_program(program) if run_coq else None, progress)


def with_own_files(
    findings: VerifyFindings | None,
    on_levels: Answer | None,
    on_adversary: Answer | None,
    run_coq: bool,
) -> VerifyFindings:
    """Add the answers on a user's table and program to the findings on the paper, if any."""
    answers = [answer for answer in (on_levels, on_adversary) if answer]
    holds = all(answer.holds for answer in answers)
    if findings is None:
        proved_now = answers[0].evidence if run_coq and holds else {}
        findings = VerifyFindings(
            verdict="verified",
            ratio=None,
            statements=[],
            errata=[],
            assumptions=[*ASSUMED, *([] if run_coq else [ASSUMED_WITHOUT_COQ])],
            formal=bool(proved_now),
            accepted_by=proved_now.get("accepted_by"),
            axioms=proved_now.get("axioms", []),
        )
    assumptions = [*findings.assumptions, *([] if run_coq else [_ASSUMED_OF_THE_KERNEL])]
    verdict = findings.verdict if holds else "refuted"
    if on_levels:
        assumptions.append(_ASSUMED_OF_THE_RULE)
    if on_adversary and on_adversary.evidence["status"] == ARGUED:
        assumptions.append(_ASSUMED_OF_LARGE_GATES)
        verdict = "computed" if verdict == "verified" else verdict
    return replace(
        findings,
        verdict=verdict,
        assumptions=assumptions,
        levels_check=on_levels,
        adversary_check=on_adversary,
    )
