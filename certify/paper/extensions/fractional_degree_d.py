"""Water-Level is Γ(d)-competitive when every arrival has at most d neighbours."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement
from random import Random

from ...algorithms import any_degree, water_level
from ...algorithms.any_degree import gamma
from ...instances.generators import lower_bound
from ...kernel.errors import require
from .. import letters
from ..findings import CHECKED
from ..prose import Remark
from ..statement import Computation, Statement, require_equal
from ..statements import claim_4
from . import fractional_steps
from .letters import DEGREE, GAMMA

DEGREES = 4  # up to which the running code is tried
STEPS = 6  # the loads that it is tried on are the multiples of 1/STEPS


def _neighborhoods(degree: int) -> Iterator[tuple[Fraction, ...]]:
    loads = [Fraction(step, STEPS) for step in range(STEPS + 1)]
    for size in range(1, degree + 1):
        yield from combinations_with_replacement(loads, size)


def _steps_are_feasible() -> None:
    for degree in range(2, DEGREES + 1):
        for loads in _neighborhoods(degree):
            step = any_degree.fill(loads)
            beta = step.beta(degree)
            cover = min(any_degree.alpha(degree, load) for load in step.after) + beta
            where = f"at degree {degree}, on the loads {', '.join(map(str, loads))}"
            require(beta >= 0 and cover >= gamma(degree), "step", f"{where}, β is {beta}")


def _degree_two_is_the_papers() -> None:
    for loads in _neighborhoods(2):
        step, papers = any_degree.fill(loads), water_level.step(list(loads))
        load = step.after[0]
        found = load, any_degree.alpha(2, load), step.beta(2)
        require_equal("x, α and β at degree 2", found, (papers.load, papers.alpha, papers.beta))


def _water_level_attains() -> None:
    for degree in range(2, DEGREES + 1):
        for phases in degree - 1, degree:
            share = any_degree.poured(lower_bound(phases, Random(0), degree)) / degree**phases
            require_equal(f"Water-Level at degree {degree}", share, gamma(degree))


_ON_SOME_LOADS = f"loads in steps of $1/{STEPS}$"

STATEMENT = Statement(
    "fractional-degree-d",
    title="Water-Level is $Γ(d)$-competitive",
    scope="all $d ≥ 2$",
    letters=[
        letters.WATER_LEVEL,
        letters.RATIO,
        letters.OPTIMUM,
        letters.PRIMAL,
        letters.DUAL,
        letters.GAINS,
        DEGREE,
        GAMMA,
        *fractional_steps.LETTERS,
    ],
    rests_on=(claim_4.STATEMENT,),
    sections=fractional_steps.sections,
    computations=[
        Computation(
            "Cross-check: the running rule covers its edges, with $β ≥ 0$",
            CHECKED,
            f"$d ≤ {DEGREES}$, {_ON_SOME_LOADS}",
            _steps_are_feasible,
        ),
        Computation(
            "At $d = 2$ its duals are those of Theorem 13",
            CHECKED,
            _ON_SOME_LOADS,
            _degree_two_is_the_papers,
        ),
        Computation(
            "On a hard instance with $d - 1$ or $d$ phases it gets exactly $Γ(d)$",
            CHECKED,
            f"$d ≤ {DEGREES}$",
            _water_level_attains,
        ),
    ],
    values=fractional_steps.values,
    remarks=[
        Remark(
            "No fractional algorithm beats $Γ(d)$",
            claim="For every $d ≥ 2$, no online algorithm for fractional matching has a ratio "
            "above $Γ(d)$. So $Γ(d)$ is the best fractional ratio.",
            argument="Repeat the count in the bound on integral algorithms (Integral degree d) "
            "with $d$ phases, and count a vertex with the load $x$ as free to the extent $1 - x$. "
            "An arrival pours at most 1, so it adds no more to that proof's expected score than a "
            "match does. With every arrival matched, the total is $Γ(d) · OPT$. We do not claim "
            "that this bound is new.",
        )
    ],
)
