"""Check a certificate of version 2: any flows with their duals, at any degree."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from . import flows
from .checked_step import CheckedStep, Numbers
from .claims import MAX_DEGREE, Claim
from .errors import CertifyError, require
from .exact import NOTHING, ONE, Bounds, exact
from .flows import POURS_ONE_UNIT, WITHIN_CAPACITY
from .margins import Amount, measure, miss_and_fault, value_of
from .records import LineChecker, unknown_line
from .totals import FLOW_PLACES, Totals, quotient, shortened


def _plus(total: Bounds, amounts: Sequence[Amount], scale: int) -> Bounds:
    """A running sum of values, with these added. The ints are added first, which is fast."""
    others = [amount for amount in amounts if type(amount) is not int]
    whole = sum([amount for amount in amounts if type(amount) is int] if others else amounts)
    for amount in [whole, *others]:
        total = total.plus(1, value_of(amount, scale))
    return total


def least_cover(alpha: Amount, least_beta: Amount) -> Amount:
    """The least α + β on a vertex's edges, with a negative dual raised to 0."""
    return (alpha if alpha > 0 else 0) + (least_beta if least_beta > 0 else 0)


class FlowChecker(LineChecker):
    """It keeps each vertex's load and α, and holds every step to `flows.conditions`."""

    def __init__(self, claim: Claim, first_line: bytes, line_number: int) -> None:
        super().__init__(claim, first_line, line_number)
        # By the vertex's number. The least β is over its edges, and None until it has one.
        self.loads: list[Amount] = []
        self.alphas: list[Amount] = []
        self.least_betas: list[Amount] = []
        self.primal = NOTHING
        self.betas = NOTHING  # their sum
        self.negative_betas = NOTHING
        self.overflow = ONE
        self.has_text = False  # whether any amount so far may be an Exact
        # Of the latest line: what each edge found, and the steps that needed a second look.
        self.old_loads: list[Amount] = []
        self.old_alphas: list[Amount] = []
        self.judged: dict[int, CheckedStep] = {}  # by their place in the line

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
        self.latest, self.old_loads, self.old_alphas, self.judged = steps, [], [], {}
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
        old_loads, old_alphas, one, gains = self.old_loads, self.old_alphas, self.claim.scale, []
        ratio_rounded_up = -(0 - self.claim.ratio).floor(one)
        for index, (vertices, step_flows, new_alphas, beta) in enumerate(steps):
            self.arrivals += 1
            if self.has_text:
                self._refuse_long(vertices, [*step_flows, *new_alphas, beta])
            delta_p, delta_d = 0, beta
            needed_alpha, is_plain = ratio_rounded_up - beta, beta >= 0
            for vertex, flow, alpha in zip(vertices, step_flows, new_alphas, strict=True):
                load, old_alpha, least_beta = loads[vertex], alphas[vertex], least_betas[vertex]
                old_loads.append(load)
                old_alphas.append(old_alpha)
                if flow != 0:
                    delta_p += flow
                    if flow > 0:
                        loads[vertex] = load = load + flow
                    if flow < 0 or load > one:
                        is_plain = False
                if alpha != old_alpha:
                    delta_d += alpha - old_alpha
                    if alpha < old_alpha:
                        is_plain = False
                    alphas[vertex] = alpha
                if alpha < needed_alpha:
                    is_plain = False
                if least_beta is None or beta < least_beta:
                    least_betas[vertex] = beta
            if not (is_plain and delta_d <= delta_p <= one):
                self._judge(index, len(old_loads))
            gains.append(delta_p)
        return gains

    def _refuse_long(self, vertices: Sequence[int], amounts: list[Amount]) -> None:
        for vertex in vertices:
            amounts += self.loads[vertex], self.alphas[vertex]
        try:
            flows.refuse_long_denominator(amounts)
        except CertifyError as error:
            raise CertifyError(f"step {self.arrivals}: {error.cause}") from None

    def _record(self, index: int, end: int) -> CheckedStep:
        """The step at `index` in the latest line, whose edges are the last before `end`."""
        vertices, step_flows, alphas, beta = self.latest[index]
        edges = slice(end - len(vertices), end)
        old_loads, old_alphas = self.old_loads[edges], self.old_alphas[edges]
        loads = [load + max(0, flow) for load, flow in zip(old_loads, step_flows, strict=True)]
        amounts = Numbers(old_loads, step_flows, loads, old_alphas, alphas, beta, sum(step_flows))
        return CheckedStep(self.claim, amounts, flows.conditions)

    def _judge(self, index: int, end: int) -> None:
        """Note by how much the latest step misses its conditions, and the first that fails."""
        step = self.judged[index] = self._record(index, end)
        missed = [measure(owed, self.claim) for owed in step.owes(step) if owed.left < owed.right]
        step.miss, step.fault = miss_and_fault(missed)
        self.miss = max(self.miss, step.miss)
        for each in missed:
            if each.name in (POURS_ONE_UNIT, WITHIN_CAPACITY):
                self.overflow = max(self.overflow, 1 + each.miss)
        self._note_fault(self.arrivals, step, self.latest[index][0])

    def checked_steps(self) -> list[CheckedStep]:
        """A step that needed no second look has no miss."""
        ends = accumulate(map(len, self.checked_vertices()))
        return [
            self.judged.get(index) or self._record(index, end) for index, end in enumerate(ends)
        ]

    def vertices_of(self, step: Sequence[Sequence[int]]) -> Sequence[int]:
        """The first part of the step."""
        return step[0]

    def _check_all_used(self) -> None:
        all_used = all(beta is not None for beta in self.least_betas)
        require(all_used, "end", "a declared vertex is in no step")

    def _totals(self) -> Totals:
        """The certified ratio is c·P/D as in version 1, with P divided by the overflow.

        For the positive flows, so divided, are a fractional matching, and are at least that large.
        """
        scale, alphas = self.claim.scale, self.alphas
        dual = _plus(self.betas, alphas, scale)
        negative = _plus(self.negative_betas, [a for a in alphas if a < 0], scale)
        raised = dual - negative
        if not alphas or raised.high == 0:
            return Totals(self.primal, dual, None, self.overflow)
        cover = min(map(least_cover, alphas, self.least_betas))
        top = exact(cover) / scale * self.primal.low
        certified = quotient(top, raised.high * self.overflow, is_exact=True, places=FLOW_PLACES)
        return Totals(self.primal, dual, shortened(certified), self.overflow)
