"""Notice coin tosses that are too one-sided to be fair."""

from __future__ import annotations

from collections import Counter
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, Context, Decimal, localcontext
from functools import lru_cache
from typing import NamedTuple

from ..traces.arrivals import AFTER_RUN
from .failure import Failure

COINS_ARE_FAIR = "coins are fair"
_SIDES = {
    "position": ("the first neighbour", "the second neighbour"),
    "text": ("the smaller name", "the larger name"),
    "number": ("the smaller number", "the larger number"),
    "age": ("the neighbour that was seen first", "the neighbour that was seen last"),
}
_UPWARDS = Context(prec=30, rounding=ROUND_CEILING, Emin=MIN_EMIN, Emax=MAX_EMAX)


class Alarm(NamedTuple):
    """It goes off for tosses that a fair coin gives with less than this `chance`.

    That needs (heads − tails)² > `spread`·tosses, which spares most runs the long sum.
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


class Coins:
    """Tallies a run's choices between two free neighbours, by position, name, number and age."""

    def __init__(self) -> None:
        # A key has an entry for each test of _SIDES: True for its first side, False for its
        # second, and None if the test does not apply.
        self.tosses: Counter[tuple[bool, bool, bool | None, bool]] = Counter()

    def add(self, first: bool, taken: str, other: str, older: bool) -> None:
        """Count a toss that took the vertex `taken`, and not `other`.

        `first` says that it was listed first in the arrival, and `older` that the trace named it
        before the other.
        """
        numbers = all(name.rpartition(AFTER_RUN)[2].isdigit() for name in (taken, other))
        smaller = (len(taken), taken) < (len(other), other) if numbers else None
        self.tosses[first, taken < other, smaller, older] += 1

    def _most_one_sided(self, alarm: Alarm) -> str | None:
        """Words on the most one-sided tally, if it sets off the alarm."""
        found = []
        for test, (heads_side, tails_side) in enumerate(_SIDES.values()):
            heads = sum(n for toss, n in self.tosses.items() if toss[test] is True)
            tails = sum(n for toss, n in self.tosses.items() if toss[test] is False)
            tosses = heads + tails
            if (heads - tails) ** 2 <= alarm.spread * tosses:
                continue
            chance = two_sided(min(heads, tails), tosses)
            if chance < alarm.chance:
                side = tails_side if heads < tails else heads_side
                found.append((chance, test, side, max(heads, tails), tosses))
        if not found:
            return None
        chance, _, side, count, tosses = min(found)
        return (
            f"{count} of {tosses} tosses took {side}, and a fair coin is this one-sided with "
            f"probability {chance:.1e}"
        )

    def failure(self) -> Failure | None:
        """The refutation of a run whose coin is plainly unfair."""
        if (tally := self._most_one_sided(REFUTATION)) is None:
            return None
        cause = f"The coin is not fair: {tally}."
        lines = [
            cause,
            "Each decision is allowed by itself, but the guarantee needs a fair coin.",
            "To leave the decisions unchecked, name their column or field, as in --ignore matched",
        ]
        return Failure(None, None, COINS_ARE_FAIR, lines, cause)

    def warnings(self) -> list[str]:
        """One warning about a coin that looks unfair, and is not refuted; or else none."""
        tally = self._most_one_sided(WARNING)
        if tally is None or self.failure():
            return []
        return [f"the coin does not look fair: {tally}. The guarantee needs a fair one"]
