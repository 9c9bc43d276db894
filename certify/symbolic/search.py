"""Find a witness for an obligation.

Nothing here is trusted. A linear program finds the weights, and the kernel checks them.
"""

from __future__ import annotations

from itertools import combinations_with_replacement

import sympy
from sympy.solvers.simplex import InfeasibleLPError, linprog

from ..kernel.obligations import Obligation
from ..kernel.polynomials import Polynomial, constant

MAX_DEGREE = 3  # the most hypotheses in one product
WrittenTerms = list[list[str]]  # as in a file: [[weight, hypothesis, ...], ...]


def _degree(polynomial: Polynomial) -> int:
    return max(map(len, polynomial.terms), default=0)


def _solve(goal: Polynomial, products: dict[tuple[str, ...], Polynomial]) -> WrittenTerms | None:
    """Weights ≥ 0 with Σ weight·product = goal.

    Each monomial's equation, signed so that its right side is ≥ 0, is relaxed to ≤. Then 0 is
    feasible, and the equations hold exactly if the sum of the left sides can reach its bound.
    """
    monomials = sorted({monomial for p in [goal, *products.values()] for monomial in p.terms})
    signs = {n: -1 if goal.terms.get(n, 0) < 0 else 1 for n in monomials}
    rows = sympy.Matrix(
        [[signs[n] * p.terms.get(n, 0) for p in products.values()] for n in monomials]
    )
    bounds = sympy.Matrix([signs[n] * goal.terms.get(n, 0) for n in monomials])
    try:
        best, weights = linprog(-sympy.ones(1, rows.rows) * rows, rows, bounds)
    except InfeasibleLPError:
        return None
    if -best != sum(bounds):
        return None
    return [[str(w), *names] for w, names in zip(weights, products, strict=True) if w]


def find(obligation: Obligation) -> WrittenTerms | None:
    """A witness of the lowest degree that has one."""
    goal = obligation.goal.margin
    margins = {name: hypothesis.margin for name, hypothesis in obligation.hypotheses.items()}
    if not goal.terms:
        return []
    products: dict[tuple[str, ...], Polynomial] = {(): constant(1)}
    for degree in range(1, MAX_DEGREE + 1):
        for names in combinations_with_replacement(margins, degree):
            products[names] = products[names[:-1]] * margins[names[-1]]
        for bound in range(_degree(goal), max(_degree(goal), degree) + 2):
            usable = {names: p for names, p in products.items() if _degree(p) <= bound}
            if (witness := _solve(goal, usable)) is not None:
                return witness
    return None
