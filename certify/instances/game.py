"""Theorem 5's game: the best that any online algorithm does on the hard distribution."""

from __future__ import annotations

from fractions import Fraction
from functools import cache


def eta_partial(phases: int) -> Fraction:
    """η_k for k = `phases`: the series for η, cut off after k terms. These fall to η."""
    terms = (Fraction(1, 2 ** (2**i + i - 1)) for i in range(1, phases + 1))
    return 1 - sum(terms, Fraction(0))


def game_value(phases: int) -> Fraction:
    """The best expected share of OPT, by backward induction over every move, passing included.

    An algorithm learns an arrival's survivor only when a later arrival names it. So all that
    matters of the past is, for each arrival whose survivor is still hidden, how many of its two
    neighbours are free. The next arrival reveals the survivors of the oldest two.
    """

    def move(untouched: int, hidden: tuple[int, ...], free: int) -> Fraction:
        passing = value(untouched, (*hidden, free))
        if not free:
            return passing
        matching = 1 + value(untouched, (*hidden, free - 1))
        return max(passing, matching)

    @cache
    def value(untouched: int, hidden: tuple[int, ...]) -> Fraction:
        if untouched:
            return move(untouched - 2, hidden, 2)
        if len(hidden) == 1:
            return Fraction(hidden[0], 2)  # the last arrival takes the last survivor if it is free
        a, b, rest = hidden[0], hidden[1], hidden[2:]
        # Of the four ways to pick the two survivors, how many leave 2, 1 or 0 of them free.
        ways = {2: a * b, 1: a * (2 - b) + (2 - a) * b, 0: (2 - a) * (2 - b)}
        return sum((n * move(0, rest, free) for free, n in ways.items() if n), Fraction(0)) / 4

    return value(1 << phases, ()) / (1 << phases)
