"""Tables in LaTeX. They need only booktabs, and a long one is cut into pieces that fit a page."""

from __future__ import annotations

import math
import re

from ..notation import latex_terms
from ..number import Number
from . import escape
from .grid import Approximate, Cell, Column, Grid, Name

LINES = 36  # in one piece
LETTERS = 72  # across the standard article's line, in the tables' font
NEEDS = "% A fragment to \\input; it needs booktabs. --standalone gives a whole document.\n"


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


def _cell(cell: Cell) -> tuple[str, int]:
    """The LaTeX, and roughly how many letters wide it is."""
    if isinstance(cell, Name):
        text = escape.latex(cell)
        return text, text.count("allowbreak") + 7 * text.count("<U+") + 1
    if isinstance(cell, Number):
        terms = latex_terms(cell.bounds.low) if cell.exact else []
        if 0 < (width := len(re.sub(r"\\frac\{\d+|\\et|[{}^]", "", " ".join(terms)))) <= 130:
            return f"${' '.join(map(_breakable, terms))}$", width
        text = _scientific(format(cell, ".2e" if cell.exact else ".4f").replace("e+", "e"))
        return rf"${{\approx}}{text}$", 14 if cell.exact else 7
    if isinstance(cell, Approximate):
        text = "0" if cell.number == 0 else str(cell._replace(places=6 if "e" in str(cell) else 9))
        return f"${_scientific(text)}$", len(text) + 4 * ("e" in text)
    text = "" if cell is None else str(cell)
    return text, len(text)


def _tabular(columns: list[Column], rows: list[list[str]], caption: str, wrap: bool) -> str:
    shares = [column.share * wrap for column in columns]
    layout = "".join(rf"p{{{share}\linewidth}}" if share else "l" for share in shares)
    size = r"\footnotesize\setlength{\tabcolsep}{3pt}" if wrap else r"\small"
    title = [rf"\multicolumn{{{len(columns)}}}{{@{{}}l}}{{{caption}}} \\"] * bool(caption)
    starts, end = (
        [r"\raggedright " * bool(s) for s in shares],
        r" \tabularnewline" if wrap else r" \\",
    )
    lines = [
        rf"\begin{{center}}{size}\renewcommand{{\arraystretch}}{{1.25}}",
        rf"\begin{{tabular}}{{@{{}}{layout}@{{}}}}",
        *title,
        r"\toprule",
        " & ".join(column.latex or "" for column in columns) + r" \\",
        r"\midrule",
        *(" & ".join(map(str.__add__, starts, row)) + end for row in rows),
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{center}",
    ]
    return "\n".join(lines) + "\n"


def table(grid: Grid, caption: str = "") -> str:
    """Columns keep their natural width if that fits the line. Otherwise their cells wrap."""
    kept = [index for index, column in enumerate(grid.columns) if column.latex is not None]
    columns = [grid.columns[index] for index in kept]
    rows = [[_cell(row[index]) for index in kept] for row in grid.rows]
    widths = [max([len(c.title[:5]), *(row[i][1] for row in rows)]) for i, c in enumerate(columns)]
    wrap = sum(widths) + 2.5 * (len(columns) - 1) > LETTERS - 4
    pieces: list[list[list[str]]] = [[]]
    used = 0
    for row in rows:
        needs = [w / (c.share * LETTERS) for c, (_, w) in zip(columns, row, strict=True) if c.share]
        lines = math.ceil(max(needs)) or 1 if wrap else 1
        if pieces[-1] and used + lines > LINES:
            pieces.append([])
            used = 0
        pieces[-1].append([text for text, _ in row])
        used += lines
    return "".join(_tabular(columns, piece, caption, wrap) for piece in pieces)
