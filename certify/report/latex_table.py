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


def _line_lengths(rows: Sequence[Sequence[LatexCell]], page: PageKind) -> list[int]:
    """The most characters in a line of each column, so that the table suits the page."""
    columns = list(zip(*rows, strict=True))
    lengths: list[int] = [max(cell.length for cell in column) for column in columns]
    room, limit = page.characters - _GAP * (len(lengths) - 1), max(lengths)
    while limit > _SHORTEST_LINE and sum(min(limit, length) for length in lengths) > room:
        limit -= 1
    # A column is as wide as its longest chunk anyway.
    chunks = ((chunk.length for cell in column for chunk in cell.chunks) for column in columns)
    return [max(limit, *each) for each in chunks]


def _stacked(lines: list[str]) -> str:
    """A cell's further lines stand close and are indented, so that none passes for a row."""
    if len(lines) == 1:
        return lines[0]
    return r"\begin{tabular}[t]{@{}l@{}}" + r"\\[-1pt]\quad ".join(lines) + r"\end{tabular}"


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
    limits = _line_lengths(cells, page)
    titles, *rows = (list(map(LatexCell.lines, row, limits)) for row in cells)
    return fill(
        "table.tex",
        style=style,
        heading=heading,
        titles=list(map(_stacked, titles)),
        pieces=list(_pieces(rows, page.lines)),
        notes=notes,
        room=page.room - (0.1 if style.caption else 0) - (0.15 if notes else 0),
    )
