"""An offline vertex's level and state. At the level k, its primal value is x = 1 − 2^−k."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from ..kernel.exact import ONE, Bounds, Exact

# The same pair t times reaches level 2^t − 1, so exact numbers stop at a cap. With 80, the
# enclosures of 10^9 steps add up to less than 10^−14.
CAP = 80
DEEP = "deep"  # any level above the cap
SURE = "sure"  # x = 1
GAP = Exact(1, 0, 1 << (CAP + 1))  # a deep vertex has 1 − GAP ≤ x < 1

Level = int | str


class State(NamedTuple):
    """An offline vertex, in the words of a certificate. The default is one with no edge yet."""

    level: Level = 0
    alpha: str | None = "0"  # None: what the algorithm's own duals give a deep vertex
    least_beta: str | None = None  # on its edges so far


@lru_cache(maxsize=1024)
def x_at(level: int) -> Exact:
    """x at any level, with no cap."""
    return 1 - Exact(1, 0, 1 << level)


@lru_cache(maxsize=CAP + 3)
def x_of(level: Level) -> Bounds:
    """x as an audit knows it: enclosed for a deep vertex, and otherwise exact."""
    if isinstance(level, int):
        return Bounds(x_at(level))
    if level == SURE:
        return Bounds(ONE)
    return Bounds(1 - GAP, ONE)


def capped(level: int) -> Level:
    """A level as an audit keeps it."""
    return level if level <= CAP else DEEP


def level_with(x: Exact) -> Level:
    """The level of a vertex whose x is 1 or 1 − 2^−k."""
    return SURE if x == 1 else capped(x.den.bit_length() - 1)
