"""`check --trace`: whether a certificate is about a given trace, and what that logs is right."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from .. import algorithms, files
from ..algorithms.algorithm import Algorithm
from ..algorithms.scaled_water_level import ALLOWANCE
from ..kernel.checked_step import CheckedStep
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Bounds, Exact, exact, parse_cached
from ..kernel.records import LineChecker
from ..notation import written
from ..producers.subject import Subject
from ..rational import amount_of
from ..traces.arrivals import refuse_above
from ..traces.model import NO_LOG, Arrival, Batch, Log, Names
from ..traces.reader import Trace
from .decisions import Decisions, spilled
from .failure import Failure
from .logged_fields import Logged, logged_fields, warn_of_odd_logs


class _Differs(Exception):
    """A sentence on how a step differs from its arrival in the trace."""


class Comparison:
    """Follows the kernel beside the trace: the same arrivals and weights, and no other duals.

    Flows that the kernel did not play must be those of the algorithm that the certificate names,
    which is played here. For a custom one they must be those that the trace logs, if it logs any.
    """

    def __init__(self, trace: Trace, checker: LineChecker, tolerance: Exact) -> None:
        claim = checker.claim
        self.checker, self.reading = checker, trace.reading
        self.algorithm = algorithms.named_or_custom(claim.algorithm)
        self.rule = Subject.of(claim).scaled_rule()
        if self.algorithm and not (claim.is_played or claim.is_weighted):
            tolerance = max(tolerance, ALLOWANCE)
        self.decisions = Decisions(self.algorithm, tolerance, every_fault=False)
        self.arrivals = (each for batch in trace.batches for each in self._admitted(batch))
        self.logged: Logged | None = None
        self.ids: dict[str, int] = {}  # by name, in the order of the trace, as in an audit
        self.claimed_alphas: dict[str, str] = {}  # the latest that the trace gave each vertex
        self.weights: Mapping[str, Exact] | None = None  # the trace's
        self.has_ended = False
        self.failure: Failure | None = None

    def _admitted(self, batch: Batch) -> Iterator[Arrival]:
        with files.named(self.reading.source):
            if self.checker.claim.is_played:
                refuse_above(batch, 2, "and this certificate covers at most two")
            self.logged = logged_fields(batch, self.logged)
            if self.checker.claim.is_weighted and batch.weights is None and any(batch.neighbors):
                raise CertifyError("the certificate has weights, and this has none; give --weights")
        self.weights = batch.weights
        return batch.arrivals()

    def follow(self) -> None:
        """Compare one line of the certificate, just after the kernel has taken it."""
        checker = self.checker
        if self.failure or self.has_ended:
            return
        done, arrivals, steps = checker.arrivals - len(checker.latest), [], []
        try:
            for vertices, step in zip(
                checker.checked_vertices(), checker.checked_steps(), strict=True
            ):
                if (arrival := next(self.arrivals, None)) is None:
                    raise _Differs("The trace ends before this step.")
                steps.append(self._compared(vertices, step, arrival))
                arrivals.append(arrival)
            if checker.ended:
                self._end()
        except _Differs as difference:
            number, words = done + len(arrivals) + 1, str(difference)
            condition = "the certificate is about the trace"
            self.failure = Failure(number, checker.line, condition, [words], words)
        if any(log is not NO_LOG for _, _, log in arrivals):
            self.failure = self._wrong_log(done, arrivals, steps) or self.failure

    def _end(self) -> None:
        self.has_ended = True
        if extra := next(self.arrivals, None):
            raise _Differs(f"The trace goes on, at its line {extra[0]}.")
        named = self.reading.algorithm
        if self.algorithm and named not in (None, ours := self.algorithm.name):
            self.reading.warn(f"the trace names {named}; the certificate is for {ours}")

    def _compared(
        self, vertices: Sequence[int], step: CheckedStep, arrival: Arrival
    ) -> CheckedStep:
        """Raise _Differs, or return the step with its neighbours in the order of any log."""
        (line, neighbors, log), names = arrival, self.checker.names_of(vertices)
        if names != neighbors and set(names) != set(neighbors):
            stated, traced = quote(list(names)), quote(list(neighbors))
            raise _Differs(
                f"The certificate has {stated}, but line {line} of the trace has {traced}."
            )
        if self.weights is not None and names:
            _compare_weights(names, step, self.weights)
        if self.algorithm and not step.levels:
            self._play(self.algorithm, vertices, step)
        if log is NO_LOG:
            return step
        if names != neighbors:
            position = {name: index for index, name in enumerate(names)}
            step = _reordered(step, [position[name] for name in neighbors])
        if log.matched is not None or log.flow is not None:
            self._compare_decision(step, arrival)
        if log.claims_duals and not self._has_same_duals(step, neighbors, log):
            raise _Differs(
                f"The certificate's duals are not those that line {line} of the trace claims."
            )
        return step

    def _play(self, algorithm: Algorithm, vertices: Sequence[int], step: CheckedStep) -> None:
        names_it = f"The certificate names {algorithm.title}"
        if self.rule is None or self.rule.scale != step.claim.scale:
            raise _Differs(f"{names_it}, but not with its degree and scale.")
        if not self.rule.could_pour(vertices, step, len(self.checker.names)):
            raise _Differs(f"{names_it}, which has other flows at this step.")

    def _compare_decision(self, step: CheckedStep, arrival: Arrival) -> None:
        line, neighbors, log = arrival
        if self.algorithm:  # `decisions` holds the run to it, if the log is of its kind
            field = "matched" if log.flow is None else "flow"
            if field != self.algorithm.decision_field:
                other = algorithms.logging_decisions_as(field)
                raise _Differs(f"Line {line} of the trace logs a decision of {other.title}.")
            return
        goes_astray = spilled(log) or (log.matched and log.matched not in neighbors)
        if goes_astray or not all(map(_is, step.values.flows, log.flows_into(neighbors))):
            raise _Differs(
                f"The certificate's flows are not those that line {line} of the trace logs."
            )

    def _has_same_duals(self, step: CheckedStep, neighbors: Names, log: Log) -> bool:
        """A neighbour with no α keeps its own, and any other vertex must do so."""
        claimed = self.claimed_alphas
        for name, text in zip(neighbors, log.alpha or (), strict=False):
            if text is not None:
                claimed[name] = text
        for field, name, text in log.strangers:
            if field == "alpha" and parse_cached(text) != parse_cached(claimed.get(name, "0")):
                return False
        texts = [*(claimed.get(name, "0") for name in neighbors), log.beta or "0"]
        return all(map(_is, [*step.values.alphas, step.values.beta], texts))

    def _wrong_log(
        self, done: int, arrivals: list[Arrival], steps: list[CheckedStep]
    ) -> Failure | None:
        """Judge what these arrivals log and no certificate holds, as an audit does."""
        lines, neighbors, logs = zip(*arrivals, strict=True)
        batch, ids = Batch(lines, neighbors, logs), self.ids
        numbered = [tuple([ids.setdefault(name, len(ids)) for name in each]) for each in neighbors]
        warn_of_odd_logs(batch, self.reading)
        self.decisions.add(done, batch, numbered, steps)
        if (fault := self.decisions.fault) is None:
            return None
        with files.named(self.reading.source):
            fault.refuse_if_unsure(logs[fault.step - done - 1], ["flow"])
        whose = f"Line {fault.line} is the trace's, and the fault is in its log."
        return fault.failure(self.reading, [whose])

    def warnings(self) -> list[str]:
        """Those about the reading, and about the coins."""
        return self.reading.warnings + self.decisions.coins.warnings()


def _compare_weights(names: Names, step: CheckedStep, weights: Mapping[str, Exact]) -> None:
    if not step.claim.is_weighted:
        raise _Differs("The trace has weights, and the certificate has none.")
    for name, stated in zip(names, step.amounts.weights, strict=True):
        if stated != amount_of(weights[name], step.claim.scale):
            value = written(exact(stated) / step.claim.scale)
            raise _Differs(
                f"The certificate gives {quote(name)} the weight {value}, and the trace "
                f"{written(weights[name])}."
            )


def _is(value: Bounds, text: str) -> bool:
    return value.is_exact and value.low == parse_cached(text)


def _reordered(step: CheckedStep, positions: list[int]) -> CheckedStep:
    """The same step, with the neighbours at these positions in this order."""
    amounts = step.amounts.changed(
        lambda each: [each[i] for i in positions if each], lambda same: same
    )
    levels = step.levels and step.levels._replace(old=tuple(step.levels.old[i] for i in positions))
    return replace(step, amounts=amounts, levels=levels)
