"""A file's way in: sniff its dialect, parse it with that, and check the whole."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from typing import IO

from . import dialects
from .checks.graph import GraphCheck
from .model import Batch, Options, Reading
from .sniff import sniff
from .text import Text

# The module in formats/ that parses each dialect. Only the one that is needed is loaded.
_PARSERS = {
    dialects.TableDialect: "table",
    dialects.JsonDialect: "json_text",
    dialects.PrintedDialect: "printed_text",
    dialects.MatrixMarketDialect: "matrix_market",
    dialects.DimacsDialect: "dimacs",
}


def arrivals(
    stream: IO[bytes], file_name: str, options: Options, reading: Reading
) -> Iterator[Batch]:
    """The arrivals in a file's bytes. `reading` is complete once the last batch is taken."""
    text = Text(stream, reading)
    dialect = sniff(text, options, file_name)
    _record(dialect, reading)
    parser = importlib.import_module(f".formats.{_PARSERS[type(dialect)]}", __package__)
    graph = GraphCheck(dialect, options.once)
    for batch in parser.parse(text, dialect, reading):
        graph.watch(batch)
        yield batch
    for doubt in graph.doubts(reading.layout):
        reading.doubt(doubt)


def _record(dialect: dialects.Dialect, reading: Reading) -> None:
    reading.found(
        format=dialect.format, layout=dialect.layout, columns=dialect.columns, header=dialect.header
    )
    for label in dialect.ignored:
        reading.ignore(label)
    for note in dialect.notes:
        reading.note(note)
    for doubt in dialect.doubts:
        reading.doubt(doubt)
