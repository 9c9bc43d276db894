"""A file of JSON or of printed values: one for each arrival, or one that holds them all."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, islice
from typing import Any

import ijson

from ..kernel.errors import CertifyError, quote
from ..kernel.records import MAX_NAME
from . import documents, printed, words
from .model import BATCH, Batch, Reading
from .options import Options
from .records import Records
from .text import Lines, Text, is_comment

MAX_VALUE = 1 << 23  # characters, in any value but the list that holds a whole trace
_LONG_LIST = re.compile(r"\s*\[\s*[\[{]")
_PLAIN_LIST = r'(\[[\w", ]*\])'
_PLAIN_LINES = {  # by whether they call their names neighbours
    True: re.compile(rf'^\{{"neighbors": ?{_PLAIN_LIST}\}}$', re.MULTILINE),
    False: re.compile(rf"^{_PLAIN_LIST}$", re.MULTILINE),
}
_LOOK_AHEAD = 50  # values, in which the names of a first list may come again

Numbered = Iterator[tuple[int, Any]]  # values, each with its line


def _by_line(lines: Lines, reading: Reading) -> Numbered:
    """A value ends with the line that closes its last bracket."""
    for text in lines:
        if not text.strip() or is_comment(text):
            reading.skip("comment" if text.strip() else "blank")
            continue
        line = lines.number
        try:
            try:
                yield line, printed.JSON.decode(text)
            except (ValueError, RecursionError):
                yield line, _gathered(text, lines, reading)
        except CertifyError as error:
            raise CertifyError(error.cause, line) from None


def _gathered(first: str, lines: Lines, reading: Reading) -> Any:
    parts, depth, size = [first], printed.left_open(first), len(first)
    while depth > 0 and (text := next(lines, None)) is not None:
        parts.append(text)
        depth, size = depth + printed.left_open(text), size + len(text) + 1
        if size > MAX_VALUE:
            cause = f"a bracket is not closed within the limit of {MAX_VALUE} characters"
            raise CertifyError(f"{cause}; write JSON Lines, with one arrival on each line")
    whole = "\n".join(parts).strip().removesuffix(",")
    if whole != first:
        with contextlib.suppress(ValueError, RecursionError):
            return printed.JSON.decode(whole)
    reading.format = "printed values"
    return printed.parse_printed(whole)


def _long_list(text: Text) -> Iterator[Any]:
    """The items of a JSON list that is too long to hold."""
    items = ijson.sendable_list()
    parser = ijson.items_coro(items, "item", map_type=printed.Record)
    unfinished = 0  # characters since the last item
    try:
        for piece in filter(None, text.pieces()):
            parser.send(piece.encode())
            unfinished = 0 if items else unfinished + len(piece)
            if unfinished > MAX_VALUE:
                raise CertifyError(f"an item is past the limit of {MAX_VALUE} characters")
            yield from map(_with_numerals, items)
            items.clear()
        parser.close()
    except (ijson.JSONError, RecursionError) as error:
        cause = f"this long list is cut short, or is not plain JSON ({str(error).splitlines()[0]})"
        raise CertifyError(f"{cause}; write JSON Lines, with one arrival on each line") from None


def _with_numerals(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_numerals(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_with_numerals, value))
    return printed.Numeral(value) if isinstance(value, Decimal) else value


def opened(text: Text, reading: Reading) -> tuple[Numbered, Lines | None]:
    """A file's values. If they come line by line, there are also the lines that are left."""
    reading.format = "JSON Lines"
    if _LONG_LIST.match(text.start(1000)) and len(text.start(MAX_VALUE)) == MAX_VALUE:
        return _entries(_long_list(text), reading), None
    lines = Lines(text.pieces(), MAX_VALUE)
    return _by_line(lines, reading), lines


def _entries(rows: Iterator[Any], reading: Reading) -> Numbered:
    reading.format = "JSON" if reading.format == "JSON Lines" else "one printed value"
    reading.note("a line number counts the entries of its list")
    return enumerate(rows, 1)


def read(text: Text, options: Options, reading: Reading) -> Iterator[Batch]:
    """The arrivals of a file of values."""
    records, (values, lines) = Records(options, reading), opened(text, reading)
    first = list(islice(values, _LOOK_AHEAD))
    if lines and len(first) == 1 and (rows := documents.arrivals(first[0][1], records)) is not None:
        values = _entries(iter(rows), reading)
        first = list(islice(values, _LOOK_AHEAD))
    values = chain(first, values)
    if first and (options.header or (options.header is None and _is_like_a_header(first))):
        if options.header:
            return records.batches(_under_header(values, reading))
        cause = f"{quote(first[0][1])} is read as an arrival, but has the names of a header"
        reading.doubt("rows", cause, "Say --header or --no-header", first[0][0])
    if lines is None or options.names_columns or options.missing is not None:
        return records.batches(values)
    return records.batches(values, lambda: _plain_batch(lines, records))


def _is_like_a_header(first: list[tuple[int, Any]]) -> bool:
    names, *below = (value for _, value in first)
    if not (isinstance(names, list | tuple) and all(type(name) is str for name in names)):
        return False
    others = [str(name) for row in below if isinstance(row, list | tuple) for name in row]
    return bool(others and words.neighbor_groups(names)) and not words.recur(names, others)


def _under_header(values: Numbered, reading: Reading) -> Numbered:
    reading.header, names = next(values)
    for line, row in values:
        if not all(isinstance(each, list | tuple) for each in (names, row)) or len(row) > len(
            names
        ):
            raise CertifyError("with --header, each list must fit the first one", line)
        yield line, dict(zip(map(str, names), row, strict=False))


def _plain_batch(lines: Lines, records: Records) -> Batch | None:
    """The next lines at once, if each holds plain names and nothing else."""
    block = lines.peek(BATCH)
    are_said = "".join(block[:1]).startswith("{")
    found = _PLAIN_LINES[are_said].findall("\n".join(block))
    if not block or len(found) != len(block) or max(map(len, found)) > MAX_NAME:
        return None
    try:
        rows = json.loads(f"[{','.join(found)}]")
    except ValueError:
        return None
    kinds = set(map(type, chain.from_iterable(rows)))
    if len(rows) != len(block) or kinds not in ({str}, {int}):
        return None
    first = lines.number + 1
    lines.skip(len(block))
    rows = rows if kinds == {str} else [tuple(map(str, row)) for row in rows]
    return records.builder.plain_batch(range(first, first + len(block)), rows, are_said)
