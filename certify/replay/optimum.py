"""The offline optimum, kept up to date as arrivals come."""

from __future__ import annotations

from collections.abc import Iterable

_FULL = -1


class Optimum:
    """An arrival is an edge or a loop on the offline vertices, and OPT is the sum over components
    of min(arrivals, vertices). So an arrival adds 1 unless all its neighbours lie in components
    with a cycle. Union-find keeps the trees, and merges every other component into _FULL.
    """

    def __init__(self) -> None:
        self.size = 0
        self.parent: list[int | None] = []  # None at a root

    def add(self, arrivals: Iterable[tuple[int, ...]], offline: int) -> None:
        parent, size = self.parent, self.size
        parent += [None] * (offline - len(parent))
        for arrival in arrivals:
            if not arrival:
                continue
            u, v = arrival[0], arrival[-1]
            if parent[u] is not None:
                u = _root(parent, u)
            if parent[v] is not None:
                v = _root(parent, v)
            if u < v:
                parent[v] = u
            elif v < u:
                parent[u] = v
            elif u == _FULL:
                continue
            else:
                parent[u] = _FULL
            size += 1
        self.size = size


def _root(parent: list[int | None], start: int) -> int:
    """With path compression."""
    root = start
    while root != _FULL and (above := parent[root]) is not None:
        root = above
    while (above := parent[start]) != root and above is not None:
        parent[start], start = root, above
    return root
