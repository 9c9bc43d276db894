"""Lines to rows of cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

from ..kernel.errors import CertifyError
from .printed import STRING
from .text import MAX_LINE

SPACE, SPACES = " ", "  "  # any white space; and two or more, as above a rule of dashes
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACE: "spaces"}
NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_RULE = re.compile(r"(?=.*[-=]{3})[-=+|: \t]+|\|[-:| ]*-[-:| ]*")
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')
_INSIDE = rf"""{STRING}|[^][(){{}}]"""
_BRACKETS = rf"[\[({{](?:{_INSIDE})*+[\])}}]"
for _ in range(2):  # so three levels of brackets hold together
    _BRACKETS = rf"[\[({{](?:{_INSIDE}|{_BRACKETS})*+[\])}}]"
_WHOLE = re.compile(rf"{_QUOTED.pattern}|{_BRACKETS}")
_OPENING = re.compile(r"[\[({]")
_NOT_PLAIN = (*'"#%`[({', "---", "===")
_END, _CUT, _HIDDEN = "\x01", "\x02", "\x03"  # control characters, which no text has

Row = tuple[int, list[str]]  # its first line, and its cells

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))


class Quoted(str):
    """A cell that stood in quotes, so that all of it is meant as text."""


def is_rule(line: str) -> bool:
    """Whether a line is one of those that Markdown and plain tables draw."""
    return bool(_RULE.fullmatch(line))


def separator_in(line: str) -> str | None:
    """The first of SEPARATORS that a line has outside quotes and brackets."""
    bare = _WHOLE.sub("_", line).strip(" ")
    if all(map(NUMBER.fullmatch, bare.split())) and "," not in bare:
        return SPACE if len(bare.split()) > 1 else None  # no name is several numbers
    return next((each for each in SEPARATORS if each in bare), None)


def _cut(line: str, separator: str) -> list[str]:
    """The cells of a line with no quotes or brackets."""
    if separator == SPACE:
        return line.split()
    if separator == SPACES:
        return re.split(r"\s{2,}", line.strip())
    return [cell.strip() for cell in line.split(separator)]


def split(line: str, separator: str, following: Iterator[str] | None = None) -> list[str]:
    """A row's cells. One whose quote is still open goes on in the `following` lines."""
    if separator == "|" and (framed := re.fullmatch(r"\s*\|(.*)\|\s*", line)):
        line = framed[1]
    has_brackets = _OPENING.search(line)
    if separator == SPACES or not (has_brackets or '"' in line):
        return _cut(line, separator)
    if separator == SPACE:
        line = line.strip().replace("\t", " ")

    delimiter, first = separator if len(separator) == 1 else _CUT, line
    if has_brackets:
        first = _WHOLE.sub(partial(_hidden, separator), line)
    lines = chain([first.replace(separator, delimiter)], (f"\n{each}" for each in following or ()))
    try:
        cells = next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        cause = f"a quote is not closed, or text follows it ({error})"
        raise CertifyError(f'{cause}; inside quotes, write a quote as ""') from None
    if has_brackets or delimiter == _CUT:
        cells = [cell.replace(_HIDDEN, separator).replace(_CUT, separator) for cell in cells]
    quoted = {text.replace('""', '"') for text in _QUOTED.findall(line)}
    return [Quoted(cell) if cell in quoted or "\n" in cell else cell.strip() for cell in cells]


def _hidden(separator: str, whole: re.Match[str]) -> str:
    """Brackets with their separators out of sight. The csv module sees to quotes by itself."""
    return whole[0] if whole[0][0] == '"' else whole[0].replace(separator, _HIDDEN)


def cells_or_none(line: str, separator: str) -> list[str]:
    """The cells of a line that may be no row. There are none if it cannot be split."""
    try:
        return split(line, separator)
    except CertifyError:
        return []


def split_plain(lines: Sequence[str], separator: str) -> Sequence[Sequence[str]] | None:
    """The rows of many lines at once, which is fast. None unless each line is plainly a row."""
    text = "\n".join(lines)
    if separator in (SPACES, "|") or any(sign in text for sign in _NOT_PLAIN):
        return None
    # Cut the whole text, with a cell _END between its rows. In most tables those come evenly.
    text = text.replace("\n", f"{separator}{_END}{separator}")
    has_spaces = not text.isascii() or any(each in text for each in " \t" if each != separator)
    cells = _cut(text, separator) if has_spaces or separator == SPACE else text.split(separator)
    width, rest = divmod(len(cells) + 1 - len(lines), len(lines))
    rows: Sequence[Sequence[str]]
    if width and not rest and cells[width :: width + 1].count(_END) == len(lines) - 1:
        rows = list(zip(*(cells[column :: width + 1] for column in range(width)), strict=True))
        if all(cells[:: width + 1]):
            return rows
    elif separator == SPACE:
        rows = list(map(str.split, lines))
    else:
        rows = [_cut(line, separator) for line in lines]
    return rows if all(map(any, rows)) else None
