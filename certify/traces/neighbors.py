"""An arrival's neighbours: how many there may be, and gathering them from single edges."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NoReturn

from ..kernel.claims import MAX_DEGREE as MAX_DEGREE
from ..kernel.errors import CertifyError, quote
from ..kernel.records import MAX_NAME
from .model import BATCH, Arrival, Batch, Doubt, Names, Origin, Recorder

NAME_COLUMNS = "If only two columns hold neighbours, name them, as in --columns 1,2"
SAY_LISTS = (
    "If every cell is a neighbour, say --layout lists, and in an audit --algorithm water-level"
)
_PAST_LIMIT = f"which is past the limit of {MAX_DEGREE}"
_EDGES = "Each row was read as one edge: an online vertex, then an offline one"
_REPEATED = Doubt(
    "columns",
    "an arrival lists a neighbour again in third place",
    "If that is the run's decision, it was NOT checked; call it 'matched'",
)


def _refuse(
    neighbors: Sequence[str], line: int, reason: str, remedy: str = "", online: object = None
) -> NoReturn:
    who = "this arrival" if online is None else f"online vertex {quote(online)}"
    count = "three" if len(neighbors) == 3 else len(neighbors)
    listed = ", ".join(map(quote, neighbors[:4]))
    if len(neighbors) > 4:
        listed += ", ..."
    cause = f"{who} has {count} neighbours ({listed}), {reason}"
    raise CertifyError(f"{cause}. {remedy}" if remedy else cause, line)


def refuse_above(batch: Batch, degree: int, reason: str) -> None:
    """Refuse the batch's first arrival that has more than `degree` neighbours, if there is one.

    `reason` goes on from "this arrival has three neighbours ('a', 'b', 'c'), ". Where each row is
    an edge, the error's line is that of the first edge too many.
    """
    if max(map(len, batch.neighbors), default=0) <= degree:
        return
    index = next(i for i, names in enumerate(batch.neighbors) if len(names) > degree)
    remedy, online, edge_lines = batch.origin
    names = batch.neighbors[index]
    line = edge_lines[index][names[degree]] if edge_lines else batch.lines[index]
    _refuse(names, line, reason, remedy, online[index] if online else None)


def refuse_third(cells: Sequence[str], line: int, remedy: str = NAME_COLUMNS) -> None:
    """Refuse more than two names in a table that does not say that all are neighbours."""
    if len(cells) > 2:
        _refuse(cells, line, "unless a column holds something else", f"{remedy}. {SAY_LISTS}")


def check_lengths(names: Iterable[str], line: int | None = None) -> None:
    """Refuse a name that is past the limit."""
    for name in names:
        if len(name) > MAX_NAME:
            raise CertifyError(f"a name is past the limit of {MAX_NAME} characters", line)


class Distinct:
    """Takes the gaps and the repeats out of each arrival's names.

    In a trace of pairs, a third name that repeats one may be the run's decision, and gets a doubt.
    Once the trace is known to be `wide`, with more than two neighbours somewhere, it gets none.
    """

    def __init__(self, recorder: Recorder, wide: bool = False) -> None:
        self.recorder, self.wide = recorder, wide

    def of(self, names: Sequence[str], line: int) -> Names:
        """An arrival's neighbours in order. More than MAX_DEGREE are refused."""
        check_lengths(names, line)
        if len(names) == 2 and names[0] and names[1] and names[0] != names[1]:
            return tuple(names)
        listed = list(filter(None, names))
        neighbors = tuple(dict.fromkeys(listed))
        if len(neighbors) > MAX_DEGREE:
            _refuse(neighbors, line, _PAST_LIMIT)
        self.wide = self.wide or len(neighbors) > 2
        if len(listed) > 2 and not self.wide:
            self.recorder.doubt(_REPEATED)
        return neighbors

    def of_all(self, rows: list[Names], first_line: int) -> list[Names]:
        """The same, quickly, for consecutive lines that have no gap and are within the limits."""
        sizes = list(map(len, map(set, rows)))
        self.wide = self.wide or max(sizes) > 2
        if sizes == list(map(len, rows)):
            return rows
        return [
            row if len(row) == size else self.of(row, line)
            for line, (row, size) in enumerate(zip(rows, sizes, strict=True), first_line)
        ]


def grouped(edges: Iterable[Arrival], order: Callable[[str], int] | None = None) -> Iterator[Batch]:
    """Arrivals from rows (online, offline), in order of first appearance or of the key `order`.

    All of them are held, since a vertex's rows may lie apart.
    """
    first_lines: dict[str, int] = {}
    found: dict[str, dict[str, int]] = {}  # each online vertex's neighbours, with their lines
    for line, ends, _ in edges:
        online, offline = ends
        if not online:
            raise CertifyError("this edge has no online vertex", line)
        if len(online) > MAX_NAME or len(offline) > MAX_NAME:
            check_lengths(ends, line)
        if (neighbors := found.get(online)) is None:
            neighbors = found[online] = {}
            first_lines[online] = line
        if offline and offline not in neighbors:
            neighbors[offline] = line
            if len(neighbors) > MAX_DEGREE:
                _refuse(list(neighbors), line, _PAST_LIMIT, _EDGES, online)
    arriving = iter(sorted(found, key=order) if order else first_lines)
    while some := list(islice(arriving, BATCH)):
        held = list(map(found.pop, some))
        origin = Origin(_EDGES, some, held)
        yield Batch([first_lines[online] for online in some], list(map(tuple, held)), None, origin)
