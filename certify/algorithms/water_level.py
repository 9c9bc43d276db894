"""Water-Level (Algorithm 2)."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.exact import ONE, ZERO, Exact


def pour(loads: Sequence[Exact]) -> Exact:
    """The x that all neighbours share after one unit went into the lowest, none past 1."""
    return min(ONE, (sum(loads, ZERO) + 1) / len(loads))


def alpha_at(x: Exact) -> Exact:
    return x / 2 if x <= ONE / 2 else x - ONE / 4
