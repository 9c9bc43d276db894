"""Check what a log claims beside its duals, above degree 2 or for a custom algorithm."""

from __future__ import annotations

from ..kernel.exact import Exact
from ..traces.model import Log, Names
from .decisions import Decisions, shortfall_of, spilled
from .flow_explain import setting
from .flow_judged import FlowJudged


class FlowDecisions(Decisions[FlowJudged]):
    """If a rule was played, the logged flows must be its own. Otherwise the kernel has them."""

    def __init__(self, by_rule: bool, tolerance: Exact, every_fault: bool) -> None:
        super().__init__(tolerance, every_fault)
        self.by_rule = by_rule

    def _setting(self, names: Names, truth: FlowJudged) -> str:
        return setting(names, truth)

    def _check(
        self, step: int, names: Names, vertices: tuple[int, ...], log: Log, truth: FlowJudged
    ) -> None:
        if log.matched:
            self._count_match(names, log.matched)
            vertex = vertices[names.index(log.matched)]
            if self.last_step[vertex]:
                raise self._taken_twice(log.matched, vertex)
            self.last_step[vertex] = step
        if log.flow is not None and self.by_rule:
            self._pour(step, names, vertices, log)
            if not self.fault and (short := shortfall_of(truth.values.flow, log.flow)):
                self.shortfall = self.shortfall.plus(1, short)
        elif wrong := spilled(log):
            raise wrong[0]
        if self._looking:
            self._hold_to_tolerance(truth.compare(log, self.tolerance), names, self.by_rule)
