"""Water-Level and its duals at any degree, in exact fractions.

The loads' denominators grow without end, so this is for small instances. An audit plays
`scaled_water_level`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple


class Filling(NamedTuple):
    """One arrival's step: its neighbours' loads before and after it, and the water line."""

    before: list[Fraction]
    after: list[Fraction]
    line: Fraction

    @property
    def delta_p(self) -> Fraction:
        """How much was poured."""
        return sum(self.after, Fraction(0)) - sum(self.before)

    def beta(self, degree: int) -> Fraction:
        """What is left of ΔP once the neighbours' α are paid for, under this degree bound."""
        rises = zip(self.before, self.after, strict=True)
        return self.delta_p - sum(alpha(degree, new) - alpha(degree, old) for old, new in rises)


def gamma(degree: int) -> Fraction:
    """Γ(d) = 1 − (1 − 1/d)^d, Water-Level's ratio when no arrival has over d neighbours."""
    return 1 - Fraction(degree - 1, degree) ** degree


def alpha(degree: int, load: Fraction) -> Fraction:
    """A vertex's dual value: linear between the points α(k/d) = q^(d−k) − q^d, for q = 1 − 1/d."""
    q = Fraction(degree - 1, degree)
    k = min(int(load * degree), degree - 1)
    slope = q ** (degree - k - 1)
    return q ** (degree - k) - q**degree + slope * (load - Fraction(k, degree))


def fill(loads: Sequence[Fraction]) -> Filling:
    """Pour one unit into vertices with these loads, always into the lowest, and none past 1."""
    line, water = Fraction(1), Fraction(1)
    for count, load in enumerate(sorted(loads), 1):
        if load >= line:
            break
        water += load
        line = min(line, water / count)
    return Filling(list(loads), [max(load, line) for load in loads], line)


def play(instance: Iterable[Sequence[int]]) -> Iterator[Filling]:
    """Water-Level's step at each arrival of an instance."""
    loads: dict[int, Fraction] = {}
    for arrival in instance:
        step = fill([loads.get(vertex, Fraction(0)) for vertex in arrival])
        loads.update(zip(arrival, step.after, strict=True))
        yield step


def poured(instance: Iterable[Sequence[int]]) -> Fraction:
    """The size of Water-Level's fractional matching."""
    return sum((step.delta_p for step in play(instance)), Fraction(0))
