"""Where a step's margins are computed. A condition is left ≥ right, and its margin left − right.

Both checkers decide by these margins, and reports take theirs from here.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from .claims import Claim
from .conditions import Condition
from .exact import ZERO, Bounds, Exact, exact

# A value times the claim's scale: an int, which is fast, or an Exact. With no scale, it is Bounds.
Amount = Any


def value_of(amount: Amount, scale: int) -> Bounds:
    """The value for which an amount stands."""
    return amount if isinstance(amount, Bounds) else Bounds(exact(amount) / scale)


class CheckedCondition(NamedTuple):
    """A condition with both sides. `neighbor` is the position of its vertex, if it has one."""

    name: str
    neighbor: int | None
    left: Bounds
    right: Bounds
    margin: Bounds
    holds: bool  # exactly, or within the tolerance
    may_hold: bool  # for some values in the enclosures

    @property
    def miss(self) -> Exact:
        """The most by which it may fail. That is negative if it holds with room to spare."""
        return 0 - self.margin.low


def measure(owed: Condition[Amount], claim: Claim) -> CheckedCondition:
    """A condition's margin, and whether the claim's tolerance lets that pass."""
    left, right = value_of(owed.left, claim.scale), value_of(owed.right, claim.scale)
    margin = left - right
    if owed.least_margin is not None:
        margin = Bounds(max(owed.least_margin, margin.low), margin.high)
    least_allowed = ZERO - claim.tolerance
    holds, may_hold = margin.low >= least_allowed, margin.high >= least_allowed
    return CheckedCondition(owed.name, owed.neighbor, left, right, margin, holds, may_hold)


def miss_and_fault(conditions: Sequence[CheckedCondition]) -> tuple[Exact, CheckedCondition | None]:
    """The largest miss or 0, and the first condition that does not hold, if there is one.

    A condition that surely fails is preferred to one that the enclosures leave open.
    """
    faults = [each for each in conditions if not each.holds]
    certain = [each for each in faults if not each.may_hold]
    least_margin = min([ZERO, *(each.margin.low for each in conditions)])
    return ZERO - least_margin, next(iter(certain + faults), None)
