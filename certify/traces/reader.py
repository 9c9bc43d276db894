"""Open any source of arrivals: a file in any format, an iterable, or a networkx graph."""

from __future__ import annotations

import importlib
import os
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .. import files
from ..kernel.errors import CertifyError
from . import dialects
from .checks.graph import GraphCheck, once
from .model import Batch, Options, Reading
from .sniff import sniff
from .text import Text

Source = files.Path | Iterable[Any]

# The module in formats/ that parses each dialect. Only the one that is needed is loaded.
_PARSERS = {
    dialects.TableDialect: "table",
    dialects.JsonDialect: "json_text",
    dialects.PrintedDialect: "printed_text",
    dialects.MatrixMarketDialect: "matrix_market",
    dialects.DimacsDialect: "dimacs",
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

    A file's format is told from its content. `order` lists the online vertices of a networkx graph
    as they arrive. With `options.strict` a doubt is an error, at the latest after the last batch.
    """
    options = options or Options()
    if isinstance(source, str | os.PathLike) and order is None:
        reading = Reading(files.display_name(source))
        return Trace(_file(source, options, reading, progress), reading)
    from .formats import objects

    reading = Reading("the arrivals", "Python objects")
    batches = objects.parse(source, order, options, reading)
    return Trace(_delivered(batches, options, reading), reading)


def _file(
    path: files.Path, options: Options, reading: Reading, progress: files.Progress | None
) -> Iterator[Batch]:
    with files.named(path), files.reading(path, progress) as stream:
        text = Text(stream, reading)
        dialect = sniff(text, options, os.fspath(path))
        _record(dialect, reading)
        parser = importlib.import_module(f".formats.{_PARSERS[type(dialect)]}", __package__)
        batches = parser.parse(text, dialect, reading)
        graph = GraphCheck(may_list_edges=not (dialect.says_arrivals or options.once))
        yield from _delivered(_checked(batches, graph, reading), options, reading)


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


def _checked(batches: Iterator[Batch], graph: GraphCheck, reading: Reading) -> Iterator[Batch]:
    for batch in batches:
        graph.watch(batch)
        yield batch
    if reading.first_arrivals:
        for doubt in graph.doubts(reading.layout):
            reading.doubt(doubt)


def _delivered(batches: Iterator[Batch], options: Options, reading: Reading) -> Iterator[Batch]:
    """The batches under --once and --strict, with the first arrivals kept for the report."""
    for batch in once(batches, reading) if options.once else batches:
        if options.once and reading.layout == "edges":
            cause = (
                "--once is for rows that are arrivals, and here each row is an online vertex's edge"
            )
            raise CertifyError(f"{cause}; leave it out, or say --layout pairs")
        reading.show(batch)
        _refuse_doubts(options, reading)
        yield batch
    _refuse_doubts(options, reading)


def _refuse_doubts(options: Options, reading: Reading) -> None:
    if options.strict and reading.doubts:
        doubt = reading.doubts[0]
        text = str(doubt).removeprefix(f"line {doubt.line}: ")
        raise CertifyError(f"--strict allows no doubt: {text}", doubt.line)
