"""`check`: the kernel's word on a stored certificate, and whether it is about a given trace."""

from __future__ import annotations

from collections.abc import Sequence
from typing import IO

from ..kernel import certificate as kernel
from ..kernel.claims import CUSTOM
from ..kernel.errors import Rejected
from ..kernel.exact import ETA, Exact
from ..kernel.level_checker import LevelChecker
from ..kernel.records import Outcome
from ..notation import decimal
from ..number import Number
from ..traces.reader import Trace
from . import explain
from .comparison import Comparison, FlowComparison, LevelComparison
from .flow_follower import FlowFollower
from .follower import Follower
from .results import CheckResult, Failure, shared_fields, weak_ratio_warnings
from .watchers import Watcher

_ROUNDED_UP = Exact(1, 0, 1000)  # a ratio this little above η was most likely meant as η


def recheck(
    stream: IO[bytes],
    trace: Trace | None,
    watchers: Sequence[Watcher] = (),
    required: Exact | None = None,
) -> CheckResult:
    """Check a certificate. It is refuted unless it is about the `trace` and proves the `required`
    ratio, where those are given."""
    unread = kernel.lines(stream)
    checker, rejection = kernel.start(unread), None
    follower: Follower | FlowFollower
    comparison: Comparison | None
    if isinstance(checker, LevelChecker):
        follower = Follower(checker, watchers)
        comparison = trace and LevelComparison(trace, checker)
    else:
        follower = FlowFollower(checker, watchers)
        comparison = trace and FlowComparison(trace, checker)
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
    outcome = kernel.held_to(outcome, required)
    if outcome.failure and not failure and required is not None:
        failure = _too_low(outcome, required)
    reading = trace.reading if trace else None
    warnings = list(reading.warnings) if reading else []
    if not failure and required is None:
        warnings += weak_ratio_warnings(outcome)
    return CheckResult(
        **shared_fields(outcome, failure, algorithm),
        degree=follower.degree,
        warnings=warnings,
        reading=reading,
        required_ratio=None if required is None else Number(required),
    )


def _too_low(outcome: Outcome, required: Exact) -> Failure:
    """The failure of a certificate that is valid, but for a lower ratio."""
    cause = (
        f"The certificate proves the ratio {explain.show(outcome.ratio)}, which is below the "
        f"required {explain.show(required)} by {decimal(required - outcome.ratio, 9)}."
    )
    lines = [cause]
    if outcome.ratio == ETA and required - ETA < _ROUNDED_UP:
        lines.append("If that is η rounded up, write --ratio eta.")
    elif outcome.ratio != outcome.claim.ratio:
        stated = explain.show(outcome.claim.ratio)
        lines.append(f"It states {stated}, but its steps hold only within its tolerance.")
    elif outcome.certified_ratio is not None and outcome.certified_ratio >= required:
        lines.append(
            "Its final duals certify more on these arrivals, but it proves no more than it states."
        )
    return Failure(None, None, kernel.PROVES_REQUIRED, lines, cause)
