"""Keep the steps of a replay in a temporary file, so that memory does not grow with them.

Nothing is printed while a replay runs, because an error further on would leave half a table.
"""

from __future__ import annotations

import contextlib
import pickle
import tempfile
from collections.abc import Iterator, Sequence
from itertools import count, repeat

from .. import files
from ..traces.model import NO_LOG, Batch
from .judged import Judged, Row
from .watchers import EVERY_STEP, Replayed

_IN_MEMORY = 1 << 22  # bytes, before the steps move to the disk


class History:
    """A watcher that keeps each batch with a `wanted` step. Close it when the report is done.

    As in a certificate, each distinct move is written once, and the steps name its slot.
    """

    def __init__(self, wanted: Sequence[range] = (EVERY_STEP,)) -> None:
        self.wanted = wanted
        self.file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115, as `close` ends it
        self.starts: list[int] = []  # of each batch in the file
        self.written: dict[int, Judged] = {}  # by slot
        self.steps = 0  # in all, kept or not
        self.offline = 0

    def watch(self, replayed: Replayed) -> None:
        """Write the batch, if it is wanted."""
        first, self.offline = replayed.done + 1, replayed.offline
        self.steps = replayed.done + len(replayed.slots)
        if not any(_overlap(wanted, first, self.steps) for wanted in self.wanted):
            return
        fresh = {
            slot: replayed.judged[slot]
            for slot in set(replayed.slots)
            if self.written.get(slot) is not replayed.judged[slot]
        }
        self.written |= fresh
        batch = Batch(replayed.batch.lines, replayed.batch.neighbors, replayed.batch.logs)
        with files.blaming_temporary_folder("the steps"):
            self.starts.append(self.file.tell())
            pickle.dump((first, self.steps, fresh), self.file)
            pickle.dump((batch, replayed.slots, replayed.wrong), self.file)
            self.file.flush()

    def rows(self, wanted: range = EVERY_STEP) -> Iterator[Row]:
        """The kept steps in a range, in order. Call it as often as needed, once the replay ends."""
        by_slot: dict[int, Judged] = {}
        for start in self.starts:
            self.file.seek(start)
            first, last, fresh = pickle.load(self.file)
            by_slot |= fresh
            if not _overlap(wanted, first, last):
                continue
            batch, slots, wrong = pickle.load(self.file)
            logs = batch.logs or repeat(NO_LOG)
            for step, line, names, slot, log in zip(
                count(first), batch.lines, batch.neighbors, slots, logs, strict=False
            ):
                if step in wanted:
                    yield Row(step, line, names, by_slot[slot], log, wrong.get(step))

    def close(self) -> None:
        """Remove the file."""
        with contextlib.suppress(OSError):  # what it could not flush is not needed any more
            self.file.close()


def _overlap(wanted: range, first: int, last: int) -> bool:
    """Whether the span of `wanted` meets the steps from `first` to `last`."""
    if not wanted:
        return False
    low, high = sorted((wanted[0], wanted[-1]))
    return low <= last and first <= high
