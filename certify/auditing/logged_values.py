"""The flows, x and ΔP that a log claims, each beside the value in the checked step."""

from __future__ import annotations

from typing import NamedTuple

from ..kernel.checked_step import CheckedStep
from ..kernel.exact import ONE, ZERO, Bounds, Exact, exact, parse_cached
from ..kernel.margins import product_over
from ..traces.model import Values
from .step_cache import once_for_each_transition


class LoggedValue(NamedTuple):
    """A value in a log, beside the true one. `position` is its neighbour's, if it has one."""

    field: str
    position: int | None
    text: str
    truth: Bounds
    unit: Exact = ONE  # of the tolerance

    def distance(self) -> Bounds:
        """How far it is from the true one, which may be an enclosure."""
        logged, truth = parse_cached(self.text), self.truth
        least = max(ZERO, truth.low - logged, logged - truth.high)
        return Bounds(least, max(logged - truth.low, truth.high - logged))

    def needed_tolerance(self, distance: Exact) -> Exact:
        """A distance from the true value, in the unit of the tolerance."""
        return distance if self.unit is ONE else exact(product_over(distance, 1, self.unit))


class Misses(NamedTuple):
    """How a step's logged values compare with the true ones, under some tolerance."""

    largest_passed: Exact = ZERO
    first_beyond: LoggedValue | None = None  # it may miss by more than the tolerance


@once_for_each_transition
def misses_of(
    step: CheckedStep, tolerance: Exact, flow: Values | None, x: Values | None, delta_p: str | None
) -> Misses:
    """Compare logged values with the step's true flows, loads and ΔP."""
    values = []
    for position, text in enumerate(flow or ()):
        values.append(LoggedValue("flow", position, text or "0", step.values.flows[position]))
    for position, text in enumerate(x or ()):
        if text is not None:
            values.append(LoggedValue("x", position, text, step.values.loads[position]))
    if delta_p is not None:
        values.append(LoggedValue("delta_p", None, delta_p, step.values.delta_p, step.unit))
    largest = ZERO
    for value in values:
        if (miss := value.needed_tolerance(value.distance().high)) > tolerance:
            return Misses(largest, value)
        largest = max(largest, miss)
    return Misses(largest)


@once_for_each_transition
def shortfall_of(step: CheckedStep, flow: Values) -> Bounds | None:
    """At most how much less than the step a log pours, edge by edge. None for nothing."""
    pairs = zip(step.values.flows, flow, strict=True)
    total = sum((max(ZERO, true.high - parse_cached(text or "0")) for true, text in pairs), ZERO)
    if total.b:  # a flow written with η; the ratio is scaled by this sum, which must be rational
        total = Exact(total.floor(1 << 256) + 1, 0, 1 << 256)
    return Bounds(total) if total > 0 else None
