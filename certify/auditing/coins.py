"""Notice tosses that are too one-sided for their coins, which are fair or have a known bias."""

from __future__ import annotations

from collections import Counter
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, Context, Decimal, localcontext
from functools import lru_cache
from typing import NamedTuple

from ..kernel.exact import Exact
from ..traces.arrivals import AFTER_RUN
from .failure import Failure

COINS_ARE_FAIR = "coins are fair"
_SIDES = {
    "position": ("the first neighbour", "the second neighbour"),
    "text": ("the smaller name", "the larger name"),
    "number": ("the smaller number", "the larger number"),
    "age": ("the neighbour that was seen first", "the neighbour that was seen last"),
    "weight": ("the heavier neighbour", "the lighter neighbour"),
}
FAIR = Exact(1, 0, 2)
_CERTAIN = 10**40  # the chance 1, in the units in which chances are summed
_UPWARDS = Context(prec=30, rounding=ROUND_CEILING, Emin=MIN_EMIN, Emax=MAX_EMAX)


class Alarm(NamedTuple):
    """It goes off for tosses that their coins give with less than this `chance`.

    For a fair coin that needs (heads − tails)² > `spread`·tosses, which spares most runs the long
    sum.
    """

    chance: Decimal
    spread: int


WARNING, REFUTATION = Alarm(Decimal("1e-5"), 16), Alarm(Decimal("1e-9"), 30)


@lru_cache(maxsize=8)
def two_sided(few: int, tosses: int) -> Decimal:
    """The chance that one side or the other comes up `few` times at most, for few < tosses/2.

    Each operation rounds up, so this is a bound that is never too small.
    """
    with localcontext(_UPWARDS):
        ways = total = Decimal(1)
        for count in range(1, few + 1):
            ways = ways * (tosses - count + 1) / count
            total += ways
        each_way = Decimal(1)  # becomes 2^−tosses, by squaring
        for bit in f"{tosses:b}":
            each_way = each_way * each_way / (2 if bit == "1" else 1)
        return 2 * total * each_way


class _Tally(NamedTuple):
    """Some tosses, the `heads` that took one side, and the `mean` of those, times _CERTAIN."""

    tosses: int
    heads: int
    mean: int

    def opposite(self) -> _Tally:
        """The same tosses, for the other side."""
        return _Tally(self.tosses, self.tosses - self.heads, self.tosses * _CERTAIN - self.mean)

    def hoeffding_bound(self) -> Decimal:
        """At least the chance of so large a distance from the mean, to either side.

        This is Theorem 1 of Hoeffding (1963), which holds whatever each toss's bias is.
        """
        bound = Decimal(2)
        with localcontext(_UPWARDS):
            for _, heads, mean in self, self.opposite():
                if heads:
                    bound *= (Decimal(mean) / (heads * _CERTAIN)) ** heads
        return bound


# An entry for each test of _SIDES: True for its first side, False for its second, and None if the
# test does not apply.
_Sides = tuple[bool | None, ...]


class Coins:
    """Tallies a run's choices between two free neighbours, in each of the ways of _SIDES."""

    def __init__(self) -> None:
        self.tosses = Counter[_Sides]()
        self.chances = Counter[_Sides]()  # the sum of those that their outcomes had
        self.are_fair = True  # whether the coins should be

    def add(
        self,
        first: bool,
        taken: str,
        other: str,
        older: bool,
        heavier: bool | None = None,
        chance: Exact = FAIR,
    ) -> None:
        """Count a toss that took the vertex `taken`, and not `other`, and had this `chance` to.

        `first` says that it was listed first in the arrival, and `older` that the trace named it
        before the other. `heavier` is None unless their weights differ.
        """
        numbers = all(name.rpartition(AFTER_RUN)[2].isdigit() for name in (taken, other))
        smaller = (len(taken), taken) < (len(other), other) if numbers else None
        sides = first, taken < other, smaller, older, heavier
        self.tosses[sides] += 1
        self.chances[sides] += chance.a * _CERTAIN // chance.den
        self.are_fair = self.are_fair and heavier is None

    def _tally(self, test: int) -> _Tally:
        tosses = heads = mean = 0
        for sides, count in self.tosses.items():
            if sides[test] is not None:
                tosses, heads = tosses + count, heads + count * bool(sides[test])
                mean += (
                    self.chances[sides] if sides[test] else count * _CERTAIN - self.chances[sides]
                )
        return _Tally(tosses, heads, mean)

    def _most_one_sided(self, alarm: Alarm) -> str | None:
        """Words on the most one-sided tally, if it sets off the alarm."""
        found = []
        for test, (side, other_side) in enumerate(_SIDES.values()):
            tally = self._tally(test)
            if tally.heads * _CERTAIN < tally.mean:
                tally, side = tally.opposite(), other_side
            tails = tally.tosses - tally.heads
            if self.are_fair and (tally.heads - tails) ** 2 <= alarm.spread * tally.tosses:
                continue
            chance = two_sided(tails, tally.tosses) if self.are_fair else tally.hoeffding_bound()
            if chance < alarm.chance:
                found.append((chance, test, side, tally))
        if not found:
            return None
        chance, _, side, tally = min(found)
        counted = f"{tally.heads} of {tally.tosses} tosses took {side}"
        if self.are_fair:
            return f"{counted}, and a fair coin is this one-sided with probability {chance:.1e}"
        return (
            f"{counted}. The biased coins give {Decimal(tally.mean) / _CERTAIN:.1f} on average, "
            f"and are this far off with probability at most {chance:.1e}"
        )

    @property
    def _right(self) -> str:
        return "fair" if self.are_fair else "rightly biased"

    def failure(self) -> Failure | None:
        """The refutation of a run whose coin is plainly not the algorithm's."""
        if (tally := self._most_one_sided(REFUTATION)) is None:
            return None
        cause = f"The coin is not {self._right}: {tally}."
        lines = [
            cause,
            f"Each decision is allowed by itself, but the guarantee needs a {self._right} coin.",
            "To leave the decisions unchecked, name their column or field, as in --ignore matched",
        ]
        return Failure(None, None, COINS_ARE_FAIR, lines, cause)

    def warnings(self) -> list[str]:
        """One warning about a coin that looks wrong, and is not refuted; or else none."""
        tally = self._most_one_sided(WARNING)
        if tally is None or self.failure():
            return []
        right = self._right
        return [f"the coin does not look {right}: {tally}. The guarantee needs a {right} one"]
