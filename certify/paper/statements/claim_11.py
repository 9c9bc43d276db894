"""Claim 11: at two different levels of the spine, ΔP pays both deficits."""

from __future__ import annotations

from collections.abc import Iterator

from ...algorithms import half_half
from ...algorithms.alpha import alpha_table
from ...kernel.exact import ETA
from ...kernel.rules.half_half import HalfHalfRule
from ...notation import decimal, pretty
from .. import letters
from ..prose import Erratum
from ..statement import Section, Statement, from_lemma, require_reproduced
from . import claim_10, definition_8
from .definition_8 import pair_cases

ABOVE_LEVEL_0 = [("spine", "lower spine"), ("1", "spine")]  # pairs of kinds
AT_LEVEL_0 = [("0", "spine")]


def sections() -> list[Section]:
    """The claim's two cases. Together they are Case 2 of Lemma 9."""
    to_show = "$ΔP ≥ 2η - A(m_1) - A(m_2)$"
    return [
        Section(
            "Case 2: unequal spine levels",
            "all $m_1 > m_2 ≥ 1$",
            from_lemma(HalfHalfRule(), *pair_cases(ABOVE_LEVEL_0)),
            to_show=f"{to_show}.",
            substitution="Put $A = η - (u - t)$ and $ΔP = u_1 + u_2 - u_1 u_2$. What is left is "
            "$t_1 + t_2 ≥ u_1 u_2$. As $m_1 > m_2$, we have $u_1 ≤ u_2^2/2$. Level 1 is a kind of "
            "its own, so $m_2 = 1$ has its own obligation, with $u_2 = 1/2$ and $t_2 = 3/2 - 2η$ "
            "put in.",
            why="$u_2 ≤ 1/2$ gives $u_1 ≤ u_2/4$. So $u_1 u_2 ≤ u_2^2/4 ≤ t_2$, and $t_1 ≥ 0$.",
        ),
        Section(
            "Case 2: level 0 and the spine",
            "all $m_1 ≥ 2$",
            from_lemma(HalfHalfRule(), *pair_cases(AT_LEVEL_0)),
            to_show=f"{to_show}, with $m_2 = 0$.",
            substitution="Here $ΔP = 1$ and $A(0) = 0$. With $u$ and $t$ for the values at $m_1$, "
            "what is left is $1 ≥ η + u - t$.",
            why="$u ≤ 1/8$ and $t ≥ 0$, while $1 - η ≥ 9/32$.",
        ),
    ]


def _errata() -> Iterator[Erratum]:
    gain, owed = half_half.delta_p(1, 0), 2 * ETA - sum(alpha_table(1))
    require_reproduced(gain < owed)
    yield Erratum(
        "claim-11",
        "Claim 11",
        "the last inequality is asserted, and is false at $(m_1, m_2) = (1, 0)$",
        printed="The last expression of the proof is said to be at least 0, with no argument.",
        counterexample=f"At $(m_1, m_2) = (1, 0)$, $ΔP = {gain}$ is below "
        f"${pretty(owed)} = {decimal(owed, 6)}$. The paper never uses that pair, but it shows "
        "that an argument is needed.",
        repair="Leave out that pair. For $m_2 ≥ 1$ the claim reads $t_1 + t_2 ≥ u_1 u_2$, and "
        "$t_2 ≥ u_2^2/4 ≥ u_1 u_2$.",
    )


STATEMENT = Statement(
    "claim-11",
    title="Case 2 reaches $α = η$",
    scope="all but $(1, 0)$",
    letters=[
        *letters.OF_HALF_HALF,
        letters.SPINE,
        letters.LARGEST_DEFICIT,
        letters.KIND,
        letters.LEAST_ALPHA,
        letters.CLOSED_FORM,
    ],
    rests_on=(definition_8.STATEMENT, claim_10.STATEMENT),
    sections=sections,
    errata=_errata,
)
