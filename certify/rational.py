"""Between Python's fractions and the kernel's exact numbers."""

from __future__ import annotations

from fractions import Fraction

from .kernel.exact import Exact


def to_exact(value: Fraction) -> Exact:
    """A fraction as an exact number."""
    return Exact(value.numerator, 0, value.denominator)


def to_fraction(value: Exact) -> Fraction:
    """An exact number that has no multiple of η, as a fraction."""
    if value.b != 0:
        raise ArithmeticError(f"{value} is not rational")
    return Fraction(value.a, value.den)
