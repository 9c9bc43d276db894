"""A table's cells in LaTeX, each with an estimate of the room that it needs.

Widths are counted in digits. They come from Computer Modern at 7 points, whose signs and scripts
are the widest beside its digits, so they err on the safe side.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ..kernel.exact import Exact
from ..notation import decimal, latex_terms, power_of_ten
from ..number import Number
from . import escape
from .grid import Approximate, Cell, Formula, Name
from .latex import LONGEST_EXACT, Page
from .latex_prose import math

BREAK = r"\hspace{0pt}"  # where a title may break, with no space
_SCRIPT, _LETTER, _SPACING = 0.87, 1.12, 1.15
_SIGNS = {".": 0.6, ",": 0.9, "/": 1.05, "+": 1.57, "-": 1.57, "<": 1.57, " ": 0, "{": 0, "}": 0}
_COMMANDS = {"eta": 1.12, "beta": 1.25, "alpha": 1.35, "Delta": 1.65, "to": 2.0}
_COMMANDS |= {"allowbreak": 0, "mathrm": 0, "textbf": 0.5}
_FRACTION = re.compile(r"\\frac\{(\d+)\}\{(\d+)\}")
_TOKEN = re.compile(
    r"\\frac\{(?P<top>\d+)\}\{(?P<bottom>\d+)\}|[_^](?P<script>\{[^}]*\}|.)|\\(?P<command>[a-zA-Z]+)|."
)


class Typeset(NamedTuple):
    """A cell's LaTeX, and the widths of the pieces between which a line may break."""

    text: str
    pieces: tuple[float, ...]

    def lines(self, width: float) -> int:
        """How many lines it takes in a column of this width."""
        count, used = 1, 0.0
        for piece in self.pieces:
            if used and used + piece > width:
                count, used = count + 1, 0.0
            used += piece
        return count


def _width(source: str) -> float:
    total = 0.0
    for token in _TOKEN.finditer(source.replace("$", "")):
        if token["top"]:
            total += _SCRIPT * max(len(token["top"]), len(token["bottom"])) + 0.65
        elif token["script"]:
            script = token["script"].strip("{}")
            total += _SCRIPT * len(script) + 0.5 * script.count("-") + 0.15
        elif token["command"]:
            total += _COMMANDS.get(token["command"], 1.57)
        elif token[0].isalpha():
            total += 1.55 if token[0].isupper() or token[0] in "mw" else _LETTER
        else:
            total += _SIGNS.get(token[0], 1)
    return total


def _breakable(term: str, longest_run: int) -> str:
    """A fraction of many digits becomes a/b, and long runs of digits may break."""
    if re.search(r"\d{11}", term):
        term = _FRACTION.sub(r"\1/\2", term)
    if r"\frac" in term:
        return term

    def in_threes(run: re.Match[str]) -> str:
        return r"\allowbreak ".join(re.findall(r"\d{1,3}", run[0]))

    return re.sub(rf"\d{{{longest_run + 1},}}", in_threes, term)


def exact_terms(value: Exact, longest: int = LONGEST_EXACT) -> list[str] | None:
    """The terms of a value, such that lines can break in it. None if it is too long to print."""
    terms = latex_terms(value)
    text = _FRACTION.sub(lambda found: max(found.groups(), key=len), " ".join(terms))
    if len(re.sub(r"\\et|[{}^]", "", text)) > longest:
        return None
    return [_breakable(term, longest_run=6) for term in terms]


def _in_math(words: list[str]) -> Typeset:
    """Each word but the first starts with a sign or a relation. TeX breaks lines after those."""
    pieces: list[float] = []
    for word in words:
        if pieces and (sign := re.match(r"\\[a-z]+|.", word)):
            pieces[-1] += _width(sign[0]) + _SPACING
            word = word[sign.end() :]
        pieces += map(_width, word.split(r"\allowbreak"))
    return Typeset(f"${' '.join(words)}$", tuple(pieces))


def _rounded(text: str) -> Typeset:
    source = power_of_ten(_breakable(text, longest_run=15))
    return _in_math([source.replace(r"{\times}", r"\allowbreak {\times}")])


@lru_cache(maxsize=1 << 16)
def _exact(value: Exact, longest: int) -> Typeset:
    if terms := exact_terms(value, longest):
        return _in_math(terms)
    return _rounded(r"{\approx}" + format(Number(value), ".2e"))


@lru_cache(maxsize=1 << 12)
def _approximate(value: Exact, places: int | None, page: Page) -> Typeset:
    if value == 0:
        return _rounded("0")
    text = decimal(value, places or page.places)
    if places is None and "e" in text:  # the power of ten takes the room of some places
        text = decimal(value, page.places - 3)
    return _rounded(text)


@lru_cache(maxsize=1 << 14)
def _formula(text: str) -> Typeset:
    text = re.sub(r"deep|sure", r"\\mathrm{\g<0>}", power_of_ten(text)).replace("≈", "{≈}")
    text = text.replace("},\\", "},\\allowbreak \\")  # between two words, such as deep,deep
    return _in_math([math(word) for word in re.split(r" (?=[≥<→])", text)])


def words(source: str) -> Typeset:
    """LaTeX text of our own, which may break at its spaces."""
    parts = re.findall(r"(?:\$[^$]*\$|[^ $])+", source.replace(BREAK, " "))
    widths = [
        _width(part) + _SPACING * len(re.findall(r"[+-]|\\ge|\\approx", part)) for part in parts
    ]
    return Typeset(source, (*(width + 0.7 for width in widths[:-1]), *widths[-1:]))


def typeset(cell: Cell, page: Page) -> Typeset:
    """A cell of any kind."""
    if isinstance(cell, Name):
        text = escape.latex(cell, page.longest_name)
        letters = text.split(r"\allowbreak{}")
        wide = [4.1 if re.search(r"<U\+|>|\.\.\.", letter) else 1.03 for letter in letters]
        return Typeset(text, tuple(width + (1.1 if width > 2 else 0) for width in wide))
    if isinstance(cell, Formula) and cell:
        return _formula(cell)
    if isinstance(cell, Approximate) and cell.number.bounds.is_exact:
        return _approximate(cell.number.bounds.low, cell.places, page)
    if isinstance(cell, Approximate):
        cell = cell.number
    if isinstance(cell, Number):
        if cell.bounds.is_exact:
            return _exact(cell.bounds.low, page.longest_value)
        return _rounded(r"{\approx}" + format(cell, ".4f" if abs(cell.low) < 100 else ".2e"))
    if isinstance(cell, int):
        return Typeset(str(cell), (len(str(cell)),))
    return words(cell or "")
