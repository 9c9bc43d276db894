"""`certify.Auditor`: an audit that takes one arrival at a time."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from ..algorithms import DEFAULT
from ..auditing.audit import Audit
from ..auditing.failure import Failure
from ..auditing.logged_fields import admitted
from ..auditing.steps import AuditedBatch
from ..auditing.tolerances import Tolerances
from ..kernel.errors import CertifyError, quote
from ..notation import plural
from ..producers.subject import checked_degree, pick_algorithm, subject_of
from ..results.audits import AuditResult
from ..results.steps import Step
from ..traces.arrivals import within_limits
from ..traces.model import Batch, Reading, batched
from ..traces.options import Keywords, Options
from ..traces.records import Records, labelled
from ..traces.weights import Weigher
from ..traces.words import LOGGED, WEIGHT
from .arguments import positive_number


class Auditor:
    """An audit that takes one arrival at a time, inside your own loop or test suite.

    It refuses an arrival with more than `degree` neighbours. That is 2 by default, and for a custom
    algorithm there is no bound. The `reading_options`, such as `weights`, are those of `audit`.
    """

    def __init__(
        self,
        algorithm: str = DEFAULT.name,
        *,
        ratio: object = None,
        tolerance: object = None,
        degree: int | None = None,
        **reading_options: Unpack[Keywords],
    ) -> None:
        options = Options.of(**reading_options)
        if options.once or options.layout == "edges":
            raise CertifyError("an auditor takes whole arrivals, not single edges")
        self._reading = reading = Reading("the arrivals", "Python objects", options.strict)
        self._records = Records(options, reading)
        self._latest: deque[AuditedBatch] = deque(maxlen=1)
        self._weigher = Weigher(options, reading)
        chosen = pick_algorithm(algorithm, reading, Batch([], []))
        self._subject = subject_of(chosen, checked_degree(degree), options.weights is not None)
        self._ratio = positive_number("ratio", ratio)
        self._tolerance = positive_number("tolerance", tolerance, zero=True)
        self._audit = self._start(logs_duals=False)
        self._opening: list[Batch] = []  # the arrivals before the first with a neighbour
        self._broken: CertifyError | None = None

    def _start(self, logs_duals: bool) -> Audit:
        tolerances = Tolerances.of(self._subject, self._tolerance, logs_duals)
        watchers = [self._latest.append]
        audit = Audit(self._subject, self._reading, self._ratio, tolerances, watchers=watchers)
        audit.producer.expect_questions()
        return audit

    def _admitted(self, batch: Batch) -> Batch:
        """The batch with its weights. If this raises, nothing has changed.

        By the first arrival with a neighbour it is known whether there are weights, and whether
        there are logged duals, which get the default tolerance. The audit then starts afresh.
        """
        subject = self._subject
        if any(log.weights for log in batch.logs or ()):
            subject = subject_of(subject.algorithm, subject.degree, is_weighted=True)
        logged = admitted(batch, subject, self._audit.logged)
        batch = self._weigher.weighed(batch)
        if (logged and self._audit.logged is None) or subject != self._subject:
            self._subject = subject
            self._audit = self._start(logs_duals=bool(logged and logged.duals))
            for earlier in self._opening:
                self._audit.admit(earlier)
                self._audit.feed(earlier)
        if not (self._audit.writer.offline or any(batch.neighbors)):
            self._opening.append(batch)
        self._audit.admit(batch)
        return batch

    def add(self, neighbors: Iterable[Any] | Mapping[str, Any], **log: Any) -> Step:
        """Check one arrival. `log` takes matched, flow, alpha, beta, x, delta_p and weight.

        A malformed arrival raises and is left out. After a step that cannot be judged, every call
        raises.
        """
        if self._broken:
            raise self._broken
        if unknown := log.keys() - {*LOGGED, WEIGHT, f"{WEIGHT}s", "id"}:
            raise CertifyError(f"{quote(sorted(unknown))} is not something that a run logs")
        given = labelled(neighbors)
        record = given if isinstance(given, Mapping) else {"neighbors": given}
        step = self._audit.writer.arrivals + 1
        if (arrival := self._records.arrival({**record, **log}, step)) is None:
            raise CertifyError("this is a header, not an arrival")
        if self._records.are_edges:
            self._records = Records(self._records.options, self._reading)
            raise CertifyError("an auditor takes whole arrivals, not single edges")
        self._records.doubt_unread()
        batch = self._admitted(within_limits(next(batched([arrival]))))
        self._reading.show(batch)
        try:
            self._audit.feed(batch)
            if rejection := self._audit.writer.rejection:
                raise CertifyError(f"the kernel rejects the audit's own certificate: {rejection}")
        except CertifyError as error:
            self._broken = error
            raise
        return Step.of(next(self._latest.pop().steps()))

    @property
    def first_failure(self) -> Failure | None:
        """The first thing that does not hold so far, or None. It is quick after every step."""
        if self._broken:
            raise self._broken
        return self._audit.first_failure()

    @property
    def verified(self) -> bool:
        """Whether an audit of the arrivals so far is verified. It is quick after every step."""
        return self.first_failure is None and self._audit.writer.arrivals > 0

    def __repr__(self) -> str:
        """It names the failing step, which is what pytest shows when an assertion fails."""
        if self._broken:
            return f"<Auditor stopped: {self._broken}>"
        if failure := self.first_failure:
            return failure.summary("Auditor")
        return f"<Auditor: {plural(self._audit.writer.arrivals, 'arrival')}, no failure>"

    def result(self) -> AuditResult:
        """The whole result so far. More arrivals may follow, and they leave it as it is.

        It takes time in proportion to the arrivals since the last call. Above degree 2, with
        weights, and for a custom algorithm, it finds the optimum afresh.
        """
        if self._broken:
            raise self._broken
        self._records.refuse_unmet_fields()
        return AuditResult(**vars(self._audit.findings()))
