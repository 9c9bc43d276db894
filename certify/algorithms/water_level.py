"""Water-Level (Algorithm 2): its flows, and the duals of Theorem 13.

`step` is the whole rule. It needs only arithmetic and comparisons of its loads, so `verify` runs
this very code on symbols, and holds each of its branches against the kernel's.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..kernel.exact import NOTHING, Bounds, Exact
from ..rational import to_exact, to_fraction
from ..sentences import Sentence, calculate, say
from .algorithm import Duals, FractionalAlgorithm, Move, Primal
from .levels import DEEP, Level, State, level_with, x_of
from .scaled_water_level import ScaledWaterLevel

FULL, HALF, QUARTER = Fraction(1), Fraction(1, 2), Fraction(1, 4)


class Poured(NamedTuple):
    """What one arrival does: the load and the α of each neighbour afterwards, its ΔP and its β."""

    load: Any
    alpha: Any
    delta_p: Any
    beta: Any


def pour(loads: Sequence[Any]) -> Any:
    """The load that one or two neighbours share after a unit went into the lowest, none past 1.

    Two loads differ by at most 1, so the unit always brings them level. With three it need not.
    """
    return min(FULL, (sum(loads) + 1) / len(loads))


def alpha_at(load: Any) -> Any:
    """α gets half of what is poured up to a load of 1/2, and all of it from there on."""
    if load <= HALF:
        return load / 2
    return load - QUARTER


def step(loads: Sequence[Any]) -> Poured:
    """One arrival on these loads. β takes what the rise of α leaves of ΔP, so that ΔD = ΔP."""
    load = pour(loads)
    alpha = alpha_at(load)
    delta_p = sum(load - old for old in loads)
    alpha_rise = sum(alpha - alpha_at(old) for old in loads)
    return Poured(load, alpha, delta_p, delta_p - alpha_rise)


def _exact_step(loads: Sequence[Exact]) -> Poured:
    return Poured(*map(to_exact, step([to_fraction(load) for load in loads])))


class WaterLevel(FractionalAlgorithm):
    """Pour one unit into the neighbours, always into the lowest, and none past 1."""

    name = "water-level"
    title = "Water-Level"
    ratio = Exact(3, 0, 4)
    lemma_files = ("theorem-13",)
    at_degree = ScaledWaterLevel
    why_no_weights = (
        "it levels the loads whatever the vertices are worth. On one arrival between a light "
        "vertex and a heavy one, it gets little more than half of OPT"
    )

    def primal(self, p: Level, q: Level) -> Primal:
        """ΔP falls as a load rises, so the ends of the enclosures give its ends."""
        emptiest = _exact_step([x_of(p).low, x_of(q).low])
        fullest = _exact_step([x_of(p).high, x_of(q).high])
        untouched = [p, q].count(0)
        case = {2: "none touched", 1: "one touched", 0: "both touched"}[untouched]
        return Primal(level_with(emptiest.load), Bounds(fullest.delta_p, emptiest.delta_p), case)

    def duals(self, old: Sequence[State], primal: Primal) -> Duals:
        """β is the same for all loads from 1/2 on, so any end of an enclosure gives it."""
        if not old:
            return Duals(self.ratio, NOTHING)
        poured = _exact_step([x_of(state.level).low for state in old])
        return Duals(None if primal.level == DEEP else poured.alpha, Bounds(poured.beta))

    def tell_primal(self, p: Level, q: Level) -> list[Sentence]:
        """The load that the two neighbours share."""
        with_values = say("min(1, ({} + {} + 1)/2)", x_of(p), x_of(q))
        return [
            say("Water-Level pours one unit, always into the lower neighbour, and none past 1."),
            calculate("x′ = min(1, (x₁ + x₂ + 1)/2)", with_values, x_of(self.primal(p, q).level)),
        ]

    def tell_duals(self, move: Move) -> list[Sentence]:
        """α from the new load. At an audit's levels, only an untouched vertex is below 1/2."""
        untouched = [state.level for state in move.old].count(0)
        return [
            say(
                "From $x = 1/2$ on, $α = x − 1/4$. And $β$ gets $1/4$ for each untouched neighbour."
            ),
            say("$α′ = x′ − 1/4 {:equals}$", move.alpha[0]),
            say(f"$β = {untouched} · 1/4 {{:equals}}$", move.beta),
        ]

    def tell_case(self, levels: Sequence[Level], case: str) -> Sentence:
        """Theorem 13 has all cases."""
        return say(f"This is the case '{case}' of Theorem 13.")
