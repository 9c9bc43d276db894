"""Notice coin tosses that are too one-sided to be fair. This warns, and is never a verdict."""

from __future__ import annotations

from collections import Counter
from math import exp, floor, lgamma, log

ALARM = 1e-5  # the chance that a fair run trips one of the tests below
_SIDES = {
    "position": ("the first neighbour", "the second neighbour"),
    "text": ("the smaller name", "the larger name"),
    "number": ("the smaller number", "the larger number"),
    "age": ("the neighbour that was seen first", "the neighbour that was seen last"),
}


def log10_two_sided(heads: int, tosses: int) -> float:
    """log₁₀ of the chance that fair tosses are at least this one-sided."""
    few = min(heads, tosses - heads)
    top = lgamma(tosses + 1) - lgamma(few + 1) - lgamma(tosses - few + 1) - (tosses - 1) * log(2)
    total = term = 1.0
    while few and term > 1e-12:
        term *= few / (tosses - few + 1)
        total += term
        few -= 1
    return min(0.0, (top + log(total)) / log(10))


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
        numbers = taken.isdigit() and other.isdigit()
        smaller = (len(taken), taken) < (len(other), other) if numbers else None
        self.tosses[first, taken < other, smaller, older] += 1

    def warnings(self) -> list[str]:
        """One warning about the most one-sided tally, if its chance is below ALARM; else none."""
        found = []
        for test, (heads_side, tails_side) in enumerate(_SIDES.values()):
            heads = sum(n for toss, n in self.tosses.items() if toss[test] is True)
            tails = sum(n for toss, n in self.tosses.items() if toss[test] is False)
            tosses = heads + tails
            if (heads - tails) ** 2 <= 9 * tosses:  # within three deviations, and far from ALARM
                continue
            power = log10_two_sided(heads, tosses)
            if power < log(ALARM, 10):
                side = tails_side if heads < tails else heads_side
                found.append((power, test, side, max(heads, tails), tosses))
        if not found:
            return []
        power, _, side, count, tosses = min(found)
        exponent = floor(power)  # the chance itself may be too small for a float
        mantissa = exp((power - exponent) * log(10))
        chance = f"{mantissa:.1f}e{exponent}"
        return [
            f"the coin does not look fair: {count} of {tosses} tosses took {side}. A fair coin is "
            f"this one-sided with probability {chance}, and the guarantee needs a fair one"
        ]
