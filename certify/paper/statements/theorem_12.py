"""Theorem 12: no online algorithm for fractional matching beats 3/4."""

from __future__ import annotations

from fractions import Fraction

from ...algorithms import water_level
from ...kernel.obligations import Obligation, at_least
from ...kernel.polynomials import from_exact, unknown
from ...kernel.rules.water_level import WaterLevelRule
from ...notation import pretty
from ...rational import to_exact
from .. import letters
from ..findings import COMPUTED
from ..letters import Letter
from ..statement import Computation, Section, Statement, require_equal

RATIO = WaterLevelRule.ratio
MOST = RATIO * 2  # on the two arrivals, whose optimum is 2


def _sections() -> list[Section]:
    x1, x2, z = map(unknown, ("x1", "x2", "z"))
    hypotheses = {
        "unit": at_least(1, x1 + x2),
        "fuller": at_least(x1, x2),
        "capacity": at_least(1, x1 + z),
    }
    return [
        Section(
            f"Two arrivals get at most ${pretty(MOST)}$",
            "all real loads",
            [Obligation("two arrivals", "", at_least(from_exact(MOST), x1 + x2 + z), hypotheses)],
            to_show=f"The two arrivals pour at most ${pretty(RATIO)}$ of their optimum, 2.",
            substitution="They pour $x_1 + x_2 + z$.",
            why="The emptier vertex has $x_2 ≤ 1/2$, and the fuller one ends with $x_1 + z ≤ 1$.",
        )
    ]


def _water_level_attains() -> None:
    first = water_level.step([Fraction(0), Fraction(0)])
    second = water_level.step([first.load])
    require_equal("Water-Level on ab, a", to_exact(first.delta_p + second.delta_p), MOST)


STATEMENT = Statement(
    "theorem-12",
    title=f"no fractional algorithm beats ${pretty(RATIO)}$",
    scope="all algorithms",
    letters=[
        letters.WATER_LEVEL,
        letters.RATIO,
        letters.OPTIMUM,
        Letter("$x_1$, $x_2$", "what the first arrival pours into its neighbours", ("x1", "x2")),
        Letter("$z$", "what the second arrival pours", ("z",)),
    ],
    sections=_sections,
    computations=[
        Computation("Water-Level attains it", COMPUTED, "one instance", _water_level_attains)
    ],
)
