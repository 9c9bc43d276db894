"""Check a certificate of version 2: any flows with their duals, at any degree."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from . import flows
from .claims import MAX_DEGREE, FlowClaim
from .errors import CertifyError, Rejected, require
from .exact import NOTHING, ONE, Bounds, Exact, exact
from .flows import POURS_ONE_UNIT, WITHIN_CAPACITY, Amount, FlowStep, value_of
from .records import LineChecker, unknown_line
from .totals import Totals, quotient

PLACES = 13  # of a certified ratio that has no short exact form


def shortened(ratio: Exact) -> Exact:
    """A ratio as it is, if it is short. Otherwise it is rounded down to PLACES decimals."""
    unit = 10**PLACES
    return ratio if ratio.den <= unit else Exact(ratio.floor(unit), 0, unit)


def _plus(total: Bounds, amounts: Sequence[Amount], scale: int) -> Bounds:
    """A running sum of values, with these added. The ints are added first, which is fast."""
    others = [amount for amount in amounts if type(amount) is not int]
    whole = sum([amount for amount in amounts if type(amount) is int] if others else amounts)
    for amount in [whole, *others]:
        total = total.plus(1, value_of(amount, scale))
    return total


class _Vertex:
    """An offline vertex. `least_beta` is over its edges, and None until it has one."""

    __slots__ = ("alpha", "least_beta", "load")

    def __init__(self) -> None:
        self.load: Amount = 0
        self.alpha: Amount = 0
        self.least_beta: Amount = None

    def least_cover(self) -> Amount:
        """The least α + β on its edges, with a negative dual raised to 0."""
        alpha, beta = self.alpha, self.least_beta
        return (alpha if alpha > 0 else 0) + (beta if beta > 0 else 0)


class FlowChecker(LineChecker):
    """It keeps each vertex's load and α, and holds every step to `flows.conditions`."""

    claim: FlowClaim

    def __init__(self, claim: FlowClaim, first_line: bytes, line_number: int) -> None:
        super().__init__(first_line, line_number)
        self.claim = claim
        self.states: list[_Vertex] = []  # by number
        self.primal = NOTHING
        self.betas = NOTHING  # their sum
        self.negative_betas = NOTHING
        self.overflow = ONE
        self.has_text = False  # whether any amount so far may be an Exact
        # Of the latest line: its steps, and the number of each one that misses a condition, with
        # the rejection if the miss is beyond the tolerance.
        self.steps: Sequence[Sequence[Any]] = ()
        self.misses: dict[int, Rejected | None] = {}

    def _add_vertices(self, count: int) -> None:
        self.states += [_Vertex() for _ in range(count)]

    def _take(self, record: dict[str, Any]) -> None:
        if record.keys() != {"steps"}:
            raise unknown_line(record)
        steps, scale = record["steps"], self.claim.scale
        if flows.check_shape(steps, len(self.names), self.claim.degree or MAX_DEGREE):
            self.has_text = True
            steps = [flows.in_amounts(step, scale) for step in steps]
        self.steps, self.misses = steps, {}
        gains = self._take_steps(steps)
        betas = [beta for _, _, _, beta in steps]
        self.primal = _plus(self.primal, gains, scale)
        self.betas = _plus(self.betas, betas, scale)
        self.negative_betas = _plus(self.negative_betas, [b for b in betas if b < 0], scale)

    def _take_steps(self, steps: Sequence[Sequence[Any]]) -> list[Amount]:
        """Apply the steps, and return each one's ΔP.

        For speed, the conditions are spelled out here. A step that does not plainly meet them all
        goes to `_judge`.
        """
        states, one, gains = self.states, self.claim.scale, []
        ratio_rounded_up = -(0 - self.claim.ratio).floor(one)
        for vertices, step_flows, new_alphas, beta in steps:
            self.arrivals += 1
            if self.has_text:
                self._refuse_long(vertices, [*step_flows, *new_alphas, beta])
            old_alphas, delta_p, delta_d = [], 0, beta
            needed_alpha, is_plain = ratio_rounded_up - beta, beta >= 0
            for vertex, flow, alpha in zip(vertices, step_flows, new_alphas, strict=True):
                state = states[vertex]
                old_alphas.append(state.alpha)
                if flow != 0:
                    delta_p += flow
                    if flow > 0:
                        state.load += flow
                    if flow < 0 or state.load > one:
                        is_plain = False
                if alpha != state.alpha:
                    delta_d += alpha - state.alpha
                    if alpha < state.alpha:
                        is_plain = False
                    state.alpha = alpha
                if alpha < needed_alpha:
                    is_plain = False
                if state.least_beta is None or beta < state.least_beta:
                    state.least_beta = beta
            if not (is_plain and delta_d <= delta_p <= one):
                self._judge(FlowStep(vertices, step_flows, new_alphas, beta), old_alphas)
            gains.append(delta_p)
        return gains

    def _refuse_long(self, vertices: Sequence[int], amounts: list[Amount]) -> None:
        for vertex in vertices:
            amounts += self.states[vertex].load, self.states[vertex].alpha
        try:
            flows.refuse_long_denominator(amounts)
        except CertifyError as error:
            raise CertifyError(f"step {self.arrivals}: {error.cause}") from None

    def _judge(self, step: FlowStep, old_alphas: list[Amount]) -> None:
        """Note by how much the latest step misses each condition, and the first that fails."""
        scale, fault = self.claim.scale, None
        loads = [self.states[vertex].load for vertex in step.vertices]
        for owed in flows.conditions(step, old_alphas, loads, self.claim.ratio * scale, scale):
            if owed.left >= owed.right:
                continue
            miss = exact(owed.right - owed.left) / scale
            self.miss = max(self.miss, miss)
            if owed.name in (POURS_ONE_UNIT, WITHIN_CAPACITY):
                self.overflow = max(self.overflow, 1 + miss)
            if miss > self.claim.tolerance and not fault:
                left, right = value_of(owed.left, scale), value_of(owed.right, scale)
                rejected = Rejected(owed.name, f"{left} < {right}", (left, right), owed.neighbor)
                fault = self._at(self.arrivals, rejected)
            self.misses[self.arrivals] = fault
        self.failure = self.failure or fault

    def _check_all_used(self) -> None:
        all_used = all(state.least_beta is not None for state in self.states)
        require(all_used, "end", "a declared vertex is in no step")

    def _totals(self) -> Totals:
        """The certified ratio is c·P/D as in version 1, with P divided by the overflow.

        For the positive flows, so divided, are a fractional matching, and are at least that large.
        """
        scale, alphas = self.claim.scale, [state.alpha for state in self.states]
        dual = _plus(self.betas, alphas, scale)
        negative = _plus(self.negative_betas, [a for a in alphas if a < 0], scale)
        raised = dual - negative
        if not alphas or raised.high == 0:
            return Totals(self.primal, dual, None, self.overflow)
        least_cover = min(map(_Vertex.least_cover, self.states))
        top = exact(least_cover) / scale * self.primal.low
        certified = quotient(top, raised.high * self.overflow, is_exact=True, places=PLACES)
        return Totals(self.primal, dual, shortened(certified), self.overflow)
