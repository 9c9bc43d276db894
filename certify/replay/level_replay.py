"""The audit of an algorithm at degree 2, where each vertex has a level: certificate version 1."""

from __future__ import annotations

from collections.abc import Sequence

from ..algorithms.algorithm import Algorithm, Expectation, IntegralAlgorithm
from ..algorithms.moves import Move
from ..kernel.errors import Rejected, quote
from ..kernel.exact import Bounds, Exact
from ..traces.model import Batch, Reading
from . import explain
from .admission import Subject, warn_of_odd_logs
from .audit import Replay
from .certificate import LevelCertificate, Sink
from .duals import ClaimedDuals, PaperDuals
from .explain import Fault
from .judged import LevelJudged, Terms
from .level_decisions import LevelDecisions
from .optimum import Optimum
from .tolerances import EXACT, Tolerances
from .watchers import Replayed, Watcher


class LevelReplay(Replay):
    """The kernel plays the algorithm's rule itself, and checks each distinct move once."""

    certificate: LevelCertificate
    decisions: LevelDecisions

    def __init__(
        self,
        algorithm: Algorithm,
        reading: Reading,
        ratio: Exact | None = None,
        tolerances: Tolerances = EXACT,
        sink: Sink | None = None,
        watchers: Sequence[Watcher] = (),
    ) -> None:
        super().__init__(Subject(algorithm, 2), reading, ratio, tolerances, watchers)
        self.algorithm = algorithm
        self.ratio = algorithm.ratio if ratio is None else ratio
        self.certificate = LevelCertificate(algorithm, self.ratio, tolerances.steps, sink)
        self.paper, self.claimed = PaperDuals(self.certificate), ClaimedDuals(self.certificate)
        self.optimum = Optimum()
        self.expectation: Expectation | None = None
        if isinstance(algorithm, IntegralAlgorithm):
            self.expectation = algorithm.expectation()
        self.decisions = LevelDecisions(algorithm, tolerances.log, every_fault=bool(watchers))
        self.judged: dict[int, LevelJudged] = {}  # by slot; kept up only if there are watchers
        self.moves: list[Move] = []  # of the latest batch's steps, if it has a log or a failure

    def feed(self, batch: Batch) -> None:
        """Replay a batch that was admitted."""
        certificate, done = self.certificate, self.certificate.arrivals
        arrivals = self._declared(batch)
        offline, claims_duals = len(self.ids), bool(self.logged and self.logged.duals)
        if claims_duals:
            steps = self.claimed.steps(arrivals, offline, batch, self.ids)
        else:
            steps = self.paper.steps(arrivals, offline)
        certificate.steps(steps)
        self.optimum.add(arrivals, offline)
        if self.expectation:
            self.expectation.add(arrivals, offline)
        if batch.logs or (certificate.checker.failure and not self.fault):
            self.moves = [certificate.moves[step[-1]] for step in steps]
            if batch.logs:
                warn_of_odd_logs(batch, self.reading)
                self.decisions.add(batch, arrivals, [move.levels for move in self.moves], done)
            self.fault = self.fault or self._first_fault(done, batch)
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
        _, of_steps, of_log = self.tolerances
        terms = Terms(self.algorithm.name, self.ratio, of_steps, whose, log_tolerance=of_log)
        for slot in slots:
            move, accepted = self.certificate.moves[slot], self.certificate.accepts(slot)
            known = self.judged.get(slot)
            if known is None or known.move is not move or known.accepted != accepted:
                self.judged[slot] = LevelJudged(terms, move, accepted)

    def _explained(self, rejected: Rejected, step: int, batch: Batch, index: int) -> Fault:
        line, names, log = list(batch.arrivals())[index]
        move = self.moves[index]
        pasts = self.claimed.found[index] if self.logged and self.logged.duals else None
        cause = explain.inequality(rejected, quote(names[rejected.neighbor or 0]) if names else "")
        details = explain.dual_details(self.algorithm, self.ratio, rejected, names, move, pasts)
        cure = left_rule_at = None
        if pasts is not None:
            if names and log.alpha is None:
                details.append(explain.NO_ALPHA)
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
            explain.setting(self.algorithm, names, move.levels),
            cause,
            details,
            cure,
            certain=not rejected.undecided(self.tolerances.steps),
            left_rule_at=left_rule_at,
        )

    def _optimum(self) -> int:
        return self.optimum.size

    def _expectation(self) -> Bounds | None:
        return self.expectation.value() if self.expectation else None
