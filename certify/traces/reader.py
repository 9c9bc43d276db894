"""Open any source of arrivals: a file in any format, an iterable, or a networkx graph."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .. import files
from ..kernel.errors import CertifyError
from .model import Batch, Options, Reading

Source = files.Path | Iterable[Any]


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
    # Each reader loads only when it is needed, so that small jobs start fast.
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
    from .stages import arrivals

    with files.named(path), files.reading(path, progress) as stream:
        yield from _delivered(arrivals(stream, os.fspath(path), options, reading), options, reading)


def _delivered(batches: Iterator[Batch], options: Options, reading: Reading) -> Iterator[Batch]:
    """The batches under --once and --strict, with the first arrivals kept for the report."""
    if options.once:
        from .checks.graph import once

        batches = once(batches, reading)
    for batch in batches:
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
