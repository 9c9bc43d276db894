"""Derive α(k), its recurrence and its closed form from Half-Half's update rules alone."""

from __future__ import annotations

from typing import NamedTuple

import sympy

from ..algorithms import half_half
from .expressions import TWO, Expr, eta, from_expression

m, i = sympy.symbols("m i", integer=True, positive=True)
A = sympy.Function("A")  # A(m) = α(2^m − 1)


class SplitRow(NamedTuple):
    """One split of a level, with its ΔP and the α that it gives."""

    levels: tuple[int, int]
    delta_p: Expr
    alpha: Expr


class Tables(NamedTuple):
    """α(0), α(1) and so on, and the rows of all the splits of these levels."""

    alphas: list[Expr]
    rows: list[SplitRow]


def delta_p(p: Expr, q: Expr) -> Expr:
    """ΔP at any two levels, which may be symbols."""
    return half_half.delta_p(p, q, x=lambda level: 1 - TWO**-level)


def tables(upto: int) -> Tables:
    """α(0)…α(upto) as the minimum over every split, and the row of each split."""
    alphas, rows = [sympy.Integer(0)], []
    for k in range(1, upto + 1):
        fresh = []
        for p in range((k + 1) // 2):
            q = k - 1 - p
            gain = delta_p(p, q)
            raised = half_half.affordable_alpha(alphas[p], alphas[q], gain, eta)
            fresh.append(SplitRow((p, q), gain, min(eta, raised, key=from_expression)))
        alphas.append(min((row.alpha for row in fresh), key=from_expression))
        rows += fresh
    return Tables(alphas, rows)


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
    start = c ** (m - 1) * tables(1).alphas[1]
    return sympy.Sum(c ** (m - 1 - i) * g, (i, 1, m - 1)) + sympy.expand(
        start + h * eta * geometric
    )


def case_by_splits(level: int) -> str:
    """Sort a level by the splits into two spine levels that it has: equal, unequal or none."""
    spine = [2**j - 1 for j in range(level.bit_length() + 1)]
    found = [(p, q) for p in spine for q in spine if half_half.new_level(p, q) == level]
    if not found:
        return "3"
    return "1" if any(p == q for p, q in found) else "2"
