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
    """A whole article around `body`, ready for pdflatex. `packages` has commas between names."""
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
        width = len(re.sub(r"\\frac\{\d+|\\et|[{}^]", "", " ".join(terms)))
        if 0 < width <= 130:
            return f"${' '.join(map(_breakable, terms))}$", width
        text = _scientific(format(cell, ".2e" if cell.exact else ".4f").replace("e+", "e"))
        return rf"${{\approx}}{text}$", 14 if cell.exact else 7
    if isinstance(cell, Approximate):
        if cell.number == 0:
            text = "0"
        else:
            places = 6 if "e" in str(cell) else 9
            text = str(cell._replace(places=places))
        width = len(text)
        if "e" in text:
            width += 4  # "× 10" is wider than the e that it replaces
        return f"${_scientific(text)}$", width
    text = "" if cell is None else str(cell)
    return text, len(text)


def _tabular(columns: list[Column], rows: list[list[str]], caption: str, wrap: bool) -> str:
    shares = [column.share if wrap else 0 for column in columns]
    layout = "".join(rf"p{{{share}\linewidth}}" if share else "l" for share in shares)
    size = r"\footnotesize\setlength{\tabcolsep}{3pt}" if wrap else r"\small"
    title = [rf"\multicolumn{{{len(columns)}}}{{@{{}}l}}{{{caption}}} \\"] if caption else []
    starts = [r"\raggedright " if share else "" for share in shares]
    end = r" \tabularnewline" if wrap else r" \\"
    body = []
    for row in rows:
        cells = [start + text for start, text in zip(starts, row, strict=True)]
        body.append(" & ".join(cells) + end)
    lines = [
        rf"\begin{{center}}{size}\renewcommand{{\arraystretch}}{{1.25}}",
        rf"\begin{{tabular}}{{@{{}}{layout}@{{}}}}",
        *title,
        r"\toprule",
        " & ".join(column.latex or "" for column in columns) + r" \\",
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{center}",
    ]
    return "\n".join(lines) + "\n"


def _wrapped_lines(columns: list[Column], row: list[tuple[str, int]]) -> int:
    """Roughly how many lines a row takes when its cells wrap."""
    needs = [
        width / (column.share * LETTERS)
        for column, (_, width) in zip(columns, row, strict=True)
        if column.share
    ]
    return max(1, math.ceil(max(needs)))


def table(grid: Grid, caption: str = "") -> str:
    """Columns keep their natural width if that fits the line. Otherwise their cells wrap."""
    kept = [index for index, column in enumerate(grid.columns) if column.latex is not None]
    columns = [grid.columns[index] for index in kept]
    rows = [[_cell(row[index]) for index in kept] for row in grid.rows]
    widths = [len(column.title[:5]) for column in columns]
    for row in rows:
        for index, (_, width) in enumerate(row):
            widths[index] = max(widths[index], width)
    wrap = sum(widths) + 2.5 * (len(columns) - 1) > LETTERS - 4
    pieces: list[list[list[str]]] = [[]]
    used = 0
    for row in rows:
        lines = _wrapped_lines(columns, row) if wrap else 1
        if pieces[-1] and used + lines > LINES:
            pieces.append([])
            used = 0
        pieces[-1].append([text for text, _ in row])
        used += lines
    return "".join(_tabular(columns, piece, caption, wrap) for piece in pieces)
