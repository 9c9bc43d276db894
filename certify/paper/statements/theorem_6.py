"""Theorem 6: Half-Half is η-competitive."""

from __future__ import annotations

from ...algorithms.half_half import HalfHalf
from ...export.coq import ValueList
from ...kernel.rules.half_half import HalfHalfRule
from ...notation import pretty
from .. import letters, samples
from ..statement import Section, Statement, from_lemma
from . import claim_4, claim_7, definition_8, lemma_9


def _sections() -> list[Section]:
    return [
        Section(
            "An arrival with one neighbour",
            "all steps",
            from_lemma(HalfHalfRule(), "step, degree 1"),
            to_show="$ΔP ≥ ΔD$, $α + β ≥ η$, $0 ≤ β ≤ 1$, and $α$ does not fall.",
            substitution="The update sets $x = 1$, $α = η$ and $β = 0$. So $ΔP = y_1$ and "
            "$ΔD = d_1$.",
            why="$0 ≤ d_1 ≤ y_1$.",
        )
    ]


def _values() -> list[ValueList]:
    pairs = samples.audited(HalfHalf(), lambda result: result.expected)
    return [ValueList("expected_sizes", "(G, v): Half-Half's E|M| on the instance G is v.", pairs)]


STATEMENT = Statement(
    "theorem-6",
    title=f"Half-Half is ${pretty(HalfHalfRule.ratio)}$-competitive",
    scope="all instances",
    letters=[
        letters.RATIO,
        letters.OPTIMUM,
        letters.EXPECTATION,
        *letters.OF_HALF_HALF,
        letters.DUAL_RULE,
        letters.DEFICIT,
        letters.LEAST_ALPHA,
    ],
    rests_on=(claim_4.STATEMENT, claim_7.STATEMENT, definition_8.STATEMENT, lemma_9.STATEMENT),
    sections=_sections,
    values=_values,
)
