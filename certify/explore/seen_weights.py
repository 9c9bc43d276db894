"""The weights as an online rule may know them: only those of the vertices seen so far."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice

from ..traces.model import Names


class InstanceWeights:
    """The weight of each vertex of an instance, and how many vertices each arrival has seen."""

    def __init__(self, instance: Sequence[Names], by_name: Mapping[str, Fraction]) -> None:
        self.by_name = by_name
        self.places: dict[str, int] = {}  # in the order of first appearance
        self.seen: list[int] = []  # by the arrival's position, with its own neighbours
        for names in instance:
            for name in names:
                self.places.setdefault(name, len(self.places))
            self.seen.append(len(self.places))


class SeenWeights(Mapping[str, Fraction]):
    """The weights of the first `count` vertices, by name. It cannot be changed."""

    def __init__(self, weights: InstanceWeights, count: int) -> None:
        self._weights, self._count = weights, count

    def __getitem__(self, name: str) -> Fraction:
        if self._weights.places[name] >= self._count:
            raise KeyError(name)
        return self._weights.by_name[name]

    def __iter__(self) -> Iterator[str]:
        return islice(self._weights.places, self._count)

    def __len__(self) -> int:
        return self._count

    def __repr__(self) -> str:
        return repr(dict(self))
