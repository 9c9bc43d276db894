"""How far the values of an audit may miss."""

from __future__ import annotations

from typing import NamedTuple

from ..kernel.exact import ZERO, Exact

DEFAULT_TOLERANCE = Exact(1, 0, 10**12)  # of logged values, which is room for doubles
MOST_FOR_ROUNDING = Exact(1, 0, 100)  # a larger miss is a mistake


class Tolerances(NamedTuple):
    """All three are the user's tolerance, if one is given.

    The default one is for logged values alone, and leaves no mark on a result that did not need it.
    """

    least: Exact  # what a certificate states, unless its steps need more
    steps: Exact  # for the conditions that the kernel checks
    log: Exact  # for a logged flow, x or ΔP, beside the true one

    @staticmethod
    def of(given: Exact | None, logs_duals: bool, allowance: Exact = ZERO) -> Tolerances:
        """From the user's tolerance, if any. None is below the `allowance` for our own rounding."""
        if given is None:
            steps = DEFAULT_TOLERANCE if logs_duals else allowance
            return Tolerances(allowance, steps, DEFAULT_TOLERANCE)
        tolerance = max(given, allowance)
        return Tolerances(tolerance, tolerance, tolerance)


EXACT = Tolerances(ZERO, ZERO, ZERO)
