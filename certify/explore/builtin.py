"""The rules that need no Python file: four by name, and level tables.

Each matches whenever a neighbour is free, and acts on each connected part of an instance by itself.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from .. import files
from ..algorithms.half_half import HalfHalf
from ..algorithms.table_play import TablePlay
from ..algorithms.weighted_split import Y_SCALE, split
from ..kernel.errors import CertifyError, Rejected
from ..kernel.level_tables.checker import check_algorithm
from ..traces.level_tables import read_level_table
from ..traces.model import Names
from .rng import Rng


def uniform(neighbors: Names, free: Names, memory: dict[Any, Any], rng: Rng) -> str | None:
    """A free neighbour, uniformly at random. At degree 2 this is Half-Half."""
    return rng.choice(free) if free else None


def ranking(neighbors: Names, free: Names, memory: dict[Any, Any], rng: Rng) -> str | None:
    """The free neighbour that comes first in one random order of all offline vertices."""
    if len(free) < 2:
        return greedy(neighbors, free, memory, rng)
    memory.update({name: rng.random() for name in free if name not in memory})
    first = free[rng.place_of_least([memory[name] for name in free])]
    del memory[first]  # its rank is never needed again, and without it more states are equal
    return first


def greedy(neighbors: Names, free: Names, memory: dict[Any, Any], rng: Rng) -> str | None:
    """The first free neighbour."""
    return free[0] if free else None


def half_half(
    neighbors: Names,
    free: Names,
    memory: dict[Any, Any],
    rng: Rng,
    weights: Mapping[str, Fraction] | None = None,
) -> str | None:
    """Half-Half, whose coin is biased if there are weights. Its memory then has each vertex's y."""
    if weights is None:
        return uniform(neighbors, free, memory, rng)
    new_ys: Sequence[int] = [0] * len(neighbors)
    if len(neighbors) == 2:
        u, v = neighbors
        in_ratio = (weights[u] / weights[v]).as_integer_ratio()
        new_ys = split(*in_ratio, memory.get(u, Y_SCALE), memory.get(v, Y_SCALE))
    memory.update(zip(neighbors, new_ys, strict=True))
    if len(free) == 2:
        return rng.choices(free, new_ys[::-1])[0]  # each is left in proportion to its new y
    return greedy(neighbors, free, memory, rng)


def table_rule(path: files.Path) -> tuple[Callable[..., str | None], int]:
    """The rule that plays the level table in a file, and its degree. Its ratio is not checked."""
    table = read_level_table(path)
    try:
        check_algorithm(table)
    except Rejected as rejection:
        cause = f"this table is no algorithm: {rejection.detail}"
        raise CertifyError(cause, file=files.display_name(path)) from None
    play = TablePlay(table)

    def levels(neighbors: Names, free: Names, memory: dict[Any, Any], rng: Rng) -> str | None:
        chances = play.step(memory, neighbors, free)
        return rng.choices(list(chances), chances.values())[0] if free else None

    return levels, table.degree


SHIPPED_TABLE = "levels"
BUILT_IN = {rule.__name__: rule for rule in (uniform, ranking, greedy)} | {HalfHalf.name: half_half}
DEGREES = {HalfHalf.name: 2}  # the most neighbours, for a rule that has a bound
IGNORE_ORDER = frozenset(["uniform", "ranking", HalfHalf.name])
