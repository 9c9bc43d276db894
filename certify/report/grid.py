"""One table, in any of the text formats."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from typing import NamedTuple

from ..notation import compact, decimal
from ..number import Number
from . import escape


class Name(str):
    """Text from a user's file."""


class Approximate(NamedTuple):
    """A number to show in decimals."""

    number: Number
    places: int = 12

    def __str__(self) -> str:
        bounds = self.number.bounds
        return decimal(bounds.low, self.places) if bounds.is_exact else self.number.decimal


Cell = int | str | Number | Approximate | None


class Column(NamedTuple):
    """A column's heading in each format, and its width in LaTeX."""

    key: str  # its CSV header
    title: str
    latex: str | None = None  # None leaves it out of the LaTeX table
    share: float = 0  # of the LaTeX line's width, if its cells may need to wrap


class Grid(NamedTuple):
    """A table before it has a format. Each row has one cell for each column."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]


def text_of(cell: Cell) -> str:
    """A cell as text that is safe on a terminal. An exact number stays exact, and None is empty."""
    if isinstance(cell, Number):
        return compact(cell.bounds.low) if cell.exact else str(cell)
    return "" if cell is None else escape.terminal(str(cell))


def as_text(grid: Grid, markdown: bool = False) -> str:
    """The table in aligned columns, plain or as GitHub's Markdown, with a final newline."""
    from tabulate import tabulate

    def show(cell: Cell) -> str:
        return escape.markdown(cell) if markdown and isinstance(cell, Name) else text_of(cell)

    rows = [[show(cell) for cell in row] for row in grid.rows]
    titles = [column.title for column in grid.columns]
    return tabulate(rows, titles, "github" if markdown else "simple", disable_numparse=True) + "\n"


def as_csv(grid: Grid) -> str:
    """Exact numbers are in the input grammar. An enclosure is written as 'low .. high'."""

    def show(cell: Cell) -> str:
        if isinstance(cell, Number):
            return cell.exact or f"{cell.low} .. {cell.high}"
        return escape.spreadsheet(cell) if isinstance(cell, Name) else text_of(cell)

    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(column.key for column in grid.columns)
    writer.writerows(map(show, row) for row in grid.rows)
    return output.getvalue()
