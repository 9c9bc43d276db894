"""P, D, and the ratio that the final duals prove by weak duality."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from .exact import NOTHING, ONE, ZERO, Bounds, Exact
from .transitions import FREE, State, alpha_of, number


class Sum(NamedTuple):
    """A sum of dual values: as they are, and with each negative one raised to 0."""

    plain: Bounds = NOTHING
    raised: Bounds = NOTHING

    def plus(self, count: int, term: Bounds) -> Sum:
        raised = NOTHING if term.high < 0 else term  # an enclosure never reaches below 0
        return Sum(self.plain.plus(count, term), self.raised.plus(count, raised))


def totals(algorithm: str, states: list[State], duals: Sum) -> tuple[Bounds, Bounds, Exact | None]:
    """P, D and (least α + β on an edge)·P/D, rounded down, from the final states and Σβ."""
    primal, cover = NOTHING, None
    for state, count in Counter(states).items():
        alpha = alpha_of(algorithm, state)
        primal = primal.plus(count, Bounds(ONE) - FREE[state[0]])
        duals = duals.plus(count, alpha)
        edge = max(ZERO, alpha.low) + number(state[2])
        cover = edge if cover is None else min(cover, edge)
    cost = duals.raised.high
    if cover is None or cost == 0:
        return primal, duals.plain, None
    top = cover * primal.low
    if cost.b == 0 and primal.is_exact and duals.raised.is_exact:
        return primal, duals.plain, top * Exact(cost.den, 0, cost.a)
    scale, places = cost.den << 128, 10**12
    bottom = -(0 - cost).floor(scale)  # rounded up
    if top.a * cost.b == top.b * cost.a and cost.b:  # η cancels
        return primal, duals.plain, Exact(top.b * cost.den, 0, cost.b * top.den)
    return primal, duals.plain, Exact(top.floor(scale * places) // bottom, 0, places)
