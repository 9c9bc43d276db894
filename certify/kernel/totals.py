"""P, D, and the ratio that the final duals prove by weak duality."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from .exact import NOTHING, ONE, ZERO, Bounds, Exact, parse_cached
from .levels import FREE
from .rules.rule import Rule
from .transitions import State, alpha_of

PLACES = 12  # of a certified ratio that has to be rounded


class DualSum(NamedTuple):
    """A sum of dual values: as they are, and with each negative one raised to 0."""

    plain: Bounds = NOTHING
    raised: Bounds = NOTHING

    def plus(self, count: int, term: Bounds) -> DualSum:
        """This sum with `count` more values, each equal to `term`."""
        raised = NOTHING if term.high < 0 else term  # an enclosure never reaches below 0
        return DualSum(self.plain.plus(count, term), self.raised.plus(count, raised))


class Totals(NamedTuple):
    """P and D at the end. `certified_ratio` is None if there is no edge, or if D is 0."""

    primal: Bounds
    dual: Bounds
    certified_ratio: Exact | None


def totals(rule: Rule, states: list[State], betas: DualSum) -> Totals:
    """Add up the final states and the β of all steps.

    Let c be the least α + β on an edge. Then D ≥ c·OPT by weak duality, whatever the steps did. So
    P ≥ (c·P/D)·OPT, and c·P/D is the certified ratio. Negative duals count as 0 in it.
    """
    primal, duals, covers = NOTHING, betas, []
    for state, count in Counter(states).items():
        alpha = alpha_of(rule, state)
        primal = primal.plus(count, Bounds(ONE) - FREE[state.level])
        duals = duals.plus(count, alpha)
        covers.append(max(ZERO, alpha.low) + parse_cached(state.least_beta))
    if not covers or duals.raised.high == 0:
        return Totals(primal, duals.plain, None)
    is_exact = primal.is_exact and duals.raised.is_exact
    certified = _quotient(min(covers) * primal.low, duals.raised.high, is_exact)
    return Totals(primal, duals.plain, certified)


def _quotient(top: Exact, bottom: Exact, is_exact: bool) -> Exact:
    """top/bottom for bottom > 0, or a lower bound with PLACES decimals.

    A quotient of two ends of enclosures is long and says no more than its rounding does. A
    quotient by a number with η is in general not of the form a + b·η.
    """
    if bottom.b == 0 and is_exact:
        return top * Exact(bottom.den, 0, bottom.a)
    if bottom.b != 0 and top.a * bottom.b == top.b * bottom.a:  # η cancels
        return Exact(top.b * bottom.den, 0, bottom.b * top.den)
    scale = bottom.den << 128
    bottom_rounded_up = -(0 - bottom).floor(scale)
    top_rounded_down = top.floor(scale * 10**PLACES)
    return Exact(top_rounded_down // bottom_rounded_up, 0, 10**PLACES)
