"""Exact expectations on small instances, by following both sides of every coin."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from ..algorithms import half_half

Arrival = tuple[int, ...]
Law = Counter[int]  # matched vertices as a bit mask -> the number of coin sequences that give them
Chooser = Callable[[Sequence[bool], bool], int | None]


def after(law: Law, arrival: Arrival, choose: Chooser | None = None) -> Law:
    new = Law()
    for matched, count in law.items():
        free = [not matched >> vertex & 1 for vertex in arrival]
        for coin in False, True:
            position = (choose or half_half.choose)(free, coin)
            new[matched if position is None else matched | 1 << arrival[position]] += count
    return new


def law_of(instance: Iterable[Arrival]) -> Law:
    law = Law({0: 1})
    for arrival in instance:
        law = after(law, arrival)
    return law


def mean_size(law: Law, among: int = -1) -> Fraction:
    return Fraction(
        sum((matched & among).bit_count() * n for matched, n in law.items()), law.total()
    )


def primal(instance: Iterable[Arrival]) -> Fraction:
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


def instances(arrivals: int, vertices: int) -> Iterator[tuple[list[Arrival], Law]]:
    """Every instance within these sizes, up to the vertices' names, with Half-Half's law on it."""

    def extend(instance: list[Arrival], law: Law, used: int) -> Iterator[tuple[list[Arrival], Law]]:
        known = range(min(used + 1, vertices))  # the used vertices and one new one
        fresh = [(used, used + 1)] * (used + 2 <= vertices)
        for arrival in [*combinations(known, 1), *combinations(known, 2), *fresh]:
            longer = [*instance, arrival], after(law, arrival)
            yield longer
            if len(instance) + 1 < arrivals:
                yield from extend(*longer, max(used, arrival[-1] + 1))

    return extend([], Law({0: 1}), 0)


def reduction_value(instance: Sequence[Arrival], copies: int) -> Fraction:
    """What Lemma 3's reduction matches, with Half-Half inside. Vertex 0 is the shared one."""
    played = [
        (*(1 + vertex * copies + copy for vertex in arrival), 0)[:2]
        for arrival in instance
        for copy in range(copies)
    ]
    return mean_size(law_of(played), among=~1) / copies
