"""Open an audit or a run: settle its algorithm and its degree, and start the replay that suits."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import IO

from .. import files
from ..algorithms.scaled_water_level import ALLOWANCE
from ..kernel.errors import CertifyError
from ..kernel.exact import ZERO, Exact
from ..traces.model import Batch, Reading
from ..traces.reader import Trace
from .admission import Subject, claims_duals, pick_algorithm, subject_of
from .audit import Replay
from .certificate import Sink
from .tolerances import Tolerances
from .watchers import Watcher

_IN_MEMORY = 1 << 22  # bytes of arrivals, before they move to the disk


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
        import pickle
        import tempfile

        self._is_first_pass = True
        spool = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115, as the stack closes it
        self.callback(_close_quietly, spool)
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


def _close_quietly(file: IO[bytes]) -> None:
    with contextlib.suppress(OSError):  # what it could not flush is not needed any more
        file.close()


def open_subject(
    trace: Trace, wanted: str | None, degree: int | None, passes: TwoPasses
) -> tuple[Subject, Iterator[Batch]]:
    """What is to be played on a trace, and all its batches.

    An algorithm whose duals depend on the degree takes a first pass, unless `degree` or the
    trace's header gives the bound.
    """
    if (first := next(trace.batches, None)) is None:
        raise CertifyError("there are no arrivals")
    algorithm = pick_algorithm(wanted, trace.reading, first)
    batches: Iterator[Batch] = chain([first], trace.batches)
    if algorithm and algorithm.at_degree:
        degree = degree or trace.reading.degree_bound
        if degree is None:
            largest, batches = passes.largest_degree(batches)
            degree = max(2, largest)
    return subject_of(algorithm, degree), batches


def peek_for_duals(batches: Iterator[Batch]) -> tuple[bool, Iterator[Batch]]:
    """Whether a trace logs duals, as its first arrival with a neighbour tells; and its batches."""
    seen = []
    for batch in batches:
        seen.append(batch)
        if any(batch.neighbors) or claims_duals(batch):
            break
    return any(map(claims_duals, seen)), chain(seen, batches)


def tolerances_for(subject: Subject, given: Exact | None, logs_duals: bool) -> Tolerances:
    """Above degree 2 an algorithm is played on a scale, so its own values are rounded too."""
    is_scaled = subject.algorithm is not None and subject.degree != 2
    return Tolerances.of(given, logs_duals, ALLOWANCE if is_scaled else ZERO)


def start_replay(
    subject: Subject,
    reading: Reading,
    ratio: Exact | None,
    tolerances: Tolerances,
    sink: Sink | None = None,
    watchers: Sequence[Watcher] = (),
) -> Replay:
    """A known algorithm at degree 2 gets certificate version 1, and all else gets version 2."""
    if subject.algorithm and subject.degree == 2:
        from .level_replay import LevelReplay

        return LevelReplay(subject.algorithm, reading, ratio, tolerances, sink, watchers)
    from .flow_replay import FlowReplay

    return FlowReplay(subject, reading, ratio, tolerances, sink, watchers)
