"""Water-Level: its step, its ratio 3/4, and the lemma that its duals are valid for all real loads.

A vertex's load is x = 1 − y. It is *low* if x ≤ 1/2 and *high* if x ≥ 1/2, and its α is a function
of x. Every step leaves its neighbours high.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import NamedTuple

from ..conditions import DualStep, step_obligations
from ..exact import ONE, ZERO, Bounds, Exact
from ..levels import FREE, Level
from ..obligations import Hypotheses, Obligation, at_least, between
from ..polynomials import Polynomial, Real, constant, formula, from_exact, unknown
from .rule import RuleWithLemma

HALF, QUARTER = constant(1, 2), constant(1, 4)


@formula
def water_level_free(y1: Real, y2: Real) -> Real:
    """The y that two neighbours share after one whole unit. If it is negative, both fill up."""
    return (y1 + y2 - 1) / 2


@formula
def low_alpha(x: Polynomial) -> Polynomial:
    """α at a low vertex. Up to x = 1/2, it gets half of what is poured."""
    return x / 2


@formula
def high_alpha(x: Polynomial) -> Polynomial:
    """α at a high vertex. From x = 1/2 on, it gets all that is poured."""
    return x - QUARTER


@formula
def low_beta(x: Polynomial) -> Polynomial:
    """What β gets while a low neighbour rises to x = 1/2: the other half of what is poured."""
    return (HALF - x) / 2


class Pouring(NamedTuple):
    """One case of a step, in the neighbours' old loads x1 and x2."""

    case: str
    hypotheses: Hypotheses
    load: Polynomial  # of each neighbour, afterwards
    duals: DualStep[Polynomial]


def _pourings(sides: list[str]) -> list[Pouring]:
    """The cases of an arrival whose neighbours are "low" or "high", as listed."""
    loads = [unknown(f"x{index}") for index in range(1, len(sides) + 1)]
    hypotheses: Hypotheses = {}
    old_alphas, betas = [], []
    for index, (side, x) in enumerate(zip(sides, loads, strict=True), 1):
        if side == "low":
            hypotheses |= between(f"x{index}", 0, x, HALF)
            old_alphas.append(low_alpha(x))
            betas.append(low_beta(x))
        else:
            hypotheses |= between(f"x{index}", HALF, x, 1)
            old_alphas.append(high_alpha(x))
    beta = reduce(add, betas) if betas else constant(0)

    def ending_at(load: Polynomial, case: str, branch: Hypotheses) -> Pouring:
        delta_p = sum((load - x for x in loads), constant(0))
        duals = DualStep(old_alphas, [high_alpha(load)] * len(loads), beta, delta_p)
        return Pouring(case, hypotheses | branch, load, duals)

    name = " ".join(sides)
    if len(loads) == 1:
        return [ending_at(constant(1), name, {})]
    y = water_level_free(1 - loads[0], 1 - loads[1])
    return [
        ending_at(1 - y, f"{name}, poured", {"poured": at_least(y, 0)}),
        ending_at(constant(1), f"{name}, filled", {"filled": at_least(0, y)}),
    ]


def pourings() -> list[Pouring]:
    """Every case of a step. With two neighbours, the unit is all poured, or it fills them."""
    arrivals = [["low"], ["high"], ["low", "low"], ["low", "high"], ["high", "high"]]
    return [pouring for sides in arrivals for pouring in _pourings(sides)]


class WaterLevelRule(RuleWithLemma):
    """Pour one unit into the neighbours, always into the lowest, and none past 1."""

    name = "water-level"
    ratio = Exact(3, 0, 4)

    def free_after(self, y1: Exact, y2: Exact) -> Exact:
        """What one unit leaves free of each, if it does not fill both."""
        return max(ZERO, water_level_free(y1, y2))

    def ratio_at(self, degree: int) -> Exact:
        """Γ(d) = 1 − (1 − 1/d)^d, rounded down to 13 decimals."""
        whole = degree**degree
        return Exact((whole - (degree - 1) ** degree) * 10**13 // whole, 0, 10**13)

    def lemma(self) -> list[Obligation]:
        """In every case the neighbours end high, and the step meets its conditions."""
        owed = []
        for case, hypotheses, load, duals in pourings():
            owed.append(Obligation(case, "x >= 1/2", at_least(load, HALF), hypotheses))
            owed += step_obligations(case, duals, from_exact(self.ratio), hypotheses)
        return owed

    def covered_alphas(self, level: Level) -> Bounds:
        """Only the rule's own α. A vertex above level 0 is high, so it has x − 1/4 = 3/4 − y."""
        if level == 0:
            return Bounds(ZERO)
        return Bounds(self.ratio) - FREE[level]

    def cited_beta(self, old_levels: Sequence[Level], new_level: Level) -> Bounds:
        """1/4 for each neighbour at level 0. The others are high, and give nothing."""
        return Bounds(ONE / 4 * old_levels.count(0))
