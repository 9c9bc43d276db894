"""Exact expectations on small instances, by following both sides of every coin."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from ..algorithms import half_half
from ..instances.optimum_degree_2 import Optimum

Neighbors = tuple[int, ...]
Law = Counter[int]  # matched vertices as a bit mask -> the number of coin sequences that give them
Chooser = Callable[[Sequence[bool], bool], int | None]
_HALF_HALF = half_half.HalfHalf()


def after(law: Law, arrival: Neighbors, choose: Chooser) -> Law:
    """The law after one more arrival, for an algorithm that picks its neighbour with `choose`."""
    new = Law()
    for matched, count in law.items():
        free = [not matched >> vertex & 1 for vertex in arrival]
        for coin in False, True:
            position = choose(free, coin)
            new[matched if position is None else matched | 1 << arrival[position]] += count
    return new


def law_of(instance: Iterable[Neighbors]) -> Law:
    """Half-Half's law at the end of an instance."""
    law = Law({0: 1})
    for arrival in instance:
        law = after(law, arrival, _HALF_HALF.choose)
    return law


def mean_size(law: Law, among: int = -1) -> Fraction:
    """The expected number of matched vertices, of those in the bit mask `among`."""
    total = sum((matched & among).bit_count() * count for matched, count in law.items())
    return Fraction(total, law.total())


def expected_size(instance: Iterable[Neighbors]) -> Fraction:
    """Half-Half's E|M|."""
    return mean_size(law_of(instance))


def primal(instance: Iterable[Neighbors]) -> Fraction:
    """P, with no cap on the levels."""
    levels: dict[int, int] = {}
    sure: set[int] = set()
    for arrival in instance:
        old = [levels.get(vertex, 0) for vertex in arrival]
        levels |= dict.fromkeys(arrival, half_half.new_level(*old) if len(old) == 2 else 0)
        if len(arrival) == 1 or not sure.isdisjoint(arrival):
            sure.update(arrival)
    counts = Counter(level for vertex, level in levels.items() if vertex not in sure)
    return len(levels) - sum((Fraction(n, 2**level) for level, n in counts.items()), Fraction(0))


def instances(arrivals: int, vertices: int) -> Iterator[tuple[list[Neighbors], Law]]:
    """Every instance within these sizes, up to the vertices' names, with Half-Half's law on it."""

    def extend(
        instance: list[Neighbors], law: Law, used: int
    ) -> Iterator[tuple[list[Neighbors], Law]]:
        known = range(min(used + 1, vertices))  # the used vertices and one new one
        choices: list[Neighbors] = [*combinations(known, 1), *combinations(known, 2)]
        if used + 2 <= vertices:  # two new ones
            choices.append((used, used + 1))
        for arrival in choices:
            longer = [*instance, arrival], after(law, arrival, _HALF_HALF.choose)
            yield longer
            if len(instance) + 1 < arrivals:
                yield from extend(*longer, max(used, arrival[-1] + 1))

    return extend([], Law({0: 1}), 0)


def optimum(instance: list[Neighbors]) -> int:
    """OPT, for an instance in which every arrival has a neighbour."""
    best = Optimum()
    best.add(instance, max(map(max, instance)) + 1)
    return best.size()
