"""Check a certificate of version 2 or 3: any flows with their duals, at any degree."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from . import flows
from .checked_step import CheckedStep, Numbers
from .claims import MAX_DEGREE, Claim
from .errors import CertifyError, require
from .exact import NOTHING, ONE, exact
from .flows import POURS_ONE_UNIT, WITHIN_CAPACITY
from .margins import Amount, measure, miss_and_fault, plus_amounts, product_over
from .records import LineChecker, unknown_line
from .totals import FLOW_PLACES, Totals, quotient, shortened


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

    def _add_vertices(self, record: dict[str, Any]) -> None:
        count = len(record["names"])
        if self.claim.is_weighted:
            self.weights += flows.read_weights(record["weights"], count, self.claim.scale)
            self.has_text = self.has_text or str in map(type, record["weights"])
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
        self.primal = plus_amounts(self.primal, gains, scale)
        self.betas = plus_amounts(self.betas, betas, scale)
        self.negative_betas = plus_amounts(self.negative_betas, [b for b in betas if b < 0], scale)

    def _take_steps(self, steps: Sequence[Sequence[Any]]) -> list[Amount]:
        """Apply the steps, and return each one's ΔP.

        For speed, the conditions are spelled out here. A step that does not plainly meet them all
        goes to `_judge`.
        """
        loads, alphas, least_betas = self.loads, self.alphas, self.least_betas
        old_loads, old_alphas, one, gains = self.old_loads, self.old_alphas, self.claim.scale, []
        ratio_rounded_up, is_weighted = -(0 - self.claim.ratio).floor(one), self.claim.is_weighted
        for index, (vertices, step_flows, new_alphas, beta) in enumerate(steps):
            self.arrivals += 1
            if self.has_text:
                self._refuse_long(vertices, [*step_flows, *new_alphas, beta])
            pour, delta_d = 0, beta
            needed_alpha, is_plain = ratio_rounded_up - beta, beta >= 0
            for vertex, flow, alpha in zip(vertices, step_flows, new_alphas, strict=True):
                load, old_alpha, least_beta = loads[vertex], alphas[vertex], least_betas[vertex]
                old_loads.append(load)
                old_alphas.append(old_alpha)
                if flow != 0:
                    pour += flow
                    if flow > 0:
                        loads[vertex] = load = load + flow
                    if flow < 0 or load > one:
                        is_plain = False
                if alpha != old_alpha:
                    delta_d += alpha - old_alpha
                    if alpha < old_alpha:
                        is_plain = False
                    alphas[vertex] = alpha
                if is_weighted:
                    needed_alpha = product_over(ratio_rounded_up, self.weights[vertex], one) - beta
                if alpha < needed_alpha:
                    is_plain = False
                if least_beta is None or beta < least_beta:
                    least_betas[vertex] = beta
            delta_p = pour
            if is_weighted:
                delta_p = sum(flows.gains(step_flows, self.weights_of(vertices), one))
                is_plain = is_plain and self._has_sound_coin(vertices)
            if not (is_plain and pour <= one and delta_d <= delta_p):
                self._judge(index, len(old_loads))
            gains.append(delta_p)
        return gains

    def weights_of(self, vertices: Sequence[int]) -> list[Amount]:
        """The weights of some vertices, if the claim has any."""
        return [self.weights[vertex] for vertex in vertices] if self.weights else []

    def _has_sound_coin(self, vertices: Sequence[int]) -> bool:
        """Whether the step that was just applied meets the condition on its coin, if it has one."""
        if len(vertices) != 2 or not self.claim.has_biased_coins:
            return True
        loads = [self.loads[vertex] for vertex in vertices]
        owed = flows.coin_condition(self.old_loads[-2:], loads, self.claim.scale)
        return bool(owed.left >= owed.right)

    def _refuse_long(self, vertices: Sequence[int], amounts: list[Amount]) -> None:
        amounts += self.weights_of(vertices)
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
        weights = self.weights_of(vertices)
        delta_p = sum(flows.gains(step_flows, weights, self.claim.scale))
        amounts = Numbers(old_loads, step_flows, loads, old_alphas, alphas, beta, delta_p, weights)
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

    def least_cover(self, vertex: int) -> Amount:
        """The least α + β on a vertex's edges, over any weight. A negative dual is raised to 0."""
        alpha, least_beta = self.alphas[vertex], self.least_betas[vertex]
        cover = (alpha if alpha > 0 else 0) + (least_beta if least_beta > 0 else 0)
        if not self.weights:
            return cover
        return product_over(cover, self.claim.scale, self.weights[vertex])

    def _totals(self) -> Totals:
        """The certified ratio is c·P/D as in version 1, with P divided by the overflow.

        For the positive flows, so divided, are a fractional matching, and are at least that large.
        """
        scale, alphas = self.claim.scale, self.alphas
        dual = plus_amounts(self.betas, alphas, scale)
        negative = plus_amounts(self.negative_betas, [a for a in alphas if a < 0], scale)
        raised = dual - negative
        if not alphas or raised.high == 0:
            return Totals(self.primal, dual, None, self.overflow)
        cover = min(map(self.least_cover, range(len(alphas))))
        top = exact(cover) / scale * self.primal.low
        certified = quotient(top, raised.high * self.overflow, is_exact=True, places=FLOW_PLACES)
        return Totals(self.primal, dual, shortened(certified), self.overflow)
