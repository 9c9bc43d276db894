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


def plus_amounts(total: Bounds, amounts: Sequence[Amount], scale: int) -> Bounds:
    """A running sum of values, with these added. The ints are added first, which is fast."""
    others = [amount for amount in amounts if type(amount) is not int]
    whole = sum([amount for amount in amounts if type(amount) is int] if others else amounts)
    for amount in [whole, *others]:
        total = total.plus(1, value_of(amount, scale))
    return total


def product_over(one: Amount, other: Amount, divisor: Amount) -> Amount:
    """one·other/divisor exactly, for a rational divisor. Ints give an int if they can."""
    if type(product := one * other) is int and type(divisor) is int:
        whole, rest = divmod(product, divisor)
        if rest == 0:
            return whole
    return exact(product) * exact(divisor).den / exact(divisor).a


class CheckedCondition(NamedTuple):
    """A condition with both sides. `neighbor` is the position of its vertex, if it has one."""

    name: str
    neighbor: int | None
    left: Bounds
    right: Bounds
    margin: Bounds
    holds: bool  # exactly, or within the tolerance
    may_hold: bool  # for some values in the enclosures
    unit: Exact  # of the tolerance

    @property
    def miss(self) -> Exact:
        """The most by which it may fail. That is negative if it holds with room to spare."""
        return 0 - self.margin.low

    @property
    def needed_tolerance(self) -> Exact:
        """The same, in the unit of the tolerance."""
        return exact(product_over(self.miss, 1, self.unit))


def measure(owed: Condition[Amount], claim: Claim) -> CheckedCondition:
    """A condition's margin, and whether the claim's tolerance lets that pass."""
    left, right = value_of(owed.left, claim.scale), value_of(owed.right, claim.scale)
    margin = left - right
    if owed.least_margin is not None:
        margin = Bounds(max(owed.least_margin, margin.low), margin.high)
    least_allowed = ZERO - claim.tolerance * owed.unit if owed.may_miss else ZERO
    holds, may_hold = margin.low >= least_allowed, margin.high >= least_allowed
    sides = left, right, margin
    return CheckedCondition(owed.name, owed.neighbor, *sides, holds, may_hold, owed.unit)


def miss_and_fault(conditions: Sequence[CheckedCondition]) -> tuple[Exact, CheckedCondition | None]:
    """The tolerance that all of these need, and the first that does not hold, if there is one.

    A condition that surely fails is preferred to one that the enclosures leave open.
    """
    faults = [each for each in conditions if not each.holds]
    certain = [each for each in faults if not each.may_hold]
    needed = [each.needed_tolerance for each in conditions if each.margin.low < 0]
    return max(needed, default=ZERO), next(iter(certain + faults), None)
