"""Theorem 2: 3/4 is the best ratio for fractional matching. It is Theorems 12 and 13 together."""

from __future__ import annotations

from ...kernel.rules.water_level import WaterLevelRule
from ...notation import pretty
from .. import letters
from ..statement import Statement
from . import theorem_12, theorem_13

STATEMENT = Statement(
    "theorem-2",
    title=f"${pretty(WaterLevelRule.ratio)}$ is the best fractional ratio",
    scope="all algorithms",
    letters=[letters.WATER_LEVEL, letters.OPTIMUM, letters.RATIO],
    rests_on=(theorem_12.STATEMENT, theorem_13.STATEMENT),
)
