"""A table before it has a format, and the same as plain text, Markdown or CSV."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from ..kernel.wording import readable
from ..notation import PLACES, compact, decimal
from ..number import Number
from . import escape

_ROWS_KEPT = 1000


class Name(str):
    """Text from a user's file."""


class Formula(str):
    """Mathematics as a terminal shows it, such as 0.562500 ≥ 0.556629. It may break at spaces."""


class Approximate(NamedTuple):
    """A number to show in decimals. Without `places`, each format picks its own."""

    number: Number
    places: int | None = None

    def __str__(self) -> str:
        bounds = self.number.bounds
        return _decimal(bounds.low, self.places or PLACES) if bounds.is_exact else str(self.number)


Cell = int | str | Number | Approximate | None


class Need(Enum):
    """When a LaTeX table keeps a column."""

    ALWAYS = auto()
    IF_POSSIBLE = auto()  # unless the table is too wide even when its cells wrap
    IF_ROOMY = auto()  # on a narrow page, only if no cell has to wrap


class Column(NamedTuple):
    """A column's heading in each format."""

    key: str  # its CSV header
    title: str
    latex: str  # may break at spaces
    need: Need = Need.ALWAYS


class Grid(NamedTuple):
    """Each call of `rows` gives them all afresh, so that a long table need not be in memory."""

    columns: Sequence[Column]
    rows: Callable[[], Iterable[Sequence[Cell]]]


# A table repeats a few long values very often.
_compact = lru_cache(maxsize=1 << 16)(compact)
_decimal = lru_cache(maxsize=1 << 16)(decimal)
_exact = lru_cache(maxsize=1 << 12)(readable)


def text_of(cell: Cell) -> str:
    """A cell as text that is safe on a terminal. An exact number stays exact, and None is empty."""
    if isinstance(cell, str):
        return escape.terminal(cell)
    if isinstance(cell, Number):
        return _compact(cell.bounds.low) if cell.bounds.is_exact else str(cell)
    return "" if cell is None else str(cell)


def width_of(text: str) -> int:
    """How many columns of a terminal a printable text takes."""
    return len(text) if text.isascii() else _wide_width(text)


@lru_cache(maxsize=1 << 14)
def _wide_width(text: str) -> int:
    from wcwidth import wcswidth

    return max(0, int(wcswidth(text)))


def padded(text: str, width: int) -> str:
    """The text, and spaces up to a width on a terminal."""
    return text + " " * (width - width_of(text))


def as_text(grid: Grid, markdown: bool = False) -> Iterator[str]:
    """The lines of the table in aligned columns, plain or as GitHub's Markdown."""

    def show(cell: Cell) -> str:
        return escape.markdown(cell) if markdown and isinstance(cell, Name) else text_of(cell)

    titles = [column.title for column in grid.columns]
    widths = [width_of(title) + 2 for title in titles]
    start: list[list[str]] = []  # the first rows' texts, which need not be made twice
    for row in grid.rows():
        texts = list(map(show, row))
        widths = list(map(max, widths, map(width_of, texts)))
        if len(start) < _ROWS_KEPT:
            start.append(texts)

    def line(texts: Iterable[str]) -> str:
        cells = map(padded, texts, widths)
        return f"| {' | '.join(cells)} |\n" if markdown else "  ".join(cells).rstrip() + "\n"

    yield line(titles)
    if markdown:
        yield "|" + "|".join("-" * (width + 2) for width in widths) + "|\n"
    else:
        yield line("-" * width for width in widths)
    yield from map(line, start)
    if len(start) == _ROWS_KEPT:
        for row in islice(grid.rows(), _ROWS_KEPT, None):
            yield line(map(show, row))


def csv_text(cell: Cell) -> str:
    """Exact numbers are in the input grammar. An enclosure is written as 'low .. high'."""
    if isinstance(cell, Name):
        return escape.spreadsheet(cell)
    if isinstance(cell, Number):
        low, high = cell.bounds.low, cell.bounds.high
        return _exact(low) if cell.bounds.is_exact else f"{_exact(low)} .. {_exact(high)}"
    return "" if cell is None else str(cell)


def as_csv(grid: Grid) -> Iterator[str]:
    """The table as CSV, in pieces of some lines each."""
    import csv

    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(column.key for column in grid.columns)
    for row in grid.rows():
        writer.writerow([cell if type(cell) is str else csv_text(cell) for cell in row])
        if output.tell() > 1 << 16:
            yield output.getvalue()
            output.seek(0)
            output.truncate()
    yield output.getvalue()
