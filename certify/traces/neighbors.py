"""An arrival's neighbours: how many there may be, and gathering them from single edges."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from ..kernel.certificate import MAX_NAME
from ..kernel.errors import CertifyError, quote
from .model import NO_LOG, Arrival, Doubt, Names, Recorder

MAX_DEGREE = 2
NAME_COLUMNS = "If only two columns hold neighbours, name them, as in --columns 1,2"
_REPEATED = Doubt(
    "columns",
    "an arrival lists a neighbour again in third place",
    "If that is the run's decision, it was NOT checked; call it 'matched'",
)


def check_degree(
    neighbors: Sequence[str], line: int, remedy: str = "", who: str = "this arrival"
) -> None:
    """Refuse an arrival with more than MAX_DEGREE neighbours. `remedy` ends the message."""
    if len(neighbors) <= MAX_DEGREE:
        return
    count = "three" if len(neighbors) == 3 else len(neighbors)
    listed = ", ".join(map(quote, neighbors[:4]))
    if len(neighbors) > 4:
        listed += ", ..."
    cause = f"{who} has {count} neighbours ({listed}), and the theorem covers at most two"
    raise CertifyError(f"{cause}. {remedy}" if remedy else cause, line)


def check_lengths(names: Iterable[str], line: int | None = None) -> None:
    """Refuse a name that is past the limit."""
    for name in names:
        if len(name) > MAX_NAME:
            raise CertifyError(f"a name is past the limit of {MAX_NAME} characters", line)


def distinct(names: Sequence[str], line: int, recorder: Recorder, remedy: str = "") -> Names:
    """An arrival's neighbours in order, without gaps and repeats. Too many are refused."""
    check_lengths(names, line)
    if len(names) == 2 and names[0] and names[1] and names[0] != names[1]:
        return tuple(names)
    listed = list(filter(None, names))
    neighbors = tuple(dict.fromkeys(listed))
    check_degree(neighbors, line, remedy)
    if len(listed) > max(len(neighbors), 2):
        recorder.doubt(_REPEATED)
    return neighbors


def grouped(
    edges: Iterable[Arrival], order: Callable[[str], int] | None = None
) -> Iterator[Arrival]:
    """Arrivals from rows (online, offline), in order of first appearance or of the key `order`.

    All of them are held, since a vertex's rows may lie apart.
    """
    remedy = "Each row was read as one edge: an online vertex, then an offline one"
    found: dict[str, tuple[int, list[str]]] = {}
    for line, ends, _ in edges:
        online, offline = ends
        if not online:
            raise CertifyError("this edge has no online vertex", line)
        check_lengths(ends, line)
        _, neighbors = found.setdefault(online, (line, []))
        if offline and offline not in neighbors:
            neighbors.append(offline)
        if len(neighbors) > MAX_DEGREE:
            check_degree(neighbors, line, remedy, f"online vertex {quote(online)}")
    for online in sorted(found, key=order) if order else found:
        first_line, neighbors = found[online]
        yield first_line, tuple(neighbors), NO_LOG
