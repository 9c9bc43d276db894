"""Set a table in LaTeX, with booktabs alone. No column is dropped.

Long cells are broken into lines, and a long table is cut into pieces, by counting characters and
lines. No font is measured here: TeX itself shrinks a piece that is still too large for its page.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .formats import PageKind, Style
from .grid import Grid
from .latex_cells import LatexCell, latex_cell, words
from .templating import fill

_SHORTEST_LINE = 10  # characters; a cell that is broken sooner is hard to read
_GAP = 2  # between two columns, in characters


def _line_length(rows: Sequence[Sequence[LatexCell]], page: PageKind) -> int:
    """The most characters that a line of a cell may have, so that the table suits the page."""
    lengths: list[int] = [max(cell.length for cell in column) for column in zip(*rows, strict=True)]
    room, limit = page.characters - _GAP * (len(lengths) - 1), max(lengths)
    while limit > _SHORTEST_LINE and sum(min(limit, length) for length in lengths) > room:
        limit -= 1
    return limit


def _stacked(lines: list[str]) -> str:
    if len(lines) == 1:
        return lines[0]
    return r"\begin{tabular}[t]{@{}l@{}}" + r"\\".join(lines) + r"\end{tabular}"


def _pieces(rows: list[list[list[str]]], most_lines: int) -> Iterator[list[list[str]]]:
    """The rows in groups of at most so many lines. Each cell comes as its lines, and is stacked."""
    piece: list[list[str]] = []
    used = 0
    for row in rows:
        height = max(map(len, row))
        if piece and used + height > most_lines:
            yield piece
            piece, used = [], 0
        piece.append(list(map(_stacked, row)))
        used += height
    yield piece


def as_latex(grid: Grid, style: Style, heading: str = "", notes: str = "") -> str:
    """The table, with the LaTeX of a `heading` above each piece and of `notes` below."""
    page = style.page
    cells = [[words(column.latex) for column in grid.columns]]
    cells += ([latex_cell(cell, page) for cell in row] for row in grid.rows())
    limit = _line_length(cells, page)
    titles, *rows = ([cell.lines(limit) for cell in row] for row in cells)
    return fill(
        "table.tex",
        style=style,
        heading=heading,
        titles=list(map(_stacked, titles)),
        pieces=list(_pieces(rows, page.lines)),
        notes=notes,
        room=page.room - (0.1 if style.caption else 0) - (0.15 if notes else 0),
    )
