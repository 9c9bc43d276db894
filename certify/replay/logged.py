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


@lru_cache(maxsize=1 << 14)
def first_mismatch(
    algorithm: Algorithm,
    tolerance: Exact,
    levels: tuple[Level, ...],
    flow: Values | None,
    x: Values | None,
    delta_p: str | None,
) -> LoggedValue | None:
    """The first logged value that may miss the rule's by more than the tolerance."""
    rule = primal(algorithm, levels)
    truths = flows(algorithm, levels), [x_of(rule.level)] * len(levels), rule.delta_p
    return first_beyond(tolerance, Log(flow=flow, x=x, delta_p=delta_p), *truths)


def first_beyond(
    tolerance: Exact, log: Log, flow: Sequence[Bounds], x: Sequence[Bounds], delta_p: Bounds
) -> LoggedValue | None:
    """The first logged value that may miss the true one by more than the tolerance."""
    values = []
    for position, text in enumerate(log.flow or ()):
        values.append(LoggedValue("flow", position, text or "0", flow[position]))
    for position, text in enumerate(log.x or ()):
        if text is not None:
            values.append(LoggedValue("x", position, text, x[position]))
    if log.delta_p is not None:
        values.append(LoggedValue("delta_p", None, log.delta_p, delta_p))
    return next((value for value in values if value.distance().high > tolerance), None)
