"""The flows, x and ΔP that a log claims, each beside the value that the rule gives."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..algorithms.algorithm import Algorithm
from ..algorithms.levels import Level, x_of
from ..algorithms.moves import flows, primal
from ..kernel.exact import ZERO, Bounds, Exact, parse_cached
from ..traces.model import Log, Values


class LoggedValue(NamedTuple):
    """A value in a log, beside the rule's. `position` is its neighbour's, if it has one."""

    field: str
    position: int | None
    text: str
    truth: Bounds

    def distance(self) -> Bounds:
        """How far it is from the rule's, which may be an enclosure."""
        logged, truth = parse_cached(self.text), self.truth
        least = max(ZERO, truth.low - logged, logged - truth.high)
        return Bounds(least, max(logged - truth.low, truth.high - logged))


class Misses(NamedTuple):
    """How a step's logged values compare with the true ones, under some tolerance."""

    largest_passed: Exact = ZERO
    first_beyond: LoggedValue | None = None  # it may miss by more than the tolerance


@lru_cache(maxsize=1 << 14)
def misses_of_the_rule(
    algorithm: Algorithm,
    tolerance: Exact,
    levels: tuple[Level, ...],
    flow: Values | None,
    x: Values | None,
    delta_p: str | None,
) -> Misses:
    """Compare logged values with those that the rule gives on these levels."""
    rule = primal(algorithm, levels)
    truths = flows(algorithm, levels), [x_of(rule.level)] * len(levels), rule.delta_p
    return compare_values(tolerance, Log(flow=flow, x=x, delta_p=delta_p), *truths)


def compare_values(
    tolerance: Exact, log: Log, flow: Sequence[Bounds], x: Sequence[Bounds], delta_p: Bounds
) -> Misses:
    """Compare a log with a step's true flows, x and ΔP."""
    values = []
    for position, text in enumerate(log.flow or ()):
        values.append(LoggedValue("flow", position, text or "0", flow[position]))
    for position, text in enumerate(log.x or ()):
        if text is not None:
            values.append(LoggedValue("x", position, text, x[position]))
    if log.delta_p is not None:
        values.append(LoggedValue("delta_p", None, log.delta_p, delta_p))
    largest = ZERO
    for value in values:
        if (miss := value.distance().high) > tolerance:
            return Misses(largest, value)
        largest = max(largest, miss)
    return Misses(largest)
