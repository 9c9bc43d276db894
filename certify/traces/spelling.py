"""How files spell numbers, times and the absence of a value."""

from __future__ import annotations

import re
from decimal import Decimal

NONE_WORDS = frozenset(["", *r"nan NaN NA <NA> N/A n/a #N/A None none null NULL \N -".split()])
# How other languages print no value. In a table these may as well be names, as in a graph of words.
NULLS = frozenset("nil <nil> nothing missing undefined Optional.empty".split())
NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|\.\d+)([eE][+-]?\d+)?")
NATURAL = re.compile(r"0|[1-9][0-9]*")
COUNT = re.compile(r"[0-9]{1,18}")
TIME = re.compile(r"\d{9,19}(\.\d+)?|\d{1,4}([-/.])\d\d?\2\d{1,4}([T ]\d.*)?|\d\d?:\d\d(:[\d.]+)?")
FLOAT = re.compile(r"-?\d+(\.0*|,0+)|-?\d([.,]\d*)?[eE]\+\d\d")  # one that may be whole
R_INTEGER = re.compile(r"[1-9](\.\d+)?e\+\d\d")  # R writes 100000 as 1e+05, and loses no digit
LARGEST_EXACT = 2**53  # from here on, two integers may have one float


class Numeral(str):
    """A number with a point or an exponent, in JSON or in a printed value, kept as written."""


def whole(text: str) -> int | None:
    """The integer that a float such as 2.0, 2. or 2.000e+00 stands for; None for any other text."""
    if len(text) > 40 or not FLOAT.fullmatch(text):
        return None
    if text.endswith(".0"):
        return int(text[:-2])
    value = Decimal(text.replace(",", "."))
    return int(value) if value == int(value) else None


def is_zero(text: str) -> bool:
    """Whether a text is the number 0, in any notation."""
    return bool(re.fullmatch(r"[+-]?(0+([.,]0*)?|\.0+)([dDeE][+-]?\d+)?", text))


def natural_order(name: str) -> tuple[str, int, str]:
    """A key that sorts by the letters and then by the number, so that j2 < j10 < o1."""
    return name.rstrip("0123456789"), len(name), name
