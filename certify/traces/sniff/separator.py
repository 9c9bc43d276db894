"""Rows: what separates a table's cells."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..cells import ALIGNED, SPACE
from ..model import Doubt
from ..printed import GROUP
from ..spelling import NUMBER

NAMES = {
    "\t": "tabs",
    ";": "semicolons",
    ",": "commas",
    "|": "bars",
    SPACE: "spaces",
    ALIGNED: "runs of spaces",
}
# A quoted cell, which may run over several lines; any other quotes; or brackets.
_ONE_PIECE = r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])|"[^"\n]*"'


def _masked(lines: list[str]) -> list[str]:
    """The rows, with a letter in place of all that stands in quotes or brackets."""
    text = "\n".join(lines)
    if '"' in text:
        text = re.sub(_ONE_PIECE, "q", text)
    if re.search(r"[\[({]", text):
        text = re.sub(GROUP, "q", text)
    return [row.strip(" ") for row in text.split("\n")]


def _tabs_are_white_space(rows: list[str]) -> bool:
    """Whether tabs and spaces do one job: they take turns, or both stand between numbers."""
    tabbed = [row for row in rows if "\t" in row.strip()]
    if not any(" " in row for row in tabbed):
        return not tabbed or any(len(row.split()) > 1 for row in rows if "\t" not in row)
    between_numbers = any(re.search(r"\d +\d", row) for row in tabbed)
    words = [word for row in rows for word in row.split()]
    grouped_digits = any(re.fullmatch(r"0\d\d", word) for word in words)  # as in 1 000
    return between_numbers and all(map(NUMBER.fullmatch, words)) and not grouped_digits


def _is_aligned(rows: list[str]) -> bool:
    """Whether the dashes under a header mark columns whose cells have spaces in them."""
    for index, row in enumerate(rows[1:5], 1):
        if re.fullmatch(r"-+( {2,}-+)+", row):
            table, width = rows[index - 1 :], len(row.split())
            fits = all(len(re.split(r"\s{2,}", row)) <= width for row in table)
            return fits and any(len(row.split()) > width for row in table)
    return False


def find_separator(lines: list[str]) -> str:
    """The likeliest separator of these lines, or else SPACE.

    It need not be on every line, since titles and arrivals of degree 1 have none.
    """
    rows = _masked(lines)
    if _is_aligned(rows):
        return ALIGNED
    for separator in ";,|" if _tabs_are_white_space(rows) else "\t;,|":
        having = sum(separator in row for row in rows)
        spaced = sum(len(row.split()) > 1 for row in rows if separator not in row)
        if having and (2 * having >= len(rows) or having > spaced):
            rivals = [sign for sign in ";,|" if sum(sign in row for row in rows) > having]
            return rivals[0] if rivals else separator
    return SPACE


def about_separator(lines: list[str], separator: str) -> Iterator[Doubt]:
    """A doubt if spaces, too, would split every line into the same number of cells."""
    if separator in (SPACE, ALIGNED):
        return
    rows = _masked(lines)
    inside = all(any(" " in cell.strip() for cell in row.split(separator)) for row in rows)
    if inside and len({len(row.split()) for row in rows}) == 1:
        yield Doubt("rows", "spaces were read as parts of names", "Settle it with --separator")
