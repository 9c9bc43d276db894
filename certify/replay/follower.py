"""Follow a stored certificate of version 1 behind the kernel, and recover its steps."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from .. import algorithms
from ..algorithms.levels import State
from ..kernel.errors import Rejected, quote
from ..kernel.level_checker import LevelChecker
from ..traces.model import Batch
from . import explain
from .departure import Claimed, Departure
from .judged import Judged, LevelJudged, Terms
from .results import Failure
from .watchers import Replayed, Watcher


class Follower:
    """Hands the steps to the watchers, and each distinct move to a `Departure`."""

    degree = 2

    def __init__(self, checker: LevelChecker, watchers: Sequence[Watcher]) -> None:
        self.checker, self.watchers = checker, watchers
        self.departure = Departure(algorithms.named(checker.claim.rule.name), checker.claim.ratio)
        self.done = 0  # steps
        self.unused: set[int] = set()  # the slots whose transition no step has named yet
        self.names: list[str] = []
        self.judged: dict[int, Judged] = {}  # by slot; kept up only if there are watchers
        self.at_fault = "a neighbour"  # the vertex that the kernel's failure is about

    def follow(self, record: dict[str, Any]) -> None:
        """Take one line of the certificate, just after the kernel has accepted it."""
        if "transition" in record:
            self.unused.add(record["transition"])
        elif "steps" in record:
            self.follow_steps(record["steps"])
        else:
            self.names += record.get("names", ())

    def follow_steps(self, steps: list[list[int]]) -> None:
        """Take steps that the kernel has accepted, each as its vertices and then its slot."""
        fault = self.checker.failure
        if fault and fault.step and fault.step > self.done and fault.neighbor is not None:
            self.at_fault = quote(self.names[steps[fault.step - self.done - 1][fault.neighbor]])
        for step, numbers in enumerate(steps, self.done + 1):
            if not self.unused:
                break
            if numbers[-1] in self.unused:
                self._first_use(step, numbers[-1])
        if self.watchers and steps:
            arrivals = [tuple(numbers[:-1]) for numbers in steps]
            neighbors = [tuple([self.names[vertex] for vertex in each]) for each in arrivals]
            batch = Batch([self.checker.line] * len(steps), neighbors)
            slots = [numbers[-1] for numbers in steps]
            replayed = Replayed(self.done, batch, arrivals, slots, self.judged, {}, len(self.names))
            for watcher in self.watchers:
                watcher.watch(replayed)
        self.done += len(steps)

    def follow_rejected(self, line: bytes, error: Rejected) -> None:
        """Take those steps of a rejected line that are in order, if it is a line of steps."""
        if error.step:
            self.follow_steps(json.loads(line)["steps"][: error.step - self.checker.arrivals - 1])

    def failure(self, fault: Rejected) -> Failure:
        """The kernel's failure in words, with the step at which the duals left the rule."""
        cause = explain.inequality(fault, self.at_fault)
        left_rule_at, words = None, list[str]()
        if fault.sides and fault.step:
            left_rule_at, words = self.departure.before(fault.step)
        explanation = [cause, *words]
        return Failure(fault.step, fault.line, fault.condition, explanation, cause, left_rule_at)

    def _first_use(self, step: int, slot: int) -> None:
        self.unused.remove(slot)
        claim, transition = self.checker.claim, self.checker.transitions[slot]
        algorithm = self.departure.algorithm
        old = tuple(State(*state) for state in transition.old)
        new = tuple(State(*state) for state in transition.new)
        claimed = Claimed(step, self.checker.line, old, new, transition.beta)
        self.departure.add(claimed)
        if self.watchers:
            terms = Terms(algorithm.name, claim.ratio, claim.tolerance, "certificate")
            self.judged[slot] = LevelJudged(
                terms, claimed.move(algorithm), transition.fault is None
            )
