"""One value that holds all the arrivals: a table of pandas, a graph, or a list under a key."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from ...kernel.errors import CertifyError, quote
from .. import roles
from ..checks.counts import about_keys
from ..checks.unused import leave_out
from ..model import Doubt
from ..naming import as_tuple, has_three, is_list
from .records import Records

_LIST_KEYS = ("arrivals", "trace", "steps", "edges", "links", "data", "records", "rows")
_ADJACENCY = Doubt(
    "graph",
    "each key was read as an arrival, but the keys list each other, as a graph's vertices do",
    "If each edge is an arrival, write an edge list; else say --layout pairs",
)
_BY_COLUMN = Doubt(
    "columns",
    "each key was read as a column of neighbours, but may be an arrival with its list",
    "Say --layout lists if each key arrives; else name the columns with --columns",
)


def opened(
    values: Iterator[tuple[int, Any]], records: Records, format_name: str
) -> Iterator[tuple[int, Any]]:
    """A file's values. If it has only one, and that holds the arrivals, then those instead."""
    first = list(islice(values, 2))
    if len(first) != 1 or (rows := _rows(first[0][1], records)) is None:
        return chain(first, values)
    records.recorder.found(format=format_name)
    records.recorder.note("a line number counts the entries of its list")
    return enumerate(rows, 1)


def _rows(value: Any, records: Records) -> list[Any] | None:
    if not isinstance(value, dict):
        holds_arrivals = is_list(value) and all(is_list(v) or isinstance(v, dict) for v in value)
        return list(value) if holds_arrivals else None
    if isinstance(value.get("elements"), dict | list):
        value = _from_cytoscape(value["elements"])
    if is_list(value.get("nodes")) and "adjacency" in value:
        cause = "this is networkx's adjacency_data, which lists each edge at both ends"
        raise CertifyError(f"{cause}; write node_link_data instead")
    if _keys_arrive(value, records):
        _doubt_keys(list(value), records, are_steps=True)
        return list(value.values())
    if (table := _table(value, records)) is not None:
        return table
    is_adjacency = _is_adjacency(value)
    if roles.neighbor_positions([key for key in value if not key.isdigit()]) and not is_adjacency:
        return None  # it is one arrival
    lists = [key for key in value if key.lower() in _LIST_KEYS and is_list(value[key])]
    if len(lists) == 1:
        return _under_key(value, lists[0], records)
    if lists or not value or not all(map(is_list, value.values())):
        return None
    _doubt_keys(list(value), records, are_steps=True)
    if is_adjacency and not records.options.layout:
        records.recorder.doubt(_ADJACENCY)
    return list(value.values())


def _keys_arrive(value: dict[str, Any], records: Records) -> bool:
    """Whether keys such as u1, u2 and u3, which could name columns, name the arrivals instead.

    Lists of several lengths are no columns. Lists of one length are, with a doubt.
    """
    keys, options = list(value), records.options
    held, is_lists = roles.neighbor_positions(keys), options.layout == "lists"
    if len(held) < (2 if is_lists else 3) or options.columns or options.layout == "edges":
        return False
    if not all(map(is_list, value.values())) or _is_adjacency(value):
        return False
    if any(map(roles.role, keys)) or all(map(str.isdigit, keys)):
        return False
    lists = [value[keys[position]] for position in held]
    if len(set(map(len, value.values()))) > 1:
        return is_lists or len({str(listed) for listed in lists if listed}) > 2
    if roles.say_arrival(keys[position] for position in held):
        return False
    rows = zip(*lists, strict=True)
    if not is_lists and any(map(has_three, rows)):
        records.recorder.doubt(_BY_COLUMN)
    return is_lists


def _doubt_keys(keys: list[str], records: Records, are_steps: bool) -> None:
    for doubt in about_keys(keys, are_steps):
        records.recorder.doubt(doubt)


def _is_adjacency(value: dict[str, Any]) -> bool:
    """Whether the keys list each other. Steps' numbers may do so by chance, but not both ways."""
    if not all(map(is_list, value.values())):
        return False
    items = [(key, item) for key, listed in value.items() for item in listed]
    if any(isinstance(item, list | dict) for _, item in items):  # a key is never one of these
        return False
    arcs = {(key, str(item)) for key, item in items}
    are_words = not any(map(str.isdigit, value))
    return bool(arcs) and all(
        u != v and ((v, u) in arcs or (are_words and v in value)) for u, v in arcs
    )


def _table(value: dict[str, Any], records: Records) -> list[Any] | None:
    """The records of a table that is stored by column, or by row label."""
    parts = list(value.values())
    outer = roles.neighbor_positions(list(value))
    if parts and all(isinstance(part, dict) for part in parts):
        inner = list(parts[0])
        if roles.neighbor_positions(inner) and not all(map(str.isdigit, inner)):
            if outer and not all(map(str.isdigit, value)):
                return None
            _doubt_keys(list(value), records, are_steps=False)
            return parts
        if outer and all(part.keys() == parts[0].keys() for part in parts):
            _doubt_keys(inner, records, are_steps=False)
            return [{key: column[row] for key, column in value.items()} for row in inner]
    if not outer or all(map(str.isdigit, value)) or _is_adjacency(value):
        return None
    if not all(is_list(part) and len(part) == len(parts[0]) for part in parts):
        return None
    if len(outer) == 1 and not (parts[0] and all(map(is_list, parts[outer[0]]))):
        return None  # it is one arrival, with a list of names
    return [dict(zip(value, row, strict=True)) for row in zip(*parts, strict=True)]


def _under_key(value: dict[str, Any], key: str, records: Records) -> list[Any]:
    rows = list(value.pop(key))
    records.declare(value.pop("algorithm", None))
    if "format" in value:
        records.arrival({key: value.pop(key) for key in ("format", "version") if key in value}, 1)
    if is_list(names := value.pop("columns", "")):
        if not all(is_list(row) and len(row) == len(names) for row in rows):
            raise CertifyError("a row of 'data' does not match 'columns'")
        rows = [dict(zip(map(str, names), row, strict=True)) for row in rows]
    if is_list(nodes := value.get("nodes", "")):
        rows = _graph_rows([node for node in nodes if isinstance(node, dict)], rows, records)
    for unused in value:
        leave_out(records.recorder, "field", unused)
    return rows


def _from_cytoscape(elements: Any) -> dict[str, Any]:
    """Cytoscape keeps each vertex's and each edge's fields under "data"."""
    groups = elements.values() if isinstance(elements, dict) else [elements]
    items = [item for group in groups if is_list(group) for item in group]
    if not all(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in items):
        raise CertifyError("each of Cytoscape's 'elements' needs its 'data'; write an edge list")
    fields = [item["data"] for item in items]
    edges = [data for data in fields if "source" in data]
    # networkx writes a vertex's id as text, and keeps the vertex itself as its value.
    nodes = [
        data | {"id": data.get("value", data.get("id"))} for data in fields if "source" not in data
    ]
    return {"nodes": nodes, "edges": edges}


def _graph_rows(nodes: list[dict[str, Any]], edges: list[Any], records: Records) -> list[Any]:
    """A graph's edges as networkx writes them, where a list is surely one vertex's name."""
    ends = ("source", "target")
    has_ends = all(isinstance(edge, dict) and edge.keys() >= set(ends) for edge in edges)
    if has_ends:
        edges = [edge | {end: as_tuple(edge[end]) for end in ends} for edge in edges]
    if not any("bipartite" in node for node in nodes):
        return edges
    options = records.options
    if not records.layout_is_given:
        cause = "this graph is bipartite"
        raise CertifyError(f"{cause}; say --layout edges if the vertices with 'bipartite' 0 arrive")
    if options.layout == "pairs" or options.columns or not has_ends:
        return edges
    online = [as_tuple(node.get("id")) for node in nodes if node.get("bipartite") in (0, "0")]
    return _from_online(online, edges, records) if online else edges


def _from_online(online: list[Any], edges: list[Any], records: Records) -> list[Any]:
    """The edges with their online ends first, in the order in which those arrive."""
    place = {records.name(vertex): index for index, vertex in enumerate(online)}
    turned = []
    for number, edge in enumerate(edges, 1):
        source, target = edge["source"], edge["target"]
        if (records.name(source) in place) == (records.name(target) in place):
            cause = f"the edge {quote((source, target))} needs exactly one end with 'bipartite' 0"
            raise CertifyError(cause, number)
        is_turned = records.name(target) in place
        turned.append(edge | {"source": target, "target": source} if is_turned else edge)
    with_edges = [records.name(edge["source"]) for edge in turned]
    order = list(map(place.__getitem__, with_edges))
    lonely = place.keys() - with_edges
    rows = turned + [{"source": v, "target": None} for v in online if records.name(v) in lonely]
    # networkx lists edges by their first end, so only the list of vertices keeps the true order.
    if turned != edges or order == sorted(order):
        rows.sort(key=lambda edge: place[records.name(edge["source"])])
    return rows
