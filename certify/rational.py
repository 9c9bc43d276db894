"""Between Python's fractions, the kernel's exact numbers, and its amounts on a scale."""

from __future__ import annotations

from fractions import Fraction

from .kernel.exact import Exact
from .kernel.margins import Amount


def to_exact(value: Fraction) -> Exact:
    """A fraction as an exact number."""
    return Exact(value.numerator, 0, value.denominator)


def to_fraction(value: Exact) -> Fraction:
    """An exact number that has no multiple of η, as a fraction."""
    if value.b != 0:
        raise ArithmeticError(f"{value} is not rational")
    return Fraction(value.a, value.den)


def amount_of(value: Exact, scale: int) -> Amount:
    """A number times the scale: an int if it is one, and otherwise an Exact."""
    if value.b == 0 and scale % value.den == 0:
        return value.a * (scale // value.den)
    return value * scale


def divided_up(top: int, bottom: int) -> int:
    """A quotient, rounded up to an integer."""
    return -(-top // bottom)
