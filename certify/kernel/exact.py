"""Exact numbers (a + b·η)/den, their order, and enclosures made of them."""

from __future__ import annotations

import re
from decimal import Decimal
from functools import lru_cache
from math import gcd

from .errors import CertifyError, quote

MAX_LENGTH = 4000  # characters in a number that a person gives
MAX_STATED = 100_000  # and in a certificate's: ΔD is a sum of five of those, written as fractions
MAX_EXPONENT = 1500


@lru_cache(maxsize=64)
def eta_floor(bits: int) -> int:
    """The integer n with n < η·2^bits < n + 1, where η = 1 − Σ_{i≥1} 2^−(2^i + i − 1).

    The terms left out are distinct powers of two below 2^−bits, with gaps between them. So they
    add up to more than 0 and less than 2^−bits.
    """
    exponents = ((1 << i) + i - 1 for i in range(1, bits.bit_length() + 1))
    return (1 << bits) - sum(1 << (bits - e) for e in exponents if e <= bits) - 1


def _sign(a: int, b: int) -> int:
    """The sign of a + b·η. Scaled by 2^bits, it lies between `one_end` and `one_end` + b.

    The loop ends because η is irrational, so that with enough bits both ends have the same sign.
    """
    bits = 64
    while b:
        one_end = (a << bits) + b * eta_floor(bits)
        if one_end * (one_end + b) > 0:
            return 1 if one_end > 0 else -1
        bits *= 2
    if a == 0:
        return 0
    return 1 if a > 0 else -1


class Exact:
    """(a + b·η)/den in lowest terms, with den > 0. Equal numbers have equal fields."""

    __slots__ = ("a", "b", "den")

    def __init__(self, a: int = 0, b: int = 0, den: int = 1) -> None:
        if den == 0:
            raise ZeroDivisionError("an exact number needs a denominator other than 0")
        common = gcd(a, b, den) if den > 0 else -gcd(a, b, den)
        self.a, self.b, self.den = a // common, b // common, den // common

    def __add__(self, other: Exact | int) -> Exact:
        x, y = self, exact(other)
        return Exact(x.a * y.den + y.a * x.den, x.b * y.den + y.b * x.den, x.den * y.den)

    def __sub__(self, other: Exact | int) -> Exact:
        x, y = self, exact(other)
        return Exact(x.a * y.den - y.a * x.den, x.b * y.den - y.b * x.den, x.den * y.den)

    def __rsub__(self, other: int) -> Exact:
        return exact(other) - self

    def __mul__(self, other: Exact | int) -> Exact:
        x, y = self, exact(other)
        if x.b and y.b:
            raise ArithmeticError("η² is not of the form a + b·η")
        return Exact(x.a * y.a, x.a * y.b + x.b * y.a, x.den * y.den)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: int) -> Exact:
        return Exact(self.a, self.b, self.den * other)

    def compare(self, other: Exact | int) -> int:
        """1, 0 or −1, as this number is above, equal to or below the other."""
        x, y = self, exact(other)
        return _sign(x.a * y.den - y.a * x.den, x.b * y.den - y.b * x.den)

    def __lt__(self, other: Exact | int) -> bool:
        return self.compare(other) < 0

    def __le__(self, other: Exact | int) -> bool:
        return self.compare(other) <= 0

    def __gt__(self, other: Exact | int) -> bool:
        return self.compare(other) > 0

    def __ge__(self, other: Exact | int) -> bool:
        return self.compare(other) >= 0

    def __eq__(self, other: object) -> bool:
        y = Exact(other) if isinstance(other, int) else other
        return isinstance(y, Exact) and (self.a, self.b, self.den) == (y.a, y.b, y.den)

    def __hash__(self) -> int:
        return hash(self.a if (self.b, self.den) == (0, 1) else (self.a, self.b, self.den))

    def floor(self, scale: int) -> int:
        """⌊self · scale⌋, for scale > 0."""
        a, b, bits = self.a * scale, self.b * scale, 64
        while True:
            one_end, unit = (a << bits) + b * eta_floor(bits), self.den << bits
            if one_end // unit == (one_end + b) // unit:
                return one_end // unit
            bits *= 2

    def __repr__(self) -> str:
        rational = _ratio_text(self.a, self.den)
        if not self.b:
            return rational
        multiple = "eta" if abs(self.b) == self.den else f"{_ratio_text(abs(self.b), self.den)}*eta"
        if not self.a:
            return multiple if self.b > 0 else f"-{multiple}"
        if self.a < 0 < self.b:
            return f"{multiple} - {rational[1:]}"
        return f"{rational} {'+' if self.b > 0 else '-'} {multiple}"


def _ratio_text(top: int, bottom: int) -> str:
    common = gcd(top, bottom)  # Decimal prints integers past the 4,300 digits where str() stops
    return f"{Decimal(top // common)}/{Decimal(bottom // common)}".removesuffix("/1")


def exact(value: Exact | int) -> Exact:
    """An integer as an exact number, and an exact number as it is."""
    return value if isinstance(value, Exact) else Exact(value)


ZERO, ONE, ETA = Exact(0), Exact(1), Exact(0, 1)

_TERM = re.compile(
    r"(?P<sign>[+-]?) *(?:(?P<digits>[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE](?P<power>[+-]?[0-9]+))?"
    r"(?: */ *(?P<den>[0-9]+))?(?P<times> *(?:\* *)?(?:eta|η))?|(?P<eta>eta|η))"
    r"(?:(?<=[aη]) */ *(?P<over>[0-9]+))? *"
)


def parse(text: object, longest: int = MAX_LENGTH) -> Exact:
    """Read a sum of terms such as 3/4, 0.7177, 1e-9, eta and 3*eta. Nothing is evaluated."""
    if not isinstance(text, str):
        raise CertifyError(f"{quote(text)} is not a number written as text")
    if len(text) > longest:
        raise CertifyError(f"{quote(text)} is longer than the limit of {longest} characters")
    return parse_cached(text)


def parse_stated(text: object) -> Exact:
    """Read a number of a certificate."""
    return parse(text, MAX_STATED)


@lru_cache(maxsize=4096)  # a trace or a certificate repeats a few texts very often
def parse_cached(text: str) -> Exact:
    """Read a number of any length: one that `parse` has let in, or that was computed from such."""
    source, total, at = text.strip().replace("−", "-"), ZERO, 0
    for _ in range(4):
        term = _TERM.match(source, at)
        if not term or (at and not term["sign"]):
            break
        power = _integer(term["power"] or "0")
        den = _integer(term["den"] or "1") * _integer(term["over"] or "1")
        if abs(power) > MAX_EXPONENT:
            raise CertifyError(f"the exponent of {quote(text)} is past the limit of {MAX_EXPONENT}")
        if den == 0:
            raise CertifyError(f"{quote(text)} divides by zero")
        top, bottom = Decimal(f"{term['sign']}{term['digits'] or 1}e{power}").as_integer_ratio()
        total += Exact(top, 0, bottom * den) * (ETA if term["times"] or term["eta"] else ONE)
        at = term.end()
        if at == len(source):
            return total
    raise CertifyError(f"{quote(text)} is not a number; write 3/4, 0.7177, 1e-9 or 11/4 - 3*eta")


def _integer(digits: str) -> int:
    return int(Decimal(digits))  # Decimal reads past the 4,300 digits where int() stops


class Bounds:
    """A real number known to lie in [low, high]. It is exact when the two are equal."""

    __slots__ = ("high", "low")

    def __init__(self, low: Exact, high: Exact | None = None) -> None:
        self.low, self.high = low, low if high is None or high == low else high

    @property
    def is_exact(self) -> bool:
        """Whether the two ends are equal. The constructor then makes them one object."""
        return self.low is self.high

    def __add__(self, other: Bounds) -> Bounds:
        both_exact = self.is_exact and other.is_exact
        return Bounds(self.low + other.low, None if both_exact else self.high + other.high)

    def __sub__(self, other: Bounds) -> Bounds:
        both_exact = self.is_exact and other.is_exact
        return Bounds(self.low - other.high, None if both_exact else self.high - other.low)

    def plus(self, count: int, term: Bounds) -> Bounds:
        """self + count·term. A negative count takes back terms that were added, end by end.

        Unrelated denominators would make a long sum grow without end, so a very large one is
        rounded outwards, to a grid that is still fine beside a weight of 10^−100.
        """
        total = self + Bounds(term.low * count, None if term.is_exact else term.high * count)
        if max(total.low.den, total.high.den).bit_length() <= 6000:
            return total
        scale = 1 << 640
        low, high = total.low.floor(scale), total.high.floor(scale) + 1
        return Bounds(Exact(low, 0, scale), Exact(high, 0, scale))

    def __repr__(self) -> str:
        return str(self.low) if self.is_exact else f"[{self.low}, {self.high}]"


NOTHING = Bounds(ZERO)
