"""Open any source of arrivals: a file in any format, an iterable, or a networkx graph."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain
from typing import Any, NamedTuple

from .. import files
from ..kernel.errors import CertifyError, quote
from . import fields, graphs, text
from .model import Batch, Options, Reading, batched, too_many

Source = files.Path | Iterable[Any]

_JSON = re.compile(
    r"(?:[ \t]*(?:(?:[#%]|// |```)[^\n]*)?\n)*+[ \t]*[\[{]\s*(?:[\[\]{}\"\d-]|null|NaN|$)"
)
_FOREIGN = re.compile(
    r"\s*(?:<[?!]|<(?:graphml|gexf|html)|\*(?:vertices|network)|graph\s*\[|"
    r"(?:strict\s+)?(?:di)?graph\s+(?:\w+\s*)?\{|version https://git-lfs)",
    re.IGNORECASE,
)


class Trace(NamedTuple):
    """An opened source: its batches, to be taken once, and the account that they fill in."""

    batches: Iterator[Batch]
    reading: Reading


def read(
    source: Source,
    options: Options | None = None,
    order: Iterable[Any] | None = None,
    progress: files.Progress | None = None,
) -> Trace:
    """Open a source of arrivals. It is read as the batches are taken, so errors may come then.

    A file's format is told from its content. `order` lists the online vertices of a networkx graph
    as they arrive.
    """
    options = options or Options()
    is_graph = hasattr(source, "adj") and hasattr(source, "nodes")
    if order is not None and not is_graph:
        raise CertifyError("an arrival order goes with a networkx graph only")
    if isinstance(source, str | os.PathLike):
        reading = Reading(files.display_name(source))
        return Trace(_file(source, options, reading, progress), reading)
    from .records import Records  # each reader loads only when needed, so small jobs start fast
    from .values import is_gap

    reading = Reading("the graph" if is_graph else "the arrivals", "Python objects")
    items: Iterable[Any] = source
    if is_graph:
        reading.format = "networkx graph"
        items = _graph(source, order, reading)
    elif hasattr(source, "to_dict") and hasattr(source, "columns"):
        reading.format = "data frame"
        rows = source.to_dict("records")
        items = ({key: None if is_gap(item) else item for key, item in row.items()} for row in rows)
    elif isinstance(source, Set) and isinstance(source, Mapping):  # networkx's view of the edges
        items = iter(source)
    elif isinstance(source, bytes | Mapping) or not isinstance(source, Iterable):
        raise CertifyError(f"{quote(source)} is not a path, an iterable of arrivals or a graph")
    return Trace(batched(Records(options, reading).read(enumerate(items, 1))), reading)


def _file(
    path: files.Path, options: Options, reading: Reading, progress: files.Progress | None
) -> Iterator[Batch]:
    with files.named(path), files.reading(path, progress) as stream:
        pieces = text.chunks(stream, reading)
        head = next(pieces, "")
        pieces = chain([head], pieces)
        if _FOREIGN.match(head):
            raise CertifyError("this graph format is not read; write it as an edge list", 1)
        if _JSON.match(head):
            from . import jsonfiles

            yield from jsonfiles.read(pieces, options, reading)
        elif graphs.MATRIX_MARKET.match(head):
            lines = text.numbered(text.blocks(pieces))
            yield from batched(graphs.matrix_market(lines, options, reading))
        elif graphs.DIMACS.match(head):
            yield from batched(graphs.dimacs(text.numbered(text.blocks(pieces)), options, reading))
        else:
            from . import table

            yield from table.read(text.blocks(pieces), options, reading)


def _graph(graph: Any, order: Iterable[Any] | None, reading: Reading) -> Iterator[list[str]]:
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
            fields.ignore(reading, "attribute", str(key))
    view = graph.to_undirected(as_view=True)
    for step, vertex in enumerate(online, 1):
        if len(names := list(map(str, view.adj[vertex]))) > 2:
            raise too_many(names, step, who=f"online vertex {quote(vertex)}")
        yield names
