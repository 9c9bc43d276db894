"""Put a failed step into words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from heapq import nsmallest

from ..algorithms.levels import CAP, DEEP, SURE, Level
from ..kernel.checked_step import CheckedStep
from ..kernel.conditions import ALPHA_DOES_NOT_FALL, BETA_NOT_NEGATIVE, EDGE_COVERED, PRIMAL_PAYS
from ..kernel.errors import Rejected, quote
from ..kernel.exact import ZERO, Bounds, Exact
from ..kernel.flows import COIN_IS_SOUND, FLOW_NOT_NEGATIVE, POURS_ONE_UNIT, WITHIN_CAPACITY
from ..kernel.margins import CheckedCondition
from ..notation import decimal, magnitude
from ..number import show
from ..traces.model import Names

MOST_NAMED = 4  # neighbours in one sentence
_FAILURES = {
    BETA_NOT_NEGATIVE: "β is negative",
    ALPHA_DOES_NOT_FALL: "an α falls",
    PRIMAL_PAYS: "ΔD exceeds ΔP",
    EDGE_COVERED: "α + β is below the ratio",
    "matched is a neighbour": "it takes a vertex that is no neighbour",
    "a free neighbour is taken": "it takes none, though a neighbour is free",
    "matched is free": "it takes a vertex that is already taken",
    "flow goes to a neighbour": "it pours into a vertex that is no neighbour",
    WITHIN_CAPACITY: "it fills a vertex past 1",
    FLOW_NOT_NEGATIVE: "a flow is negative",
    POURS_ONE_UNIT: "it pours more than one unit",
    COIN_IS_SOUND: "the new y add up to less than the product of the old ones",
    "the coin allows it": "it takes a vertex that the coin never gives",
    "x follows the flows": "a logged x is not the sum of the flows",
    "delta_p follows the flows": "the logged ΔP is not the sum of the flows",
    "flow follows the rule": "a logged flow is not the algorithm's",
    "x follows the rule": "a logged x is not the algorithm's",
    "delta_p follows the rule": "the logged ΔP is not the algorithm's",
}
_WRITTEN_AS_FLOAT = re.compile(r"-?\d*\.(?P<places>\d+)(?:[eE].*)?|-?\d+[eE]-\d+")


def _level(level: Level | None) -> str:
    return {DEEP: f"a level above {CAP}", SURE: "x = 1"}.get(str(level), f"level {level}")


def telling_neighbors(step: CheckedStep, most: int) -> list[int]:
    """The positions of at most this many neighbours, in order, for a place with little room.

    Those with a condition that fails come first, then the weakest edge, then the largest flows.
    """
    flows = step.amounts.flows
    if len(flows) <= most or (weakest := step.weakest_edge) is None:
        return list(range(len(flows)))
    failing = {each.neighbor for each in step.conditions if not each.holds} if step.fault else set()

    def rank(position: int) -> tuple[bool, bool, Exact]:
        return position not in failing, position != weakest.neighbor, 0 - flows[position]

    return sorted(nsmallest(most, range(len(flows)), key=rank))


def _vertex(names: Sequence[str], step: CheckedStep, position: int) -> str:
    """A neighbour's name, and its weight if it has one."""
    weights = step.values.weights
    return quote(names[position]) + (f" of weight {show(weights[position])}" if weights else "")


def situation(names: Names, step: CheckedStep) -> str:
    """The sentence that opens an explanation: what the arrival finds, and what it does."""
    if not names:
        return "The arrival has no neighbour."
    if step.levels:
        pairs = zip(names, step.levels.old, strict=True)
        found = " and ".join(f"{quote(name)} at {_level(level)}" for name, level in pairs)
        if all(level == SURE for level in step.levels.old):
            return f"The arrival finds {found}."
        them = "both" if len(names) == 2 else "it"
        return f"The arrival finds {found}, and raises {them} to {_level(step.levels.new)}."
    shown = telling_neighbors(step, MOST_NAMED)
    parts = [f"{_vertex(names, step, i)} at x = {show(step.values.old_loads[i])}" for i in shown]
    if others := len(names) - len(shown):
        parts.append(f"{others:,} more")
    found = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
    does = "raises P by" if step.claim.is_weighted else "pours"
    return f"The arrival finds {found}, and {does} {show(step.values.delta_p)}."


def rounding_cure(miss: Exact, texts: Sequence[str | None], worst: Exact = ZERO) -> str | None:
    """A tolerance that lets this miss pass, if rounding the written values could cause it.

    It also covers the `worst` miss of the other steps, if that is of the same kind.
    """
    floats = [_WRITTEN_AS_FLOAT.fullmatch(text or "") for text in texts]
    places = [len(found["places"] or "") for found in floats if found]
    # Sums of doubles err near 1e-16 and of singles near 1e-7, however many digits are written.
    reach = Exact(1, 0, 10**6 if places else 10**12)
    if places and max(places) >= 3:
        reach = max(reach, Exact(3, 0, 10 ** max(places)))
    if miss > reach:
        return None
    size = worst if miss < worst <= reach else miss
    power = magnitude(size)
    if size * 10**-power > 1:
        power += 1
    return f"1e{power}"


def rejection(rejected: Rejected) -> str:
    """What the kernel says is wrong with a certificate, other than a step's inequality."""
    return f"The kernel rejects it: {rejected.detail} ({rejected.condition})."


def inequality(fault: CheckedCondition, names: Sequence[str], step: CheckedStep) -> str:
    """Both sides of a condition that fails at an arrival with these neighbours."""
    left, right = show(fault.left), show(fault.right)
    who = "" if fault.neighbor is None else quote(names[fault.neighbor])
    if fault.name == EDGE_COVERED and step.claim.is_weighted:
        right = f"the ratio times its weight, {right}"
    words = {
        BETA_NOT_NEGATIVE: f"β = {left} is negative",
        ALPHA_DOES_NOT_FALL: f"α of {who} falls from {right} to {left}",
        PRIMAL_PAYS: f"ΔD = {right} exceeds ΔP = {left}",
        EDGE_COVERED: f"On the edge to {who}, α + β = {left} is below {right}",
        FLOW_NOT_NEGATIVE: f"The flow into {who}, {left}, is negative",
        POURS_ONE_UNIT: f"It pours {right} in all, more than its one unit",
        WITHIN_CAPACITY: f"It fills {who} to {right}, past its capacity of 1",
        COIN_IS_SOUND: f"The new y = 1 − x add up to {left}, below the old ones' product, {right}",
    }
    return f"{words[fault.name]}, by {decimal(fault.miss, 9)}."


def in_words(condition: str) -> str:
    """What is the case when a condition fails. Its name says what should have been."""
    return _FAILURES[condition]


def duals_of(alphas: Sequence[Bounds], beta: Bounds, names: Names, shown: Sequence[int]) -> str:
    """The α of the neighbours at the `shown` positions, and β, inside a sentence."""
    parts = [f"α = {show(alphas[position])} for {quote(names[position])}" for position in shown]
    if len(names) == 2 == len(shown) and alphas[0].low == alphas[1].low:
        parts = [f"α = {show(alphas[0])}"]
    return ", ".join([*parts, f"β = {show(beta)}"])
