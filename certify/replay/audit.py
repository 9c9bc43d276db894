"""Replay batches of arrivals. The verdict is the kernel's, on the certificate's very bytes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import IO

from ..algorithms import HALF_HALF, RATIO
from ..kernel.errors import CertifyError
from ..kernel.exact import ZERO, Exact
from ..notation import decimal
from ..number import Number
from ..traces.model import Batch, Names, Reading
from . import explain
from .admission import Logged, admitted
from .certificate import Certificate
from .decisions import Decisions
from .duals import ClaimedDuals, PaperDuals
from .expectation import Expectation
from .optimum import Optimum
from .results import AuditResult, Failure, shared_fields
from .watchers import Replayed, Watcher


class Replay:
    def __init__(
        self,
        algorithm: str,
        reading: Reading,
        ratio: Exact | None = None,
        tolerance: Exact = ZERO,
        sink: IO[bytes] | None = None,
        watchers: Sequence[Watcher] = (),
    ) -> None:
        self.algorithm, self.reading, self.watchers = algorithm, reading, watchers
        self.ratio, self.tolerance = RATIO[algorithm] if ratio is None else ratio, tolerance
        self.certificate = Certificate(algorithm, self.ratio, tolerance, sink)
        self.paper, self.claimed = PaperDuals(self.certificate), ClaimedDuals(self.certificate)
        self.optimum, self.expectation = Optimum(), Expectation()
        self.decisions = Decisions(algorithm, tolerance)
        self.ids: dict[str, int] = {}
        self.logged: Logged | None = None
        self.failure: Failure | None = None

    def admit(self, batch: Batch) -> None:
        """Refuse a batch that does not fit the trace so far. This changes nothing if it raises."""
        self.logged = admitted(batch, self.algorithm, self.logged)

    def feed(self, batch: Batch) -> None:
        """Replay a batch that was admitted."""
        certificate, done = self.certificate, self.certificate.arrivals
        arrivals = self._numbered(batch.neighbors)
        offline, claims_duals = len(self.ids), bool(self.logged and self.logged.duals)
        certificate.names(list(islice(reversed(self.ids), offline - certificate.offline))[::-1])
        if claims_duals:
            steps = self.claimed.steps(arrivals, offline, batch, self.ids)
        else:
            steps = self.paper.steps(arrivals, offline)
        certificate.steps(steps)
        self.optimum.add(arrivals, offline)
        if self.algorithm == HALF_HALF:
            self.expectation.add(arrivals, offline)
        if batch.logs or self.watchers or (certificate.checker.failure and not self.failure):
            moves = [certificate.moves[step[-1]] for step in steps]
            if batch.logs:
                self._notice(batch)
                self.decisions.add(batch, arrivals, moves, done)
            replayed = Replayed(done, batch, arrivals, moves, offline, None)
            self.failure = self.failure or self._first_failure(replayed, claims_duals)
            for watcher in self.watchers:
                watcher.watch(
                    replayed._replace(failed_step=self.failure.step if self.failure else None)
                )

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

    def _first_failure(self, replayed: Replayed, claims_duals: bool) -> Failure | None:
        """The earlier of the kernel's failure and a wrong decision, if this batch has one."""
        fault, wrong = self.certificate.checker.failure, self.decisions.failure
        if wrong and wrong.step and wrong.line and not (fault and (fault.step or 0) < wrong.step):
            if self.decisions.undecided:
                raise explain.undecided(wrong.condition, wrong.step, wrong.line)
            return wrong
        if not fault or not fault.step:
            return None
        index = fault.step - replayed.done - 1
        line, names, log = list(replayed.batch.arrivals())[index]
        if fault.undecided(self.tolerance):
            raise explain.undecided(fault.condition, fault.step, line)
        pasts, move = self.claimed.pasts_at(index) if claims_duals else None, replayed.moves[index]
        words = explain.dual_failure(self.algorithm, self.ratio, fault, names, move, pasts)
        if claims_duals and names and log.alpha is None:
            words.append("No α was read from this line, so each neighbour keeps its own.")
        if claims_duals and fault.sides:
            miss = fault.sides[1].high - fault.sides[0].low
            texts = [*(log.alpha or ()), log.beta, *(state.alpha for state in move.old)]
            words += explain.rounding_hint(miss, texts, self.certificate.checker.miss)
        return Failure(fault.step, line, fault.condition, words)

    def _later(self, first: Failure) -> list[str]:
        """A miss by rounding must not hide a real fault further on."""
        lines, wrong, worst = [], self.decisions.failure, self.certificate.checker.miss
        if not explain.blames_rounding(first):
            return []
        if wrong and not (explain.blames_rounding(wrong) or self.decisions.undecided):
            lines.append(
                f"But at step {wrong.step}, '{wrong.condition}' fails too, and not by rounding."
            )
        if worst * 100 > 1:
            lines.append(f"But some duals miss by {decimal(worst, 9)}, too much for rounding.")
        return lines

    def result(self) -> AuditResult:
        if not self.certificate.arrivals:
            raise CertifyError("there are no arrivals")
        outcome, failure = self.certificate.outcome(), self.failure
        if outcome.failure and not failure:
            rejection = outcome.failure
            failure = Failure(
                rejection.step, None, rejection.condition, [explain.inequality(rejection)]
            )
        if failure:
            failure = replace(failure, explanation=failure.explanation + self._later(failure))
        else:
            outcome = self.decisions.lowered(outcome)
        matches, pours, claims_duals = self.logged or Logged()
        warnings = self.reading.warnings + self.decisions.coins.warnings()
        poured = self.decisions.poured
        if pours and not failure and outcome.primal:
            gap = (poured - outcome.primal).low
            if max(gap, 0 - gap) > self.tolerance and self.tolerance > 0:
                warnings.append(
                    f"the misses of the flows add up: their total is P {'+' * (gap > 0)}"
                    f"{decimal(gap, 9)}. The certified ratio allows for that"
                )
        half_half = self.algorithm == HALF_HALF
        expected = self.expectation.value() if half_half else outcome.primal or poured
        return AuditResult(
            **shared_fields(outcome, failure),
            warnings=warnings,
            reading=replace(self.reading),
            optimum=self.optimum.size,
            expected=Number(expected),
            matched=self.decisions.matches if matches else Number(poured) if pours else None,
            flow_shortfall=Number(self.decisions.shortfall.high),
            checked={
                "decisions": matches or pours,
                "duals": "claimed" if claims_duals else "paper",
            },
        )
