"""Open any source of arrivals: a file in any format, an iterable, or a networkx graph."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .. import files
from ..kernel.errors import CertifyError
from . import arrivals, graphs, objects, table, values
from .doubts import doubting_the_graph
from .formats import holds_values
from .model import Batch, Reading
from .options import Options
from .text import PIECE, Text
from .weights import Weigher

Source = files.Path | Iterable[Any]


class Trace(NamedTuple):
    """An opened source: its batches, to be taken once, and the account that they fill in."""

    batches: Iterator[Batch]
    reading: Reading

    def opening(self) -> list[Batch]:
        """Take the batches up to the first with a neighbour, which tells if there are weights."""
        taken = []
        for batch in self.batches:
            taken.append(batch)
            if any(batch.neighbors):
                break
        return taken


def read(
    source: Source,
    options: Options | None = None,
    order: Iterable[Any] | None = None,
    progress: files.Progress | None = None,
) -> Trace:
    """Open a source of arrivals. It is read as the batches are taken, so errors may come then.

    `order` lists the online vertices of a networkx graph as they arrive. A doubt may come as late
    as after the last batch.
    """
    options = options or Options()
    reading = Reading("the arrivals", "Python objects", options.strict)
    if isinstance(source, str) and source == "-" == options.weights:
        raise CertifyError("the trace and the weights cannot both be standard input")
    weigher = Weigher(options, reading)
    if isinstance(source, str | os.PathLike) and order is None:
        reading.source = files.display_name(source)
        return Trace(_file(source, options, weigher, progress), reading)
    batches = objects.read(source, order, options, reading)
    return Trace(_delivered(batches, options, weigher), reading)


def _file(
    path: files.Path, options: Options, weigher: Weigher, progress: files.Progress | None
) -> Iterator[Batch]:
    reading = weigher.reading
    with files.named(path), files.reading(path, progress) as stream:
        text = Text(stream, options.encoding, reading)
        reading.says_arrivals = bool(options.layout or options.once)
        if graphs.MATRIX_MARKET.match(text.start(PIECE)):
            batches = graphs.read_matrix_market(text, options, reading)
        elif graphs.DIMACS.match(text.start(PIECE)):
            batches = graphs.read_dimacs(text, options, reading)
        elif not options.separator and holds_values(text, "write each edge on a line of its own"):
            batches = values.read(text, options, reading)
        else:
            batches = table.read(text, os.fspath(path), options, reading)
        yield from _delivered(doubting_the_graph(batches, reading), options, weigher)


def _delivered(batches: Iterator[Batch], options: Options, weigher: Weigher) -> Iterator[Batch]:
    """The batches with their weights, and under --once. The first arrivals are kept to be shown."""
    batches, reading = map(weigher.weighed, batches), weigher.reading
    for batch in arrivals.once(batches, reading) if options.once else batches:
        reading.show(arrivals.within_limits(batch))
        yield batch
