"""Rows: where a table's arrivals start, below any titles and a header.

A row is a header if its words name columns, or if it is words above numbers. A first row that only
stands out from the others is an arrival, with a doubt.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from ...kernel.errors import CertifyError, quote
from .. import roles
from ..cells import SPACE, Row, is_rule, split
from ..model import Doubt, Options
from ..spelling import COUNT, NONE_WORDS, NUMBER
from ..text import Line
from .contents import by_column

SETTLE = "Settle it with --header or --no-header"
MAX_TITLES = 20
_NUMBER_OR_TIME = re.compile(r"[-+.]?\d[\d\s.,:/eETZ+-]*")
_DASHES = re.compile(r"[-–—_]*")
_UNIT = re.compile(r"-?|\([^\W\d]+\)|\[[^\W\d]+\]")
_HEADER_WORD = re.compile(
    r"(?i)(?:^|[\W_])(id|name|node|vertex|source|target|from|to|first|second|start|end|origin|"
    r"user|person|neighbou?r|online|offline|col|column)s?(?:$|[\W_])"
)


class Top(NamedTuple):
    """What stands above a table's arrivals."""

    names: tuple[str, ...] = ()  # of the columns
    line: int | None = None  # of the header
    rows: int = 0  # how many rows are no arrivals. A header in a comment is no row
    titles: int = 0  # how many of those are titles
    doubts: tuple[Doubt, ...] = ()
    announced: int | None = None  # the number of arrivals, if the header gives the graph's size


class Header(Enum):
    """Whether a row is one. The two middle answers come with a doubt."""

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
    for position, name in enumerate(names):
        if len(name) <= 2 or name in data:
            continue
        if roles.role(name) or (position > 1 and roles.looks_logged(name)):
            return True
    return False


def _above_numbers(names: list[str], below: list[list[str]]) -> bool:
    """Whether some column has a word on top and only numbers under it."""
    for name, cells in zip(names, by_column(row[: len(names)] for row in below), strict=False):
        column = _filled(cells)
        if name not in NONE_WORDS and column and all(map(NUMBER.fullmatch, column)):
            return True
    return False


def _by_name(names: list[str], data: set[str]) -> Header | None:
    """What the names say, held against the cells of the other rows."""
    if len(names) > 2 and _has_keyword(names, data):
        return Header.YES
    if groups := roles.named_groups(names):
        return Header.UNLIKELY if any(names[p] in data for p in groups[0]) else Header.YES
    stems = set(map(_stem, data))
    if groups := roles.numbered_groups(names, stem=r"[^\W\d]+?"):
        first = names[groups[0][0]]
        if any(_stem(names[p]) in stems for p in groups[0]):
            return Header.NO
        compound = len(first) > 4 and re.search(r"[\W_\d]", first)  # such as team_a or team1
        if roles.numbered_groups(names) or (compound and data):
            return Header.YES
    if roles.letter_groups(names) and data and not data & set(names):
        letters = {cell.lower() for cell in data if len(cell) == 1 and cell.isalpha()}
        if names[0].lower() == "a":
            return Header.LIKELY if not letters else None
        # Vertices that are letters lie near each other in the alphabet.
        initial = names[0][:1].lower() or "u"
        if not any(abs(ord(letter[0]) - ord(initial)) < 6 for letter in letters):
            return Header.YES
    return None


def _differ_in_form(names: list[str], cells: list[str]) -> bool:
    """Whether the cells all have one shape, or one stem, and none of the names has it."""
    for form in _shape, _stem:
        usual = set(map(form, cells))
        if len(usual) == 1 and usual.isdisjoint(map(form, names)):
            return True
    return False


def _stands_out(names: list[str], below: list[list[str]]) -> bool:
    """Whether a first row differs from the others as a header or a title would."""
    counts = Counter(cell for row in below for cell in _filled(row))
    names = _filled(names)
    if not names or len(counts) < 2 or any(name in counts for name in names):
        return False
    if all(map(_HEADER_WORD.search, names)):
        return not any(map(_HEADER_WORD.search, counts))
    if _differ_in_form(names, list(counts)):
        return True
    words_above_letters = max(map(len, counts)) == 1 and min(map(len, names)) > 1
    if words_above_letters:
        return True
    # The first row shares no name with the others. That is a sign only if no other row is like it.
    other_loner = any(all(counts[cell] == 1 for cell in _filled(row)) for row in below)
    return len(below) >= 4 and not other_loner and len(names[0]) > 1


def _above_row_labels(names: list[str], below: list[list[str]], data: set[str]) -> bool:
    """Whether only the first name is empty, over row labels as pandas and R write them."""
    labels = [row[0] for row in below]
    only_first_is_empty = not names[0] and all(names[1:])
    if not only_first_is_empty or not labels or not all(labels):
        return False
    count_from_zero = labels == [str(number) for number in range(len(labels))]
    if count_from_zero and names[1] not in data:
        return True
    return len(names) > 2 and len(set(labels)) == len(labels)


def _judge_numbers(
    names: list[str], below: list[list[str]], data: set[str], separator: str
) -> Header:
    """A row with a number or a time is data, unless it is 0, 1, ...: pandas' default names."""
    default_names = [str(number) for number in range(max(len(names), 2))]
    if separator == SPACE or names != default_names or not below:
        return Header.NO
    if not any(cell.isdigit() for cell in data):
        return Header.LIKELY
    if data & {"0", "1"} and all(cell.isdigit() for cell in data):
        return Header.NO
    return Header.UNLIKELY


def _judge(rows: list[list[str]], index: int, separator: str, chosen: list[int] | None) -> Header:
    """Whether the row at `index` is a header. `chosen` are the neighbours' columns, if not all."""
    names, below = rows[index], rows[index + 1 :]
    if is_rule(names):
        return Header.NO
    data = {cell for row in rows if row != names for cell in _filled(row)}
    if _above_row_labels(names, below, data):
        return Header.YES
    if any(map(_NUMBER_OR_TIME.fullmatch, names)):
        return _judge_numbers(names, below, data, separator)
    if (said := _by_name(names, data)) is not None:
        return said
    if len(_filled(names)) > 1 and _above_numbers(names, below):
        wordy = len(names) > 2 or all(map(_HEADER_WORD.search, names))
        return Header.YES if wordy else Header.LIKELY
    picked = rows[index:]
    if chosen is not None:
        picked = [[row[i] for i in chosen if i < len(row)] for row in picked]
    return Header.UNLIKELY if _stands_out(picked[0], picked[1:]) else Header.NO


def _fits(names: list[str], width: int, ragged: bool) -> bool:
    """Whether the words of a comment name the columns of rows that have at most `width` cells."""
    held = roles.neighbor_positions(names)
    if ragged:  # the number of words is no sign then, so every word must be a column's name
        known = roles.roles(names, held)
        return bool(held) and all(known[p] for p in set(range(len(names))) - set(held))
    if len(names) > width > 2:  # no arrival of the sample has the full degree
        return len(held) == len(names) and roles.say_arrival(names)
    logs = len(names) > 2 and any(roles.role(n) in roles.LOG_ROLES for n in names)
    return len(names) == width and (bool(held) or logs)


def _from_comment(comments: list[Line], width: int, separator: str, ragged: bool) -> Row | None:
    """numpy and SNAP write the header as a comment."""
    for line, comment in reversed(comments):
        text = re.sub(r"(?i)^[\s#%/]+(columns?:|fields:)?", "", comment)
        for mark in separator, ",", SPACE:
            names = split(text, mark) or []
            if _fits(names, width, ragged):
                return line, names
    return None


def _title_doubt(line: int) -> Doubt:
    return Doubt(
        "rows", f"line {line} was skipped as a title", "Say --no-header if it is data", line
    )


def _about_titles(rows: list[Row]) -> Iterator[Doubt]:
    """The rows above a header are titles, unless they could be arrivals."""
    *titles, (line, names) = rows
    set_apart = bool(titles) and titles[-1][0] < line - 1 and len(titles) <= 3
    for title_line, cells in titles:
        filled = list(filter(None, cells))
        same_width = len(filled) == len(names) > 1
        plainly_none = set_apart or len(filled) > len(names) or " " in filled[0]
        if is_rule(cells) or (plainly_none and not same_width):
            continue
        if not set_apart and (same_width or len(filled[0]) < 4):
            raise CertifyError(
                f"this looks like a header, but line {title_line} above it looks like an arrival. "
                "Start a title with #, or say --no-header",
                line,
            )
        yield _title_doubt(title_line)


def _given_header(sample: list[Row]) -> Top:
    """--header takes the first row. If that holds counts, as 7 7 9 does, it names no column."""
    line, names = sample[0]
    if not all(map(COUNT.fullmatch, names)) or names == list(map(str, range(len(names)))):
        return Top(tuple(names), line, rows=1)
    is_size_line = len(names) > max((len(cells) for _, cells in sample[1:]), default=0)
    return Top((), line, rows=1, announced=int(names[-1]) if is_size_line else None)


def find_top(sample: list[Row], comments: list[Line], separator: str, options: Options) -> Top:
    """Settle the header: a row of `sample`, one of the `comments` above it, or none."""
    if options.header is False:
        return Top()
    lines = [line for line, _ in sample]
    rows = [cells for _, cells in sample]
    columns = options.columns or ("1", "2")
    wanted = {column.lower() for column in columns if not column.isdigit()}
    chosen = [int(column) - 1 for column in columns if re.fullmatch(r"[1-9][0-9]{0,5}", column)]
    is_lists = options.layout == "lists"
    found = _from_comment(comments, max(map(len, rows)), separator, is_lists)
    if not (options.header or roles.named_groups(rows[0]) or roles.say_arrival(rows[0])):
        # A long row of vertices, such as v1 v2 v3, is easily taken for a header.
        if found and len(found[1]) > 2 and roles.say_arrival(found[1]):
            return Top(tuple(found[1]), found[0])
        if is_lists and len(rows) == 1 and not found:
            return Top()
    judged = None if is_lists and not options.columns else chosen
    for index, (line, names) in enumerate(sample[:MAX_TITLES]):
        named = bool(wanted) and wanted <= {name.lower() for name in names}
        starts_block = index == 0 or lines[index - 1] < line - 1
        may_be = starts_block or roles.neighbor_positions(names)
        if named or (may_be and _judge(rows, index, separator, judged) is Header.YES):
            doubts = tuple(_about_titles(sample[: index + 1]))
            return Top(tuple(names), line, index + 1, index, doubts)
    if found:
        return Top(tuple(found[1]), found[0])
    line, names = sample[0]
    # Skipped lines follow the first row, but not the second.
    set_apart = len(lines) > 2 and lines[1] > line + 1 and lines[2] == lines[1] + 1
    if set_apart and len(_filled(names)) == 1 and " " in names[0]:
        top = find_top(sample[1:], [], separator, options)
        doubts = (_title_doubt(line), *top.doubts)
        return top._replace(rows=top.rows + 1, titles=top.titles + 1, doubts=doubts)
    if options.header:
        return _given_header(sample)
    answer = _judge(rows, 0, separator, judged)
    if answer is Header.LIKELY:
        doubt = Doubt("rows", f"line {line}, {quote(names)}, was read as a header", SETTLE, line)
        return Top(tuple(names), line, rows=1, doubts=(doubt,))
    alone = set_apart and not any(set(names) & set(row) for row in rows[1:])
    if answer is Header.UNLIKELY or (alone and any(len(name) > 3 for name in names)):
        doubt = Doubt("rows", f"line {line}, {quote(names)}, was read as an arrival", SETTLE, line)
        return Top(doubts=(doubt,))
    return Top()


def about_second_header(data: list[Row], options: Options) -> Iterator[Doubt]:
    """A doubt if the first row may give units: it is dashes, brackets, or words above numbers."""
    (line, first), below = data[0], [cells for _, cells in data[1:]]
    bracketed = [all(map(_UNIT.fullmatch, cells)) for cells in [first, *below[:1]]]
    dashes = all(map(_DASHES.fullmatch, first)) and options.missing is None
    words = not any(map(_NUMBER_OR_TIME.fullmatch, first)) and _above_numbers(first, below)
    if (
        dashes
        or (bracketed == [True, False] and len(_filled(first)) > 1)
        or (words and len(below) > 2)
    ):
        cause = f"line {line}, {quote(first)}, may give units or a rule, but was read as an arrival"
        yield Doubt("rows", cause, "If it is no arrival, start it with #", line)
