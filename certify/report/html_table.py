"""A table as HTML, with its exact values as mathematics."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from markupsafe import Markup

from ..number import Number
from . import abbreviate
from .grid import Cell, Grid, Name, text_of
from .mathematics import is_too_long, mathml
from .templating import fill

MOST_ROWS = 200  # of a table in a notebook
_LONGEST_NAME = 60


def html_cell(cell: Cell) -> str:
    """A cell's content, for a template. A value that is too long to read is rounded."""
    if isinstance(cell, Name):
        return abbreviate.name(cell, _LONGEST_NAME)
    if isinstance(cell, Number) and cell.bounds.is_exact:
        if is_too_long(cell.bounds.low):
            return f"≈{abbreviate.decimals(cell.bounds)}"
        return Markup(mathml(cell.bounds.low))
    return text_of(cell)


def as_html(grid: Grid, notes: Sequence[str] = ()) -> str:
    """A table for a notebook: its first rows, a remark if there are more, and the notes."""
    rows = [list(map(html_cell, row)) for row in islice(grid.rows(), MOST_ROWS + 1)]
    return fill("table.html", columns=grid.columns, rows=rows, most=MOST_ROWS, notes=notes)
