"""Sources in memory: an iterable of arrivals, a data frame, or a networkx graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain
from typing import Any

from ..kernel.errors import CertifyError, quote
from .model import Batch, Reading
from .options import Options
from .records import Records, without_gaps


def read(
    source: Any, order: Iterable[Any] | None, options: Options, reading: Reading
) -> Iterator[Batch]:
    """The arrivals of a Python object. For a graph, `order` lists its online vertices."""
    records = Records(options, reading)
    if hasattr(source, "adj") and hasattr(source, "nodes"):
        reading.source, reading.format = "the graph", "networkx graph"
        return _graph(source, order, records)
    if order is not None:
        raise CertifyError("an arrival order goes with a networkx graph only")
    if hasattr(source, "to_dict") and hasattr(source, "columns"):
        reading.format = "data frame"
        for name in filter(None, getattr(getattr(source, "index", None), "names", ())):
            if name not in source.columns:
                records.leave_out("index", str(name))
        source = (without_gaps(row.items()) for row in source.to_dict("records"))
    elif isinstance(source, Set) and isinstance(source, Mapping):  # networkx's view of the edges
        source = iter(source)
    elif isinstance(source, bytes | Mapping) or not isinstance(source, Iterable):
        raise CertifyError(f"{quote(source)} is not a path, an iterable of arrivals or a graph")
    return records.batches(enumerate(source, 1))


def _graph(graph: Any, order: Iterable[Any] | None, records: Records) -> Iterator[Batch]:
    if not isinstance(order, Iterable):
        raise CertifyError("a graph needs order=, its online vertices as they arrive")
    online = list(order)
    if strangers := [vertex for vertex in online if vertex not in graph]:
        raise CertifyError(f"{quote(strangers[0])} is in the order but not in the graph")
    arriving = set(online)
    if len(arriving) != len(online):
        raise CertifyError("a vertex is in the order twice")
    for u, v in graph.edges():
        if (u in arriving) == (v in arriving):
            raise CertifyError(f"the edge {quote((u, v))} needs exactly one end in the order")
    waiting = [vertex for vertex in graph if vertex not in arriving]
    if len(set(map(str, waiting)) - {""}) != len(waiting):
        raise CertifyError("the offline vertices need names that differ as text")
    for *_, attributes in chain(graph.nodes(data=True), graph.edges(data=True)):
        for key in attributes.keys() - {"bipartite"}:
            records.leave_out("attribute", str(key))
    view = graph.to_undirected(as_view=True)
    lists = (list(map(str, view.adj[vertex])) for vertex in online)
    for batch in records.batches(enumerate(lists, 1)):
        yield batch._replace(online=[str(online[step - 1]) for step in batch.lines])
