"""P, D, and the ratio that the final duals prove by weak duality."""

from __future__ import annotations

from collections import Counter
from heapq import heappop, heappush
from typing import NamedTuple

from .exact import NOTHING, ONE, ZERO, Bounds, Exact, parse_stated
from .levels import LOAD
from .rules.rule import Rule
from .transitions import UNTOUCHED, State, Transition, alpha_of

PLACES = 12  # of a certified ratio that has to be rounded
FINE_PLACES = 15  # if a verdict rests on it, so that this rounding costs next to nothing
FLOW_PLACES = 13  # of one from stated flows, if it has no short exact form


class DualSum(NamedTuple):
    """A sum of dual values: as they are, and with each negative one raised to 0."""

    plain: Bounds = NOTHING
    raised: Bounds = NOTHING

    def plus(self, count: int, term: Bounds) -> DualSum:
        """This sum with `count` more values equal to `term`, or fewer if it is negative."""
        raised = NOTHING if term.high < 0 else term  # an enclosure never reaches below 0
        return DualSum(self.plain.plus(count, term), self.raised.plus(count, raised))


class Totals(NamedTuple):
    """P and D at the end. `certified_ratio` is None if there is no edge, or if D is 0."""

    primal: Bounds
    dual: Bounds
    certified_ratio: Exact | None
    overflow: Exact = ONE  # the largest load or pour, if one is above 1


class Ledger:
    """Running sums over the steps, so that `totals` costs only what was entered since the last."""

    def __init__(self) -> None:
        self.primal, self.duals = NOTHING, DualSum()
        self.touched = 0  # vertices with an edge
        self.changes: Counter[State] = Counter()  # in the vertices of each state, not yet summed
        self.holders: Counter[Exact] = Counter()  # the vertices by the least α + β on their edges
        self.covers: list[Exact] = []  # the keys of `holders`, as a heap

    def enter(self, transition: Transition, count: int) -> None:
        """Take `count` steps that make this transition."""
        self.duals = self.duals.plus(count, transition.checked.amounts.beta)
        for before, after in zip(transition.old, transition.new, strict=True):
            self._change(after, count)
            if before == UNTOUCHED:
                self.touched += count
            else:
                self._change(before, -count)

    def _change(self, state: State, count: int) -> None:
        self.changes[state] += count
        if self.changes[state] == 0:  # a state that was only passed through takes no memory
            del self.changes[state]

    def totals(self, rule: Rule, places: int = PLACES) -> Totals:
        """Add up the final states and the β of all steps.

        Let c be the least α + β on an edge. Then D ≥ c·OPT by weak duality, whatever the steps did.
        So P ≥ (c·P/D)·OPT, and c·P/D is the certified ratio. Negative duals count as 0 in it.
        If it has to be rounded, it gets so many decimal `places`.
        """
        for state, count in self.changes.items():
            alpha = alpha_of(rule, state)
            self.primal = self.primal.plus(count, LOAD[state.level])
            self.duals = self.duals.plus(count, alpha)
            cover = max(ZERO, alpha.low) + parse_stated(state.least_beta)
            if cover not in self.holders:
                heappush(self.covers, cover)
            self.holders[cover] += count
        self.changes.clear()
        primal, duals = self.primal, self.duals
        if not self.covers or duals.raised.high == 0:
            return Totals(primal, duals.plain, None)
        while self.holders[self.covers[0]] == 0:
            del self.holders[heappop(self.covers)]
        is_exact = primal.is_exact and duals.raised.is_exact
        certified = quotient(self.covers[0] * primal.low, duals.raised.high, is_exact, places)
        return Totals(primal, duals.plain, certified)


def quotient(top: Exact, bottom: Exact, is_exact: bool, places: int = PLACES) -> Exact:
    """top/bottom for bottom > 0, or a lower bound with some decimal `places`.

    A quotient of two ends of enclosures is long and says no more than its rounding does. A
    quotient by a number with η is in general not of the form a + b·η.
    """
    if bottom.b == 0 and is_exact:
        return top * Exact(bottom.den, 0, bottom.a)
    if bottom.b != 0 and top.a * bottom.b == top.b * bottom.a:  # η cancels
        return Exact(top.b * bottom.den, 0, bottom.b * top.den)
    scale = bottom.den << 128
    bottom_rounded_up = -(0 - bottom).floor(scale)
    top_rounded_down = top.floor(scale * 10**places)
    return Exact(top_rounded_down // bottom_rounded_up, 0, 10**places)


def shortened(ratio: Exact) -> Exact:
    """A ratio as it is, if it is short. Otherwise it is rounded down to FLOW_PLACES decimals."""
    unit = 10**FLOW_PLACES
    return ratio if ratio.den <= unit else Exact(ratio.floor(unit), 0, unit)
