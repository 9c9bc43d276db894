"""`check --trace`: judge what a trace logs and no certificate holds, with the audit's code."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .. import files
from ..traces.model import Arrival, Batch, Reading
from . import explain
from .admission import Logged, logged_fields, refuse_gaps, warn_of_odd_logs
from .decisions import Decisions
from .results import Failure


class LogCheck:
    """`admit` each batch of the trace, and `judge` its arrivals once the kernel has their steps."""

    def __init__(self, decisions: Decisions[Any], reading: Reading) -> None:
        self.decisions, self.reading = decisions, reading
        self.logged: Logged | None = None
        self.ids: dict[str, int] = {}  # by name, in the order of the trace, as in an audit

    @property
    def has_decisions(self) -> bool:
        """Whether the trace logs matches or flows."""
        return self.logged is not None and (self.logged.matched or self.logged.flow)

    def admit(self, batch: Batch) -> None:
        """Refuse a batch that logs other fields than the trace so far."""
        self.logged = logged_fields(batch, self.logged)

    def judge(self, done: int, arrivals: list[Arrival], truths: Iterable[Any]) -> Failure | None:
        """The first wrong log of these arrivals, if any. `done` steps came before them."""
        lines, neighbors, logs = zip(*arrivals, strict=True)
        batch, ids = Batch(lines, neighbors, logs), self.ids
        numbered = [tuple([ids.setdefault(name, len(ids)) for name in each]) for each in neighbors]
        warn_of_odd_logs(batch, self.reading)
        self.decisions.add(batch, numbered, list(truths), done)
        if (fault := self.decisions.fault) is None:
            return None
        with files.named(self.reading.source):
            refuse_gaps(batch, fault.step - done - 1, fault.condition, ("flow",))
            if not fault.certain:
                raise explain.undecided(fault.condition, fault.step, fault.line)
        whose = f"Line {fault.line} is the trace's, and the fault is in its log."
        return fault.failure(self.reading, [whose])

    def warnings(self) -> list[str]:
        """Those about the reading, and about the coins."""
        return self.reading.warnings + self.decisions.coins.warnings()
