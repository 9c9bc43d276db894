"""The offline optimum at any degree: a largest matching, confirmed by a vertex cover.

scipy finds both, and is not trusted. No matching is larger than any vertex cover, so a matching
and a cover of one size prove each other optimal.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ..kernel.errors import CertifyError


class Graph:
    """The arrivals so far, as one flat list of their neighbours' numbers."""

    def __init__(self) -> None:
        self.neighbors = array("i")
        self.starts = array("i", [0])  # where each arrival begins in `neighbors`, and the last ends

    def add(self, arrivals: Iterable[Sequence[int]]) -> None:
        """Take more arrivals, each with distinct neighbours that are numbered from 0."""
        for arrival in arrivals:
            self.neighbors.extend(arrival)
            self.starts.append(len(self.neighbors))

    def optimum(self, arrivals: int | None = None) -> int:
        """The size of a largest matching, of all arrivals or of that many first ones."""
        import numpy as np

        starts = np.array(self.starts)[: None if arrivals is None else arrivals + 1]
        offline_ends = np.array(self.neighbors)[: starts[-1]]
        if not len(offline_ends):
            return 0
        online = len(starts) - 1
        online_ends = np.repeat(np.arange(online, dtype=np.int32), np.diff(starts))
        edges = _Edges(online_ends, offline_ends, online, int(offline_ends.max()) + 1)
        return _confirmed_size(edges, *_matching_and_cover(edges))


class _Edges(NamedTuple):
    """The two ends of each edge, as arrays, and the number of vertices on each side."""

    online_ends: Any
    offline_ends: Any
    online: int
    offline: int


def _matching_and_cover(edges: _Edges) -> tuple[Any, Any, Any]:
    """Which edges are in the matching, and which online and offline vertices are in the cover.

    This uses a maximum flow, as scipy's `maximum_bipartite_matching` takes exponential time on
    some layered graphs. The cover is König's: it comes from the vertices that the source can still
    reach.
    """
    import numpy as np
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    source = edges.online + edges.offline  # the online vertices come first, and the sink last
    sink = source + 1
    offline_nodes = edges.offline_ends + edges.online
    tails = [np.full(edges.online, source), edges.online_ends, np.arange(edges.online, source)]
    heads = [np.arange(edges.online), offline_nodes, np.full(edges.offline, sink)]
    arcs = np.concatenate(tails, dtype=np.int32), np.concatenate(heads, dtype=np.int32)
    capacity = csr_matrix((np.ones(len(arcs[0]), np.int32), arcs), shape=(sink + 1, sink + 1))
    flow = csr_matrix(maximum_flow(capacity, source, sink, method="dinic").flow)
    reached = np.zeros(sink + 1, bool)
    reached[breadth_first_order(capacity - flow > 0, source, return_predecessors=False)] = True
    is_matched = np.asarray(flow[edges.online_ends, offline_nodes]).ravel() > 0
    return is_matched, ~reached[: edges.online], reached[edges.online : source]


def _confirmed_size(edges: _Edges, is_matched: Any, online_cover: Any, offline_cover: Any) -> int:
    size = int(is_matched.sum())
    sides = edges.online_ends[is_matched], edges.offline_ends[is_matched]
    is_matching = all(len(set(ends.tolist())) == size for ends in sides)
    is_cover = (online_cover[edges.online_ends] | offline_cover[edges.offline_ends]).all()
    if not (is_matching and is_cover and online_cover.sum() + offline_cover.sum() == size):
        raise CertifyError("scipy's largest matching is not confirmed by a vertex cover")
    return size


def optimum_of(arrivals: Iterable[Sequence[int]]) -> int:
    """The size of a largest matching of arrivals whose neighbours are numbered from 0."""
    graph = Graph()
    graph.add(arrivals)
    return graph.optimum()
