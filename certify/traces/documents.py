"""One value that holds all the arrivals: a list, a table of pandas, or a graph."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..kernel.errors import CertifyError, quote
from . import words
from .columns import is_header
from .names import is_list
from .records import Records

_ENDS = ("source", "target")
_ABOUT_THE_ROWS = ("nodes", "columns", "index")  # keys beside the list that holds them


def _is_row(value: Any) -> bool:
    return is_list(value) or isinstance(value, dict)


def _is_rows(value: Any) -> bool:
    return is_list(value) and bool(value) and all(map(_is_row, value))


def table_rows(value: Any, are_columns: Callable[[Sequence[str]], bool]) -> list[Any] | None:
    """The rows of a list, or of a table as pandas stores it. None for any other value.

    `are_columns` tells the names of the columns from the labels of the rows.
    """
    if not isinstance(value, dict):
        return list(value) if _is_rows(value) else None
    names, parts = list(map(str, value)), list(value.values())
    if is_list(value.get("columns")) and _is_rows(value.get("data")):
        if any(len(row) != len(value["columns"]) for row in value["data"]):
            raise CertifyError("a row of 'data' does not match 'columns'")
        return [dict(zip(map(str, value["columns"]), row, strict=True)) for row in value["data"]]
    if parts and all(isinstance(part, dict) for part in parts):
        if all(are_columns(list(map(str, part))) for part in parts):
            return parts
        if are_columns(names) and all(part.keys() == parts[0].keys() for part in parts):
            return [{name: part[row] for name, part in value.items()} for row in parts[0]]
    elif are_columns(names) and all(map(is_list, parts)) and len(set(map(len, parts))) == 1:
        return [dict(zip(value, row, strict=True)) for row in zip(*parts, strict=True)]
    return None


def arrivals(value: Any, records: Records) -> list[Any] | None:
    """The arrivals or edges inside a file's only value. None if the value is itself one arrival."""
    options = records.options
    if not isinstance(value, dict):
        return table_rows(value, bool)
    if isinstance(value.get("elements"), dict | list):
        value = _from_cytoscape(value["elements"])
    names = list(map(str, value))
    listed = [item for name, item in value.items() if words.role(str(name)) == "neighbors"]
    if any(is_list(each) and not _is_rows(each) for each in listed):
        return None
    if (rows := table_rows(value, lambda names: is_header(names, options))) is not None:
        for labels in [value, *value.values()]:
            _doubt_the_order(labels, records)
        return rows
    holders = [key for key in value if _is_rows(value[key]) and key not in _ABOUT_THE_ROWS]
    if len(holders) == 1 and not is_header(names, options):
        records.take_header({key: value[key] for key in value if key not in holders}, None)
        nodes = value.get("nodes")
        return (
            _graph_rows(nodes, value[holders[0]], records) if is_list(nodes) else value[holders[0]]
        )
    if value and all(map(is_list, value.values())):
        if options.layout != "lists":
            cause = f"the keys {quote(names)} may be columns, arrivals or a graph's vertices"
            remedy = "name the --columns, or say --layout lists if each key arrives with its list"
            raise CertifyError(f"{cause}; {remedy}")
        _doubt_the_order(value, records)
        return list(value.values())
    if value and all(isinstance(part, dict) for part in value.values()):
        cause = "this table has no documented names, so it may be stored by row or by column"
        raise CertifyError(f"{cause}; write it as records, as pandas' orient='records' does")
    return None


def _doubt_the_order(labels: Any, records: Records) -> None:
    """Keys that were sorted as text put 10 before 2."""
    keys = [str(key) for key in labels] if isinstance(labels, dict) else []
    numbers = [words.numbered(f"#{key}") for key in keys]
    if keys == sorted(keys) and None not in numbers and numbers != sorted(filter(None, numbers)):
        remedy = "Arrivals are taken in the order of the file; write it without sorting its keys"
        records.reading.doubt("counts", "the keys were sorted as text, and not by number", remedy)


def _from_cytoscape(elements: Any) -> dict[str, Any]:
    """Cytoscape keeps each vertex's and each edge's fields under "data"."""
    groups = elements.values() if isinstance(elements, dict) else [elements]
    items = [item for group in groups if is_list(group) for item in group]
    if not all(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in items):
        raise CertifyError("each of Cytoscape's 'elements' needs its 'data'; write a list of edges")
    fields = [item["data"] for item in items]
    # networkx writes a vertex's id as text, and keeps the vertex itself as its value.
    nodes = [data | {"id": data.get("value", data.get("id"))} for data in fields]
    return {
        "nodes": [data for data in nodes if "source" not in data],
        "edges": [data for data in fields if "source" in data],
    }


def _as_name(value: Any) -> Any:
    """JSON writes a tuple as a list."""
    return tuple(value) if type(value) is list else value


def _graph_rows(nodes: list[Any], edges: list[Any], records: Records) -> list[Any]:
    """The edges of networkx's node-link data. If it is bipartite, those of the online vertices."""
    if not all(isinstance(edge, dict) and edge.keys() >= set(_ENDS) for edge in edges):
        raise CertifyError("a graph's edges need 'source' and 'target', as in node_link_data")
    edges = [edge | {end: _as_name(edge[end]) for end in _ENDS} for edge in edges]
    for key in sorted({str(key) for node in nodes if isinstance(node, dict) for key in node}):
        if words.speaks_of_weights(key):
            records.leave_out("attribute", key)
    sides = [node for node in nodes if isinstance(node, dict) and "bipartite" in node]
    if not sides or records.options.layout == "pairs":
        return edges
    if records.options.layout != "edges":
        cause = "this graph is bipartite; say --layout edges if the vertices with 'bipartite' 0"
        raise CertifyError(f"{cause} arrive, or --layout pairs if each edge does")
    name = records.namer.name
    online = [_as_name(node.get("id")) for node in sides if node["bipartite"] in (0, "0")]
    arriving = set(map(name, online))
    rows = [{"source": vertex, "target": None} for vertex in online]  # these set the order
    for edge in edges:
        source, target = (edge[end] for end in _ENDS)
        if (name(source) in arriving) == (name(target) in arriving):
            cause = f"the edge {quote((source, target))} needs exactly one end with 'bipartite' 0"
            raise CertifyError(cause)
        rows.append(
            edge if name(source) in arriving else edge | {"source": target, "target": source}
        )
    return rows
