"""The best bounds that certify has on the ratio of integral algorithms, for each degree."""

from __future__ import annotations

from fractions import Fraction
from math import ceil, floor

from ..kernel.exact import ETA, ONE, Bounds, Exact
from ..rational import to_exact
from .shares import limit_share

# What the two statements on degree 3 claim. `verify` holds the kernel's results to these.
DEGREE_3_REACHED = Fraction("0.6817")
DEGREE_3_BOUND = Fraction(422570085080605, 617673396283947)
LAST_PROVED_DEGREE = 3  # past it, the upper bound is argued, and no lower one ships


def integral_at_least(degree: int) -> Exact | None:
    """For a degree from 2 on: a ratio that is proved to be reached, or None if none is."""
    return {2: ETA, 3: to_exact(DEGREE_3_REACHED)}.get(degree)


def integral_at_most(degree: int, places: int) -> Bounds:
    """A ratio that no algorithm beats.

    Past degree 3 it is the limit of η_k(d), between two decimals with this many places.
    """
    if degree <= LAST_PROVED_DEGREE:
        return Bounds({1: ONE, 2: ETA, 3: to_exact(DEGREE_3_BOUND)}[degree])
    low, high = limit_share(degree, bits=4 * places + 32)
    scale = 10**places
    return Bounds(Exact(floor(low * scale), 0, scale), Exact(ceil(high * scale), 0, scale))
