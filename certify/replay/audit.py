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
from .results import AuditResult, Failure
from .tolerances import MOST_FOR_ROUNDING, Tolerances
from .verdict import AUDIT_COST, Demand, Verdict, result_fields, settle
from .watchers import Watcher


class Replay(ABC):
    """An audit in progress: `admit` and `feed` each batch, then ask for the `result`.

    There is a kind for each version of the certificate. `opening.start_replay` picks it.
    """

    certificate: Certificate
    decisions: Decisions[Any]

    def __init__(
        self,
        subject: Subject,
        reading: Reading,
        asked_ratio: Exact | None,
        tolerances: Tolerances,
        watchers: Sequence[Watcher],
    ) -> None:
        self.subject, self.reading, self.watchers = subject, reading, watchers
        self.demand, self.tolerances = Demand(asked_ratio, AUDIT_COST), tolerances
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

    def expect_questions(self) -> None:  # noqa: B027, as most replays need nothing for that
        """Call this before the first batch if `first_failure` will be asked after each."""

    def _expectation(self) -> Bounds | None:
        """E|M| so far, for an algorithm with coins."""
        return None

    def _surely_proves_enough(self) -> bool:
        """A test of the ratio in constant time. If it says no, the kernel's totals decide."""
        return self.certificate.checker.miss == 0 and self.decisions.shortfall.high == 0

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
        if worst > MOST_FOR_ROUNDING:
            lines.append(f"But some duals miss by {decimal(worst, 9)}, too much for rounding.")
        return lines

    def _failure(self, outcome: Outcome) -> Failure | None:
        if self.fault:
            return self.fault.failure(
                self.reading, self._beyond_rounding() if self.fault.cure else []
            )
        if rejection := outcome.failure:  # of the certificate itself, and of no line of the trace
            cause = explain.inequality(rejection)
            return Failure(rejection.step, None, rejection.condition, [cause], cause)
        return None

    def _verdict(self) -> Verdict:
        outcome = self.certificate.outcome()
        return settle(outcome, self._failure(outcome), self.decisions, self.demand)

    def first_failure(self) -> Failure | None:
        """That of the `result`, without the work of computing all of one."""
        if self.fault:
            return self.fault.failure(self.reading)
        if not self.certificate.arrivals:
            return None
        if not self.certificate.rejection and self._surely_proves_enough():
            return self.decisions.coins.failure()
        return self._verdict().failure

    @property
    def stated_tolerance(self) -> Exact:
        """The tolerance that a certificate of the steps so far must state."""
        certificate, tolerances = self.certificate, self.tolerances
        needs_more = certificate.has_tolerated and certificate.checker.miss > tolerances.least
        return tolerances.steps if needs_more else tolerances.least

    def result(self) -> AuditResult:
        """The result on the arrivals so far. More may follow."""
        if not self.certificate.arrivals:
            raise CertifyError("there are no arrivals")
        verdict, decisions, logged = self._verdict(), self.decisions, self.logged or Logged()
        expected = self._expectation() or verdict.outcome.primal or decisions.poured
        matched: int | Number | None = None
        if logged.matched:
            matched = decisions.matches
        elif logged.flow:
            matched = Number(decisions.poured if self.subject.algorithm else expected)
        return AuditResult(
            **result_fields(verdict, decisions, self.stated_tolerance),
            algorithm=self.subject.name,
            warnings=self.reading.warnings + decisions.coins.warnings(),
            reading=self.reading.snapshot(),
            degree=self.degree,
            optimum=self._optimum(),
            expected=Number(expected),
            matched=matched,
            checked={
                "decisions": logged.matched or logged.flow,
                "duals": "claimed" if logged.duals else "paper",
            },
        )
