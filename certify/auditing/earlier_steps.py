"""Say which earlier steps have a part in the failure of a log's own values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..kernel.checked_step import CheckedStep, StepFails
from ..kernel.conditions import ALPHA_DOES_NOT_FALL
from ..kernel.errors import quote
from ..kernel.exact import Exact
from ..kernel.flows import COIN_IS_SOUND, FLOW_NOT_NEGATIVE, POURS_ONE_UNIT, WITHIN_CAPACITY
from ..kernel.margins import value_of
from ..number import show
from ..producers.producer import Neighborhoods
from ..traces.model import Log, Names
from . import explain
from .departure import Departure


class _Past(NamedTuple):
    """The steps that have had a vertex as a neighbour."""

    last_step: int
    last_poured: int  # the latest with a flow of the log's own into it, or 0
    weakest_step: int  # the latest of those with the least β
    weakest_beta: Exact


class EarlierSteps:
    """`follow` a log up to its first failure, and then ask for the `details` of that."""

    def __init__(self) -> None:
        self.pasts: dict[int, _Past] = {}  # by the vertex's number

    def follow(self, done: int, arrivals: Neighborhoods, steps: Sequence[CheckedStep]) -> None:
        """Take the steps after `done` others, as far as the kernel accepted them."""
        for number, (vertices, step) in enumerate(zip(arrivals, steps, strict=False), done + 1):
            if step.fault:
                return
            beta = value_of(step.amounts.beta, step.claim.scale).low
            for vertex, flow in zip(vertices, step.amounts.flows, strict=True):
                _, poured, weakest, least = self.pasts.get(vertex) or (0, 0, number, beta)
                if beta is least or beta <= least:
                    weakest, least = number, beta
                if not step.levels and flow > 0:
                    poured = number
                self.pasts[vertex] = _Past(number, poured, weakest, least)

    def details(
        self, failure: StepFails, names: Names, log: Log, departure: Departure | None
    ) -> list[str]:
        """The background of a failing inequality. With a `departure`, there is a rule to cite."""
        fault, step, vertices = failure.fault, failure.checked, failure.vertices
        shown = explain.telling_neighbors(step, explain.MOST_NAMED)
        if fault.neighbor is not None and not step.levels:
            shown = [fault.neighbor]
        pasts = {i: self.pasts[vertices[i]] for i in shown if vertices[i] in self.pasts}
        if fault.name == WITHIN_CAPACITY:
            earlier = [past.last_poured for past in pasts.values() if past.last_poured]
            return [f"Step {number} poured into it before." for number in earlier]
        if fault.name in (FLOW_NOT_NEGATIVE, POURS_ONE_UNIT, COIN_IS_SOUND):
            return []
        values = step.values
        lines = [f"The log has {explain.duals_of(values.alphas, values.beta, names, shown)}."]
        if departure:
            own = explain.duals_of(*departure.own_duals(step), names, shown)
            lines.append(f"From the same state, the algorithm's own duals are {own}.")
        if fault.name == ALPHA_DOES_NOT_FALL and fault.neighbor in pasts:
            weight = values.weights[fault.neighbor].low if values.weights else 1
            target = step.claim.ratio * weight
            lines.append(_harm_of_a_fall(pasts[fault.neighbor], fault.left.low, target))
        else:
            for i, past in pasts.items():
                alpha = show(values.old_alphas[i])
                lines.append(f"Step {past.last_step} left {quote(names[i])} with α = {alpha}.")
        if names and log.alpha is None:
            lines.append("No α was read from this line, so each neighbour keeps its own.")
        return lines


def _harm_of_a_fall(past: _Past, alpha: Exact, target: Exact) -> str:
    """Why a vertex's α may not fall to this, if α + β must reach the target."""
    if (cover := alpha + past.weakest_beta) < target:
        edge = f"the edge of step {past.weakest_step}"
        return f"This uncovers {edge}, whose α + β is now {show(cover)}."
    return f"Step {past.last_step} gave it the higher α; its old edges rely on that."
