"""Follow a stored certificate of version 2 behind the kernel, and recover its steps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..kernel.claims import CUSTOM
from ..kernel.errors import Rejected, quote
from ..kernel.flow_checker import FlowChecker
from ..traces.model import Batch
from . import explain
from .flow_judged import FlowStates
from .judged import Terms
from .results import Failure
from .watchers import Replayed, Watcher


class FlowFollower:
    """Hands the steps to the watchers. They are shown as flows, whoever made them."""

    def __init__(self, checker: FlowChecker, watchers: Sequence[Watcher]) -> None:
        claim = checker.claim
        self.checker, self.watchers = checker, watchers
        self.degree = claim.degree or 2  # with no bound, it grows to the largest so far
        self.names: list[str] = []
        self.states = FlowStates(
            Terms(CUSTOM, claim.ratio, claim.tolerance, "certificate", claim.degree, claim.scale)
        )
        self.at_fault = "a neighbour"  # the vertex that the kernel's failure is about

    def follow(self, record: dict[str, Any]) -> None:
        """Take one line of the certificate, just after the kernel has accepted it."""
        self.names += record.get("names", ())
        if "steps" not in record:
            return
        checker, steps = self.checker, self.checker.steps
        done, fault = checker.arrivals - len(steps), checker.failure
        if checker.claim.degree is None:
            self.degree = max(self.degree, *(len(vertices) for vertices, *_ in steps))
        if fault and fault.step and fault.step > done and fault.neighbor is not None:
            vertices, *_ = steps[fault.step - done - 1]
            self.at_fault = quote(self.names[vertices[fault.neighbor]])
        if self.watchers:
            judged = dict(enumerate(self.states.judge(steps, done, checker.misses)))
            arrivals = [tuple(vertices) for vertices, *_ in steps]
            neighbors = [tuple([self.names[vertex] for vertex in each]) for each in arrivals]
            batch = Batch([checker.line] * len(steps), neighbors)
            replayed = Replayed(done, batch, arrivals, list(judged), judged, {}, len(self.names))
            for watcher in self.watchers:
                watcher.watch(replayed)

    def failure(self, fault: Rejected) -> Failure:
        """The kernel's failure in words."""
        cause = explain.inequality(fault, self.at_fault)
        return Failure(fault.step, fault.line, fault.condition, [cause], cause)
