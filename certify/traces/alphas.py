"""Read an author's table of k and α(k), in any form that a trace may have."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from .. import files
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Exact, parse
from ..kernel.tables import MAX_ROWS
from . import cells, printed, roles
from .cells import Row
from .dialects import JsonDialect
from .formats import json_text, printed_text
from .model import Options, Reading
from .naming import is_list
from .sniff import signatures
from .sniff.separator import find_separator
from .sniff.table import separator_of
from .spelling import NONE_WORDS
from .text import Text

_MAX_TITLES, _MAX_POWERS = 3, 64
_LEVEL_NAMES = ("k", r"level|n|i")  # the likeliest first
_ALPHA_NAMES = (
    r"alphas?(of)?[kni]?",
    r"alphak?(exact|values?)",
    r"alphak?(in)?decimals?",
    r"ak?|value",
)
_POWER = re.compile(r" ([+-]) 2\^-([0-9]{1,4})(?= [+-] |$)")
_SHAPE = "a row must give k and alpha, under the header k,alpha"


def _text_rows(text: Text, reading: Reading) -> Iterator[Row]:
    whole_sample = text.sample()
    given, sample = separator_of(whole_sample, Options())
    separator = given or find_separator(sample.filled())
    rows = cells.rows(text.lines(), separator, lambda kind, *_: reading.skip(kind))
    for line, row in islice(rows, int(sample is not whole_sample), None):
        if not cells.is_rule(row):
            yield line, [c if separator == "," or "(" in c else c.replace(",", ".") for c in row]


def _cell(value: Any) -> str:
    if isinstance(value, dict) and "exact" in value:  # a number as certify's JSON has it
        value = value["exact"]
    return "" if value is None else printed.number_of(value)


def _entries(value: Any) -> Iterable[Any]:
    """The rows inside a file's only value: a list of them, a table by column, or α by k."""
    if not isinstance(value, dict):
        return value if is_list(value) and all(map(_is_row, value)) else [value]
    if all(key.isdigit() for key in value):
        return [item if _is_row(item) else [k, item] for k, item in value.items()]
    columns = [list(part.values()) if isinstance(part, dict) else part for part in value.values()]
    if all(is_list(part) and len(part) == len(columns[0]) for part in columns):
        return [dict(zip(value, row, strict=True)) for row in zip(*columns, strict=True)]
    return [value]


def _is_row(value: Any) -> bool:
    return is_list(value) or (isinstance(value, dict) and "exact" not in value)


def _value_rows(values: Iterator[tuple[int, Any]]) -> Iterator[Row]:
    """JSON or printed values as rows. A record gives two: its keys as a header, then its values."""
    first = list(islice(values, 2))
    if len(first) == 1:
        first = [(first[0][0], entry) for entry in _entries(first[0][1])]
    for line, value in chain(first, values):
        if not (_is_row(value) and value):
            raise CertifyError(_SHAPE, line)
        if isinstance(value, dict):
            yield line, list(value)
            value = list(value.values())
        yield line, list(map(_cell, value))


def _rows(text: Text, reading: Reading) -> Iterator[Row]:
    signatures.refuse_other_formats(text.head, "save it as CSV, under the header k,alpha")
    dialect = signatures.values_dialect(text.head, Options())
    if isinstance(dialect, JsonDialect):
        return _value_rows(json_text.values(text, dialect, reading))
    return _value_rows(printed_text.values(text, reading)) if dialect else _text_rows(text, reading)


def _position(names: list[str], patterns: Iterable[str]) -> int | None:
    """The column that fits the likeliest pattern, if just one does."""
    for pattern in patterns:
        if found := [i for i, name in enumerate(names) if re.fullmatch(pattern, roles.plain(name))]:
            return found[0] if len(found) == 1 else None
    return None


def _pairs(rows: Iterable[Row], reading: Reading) -> Iterator[tuple[int, str, str]]:
    """(line, k, α). With no header, those are the only two columns."""
    columns: tuple[int, int] | None = None
    width, titles, has_labels = 2, 0, False
    for line, row in rows:
        level, alpha = _position(row, _LEVEL_NAMES), _position(row, _ALPHA_NAMES)
        if level is not None and alpha is not None:
            columns, width = (level, alpha), len(row)
            for index, name in enumerate(row):
                if name and index not in columns:
                    reading.ignore(f"column {quote(name)}")
            continue
        row = [printed.number_of(printed.parse(c)) if printed.looks_printed(c) else c for c in row]
        if columns and len(row) == width + 1 and row[0].isdigit() and row[1].isdigit():
            has_labels = has_labels or row[0] == "0"  # pandas prints row numbers with no name
            row = row[1:] if has_labels else row
        if not (columns or row[0][:1].isdigit() or any(row[1:])) and titles < _MAX_TITLES:
            titles += 1
            continue
        level, alpha = columns = columns or (0, 1)
        if len(row) != width or not row[level][:1].isdigit():
            raise CertifyError(_SHAPE, line)
        yield line, row[level], row[alpha]


def read_table(path: files.Path, reading: Reading) -> list[Exact]:
    """α(1), α(2), ... up to the last k in the file.

    The rows may come in any order, but each k must be there once. A row for k = 0 is allowed if its
    α is 0, and is not returned.
    """
    table: dict[int, Exact] = {}
    with files.reading(path) as stream:
        for line, level, value in _pairs(_rows(Text(stream, reading), reading), reading):
            try:
                k, alpha = _entry(level, value)
            except CertifyError as error:
                raise CertifyError(error.cause, line) from None
            if k in table:
                raise CertifyError(f"k = {k} is given twice", line)
            table[k] = alpha
    levels = range(1, max([1, *table]) + 1)
    if missing := [k for k in levels if k not in table]:
        raise CertifyError(f"there is no row for k = {missing[0]}; give every k from 1 to the last")
    return [table[k] for k in levels]


def _number(text: str) -> Exact:
    """A number in the kernel's grammar, with any terms such as 2^-62, as `certify table` has."""
    total = parse(_POWER.sub("", text, count=_MAX_POWERS))
    for sign, exponent in _POWER.findall(text):
        total += Exact(1 if sign == "+" else -1, 0, 2 ** int(exponent))
    return total


def _entry(level: str, value: str) -> tuple[int, Exact]:
    k = parse(level)
    if k.b or k.den != 1 or not 0 <= k.a <= MAX_ROWS:
        raise CertifyError(f"k = {quote(level)} is not a level up to the limit, {MAX_ROWS}")
    if value in NONE_WORDS:
        raise CertifyError(f"α({k.a}) is {quote(value) if value else 'empty'}; write its number")
    alpha = _number(value)
    if k == 0 and alpha != 0:
        raise CertifyError("α(0) must be 0")
    return k.a, alpha
