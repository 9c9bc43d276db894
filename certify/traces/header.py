"""Find a table's header and the titles above it, from its first rows."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from ..kernel.errors import CertifyError, quote
from . import fields
from .cells import SPACE, Row, split
from .logs import NONE_WORDS
from .model import Options, Reading

_SETTLE = "Settle it with --header or --no-header"
_HEADER_WORD = re.compile(
    r"(?i)(?:^|[\W_])(id|name|node|vertex|source|target|from|to|first|second|start|end|origin|"
    r"user|person|neighbou?r|online|offline|col|column)s?(?:$|[\W_])"
)
NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|\.\d+)([eE][+-]?\d+)?")


class Top(NamedTuple):
    """The column names, if any, and how many of the rows come before the data."""

    names: list[str] | None
    skip: int


def _shape(cell: str) -> str:
    return "0" if NUMBER.fullmatch(cell) else re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", cell))


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell not in NONE_WORDS]


def _is_log(names: list[str]) -> bool:
    return any(fields.role(name) in set(fields.LOG_ROLES) - {"x"} for name in names)


def _says_header(names: list[str], below: list[Row]) -> bool:
    """Whether the names are ones that headers use, and not names of this file's vertices."""
    data = {cell for _, cells in below if cells != names for cell in cells}
    if positions := fields.neighbor_positions(names, letters=False):
        if len(names) > len(positions) and any(fields.role(n) for n in names if n not in data):
            return True
        stems = {re.sub(r"\d+$", "#", names[p]) for p in positions}
        return not stems & {re.sub(r"\d+$", "#", cell) for cell in data}
    if len(names) < 3 or data & set(filter(None, names[1:])):
        return False
    if not names[0]:  # pandas and R leave the name of the row numbers empty
        return all(names[1:]) and bool(below) and all(cells[0] for _, cells in below)
    known = any(len(name) > 1 and fields.role(name) for name in names)
    return known and not any(map(NUMBER.fullmatch, names))


def _from_comment(comments: list[tuple[int, str]], first: Row, separator: str) -> Row | None:
    """numpy and SNAP write the header as a comment."""
    for line, comment in reversed(comments):
        text = re.sub(r"(?i)^[\s#%/]+(columns?:|fields:)?", "", comment)
        for mark in separator, ",", SPACE:
            names = split(text, mark) or []
            telling = fields.neighbor_positions(names) or (len(names) > 2 and _is_log(names))
            if len(names) == len(first[1]) and telling:
                return line, names
    return None


def _above_numbers(names: list[str], below: list[Row]) -> bool:
    """Whether some column has a word on top and only numbers under it, and none has a number."""
    if not below or any(NUMBER.fullmatch(name) for name in names):
        return False
    columns = [_filled([c[i] for _, c in below if i < len(c)]) for i in range(len(names))]
    return any(
        name not in NONE_WORDS and column and all(map(NUMBER.fullmatch, column))
        for name, column in zip(names, columns, strict=True)
    )


def _doubt(names: list[str], below: list[Row]) -> bool:
    """Whether a first row that is read as an arrival might be a header after all."""
    if fields.neighbor_positions(names, letters=False) and not fields.numbered_group(names):
        return True
    counts = Counter(cell for _, cells in below for cell in _filled(cells[:2]))
    if len(names) < 2 or len(counts) < 2 or any(name in counts for name in names[:2]):
        return False
    shapes = set(map(_shape, counts))
    if any(NUMBER.fullmatch(name) for name in names[:2]):
        return names[:2] == ["0", "1"] and "0" not in shapes
    if all(_HEADER_WORD.search(name) for name in names[:2]):
        return not any(map(_HEADER_WORD.search, counts))
    unlike = len(shapes) == 1 and not shapes & set(map(_shape, names[:2]))
    longer = max(map(len, counts)) == 1 and min(map(len, names[:2])) > 1
    letters = [name.lower() for name in names[:2]] == ["u", "v"] and not {"w", "x"} & set(counts)
    loners = sum(all(counts[cell] == 1 for cell in cells[:2]) for _, cells in below)
    return unlike or longer or letters or (len(below) >= 4 and not loners and len(names[0]) > 1)


def find_top(
    sample: list[Row],
    comments: list[tuple[int, str]],
    separator: str,
    options: Options,
    reading: Reading,
) -> Top:
    if options.header is False:
        return Top(None, 0)
    wanted = [str(column) for column in options.columns or () if not str(column).isdigit()]
    for index, (line, names) in enumerate(sample[:20]):
        below = sample[index + 1 :]
        named = bool(wanted) and {w.lower() for w in wanted} <= {name.lower() for name in names}
        if index and not named and not fields.neighbor_positions(names, letters=False):
            continue
        if named or _says_header(names, below):
            _check_titles(sample[: index + 1])
            reading.header = line
            reading.skip("title", index)
            return Top(names, index + 1)
    if found := _from_comment(comments, max(sample, key=lambda row: len(row[1])), separator):
        reading.header = found[0]
        reading.skipped["comment"] -= 1
        reading.skipped = +reading.skipped
        return Top(found[1], 0)
    line, names = sample[0]
    titled = len(sample) > 1 and len(_filled(names)) == 1 and " " in names[0]
    if titled and sample[1][0] > line + 1:
        reading.warn(f"line {line} was skipped as a title. Say --no-header if it is an arrival")
        reading.skip("title")
        top = find_top(sample[1:], [], separator, options, reading)
        return Top(top.names, top.skip + 1)
    if options.header or _above_numbers(names, sample[1:]):
        if not options.header and len(names) <= 2 and not fields.neighbor_positions(names):
            reading.warn(f"line {line}, {quote(names)}, was read as a header. {_SETTLE}")
        reading.header = line
        return Top(names, 1)
    if _doubt(names, sample[1:]):
        reading.warn(f"line {line}, {quote(names)}, was read as an arrival. {_SETTLE}")
    return Top(None, 0)


def _check_titles(rows: list[Row]) -> None:
    """The rows above a header are titles, unless they could be arrivals."""
    *titles, (line, names) = rows
    set_apart = titles and titles[-1][0] < line - 1 and len(titles) <= 3
    for title_line, cells in titles:
        if len(list(filter(None, cells))) == len(names) > 1 and not set_apart:
            raise CertifyError(
                f"this looks like a header, but line {title_line} above it looks like an arrival. "
                "Start a title with #, or say --no-header",
                line,
            )
