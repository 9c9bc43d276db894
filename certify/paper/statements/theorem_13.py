"""Theorem 13: Water-Level is 3/4-competitive."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import permutations

import sympy

from ...algorithms import water_level
from ...algorithms.water_level import Poured, WaterLevel
from ...export.coq import ValueList
from ...kernel.errors import require
from ...kernel.rules.water_level import Pouring, WaterLevelRule, pourings
from ...notation import pretty
from ...symbolic import water_level as derived
from ...symbolic.expressions import to_expression
from .. import letters, samples
from ..findings import COMPUTED
from ..letters import Letter
from ..prose import GAP, Erratum
from ..statement import Computation, Section, Statement, from_lemma, require_reproduced
from . import claim_4

RATIO = pretty(WaterLevelRule.ratio)


def _sections() -> list[Section]:
    cases = partial(from_lemma, WaterLevelRule())
    two_sides = "low low", "low high", "high high"
    to_show = (
        f"The neighbours end high, $ΔP ≥ ΔD$, $α + β ≥ {RATIO}$, $0 ≤ β ≤ 1$, and no $α$ falls."
    )
    return [
        Section(
            "Two neighbours, and the whole unit is poured",
            "all real loads",
            cases(*(f"{sides}, poured" for sides in two_sides)),
            to_show=to_show,
            substitution="Here $x_1 + x_2 ≤ 1$. Both end at $x = (1 + x_1 + x_2)/2$, with "
            "$α = 1/4 + (x_1 + x_2)/2$, and $ΔP = 1$.",
            why="A low neighbour gives $1/4 - x_i/2$ to $β$, and $x_i/2$ to the new $α$: together "
            "$1/4$. A high one gives $x_i/2 ≥ 1/4$ to the new $α$. So "
            "$α + β ≥ 1/4 + 1/4 + 1/4$.",
        ),
        Section(
            "Two neighbours, and both are filled",
            "all real loads",
            cases(*(f"{sides}, filled" for sides in two_sides)),
            to_show=to_show,
            substitution="Here $x_1 + x_2 ≥ 1$. Both end at $x = 1$, with $α = 3/4$, and "
            "$ΔP = 2 - x_1 - x_2$.",
            why="$α$ alone covers the edges, and $β ≥ 0$.",
        ),
        Section(
            "One neighbour",
            "all real loads",
            cases("low", "high"),
            to_show=to_show,
            substitution="It ends at $x = 1$, with $α = 3/4$, and $ΔP = 1 - x_1$.",
            why="Again $α$ alone covers the edge, and $β ≥ 0$.",
        ),
    ]


def _compare(pouring: Pouring, branch: derived.Branch) -> None:
    """Both give linear formulas. So they agree on a polygon if they agree at its corners."""
    kernels = Poured(
        load=to_expression(pouring.load),
        alpha=to_expression(pouring.duals.new_alphas[0]),
        delta_p=to_expression(pouring.duals.delta_p),
        beta=to_expression(pouring.duals.beta),
    )
    hypotheses = [to_expression(each.margin) for each in pouring.hypotheses.values()]
    for corner in derived.corners(hypotheses + branch.conditions):
        for name, running, kernel in zip(Poured._fields, branch.result, kernels, strict=True):
            detail = f"in the case '{pouring.case}', {name} is {running}, not the kernel's {kernel}"
            require((running - kernel).xreplace(corner) == 0, "rule", detail)


def _rule_is_the_kernels() -> None:
    for pouring in pourings():
        degree = len(pouring.duals.old_alphas)
        for loads in permutations(sympy.symbols(f"x1:{degree + 1}")):
            for branch in derived.branches(loads):
                _compare(pouring, branch)


def _values() -> list[ValueList]:
    pairs = samples.audited(WaterLevel(), lambda result: result.primal)
    return [
        ValueList("poured_sizes", "(G, v): Water-Level pours v in all on the instance G.", pairs)
    ]


def _errata() -> Iterator[Erratum]:
    alone = water_level.step([Fraction(0)])
    require_reproduced(alone.beta > 0)
    yield Erratum(
        "theorem-13",
        "Theorem 13",
        GAP,
        "an arrival with one neighbour has no case of its own",
        printed="The proof has three cases, each with two neighbours.",
        counterexample="A case for an arrival with one neighbour. On an untouched vertex it "
        f"has $ΔP = {alone.delta_p}$, $α = {alone.alpha}$ and $β = {alone.beta}$.",
        repair=f"Add that case: $x = 1$, with $β = {alone.beta}$ if the vertex was untouched, "
        "and else 0.",
    )


STATEMENT = Statement(
    "theorem-13",
    title=f"Water-Level is ${RATIO}$-competitive",
    scope="all instances",
    letters=[
        letters.WATER_LEVEL,
        letters.RATIO,
        letters.OPTIMUM,
        letters.PRIMAL,
        letters.DUAL,
        letters.GAINS,
        Letter(
            "$x_1$, $x_2$",
            "the neighbours' $x$ before the arrival. Under Water-Level, $x$ is a vertex's load: "
            "how much has been poured into it",
            ("x1", "x2"),
        ),
        Letter("low, high", "a vertex is low if $x ≤ 1/2$, and high if $x ≥ 1/2$"),
    ],
    rests_on=(claim_4.STATEMENT,),
    sections=_sections,
    computations=[
        Computation(
            "The running update, derived branch by branch, is the kernel's",
            COMPUTED,
            "all real loads",
            _rule_is_the_kernels,
        )
    ],
    values=_values,
    errata=_errata,
)
