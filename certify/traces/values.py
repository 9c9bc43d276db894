"""What a JSON value or a Python object stands for: a name, a gap, a list or a record."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any

from ..kernel.errors import CertifyError, quote
from ..number import to_text
from . import fields
from .model import Options, Reading


class Numeral(str):
    """A JSON number with a point or an exponent, kept as it was written."""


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


def labelled(value: Any) -> Any:
    """A named tuple, or a row of pandas or numpy, as a record if its labels name neighbours."""
    if type(value).__name__ in ("AtlasView", "AdjacencyView"):  # networkx's graph[vertex]
        return list(value)
    labels = getattr(value, "_fields", None)
    if not labels:
        dtype = getattr(value, "dtype", None)
        labels = getattr(dtype, "names", None)
    if labels is None and hasattr(value, "iloc"):
        labels = list(value.index)
    if labels and fields.neighbor_positions(list(map(str, labels))):
        return {
            key: None if is_gap(item) else item for key, item in zip(labels, value, strict=True)
        }
    return value


class ValueNamer:
    """Turns values into vertex names, so that 2, 2.0 and "2" all name one vertex."""

    def __init__(self, options: Options, reading: Reading) -> None:
        self.options, self.reading = options, reading
        self.objects: dict[str, object] = {}  # names that are neither text nor numbers

    def name(self, value: Any) -> str:
        """A vertex's name as text; empty for a gap."""
        if type(value) is str:
            return "" if value in (self.options.missing or ()) else value
        if isinstance(value, bool) or not isinstance(value, Hashable):
            raise CertifyError(f"{quote(value)} cannot be the name of a vertex")
        if is_gap(value):
            return ""
        if isinstance(value, Numeral | Real) and not isinstance(value, Integral):
            text = str(value)
            if re.fullmatch(r"-?\d{1,15}\.0*|-?\d(\.\d{1,20})?[eE]\+(0\d|1[0-4])", text):
                whole, rest = divmod(Decimal(text), 1)
                return text if rest else self.name(int(whole))
            return text
        text = to_text(value)
        if text == "-1" and self.options.missing is None:
            self.reading.warn("-1 was read as no vertex. Settle it with --missing=-1 or --missing=")
            return ""
        plain = isinstance(value, str | Integral)
        if not plain and self.objects.setdefault(text, value) != value:
            raise CertifyError(f"two different vertices are both written {quote(text)}")
        return self.name(text)
