"""The layout with one edge a row. It holds all arrivals, since a vertex's rows may lie apart."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..kernel.errors import CertifyError, quote
from .model import NO_LOG, Arrival, check_length, too_many


def grouped(
    edges: Iterable[Arrival], order: Callable[[str], int] | None = None
) -> Iterator[Arrival]:
    """Arrivals from rows (online, offline), in order of first appearance or of the key `order`."""
    found: dict[str, tuple[int, list[str]]] = {}
    for line, (online, offline), _ in edges:
        if not online:
            raise CertifyError("this edge has no online vertex", line)
        check_length(max(online, offline, key=len), line)
        _, neighbors = found.setdefault(online, (line, []))
        if offline and offline not in neighbors:
            neighbors.append(offline)
        if len(neighbors) > 2:
            remedy = "Each row was read as one edge: an online vertex, then an offline one"
            raise too_many(neighbors, line, remedy, f"online vertex {quote(online)}")
    for online in sorted(found, key=order) if order else found:
        first_line, neighbors = found[online]
        yield first_line, tuple(neighbors), NO_LOG
