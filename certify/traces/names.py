"""What names a vertex: a table's cell, or a value of JSON or Python."""

from __future__ import annotations

import re
import shlex
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Rational, Real
from operator import itemgetter
from typing import Any

from ..kernel.errors import CertifyError, quote
from ..kernel.records import MAX_NAME
from ..number import to_text
from . import printed
from .columns import NO_ARRIVAL
from .model import Reading
from .options import Options
from .printed import Numeral
from .rows import NUMBER, Quoted

GAPS = frozenset(["", *r"nan NaN NA <NA> N/A n/a #N/A None null NULL \N".split()])
NO_VALUE = GAPS | set("- none nil <nil> nothing missing undefined".split())  # in a log's columns
_NO_MATCH = NO_VALUE | {"-1", "unmatched"}
_FLOAT = re.compile(r"-?[0-9]{1,16}([.,][0-9]{0,40})?([eE][+-]?[0-9]{1,2})?")
_R_INTEGER = re.compile(r"[1-9](\.[0-9]+)?e\+[0-9]{2}")  # R writes 100000 as 1e+05
_LARGEST_EXACT = 2**53  # from here on, two integers may have one float
_BRACKET_OR_SEPARATOR = re.compile(r"[][(){}<>=,;:|\t]")
_TUPLE = re.compile(r"\([^(),]+(,[^(),]+)+\)")  # as networkx names the vertices of a grid
_QUOTED_SIDE = -2  # names in quotes may mix, so their kind serves only the fast test
_QUOTE_IT = "If it is a name, put it in quotes or say --no-strict"


def whole(text: str) -> str | None:
    """The integer that a number such as 2, 2.0 or 2.000e+00 stands for; else None."""
    if not _FLOAT.fullmatch(text):
        return None
    value = Decimal(text.replace(",", "."))
    return str(int(value)) if value == int(value) and abs(value) < _LARGEST_EXACT else None


def is_list(value: object) -> bool:
    """Whether a value holds items, as a list, set or array does. Text and mappings do not count."""
    if isinstance(value, str | int | bytes | Mapping):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def is_gap(value: object) -> bool:
    """None, NaN, and pandas' own kinds of missing value."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    is_float = isinstance(value, Numeral | Real) and not isinstance(value, Rational)
    return is_float and str(value).lower() == "nan"


class ValueNamer:
    """Turns values into names, so that 2, 2.0 and "2" are one vertex. A gap has the name ""."""

    def __init__(self, options: Options, reading: Reading) -> None:
        self.reading, self.missing = reading, options.missing
        self.line: int | None = None  # of the row at hand
        self.negatives: dict[bool, str] = {}  # the first, by whether it is -1
        self.objects: dict[str, object] = {}  # by name, those that are neither text nor numbers

    def _doubt(self, cause: str, remedy: str) -> None:
        self.reading.doubt("names", cause, remedy, self.line)

    def name(self, value: Any) -> str:
        """The name of any value."""
        if type(value) is str or type(value) is Quoted:
            return "" if self.missing and value in self.missing else str(value)
        if type(value) is int and 0 <= value < _LARGEST_EXACT:
            return self.name(str(value)) if self.missing else str(value)
        if is_gap(value):
            return ""
        if isinstance(value, bool) or not isinstance(value, list | Hashable):
            raise CertifyError(f"{quote(value)} cannot be the name of a vertex")
        if isinstance(value, list | tuple):
            return self._compound(value)
        text = to_text(value)
        if isinstance(value, Integral):
            return self.number(text)
        if isinstance(value, Numeral | Real):
            return self.number(whole(text) or text)
        if not isinstance(value, str) and self.objects.setdefault(text, value) != value:
            raise CertifyError(f"two different vertices are both written {quote(text)}")
        return self.name(text)

    def number(self, text: str) -> str:
        """The name of a number. -1 is a gap, unless --missing says what the gaps are."""
        if self.missing is None and text.startswith("-"):
            self.negatives.setdefault(text == "-1", text)
            if len(self.negatives) == 2:
                cause = f"{quote(self.negatives[False])} is a vertex, so -1 may be one too"
                self._doubt(cause, "Settle it with --missing=-1 or --missing=")
            if text == "-1":
                self.reading.note("-1 was read as no vertex")
                return ""
        if re.search(r"[.,]0*[1-9]|[eE]-", text):
            cause = f"{quote(text)} is no whole number, and may be a weight, a time or a dual"
            self._doubt(cause, f"Name the neighbours' --columns. {_QUOTE_IT}")
        return self.name(str(text))

    def _compound(self, value: Sequence[Any]) -> str:
        """A tuple is one name. A list in the place of a name is R's box round one, or in doubt."""
        if isinstance(value, list) and len(value) <= 1 and not any(map(is_list, value)):
            return self.name(value[0]) if value else ""
        has_values = any(isinstance(part, list | dict) for part in value) or (
            any(isinstance(part, Numeral | float) for part in value) and str in map(type, value)
        )
        if isinstance(value, list) or has_values:
            cause = f"the list {quote(value)} stands in the place of one name"
            remedy = "List each vertex on its own, or name the neighbours' --columns"
            self._doubt(cause, remedy)
        return self.name(to_text(tuple(value)))

    def decision(self, value: Any, names: Sequence[str]) -> str:
        """The vertex that `matched` names; "" for no match."""
        if isinstance(value, str) and value in names:
            return str(value)
        if type(value) is int and str(value) in names:
            return str(value)
        if isinstance(value, bool) or (
            isinstance(value, str) and value.lower() in ("true", "false")
        ):
            raise CertifyError("matched must be the neighbour that was taken, not true or false")
        if isinstance(value, str) and printed.STARTS_A_VALUE.match(value):
            value = printed.parse(value)
        elif isinstance(value, str) and NUMBER.fullmatch(value):
            value = whole(value) or value
        name = self.name(value)
        return "" if name in _NO_MATCH and name not in names else name


class CellNamer(ValueNamer):
    """Turns a table's cells into names, and raises the doubts about them.

    In the columns `floats`, 2.0 is 2. `separator_is_sure` says that a header or the user gave it.
    """

    def __init__(
        self, options: Options, reading: Reading, floats: set[int], separator_is_sure: bool
    ) -> None:
        super().__init__(options, reading)
        self.floats, self.separator_is_sure = floats, separator_is_sure
        self.gaps = GAPS if options.missing is None else frozenset(["", *options.missing])
        self.first_of_side: dict[int, tuple[bool, str]] = {}  # whether it is a number, and its text

    def are_plain(self, cells: Sequence[str], rows_are_split: bool) -> bool:
        """A fast test that each of these cells is its own name, and raises no doubt."""
        kinds = {is_number for is_number, _ in self.first_of_side.values()}
        letters = "".join(cells)
        if len(kinds) != 1 or self.floats or not letters or max(map(len, cells)) > MAX_NAME:
            return False
        if kinds == {True}:
            return letters.isdecimal() and (not self.missing or self.gaps.isdisjoint(cells))
        for sign in "_.-/@' " if rows_are_split else "_.":
            letters = letters.replace(sign, "")
        initials = set(map(itemgetter(0), cells))
        may_be_gaps = not initials.isdisjoint(gap[:1] for gap in self.gaps)
        are_words = letters.isalnum() and "".join(initials).isalpha()
        return are_words and (not may_be_gaps or self.gaps.isdisjoint(cells))

    def doubt_unsplit(self, cell: str, usual_signs: set[str]) -> None:
        """A row of one cell must not hold a separator that the cells of longer rows lack."""
        if type(cell) is Quoted or cell in self.gaps or NUMBER.fullmatch(cell):
            return
        signs = re.findall(r"[\s=:]" if usual_signs else r"[^\w.]", cell)
        if sign := next((each for each in signs if each not in usual_signs), None):
            self._doubt_separator(cell, sign)

    def _doubt_separator(self, cell: str, sign: str) -> None:
        cause = f"the name {quote(cell)} holds {quote(sign)}, so it may be several things"
        remedy = (
            "Remove any labels, prefixes and totals. If there are none, say which --separator the "
            "file has"
        )
        self._doubt(cause, remedy)

    def cell_name(self, cell: str, column: int, side: int) -> str:
        """The name in a cell. Cells of one `side` must be all numbers, or all words."""
        if len(cell) > MAX_NAME:
            raise CertifyError(f"a name is past the limit of {MAX_NAME} characters")
        is_quoted = type(cell) is Quoted
        if cell in self.gaps and not (is_quoted and cell and self.missing is None):
            if cell:
                self.reading.note(f"{quote(cell)} was read as no vertex")
            return ""
        is_number = cell.isdecimal() or bool(NUMBER.fullmatch(cell))
        if is_number and (column in self.floats or _R_INTEGER.fullmatch(cell)):
            cell = whole(cell) or cell
        if is_quoted:
            self.first_of_side.setdefault(_QUOTED_SIDE, (is_number, cell))
            if cell[0] in "[{":
                self._doubt_signs(cell)
            return self.number(cell) if cell == "-1" else str(cell)
        if is_number:
            cell = cell if cell.isdecimal() and not self.missing else self.number(cell)
        elif not cell.isalnum():
            self._doubt_signs(cell)
        if cell and self.first_of_side.setdefault(side, (is_number, cell))[0] != is_number:
            self._doubt_kinds(cell, self.first_of_side[side][1])
        return cell

    def _doubt_signs(self, cell: str) -> None:
        if not re.search(r"\w", cell):
            remedy = f"If it means no vertex, say --missing={shlex.quote(cell[:9])}. {_QUOTE_IT}"
            self._doubt(f"{quote(cell)} has no letter or digit", remedy)
        elif _TUPLE.fullmatch(cell):
            return
        elif cell[0] in "[({" or printed.left_open(cell):
            cause = f"{quote(cell)} may be a printed value or a piece of one, and not a name"
            self._doubt(cause, "Write the arrivals as JSON, or say --no-strict")
        elif not self.separator_is_sure and (sign := _BRACKET_OR_SEPARATOR.search(cell)):
            self._doubt_separator(cell, sign[0])

    def _doubt_kinds(self, cell: str, first: str) -> None:
        cause = f"the names mix words with numbers, as {quote(first)} and {quote(cell)}"
        remedy = (
            f"{NO_ARRIVAL}, or name the neighbours' --columns. If each "
            f"row is an edge from an online vertex, say --layout edges. {_QUOTE_IT}"
        )
        self._doubt(cause, remedy)
