"""Tie the Water-Level that audits run above degree 2 to its definition and to the proof's duals.

That code counts in units of 1/scale. On the small cases here, it never has to round, unless a
check says so.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from random import Random

from ...algorithms import water_level
from ...algorithms.scaled_water_level import ALLOWANCE, ScaledWaterLevel, gamma
from ...algorithms.water_level import WaterLevel
from ...export.coq import Datum, ValueList
from ...instances.generators import lower_bound
from ...kernel.errors import Rejected, require
from ...kernel.exact import Exact
from ...rational import to_fraction
from .. import samples
from ..findings import CHECKED
from ..statement import Computation, require_equal

SMALL_DEGREES = (2, 3, 4)  # at which steps are tried
CONFIRMED_DEGREES = (2, 3, 4, 5)  # at which Coq confirms α
LARGE_DEGREES = (12, 13, 16, 17, 40, 41, 100)  # on both sides of each change in the rounding

# A word is an arrival, and its letters are the neighbours. "-" has none.
_SAMPLES = (
    "abcd",
    "abc - cd",
    "ab bc acde",
    "ab a acd",  # the last arrival leaves its neighbours at 1, 1/2 and 1/2
    "abc ab abc abc",  # the third arrival fills them, and the fourth pours nothing
    "abcd abe aef bcfg ab d",
    "abc def ghi beh cfi b e c f",  # two phases of the hard instance for d = 3
)


def pours(instance: Iterable[Sequence[int]], degree: int) -> list[Fraction]:
    """What Water-Level pours at each arrival of an instance."""
    rule, arrivals = ScaledWaterLevel(degree), list(instance)
    steps = rule.steps(arrivals, offline=1 + max(map(max, arrivals)))
    return [Fraction(sum(flows), rule.scale) for _, flows, _, _ in steps]


def _marks(rule: ScaledWaterLevel) -> range:
    """The loads j/(2d): the corners of α, and the middle of each of its pieces."""
    return range(0, rule.scale + 1, rule.scale // (2 * rule.degree))


def _neighborhoods(loads: Sequence[int], degree: int) -> Iterator[tuple[int, ...]]:
    for size in range(1, degree + 1):
        yield from product(loads, repeat=size)


def _step(rule: ScaledWaterLevel, loads: Sequence[int]) -> tuple[list[int], list[int], int]:
    """The flows, the new α and the β of an arrival on vertices with these loads."""
    rule.loads = list(reversed(loads))  # so that a neighbour's position is not its number
    rule.alphas = list(map(rule.alpha, rule.loads))
    ((_, flows, alphas, beta),) = rule.steps([range(len(loads))[::-1]], len(loads))
    return flows, alphas, beta


def _check_step(rule: ScaledWaterLevel, before: Sequence[int], least_cover: Fraction) -> None:
    flows, alphas, beta = _step(rule, before)
    after = [load + flow for load, flow in zip(before, flows, strict=True)]
    raised = [load for load, flow in zip(after, flows, strict=True) if flow]
    room = len(before) * rule.scale - sum(before)
    alpha_rise = sum(alphas) - sum(map(rule.alpha, before))
    owed = {
        "keep what it reports": (rule.loads, rule.alphas) == (after[::-1], alphas[::-1]),
        "pour a whole unit, or all that fits": sum(flows) == min(rule.scale, room),
        "keep each load between its old value and 1": min(flows) >= 0 and max(after) <= rule.scale,
        "pour only into the lowest, to within a unit": max(raised, default=0) <= min(after) + 1,
        "give each neighbour the α of its load": alphas == list(map(rule.alpha, after)),
        "give β the rest of ΔP": beta == sum(flows) - alpha_rise and beta >= 0,
        "cover its edges": min(alphas) + beta >= least_cover,
    }
    for duty, is_done in owed.items():
        if not is_done:
            loads = ", ".join(str(Fraction(load, rule.scale)) for load in before)
            detail = f"at degree {rule.degree}, on the loads {loads}, Water-Level does not {duty}"
            raise Rejected("step", detail)


def _steps_are_water_levels() -> None:
    """One load is a single unit, so that some steps must round."""
    for degree in SMALL_DEGREES:
        rule = ScaledWaterLevel(degree)
        least_cover = (gamma(degree) - to_fraction(ALLOWANCE)) * rule.scale
        for loads in _neighborhoods([1, *_marks(rule)], degree):
            _check_step(rule, loads, least_cover)


def _rounding_is_slight() -> None:
    for degree in *SMALL_DEGREES, *LARGE_DEGREES:
        rule, q = ScaledWaterLevel(degree), Fraction(degree - 1, degree)
        is_near = 0 <= gamma(degree) - to_fraction(rule.ratio) < Fraction(1, 10**13)
        require(is_near, "ratio", f"audits at degree {degree} aim at {rule.ratio}")
        for k in range(degree + 1):
            exact = (q ** (degree - k) - q**degree) * rule.scale
            is_near = abs(rule.alpha(k * rule.scale // degree) - exact) < 2
            require(is_near, "alpha", f"α({k}/{degree}) is two units or more from its value")


def _degree_two_is_the_papers() -> None:
    rule = ScaledWaterLevel(2)
    for loads in _neighborhoods(_marks(rule), 2):
        flows, alphas, beta = _step(rule, loads)
        found = [Fraction(value, rule.scale) for value in (loads[0] + flows[0], alphas[0], beta)]
        papers = water_level.step([Fraction(load, rule.scale) for load in loads])
        require_equal("x, α and β at degree 2", found, [papers.load, papers.alpha, papers.beta])


def _water_level_attains() -> None:
    for degree in SMALL_DEGREES:
        for phases in degree - 1, degree:
            poured = sum(pours(lower_bound(phases, Random(0), degree), degree))
            share = Fraction(poured, degree**phases)
            require_equal(f"Water-Level at degree {degree}", share, gamma(degree))


def values() -> list[ValueList]:
    """What an audit gives on the samples, and the α that it uses, for Coq to confirm."""
    sizes = samples.audited(WaterLevel(), lambda result: result.primal, _SAMPLES, degree=4)
    alphas: list[tuple[Datum, Datum]] = []
    for rule in map(ScaledWaterLevel, CONFIRMED_DEGREES):
        for j, load in enumerate(_marks(rule)):
            alphas.append(
                ((rule.degree, j, 2 * rule.degree), Exact(rule.alpha(load), 0, rule.scale))
            )
    return [
        ValueList("poured_sizes", "(G, v): Water-Level pours v in all on the instance G.", sizes),
        ValueList("alpha_values", "([d; m; n], v): α(m/n) = v for the degree d.", alphas),
    ]


_SMALL = f"$d ≤ {SMALL_DEGREES[-1]}$"
_ON_MARKS = "loads in steps of $1/(2d)$"
COMPUTATIONS = [
    Computation(
        "The algorithm that audits run is Water-Level, with these duals",
        CHECKED,
        f"{_SMALL}, {_ON_MARKS}",
        _steps_are_water_levels,
    ),
    Computation(
        "Rounding hardly moves its $α$ or its ratio",
        CHECKED,
        f"some $d ≤ {LARGE_DEGREES[-1]}$",
        _rounding_is_slight,
    ),
    Computation(
        "At $d = 2$ its duals are those of Theorem 13",
        CHECKED,
        _ON_MARKS,
        _degree_two_is_the_papers,
    ),
    Computation(
        "On a hard instance with $d - 1$ or $d$ phases it gets exactly $Γ(d)$",
        CHECKED,
        _SMALL,
        _water_level_attains,
    ),
]
