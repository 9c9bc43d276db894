"""Theorem 1: η is the best ratio for integral matching, and it is below the fractional one."""

from __future__ import annotations

from ...kernel.obligations import Obligation, at_least
from ...kernel.polynomials import constant, from_exact
from ...kernel.rules.half_half import HalfHalfRule, eta_bounds
from ...kernel.rules.water_level import WaterLevelRule
from ...notation import pretty
from .. import letters
from ..statement import Section, Statement
from . import theorem_5, theorem_6

INTEGRAL, FRACTIONAL = HalfHalfRule.ratio, WaterLevelRule.ratio


def _sections() -> list[Section]:
    gap = at_least(from_exact(FRACTIONAL - INTEGRAL), constant(1, 32))
    return [
        Section(
            "The separation",
            "one number",
            [Obligation("separation", "", gap, eta_bounds())],
            to_show=f"${pretty(INTEGRAL)} < {pretty(FRACTIONAL)}$.",
            substitution="We show that the gap is at least $1/32$.",
            why="$η ≤ η_2 = 23/32$.",
        )
    ]


STATEMENT = Statement(
    "theorem-1",
    title=f"${pretty(INTEGRAL)}$ is the best integral ratio, below ${pretty(FRACTIONAL)}$",
    scope="all algorithms",
    letters=[letters.HALF_HALF, letters.OPTIMUM, letters.RATIO, letters.ETA],
    rests_on=(theorem_6.STATEMENT, theorem_5.STATEMENT),
    sections=_sections,
)
