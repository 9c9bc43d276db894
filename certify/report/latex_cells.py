"""A table's cells in LaTeX, each with the places at which it may be broken into lines."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ..kernel.exact import Exact
from ..notation import decimal, power_of_ten
from ..number import Number
from . import escape
from .formats import PageKind
from .grid import Approximate, Cell, MathText, Name
from .latex_prose import math
from .mathematics import Chunk, chunks_of_decimal, chunks_of_value, is_too_long

_INDENT = 2  # characters, before each line of a cell but the first


class LatexCell(NamedTuple):
    """A line may break between two `chunks`. Each line goes into the `frame`."""

    chunks: list[Chunk]
    frame: str = "${}$"

    @property
    def length(self) -> int:
        """About how many characters it shows."""
        return sum(chunk.length for chunk in self.chunks)

    def lines(self, limit: int) -> list[str]:
        """Its LaTeX, in lines of at most `limit` characters as far as its chunks allow."""
        lines, used = [""], 0
        for latex, length in self.chunks:
            if used and used + length > limit:
                lines.append("")
                used = _INDENT
            lines[-1] += latex
            used += length
        return [self.frame.format(line.strip()) for line in lines]


def words(source: str) -> LatexCell:
    """LaTeX text of our own, which may break at the spaces outside its mathematics."""
    found = re.findall(r"(?:\$[^$]*\$|[^ $])+ ?", source)
    # A command counts as one character, and what only groups as none.
    shown = [re.sub(r"\\textbf|[${}_^]", "", word) for word in found]
    lengths = [len(re.sub(r"\\[a-zA-Z]+ ?", "x", word)) for word in shown]
    return LatexCell(list(map(Chunk, found, lengths)), "{}")


@lru_cache(maxsize=1 << 14)
def _exact(value: Exact) -> LatexCell:
    if is_too_long(value):
        return _roughly(format(Number(value), ".2e"))
    return LatexCell(chunks_of_value(value))


def _roughly(digits: str) -> LatexCell:
    return LatexCell([Chunk(r"{\approx}", 1), *chunks_of_decimal(digits)])


def _decimals(value: Exact, places: int | None, page: PageKind) -> LatexCell:
    text = decimal(value, places or page.places) if value != 0 else "0"
    if places is None and "e" in text:  # the power of ten takes the room of some places
        text = decimal(value, page.places - 3)
    return LatexCell(chunks_of_decimal(text))


@lru_cache(maxsize=1 << 14)
def _math_text(text: str) -> LatexCell:
    """It may break before a relation."""
    chunks = []
    for part in re.split(r"(?= [≥<→])", text):
        latex = re.sub(r"deep|sure", r"\\mathrm{\g<0>}", power_of_ten(part)).replace("≈", "{≈}")
        chunks.append(Chunk(math(latex), len(part)))
    return LatexCell(chunks)


def latex_cell(cell: Cell, page: PageKind) -> LatexCell:
    """A cell of any kind."""
    if isinstance(cell, Name):
        letters = escape.latex_letters(cell, page.longest_name)
        return LatexCell([Chunk(*letter) for letter in letters], r"\texttt{{{}}}")
    if isinstance(cell, MathText) and cell:
        return _math_text(cell)
    if isinstance(cell, Approximate) and cell.number.bounds.is_exact:
        return _decimals(cell.number.bounds.low, cell.places, page)
    if isinstance(cell, Approximate):
        cell = cell.number
    if isinstance(cell, Number) and cell.bounds.is_exact:
        return _exact(cell.bounds.low)
    if isinstance(cell, Number):
        return _roughly(format(cell, ".4f" if abs(cell.low) < 100 else ".2e"))
    return words("" if cell is None else str(cell))
