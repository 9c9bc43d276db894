"""Names, unknowns and sums, as the exports and the reports write them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from fractions import Fraction

from ..kernel.polynomials import Monomial, Polynomial


def words_of(name: str) -> list[str]:
    """A name such as 'kind 0: d >= 0' as words of letters and digits: kind, 0, d, ge, 0."""
    return re.findall(r"[a-z0-9]+", name.lower().replace(">=", " ge ").replace("<=", " le "))


def unknowns_in(polynomials: Iterable[Polynomial]) -> list[str]:
    """The unknowns that occur in any of these, sorted."""
    return sorted({name for each in polynomials for monomial in each.terms for name in monomial})


def as_sum(value: Polynomial, term: Callable[[Fraction, Monomial], str]) -> str:
    """The positive terms first, each group by rising degree. `term` writes one without its sign."""
    text = ""
    for monomial in sorted(value.terms, key=lambda m: (value.terms[m] < 0, len(m), m)):
        coefficient = value.terms[monomial]
        if coefficient < 0:
            text += " - " if text else "-"
        elif text:
            text += " + "
        text += term(abs(coefficient), monomial)
    return text or "0"
