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
    whole = sum([amount for amount in amounts if type(amount) is int])
    others = [amount for amount in amounts if type(amount) is not int]
    for amount in [whole, *others]:
        total = total.plus(1, value_of(amount, scale))
    return total


class FlowChecker(LineChecker):
    """It keeps each vertex's load and α, and holds every step to `flows.conditions`."""

    claim: FlowClaim

    def __init__(self, claim: FlowClaim, first_line: bytes, line_number: int) -> None:
        super().__init__(first_line, line_number)
        self.claim = claim
        self.loads: list[Amount] = []  # these three by the vertex's number
        self.alphas: list[Amount] = []
        self.least_betas: list[Amount] = []  # on its edges; None until it has one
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
        self.loads += [0] * count
        self.alphas += [0] * count
        self.least_betas += [None] * count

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
        loads, alphas, least_betas = self.loads, self.alphas, self.least_betas
        one, gains = self.claim.scale, []
        ratio_rounded_up = -(0 - self.claim.ratio).floor(one)
        for vertices, step_flows, new_alphas, beta in steps:
            self.arrivals += 1
            old_alphas = [alphas[vertex] for vertex in vertices]
            if self.has_text:
                self._refuse_long(vertices, [*step_flows, *old_alphas, *new_alphas, beta])
            delta_p = sum(step_flows)
            delta_d = beta + sum(new_alphas) - sum(old_alphas)
            is_plain = beta >= 0 and delta_d <= delta_p <= one
            needed_alpha = ratio_rounded_up - beta
            for vertex, flow, alpha in zip(vertices, step_flows, new_alphas, strict=True):
                if flow > 0:
                    load = loads[vertex] = loads[vertex] + flow
                    if load > one:
                        is_plain = False
                elif flow < 0:
                    is_plain = False
                if alpha < alphas[vertex] or alpha < needed_alpha:
                    is_plain = False
                alphas[vertex] = alpha
                least_beta = least_betas[vertex]
                if least_beta is None or beta < least_beta:
                    least_betas[vertex] = beta
            if not is_plain:
                self._judge(FlowStep(vertices, step_flows, new_alphas, beta), old_alphas)
            gains.append(delta_p)
        return gains

    def _refuse_long(self, vertices: Sequence[int], amounts: list[Amount]) -> None:
        try:
            flows.refuse_long_denominator(amounts + [self.loads[vertex] for vertex in vertices])
        except CertifyError as error:
            raise CertifyError(f"step {self.arrivals}: {error.cause}") from None

    def _judge(self, step: FlowStep, old_alphas: list[Amount]) -> None:
        """Note by how much the latest step misses each condition, and the first that fails."""
        scale, fault = self.claim.scale, None
        loads = [self.loads[vertex] for vertex in step.vertices]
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
        require(None not in self.least_betas, "end", "a declared vertex is in no step")

    def _totals(self) -> Totals:
        """The certified ratio is c·P/D as in version 1, with P divided by the overflow.

        For the positive flows, so divided, are a fractional matching, and are at least that large.
        """
        scale = self.claim.scale
        dual = _plus(self.betas, self.alphas, scale)
        negative = _plus(self.negative_betas, [a for a in self.alphas if a < 0], scale)
        raised = dual - negative
        if not self.alphas or raised.high == 0:
            return Totals(self.primal, dual, None, self.overflow)
        pairs = zip(self.alphas, self.least_betas, strict=True)
        least_cover = min(max(0, alpha) + max(0, beta) for alpha, beta in pairs)
        top = exact(least_cover) / scale * self.primal.low
        certified = quotient(top, raised.high * self.overflow, is_exact=True, places=PLACES)
        return Totals(self.primal, dual, shortened(certified), self.overflow)
