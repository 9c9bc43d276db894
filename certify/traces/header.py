"""Find a table's header and the titles above it, from its first rows."""

from __future__ import annotations

import re
from collections import Counter
from enum import Enum
from typing import NamedTuple

from ..kernel.errors import CertifyError, quote
from . import fields
from .cells import SPACE, Row, split
from .logs import NONE_WORDS
from .model import Options, Reading

NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|\.\d+)([eE][+-]?\d+)?")
SETTLE = "Settle it with --header or --no-header"
MAX_TITLES = 20
_HEADER_WORD = re.compile(
    r"(?i)(?:^|[\W_])(id|name|node|vertex|source|target|from|to|first|second|start|end|origin|"
    r"user|person|neighbou?r|online|offline|col|column)s?(?:$|[\W_])"
)


class Top(NamedTuple):
    """The column names, if any, and how many of the rows come before the data."""

    names: list[str] | None
    skip: int


class Header(Enum):
    """Whether a row is one. The two middle answers come with a warning."""

    YES, LIKELY, UNLIKELY, NO = range(4)


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell not in NONE_WORDS]


def _stem(cell: str) -> str:
    return re.sub(r"\d+", "0", cell)


def _shape(cell: str) -> str:
    letters = re.sub(r"[^\W\d]+", lambda word: "A" if word[0][0].isupper() else "a", _stem(cell))
    return "0" if NUMBER.fullmatch(cell) else letters


def _has_keyword(names: list[str], data: set[str]) -> bool:
    """A word of headers, such as time; or, past the neighbours' places, one such as chosen."""
    return any(
        len(name) > 2
        and name not in data
        and (fields.role(name) or (i > 1 and fields.looks_logged(name)))
        for i, name in enumerate(names)
    )


def _above_numbers(names: list[str], below: list[list[str]]) -> bool:
    """Whether some column has a word on top and only numbers under it."""
    columns = [_filled([row[i] for row in below if i < len(row)]) for i in range(len(names))]
    return any(
        name not in NONE_WORDS and column and all(map(NUMBER.fullmatch, column))
        for name, column in zip(names, columns, strict=True)
    )


def _by_name(names: list[str], data: set[str]) -> Header | None:
    """What the names say, held against the cells of the other rows."""
    if len(names) > 2 and _has_keyword(names, data):
        return Header.YES
    if groups := fields.named_groups(names):
        return Header.UNLIKELY if any(names[p] in data for p in groups[0]) else Header.YES
    stems = set(map(_stem, data))
    if groups := fields.numbered_groups(names, stem=r"[^\W\d]+?"):
        first = names[groups[0][0]]
        if any(_stem(names[p]) in stems for p in groups[0]):
            return Header.NO
        if fields.numbered_groups(names) or (
            len(first) > 4 and re.search(r"[\W_\d]", first) and data
        ):
            return Header.YES
    if fields.letter_groups(names) and data and not data & set(names):
        letters = {cell.lower() for cell in data if len(cell) == 1 and cell.isalpha()}
        if names[0].lower() == "a":
            return Header.LIKELY if not letters else None
        if not any(
            abs(ord(letter[0]) - ord(names[0][:1].lower() or "u")) < 6 for letter in letters
        ):
            return Header.YES
    return None


def _stands_out(names: list[str], below: list[list[str]]) -> bool:
    """Whether a first row differs from the others as a header or a title would."""
    counts = Counter(cell for row in below for cell in _filled(row))
    if not (names := _filled(names)) or len(counts) < 2 or any(name in counts for name in names):
        return False
    if all(map(_HEADER_WORD.search, names)):
        return not any(map(_HEADER_WORD.search, counts))
    unlike = any(
        len(kinds := set(map(kind, counts))) == 1 and not kinds & set(map(kind, names))
        for kind in (_shape, _stem)
    )
    longer = max(map(len, counts)) == 1 and min(map(len, names)) > 1
    loners = any(all(counts[cell] == 1 for cell in _filled(row)) for row in below)
    return unlike or longer or (len(below) >= 4 and not loners and len(names[0]) > 1)


def _judge(rows: list[list[str]], index: int, separator: str, chosen: list[int]) -> Header:
    names, below = rows[index], rows[index + 1 :]
    data = {cell for row in rows if row != names for cell in _filled(row)}
    labels = [row[0] for row in below]
    if not names[0] and all(names[1:]) and labels and all(labels):  # pandas' and R's row labels
        counted = labels == list(map(str, range(len(labels)))) and names[1] not in data
        if counted or (len(names) > 2 and len(set(labels)) == len(labels)):
            return Header.YES
    if any(
        re.fullmatch(r"[-+.]?\d[\d\s.,:/eETZ+-]*", name) for name in names
    ):  # a number or a time
        if separator == SPACE or names != list(map(str, range(max(len(names), 2)))) or not below:
            return Header.NO
        # These are pandas' names for columns that have none.
        if not any(cell.isdigit() for cell in data):
            return Header.LIKELY
        return Header.NO if data & {"0", "1"} and all(map(str.isdigit, data)) else Header.UNLIKELY
    if (said := _by_name(names, data)) is not None:
        return said
    if len(_filled(names)) > 1 and _above_numbers(names, below):
        wordy = len(names) > 2 or all(map(_HEADER_WORD.search, names))
        return Header.YES if wordy else Header.LIKELY
    picked = [[row[i] for i in chosen if i < len(row)] for row in rows[index:]]
    return Header.UNLIKELY if _stands_out(picked[0], picked[1:]) else Header.NO


def may_be_size(first: list[str], rest: list[Row], arrivals: int) -> bool:
    """Whether a first row counts the vertices or the `arrivals` below it, as in 'n m'."""
    integer = re.compile(r"[0-9]{1,18}").fullmatch
    if arrivals < 2 or not all(map(integer, first)):
        return False
    names = [cell for _, row in rest for cell in _filled(row[:2])]
    largest, sizes = max(map(int, filter(integer, names)), default=0), list(map(int, first))
    if len(sizes) == 1:
        lone = all(len(row) > 1 for _, row in rest)
        return lone and (sizes[0] == arrivals or sizes[0] >= largest)
    # In a short trace an arrival fits by chance, so only the usual order counts there.
    orders = [sizes, sizes[::-1]] if arrivals >= 20 else [sizes]
    return any(order[0] >= largest and order[-1] == arrivals for order in orders)


def _from_comment(comments: list[tuple[int, str]], width: int, separator: str) -> Row | None:
    """numpy and SNAP write the header as a comment."""
    for line, comment in reversed(comments):
        text = re.sub(r"(?i)^[\s#%/]+(columns?:|fields:)?", "", comment)
        for mark in separator, ",", SPACE:
            names = split(text, mark) or []
            logs = len(names) > 2 and any(fields.role(n) in fields.LOG_ROLES for n in names)
            if len(names) == width and (fields.neighbor_positions(names) or logs):
                return line, names
    return None


def _skip_titles(rows: list[Row], reading: Reading) -> None:
    """The rows above a header are titles, unless they could be arrivals."""
    *titles, (line, names) = rows
    set_apart = bool(titles) and titles[-1][0] < line - 1 and len(titles) <= 3
    for title_line, cells in titles:
        filled = list(filter(None, cells))
        same_width = len(filled) == len(names) > 1
        if not same_width and (set_apart or len(filled) > len(names) or " " in filled[0]):
            continue
        if not set_apart and (same_width or len(filled[0]) < 4):
            raise CertifyError(
                f"this looks like a header, but line {title_line} above it looks like an arrival. "
                "Start a title with #, or say --no-header",
                line,
            )
        reading.warn(f"line {title_line} was skipped as a title. Say --no-header if it is data")
    reading.skip("title", len(titles))


def find_top(
    sample: list[Row],
    comments: list[tuple[int, str]],
    separator: str,
    options: Options,
    reading: Reading,
) -> Top:
    if options.header is False:
        return Top(None, 0)
    rows, columns = [cells for _, cells in sample], options.columns or ("1", "2")
    wanted = {column.lower() for column in columns if not column.isdigit()}
    chosen = [int(column) - 1 for column in columns if re.fullmatch(r"[1-9][0-9]{0,5}", column)]
    for index, (line, names) in enumerate(sample[:MAX_TITLES]):
        named = bool(wanted) and wanted <= {name.lower() for name in names}
        may_be = not index or fields.neighbor_positions(names) or sample[index - 1][0] < line - 1
        if named or (may_be and _judge(rows, index, separator, chosen) is Header.YES):
            _skip_titles(sample[: index + 1], reading)
            reading.header = line
            return Top(names, index + 1)
    if found := _from_comment(comments, max(map(len, rows)), separator):
        reading.header = found[0]
        reading.skipped -= Counter(["comment"])
        return Top(found[1], 0)
    (line, names), answer = sample[0], _judge(rows, 0, separator, chosen)
    set_apart = len(sample) > 2 and sample[1][0] > line + 1 and sample[2][0] == sample[1][0] + 1
    if set_apart and len(_filled(names)) == 1 and " " in names[0]:
        reading.warn(f"line {line} was skipped as a title. Say --no-header if it is data")
        reading.skip("title")
        top = find_top(sample[1:], [], separator, options, reading)
        return Top(top.names, top.skip + 1)
    if options.header or answer is Header.LIKELY:
        if not options.header:
            reading.warn(f"line {line}, {quote(names)}, was read as a header. {SETTLE}")
        reading.header = line
        return Top(names, 1)
    alone = set_apart and not any(set(names) & set(row) for row in rows[1:])
    if answer is Header.UNLIKELY or (alone and any(len(name) > 3 for name in names)):
        reading.warn(f"line {line}, {quote(names)}, was read as an arrival. {SETTLE}")
    return Top(None, 0)
