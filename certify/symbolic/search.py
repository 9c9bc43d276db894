"""`make proofs`: find a witness for every obligation, and write it into proofs/.

Nothing here is trusted. A linear program finds the weights, and the kernel checks them.
"""

from __future__ import annotations

import json
import sys
from itertools import combinations_with_replacement

import sympy
from sympy.solvers.simplex import InfeasibleLPError, linprog

from .. import files, witnesses
from ..kernel.polynomials import Obligation, Polynomial, check_witness, constant
from ..kernel.statements import OBLIGATIONS

MAX_DEGREE = 3
MARK = "[witnesses]\n"
Witness = list[list[str]]


def _degree(polynomial: Polynomial) -> int:
    return max(map(len, polynomial.terms), default=0)


def _solve(goal: Polynomial, products: dict[tuple[str, ...], Polynomial]) -> Witness | None:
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


def find(obligation: Obligation) -> Witness | None:
    """A witness of the lowest degree that has one."""
    goal, facts = obligation.goal, obligation.facts
    if not goal.terms:
        return []
    products: dict[tuple[str, ...], Polynomial] = {(): constant(1)}
    for degree in range(1, MAX_DEGREE + 1):
        for names in combinations_with_replacement(facts, degree):
            products[names] = products[names[:-1]] * facts[names[-1]]
        for bound in range(_degree(goal), max(_degree(goal), degree) + 2):
            usable = {names: p for names, p in products.items() if _degree(p) <= bound}
            if (witness := _solve(goal, usable)) is not None:
                check_witness(obligation, witness)
                return witness
    return None


def main() -> int:
    for statement, obligations in OBLIGATIONS.items():
        lines = []
        for obligation in obligations():
            if (witness := find(obligation)) is None:
                print(f"{statement}: no witness for '{obligation.name}'", file=sys.stderr)
                return 1
            terms = "".join(f"\n  {json.dumps(term)}," for term in witness)
            body = f"[{terms}\n]" if len(witness) > 1 else json.dumps(witness)
            lines.append(f"{json.dumps(obligation.name)} = {body}\n")
        path = witnesses.PROOFS / f"{statement}.toml"
        words = path.read_text(encoding="utf-8").partition(MARK)[0]
        files.write_text(path, words + MARK + "".join(lines))
        print(f"{statement}: {len(lines)} found")
    return 0


if __name__ == "__main__":
    sys.exit(main())
