"""`check`: the kernel's word on a stored certificate, and whether it is about a given trace."""

from __future__ import annotations

from collections.abc import Sequence
from typing import IO

from ..kernel import certificate as kernel
from ..kernel.checked_step import StepFails
from ..kernel.claims import CUSTOM
from ..kernel.errors import Rejected
from ..kernel.exact import Exact
from ..kernel.records import LineChecker
from ..producers.subject import Subject
from ..traces.model import NO_LOG, Arrival, Batch
from ..traces.reader import Trace
from . import explain
from .comparison import Comparison
from .departure import Departure
from .failure import Failure
from .findings import CheckFindings
from .garbage_collection import rare_collections
from .steps import AuditedBatch, Origin, Watcher
from .tolerances import DEFAULT_TOLERANCE, MOST_FOR_ROUNDING
from .verdict import Demand, settle, shared_findings


class _Follower:
    """Goes behind the kernel, to show its steps to the watchers and to explain its failure."""

    def __init__(self, checker: LineChecker, watchers: Sequence[Watcher]) -> None:
        claim = checker.claim
        self.checker, self.watchers = checker, watchers
        self.done = 0  # steps
        self.degree = claim.degree or 2  # with no bound, it grows to the largest so far
        # Stated flows are shown as flows, whoever the file says made them.
        self.origin = Origin(claim.algorithm if claim.is_played else CUSTOM, "certificate")
        algorithm = self.origin.algorithm
        self.departure = Departure(algorithm, Subject.of(claim)) if algorithm else None

    def follow(self) -> None:
        """Take the steps of the line that the kernel has just seen."""
        checker = self.checker
        if not checker.latest:
            return
        if checker.claim.degree is None:
            self.degree = max(self.degree, *map(len, checker.checked_vertices()))
        if self.departure:
            self.departure.follow(self.done, checker.checked_steps(), self._arrival_at)
        if self.watchers:
            vertices, steps = checker.checked_vertices(), checker.checked_steps()
            batch = Batch([checker.line] * len(steps), list(map(checker.names_of, vertices)))
            audited = AuditedBatch(
                self.done, len(checker.names), batch, vertices, steps, {}, self.origin
            )
            for watch in self.watchers:
                watch(audited)
        self.done += len(checker.latest)

    def _arrival_at(self, index: int) -> Arrival:
        checker = self.checker
        return checker.line, checker.names_of(checker.vertices_of(checker.latest[index])), NO_LOG

    def failure(self, rejected: Rejected) -> Failure:
        """The kernel's failure in words, with the step at which the duals left the rule."""
        cause, left_rule_at, words = explain.rejection(rejected), None, list[str]()
        if isinstance(rejected, StepFails):
            names = self.checker.names_of(rejected.vertices)
            cause = explain.inequality(rejected.fault, names, rejected.checked)
            if self.departure and rejected.step:
                left_rule_at, words = self.departure.before(rejected.step)
        place = rejected.step, rejected.line
        return Failure(*place, rejected.condition, [cause, *words], cause, left_rule_at)


@rare_collections()
def check_certificate(
    stream: IO[bytes],
    trace: Trace | None,
    required: Exact | None,
    tolerance: Exact | None,
    watchers: Sequence[Watcher] = (),
) -> CheckFindings:
    """Check a certificate. It must prove the `required` ratio, or else its algorithm's own.

    It must also be about the `trace`, if there is one, whose log must be right within `tolerance`.
    """
    unread = kernel.lines(stream)
    checker, rejection = kernel.start(unread), None
    claim = checker.claim
    if tolerance is None:  # the certificate may ask for room for rounding, and for no more
        tolerance = max(min(claim.tolerance, MOST_FOR_ROUNDING), DEFAULT_TOLERANCE)
    follower = _Follower(checker, watchers)
    comparison = trace and Comparison(trace, checker, tolerance)
    try:
        for line in unread:
            checker.feed(line)
            follower.follow()
            if comparison:
                comparison.follow()
    except Rejected as error:
        rejection = error
        follower.follow()  # the steps before the one at fault
    outcome = kernel.decided(checker.outcome(rejection))
    failure = comparison.failure if comparison else None
    were_replayed = comparison and checker.ended and not failure
    if outcome.failure:
        failure = follower.failure(outcome.failure)
    decisions = comparison.decisions if comparison else None
    verdict = settle(outcome, failure, decisions, Demand(required))
    if required is not None:
        verdict = verdict._replace(required=required)
    logged = comparison and comparison.logged
    return CheckFindings(
        **shared_findings(verdict, decisions, claim.tolerance),
        algorithm=claim.algorithm if were_replayed else follower.origin.algorithm_name,
        degree=follower.degree,
        warnings=comparison.warnings() if comparison else [],
        reading=trace.reading if trace else None,
        checked={"decisions": bool(logged and logged.decisions), "duals": "certificate"},
    )
