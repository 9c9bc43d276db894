"""Small instances on which a level table's algorithm is run, for Coq to confirm what it gets."""

from __future__ import annotations

from fractions import Fraction
from random import Random

from ...algorithms.table_play import TablePlay
from ...kernel.level_tables.model import LevelTable

Arrivals = list[list[int]]
ARRIVALS, DRAWN = 7, 24
# At degree 3, two trios and a split for each lead to most kinds of clean neighbours.
_OPENINGS: list[Arrivals] = [
    [],
    [[0, 1, 2], [3, 4, 0]],
    [[0, 1, 2], [3, 0, 4], [1, 5, 6]],
    [[0, 1, 2], [3, 4, 5], [6, 7, 0]],
]


def instances(degree: int) -> list[Arrivals]:
    """Always the same ones. Of a generator's methods, only `random` is fixed for all Pythons."""
    rng, drawn = Random(degree), []
    for number in range(DRAWN):
        instance = list(_OPENINGS[number % len(_OPENINGS)]) if degree == 3 else []
        while len(instance) < ARRIVALS:
            shuffled = sorted(range(2 * degree + 2), key=lambda _: rng.random())
            size = degree if rng.random() < 3 / 4 else 1 + int(rng.random() * (degree - 1))
            instance.append(shuffled[:size])
        drawn.append(instance)
    return drawn


def expected_sizes(table: LevelTable) -> list[tuple[Arrivals, Fraction]]:
    """Each instance, with the E|M| of the algorithm that `--rule` runs."""
    play = TablePlay(table)
    return [(instance, play.expected_size(instance)) for instance in instances(table.degree)]
