"""Read an author's table of k and α(k), in the forms that a trace may have."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from .. import files
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Exact, parse
from ..kernel.tables import MAX_ROWS
from ..number import to_text
from . import printed, words
from .keyed_rows import KeyedRow, KeyedTable
from .model import Reading
from .names import GAPS, is_list
from .rows import NUMBER

_MAX_POWERS = 64
_LEVEL_NAMES = ("k|level", "")  # the better first; the last is that of pandas' index
_ALPHA_NAMES = ("alphak?", "alphak?(in)?decimals?")
_POWER = re.compile(r" ([+-]) 2\^-([0-9]{1,4})(?= [+-] |$)")

GivenAlphas = files.Path | Iterable[Any]


def _columns(names: Sequence[str]) -> list[int] | None:
    """The positions of k and of α, if the names give just one of each."""
    positions = []
    for patterns in _LEVEL_NAMES, _ALPHA_NAMES:
        fitting = ([n for n in names if re.fullmatch(each, words.plain(n))] for each in patterns)
        if len(found := next(filter(None, fitting), [])) != 1:
            return None
        positions.append(names.index(found[0]))
    return positions


_TABLE = KeyedTable("k", "alpha", lambda names: bool(_columns(names)), _columns)


def _given_rows(given: Iterable[Any]) -> Iterator[KeyedRow]:
    """Of a mapping by k, of rows with k and alpha, or of the values from α(1) on."""
    if hasattr(given, "items"):
        yield from ((0, k, alpha) for k, alpha in given.items())
        return
    for position, item in enumerate(given, 1):
        if isinstance(item, Mapping):
            yield 0, item.get("k"), item.get("alpha")
        elif position == 1 and item == 0:
            raise CertifyError("a list starts at α(1), so leave out α(0); or give a mapping by k")
        else:
            yield 0, position, item


def read_table(source: GivenAlphas, reading: Reading) -> list[Exact]:
    """α(1), α(2), ... up to the last k in a file, or in a Python object.

    The rows may come in any order, but each k must be there once. A row for k = 0 is allowed if its
    α is 0, and is not returned.
    """
    table: dict[int, Exact] = {}
    if isinstance(source, str | os.PathLike):
        rows = _TABLE.rows(source, None, reading)
    else:
        rows = _given_rows(source)
    for line, level, value in rows:
        try:
            k, alpha = _entry(_text(level), _text(value))
        except CertifyError as error:
            raise CertifyError(error.cause, line) from None
        if k in table:
            raise CertifyError(f"k = {k} is given twice", line)
        table[k] = alpha
    levels = range(1, max([1, *table]) + 1)
    if missing := [k for k in levels if k not in table]:
        raise CertifyError(f"there is no row for k = {missing[0]}; give every k from 1 to the last")
    return [table[k] for k in levels]


def _text(value: Any) -> str:
    if isinstance(value, str) and printed.STARTS_A_VALUE.match(value):
        value = value if is_list(inside := printed.parse(value)) else inside
    if isinstance(value, dict) and "exact" in value:  # a number as certify's JSON has it
        value = value["exact"]
    text = "" if value is None else to_text(value)
    return text.replace(",", ".") if NUMBER.fullmatch(text) else text


def _number(text: str) -> Exact:
    """A number in the kernel's grammar, with any terms such as 2^-62, as `certify table` has."""
    total = parse(_POWER.sub("", text, count=_MAX_POWERS))
    for sign, exponent in _POWER.findall(text):
        total += Exact(1 if sign == "+" else -1, 0, 2 ** int(exponent))
    return total


def _entry(level: str, value: str) -> tuple[int, Exact]:
    """A row's k and α."""
    if not NUMBER.fullmatch(level):
        raise CertifyError(f"{quote(level)} is no level; {_TABLE.shape}")
    k = parse(level)
    if k.den != 1 or not 0 <= k.a <= MAX_ROWS:
        raise CertifyError(f"k = {quote(level)} is not a level up to the limit, {MAX_ROWS}")
    if value in GAPS:
        raise CertifyError(f"α({k.a}) is {quote(value) if value else 'empty'}; write its number")
    alpha = _number(value)
    if k == 0 and alpha != 0:
        raise CertifyError("α(0) must be 0")
    return k.a, alpha
