"""`check`: the kernel's word on a stored certificate, and whether it is about a given trace."""

from __future__ import annotations

from collections.abc import Sequence
from typing import IO

from ..kernel import certificate as kernel
from ..kernel.claims import CUSTOM
from ..kernel.errors import Rejected
from ..kernel.exact import Exact
from ..kernel.level_checker import LevelChecker
from ..traces.reader import Trace
from .comparison import Comparison, FlowComparison, LevelComparison
from .flow_follower import FlowFollower
from .follower import Follower
from .results import CheckResult
from .tolerances import DEFAULT_TOLERANCE, MOST_FOR_ROUNDING
from .verdict import Demand, result_fields, settle
from .watchers import Watcher


def recheck(
    stream: IO[bytes],
    trace: Trace | None,
    watchers: Sequence[Watcher] = (),
    required: Exact | None = None,
    tolerance: Exact | None = None,
) -> CheckResult:
    """Check a certificate. It must prove the `required` ratio, or else its algorithm's own.

    It must also be about the `trace`, if there is one, whose log must be right within `tolerance`.
    """
    unread = kernel.lines(stream)
    checker, rejection = kernel.start(unread), None
    if tolerance is None:  # the certificate may ask for room for rounding, and for no more
        tolerance = max(min(checker.claim.tolerance, MOST_FOR_ROUNDING), DEFAULT_TOLERANCE)
    follower: Follower | FlowFollower
    comparison: Comparison | None
    if isinstance(checker, LevelChecker):
        follower = Follower(checker, watchers)
        comparison = trace and LevelComparison(trace, checker, tolerance)
    else:
        follower = FlowFollower(checker, watchers)
        comparison = trace and FlowComparison(trace, checker, tolerance)
    try:
        for line in unread:
            record = checker.feed(line)
            follower.follow(record)
            if comparison:
                comparison.follow(record)
    except Rejected as error:
        rejection = error
        if isinstance(follower, Follower):
            follower.follow_rejected(line, error)
    outcome = kernel.decided(checker.outcome(rejection))
    failure = comparison.failure if comparison else None
    if isinstance(checker, LevelChecker):
        algorithm = checker.claim.rule.name
    elif comparison and checker.ended and not failure:  # the flows were replayed
        algorithm = checker.claim.algorithm
    else:
        algorithm = CUSTOM
    if outcome.failure:
        failure = follower.failure(outcome.failure)
    decisions = comparison.log.decisions if comparison else None
    verdict = settle(outcome, failure, decisions, Demand(required))
    if required is not None:
        verdict = verdict._replace(required=required)
    return CheckResult(
        **result_fields(verdict, decisions, checker.claim.tolerance),
        algorithm=algorithm,
        degree=follower.degree,
        warnings=comparison.log.warnings() if comparison else [],
        reading=trace.reading if trace else None,
        checked={
            "decisions": bool(comparison and comparison.log.has_decisions),
            "duals": "certificate",
        },
    )
