"""The offline optimum when the offline vertices have weights.

The sets of offline vertices that a matching can cover form a matroid. So the heaviest one is found
greedily, and only the order of the weights matters.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..kernel.exact import NOTHING, Bounds
from ..kernel.margins import Amount, plus_amounts

Neighborhood = Sequence[int]  # an arrival's neighbours, by number


def _at_degree_2(arrivals: Sequence[Neighborhood], weights: Sequence[Any]) -> list[int]:
    """An arrival is an edge or a loop on the offline vertices.

    A component with a cycle is matched whole, and a tree loses only its lightest vertex. Union-find
    keeps that vertex as the tree's root, and merges every other component into one more root.
    """
    full = len(weights)
    parent = list(range(full + 1))

    def root(vertex: int) -> int:
        while parent[vertex] != vertex:
            parent[vertex] = parent[parent[vertex]]
            vertex = parent[vertex]
        return vertex

    for arrival in filter(None, arrivals):
        u, v = root(arrival[0]), root(arrival[-1])
        if u == v or full in (u, v):
            parent[u] = parent[v] = full
        elif weights[u] < weights[v]:
            parent[v] = u
        else:
            parent[u] = v
    return [vertex for vertex in range(full) if parent[vertex] != vertex]


class _Matching:
    """Covers one more offline vertex at a time, by a shortest augmenting path."""

    def __init__(self, arrivals: Sequence[Neighborhood], offline: int) -> None:
        self.arrivals_of: list[list[int]] = [[] for _ in range(offline)]
        for position, arrival in enumerate(arrivals):
            for vertex in arrival:
                self.arrivals_of[vertex].append(position)
        self.vertex_of: dict[int, int] = {}  # by the position of a matched arrival
        self.arrival_of: dict[int, int] = {}
        self.stuck: set[int] = set()  # the arrivals from which no path leads to a free one

    def cover(self, start: int) -> bool:
        """Match this vertex too, if that leaves every matched one matched."""
        came_from: dict[int, int] = {}  # the vertex from which the search reached each arrival
        waiting = [start]
        for vertex in waiting:
            for position in self.arrivals_of[vertex]:
                if position not in came_from and position not in self.stuck:
                    came_from[position] = vertex
                    if position not in self.vertex_of:
                        self._flip(position, came_from)
                        return True
                    waiting.append(self.vertex_of[position])
        self.stuck.update(came_from)
        return False

    def _flip(self, position: int | None, came_from: dict[int, int]) -> None:
        while position is not None:
            vertex = self.vertex_of[position] = came_from[position]
            earlier, self.arrival_of[vertex] = self.arrival_of.get(vertex), position
            position = earlier


def heaviest_matched(arrivals: Sequence[Neighborhood], weights: Sequence[Any]) -> list[Any]:
    """The weights of the offline vertices in a heaviest matching. `weights` is by their number."""
    if max(map(len, arrivals), default=0) <= 2:
        return [weights[vertex] for vertex in _at_degree_2(arrivals, weights)]
    matching = _Matching(arrivals, len(weights))
    heaviest_first = sorted(range(len(weights)), key=weights.__getitem__, reverse=True)
    return [weights[vertex] for vertex in heaviest_first if matching.cover(vertex)]


class WeightedGraph:
    """The arrivals so far. `weights` is a list of amounts on the `scale`, which others extend."""

    def __init__(self, weights: Sequence[Amount], scale: int) -> None:
        self.weights, self.scale = weights, scale
        self.arrivals: list[Neighborhood] = []
        self.edges = 0

    def add(self, arrivals: Sequence[Neighborhood], offline: int) -> None:
        """Take more arrivals, whose neighbours are numbered below `offline`."""
        self.arrivals += arrivals
        self.edges += sum(map(len, arrivals))

    def size(self, arrivals: int | None = None) -> Bounds:
        """The weight of a heaviest matching, of all arrivals or of that many first ones."""
        matched = heaviest_matched(self.arrivals[:arrivals], self.weights)
        return plus_amounts(NOTHING, matched, self.scale)
