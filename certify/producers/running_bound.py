"""A lower bound on the ratio that flows certify, which takes no pass over the vertices.

The kernel's own total takes such a pass, and an `Auditor` is asked after every step.
"""

from __future__ import annotations

from ..kernel.exact import ZERO, Exact, exact
from ..kernel.flow_checker import FlowChecker
from ..kernel.margins import Amount
from ..kernel.totals import FLOW_PLACES

_ROUNDING = Exact(3, 0, 10**FLOW_PLACES)  # more than a verdict takes off the certified ratio


def _raised_units(amount: Amount) -> int:
    """An amount raised to 0, and rounded up."""
    return max(0, amount if isinstance(amount, int) else -(0 - amount).floor(1))


class RunningBound:
    """Bounds c and D in the certified ratio c·P/(D·v), in whole units of the scale."""

    def __init__(self, checker: FlowChecker) -> None:
        self.checker = checker
        self.dual = 0  # at least D
        self.cover: int | None = None  # the least α + β that an edge has ever had, so at most c

    def follow(self) -> None:
        """Take the steps that the kernel has just taken."""
        checker = self.checker
        for step, vertices in zip(checker.checked_steps(), checker.checked_vertices(), strict=True):
            self.dual += sum(map(_raised_units, [step.amounts.beta, *step.amounts.alphas]))
            self.dual -= sum(map(_raised_units, step.amounts.old_alphas))
            for vertex in vertices:
                cover = exact(checker.least_cover(vertex)).floor(1)
                self.cover = cover if self.cover is None else min(self.cover, cover)

    def reaches(self, ratio: Exact, shortfall: Exact) -> bool:
        """True only if the flows, less a shortfall, surely certify this ratio and more than 0."""
        if not self.cover:
            return False
        poured = self.checker.primal.low - shortfall
        needed = max(ZERO, ratio) + _ROUNDING
        return poured * self.cover >= needed * self.checker.overflow * self.dual
