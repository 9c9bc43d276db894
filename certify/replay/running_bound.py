"""A lower bound on the ratio that flows certify, which takes no pass over the vertices.

The kernel's own total for version 2 takes such a pass, and an `Auditor` is asked after every step.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..kernel.exact import ZERO, Exact, exact
from ..kernel.flow_checker import PLACES, FlowChecker
from ..kernel.flows import Amount
from .flow_judged import FlowJudged

_ROUNDING = Exact(3, 0, 10**PLACES)  # more than a verdict takes off the certified ratio


def _raised_units(amount: Amount) -> int:
    """An amount raised to 0, and rounded up."""
    return max(0, amount if isinstance(amount, int) else -(0 - amount).floor(1))


class RunningBound:
    """Bounds c and D in the certified ratio c·P/(D·v), in whole units of the scale."""

    def __init__(self, checker: FlowChecker) -> None:
        self.checker = checker
        self.dual = 0  # at least D
        self.cover: int | None = None  # the least α + β that an edge has ever had, so at most c

    def follow(self, steps: Iterable[FlowJudged]) -> None:
        """Take the steps that the kernel has just taken."""
        for judged in steps:
            step = judged.step
            self.dual += sum(map(_raised_units, [step.beta, *step.alphas]))
            self.dual -= sum(map(_raised_units, judged.old_alphas))
            for vertex in step.vertices:
                cover = exact(self.checker.states[vertex].least_cover()).floor(1)
                self.cover = cover if self.cover is None else min(self.cover, cover)

    def reaches(self, ratio: Exact, shortfall: Exact) -> bool:
        """True only if the flows, less a shortfall, surely certify this ratio and more than 0."""
        if not self.cover:
            return False
        poured = self.checker.primal.low - shortfall
        needed = max(ZERO, ratio) + _ROUNDING
        return poured * self.cover >= needed * self.checker.overflow * self.dual
