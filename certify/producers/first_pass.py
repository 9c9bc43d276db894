"""Read a trace twice, to learn its largest degree before it is played."""

from __future__ import annotations

import contextlib
import pickle
from collections.abc import Iterator

from .. import files
from ..traces.model import Batch


class TwoPasses(contextlib.ExitStack):
    """Keeps the arrivals of a first pass in a temporary file, as a pipe cannot be read again.

    Give its `progress` to the reader. If there are two passes, each reports half of the bytes.
    """

    def __init__(self, progress: files.Progress | None) -> None:
        super().__init__()
        self._report = progress
        self.progress = self._read if callable(progress) else progress
        self._is_first_pass = False
        self._owed = 0  # bytes that were read, and are left for the second pass to report

    def _read(self, count: int) -> None:
        later = count // 2 if self._is_first_pass else 0
        self._owed += later
        if self._report:
            self._report(count - later)

    def largest_degree(self, batches: Iterator[Batch]) -> tuple[int, Iterator[Batch]]:
        """Read all batches. Return the most neighbours of an arrival, and the batches again."""
        self._is_first_pass = True
        spool = self.enter_context(files.spool())
        largest = count = 0
        for batch in batches:
            largest, count = max(largest, *map(len, batch.neighbors)), count + 1
            with files.blaming_temporary_folder("the arrivals"):
                pickle.dump(Batch(batch.lines, batch.neighbors, batch.logs), spool)
                spool.flush()

        def again() -> Iterator[Batch]:
            spool.seek(0)
            for left in range(count, 0, -1):
                yield pickle.load(spool)
                if self._report and (share := self._owed // left):
                    self._owed -= share
                    self._report(share)

        return largest, again()
