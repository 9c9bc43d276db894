"""`check`: the kernel's word on a stored certificate, and whether it is about a given trace."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import IO, Any

from .. import algorithms
from ..kernel import certificate as kernel
from ..kernel.errors import Rejected, quote
from ..kernel.exact import ETA, Exact, parse_cached
from ..notation import decimal
from ..number import Number
from ..traces.model import NO_LOG, Arrival, Log, Names
from ..traces.reader import Trace
from . import explain
from .follower import Follower
from .results import CheckResult, Failure, shared_fields, weak_ratio_warnings
from .watchers import Watcher

_ROUNDED_UP = Exact(1, 0, 1000)  # a ratio this little above η was most likely meant as η


class _Comparison:
    """Follows the lines that the kernel accepted, beside the trace."""

    def __init__(self, trace: Trace, checker: kernel.Checker) -> None:
        self.reading, self.checker = trace.reading, checker
        self.arrivals: Iterator[Arrival] = (a for batch in trace.batches for a in batch.arrivals())
        self.names: list[str] = []
        self.alphas: dict[str, str | None] = {}  # so far, if the trace claims duals
        self.failure: Failure | None = None

    def follow(self, record: dict[str, Any]) -> None:
        """Compare one line of the certificate, just after the kernel has taken it."""
        self.names += record.get("names", ())
        steps = record.get("steps", ())
        for count, step in enumerate(steps, self.checker.arrivals - len(steps) + 1):
            if not self.failure and (difference := self._difference(step)):
                self._fail(count, difference)
        if "sha256" in record and not self.failure:
            claim, named = self.checker.claim, self.reading.algorithm
            if extra := next(self.arrivals, None):
                line, _, _ = extra
                self._fail(self.checker.arrivals + 1, f"The trace goes on, at its line {line}.")
            elif claim and named not in (None, claim.rule.name):
                self.reading.warn(
                    f"the trace names {named}; the certificate is for {claim.rule.name}"
                )

    def _fail(self, step: int, words: str) -> None:
        self.failure = Failure(
            step, self.checker.line, "the certificate is about the trace", [words], words
        )

    def _difference(self, step: list[int]) -> str | None:
        if (arrival := next(self.arrivals, None)) is None:
            return "The trace ends before this step."
        line, neighbors, log = arrival
        names = tuple([self.names[vertex] for vertex in step[:-1]])
        if names not in (neighbors, neighbors[::-1]):
            here, there = quote(list(names)), quote(list(neighbors))
            return f"It has {here}, but line {line} of the trace has {there}."
        if log is NO_LOG:
            return None
        if log.matched is not None or log.flow is not None:
            field, claim = "matched" if log.flow is None else "flow", self.checker.claim
            if claim and field != algorithms.named(claim.rule.name).decision_field:
                other = algorithms.logging_decisions_as(field)
                return f"Line {line} of the trace logs a decision of {other.title}."
            self.reading.note("its decisions are in no certificate; only `audit` checks them")
        if log.delta_p or any(log.x or ()) or any(f != "alpha" for f, _, _ in log.strangers):
            self.reading.warn(
                "the trace also claims x, delta_p or flows to non-neighbours, which were NOT "
                "checked here; `audit` checks them"
            )
        if log.claims_duals and not self._same_duals(step[-1], names, neighbors, log):
            return f"Its duals are not those that line {line} of the trace claims."
        return None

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


def recheck(
    stream: IO[bytes],
    trace: Trace | None,
    watchers: Sequence[Watcher] = (),
    required: Exact | None = None,
) -> CheckResult:
    """Check a certificate. It is refuted unless it is about the `trace` and proves the `required`
    ratio, where those are given."""
    checker, rejection = kernel.Checker(), None
    comparison = trace and _Comparison(trace, checker)
    follower = Follower(checker, watchers)
    try:
        for line in kernel.lines(stream):
            record = checker.feed(line)
            follower.follow(record)
            if comparison:
                comparison.follow(record)
    except Rejected as error:
        rejection = error
        if error.step:  # a line of steps, of which those before this one are in order
            follower.follow_steps(json.loads(line)["steps"][: error.step - checker.arrivals - 1])
    outcome = kernel.decided(checker.outcome(rejection))
    failure = comparison.failure if comparison else None
    if outcome.failure:
        failure = _failure(outcome.failure, follower)
    outcome = kernel.held_to(outcome, required)
    if outcome.failure and not failure and required is not None:
        failure = _too_low(outcome, required)
    reading = trace.reading if trace else None
    warnings = list(reading.warnings) if reading else []
    if not failure and required is None:
        warnings += weak_ratio_warnings(outcome)
    return CheckResult(
        **shared_fields(outcome, failure),
        warnings=warnings,
        reading=reading,
        required_ratio=None if required is None else Number(required),
    )


def _too_low(outcome: kernel.Outcome, required: Exact) -> Failure:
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


def _failure(fault: Rejected, follower: Follower) -> Failure:
    cause = explain.inequality(fault)
    left_rule_at, words = None, list[str]()
    if fault.sides and fault.step and follower.departure:
        left_rule_at, words = follower.departure.before(fault.step)
    return Failure(fault.step, fault.line, fault.condition, [cause, *words], cause, left_rule_at)
