"""Polynomials with rational coefficients, in any number of named unknowns."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

from .exact import Exact

Monomial = tuple[str, ...]  # its unknowns, sorted and with repeats: x²y is ("x", "x", "y")


class Polynomial:
    """A sum of monomials. `terms` holds each coefficient that is not 0."""

    def __init__(self, terms: Iterable[tuple[Monomial, Fraction]] = ()) -> None:
        sums: dict[Monomial, Fraction] = {}
        for monomial, coefficient in terms:
            sums[monomial] = sums.get(monomial, 0) + coefficient
        self.terms = {monomial: total for monomial, total in sums.items() if total != 0}
        self.origin: Call | None = None  # set by `formula`; no check reads it

    def __add__(self, other: Polynomial | int) -> Polynomial:
        return Polynomial([*self.terms.items(), *lift(other).terms.items()])

    def __sub__(self, other: Polynomial | int) -> Polynomial:
        return self + lift(other) * -1

    def __rsub__(self, other: int) -> Polynomial:
        return constant(other) - self

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        products = []
        for monomial, coefficient in self.terms.items():
            for other_monomial, other_coefficient in lift(other).terms.items():
                unknowns = tuple(sorted(monomial + other_monomial))
                products.append((unknowns, coefficient * other_coefficient))
        return Polynomial(products)

    def __truediv__(self, other: int) -> Polynomial:
        return self * constant(1, other)

    __radd__, __rmul__ = __add__, __mul__


def constant(top: int, bottom: int = 1) -> Polynomial:
    """The number top/bottom, as a polynomial."""
    return Polynomial([((), Fraction(top, bottom))])


def unknown(name: str) -> Polynomial:
    """A real unknown. Unknowns of the same name are the same."""
    return Polynomial([((name,), Fraction(1))])


def lift(value: Polynomial | int) -> Polynomial:
    """An integer as a polynomial, and a polynomial as it is."""
    return value if isinstance(value, Polynomial) else constant(value)


def from_exact(value: Exact) -> Polynomial:
    """The number a + b·η, with η as the unknown `eta`."""
    return (unknown("eta") * value.b + value.a) / value.den


# A rule takes exact numbers in a certificate and polynomials in a lemma. So both are held to the
# same text.
Real = TypeVar("Real", Exact, Polynomial)
_Function = TypeVar("_Function", bound=Callable[..., Any])


class Call(NamedTuple):
    """The formula that gave a polynomial, and its arguments."""

    function: Callable[..., Polynomial]
    arguments: tuple[Polynomial, ...]


def formula(function: _Function) -> _Function:
    """Have a function's polynomials remember the call that made them.

    An export can then state a goal in the rule's own words, as `half_half_gain y1 y2`, and define
    the rule beside it. The value is not changed.
    """

    @wraps(function)
    def remembering(*arguments: Any) -> Any:
        value = function(*arguments)
        if isinstance(value, Polynomial):
            value = Polynomial(value.terms.items())
            value.origin = Call(function, arguments)
        return value

    return cast(_Function, remembering)
