"""Lines to rows of cells. A separator inside quotes or brackets separates nothing."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from ..kernel.errors import CertifyError, quote
from .model import Doubt
from .printed import GROUP
from .text import MAX_LINE, Line, is_comment

Row = tuple[int, list[str]]  # the line on which it starts, and its cells
MAX_COLUMNS = 100_000  # room for the most neighbours, each with a flow and an α
SPACE = " "  # as a separator: any run of white space
ALIGNED = "  "  # as a separator: two or more spaces
RULE = re.compile(r"[-=+:]{2,}|")  # a cell of the line that is drawn under a header

_BRACKET = re.compile(r"[\[({]")
_QUOTING = (r'(?:[^"]|"")*+', '""'), (r'(?:[^"\\]|\\.)*+', r"\"")  # as CSV and as R escape a quote
ATTRIBUTES = re.compile(r"""\{(\}|('[^']*'|"[^"]*"|\d+): ?.*\})""")  # a printed dict


class Quoted(str):
    """A cell that stood in quotes, so that all its signs are meant."""


@lru_cache
def _cell(separator: str, inside: str, brackets: bool) -> re.Pattern[str]:
    """The csv module is not used: it cannot tell "a " from a followed by padding."""
    end = r"\s" if separator == SPACE else re.escape(separator)
    letter = rf"(?:[^{end}\[({{]++|{GROUP})" if brackets else f"[^{end}]"
    if separator == SPACE:
        return re.compile(rf'\s*(?:"({inside})"|(?!")({letter}++))(\s|\Z)')
    return re.compile(rf' *+(?:"({inside})" *|(?!")({letter}*+))({end}|\Z)')


def _split_by(pattern: re.Pattern[str], text: str, escaped: str) -> list[str] | None:
    cells: list[str] = []
    at = 0
    while match := pattern.match(text, at):
        quoted, bare, ending = match.groups()
        cells.append(bare.strip() if quoted is None else Quoted(quoted.replace(escaped, '"')))
        if not ending or len(cells) > MAX_COLUMNS:
            return cells
        at = match.end()
    return None


def split(text: str, separator: str) -> list[str] | None:
    """The cells of a row, or None if a quote is left open or stands in the wrong place."""
    if separator == ALIGNED:
        return re.split(r"\s{2,}", text.strip())
    has_brackets = bool(_BRACKET.search(text))
    if '"' not in text and not has_brackets:
        return text.split() if separator == SPACE else [c.strip() for c in text.split(separator)]
    text = text.strip() if separator == SPACE else text
    for brackets in (True, False) if has_brackets else (False,):  # a bracket may have no partner
        for inside, escaped in _QUOTING:
            if cells := _split_by(_cell(separator, inside, brackets), text, escaped):
                return cells
    return None


def rows(
    lines: Iterable[Line], separator: str, skip: Callable[[str, int, str], None]
) -> Iterator[Row]:
    """Each row that has a filled cell. A quoted cell may run over several lines.

    For each other line, `skip` is told "comment" or "blank", its number and its text.
    """
    lines = iter(lines)
    for line, text in lines:
        if is_comment(text):
            skip("comment", line, text)
            continue
        if (cells := split(text, separator)) is None:
            cells = split(_joined(text, lines), separator)
        if cells is None:
            raise CertifyError('a quote is not closed; write a quote inside a name as ""', line)
        if len(cells) > MAX_COLUMNS:
            raise CertifyError(f"the row is past the limit of {MAX_COLUMNS} columns", line)
        if any(cells):
            yield line, cells
        else:
            skip("blank", line, text)


def _joined(text: str, lines: Iterator[Line]) -> str:
    """A quoted cell may hold line ends."""
    parts, quotes, size = [text], text.count('"'), len(text)
    while quotes % 2 and size < MAX_LINE and (following := next(lines, None)):
        parts.append(following[1])
        quotes += parts[-1].count('"')
        size += len(parts[-1]) + 1
    return "\n".join(parts)


def is_rule(row: list[str]) -> bool:
    """Whether a row is a line of dashes, such as Markdown draws under a header."""
    return all(map(RULE.fullmatch, row))


def repeats_header(row: list[str], names: tuple[str, ...]) -> bool:
    """Whether a row is the header again. Under pandas' header 0,1 the row 0,1 is an arrival."""
    return row[0] == names[0] and tuple(row) == names and not all(map(str.isdigit, row))


def ends_in_attributes(row: list[str]) -> bool:
    """Whether a row ends as networkx ends an edge, in a dict such as {'weight': 1}."""
    return len(row) > 2 and row[-1][-1:] == "}" and bool(ATTRIBUTES.fullmatch(row[-1]))


def hidden_row(comment: str, separator: str, width: int | None) -> list[str]:
    """The cells of a comment that could be a row whose first name starts with # or %; or [].

    Such a row has no space after the mark, and `width` cells if that is given.
    """
    cells = split(comment, separator) or [""]
    fits = width is None or len(cells) == width > 1
    return cells if fits and re.match(r"[#%]\w", cells[0]) else []


def hidden_row_doubt(line: int, comment: str) -> Doubt:
    """The doubt about a comment that could be a row."""
    cause = (
        f"line {line}, {quote(comment)}, looks like a row, but such lines were skipped as comments"
    )
    remedy = "Put a name that starts with # or % in quotes, and a space after a comment's mark"
    return Doubt("rows", cause, remedy, line)
