"""Polynomials with rational coefficients, and the one proof rule for all parameters.

A Handelman witness writes a goal as a sum of products of facts, with weights ≥ 0. Where every
fact is ≥ 0, so is the goal. Checking a witness is one polynomial identity.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from .errors import Rejected, quote, require
from .exact import parse

Monomial = tuple[str, ...]  # the unknowns, sorted and with repeats
MAX_FACTORS, MAX_TERMS, MAX_WEIGHT = 4, 100, 100


class Polynomial:
    def __init__(self, terms: Iterable[tuple[Monomial, Fraction]] = ()) -> None:
        sums: dict[Monomial, Fraction] = {}
        for monomial, coefficient in terms:
            sums[monomial] = sums.get(monomial, 0) + coefficient
        self.terms = {monomial: c for monomial, c in sums.items() if c}

    def __add__(self, other: Polynomial | int) -> Polynomial:
        return Polynomial([*self.terms.items(), *_lift(other).terms.items()])

    def __sub__(self, other: Polynomial | int) -> Polynomial:
        return self + _lift(other) * -1

    def __rsub__(self, other: int) -> Polynomial:
        return constant(other) - self

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        return Polynomial(
            (tuple(sorted(m + n)), c * d)
            for m, c in self.terms.items()
            for n, d in _lift(other).terms.items()
        )

    def __truediv__(self, other: int) -> Polynomial:
        return self * constant(1, other)


def constant(top: int, bottom: int = 1) -> Polynomial:
    return Polynomial([((), Fraction(top, bottom))])


def unknown(name: str) -> Polynomial:
    return Polynomial([((name,), Fraction(1))])


def _lift(value: Polynomial | int) -> Polynomial:
    return value if isinstance(value, Polynomial) else constant(value)


Facts = dict[str, Polynomial]  # each is ≥ 0


class Obligation(NamedTuple):
    """Wherever all the `facts` are ≥ 0, `goal` is ≥ 0."""

    name: str
    goal: Polynomial
    facts: Facts
    side: Polynomial | None = None  # of an equation, for reports to show


def between(name: str, low: Polynomial | int, value: Polynomial, high: Polynomial | int) -> Facts:
    return {f"{name} low": value - low, f"{name} high": _lift(high) - value}


def equation(name: str, left: Polynomial, right: Polynomial, facts: Facts) -> list[Obligation]:
    return [
        Obligation(f"{name}, at least", left - right, facts, left),
        Obligation(f"{name}, at most", right - left, facts),
    ]


def check_witness(obligation: Obligation, witness: object) -> None:
    """Accept a list of terms [weight, fact, fact, ...] that add up to the goal."""
    name, rest, facts, _ = obligation
    if not isinstance(witness, list) or len(witness) > MAX_TERMS:
        raise Rejected("witness", f"'{name}' needs a list of at most {MAX_TERMS} terms")
    for term in witness:
        shaped = isinstance(term, list) and 1 <= len(term) <= 1 + MAX_FACTORS
        require(shaped, "witness", f"'{name}' has a term that is not [weight, fact, ...]")
        short = isinstance(term[0], str) and len(term[0]) <= MAX_WEIGHT
        require(short, "witness", f"a weight is text of at most {MAX_WEIGHT} characters")
        weight = parse(term[0])
        require(weight.b == 0 < weight.a, "witness", f"'{name}' needs positive rational weights")
        product = constant(weight.a, weight.den)
        for fact in term[1:]:
            known = isinstance(fact, str) and fact in facts
            require(known, "witness", f"{quote(fact)} is not a hypothesis of '{name}'")
            product *= facts[fact]
        rest -= product
    require(not rest.terms, "witness", f"the terms of '{name}' do not add up to its goal")


def check_witnesses(obligations: list[Obligation], witnesses: object) -> None:
    """Accept a table with exactly one valid witness for each obligation."""
    if not isinstance(witnesses, dict):
        raise Rejected("witness", "the witnesses are not a table")
    for obligation in obligations:
        require(obligation.name in witnesses, "witness", f"'{obligation.name}' has no witness")
        check_witness(obligation, witnesses[obligation.name])
    extra = sorted(witnesses.keys() - {obligation.name for obligation in obligations})
    require(not extra, "witness", f"there is no obligation named {quote(extra)}")
