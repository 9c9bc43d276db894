"""Inequalities that are owed for all real values of their unknowns, and the one way to prove them.

A witness writes an inequality's margin as a sum of products of its hypotheses' margins, with
positive weights. (This is Handelman's form.) Where every hypothesis holds, each product is at least
0, and so is their sum. Checking a witness is one polynomial identity.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .errors import CertifyError, Rejected, quote, require
from .exact import parse
from .polynomials import Polynomial, constant, lift

MAX_TERMS = 100  # in one witness
MAX_FACTORS = 4  # in one term
MAX_WEIGHT_LENGTH = 100  # characters


class Inequality(NamedTuple):
    """The statement left ≥ right."""

    left: Polynomial
    right: Polynomial

    @property
    def margin(self) -> Polynomial:
        """left − right, which is at least 0 exactly where the inequality holds."""
        return self.left - self.right


Hypotheses = dict[str, Inequality]  # by the names that a witness calls them


def at_least(left: Polynomial | int, right: Polynomial | int) -> Inequality:
    """left ≥ right."""
    return Inequality(lift(left), lift(right))


def between(
    name: str, low: Polynomial | int, value: Polynomial, high: Polynomial | int
) -> Hypotheses:
    """low ≤ value ≤ high, as the hypotheses '<name> low' and '<name> high'."""
    return {f"{name} low": at_least(value, low), f"{name} high": at_least(high, value)}


class Obligation(NamedTuple):
    """Wherever all the `hypotheses` hold, `goal` holds.

    `case` says which case of a proof owes it. `part` tells apart the obligations of one case, and
    is empty if the case has only this one.
    """

    case: str
    part: str
    goal: Inequality
    hypotheses: Hypotheses

    @property
    def name(self) -> str:
        """The key of its witness in a file."""
        return f"{self.case}: {self.part}" if self.part else self.case


def equation(
    case: str, what: str, left: Polynomial, right: Polynomial, hypotheses: Hypotheses
) -> list[Obligation]:
    """left = right, as two obligations."""
    return [
        Obligation(case, f"{what}, at least", at_least(left, right), hypotheses),
        Obligation(case, f"{what}, at most", at_least(right, left), hypotheses),
    ]


class Term(NamedTuple):
    """A positive weight, times the margins of the hypotheses that are named in `factors`."""

    weight: Fraction
    factors: tuple[str, ...]


class Witness(NamedTuple):
    """An obligation, and the terms that add up to its margin."""

    obligation: Obligation
    terms: list[Term]


def read_terms(name: str, written: object) -> list[Term]:
    """The terms of the witness `name`, which a file writes as [[weight, hypothesis, ...], ...]."""
    if not isinstance(written, list) or len(written) > MAX_TERMS:
        raise Rejected("witness", f"{quote(name)} needs a list of at most {MAX_TERMS} terms")
    return [_read_term(quote(name), term) for term in written]


def _read_term(owner: str, term: object) -> Term:
    if not isinstance(term, list) or not 1 <= len(term) <= 1 + MAX_FACTORS:
        raise Rejected("witness", f"{owner} has a term that is not [weight, hypothesis, ...]")
    text, *factors = term
    is_short_text = isinstance(text, str) and len(text) <= MAX_WEIGHT_LENGTH
    require(is_short_text, "witness", f"a weight is text of at most {MAX_WEIGHT_LENGTH} characters")
    try:
        weight = parse(text)
    except CertifyError as error:
        raise CertifyError(f"in {owner}, {error.cause}") from None
    require(weight.b == 0 and weight.a > 0, "witness", f"{owner} needs positive rational weights")
    for factor in factors:
        require(isinstance(factor, str), "witness", f"{quote(factor)} is not a hypothesis' name")
    return Term(Fraction(weight.a, weight.den), tuple(factors))


def _check(obligation: Obligation, terms: list[Term]) -> None:
    name, rest = obligation.name, obligation.goal.margin
    for term in terms:
        product = constant(term.weight.numerator, term.weight.denominator)
        for factor in term.factors:
            is_known = factor in obligation.hypotheses
            require(is_known, "witness", f"{quote(factor)} is not a hypothesis of '{name}'")
            product *= obligation.hypotheses[factor].margin
        rest -= product
    require(not rest.terms, "witness", f"the terms of '{name}' do not add up to its goal")


class Proof:
    """Obligations that the kernel has accepted. Making one checks it, so none can be unchecked.

    `table` must map the name of each obligation to its witness, and hold nothing else. Otherwise,
    or if nothing is owed at all, this raises Rejected.
    """

    def __init__(self, obligations: Sequence[Obligation], table: object) -> None:
        require(obligations, "witness", "there is no obligation, so nothing is proved")
        if not isinstance(table, dict):
            raise Rejected("witness", "the witnesses are not a table")
        self.witnesses: list[Witness] = []
        for obligation in obligations:
            require(obligation.name in table, "witness", f"'{obligation.name}' has no witness")
            terms = read_terms(obligation.name, table[obligation.name])
            _check(obligation, terms)
            self.witnesses.append(Witness(obligation, terms))
        extra = sorted(table.keys() - {obligation.name for obligation in obligations})
        require(not extra, "witness", f"there is no obligation named {quote(extra)}")
