"""`check --trace`: whether a certificate is about a given trace."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .. import algorithms, files
from ..algorithms.algorithm import Algorithm
from ..algorithms.scaled_water_level import ALLOWANCE, ScaledWaterLevel
from ..kernel.claims import CUSTOM
from ..kernel.errors import quote
from ..kernel.exact import Exact, parse_cached
from ..kernel.flow_checker import FlowChecker
from ..kernel.flows import Amount, FlowStep
from ..kernel.level_checker import LevelChecker
from ..kernel.records import LineChecker
from ..traces.arrivals import refuse_above
from ..traces.model import NO_LOG, Arrival, Batch, Log, Names
from ..traces.reader import Trace
from .decisions import Decisions, spilled
from .flow_decisions import FlowDecisions
from .flow_judged import FlowJudged, FlowStates
from .flow_logs import amount_of, logged_flows
from .judged import Terms
from .level_decisions import LevelDecisions, Levels
from .log_check import LogCheck
from .results import Failure


class Comparison(ABC):
    """Follows the lines that the kernel accepted, beside the trace."""

    checker: LineChecker

    def __init__(self, trace: Trace, algorithm_name: str, decisions: Decisions[Any]) -> None:
        self.reading, self.algorithm_name = trace.reading, algorithm_name
        self.log = LogCheck(decisions, trace.reading)
        self.arrivals = (each for batch in trace.batches for each in self._arrivals_in(batch))
        self.names: list[str] = []
        self.failure: Failure | None = None

    def _arrivals_in(self, batch: Batch) -> Iterator[Arrival]:
        with files.named(self.reading.source):
            self._admit(batch)
        return batch.arrivals()

    def _admit(self, batch: Batch) -> None:
        self.log.admit(batch)

    @abstractmethod
    def _steps_in(self, record: dict[str, Any]) -> Sequence[Any]:
        """The steps on the line that the kernel has just taken."""

    @abstractmethod
    def _difference(self, step: Any, arrival: Arrival) -> str | None:
        """A sentence on how a step differs from its arrival in the trace, if it does."""

    @abstractmethod
    def _truths(self, done: int, steps: Sequence[Any], arrivals: list[Arrival]) -> Iterable[Any]:
        """What these steps do, for their logs to be held to, in the order of the trace's names."""

    def _skip(self, steps: Sequence[Any]) -> None:  # noqa: B027, as version 1 states its levels
        """Take steps whose arrivals log nothing, in place of `_truths`."""

    def follow(self, record: dict[str, Any]) -> None:
        """Compare one line of the certificate, just after the kernel has taken it."""
        self.names += record.get("names", ())
        steps = self._steps_in(record)
        done, agreed = self.checker.arrivals - len(steps), []
        for count, step in enumerate(steps, done + 1):
            if self.failure:
                break
            if (arrival := next(self.arrivals, None)) is None:
                self._fail(count, "The trace ends before this step.")
            elif difference := self._difference(step, arrival):
                self._fail(count, difference)
            else:
                agreed.append(arrival)
        if any(log is not NO_LOG for _, _, log in agreed):
            truths = self._truths(done, steps[: len(agreed)], agreed)
            self.failure = self.log.judge(done, agreed, truths) or self.failure
        else:
            self._skip(steps[: len(agreed)])
        if "sha256" in record and not self.failure:
            named, ours = self.reading.algorithm, self.algorithm_name
            if extra := next(self.arrivals, None):
                line, _, _ = extra
                self._fail(self.checker.arrivals + 1, f"The trace goes on, at its line {line}.")
            elif named not in (None, ours) and ours != CUSTOM:
                self.reading.warn(f"the trace names {named}; the certificate is for {ours}")

    def _fail(self, step: int, words: str) -> None:
        self.failure = Failure(
            step, self.checker.line, "the certificate is about the trace", [words], words
        )

    def _other_decision(self, algorithm: Algorithm, line: int, log: Log) -> str | None:
        """For a certificate of a known rule, which holds none of a run's decisions."""
        if log.matched is not None or log.flow is not None:
            field = "matched" if log.flow is None else "flow"
            if field != algorithm.decision_field:
                other = algorithms.logging_decisions_as(field)
                return f"Line {line} of the trace logs a decision of {other.title}."
        return None


def _other_neighbors(names: Names, line: int, neighbors: Names) -> str:
    stated, traced = quote(list(names)), quote(list(neighbors))
    return f"The certificate has {stated}, but line {line} of the trace has {traced}."


def _other_duals(line: int) -> str:
    return f"The certificate's duals are not those that line {line} of the trace claims."


class LevelComparison(Comparison):
    """For version 1: the same arrivals, and no other duals."""

    checker: LevelChecker

    def __init__(self, trace: Trace, checker: LevelChecker, tolerance: Exact) -> None:
        self.checker, self.algorithm = checker, algorithms.named(checker.claim.rule.name)
        decisions = LevelDecisions(self.algorithm, tolerance, every_fault=False)
        super().__init__(trace, self.algorithm.name, decisions)
        self.alphas: dict[str, str | None] = {}  # so far, if the trace claims duals

    def _admit(self, batch: Batch) -> None:
        refuse_above(batch, 2, "and this certificate covers at most two")
        super()._admit(batch)

    def _steps_in(self, record: dict[str, Any]) -> Sequence[Any]:
        steps: Sequence[Any] = record.get("steps", ())
        return steps

    def _difference(self, step: list[int], arrival: Arrival) -> str | None:
        line, neighbors, log = arrival
        names = tuple([self.names[vertex] for vertex in step[:-1]])
        if names not in (neighbors, neighbors[::-1]):
            return _other_neighbors(names, line, neighbors)
        if log is NO_LOG:
            return None
        if difference := self._other_decision(self.algorithm, line, log):
            return difference
        if log.claims_duals and not self._same_duals(step[-1], names, neighbors, log):
            return _other_duals(line)
        return None

    def _truths(self, done: int, steps: Sequence[Any], arrivals: list[Arrival]) -> Iterator[Levels]:
        for step, (_, neighbors, _) in zip(steps, arrivals, strict=True):
            levels = tuple([state.level for state in self.checker.transitions[step[-1]].old])
            is_reversed = neighbors and neighbors[0] != self.names[step[0]]
            yield levels[::-1] if is_reversed else levels

    def _same_duals(self, slot: int, names: Names, neighbors: Names, log: Log) -> bool:
        transition = self.checker.transitions[slot]
        logged = dict(zip(neighbors, log.alpha or (), strict=False))
        pairs = []  # an α as the trace has it, and as the certificate has it
        for name, before, after in zip(names, transition.old, transition.new, strict=True):
            pairs.append((logged.get(name) or before.alpha, after.alpha))
            self.alphas[name] = after.alpha
        for field, name, text in log.strangers:
            if field == "alpha":
                pairs.append((text, self.alphas.get(name, "0")))
        same_alphas = all(a and b and parse_cached(a) == parse_cached(b) for a, b in pairs)
        beta = transition.beta
        return same_alphas and beta.is_exact and beta.low == parse_cached(log.beta or "0")


class FlowComparison(Comparison):
    """For version 2: the same arrivals, and no other duals.

    The flows must be those of the algorithm that the certificate names, which is played again. For
    a custom one they must be those that the trace logs, if it logs any.
    """

    checker: FlowChecker

    def __init__(self, trace: Trace, checker: FlowChecker, tolerance: Exact) -> None:
        name, degree, scale, ratio, _ = checker.claim
        if name != CUSTOM:
            tolerance = max(tolerance, ALLOWANCE)
        super().__init__(trace, name, FlowDecisions(name != CUSTOM, tolerance, every_fault=False))
        self.checker, self.scale = checker, scale
        self.states = FlowStates(Terms(name, ratio, tolerance, "certificate", degree, scale))
        self.algorithm = None if name == CUSTOM else algorithms.named(name)
        self.rule: ScaledWaterLevel | None = None
        if self.algorithm and self.algorithm.at_degree and degree:
            self.rule = self.algorithm.at_degree(degree)
        self.alphas: dict[str, Amount] = {}  # so far, if the trace claims duals

    def _steps_in(self, record: dict[str, Any]) -> Sequence[Any]:
        return self.checker.steps if "steps" in record else ()

    def _difference(self, step: Sequence[Any], arrival: Arrival) -> str | None:
        line, neighbors, log = arrival
        stated = FlowStep(*step)
        names = tuple([self.names[vertex] for vertex in stated.vertices])
        if names != neighbors and set(names) != set(neighbors):
            return _other_neighbors(names, line, neighbors)
        if self.algorithm:
            difference = self._other_flows_than_the_rule(self.algorithm, stated)
            difference = difference or self._other_decision(self.algorithm, line, log)
        else:
            difference = self._other_flows_than_the_log(stated, names, arrival)
        if difference or log is NO_LOG:
            return difference
        if log.claims_duals and not self._same_duals(stated, names, neighbors, log):
            return _other_duals(line)
        return None

    def _truths(self, done: int, steps: Sequence[Any], arrivals: list[Arrival]) -> list[FlowJudged]:
        return self.states.judge(map(self._in_traces_order, steps, arrivals), done, misses={})

    def _skip(self, steps: Sequence[Any]) -> None:
        self.states.skip(steps)

    def _in_traces_order(self, step: Sequence[Any], arrival: Arrival) -> Sequence[Any]:
        (_, neighbors, log), (*lists, beta) = arrival, step
        if log is NO_LOG:  # so that nothing depends on the order
            return step
        position = {self.names[vertex]: index for index, vertex in enumerate(step[0])}
        return *([each[position[name]] for name in neighbors] for each in lists), beta

    def _other_flows_than_the_rule(self, algorithm: Algorithm, stated: FlowStep) -> str | None:
        if self.rule is None or self.rule.scale != self.scale:
            return f"The certificate names {algorithm.title}, but not with its degree and scale."
        ((_, flows, _, _),) = self.rule.steps([stated.vertices], len(self.names))
        if flows != list(stated.flows):
            return f"The certificate names {algorithm.title}, which has other flows at this step."
        return None

    def _other_flows_than_the_log(
        self, stated: FlowStep, names: Names, arrival: Arrival
    ) -> str | None:
        line, neighbors, log = arrival
        if log.matched is None and log.flow is None:
            return None
        logged = dict(zip(neighbors, logged_flows(neighbors, log, self.scale), strict=True))
        goes_astray = spilled(log) or (log.matched and log.matched not in logged)
        if goes_astray or logged != dict(zip(names, stated.flows, strict=True)):
            return f"The certificate's flows are not those that line {line} of the trace logs."
        return None

    def _same_duals(self, stated: FlowStep, names: Names, neighbors: Names, log: Log) -> bool:
        for name, text in zip(neighbors, log.alpha or (), strict=False):
            if text is not None:
                self.alphas[name] = amount_of(text, self.scale)
        pairs = list(zip(names, stated.alphas, strict=True))
        for field, name, text in log.strangers:
            if field == "alpha":
                pairs.append((name, amount_of(text, self.scale)))
        same_alphas = all(self.alphas.get(name, 0) == alpha for name, alpha in pairs)
        return same_alphas and bool(stated.beta == amount_of(log.beta or "0", self.scale))
