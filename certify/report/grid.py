"""A table before it has a format, and the same as plain text, Markdown or CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, TypeVar

from tabulate import tabulate
from wcwidth import wcswidth

from ..kernel.wording import readable
from ..notation import PLACES, compact, decimal
from ..number import Number
from . import escape

ROWS_AT_ONCE = 5000  # tabulate holds all its rows, so a longer table is set in groups
_Item = TypeVar("_Item")


class Name(str):
    """Text from a user's file."""


class MathText(str):
    """Mathematics as a terminal shows it, such as 0.562500 ≥ 0.556629. It may break at spaces."""


class Approximate(NamedTuple):
    """A number to show in decimals. Without `places`, each format picks its own."""

    number: Number
    places: int | None = None

    def __str__(self) -> str:
        bounds = self.number.bounds
        return _decimal(bounds.low, self.places or PLACES) if bounds.is_exact else str(self.number)


Cell = int | str | Number | Approximate | None


class Column(NamedTuple):
    """A column's heading in each format."""

    key: str  # its CSV header
    title: str
    latex: str  # may break at spaces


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
    return len(text) if text.isascii() else max(0, int(wcswidth(text)))


def in_groups(rows: Iterable[_Item]) -> Iterator[list[_Item]]:
    """The rows, ROWS_AT_ONCE at a time. If there are none, that is one empty group."""
    source = iter(rows)
    yield list(islice(source, ROWS_AT_ONCE))
    while group := list(islice(source, ROWS_AT_ONCE)):
        yield group


def text_lines(titles: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """The titles, a rule, and a line for each row, in aligned columns."""
    # As headers, the titles would each get two more spaces. As a row, they come between two rules.
    rule, title_line, *lines, _ = tabulate([titles, *rows], disable_numparse=True).split("\n")
    return [title_line, rule, *lines]


def as_text(grid: Grid, markdown: bool = False) -> Iterator[str]:
    """The table, plain or as GitHub's Markdown. A long plain one repeats its titles."""

    def show(cell: Cell) -> str:
        return escape.markdown(cell) if markdown and isinstance(cell, Name) else text_of(cell)

    titles = [column.title for column in grid.columns]
    for index, rows in enumerate(in_groups(list(map(show, row)) for row in grid.rows())):
        if markdown:
            table = tabulate(rows, titles, "github", disable_numparse=bool(rows))
            lines = table.split("\n")[2 if index else 0 :]
        else:
            lines = text_lines(titles, rows)
        yield "\n".join([*lines, ""])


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
