"""The game on the hard distribution: the most that any online algorithm gets in expectation.

`generators.lower_bound` says what rows, deals and phases are. A *block* is d consecutive rows. It
feeds d − 1 arrivals of the next phase, each of which has one vertex from each of its rows.

An algorithm learns how a row was dealt only as later arrivals name its vertices, and the deal is
uniform. So all that matters of the past is how many of each row's unnamed vertices are free.
"""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

Block = tuple[int, ...]  # for each row, how many of its unnamed vertices are free; sorted
Blocks = tuple[Block, ...]


@cache
def _draws(block: Block, unnamed: int) -> Counter[tuple[int, Block]]:
    """What naming one of the `unnamed` vertices of each row can give, and in how many ways.

    An outcome is the number of free vertices among those named, and what is left of the block.
    """
    ways: Counter[tuple[int, Block]] = Counter()
    for is_free in product((0, 1), repeat=len(block)):
        rows = list(zip(block, is_free, strict=True))
        count = prod(free if drawn else unnamed - free for free, drawn in rows)
        if count:
            rest = tuple(sorted(free - drawn for free, drawn in rows))
            ways[sum(is_free), rest] += count
    return ways


class _Game:
    """Backward induction over every move, passing included. Values are expected edges to come."""

    def __init__(self, phases: int, degree: int) -> None:
        self.phases, self.degree = phases, degree
        self.value = cache(self._value)
        self.move = cache(self._move)

    def start(self) -> Fraction:
        """The value of the whole game. Phase 1 has only fresh vertices, as if from full rows."""
        fresh: Block = (1,) * self.degree
        return self.value(1, 1, (fresh,) * self.degree ** (self.phases - 1), (), ())

    def _value(
        self, phase: int, unnamed: int, waiting: Blocks, used: Blocks, made: Blocks
    ) -> Fraction:
        """Before an arrival. A phase goes round the blocks of the last once for each pile.

        The blocks in `waiting` have `unnamed` vertices in each row, and those in `used` one fewer.
        `made` holds the rows of this phase so far.
        """
        if not waiting:
            if phase > 1 and unnamed > 2:  # the last unnamed vertex of a row is the dropped one
                return self.value(phase, unnamed - 1, used, (), made)
            if phase == self.phases:
                return Fraction(0)
            return self.value(phase + 1, self.degree, made, (), ())
        if phase == self.phases and len(waiting) > 1:
            # No later arrival joins two rows of the last phase, so the blocks' values add up.
            return sum((self.value(phase, unnamed, (b,), (), ()) for b in waiting), Fraction(0))
        total = Fraction(0)
        for (free, rest), ways in _draws(waiting[0], unnamed).items():
            now_used = (*used, rest) if unnamed > 2 else ()
            total += ways * self.move(free, phase, unnamed, waiting[1:], now_used, made)
        return Fraction(total, unnamed**self.degree)

    def _move(
        self, free: int, phase: int, unnamed: int, waiting: Blocks, used: Blocks, made: Blocks
    ) -> Fraction:
        """At an arrival with this many free neighbours: the better of passing and matching."""

        def leaving(still_free: int) -> Fraction:
            if phase < self.phases:
                return self.value(phase, unnamed, waiting, used, self._with_row(made, still_free))
            # Each survivor that is free is taken by the arrival of degree 1 that comes for it.
            survivors = Fraction(still_free * (self.degree - 1), self.degree)
            return survivors + self.value(phase, unnamed, waiting, used, made)

        return max(leaving(free), 1 + leaving(free - 1)) if free else leaving(0)

    def _with_row(self, made: Blocks, free: int) -> Blocks:
        if not made or len(made[-1]) == self.degree:
            return (*made, (free,))
        return (*made[:-1], tuple(sorted((*made[-1], free))))


@cache  # a statement both checks a value and prints it
def game_value(phases: int, degree: int = 2) -> Fraction:
    """The best expected share of OPT, over all online algorithms."""
    return Fraction(_Game(phases, degree).start(), degree**phases)
