"""Open any source of arrivals: a file in any format, an iterable, or a networkx graph."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .. import files
from ..kernel.errors import CertifyError
from . import arrivals, graphs, objects, printed, rows, table, values
from .doubts import doubting_the_graph
from .model import Batch, Reading
from .options import Options
from .text import PIECE, Text

Source = files.Path | Iterable[Any]

_COMMENTS = re.compile(r"(?:[ \t]*(?:(?:[#%]|```).*)?\n)*+[ \t]*")
_OTHER_FORMATS = {  # by how each starts
    "GML": r"((Creator|Version) .*\n\s*)*graph\s*\[",
    "GraphML, XML or HTML": r"<[?!a-z]",
    "Pajek": r"(?i)\*(vertices|network)",
    "Graphviz": r"(/\*.*\n)?(strict\s+)?(di)?graph\b.*\{",
    "graph6": r">>\w+6<<",
    "LaTeX": r"\\(begin|documentclass)",
}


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

    `order` lists the online vertices of a networkx graph as they arrive. A doubt may come as late
    as after the last batch.
    """
    options = options or Options()
    reading = Reading("the arrivals", "Python objects", options.strict)
    if isinstance(source, str | os.PathLike) and order is None:
        reading.source = files.display_name(source)
        return Trace(_file(source, options, reading, progress), reading)
    batches = objects.read(source, order, options, reading)
    return Trace(_delivered(batches, options, reading), reading)


def holds_values(text: Text, remedy: str) -> bool:
    """Whether a text is JSON or printed values. One in a format that is not read is refused."""
    start = _COMMENTS.sub("", text.start(PIECE), count=1)
    for name, pattern in _OTHER_FORMATS.items():
        if re.match(pattern, start):
            raise CertifyError(f"this is {name}, which is not read; {remedy}")
    first = start.partition("\n")[0].rstrip(", ")
    is_a_row = first[:1] not in "[{" and printed.left_open(first) == 0 and rows.separator_in(first)
    return bool(printed.STARTS_A_VALUE.match(start)) and not is_a_row


def _file(
    path: files.Path, options: Options, reading: Reading, progress: files.Progress | None
) -> Iterator[Batch]:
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
        yield from _delivered(doubting_the_graph(batches, reading), options, reading)


def _delivered(batches: Iterator[Batch], options: Options, reading: Reading) -> Iterator[Batch]:
    """The batches under --once, with the first arrivals kept for the report."""
    for batch in arrivals.once(batches, reading) if options.once else batches:
        reading.show(arrivals.within_limits(batch))
        yield batch
