"""Replay batches of arrivals. The verdict is the kernel's, on the certificate's very bytes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import IO

from ..algorithms.algorithm import Algorithm, Expectation, IntegralAlgorithm
from ..algorithms.moves import Move
from ..kernel.certificate import Outcome
from ..kernel.errors import CertifyError, Rejected, quote
from ..kernel.exact import ZERO, Bounds, Exact
from ..notation import decimal
from ..number import Number
from ..traces.model import Arrival, Batch, Names, Reading
from . import explain
from .admission import Logged, admitted, refuse_gaps
from .certificate import Certificate
from .decisions import Decisions
from .duals import ClaimedDuals, PaperDuals, Past
from .explain import Fault
from .judged import Judged, Terms
from .optimum import Optimum
from .results import AuditResult, Failure, shared_fields, weak_ratio_warnings
from .watchers import Replayed, Watcher

_TOO_MUCH_FOR_ROUNDING = Exact(1, 0, 100)


class Replay:
    """An audit in progress: `admit` and `feed` each batch, then ask for the `result`."""

    def __init__(
        self,
        algorithm: Algorithm,
        reading: Reading,
        ratio: Exact | None = None,
        tolerance: Exact = ZERO,
        sink: IO[bytes] | None = None,
        watchers: Sequence[Watcher] = (),
    ) -> None:
        self.algorithm, self.reading, self.watchers = algorithm, reading, watchers
        self.ratio = algorithm.ratio if ratio is None else ratio
        self.asked_ratio = ratio
        self.tolerance = tolerance
        self.certificate = Certificate(algorithm, self.ratio, tolerance, sink)
        self.paper, self.claimed = PaperDuals(self.certificate), ClaimedDuals(self.certificate)
        self.optimum = Optimum()
        self.expectation: Expectation | None = None
        if isinstance(algorithm, IntegralAlgorithm):
            self.expectation = algorithm.expectation()
        self.decisions = Decisions(algorithm, tolerance, every_fault=bool(watchers))
        self.judged: dict[int, Judged] = {}  # by slot; kept up only if there are watchers
        self.ids: dict[str, int] = {}  # each offline vertex's number, by its name
        self.logged: Logged | None = None
        self.fault: Fault | None = None  # the first, of the kernel's and the decisions'

    def admit(self, batch: Batch) -> None:
        """Refuse a batch that does not fit the trace so far. This changes nothing if it raises."""
        self.logged = admitted(batch, self.algorithm, self.logged)

    def feed(self, batch: Batch) -> None:
        """Replay a batch that was admitted."""
        certificate, done = self.certificate, self.certificate.arrivals
        arrivals = self._numbered(batch.neighbors)
        offline, claims_duals = len(self.ids), bool(self.logged and self.logged.duals)
        newest_first = list(islice(reversed(self.ids), offline - certificate.offline))
        certificate.names(newest_first[::-1])
        if claims_duals:
            steps = self.claimed.steps(arrivals, offline, batch, self.ids)
        else:
            steps = self.paper.steps(arrivals, offline)
        certificate.steps(steps)
        self.optimum.add(arrivals, offline)
        if self.expectation:
            self.expectation.add(arrivals, offline)
        if batch.logs or (certificate.checker.failure and not self.fault):
            moves = [certificate.moves[step[-1]] for step in steps]
            if batch.logs:
                self._notice(batch)
                self.decisions.add(batch, arrivals, moves, done)
            self.fault = self.fault or self._first_fault(done, batch, moves, claims_duals)
        if self.watchers:
            slots = [step[-1] for step in steps]
            self._judge(set(slots), claims_duals)
            wrong = self.decisions.wrong
            replayed = Replayed(done, batch, arrivals, slots, self.judged, wrong, offline)
            for watcher in self.watchers:
                watcher.watch(replayed)

    def _judge(self, slots: set[int], claims_duals: bool) -> None:
        """Note the kernel's word on the moves that are new in these slots."""
        whose = "claimed" if claims_duals else "paper"
        terms = Terms(self.algorithm.name, self.ratio, self.tolerance, whose)
        for slot in slots:
            move, accepted = self.certificate.moves[slot], self.certificate.accepts(slot)
            known = self.judged.get(slot)
            if known is None or known.move is not move or known.accepted != accepted:
                self.judged[slot] = Judged(terms, move, accepted)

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

    def _first_fault(
        self, done: int, batch: Batch, moves: list[Move], claims_duals: bool
    ) -> Fault | None:
        """The earlier of the kernel's failure and a wrong decision, if this batch has one."""
        rejected, fault = self.certificate.checker.failure, self.decisions.fault
        if rejected and rejected.step and (fault is None or rejected.step < fault.step):
            index = rejected.step - done - 1
            arrival = list(batch.arrivals())[index]
            pasts = self.claimed.found[index] if claims_duals else None
            fault = self._explained(rejected, rejected.step, arrival, moves[index], pasts)
            refuse_gaps(batch, index, fault.condition, ("alpha", "beta"))
        elif fault:
            refuse_gaps(batch, fault.step - done - 1, fault.condition, ("flow",))
        if fault and not fault.certain:
            raise explain.undecided(fault.condition, fault.step, fault.line)
        return fault

    def _explained(
        self, rejected: Rejected, step: int, arrival: Arrival, move: Move, pasts: list[Past] | None
    ) -> Fault:
        """`pasts` is None for the paper's duals."""
        line, names, log = arrival
        cause = explain.inequality(rejected, quote(names[rejected.neighbor or 0]) if names else "")
        details = explain.dual_details(self.algorithm, self.ratio, rejected, names, move, pasts)
        cure = left_rule_at = None
        if pasts is not None:
            if names and log.alpha is None:
                details.append("No α was read from this line, so each neighbour keeps its own.")
            left_rule_at, departure = self.claimed.departure.before(step)
            details += departure
        if pasts is not None and rejected.sides:
            texts = [*(log.alpha or ()), log.beta, *(state.alpha for state in move.old)]
            miss = explain.miss_of(rejected.sides)
            cure = explain.rounding_cure(miss, texts, self.certificate.checker.miss)
        return Fault(
            step,
            line,
            rejected.condition,
            explain.setting(names, move),
            cause,
            details,
            cure,
            certain=not rejected.undecided(self.tolerance),
            left_rule_at=left_rule_at,
        )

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
        warnings = self.reading.warnings + decisions.coins.warnings()
        if logged.flow and not failure and outcome.primal:
            warnings += self._flow_warnings(outcome.primal)
        if not failure:
            warnings += weak_ratio_warnings(outcome, decisions.shortfall.high, self.asked_ratio)
        if self.expectation:
            expected = self.expectation.value()
        else:
            expected = outcome.primal or decisions.poured
        matched: int | Number | None = None
        if logged.matched:
            matched = decisions.matches
        elif logged.flow:
            matched = Number(decisions.poured)
        return AuditResult(
            **shared_fields(outcome, failure, decisions.shortfall.high),
            warnings=warnings,
            reading=self.reading.snapshot(),
            optimum=self.optimum.size,
            expected=Number(expected),
            matched=matched,
            flow_shortfall=Number(decisions.shortfall.high),
            checked={
                "decisions": logged.matched or logged.flow,
                "duals": "claimed" if logged.duals else "paper",
            },
        )
