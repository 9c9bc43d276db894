"""Sources in memory: an iterable of arrivals, a data frame, or a networkx graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain
from typing import Any

from ...kernel.errors import CertifyError, quote
from ..checks.unused import leave_out
from ..model import Batch, Options, Origin, Recorder
from ..naming import has_three, is_gap
from ..roles import looks_logged
from .records import Records


def parse(
    source: Any, order: Iterable[Any] | None, options: Options, recorder: Recorder
) -> Iterator[Batch]:
    """The arrivals of a Python object. For a graph, `order` lists its online vertices."""
    items: Iterable[Any] = source
    records = Records(options, recorder)
    is_graph = hasattr(source, "adj") and hasattr(source, "nodes")
    if order is not None and not is_graph:
        raise CertifyError("an arrival order goes with a networkx graph only")
    if is_graph:
        recorder.found(source="the graph", format="networkx graph")
        return _graph(source, order, records)
    if hasattr(source, "to_dict") and hasattr(source, "columns"):
        recorder.found(format="data frame")
        for name in getattr(getattr(source, "index", None), "names", ()):
            if name is not None and name not in source.columns and looks_logged(str(name)):
                leave_out(recorder, "index", str(name))
        rows = source.to_dict("records")
        if list(source.columns)[:4] == [0, 1, 2, 3] and not options.columns:
            # The default columns past 2 hold neighbours only if some arrival has three.
            records.distinct.wide |= any(has_three(row[n] for n in range(3)) for row in rows)
        items = ({key: None if is_gap(item) else item for key, item in row.items()} for row in rows)
    elif isinstance(source, Set) and isinstance(source, Mapping):  # networkx's view of the edges
        items = iter(source)
    elif isinstance(source, bytes | Mapping) or not isinstance(source, Iterable):
        raise CertifyError(f"{quote(source)} is not a path, an iterable of arrivals or a graph")
    return records.read(enumerate(items, 1))


def _graph(graph: Any, order: Iterable[Any] | None, records: Records) -> Iterator[Batch]:
    if not isinstance(order, Iterable):
        raise CertifyError("a graph needs order=, its online vertices as they arrive")
    online = list(order)
    strangers = [vertex for vertex in online if vertex not in graph]
    if strangers:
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
            leave_out(records.recorder, "attribute", str(key))
    view = graph.to_undirected(as_view=True)
    records.lists_are_neighbors = True
    lists = (list(map(str, view.adj[vertex])) for vertex in online)
    for batch in records.read(enumerate(lists, 1)):
        yield batch._replace(origin=Origin(online=[online[step - 1] for step in batch.lines]))
