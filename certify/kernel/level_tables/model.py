"""What a level table holds.

Each offline vertex has a level, which depends on the arrivals and not on the coins. It starts at
level 0, where it is *fresh*. An arrival sorts its neighbours by level, and pads them to the table's
degree with dummies that are at the last level and never free. The places in that order are its
*positions*, written a, b, c, …. The row for those levels says whom to take, and gives new levels.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from string import ascii_lowercase
from typing import NamedTuple

Positions = frozenset[int]
# For each set of two or more clean positions, the probability that all of it is free.
CleanLaw = frozenset[tuple[Positions, Fraction]]


def subsets(positions: Iterable[int], least: int = 0) -> list[Positions]:
    """The subsets with at least so many members, the smaller ones first."""
    members = sorted(positions)
    sizes = range(least, len(members) + 1)
    return [frozenset(chosen) for size in sizes for chosen in combinations(members, size)]


def word(positions: Iterable[int]) -> str:
    """A set of positions as it is written: ac for {0, 2}."""
    return "".join(ascii_lowercase[position] for position in sorted(positions))


class LevelValues(NamedTuple):
    """The three numbers of a level.

    `y` bounds the probability that a vertex at this level is free. Its `reserve` is what it still
    has to pay for the β of later arrivals. `floor` is a lower bound on its deficit, ratio − α.
    """

    y: Fraction
    reserve: Fraction
    floor: Fraction


class FreeTest(NamedTuple):
    """The event that all of `each` are free, and so is one of `either` unless that is empty."""

    each: Positions
    either: Positions = frozenset()

    def passes(self, free: Positions) -> bool:
        """Whether the event happens when just these positions are free."""
        return self.each <= free and (not self.either or not self.either.isdisjoint(free))

    def __str__(self) -> str:
        choice = f"({'|'.join(word(self.either))})" if self.either else ""
        return word(self.each) + choice or "always"


class TableRow(NamedTuple):
    """What to do when the neighbours have the levels `before`, and the clean ones this `law`.

    `pick[free][i]` is the probability of taking position i when just those are free. `cover[kept]`
    is a sum of tests with coefficients, which bounds the probability that all of those stay free.
    """

    before: tuple[int, ...]
    law: CleanLaw
    after: tuple[int, ...]
    pick: dict[Positions, dict[int, Fraction]]
    cover: dict[Positions, dict[FreeTest, Fraction]]


class LevelTable(NamedTuple):
    """An algorithm, and a proof of its ratio. The levels 1 … `clean_levels` are clean."""

    degree: int
    ratio: Fraction
    clean_levels: int
    levels: list[LevelValues]
    rows: list[TableRow]

    def is_clean(self, level: int) -> bool:
        """Whether the joint law of the vertices at this level is known exactly."""
        return 1 <= level <= self.clean_levels
