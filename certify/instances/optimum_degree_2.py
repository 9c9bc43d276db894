"""The offline optimum at degree 2, kept up to date as arrivals come."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence

_FULL, _ROOT = -1, -2


class Optimum:
    """An arrival is an edge or a loop on the offline vertices, and OPT is the sum over components
    of min(arrivals, vertices). So an arrival adds 1 unless all its neighbours lie in components
    with a cycle. Union-find keeps the trees, and merges every other component into _FULL.
    """

    def __init__(self) -> None:
        self._size = 0
        self.parent = array("i")

    def add(self, arrivals: Iterable[Sequence[int]], offline: int) -> None:
        """Take more arrivals.

        Each has at most two neighbours, numbered from 0. `offline` counts the vertices seen so far,
        these arrivals' included.
        """
        parent, size = self.parent, self._size
        parent.extend([_ROOT] * (offline - len(parent)))
        for arrival in arrivals:
            if not arrival:
                continue
            u, v = arrival[0], arrival[-1]
            if (above := parent[u]) != _ROOT:
                u = above if above == _FULL else _root(parent, u, above)
            if (above := parent[v]) != _ROOT:
                v = above if above == _FULL else _root(parent, v, above)
            if u < v:
                parent[v] = u
            elif v < u:
                parent[u] = v
            elif u == _FULL:
                continue
            else:
                parent[u] = _FULL
            size += 1
        self._size = size

    def size(self) -> int:
        """OPT of the arrivals so far."""
        return self._size


def _root(parent: array[int], vertex: int, above: int) -> int:
    """Each vertex on the way is hung from its grandparent, which keeps the trees shallow."""
    while above != _FULL and (higher := parent[above]) != _ROOT:
        parent[vertex], vertex, above = higher, above, higher
    return above
