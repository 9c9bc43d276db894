"""Derive α(k), its recurrence and its closed form from Half-Half's update rules alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import sympy

from ..algorithms import half_half
from ..kernel.exact import Exact

eta = sympy.Symbol("eta")
m, i = sympy.symbols("m i", integer=True, positive=True)
A = sympy.Function("A")  # A(m) = α(2^m − 1)
TWO = sympy.Integer(2)

Expr = Any


class Row(NamedTuple):
    levels: tuple[int, int]
    delta_p: Expr
    alpha: Expr


def to_exact(value: Expr) -> Exact:
    """sympy compares near-equal values at limited precision, so signs are left to Exact."""
    b, a = sympy.expand(value).coeff(eta), sympy.expand(value).subs(eta, 0)
    return Exact(int(a.p * b.q), int(b.p * a.q), int(a.q * b.q))


def delta_p(p: Expr, q: Expr) -> Expr:
    return half_half.delta_p(p, q, x=lambda level: 1 - TWO**-level)


def tables(upto: int) -> tuple[list[Expr], list[Row]]:
    """α(0)…α(upto) as the minimum over every split, and the row of each split."""
    alphas, rows = [sympy.Integer(0)], []
    for k in range(1, upto + 1):
        fresh = []
        for p in range((k + 1) // 2):
            q = k - 1 - p
            gain = delta_p(p, q)
            raised = half_half.affordable_alpha(alphas[p], alphas[q], gain, eta)
            fresh.append(Row((p, q), gain, min(eta, raised, key=to_exact)))
        alphas.append(min((row.alpha for row in fresh), key=to_exact))
        rows += fresh
    return alphas, rows


def recurrence() -> Expr:
    """A(m + 1), from two vertices at level 2^m − 1."""
    level = TWO**m - 1
    return half_half.affordable_alpha(A(m), A(m), delta_p(level, level), eta)


def closed_form() -> Expr:
    """Unroll A(m + 1) = c·A(m) + g(m) + h·η down to A(1). The geometric part is summed."""
    step = sympy.expand(recurrence())
    c, h = step.coeff(A(m)), step.coeff(eta)
    g = step.subs({A(m): 0, eta: 0}).subs(m, i)
    geometric = sympy.summation(c ** (m - 1 - i), (i, 1, m - 1))
    start = c ** (m - 1) * tables(1)[0][1]
    return sympy.Sum(c ** (m - 1 - i) * g, (i, 1, m - 1)) + sympy.expand(
        start + h * eta * geometric
    )


def same(left: Expr, right: Expr) -> bool:
    """Whether two formulas agree for all m. Sums must agree in their limits and term by term."""
    sums = [sorted(sympy.sympify(side).atoms(sympy.Sum), key=str) for side in (left, right)]
    if len(sums[0]) != len(sums[1]):
        return False
    for one, other in zip(*sums, strict=True):
        if one.limits != other.limits or not same(one.function, other.function):
            return False
        left = left.subs(one, other)
    difference = sympy.expand((left - right).replace(sympy.Sum, lambda *_: sympy.Symbol("S")))
    return bool(sympy.simplify(sympy.powsimp(difference)) == 0)


def spine_sums() -> Iterator[tuple[Expr, Expr]]:
    """(derived, expected) for the new level of two spine vertices, equal and unequal."""
    m1, m2 = sympy.symbols("m1 m2", integer=True, nonnegative=True)
    yield half_half.new_level(TWO**m - 1, TWO**m - 1), TWO ** (m + 1) - 1
    yield half_half.new_level(TWO**m1 - 1, TWO**m2 - 1), TWO**m1 + TWO**m2 - 1


def case_by_splits(level: int) -> str:
    """Sort a level by the splits into two spine levels that it has: equal, unequal or none."""
    spine = [2**j - 1 for j in range(level.bit_length() + 1)]
    found = [(p, q) for p in spine for q in spine if half_half.new_level(p, q) == level]
    return "3" if not found else "1" if found[0][0] == found[0][1] else "2"


def lower_bound_count() -> Iterator[tuple[Expr, Expr]]:
    """(derived, expected) for Theorem 5's count in phase m of any number k of phases."""
    k, n = sympy.symbols("k n", integer=True, positive=True)
    beneath = sympy.summation(TWO**i, (i, 1, m - 1))  # the arrivals below one of phase m
    stays_free = TWO ** -(beneath + 1)
    yield (n / TWO**m) * stays_free / n, TWO ** -(TWO**m + m - 1)  # the m-th term of η's series
    yield sympy.summation(TWO ** (k - i), (i, 1, k)) + 1, TWO**k  # as many arrivals as vertices
    level = TWO ** (m - 1) - 1  # Half-Half's loser is free with exactly that probability
    yield TWO ** -half_half.new_level(level, level), stays_free
