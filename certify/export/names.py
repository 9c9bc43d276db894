"""Names and unknowns, as both exports need them."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..kernel.polynomials import Polynomial


def words_of(name: str) -> list[str]:
    """A name such as 'kind 0: d >= 0' as words of letters and digits: kind, 0, d, ge, 0."""
    return re.findall(r"[a-z0-9]+", name.lower().replace(">=", " ge ").replace("<=", " le "))


def unknowns_in(polynomials: Iterable[Polynomial]) -> list[str]:
    """The unknowns that occur in any of these, sorted."""
    return sorted({name for each in polynomials for monomial in each.terms for name in monomial})
