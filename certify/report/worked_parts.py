"""What every worked step is made of: sections of lines, and the conditions with their sides."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..kernel.conditions import ALPHA_DOES_NOT_FALL, BETA_NOT_NEGATIVE, EDGE_COVERED, PRIMAL_PAYS
from ..kernel.exact import Bounds, Exact
from ..kernel.flows import FLOW_NOT_NEGATIVE, POURS_ONE_UNIT, WITHIN_CAPACITY
from ..notation import is_rounding_residue
from ..replay.explain import Fault
from ..replay.judged import Inequality, Judged
from ..sentences import Sentence, say
from .short import ratio_name

Line = list[Sentence]  # its parts line up with those of the other lines in the section
INDEX = "₁₂₃₄₅₆₇₈₉"
SOURCES = {"claimed": "The log claims", "certificate": "The certificate has"}
_CONDITIONS = {  # in the order in which they are shown; i and R are filled in
    FLOW_NOT_NEGATIVE: "fi ≥ 0",
    POURS_ONE_UNIT: "1 ≥ Σ f",
    WITHIN_CAPACITY: "1 ≥ x′i",
    PRIMAL_PAYS: "ΔP ≥ ΔD",
    EDGE_COVERED: "α′i + β ≥ R",
    BETA_NOT_NEGATIVE: "β ≥ 0",
    ALPHA_DOES_NOT_FALL: "α′i ≥ αi",
}


class Section(NamedTuple):
    """A part of the work, under a short title."""

    title: str
    lines: list[Line]


def section(title: str, sentences: list[Sentence]) -> Section:
    """A section with a line for each sentence."""
    return Section(title, [[sentence] for sentence in sentences])


def wrong(fault: Fault) -> Sentence:
    """What is wrong with a logged decision."""
    return say("WRONG: {:text}", " ".join([fault.cause, *fault.details]))


def in_order(judged: Judged) -> list[Inequality]:
    """A step's conditions, in the order in which they are shown."""
    return sorted(judged.inequalities, key=lambda each: list(_CONDITIONS).index(each.name))


def _condition(each: Inequality, index: str, judged: Judged) -> Line:
    ratio = judged.terms.ratio
    formula = _CONDITIONS[each.name].replace("i", index)
    formula = formula.replace("R", ratio_name(ratio))
    if each.name == POURS_ONE_UNIT and each.right.low != judged.payment.left.low:
        formula = "1 ≥ Σ max(0, f)"  # a negative flow counts in ΔP, but not here
    shortfall = Bounds(Exact(0)) - each.margin
    if judged.cites_lemma and each.margin.low >= 0:
        outcome = say("holds, by the lemma")
    elif each.margin.is_exact and each.margin.low == 0:
        outcome = say("holds, with equality")
    elif each.relation == "≥":
        outcome = say("holds, by ${:decimal}$", each.margin)
    elif each.holds:
        outcome = say("may miss by ${:decimal}$, which is tolerated", shortfall.high)
        if each.margin.is_exact:
            outcome = say("misses by ${:decimal}$, which is tolerated", shortfall)
    elif each.margin.high + judged.terms.tolerance >= 0:
        outcome = say("UNDECIDED past the level cap")
    else:
        outcome = say("FAILS, by ${:decimal}$", shortfall)
    exactly = say("")
    if all(side.is_exact and not is_rounding_residue(side.low) for side in (each.left, each.right)):
        exactly = say(f"${{}} {each.relation} {{}}$,", each.left, each.right)
    roughly = say(f"${{:decimal}} {each.relation} {{:decimal}}$,", each.left, each.right)
    return [say(f"${formula}$:"), exactly, roughly, outcome]


def condition_lines(judged: Judged, shown: Iterable[tuple[Inequality, str]]) -> list[Line]:
    """A line for each of these conditions. Each comes with the index of its neighbour."""
    lines = [_condition(each, index, judged) for each, index in shown]
    if judged.weakest_edge is None:
        lines.append([say("There is no edge to cover, and no $α$ that could fall.")])
    elif ratio_name(judged.terms.ratio) == "R":
        lines.append([say("Here $R$ is the ratio to prove: $R {:equals}$.", judged.terms.ratio)])
    return lines
