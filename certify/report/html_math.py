"""Exact values as MathML, and tables of them as HTML."""

from __future__ import annotations

import html
import re
from functools import lru_cache
from itertools import islice

from ..kernel.exact import Exact
from ..notation import latex_terms
from ..number import Number
from . import short
from .grid import Cell, Grid, Name, text_of
from .latex_cells import exact_terms

MOST_ROWS = 200  # of a table in a notebook
_LONGEST_NAME = 60
# MathJax leaves alone what has one of these classes, so a name with $ in it stays text.
NO_MATHJAX = "tex2jax_ignore mathjax_ignore"


@lru_cache(maxsize=1 << 12)
def mathml(value: Exact) -> str:
    """Fractions are MathML. The rest is text, so that a line can break between two terms."""
    text = " ".join(latex_terms(value)).replace(r"\eta", "η").replace("-", "−")
    text = text.replace(r"{\times}", "×")
    text = re.sub(r" ([+−])", r" \1 ", text)
    text = re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", text)
    fraction = r"<math><mfrac><mn>\1</mn><mn>\2</mn></mfrac></math>"
    return re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", fraction, text)


def html_cell(cell: Cell) -> str:
    """A cell's content. Names stay text, and a value that is too long to read is rounded."""
    if isinstance(cell, Name):
        return html.escape(short.name(cell, _LONGEST_NAME))
    if isinstance(cell, Number) and cell.bounds.is_exact:
        if exact_terms(cell.bounds.low) is None:
            return f"≈{short.decimals(cell.bounds)}"
        return mathml(cell.bounds.low)
    return html.escape(text_of(cell))


def html_table(grid: Grid) -> str:
    """A table for a notebook: its first rows, and a note if there are more."""
    rows = list(islice(grid.rows(), MOST_ROWS + 1))
    titles = "".join(f"<th>{html.escape(column.title)}</th>" for column in grid.columns)
    lines = [f'<table class="{NO_MATHJAX}" style="white-space: nowrap">']
    lines.append(f"<thead><tr>{titles}</tr></thead><tbody>")
    for row in rows[:MOST_ROWS]:
        lines.append(f"<tr>{''.join(f'<td>{html_cell(cell)}</td>' for cell in row)}</tr>")
    lines.append("</tbody></table>")
    if len(rows) > MOST_ROWS:
        lines.append(f"<p>These are the first {MOST_ROWS} rows.</p>")
    return "\n".join(lines)
