"""An audit in progress. Its verdict is the kernel's, on the certificate's very bytes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ..instances.optimum_any_degree import Graph
from ..instances.optimum_degree_2 import Optimum
from ..instances.weighted_optimum import WeightedGraph
from ..kernel.certificate import least_accepted
from ..kernel.checked_step import CheckedStep, StepFails
from ..kernel.conditions import EDGE_COVERED
from ..kernel.errors import CertifyError
from ..kernel.exact import Exact
from ..notation import decimal
from ..number import Number, show
from ..producers import producer_for
from ..producers.producer import Neighborhoods
from ..producers.subject import Subject
from ..producers.writer import Sink
from ..traces.model import Arrival, Batch, Reading
from . import explain
from .decisions import Decisions
from .departure import Departure
from .earlier_steps import EarlierSteps
from .failure import Failure, Fault
from .findings import AuditFindings
from .logged_fields import Logged, admitted, incomplete_log, warn_of_odd_logs
from .steps import AuditedBatch, Origin, Watcher
from .tolerances import MOST_FOR_ROUNDING, Tolerances
from .verdict import AUDIT_COST, Demand, Verdict, settle, shared_findings


class Audit:
    """`admit` and `feed` each batch of a trace, then ask for the `findings`."""

    def __init__(
        self,
        subject: Subject,
        reading: Reading,
        ratio: Exact | None,
        tolerances: Tolerances,
        sink: Sink | None = None,
        watchers: Sequence[Watcher] = (),
    ) -> None:
        algorithm, degree, _ = self.subject = subject
        self.reading, self.tolerances, self.watchers = reading, tolerances, watchers
        self.demand = Demand(ratio, AUDIT_COST)
        self.producer = producer_for(subject, ratio, tolerances.steps, sink)
        self.writer = self.producer.writer
        self.degree = degree or 2  # with no bound, it grows to the largest so far
        self.optimum: Optimum | Graph | WeightedGraph = Optimum() if subject.has_levels else Graph()
        if subject.is_weighted:
            self.optimum = WeightedGraph(self.writer.checker.weights, self.writer.claim.scale)
        self.logged: Logged | None = None
        self.unseen = set() if algorithm else {"alpha", "beta"}  # which a custom log must have
        self.decisions = Decisions(algorithm, tolerances.log, every_fault=bool(watchers))
        self.earlier_steps = EarlierSteps()
        self.departure = Departure(algorithm, subject) if algorithm else None
        self.fault: Fault | None = None  # the first, of the kernel's and the decisions'

    @property
    def _logs_duals(self) -> bool:
        return self.subject.algorithm is None or bool(self.logged and self.logged.duals)

    def admit(self, batch: Batch) -> None:
        """Refuse a batch that does not fit the trace so far. This changes nothing if it raises."""
        self.logged = admitted(batch, self.subject, self.logged)

    def feed(self, batch: Batch) -> None:
        """Have the kernel check a batch that was admitted, and judge what it logs."""
        done, logs_duals = self.writer.arrivals, self._logs_duals
        wants_steps = bool(self.watchers or batch.logs or logs_duals)
        arrivals, steps = self.producer.add(batch, logs_duals, wants_steps)
        offline = self.writer.offline
        self.optimum.add(arrivals, offline)
        if self.subject.degree is None:
            self.degree = max(self.degree, *map(len, arrivals))
        if batch.logs:
            warn_of_odd_logs(batch, self.reading)
            for field in list(self.unseen):
                if any(getattr(log, field) is not None for log in batch.logs):
                    self.unseen.remove(field)
            self.decisions.add(done, batch, arrivals, steps)
        if not self.fault:
            self._look_for_fault(done, batch, arrivals, steps)
        origin = Origin(
            self.subject.name, "claimed" if logs_duals else "paper", self.tolerances.log
        )
        wrong, weights = self.decisions.wrong, self.writer.checker.weights
        for watch in self.watchers:
            watch(AuditedBatch(done, offline, batch, arrivals, steps, wrong, origin, weights))

    def end(self) -> None:
        """Refuse what only a whole trace can show: a custom log that never gave an α, or a β."""
        if self.unseen and self.writer.offline:
            raise incomplete_log(*sorted(self.unseen))

    def _look_for_fault(
        self, done: int, batch: Batch, arrivals: Neighborhoods, steps: Sequence[CheckedStep]
    ) -> None:
        """Keep the earlier of the kernel's failure and a wrong decision, if this batch has one."""
        if self._logs_duals:
            self.earlier_steps.follow(done, arrivals, steps)
            if self.departure:
                self.departure.follow(done, steps, batch.arrival_at)
        failure, fault, fields = self.writer.checker.failure, self.decisions.fault, ["flow"]
        if failure and failure.step and (fault is None or failure.step < fault.step):
            fault = self._explained(
                failure, failure.step, batch.arrival_at(failure.step - done - 1)
            )
            fields = ["alpha", "beta"] if self.subject.algorithm else ["alpha", "beta", "flow"]
        if fault:
            _, _, log = batch.arrival_at(fault.step - done - 1)
            fault.refuse_if_unsure(log, fields)
        self.fault = fault

    def _explained(self, failure: StepFails, step: int, arrival: Arrival) -> Fault:
        """The kernel's failure in words."""
        (line, names, log), fault, claim = arrival, failure.fault, self.writer.claim
        details, cure, left_rule_at = [], None, None
        reach = self.subject.own_ratio() if fault.name == EDGE_COVERED else None
        if reach is not None and claim.ratio > reach:
            where = "With weights" if self.subject.is_weighted else f"At degree {self.degree}"
            details.append(f"{where}, the algorithm's own duals reach {show(reach)}, no more.")
        if self._logs_duals:
            details += self.earlier_steps.details(failure, names, log, self.departure)
            flows = () if self.subject.algorithm else log.flow or ()
            texts = [*(log.alpha or ()), log.beta, *flows]
            cure = explain.rounding_cure(fault.needed_tolerance, texts, self.writer.checker.miss)
            if self.departure:
                left_rule_at, words = self.departure.before(step)
                details += words
        situation = explain.situation(names, failure.checked)
        cause = explain.inequality(fault, names, failure.checked)
        is_certain = not fault.may_hold
        return Fault(
            step, line, fault.name, situation, cause, details, cure, is_certain, left_rule_at
        )

    def _beyond_rounding(self) -> list[str]:
        """A first miss by rounding must not hide a real fault further on."""
        lines, wrong, worst = [], self.decisions.fault, self.writer.checker.miss
        if wrong and wrong.certain and not wrong.cure:
            lines.append(
                f"But at step {wrong.step}, '{wrong.condition}' fails too, and not by rounding."
            )
        if worst > MOST_FOR_ROUNDING:
            lines.append(f"But some duals miss by {decimal(worst, 9)}, too much for rounding.")
        return lines

    def _verdict(self) -> Verdict:
        outcome, failure = self.writer.outcome(), None
        if self.fault:
            afterword = self._beyond_rounding() if self.fault.cure else []
            failure = self.fault.failure(self.reading, afterword)
        elif rejected := outcome.failure:  # of the certificate itself, and of no line of the trace
            cause = explain.rejection(rejected)
            failure = Failure(rejected.step, None, rejected.condition, [cause], cause)
        return settle(outcome, failure, self.decisions, self.demand)

    @cached_property
    def _least_accepted(self) -> Exact:
        """Kept, because it is slow at a high degree, and `first_failure` may follow every step."""
        return least_accepted(self.writer.claim, *self.demand)

    def first_failure(self) -> Failure | None:
        """That of the `findings`, without the work of computing them all."""
        if self.fault:
            return self.fault.failure(self.reading)
        if not self.writer.arrivals:
            return None
        least, shortfall = self._least_accepted, self.decisions.shortfall
        if not self.writer.rejection and self.producer.surely_proves(least, shortfall.high):
            return self.decisions.coins.failure()
        return self._verdict().failure

    @property
    def stated_tolerance(self) -> Exact:
        """The tolerance that a certificate of the steps so far must state."""
        tolerances = self.tolerances
        needs_more = self.producer.has_tolerated and self.writer.checker.miss > tolerances.least
        return tolerances.steps if needs_more else tolerances.least

    def findings(self) -> AuditFindings:
        """What is found on the arrivals so far. More may follow."""
        if not self.writer.arrivals:
            raise CertifyError("there are no arrivals")
        verdict, decisions, logged = self._verdict(), self.decisions, self.logged or Logged()
        expected = Number(self.producer.expected() or verdict.outcome.primal or decisions.poured)
        optimum = self.optimum.size()
        matched: int | Number | None = None
        if logged.matched:
            matched = Number(decisions.weight) if self.subject.is_weighted else decisions.matches
        elif logged.flow:
            matched = Number(decisions.poured) if self.subject.algorithm else expected
        return AuditFindings(
            **shared_findings(verdict, decisions, self.stated_tolerance),
            algorithm=self.subject.name,
            warnings=self.reading.warnings + decisions.coins.warnings(),
            reading=self.reading.snapshot(),
            degree=self.degree,
            optimum=optimum if isinstance(optimum, int) else Number(optimum),
            expected=expected,
            matched=matched,
            checked={
                "decisions": logged.decisions,
                "duals": "claimed" if logged.duals else "paper",
            },
        )
