"""The steps of a certificate of version 2 as the kernel judged them, for reports to show."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from heapq import nsmallest
from typing import Any

from ..kernel import flows
from ..kernel.claims import CUSTOM
from ..kernel.conditions import EDGE_COVERED, PRIMAL_PAYS, Condition
from ..kernel.errors import Rejected
from ..kernel.exact import Bounds, Exact
from ..kernel.flows import Amount, FlowStep
from ..traces.model import Log
from .judged import Inequality, Judged, StepValues, Terms
from .logged import Misses, compare_values


def _load_after(load: Amount, flow: Amount) -> Amount:
    """As in the kernel, a negative flow adds nothing."""
    return load + flow if flow > 0 else load


class FlowJudged(Judged):
    """One step. It keeps the amounts, and works out only those values that a report asks for."""

    def __init__(
        self,
        terms: Terms,
        step: FlowStep,
        old_loads: list[Amount],
        old_alphas: list[Amount],
        misses: bool,
        accepted: bool,
    ) -> None:
        self.terms, self.step, self.misses, self.accepted = terms, step, misses, accepted
        self.old_loads, self.old_alphas = old_loads, old_alphas

    def value(self, amount: Amount) -> Bounds:
        """The value for which an amount stands."""
        return flows.value_of(amount, self.terms.scale)

    @cached_property
    def loads(self) -> list[Amount]:
        """The neighbours' loads after the step."""
        return list(map(_load_after, self.old_loads, self.step.flows))

    @property
    def case(self) -> str:
        """There are no cases but the number of neighbours."""
        return f"degree {len(self.step.vertices)}"

    @cached_property
    def values(self) -> StepValues:
        """The numbers of the step."""
        amounts = self.old_loads, self.step.flows, self.loads, self.old_alphas, self.step.alphas
        old_x, flow, new_x, old_alpha, alpha = (list(map(self.value, each)) for each in amounts)
        beta, payment = self.value(self.step.beta), self.payment
        return StepValues(
            old_x, flow, new_x, old_alpha, alpha, beta, payment.left, payment.right, self.case
        )

    def _inequality(self, owed: Condition[Amount]) -> Inequality:
        left, right = self.value(owed.left), self.value(owed.right)
        margin = left - right
        holds = margin.low + self.terms.tolerance >= 0
        return Inequality(owed.name, owed.neighbor, left, right, margin, holds)

    @cached_property
    def inequalities(self) -> list[Inequality]:
        """The kernel's conditions on the step, in its order."""
        ratio, one = self.terms.ratio * self.terms.scale, self.terms.scale
        owed = flows.conditions(self.step, self.old_alphas, self.loads, ratio, one)
        return list(map(self._inequality, owed))

    # A table needs only the next four, so they do without the list of all inequalities.

    @cached_property
    def payment(self) -> Inequality:
        """ΔP ≥ ΔD."""
        delta_d = self.step.beta + sum(self.step.alphas) - sum(self.old_alphas)
        return self._inequality(Condition(PRIMAL_PAYS, sum(self.step.flows), delta_d))

    @cached_property
    def weakest_edge(self) -> Inequality | None:
        """α + β ≥ ratio at the neighbour with the least α. None if there is no edge."""
        if not (alphas := self.step.alphas):
            return None
        least, ratio = min(alphas), self.terms.ratio * self.terms.scale
        cover = least + self.step.beta
        return self._inequality(Condition(EDGE_COVERED, cover, ratio, alphas.index(least)))

    @cached_property
    def failed(self) -> list[str]:
        """The names of the conditions that fail."""
        return super().failed if self.misses else []

    @cached_property
    def needs_tolerance(self) -> bool:
        """Whether some condition holds only because of the tolerance."""
        return self.misses and (self.accepted or super().needs_tolerance)

    def compare(self, log: Log, tolerance: Exact) -> Misses:
        """How far the flows, x and ΔP of a log miss the step's."""
        if self.terms.algorithm_name == CUSTOM:  # its flows are the log's own
            log = log._replace(flow=None)
        if not (log.flow or log.x or log.delta_p):
            return Misses()
        values = self.values
        return compare_values(tolerance, log, values.flow, values.new_x, values.delta_p)

    def telling(self, most: int) -> list[int]:
        """The positions of at most this many neighbours, in order, for a place with little room.

        Those with a condition that fails come first, then the weakest edge, then the largest flows.
        """
        positions = range(len(self.step.vertices))
        if len(positions) <= most or self.weakest_edge is None:
            return list(positions)
        failing = set() if self.accepted else {e.neighbor for e in self.inequalities if not e.holds}
        weakest = self.weakest_edge.neighbor

        def rank(position: int) -> tuple[bool, bool, Amount]:
            return position not in failing, position != weakest, 0 - self.step.flows[position]

        return sorted(nsmallest(most, positions, key=rank))


class FlowStates:
    """Each vertex's load and α, kept beside the kernel to tell what each step found."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.loads: dict[int, Amount] = {}  # by the vertex's number
        self.alphas: dict[int, Amount] = {}

    def skip(self, steps: Iterable[Sequence[Any]]) -> None:
        """Move past steps that nobody asks about, which is faster than to judge them."""
        loads, alphas = self.loads, self.alphas
        for vertices, poured, new_alphas, _ in steps:
            for vertex, flow, alpha in zip(vertices, poured, new_alphas, strict=True):
                loads[vertex] = _load_after(loads.get(vertex, 0), flow)
                alphas[vertex] = alpha

    def judge(
        self,
        steps: Iterable[Sequence[Any]],
        done: int,
        misses: Mapping[int, Rejected | None],
        was_taken: bool = True,
    ) -> list[FlowJudged]:
        """The next steps, after `done` others, with the kernel's `misses` among them.

        None is accepted unless their line `was_taken` by the kernel.
        """
        found = []
        for number, written in enumerate(steps, done + 1):
            step = FlowStep(*written)
            old_loads = [self.loads.get(vertex, 0) for vertex in step.vertices]
            old_alphas = [self.alphas.get(vertex, 0) for vertex in step.vertices]
            accepted = was_taken and misses.get(number) is None
            judged = FlowJudged(self.terms, step, old_loads, old_alphas, number in misses, accepted)
            self.loads.update(zip(step.vertices, judged.loads, strict=True))
            self.alphas.update(zip(step.vertices, step.alphas, strict=True))
            found.append(judged)
        return found
