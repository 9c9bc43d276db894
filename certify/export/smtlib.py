"""An obligation as an SMT-LIB file, so that a solver can give a second opinion."""

from __future__ import annotations

from ..kernel.obligations import Obligation
from ..kernel.polynomials import Polynomial
from .names import unknowns_in, words_of


def _term(value: Polynomial) -> str:
    terms = []
    for monomial, coefficient in value.terms.items():
        number = f"(/ {abs(coefficient.numerator)}.0 {coefficient.denominator}.0)"
        if coefficient < 0:
            number = f"(- {number})"
        terms.append(f"(* {number} {' '.join(monomial)})" if monomial else number)
    while len(terms) < 2:  # a sum needs two terms
        terms.insert(0, "0.0")
    return f"(+ {' '.join(terms)})"


def script(statement: str, obligation: Obligation) -> str:
    """The hypotheses and the goal's negation, which are unsatisfiable if the obligation holds."""
    goal = obligation.goal.margin
    margins = {name: hypothesis.margin for name, hypothesis in obligation.hypotheses.items()}
    lines = [
        f"; {statement}: {obligation.name}",
        "; The hypotheses, and the goal's negation. The obligation holds if this is unsat.",
        "(set-logic QF_NRA)",
        *(f"(declare-const {name} Real)" for name in unknowns_in([goal, *margins.values()])),
        *(f"(assert (>= {_term(margin)} 0.0)) ; {name}" for name, margin in margins.items()),
        f"(assert (< {_term(goal)} 0.0))",
        "(check-sat)",
    ]
    return "\n".join(lines) + "\n"


def file_name(statement: str, obligation: Obligation) -> str:
    """A name that no other obligation's file has."""
    return f"{statement}-{'-'.join(words_of(obligation.name))}.smt2"
