"""The library's number type, exact or enclosed, numbers from callers, and results as JSON."""

from __future__ import annotations

import json
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsIndex

from .kernel.errors import CertifyError, quote
from .kernel.exact import ETA as ETA_EXACTLY
from .kernel.exact import ZERO, Bounds, Exact, parse_stated
from .kernel.wording import readable
from .notation import (
    PLACES,
    decimal,
    is_rounding_residue,
    is_short,
    latex,
    magnitude,
    pretty,
    rounded,
    rounded_up,
)


def to_text(value: object) -> str:
    """A Python value in the number grammar. A float stands for the decimal that prints it."""
    if isinstance(value, Number) and value.exact is None:
        raise CertifyError(f"{value} is an enclosure, and an exact number is needed")
    try:
        return str(value)
    except (ValueError, RecursionError):
        raise CertifyError("a value is past the limit on digits or on nesting") from None


def integer(option: str, value: object) -> int:
    """An option's value, which must be an integer."""
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise CertifyError(f"--{option} takes an integer, not {quote(value)}")
    return operator.index(value)


def checked_integer(option: str, value: object, limit: int, least: int = 1) -> int:
    """The same, from `least` to a limit."""
    if not least <= (checked := integer(option, value)) <= limit:
        raise CertifyError(f"--{option} must be between {least} and the limit of {limit}")
    return checked


def _bounds(value: object) -> Bounds | None:
    if isinstance(value, Number):
        return value.bounds
    if isinstance(value, int | float | Fraction | Decimal):
        try:
            top, bottom = value.as_integer_ratio()
        except (ValueError, OverflowError):  # NaN and the infinities
            return None
        return Bounds(Exact(top, 0, bottom))
    return None


class Number:
    """a + b·η with rational a and b, or a rigorous enclosure between two such numbers.

    It compares exactly with other Numbers, int, Fraction, Decimal and float. A comparison that an
    enclosure leaves open raises CertifyError.
    """

    __slots__ = ("bounds", "round_down")

    def __init__(self, value: object, round_down: bool = False) -> None:
        if not isinstance(value, Exact | Bounds):
            value = parse_stated(to_text(value))
        self.bounds: Bounds = value if isinstance(value, Bounds) else Bounds(value)
        self.round_down = round_down

    @property
    def exact(self) -> str | None:
        """The value as text, such as '11/4 - 3*eta'; None for an enclosure."""
        return str(self.bounds.low) if self.bounds.is_exact else None

    @property
    def low(self) -> Number:
        """The exact lower end of an enclosure; for an exact number, the same value."""
        return Number(self.bounds.low)

    @property
    def high(self) -> Number:
        """The exact upper end of an enclosure; for an exact number, the same value."""
        return Number(self.bounds.high)

    @property
    def _middle(self) -> Exact:
        return (self.bounds.low + self.bounds.high) / 2

    @property
    def decimal(self) -> str:
        """At least 12 places, and enough of them to show 7 digits of a small value."""
        value, places = self._middle, PLACES
        if self.bounds.is_exact and value != 0:
            places = max(places, 6 - magnitude(value))
        return rounded(value, places, self.round_down)

    def to_json(self) -> dict[str, str | None]:
        """The texts `exact` and `decimal`. An enclosure has None for `exact`, and its two ends."""
        record = {"exact": self.exact, "decimal": self.decimal}
        if not self.exact:
            record["low"] = self.low.exact
            record["high"] = self.high.exact
        return record

    def to_sympy(self) -> Any:
        """An expression in Symbol('eta'), or an AccumBounds of rationals for an enclosure."""
        import sympy

        low, high, scale = self.bounds.low, self.bounds.high, 1 << 128
        if self.bounds.is_exact:
            return (low.a + low.b * sympy.Symbol("eta")) / low.den
        ends = low.floor(scale), high.floor(scale) + 1
        return sympy.AccumBounds(*(sympy.Rational(end, scale) for end in ends))

    _sympy_ = to_sympy

    def _repr_latex_(self) -> str:
        return f"${latex(self.bounds.low)}$" if self.exact else rf"$\approx {self.decimal}$"

    def __str__(self) -> str:
        return readable(self.bounds) if self.bounds.is_exact else f"≈{self.decimal}"

    def __repr__(self) -> str:
        return f"Number({str(self)!r})" if self.exact else f"<Number {self}>"

    def __format__(self, spec: str) -> str:
        """With a precision or a type, as in .6f, it is a decimal. Otherwise it is its text."""
        numeric = re.search(r"(\.\d+|[eEfFgGn%])$", spec)
        return format(Decimal(decimal(self._middle, 60)) if numeric else str(self), spec)

    def __float__(self) -> float:
        return float(decimal(self._middle, 40))

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        low = self.bounds.low
        return hash(low if low.b else Fraction(low.a, low.den))

    def _compare(self, other: object, relation: Callable[[int, int], bool]) -> Any:
        if (bounds := _bounds(other)) is None:
            return NotImplemented
        gap = self.bounds - bounds
        possible_signs = range(gap.low.compare(0), gap.high.compare(0) + 1)
        answers = {relation(sign, 0) for sign in possible_signs}
        if len(answers) > 1:
            raise CertifyError(f"the enclosure cannot decide how {self} compares with {other}")
        return answers.pop()

    def __eq__(self, other: object) -> bool:
        """Two enclosures are equal when they have the same ends."""
        if (bounds := _bounds(other)) is None:
            return NotImplemented
        return (self.bounds.low, self.bounds.high) == (bounds.low, bounds.high)

    def __lt__(self, other: object) -> Any:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> Any:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> Any:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> Any:
        return self._compare(other, operator.ge)

    def __add__(self, other: Number | int | Fraction) -> Number:
        if (b := _bounds(other)) is None:
            return NotImplemented
        return Number(self.bounds + b)

    def __sub__(self, other: Number | int | Fraction) -> Number:
        if (b := _bounds(other)) is None:
            return NotImplemented
        return Number(self.bounds - b)

    def __rsub__(self, other: int | Fraction) -> Number:
        return -self + other

    def __neg__(self) -> Number:
        return self * -1

    def __abs__(self) -> Number:
        low, high = self.bounds.low, self.bounds.high
        return Number(Bounds(max(ZERO, low, 0 - high), max(high, 0 - low)))

    def __mul__(self, other: Number | int | Fraction) -> Number:
        if (b := _bounds(other)) is None:
            return NotImplemented
        if (self.bounds.low.b or self.bounds.high.b) and (b.low.b or b.high.b):
            raise CertifyError("η² is not a Number; use float() or to_sympy()")
        ends = [x * y for x in (self.bounds.low, self.bounds.high) for y in (b.low, b.high)]
        return Number(Bounds(min(ends), max(ends)))

    def __truediv__(self, other: Number | int | Fraction) -> Number:
        if (b := _bounds(other)) is None:
            return NotImplemented
        if not b.is_exact or b.low.b:
            raise CertifyError("a Number divides only by a rational; use float() or to_sympy()")
        if b.low == 0:
            raise CertifyError(f"{self} is divided by zero")
        return self * Fraction(b.low.den, b.low.a)

    def __round__(self, places: int = 0) -> Fraction:
        return round(Fraction(Decimal(rounded(self._middle, max(places, 0) + 60))), places)

    __radd__, __rmul__ = __add__, __mul__


ETA = Number(ETA_EXACTLY)  # the best ratio at degree 2


class UpperBound(Number):
    """A number whose decimals are rounded up, so that they are an upper bound too."""

    __slots__ = ()

    @property
    def decimal(self) -> str:
        """With 12 places."""
        return rounded_up(self.bounds.high)


def ratio_text(ratio: Exact) -> str:
    """A proved ratio for people: as it is if that is short, and else rounded down."""
    return pretty(ratio) if is_short(ratio) else Number(ratio, round_down=True).decimal


def show(value: Bounds | Exact) -> str:
    """A value inside a sentence: exact if that is short, and with its decimals."""
    bounds = value if isinstance(value, Bounds) else Bounds(value)
    if not bounds.is_exact:
        return f"about {Number(bounds).decimal}"
    text, digits = pretty(bounds.low), decimal(bounds.low, 9)
    if len(text) > 60 or is_rounding_residue(bounds.low):
        return f"about {digits}"
    return text if re.fullmatch(r"-?[\d.]+(e-\d+)?", text) else f"{text} ({digits})"


def jsonable(value: Any) -> Any:
    """A result as plain JSON values."""
    if isinstance(value, Exact | Bounds):
        value = Number(value)
    if hasattr(value, "to_json"):
        return value.to_json()
    if isinstance(value, dict):
        return {key: jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    return value


def with_numbers(value: Any) -> Any:
    """Plain JSON values, with each number in them as a Number again."""
    if isinstance(value, list):
        return list(map(with_numbers, value))
    if not isinstance(value, dict):
        return value
    if "exact" not in value:
        return {key: with_numbers(item) for key, item in value.items()}
    low, high = (parse_stated(value["exact"] or value[end]) for end in ("low", "high"))
    return Number(Bounds(low, high))


def as_json(value: object) -> str:
    """A result as the text that the commands print: indented JSON, with a final newline."""
    return json.dumps(jsonable(value), indent=2) + "\n"
