"""The audit above degree 2, or of a custom algorithm: certificate version 2."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..algorithms.scaled_water_level import ScaledWaterLevel
from ..kernel.certificate import least_accepted
from ..kernel.claims import CUSTOM, FlowClaim
from ..kernel.conditions import EDGE_COVERED
from ..kernel.errors import CertifyError, Rejected, quote
from ..kernel.exact import Exact
from ..kernel.flows import FlowStep
from ..traces.model import Batch, Reading
from . import departure, explain
from .admission import Subject, incomplete_log, warn_of_odd_logs
from .audit import Replay
from .certificate import FlowCertificate, Sink
from .explain import Fault
from .flow_decisions import FlowDecisions
from .flow_explain import Background, setting
from .flow_judged import FlowJudged, FlowStates
from .flow_logs import CUSTOM_SCALE, LoggedSteps
from .judged import Terms
from .largest_matching import Graph
from .running_bound import RunningBound
from .tolerances import Tolerances
from .watchers import Replayed, Watcher


class FlowReplay(Replay):
    """The certificate states every flow and dual: a rule's, a log's, or a log's duals on a rule."""

    certificate: FlowCertificate
    decisions: FlowDecisions

    def __init__(
        self,
        subject: Subject,
        reading: Reading,
        ratio: Exact | None,
        tolerances: Tolerances,
        sink: Sink | None,
        watchers: Sequence[Watcher],
    ) -> None:
        algorithm, degree = subject
        self.rule: ScaledWaterLevel | None = None
        if algorithm and algorithm.at_degree and degree:
            self.rule = algorithm.at_degree(degree)
            target = self.rule.ratio if ratio is None else ratio
            scale = self.rule.scale
        elif ratio is None:
            raise CertifyError(f"--algorithm {CUSTOM} needs --ratio, which α + β must reach")
        else:
            target, scale = ratio, CUSTOM_SCALE
        super().__init__(subject, reading, ratio, tolerances, watchers)
        self.claim = FlowClaim(subject.name, degree, scale, target, tolerances.steps)
        self.certificate = FlowCertificate(self.claim, sink)
        self.decisions = FlowDecisions(bool(self.rule), tolerances.log, every_fault=bool(watchers))
        self.logged_steps = LoggedSteps(scale, self.ids)
        self.states = FlowStates(
            Terms(subject.name, target, tolerances.steps, "paper", degree, scale, tolerances.log)
        )
        self.running_bound: RunningBound | None = None
        self.background = Background()
        self.graph = Graph()
        self.judged: list[FlowJudged] = []  # the latest batch's steps, if they are followed
        self.has_skipped = False  # whether `states` has missed a batch

    @property
    def _has_logged_duals(self) -> bool:
        return self.rule is None or bool(self.logged and self.logged.duals)

    def feed(self, batch: Batch) -> None:
        """Replay a batch that was admitted."""
        certificate, done = self.certificate, self.certificate.arrivals
        arrivals = self._declared(batch)
        played = self.rule.steps(arrivals, len(self.ids)) if self.rule else None
        steps: Sequence[Any] = played or ()
        if self._has_logged_duals:
            steps = self.logged_steps.steps(batch, arrivals, played)
            self.states.terms = self.states.terms._replace(duals="claimed")
        certificate.steps(steps, batch.lines)
        self.graph.add(arrivals)
        self.degree = max(self.degree, *map(len, arrivals))
        is_followed = self.watchers or self.running_bound or batch.logs
        if not (is_followed or (certificate.checker.failure and not self.fault)):
            self.has_skipped = True  # for speed, as nobody asks what these steps found
            return
        if self.has_skipped and self.rule and not self._has_logged_duals:
            self._catch_up(self.rule, steps)
        self.judged = self.states.judge(steps, done, certificate.misses, not certificate.rejection)
        if self.running_bound and not certificate.rejection:
            self.running_bound.follow(self.judged)
        if batch.logs:
            warn_of_odd_logs(batch, self.reading)
            self.decisions.add(batch, arrivals, self.judged, done)
        if not self.fault:
            self._follow_to_failure(done, batch, played)
            self.fault = self._first_fault(done, batch)
        by_slot, wrong = dict(enumerate(self.judged)), self.decisions.wrong
        replayed = Replayed(done, batch, arrivals, list(by_slot), by_slot, wrong, len(self.ids))
        for watcher in self.watchers:
            watcher.watch(replayed)

    def expect_questions(self) -> None:
        """Keep a running bound on the ratio."""
        self.running_bound = RunningBound(self.certificate.checker)

    def _surely_proves_enough(self) -> bool:
        if super()._surely_proves_enough():
            return True
        least = least_accepted(self.claim, *self.demand)
        shortfall = self.decisions.shortfall.high
        return self.running_bound is not None and self.running_bound.reaches(least, shortfall)

    def end(self) -> None:
        """A custom log with an edge must have given an α and a β somewhere."""
        if self.rule is None and self.ids and self.logged_steps.unseen:
            raise incomplete_log(*sorted(self.logged_steps.unseen))

    def _catch_up(self, rule: ScaledWaterLevel, steps: Sequence[Any]) -> None:
        """Recover the state in which the rule's latest steps found their vertices."""
        loads: dict[int, int] = {}
        for vertices, flows, _, _ in steps:
            for vertex, flow in zip(vertices, flows, strict=True):
                loads[vertex] = loads.get(vertex, rule.loads[vertex]) - flow
        self.states.loads |= loads
        self.states.alphas |= {vertex: rule.alpha(load) for vertex, load in loads.items()}

    def _follow_to_failure(self, done: int, batch: Batch, played: Sequence[Any] | None) -> None:
        if not self._has_logged_duals:
            return
        for index, (arrival, judged) in enumerate(zip(batch.arrivals(), self.judged, strict=True)):
            if played:
                self.background.compare(done + index + 1, arrival, judged, FlowStep(*played[index]))
            if not judged.accepted:
                break
            self.background.follow(done + index + 1, judged.step)

    def _explained(self, rejected: Rejected, step: int, batch: Batch, index: int) -> Fault:
        arrival, judged = list(batch.arrivals())[index], self.judged[index]
        line, names, log = arrival
        cause = explain.inequality(rejected, quote(names[rejected.neighbor or 0]) if names else "")
        details, cure, left_rule_at = [], None, None
        if self.rule and rejected.condition == EDGE_COVERED and self.claim.ratio > self.rule.ratio:
            reach = explain.show(self.rule.ratio)
            details.append(f"At degree {self.degree}, the rule's duals reach {reach}, no more.")
        if self._has_logged_duals:
            details += self.background.details(rejected, arrival, judged)
        if self._has_logged_duals and self.rule:
            left_rule_at = self.background.left_rule_at
            is_here = left_rule_at == step
            details += [departure.DEPARTS_HERE] if is_here else self.background.departure
        if self._has_logged_duals and rejected.sides:
            texts = [*(log.alpha or ()), log.beta, *(log.flow or ())]
            miss = explain.miss_of(rejected.sides)
            cure = explain.rounding_cure(miss, texts, self.certificate.checker.miss)
        opening = setting(names, judged)
        condition = rejected.condition
        return Fault(
            step, line, condition, opening, cause, details, cure, left_rule_at=left_rule_at
        )

    def _optimum(self) -> int:
        return self.graph.optimum()
