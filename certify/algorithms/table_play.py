"""The algorithm of a level table, as it runs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from ..kernel.level_tables.laws import SPECIAL_STEPS, SPLIT_PICK, Address, law_of
from ..kernel.level_tables.model import LevelTable

Vertex = TypeVar("Vertex", bound=Hashable)
_TRIO = SPECIAL_STEPS[0]


class Standing(NamedTuple):
    """What the arrivals so far have made of a vertex. Only a clean one has an address."""

    level: int = 0
    address: Address | None = None


class TablePlay:
    """Plays a table that has passed the kernel's `check_algorithm`."""

    def __init__(self, table: LevelTable) -> None:
        self.table = table
        self._rows = {(row.before, row.law): row for row in table.rows}

    def step(
        self, standings: dict[Any, Standing], neighbors: Sequence[Vertex], free: Sequence[Vertex]
    ) -> dict[Vertex, Fraction]:
        """The probability of taking each `free` neighbour. It moves the neighbours' `standings` on.

        Neighbours at one level keep the order in which the arrival lists them.
        """
        table = self.table
        old = {vertex: standings.get(vertex, Standing()) for vertex in neighbors}
        in_order = sorted(neighbors, key=lambda vertex: old[vertex].level)
        dummies = [len(table.levels) - 1] * (table.degree - len(neighbors))
        before = (*(old[vertex].level for vertex in in_order), *dummies)
        addresses = {at: home for at, each in enumerate(in_order) if (home := old[each].address)}
        if before not in SPECIAL_STEPS[: table.clean_levels]:
            row = self._rows[before, law_of(addresses)]
            new = list(map(Standing, row.after))
            positions = frozenset(at for at, vertex in enumerate(in_order) if vertex in free)
            pick = row.pick[positions] if positions else {}
        elif before == _TRIO:  # its first vertex is in no other trio, and so can name it
            new = [Standing(1, Address(in_order[0], branch)) for branch in range(3)]
            pick = dict.fromkeys(range(3), Fraction(1, 3))
        else:
            new = [Standing(2, addresses[2]._replace(position=at)) for at in range(3)]
            pick = dict(enumerate(SPLIT_PICK[in_order[2] in free]))
        standings.update(zip(in_order, new, strict=False))
        return {in_order[at]: chance for at, chance in pick.items() if chance}

    def outcomes(
        self, instance: Iterable[Sequence[Vertex]]
    ) -> tuple[dict[frozenset[Vertex], Fraction], dict[Vertex, Standing]]:
        """After a small instance: the chance of each set of taken vertices, and the standings."""
        chances: dict[frozenset[Vertex], Fraction] = {frozenset(): Fraction(1)}
        standings: dict[Vertex, Standing] = {}
        for neighbors in instance:
            earlier, chances = chances, defaultdict(Fraction)
            before = standings
            for taken, chance in earlier.items():
                standings = dict(before)  # they come out the same, whatever is free
                free = [vertex for vertex in neighbors if vertex not in taken]
                for vertex, share in self.step(standings, neighbors, free).items():
                    chances[taken | {vertex}] += chance * share
                if not free:
                    chances[taken] += chance
        return chances, standings

    def expected_size(self, instance: Iterable[Sequence[Vertex]]) -> Fraction:
        """E|M| on a small instance."""
        chances, _ = self.outcomes(instance)
        return sum((chance * len(taken) for taken, chance in chances.items()), Fraction(0))
