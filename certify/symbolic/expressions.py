"""Between sympy's expressions and the kernel's numbers and polynomials."""

from __future__ import annotations

from typing import Any

import sympy

from ..kernel.exact import Exact
from ..kernel.polynomials import Polynomial

Expr = Any  # sympy has no types
eta = sympy.Symbol("eta")
TWO = sympy.Integer(2)


def from_expression(value: Expr) -> Exact:
    """a + b·η. Signs are left to Exact, as sympy compares near values at limited precision."""
    b, a = sympy.expand(value).coeff(eta), sympy.expand(value).subs(eta, 0)
    return Exact(int(a.p * b.q), int(b.p * a.q), int(a.q * b.q))


def to_expression(value: Polynomial) -> Expr:
    """A polynomial, with a symbol of the same name for each unknown."""
    terms = value.terms.items()
    return sympy.Add(*(sympy.Mul(c, *map(sympy.Symbol, monomial)) for monomial, c in terms))


def same(left: Expr, right: Expr) -> bool:
    """Whether two formulas always agree. Sums must agree in their limits and term by term."""
    sums = [sorted(side.atoms(sympy.Sum), key=str) for side in (left, right)]
    if len(sums[0]) != len(sums[1]):
        return False
    for one, other in zip(*sums, strict=True):
        if one.limits != other.limits or not same(one.function, other.function):
            return False
        left = left.subs(one, other)
    difference = sympy.expand((left - right).replace(sympy.Sum, lambda *_: sympy.Symbol("S")))
    return bool(sympy.simplify(sympy.powsimp(difference)) == 0)
