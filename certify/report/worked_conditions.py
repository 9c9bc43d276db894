"""The conditions of a worked step, each with both sides and its margin."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..kernel.checked_step import CheckedStep
from ..kernel.conditions import ALPHA_DOES_NOT_FALL, BETA_NOT_NEGATIVE, EDGE_COVERED, PRIMAL_PAYS
from ..kernel.exact import NOTHING
from ..kernel.flows import COIN_IS_SOUND, FLOW_NOT_NEGATIVE, POURS_ONE_UNIT, WITHIN_CAPACITY
from ..kernel.margins import CheckedCondition
from ..notation import compact, is_rounding_residue, plural
from ..sentences import Sentence, alarm, say
from ..traces.model import Names
from .abbreviate import ratio_name, relation
from .worked_layout import Line

_CONDITIONS = {  # in the order in which they are shown; i and R are filled in
    FLOW_NOT_NEGATIVE: "fi ≥ 0",
    POURS_ONE_UNIT: "1 ≥ Σ f",
    WITHIN_CAPACITY: "1 ≥ x′i",
    COIN_IS_SOUND: "y′₁ + y′₂ ≥ y₁ · y₂",
    PRIMAL_PAYS: "ΔP ≥ ΔD",
    EDGE_COVERED: "α′i + β ≥ R",
    BETA_NOT_NEGATIVE: "β ≥ 0",
    ALPHA_DOES_NOT_FALL: "α′i ≥ αi",
}


def in_order(step: CheckedStep) -> list[CheckedCondition]:
    """A step's conditions, in the order in which they are shown."""
    return sorted(step.conditions, key=lambda each: list(_CONDITIONS).index(each.name))


def _outcome(each: CheckedCondition, step: CheckedStep, names: Names) -> Sentence:
    if each.miss <= 0:
        if step.levels and step.levels.cites_lemma:
            return say("holds, by the lemma")
        if each.margin.is_exact and each.miss == 0:
            return say("holds, with equality")
        return say("holds, by ${:decimal}$", each.margin)
    if each.holds:
        misses = "misses" if each.margin.is_exact else "may miss"
        return say(f"{misses} by ${{:decimal}}$, which is tolerated", each.miss)
    if each.may_hold:
        return say("UNDECIDED past the level cap")
    if each.neighbor is None:
        return alarm("FAILS, by ${:decimal}$", NOTHING - each.margin)
    return alarm("FAILS for {:name}, by ${:decimal}$", names[each.neighbor], NOTHING - each.margin)


def _line(each: CheckedCondition, index: str, step: CheckedStep, names: Names) -> Line:
    formula = _CONDITIONS[each.name].replace("i", index).replace("R", ratio_name(step.claim.ratio))
    if each.name == EDGE_COVERED and step.claim.is_weighted:
        formula += f" · w{index}"
    if each.name == POURS_ONE_UNIT and min(step.amounts.flows, default=0) < 0:
        formula = "1 ≥ Σ max(0, f)"  # a negative flow counts in ΔP, but not here
    sides, sign, exactly = (each.left, each.right), relation(each), say("")
    if all(side.is_exact and not is_rounding_residue(side.low) for side in sides):
        exactly = say(f"${{}} {sign} {{}}$,", *sides)
    roughly = say(f"${{:decimal}} {sign} {{:decimal}}$,", *sides)
    if exactly.template and not any(re.search("[/η^]", compact(side.low)) for side in sides):
        roughly = say("")  # the exact values are decimals already
    return [say(f"${formula}$:"), exactly, roughly, _outcome(each, step, names)]


def _chosen(step: CheckedStep, shown: Mapping[int, str]) -> list[CheckedCondition]:
    """Each α's conditions, if they are few. Of any other kind: those that miss, or the closest."""
    by_name: dict[str, list[CheckedCondition]] = {}
    for each in in_order(step):
        if each.neighbor is None or each.neighbor in shown:
            by_name.setdefault(each.name, []).append(each)
    chosen = []
    for name, kind in by_name.items():
        if name in (EDGE_COVERED, ALPHA_DOES_NOT_FALL) and len(kind) <= 3:
            chosen += kind
        else:
            missing = [each for each in kind if each.miss > 0]
            chosen += missing or [max(kind, key=lambda each: each.miss)]
    return chosen


def condition_lines(step: CheckedStep, names: Names, shown: Mapping[int, str]) -> list[Line]:
    """The conditions that tell most. `shown` has the index of some neighbours, by position."""
    chosen = _chosen(step, shown)
    lines = [_line(each, shown.get(each.neighbor or 0, ""), step, names) for each in chosen]
    if step.weakest_edge is None:
        lines.append([say("There is no edge to cover, and no $α$ that could fall.")])
    elif ratio_name(step.claim.ratio) == "R":
        lines.append([say("Here $R$ is the ratio to prove: $R {:equals}$.", step.claim.ratio)])
    if step.coin is not None:
        lines.append([say("Here $y = 1 − x$.")])
    if others := set(step.conditions).difference(chosen):
        failing = sum(not each.holds for each in others)
        more = plural(len(others), "more condition")
        failures = plural(failing, "failure") if failing else "no failure"
        lines.append([say(f"Not listed: {more} of these kinds, with {failures}.")])
    return lines
