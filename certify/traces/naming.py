"""What names a vertex: a table's cell, or a value of JSON or Python."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral, Rational, Real
from typing import Any

from ..kernel.errors import CertifyError, quote
from ..number import to_text
from . import printed
from .cells import ATTRIBUTES, Quoted
from .dialects import Naming
from .model import Doubt, Names, Recorder
from .neighbors import check_lengths
from .spelling import LARGEST_EXACT, NONE_WORDS, NULLS, R_INTEGER, Numeral, whole
from .text import SPREADSHEET_ERROR

ONLY_SIGNS = r"[!-/:-@\[-^`{-~]+"  # a cell with no letter, digit or underscore
R_RANGE = re.compile(r"([0-9]{1,18}):([0-9]{1,18})")
_NEEDS_A_LOOK = re.compile(rf"[\[\](){{}}#]|\A{ONLY_SIGNS}\Z")
_NO_MATCH = NONE_WORDS | NULLS | {"-1"}
_CUT_OFF = re.compile(r"[\w.]*[\[({].+|[\[({]")
_FRACTION = Doubt(
    "names",
    "a number between 0 and 1 was read as a vertex, but may be a flow or a dual",
    "Give a record the key 'neighbors', or write such a name as text",
)


def _gap_doubt(word: str) -> Doubt:
    remedy = f"Settle it with --missing={word} or --missing="
    return Doubt("names", f"{quote(word)} was read as no vertex", remedy)


def _compound_doubt(name: str) -> Doubt:
    remedy = "If it holds several vertices, or a vertex and a value, list each vertex on its own"
    return Doubt("names", f"a list such as {quote(name)} was read as one name", remedy)


def _is_coordinates(items: printed.Items) -> bool:
    """Whether a printed value is a tuple like (0, 1), and not one like ('a', 0.5)."""
    return items.text.startswith("(") and len(set(map(type, items))) == 1


class CellNamer:
    """A table's cells to names. They are text, but for integers that are written as floats."""

    def __init__(self, naming: Naming, recorder: Recorder) -> None:
        self.naming, self.recorder = naming, recorder
        self.saw_compound = False

    def name(self, cell: str, column: int, line: int) -> str:
        """The vertex that a cell names; empty for a gap."""
        naming = self.naming
        if not cell.isalnum():
            if cell not in naming.gaps and _NEEDS_A_LOOK.search(cell):
                cell = self._without_syntax(cell, line)
            if column in naming.floats or (naming.numbered and R_INTEGER.fullmatch(cell)):
                cell = printed.name_of(cell)
        return self._unless_gap(cell) if cell in naming.gaps else str(cell)

    def _unless_gap(self, cell: str) -> str:
        if cell not in self.naming.gaps:
            return cell
        if cell in self.naming.doubtful_gaps:
            self.recorder.doubt(_gap_doubt(cell))
        elif cell and not self.naming.gaps_are_given:
            self.recorder.note(f"{quote(cell)} was read as no vertex")
        return ""

    def _refuse_error(self, cell: str) -> None:
        settled = self.naming.gaps_are_given or cell in self.naming.gaps
        if SPREADSHEET_ERROR.fullmatch(cell) and not settled:
            raise CertifyError(f"{cell} is a spreadsheet's error; mend it, or say --missing")

    def _without_syntax(self, cell: str, line: int) -> str:
        """A name is no piece of another notation. In quotes, all its signs are meant."""
        self._refuse_error(cell)
        if cell.startswith(("np.", "tensor(")) and printed.looks_printed(cell):
            return printed.name_of(printed.parse(cell))
        if isinstance(cell, Quoted):
            return cell
        remedy = "If it is a name, put it in quotes"
        left_open = printed.left_open(cell)
        if (
            cell == "..."
            or ATTRIBUTES.fullmatch(cell)
            or (left_open > 0 and _CUT_OFF.fullmatch(cell))
        ):
            cause = f"{quote(cell)} is a piece of a printed value"
            raise CertifyError(f"{cause}; write the arrivals in full, as CSV or JSON. {remedy}")
        if left_open or re.fullmatch(ONLY_SIGNS, cell):
            cause = f"line {line}: {quote(cell)} was read as a vertex, but looks like punctuation"
            self.recorder.doubt(Doubt("names", cause, remedy, line))
        return cell

    def listed(self, cell: str) -> list[str]:
        """The names in a cell that lists them, such as a b, a;b, ['a', 'b'] or c(1, 2)."""
        if self.naming.ranges and (ends := R_RANGE.fullmatch(cell)):
            first, last = int(ends[1]), int(ends[2])
            names = list(map(str, printed.span(min(first, last), max(first, last), cell)))
            return names if first < last else names[::-1]
        self._refuse_error(cell)
        value = printed.parse(cell)
        items = value if isinstance(value, printed.Items) else [value]
        for item in items:
            if isinstance(item, dict):
                raise CertifyError(f"{quote(cell)} is no list of names; write it as ['a', 'b']")
            compound = isinstance(item, printed.Items) and not _is_coordinates(item)
            if compound and not self.saw_compound:
                self.saw_compound = True
                self.recorder.doubt(_compound_doubt(str(item)))
        return ["" if item is None else self._unless_gap(printed.name_of(item)) for item in items]

    def decision(self, cell: str, neighbors: Names) -> str:
        """The vertex in a `matched` cell; empty for no match."""
        if cell in neighbors:
            return str(cell)
        if cell.lower() in ("true", "false"):
            raise CertifyError("matched must be the neighbour that was taken, not true or false")
        is_printed = printed.looks_printed(cell) or cell[:1] == cell[-1:] == "'"
        value = printed.parse(cell) if is_printed else cell
        if isinstance(value, printed.Items) and len(value) <= 1:
            value = value[0] if value else ""
        name = printed.name_of(value)
        is_none = name in self.naming.gaps or name in _NO_MATCH
        return "" if is_none and name not in neighbors else name


def _as_name(value: object) -> str:
    """A value's text. How deep a one Python can print depends on its version, so limit it here."""
    text = to_text(value)
    check_lengths([text])
    return text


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


def has_three(values: Iterable[Any]) -> bool:
    """Whether the values name more than two vertices, as far as shows without reading them."""
    names = {to_text(value).removesuffix(".0") for value in values if not is_gap(value)}
    return len(names - {"", "-1"}) > 2


def as_tuple(value: Any, depth: int = 0) -> Any:
    """JSON writes a tuple as a list. This is the tuple again; any other value stays as it is."""
    if type(value) is not list or depth > printed.MAX_DEPTH:
        return value
    return tuple(as_tuple(item, depth + 1) for item in value)


class ValueNamer:
    """Turns values into vertex names, so that 2, 2.0 and "2" all name one vertex."""

    def __init__(self, missing: tuple[str, ...] | None, recorder: Recorder) -> None:
        self.missing, self.recorder = missing, recorder
        self.objects: dict[str, object] = {}  # names that are neither text nor numbers
        self.saw_compound = False

    def name(self, value: Any) -> str:
        """A vertex's name as text; empty for a gap."""
        if type(value) is str:
            return "" if value in (self.missing or ()) else value
        if type(value) is int and 0 <= value < LARGEST_EXACT:
            return self.name(str(value))
        if isinstance(value, printed.Wrapped):
            text = str(value)
            return self.name(
                printed.parse(text) if text in ("-1", "nan") else printed.name_of(text)
            )
        if type(value) is list or isinstance(value, printed.Items):
            return self._compound(value)
        if isinstance(value, bool) or not isinstance(value, Hashable):
            raise CertifyError(f"{quote(value)} cannot be the name of a vertex")
        if is_gap(value):
            return ""
        if isinstance(value, Numeral | Real) and not isinstance(value, Integral):
            integer = whole(str(value))
            exact = integer is not None and abs(integer) < LARGEST_EXACT
            if str(value).startswith("0.") and not exact:
                self.recorder.doubt(_FRACTION)
            return self.name(integer) if exact else str(value)
        text = _as_name(value)
        if text == "-1" and self.missing is None:
            self.recorder.doubt(_gap_doubt(text))
            return ""
        plain = isinstance(value, str | Integral)
        if not plain and self.objects.setdefault(text, value) != value:
            raise CertifyError(f"two different vertices are both written {quote(text)}")
        return self.name(text)

    def _compound(self, value: Any) -> str:
        """A list in the place of a name: R's box round one name, or else a tuple."""
        parts = as_tuple(value)
        if any(isinstance(part, dict) for part in parts):
            raise CertifyError(f"{quote(value)} cannot be the name of a vertex")
        if type(value) is list and len(parts) <= 1:
            return self.name(parts[0]) if parts else ""
        if type(value) is list or not _is_coordinates(value):
            self.doubt_compound(parts)
        return _as_name(parts)

    def doubt_compound(self, value: object) -> None:
        """Doubt a name that may be several. The first such name speaks for all."""
        if not self.saw_compound:
            self.saw_compound = True
            self.recorder.doubt(_compound_doubt(to_text(value)))
