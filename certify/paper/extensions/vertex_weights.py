"""With a biased coin, Half-Half is η-competitive for all weights on the offline vertices."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise

from ...algorithms.weighted_half_half import WEIGHTED_RATIO
from ...export.coq import Datum, ValueList
from ...instances.weighted_optimum import heaviest_matched
from ...kernel.errors import require
from ...kernel.exact import ETA, Exact
from ...kernel.rules.half_half import HalfHalfRule
from ...rational import to_exact
from .. import letters
from ..findings import CHECKED, COMPUTED
from ..letters import Letter
from ..statement import Computation, Statement, require_equal
from ..statements import definition_8, theorem_5
from . import weighted_runs, weighted_steps
from .weighted_runs import TRAP

_STATED_RATIO = Fraction("0.717771530136")
_TRAP_RATIO = Fraction("0.71674")  # the proportional coin gets less


def _audits_use_the_ratio() -> None:
    stated = to_exact(_STATED_RATIO)
    require_equal("the ratio of a weighted audit", WEIGHTED_RATIO, stated)
    require_equal("the ratio that a weighted certificate owes", HalfHalfRule.weighted_ratio, stated)
    is_close = ETA - Exact(1, 0, 10**12) < WEIGHTED_RATIO < ETA
    require(is_close, "ratio", f"{WEIGHTED_RATIO} is not within 1e-12 below η")


def _y_bounds_the_run() -> None:
    for instance in weighted_runs.instances():
        (rule, _), coin = instance.played(), instance.biased_coin()
        for vertex, free in enumerate(instance.free_chances(coin)):
            detail = f"after {instance}, vertex {vertex} is free with probability {free}, above y"
            require(free <= weighted_runs.as_chance(rule.ys[vertex]), "run", detail)
        reported, truth = rule.expected(), to_exact(instance.expected_weight(coin))
        detail = f"after {instance}, the expected weight is {truth}, and an audit has {reported}"
        require(reported.low <= truth <= reported.high, "run", detail)


def _proportional_coin_falls_short() -> None:
    optimum = sum(heaviest_matched(TRAP.arrivals, TRAP.weights))
    ratio = TRAP.expected_weight(TRAP.proportional_coin()) / optimum
    require(ratio < _TRAP_RATIO, "coin", f"the proportional coin gets {ratio}")


def _values() -> list[ValueList]:
    splits: list[tuple[Datum, Datum]] = []
    sizes: list[tuple[Datum, Datum]] = []
    for instance in weighted_runs.instances():
        (arrivals, weights), (_, rows) = instance, instance.played()
        for arrival, (before, after) in zip(arrivals, pairwise(rows), strict=True):
            if len(arrival) == 2:
                given = [values[vertex] for values in (weights, before) for vertex in arrival]
                splits.append((given, [after[vertex] for vertex in arrival]))
        expected = instance.expected_weight(instance.biased_coin())
        sizes.append(([arrivals, [weights], rows[1:]], to_exact(expected)))
    split = "([w1; w2; y1; y2], [a; b]): the running algorithm splits y1·y2 into a and b."
    size = (
        "([G; [w]; ys], v): with the weights w, and with row j of ys as the y of all vertices "
        "after arrival j, the expected weight on G is v."
    )
    return [
        ValueList("weighted_splits", split, splits, scope="N"),
        ValueList("weighted_sizes", size, sizes, scope="N"),
    ]


STATEMENT = Statement(
    "vertex-weights",
    title="a biased coin keeps the ratio $η$",
    scope="all weights",
    letters=[
        letters.ETA,
        letters.DUAL,
        letters.GAINS,
        Letter(
            "$OPT$, $P$",
            "here, the largest weight of the offline vertices of a matching; and $Σ w (1 - y)$",
        ),
        *weighted_steps.LETTERS,
    ],
    rests_on=(definition_8.STATEMENT, theorem_5.STATEMENT),
    sections=weighted_steps.sections,
    computations=[
        Computation(
            "A weighted audit proves this very $r$", COMPUTED, "one number", _audits_use_the_ratio
        ),
        Computation(
            "The coin in proportion to the weights gets less than 0.71674",
            COMPUTED,
            "one instance",
            _proportional_coin_falls_short,
        ),
        Computation(
            "Cross-check: in the running algorithm, no vertex is free with probability above $y$",
            CHECKED,
            f"{len(weighted_runs.instances())} instances",
            _y_bounds_the_run,
        ),
    ],
    values=_values,
)
