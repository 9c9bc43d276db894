"""Keep the steps of an audit in a temporary file, so that memory does not grow with them.

Nothing is printed while an audit runs, because an error further on would leave half a table.
"""

from __future__ import annotations

import pickle
from collections.abc import Iterator, Sequence
from typing import IO

from .. import files
from ..kernel.checked_step import CheckedStep
from .step_cache import MOST_SHARED
from .steps import AuditedBatch, AuditedStep

EVERY_STEP = range(1, 10**18)


class History:
    """It keeps each batch that has a `wanted` step, in a `spool`.

    A record that many steps share stays in memory, and the file has its number.
    """

    def __init__(self, spool: IO[bytes], wanted: Sequence[range]) -> None:
        self.spool, self.wanted = spool, wanted
        self.spans: dict[int, range] = {}  # each batch's steps, by where it starts in the file
        self.shared: dict[CheckedStep, int] = {}
        self.count = 0  # of the steps in all, kept or not
        self.offline = 0

    def watch(self, audited: AuditedBatch) -> None:
        """Write the batch, if it is wanted."""
        self.count, self.offline = audited.done + len(audited.checked), audited.offline
        span, shared = range(audited.done + 1, self.count + 1), self.shared
        if not any(_overlap(wanted, span) for wanted in self.wanted):
            return
        for step in set(audited.checked):
            if step.levels and len(shared) < MOST_SHARED:
                shared.setdefault(step, len(shared))
        records = [shared.get(step, step) for step in audited.checked]
        batch = audited.batch._replace(online=(), weights=None)
        bare = audited._replace(batch=batch, vertices=(), checked=(), weights=())
        with files.blaming_temporary_folder("the steps"):
            self.spans[self.spool.tell()] = span
            pickle.dump((bare, records), self.spool)
            self.spool.flush()

    def steps(self, wanted: range = EVERY_STEP) -> Iterator[AuditedStep]:
        """The kept steps in a range, in order. Call it as often as needed, once the audit ends."""
        shared = list(self.shared)
        for start, span in self.spans.items():
            if _overlap(wanted, span):
                self.spool.seek(start)
                bare, records = pickle.load(self.spool)
                checked = [shared[each] if isinstance(each, int) else each for each in records]
                steps = bare._replace(checked=checked).steps()
                yield from (step for step in steps if step.number in wanted)


def _overlap(wanted: range, span: range) -> bool:
    """Whether any step of the span lies between the ends of `wanted`."""
    if not wanted:
        return False
    low, high = sorted((wanted[0], wanted[-1]))
    return low < span.stop and span.start <= high
