"""`verify --alpha`: does an author's α table prove the ratio, and if not, what would?"""

from __future__ import annotations

import os
import shlex
from dataclasses import replace
from typing import Any

from .. import files, witnesses
from ..algorithms.alpha import alpha_table
from ..algorithms.half_half import HalfHalf
from ..kernel.errors import Rejected
from ..kernel.exact import ETA, Exact
from ..kernel.tables import TableFails, check_table
from ..notation import pretty, written
from ..number import Number, show
from ..traces.alphas import GivenAlphas, read_table
from ..traces.model import Reading
from .findings import Answer
from .rounding import Diagnosis, Suggestion, diagnose, failing_level

_LONGEST_LISTING = 300  # characters; a longer table is left to the JSON


def answer_table(ratio: Exact, table: GivenAlphas) -> Answer:
    """Whether an α table proves the ratio, for all levels."""
    reading = Reading(
        files.display_name(table) if isinstance(table, str | os.PathLike) else "alpha"
    )
    with files.named(reading.source):
        answer = _judge(ratio, read_table(table, reading))
    remarks = [f"Warning: {warning}" for warning in reading.warnings]
    if reading.ignored:
        remarks.append(f"Only k and alpha were read. Not checked: {', '.join(reading.ignored)}.")
    return replace(answer, explanation=answer.explanation + remarks)


def _judge(ratio: Exact, alphas: list[Exact]) -> Answer:
    lemma = witnesses.gather(HalfHalf.lemma_files)
    try:
        check_table(ratio, alphas, lemma)
    except TableFails as fault:
        return _refutation(ratio, alphas, fault, diagnose(ratio, alphas, fault, lemma))
    except Rejected as rejection:  # of a witness
        return Answer(False, [str(rejection)])
    verdict = f"The table for k = 1…{len(alphas)}, with α = R after it, is valid for all levels."
    return Answer(True, [verdict], {"rows": len(alphas)})


def _refutation(ratio: Exact, alphas: list[Exact], fault: TableFails, found: Diagnosis) -> Answer:
    lines = [
        f"The table fails first at {fault.condition}. With d = R − α it needs "
        f"{fault.detail}, but {show(fault.needed)} is above {show(fault.allowed)}.",
        f"The shortfall is {show(fault.needed - fault.allowed)}.",
    ]
    evidence = _evidence(fault)
    evidence |= {"rounding": found.is_rounding, "further_failure": None, "suggestion": None}
    if further := found.further_failure:
        lines += _further_lines(ratio, len(alphas), further)
        evidence["further_failure"] = _evidence(further)
    if suggestion := found.suggestion:
        if found.is_rounding:
            pairs = zip(alphas, suggestion.alphas, strict=True)
            move = show(max(max(old - new, new - old) for old, new in pairs))
            lines.append(f"This is only rounding: moving no α by more than {move} mends the table.")
        lines += _suggestion_lines(suggestion)
        evidence["suggestion"] = {
            "ratio": Number(suggestion.ratio),
            "alpha": [Number(alpha) for alpha in suggestion.alphas],
        }
    return Answer(False, lines, evidence)


def _evidence(fault: TableFails) -> dict[str, Any]:
    return {"levels": fault.levels, "shortfall": Number(fault.needed - fault.allowed)}


def _further_lines(ratio: Exact, rows: int, further: TableFails) -> list[str]:
    """A real failure, which a miss in the last digits would hide."""
    level = failing_level(further)
    failure = f"{further.condition} fails by at least {show(further.needed - further.allowed)}"
    if level <= rows:
        return [f"Mending the last digits would not be enough: {failure}."]
    lines = [
        "That miss is small enough to be rounding, but the table also stops too soon. "
        f"With no row for k = {level}, {failure}."
    ]
    if ratio == ETA:
        lines.append("No finite table proves η itself.")
    return lines


def _suggestion_lines(suggestion: Suggestion) -> list[str]:
    ratio, alphas = suggestion
    dips = [f"α({k}) = {pretty(alpha)}" for k, alpha in enumerate(alphas, 1) if alpha != ratio]
    listing = ", ".join([*dips, "and α = R at every other level"]) if dips else "α = R throughout"
    if len(listing) <= _LONGEST_LISTING:
        lines = [f"The kernel accepts this table for R = {pretty(ratio)}: {listing}."]
    else:
        lines = [f"The kernel accepts a table for R = {pretty(ratio)}, which --json lists."]
    if alphas == alpha_table(len(alphas), ratio)[1:]:
        command = f"certify table --ratio {shlex.quote(written(ratio))} --format csv"
        lines.append(f"To write it exactly: {command}")
    return lines
