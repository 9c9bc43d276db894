"""The offline optimum at any degree: a largest matching, confirmed by a vertex cover.

scipy finds both, and is not trusted. No matching is larger than any vertex cover, so a matching
and a cover of one size prove each other optimal.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any, NamedTuple

from ..kernel.errors import CertifyError


class Graph:
    """The arrivals so far, as one flat list of their neighbours' numbers."""

    def __init__(self) -> None:
        self.offline = 0
        self.neighbors = array("i")
        self.starts = array("i", [0])  # where each arrival begins in `neighbors`, and the last ends

    @property
    def edges(self) -> int:
        """How many there are."""
        return len(self.neighbors)

    def add(self, arrivals: Sequence[Sequence[int]], offline: int) -> None:
        """Take more arrivals, each with distinct neighbours that are numbered below `offline`."""
        self.offline = offline
        self.starts.extend(accumulate(map(len, arrivals), initial=self.starts.pop()))
        self.neighbors.fromlist(list(chain(*arrivals)))

    def size(self, arrivals: int | None = None) -> int:
        """The size of a largest matching, of all arrivals or of that many first ones."""
        import numpy as np

        starts = np.array(self.starts)[: None if arrivals is None else arrivals + 1]
        offline_ends = np.array(self.neighbors)[: starts[-1]]
        if not len(offline_ends):
            return 0
        online, offline = len(starts) - 1, self.offline
        online_ends = np.repeat(np.arange(online, dtype=np.int32), np.diff(starts))
        edges = _Edges(online_ends, offline_ends, online, offline)
        if offline < online:  # a flow from the smaller side is found about twice as fast
            edges = _Edges(offline_ends, online_ends, offline, online)
        return _confirmed_size(edges, *_matching_and_cover(edges))


class _Edges(NamedTuple):
    """The two ends of each edge, as arrays, and the number of vertices on each side."""

    left_ends: Any
    right_ends: Any
    left: int
    right: int


def _matching_and_cover(edges: _Edges) -> tuple[Any, Any, Any]:
    """Which edges are in the matching, and which left and right vertices are in the cover.

    This uses a maximum flow, as scipy's `maximum_bipartite_matching` takes exponential time on
    some layered graphs. The cover is König's: it comes from the vertices that the source can still
    reach.
    """
    import numpy as np
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    source = edges.left + edges.right  # the left vertices come first, and the sink last
    sink = source + 1
    right_nodes = edges.right_ends + edges.left
    tails = [np.full(edges.left, source), edges.left_ends, np.arange(edges.left, source)]
    heads = [np.arange(edges.left), right_nodes, np.full(edges.right, sink)]
    arcs = np.concatenate(tails, dtype=np.int32), np.concatenate(heads, dtype=np.int32)
    capacity = csr_matrix((np.ones(len(arcs[0]), np.int32), arcs), shape=(sink + 1, sink + 1))
    flow = csr_matrix(maximum_flow(capacity, source, sink, method="dinic").flow)
    reached = np.zeros(sink + 1, bool)
    reached[breadth_first_order(capacity - flow > 0, source, return_predecessors=False)] = True
    is_matched = np.asarray(flow[edges.left_ends, right_nodes]).ravel() > 0
    return is_matched, ~reached[: edges.left], reached[edges.left : source]


def _confirmed_size(edges: _Edges, is_matched: Any, left_cover: Any, right_cover: Any) -> int:
    size = int(is_matched.sum())
    sides = edges.left_ends[is_matched], edges.right_ends[is_matched]
    is_matching = all(len(set(ends.tolist())) == size for ends in sides)
    is_cover = (left_cover[edges.left_ends] | right_cover[edges.right_ends]).all()
    if not (is_matching and is_cover and left_cover.sum() + right_cover.sum() == size):
        raise CertifyError("scipy's largest matching is not confirmed by a vertex cover")
    return size


def optimum_of(arrivals: Sequence[Sequence[int]]) -> int:
    """The size of a largest matching of arrivals whose neighbours are numbered from 0."""
    graph = Graph()
    graph.add(arrivals, max(chain(*arrivals), default=-1) + 1)
    return graph.size()
