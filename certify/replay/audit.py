"""Replay batches of arrivals. The verdict is the kernel's, on the certificate's very bytes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..kernel.errors import CertifyError, Rejected
from ..kernel.exact import Bounds, Exact
from ..kernel.records import Outcome
from ..notation import decimal
from ..number import Number
from ..traces.model import Batch, Names, Reading
from . import explain
from .admission import Logged, Subject, admitted, refuse_gaps
from .certificate import Certificate
from .decisions import Decisions
from .explain import Fault
from .results import AuditResult, Failure, shared_fields, weak_ratio_warnings
from .watchers import Watcher

_TOO_MUCH_FOR_ROUNDING = Exact(1, 0, 100)


class Replay(ABC):
    """An audit in progress: `admit` and `feed` each batch, then ask for the `result`.

    There is a kind for each version of the certificate. `start.start_replay` picks it.
    """

    certificate: Certificate
    decisions: Decisions[Any]

    def __init__(
        self,
        subject: Subject,
        reading: Reading,
        asked_ratio: Exact | None,
        tolerance: Exact,
        watchers: Sequence[Watcher],
    ) -> None:
        self.subject, self.reading, self.watchers = subject, reading, watchers
        self.asked_ratio, self.tolerance = asked_ratio, tolerance
        self.degree = subject.degree or 2  # with no bound, it grows to the largest so far
        self.ids: dict[str, int] = {}  # each offline vertex's number, by its name
        self.logged: Logged | None = None
        self.fault: Fault | None = None  # the first, of the kernel's and the decisions'

    def admit(self, batch: Batch) -> None:
        """Refuse a batch that does not fit the trace so far. This changes nothing if it raises."""
        self.logged = admitted(batch, self.subject, self.logged)

    @abstractmethod
    def feed(self, batch: Batch) -> None:
        """Replay a batch that was admitted."""

    @abstractmethod
    def _explained(self, rejected: Rejected, step: int, batch: Batch, index: int) -> Fault:
        """The kernel's rejection of a step in words. It is at `index` in the latest batch."""

    @abstractmethod
    def _optimum(self) -> int:
        """OPT of the arrivals so far."""

    def end(self) -> None:  # noqa: B027, as most replays have nothing to do
        """Refuse what only a whole trace can show. Call this after its last batch."""

    def _expectation(self) -> Bounds | None:
        """E|M| so far, for an algorithm with coins."""
        return None

    def _run_warnings(self) -> list[str]:
        """What looks odd about the logged run, though each of its steps is allowed."""
        return []

    def _declared(self, batch: Batch) -> list[tuple[int, ...]]:
        """The batch's neighbours by number. Those that are new go into the certificate."""
        arrivals = self._numbered(batch.neighbors)
        newest_first = list(islice(reversed(self.ids), len(self.ids) - self.certificate.offline))
        self.certificate.names(newest_first[::-1])
        return arrivals

    def _numbered(self, neighbors: Sequence[Names]) -> list[tuple[int, ...]]:
        ids, number = self.ids, self.ids.setdefault
        if set(map(len, neighbors)) == {2}:  # the general line, spelled out for speed
            return [(number(a, len(ids)), number(b, len(ids))) for a, b in neighbors]
        return [tuple([number(name, len(ids)) for name in names]) for names in neighbors]

    def _notice(self, batch: Batch) -> None:
        for _, names, log in batch.arrivals():
            if names and log.alpha is not None and log.beta is None:
                self.reading.warn("alpha is logged without beta, so β was taken to be 0")
            if log.strangers and any(field == "x" for field, _, _ in log.strangers):
                self.reading.warn("x is logged for vertices that are not neighbours: NOT checked")

    def _first_fault(self, done: int, batch: Batch) -> Fault | None:
        """The earlier of the kernel's failure and a wrong decision, if this batch has one."""
        rejected, fault = self.certificate.checker.failure, self.decisions.fault
        if rejected and rejected.step and (fault is None or rejected.step < fault.step):
            index = rejected.step - done - 1
            fault = self._explained(rejected, rejected.step, batch, index)
            stated = ("alpha", "beta") if self.subject.algorithm else ("alpha", "beta", "flow")
            refuse_gaps(batch, index, fault.condition, stated)
        elif fault:
            refuse_gaps(batch, fault.step - done - 1, fault.condition, ("flow",))
        if fault and not fault.certain:
            raise explain.undecided(fault.condition, fault.step, fault.line)
        return fault

    def _beyond_rounding(self) -> list[str]:
        """A first miss by rounding must not hide a real fault further on."""
        lines, wrong, worst = [], self.decisions.fault, self.certificate.checker.miss
        if wrong and wrong.certain and not wrong.cure:
            lines.append(
                f"But at step {wrong.step}, '{wrong.condition}' fails too, and not by rounding."
            )
        if worst > _TOO_MUCH_FOR_ROUNDING:
            lines.append(f"But some duals miss by {decimal(worst, 9)}, too much for rounding.")
        return lines

    def _failure(self, outcome: Outcome) -> Failure | None:
        if self.fault:
            return self.fault.failure(self._beyond_rounding() if self.fault.cure else [])
        if rejection := outcome.failure:  # of the certificate itself, and of no line of the trace
            cause = explain.inequality(rejection)
            return Failure(rejection.step, None, rejection.condition, [cause], cause)
        return None

    def _flow_warnings(self, primal: Bounds) -> list[str]:
        """Each flow may be within the tolerance, and their total not."""
        gap = (self.decisions.poured - primal).low
        if self.tolerance == 0 or max(gap, 0 - gap) <= self.tolerance:
            return []
        sign = "+" if gap > 0 else ""
        return [
            f"the misses of the flows add up: their total is P {sign}{decimal(gap, 9)}. "
            "The certified ratio allows for that"
        ]

    def result(self) -> AuditResult:
        """The result on the arrivals so far. More may follow."""
        if not self.certificate.arrivals:
            raise CertifyError("there are no arrivals")
        outcome, decisions = self.certificate.outcome(), self.decisions
        failure, logged = self._failure(outcome), self.logged or Logged()
        warnings = self.reading.warnings + self._run_warnings()
        if logged.flow and self.subject.algorithm and not failure and outcome.primal:
            warnings += self._flow_warnings(outcome.primal)
        if not failure:
            warnings += weak_ratio_warnings(outcome, decisions.shortfall.high, self.asked_ratio)
        expected = self._expectation() or outcome.primal or decisions.poured
        matched: int | Number | None = None
        if logged.matched:
            matched = decisions.matches
        elif logged.flow:
            matched = Number(decisions.poured if self.subject.algorithm else expected)
        return AuditResult(
            **shared_fields(outcome, failure, self.subject.name, decisions.shortfall.high),
            warnings=warnings,
            reading=self.reading.snapshot(),
            degree=self.degree,
            optimum=self._optimum(),
            expected=Number(expected),
            matched=matched,
            flow_shortfall=Number(decisions.shortfall.high),
            checked={
                "decisions": logged.matched or logged.flow,
                "duals": "claimed" if logged.duals else "paper",
            },
        )
