"""Tables in LaTeX. They need only booktabs, and a long one is cut into pieces that fit a page."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..number import Number, latex_terms
from . import escape
from .grid import Approximate, Cell, Column, Grid, Name

LINES = 28  # in one piece
LETTERS = 72  # across the standard article's line, in the tables' font
NEEDS = "% Needs \\usepackage{booktabs}.\n"


def document(body: str, packages: str = "amsmath,booktabs") -> str:
    return (
        f"\\documentclass{{article}}\n\\usepackage[margin=1in]{{geometry}}\n"
        f"\\usepackage{{{packages}}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )


def _scientific(text: str) -> str:
    return re.sub(r"e(-?\d+)$", r" \\times 10^{\1}", text)


def _breakable(term: str) -> str:
    """A fraction of many digits becomes a/b, and long runs of digits may break."""
    if re.search(r"\d{11}", term):
        term = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", term)
    if r"\frac" in term:
        return term
    return re.sub(r"\d{7,}", lambda run: r"\allowbreak ".join(re.findall(r"\d{1,3}", run[0])), term)


def _cell(cell: Cell, wraps: bool) -> tuple[str, int]:
    """The LaTeX, and roughly how many letters wide it is."""
    if isinstance(cell, Name):
        text = escape.latex(cell)
        return text, text.count("allowbreak") + 8 * text.count("<U+") + 1
    if isinstance(cell, Number):
        terms = latex_terms(cell.bounds.low) if cell.exact else []
        if 0 < (width := len(re.sub(r"\\frac\{\d+|\\et|[{}^]", "", " ".join(terms)))) <= 130:
            return f"${' '.join(map(_breakable, terms))}$", width
        text = _scientific(str(Approximate(cell, 6)) if cell.exact else f"{cell:.6f}")
        return rf"${{\approx}}{_breakable(text) if len(text) > 12 else text}$", len(text)
    if isinstance(cell, Approximate):
        return f"${_scientific(str(cell._replace(places=6 if 'e' in str(cell) else 9)))}$", 0
    return ("" if cell is None else str(cell)), len(str(cell)) * wraps


def _rows(grid: Grid) -> Iterator[tuple[str, int]]:
    """Each row, and an estimate from above of the lines that it takes."""
    for row in grid.rows:
        cells, lines = [], 1
        for column, cell in zip(grid.columns, row, strict=True):
            if column.latex is not None:
                text, width = _cell(cell, bool(column.share))
                cells.append(rf"\raggedright {text}" if column.share else text)
                if column.share:
                    lines = max(lines, -int(-width * 1.2 // (column.share * LETTERS)))
        yield " & ".join(cells) + r" \tabularnewline", lines


def _tabular(columns: list[Column], rows: list[str], caption: str) -> str:
    layout = "".join(rf"p{{{c.share}\linewidth}}" if c.share else "l" for c in columns)
    title = [rf"\multicolumn{{{len(columns)}}}{{@{{}}l}}{{{caption}}} \\"] * bool(caption)
    lines = [
        r"\begin{center}\small\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.25}",
        rf"\begin{{tabular}}{{@{{}}{layout}@{{}}}}",
        *title,
        r"\toprule",
        " & ".join(column.latex or "" for column in columns) + r" \\",
        r"\midrule",
        *rows,
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{center}",
    ]
    return "\n".join(lines) + "\n"


def table(grid: Grid, caption: str = "") -> str:
    pieces: list[list[str]] = [[]]
    used = 0
    for row, lines in _rows(grid):
        if pieces[-1] and used + lines > LINES:
            pieces.append([])
            used = 0
        pieces[-1].append(row)
        used += lines
    columns = [column for column in grid.columns if column.latex is not None]
    return "".join(_tabular(columns, rows, caption) for rows in pieces)
