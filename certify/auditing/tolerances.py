"""How far the values of an audit may miss."""

from __future__ import annotations

from typing import NamedTuple

from ..algorithms.scaled_water_level import ALLOWANCE
from ..kernel.exact import ZERO, Exact
from ..producers.subject import Subject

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
    def of(subject: Subject, given: Exact | None, logs_duals: bool) -> Tolerances:
        """From the user's tolerance, if any.

        Above degree 2 an algorithm is played on a scale, and none is below the allowance for that.
        """
        allowance = ALLOWANCE if subject.algorithm and subject.degree != 2 else ZERO
        if given is None:
            steps = DEFAULT_TOLERANCE if logs_duals else allowance
            return Tolerances(allowance, steps, DEFAULT_TOLERANCE)
        tolerance = max(given, allowance)
        return Tolerances(tolerance, tolerance, tolerance)
