"""Put a failed step into words, above degree 2 or for a custom algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..kernel.conditions import ALPHA_DOES_NOT_FALL
from ..kernel.errors import Rejected, quote
from ..kernel.exact import Exact, exact
from ..kernel.flows import FLOW_NOT_NEGATIVE, POURS_ONE_UNIT, WITHIN_CAPACITY, Amount, FlowStep
from ..traces.model import Arrival, Names
from . import departure, explain
from .explain import show
from .flow_judged import FlowJudged

_MOST_NAMED = 4  # neighbours in one sentence


def _listed(parts: list[str], count: int) -> str:
    """Some of `count` things, inside a sentence."""
    if count > len(parts):
        parts = [*parts, f"{count - len(parts):,} more"]
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def setting(names: Names, judged: FlowJudged) -> str:
    """The sentence that opens an explanation: what the arrival finds, and what it does."""
    if not names:
        return "The arrival has no neighbour."
    values = judged.values
    sides = [
        f"{quote(names[position])} at x = {show(values.old_x[position])}"
        for position in judged.telling(_MOST_NAMED)
    ]
    return f"The arrival finds {_listed(sides, len(names))}, and pours {show(values.delta_p)}."


def _duals_of(judged: FlowJudged, names: Names, step: FlowStep, positions: Sequence[int]) -> str:
    """The new α of some neighbours, and β, inside a sentence."""
    alphas = [f"α = {show(judged.value(step.alphas[i]))} for {quote(names[i])}" for i in positions]
    return ", ".join([*alphas, f"β = {show(judged.value(step.beta))}"])


class _Past(NamedTuple):
    """What the explanation of a failure needs to know about a vertex."""

    last_step: int
    last_poured: int  # the latest step with a flow into it, or 0
    weakest_step: int  # the latest of its edges with the least β
    least_beta: Amount


class Background:
    """Follows a log up to its first failure, to say which earlier steps have a part in it."""

    def __init__(self) -> None:
        self.pasts: dict[int, _Past] = {}  # by the vertex's number
        self.left_rule_at: int | None = None
        self.departure = [departure.NO_DEPARTURE]

    def follow(self, number: int, step: FlowStep) -> None:
        """Take the next step, which did not fail."""
        for vertex, flow in zip(step.vertices, step.flows, strict=True):
            _, poured, weakest, least = self.pasts.get(vertex) or (0, 0, number, step.beta)
            if step.beta <= least:
                weakest, least = number, step.beta
            self.pasts[vertex] = _Past(number, number if flow > 0 else poured, weakest, least)

    def compare(self, number: int, arrival: Arrival, judged: FlowJudged, rule: FlowStep) -> None:
        """Note the first step whose duals differ from the `rule`'s by more than rounding."""
        if self.left_rule_at:
            return
        (line, names, log), claimed = arrival, judged.step
        pairs = zip([*claimed.alphas, claimed.beta], [*rule.alphas, rule.beta], strict=True)
        gaps = [max(one - other, other - one) for one, other in pairs]
        gap = exact(max(gaps)) / judged.terms.scale
        if gap == 0 or explain.rounding_cure(gap, [*(log.alpha or ()), log.beta]):
            return
        worst = [gaps.index(max(gaps[:-1]))] if names else []
        there, by_rule = (_duals_of(judged, names, step, worst) for step in (claimed, rule))
        self.left_rule_at = number
        self.departure = departure.departed_earlier(
            number, line, there, f"The rule gives {by_rule}"
        )

    def details(self, fault: Rejected, arrival: Arrival, judged: FlowJudged) -> list[str]:
        """The background of an inequality that fails on logged values."""
        (_, names, log), step = arrival, judged.step
        positions = judged.telling(_MOST_NAMED) if fault.neighbor is None else [fault.neighbor]
        pasts = {
            i: self.pasts[step.vertices[i]] for i in positions if step.vertices[i] in self.pasts
        }
        if fault.condition == WITHIN_CAPACITY:
            earlier = [past.last_poured for past in pasts.values() if past.last_poured]
            return [f"Step {number} poured into it before." for number in earlier]
        if fault.condition in (FLOW_NOT_NEGATIVE, POURS_ONE_UNIT):
            return []
        lines = [f"The log has {_duals_of(judged, names, step, positions)}."]
        for position, past in pasts.items():
            if fault.condition == ALPHA_DOES_NOT_FALL:
                cover: Exact = judged.value(step.alphas[position] + past.least_beta).low
                ratio = judged.terms.ratio
                lines.append(
                    explain.harm_of_a_fall(cover, ratio, past.last_step, past.weakest_step)
                )
            else:
                alpha = judged.values.old_alpha[position]
                lines.append(explain.left_with(past.last_step, names[position], alpha))
        if names and log.alpha is None:
            lines.append(explain.NO_ALPHA)
        return lines
