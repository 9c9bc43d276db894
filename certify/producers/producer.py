"""What an audit asks of the producer of its certificate."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, count, islice

from ..kernel.checked_step import CheckedStep
from ..kernel.claims import Claim
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Bounds, Exact
from ..traces.model import Batch, Names
from .writer import Sink, Writer

Neighborhoods = Sequence[tuple[int, ...]]  # the neighbours of some arrivals, by number


class Producer(ABC):
    """It turns arrivals into the lines of a certificate, which its `writer` has checked."""

    def __init__(self, claim: Claim, sink: Sink | None) -> None:
        self.writer = Writer(claim, sink)
        # Each offline vertex's number, by its name. A name that is new gets the next.
        self.ids: dict[str, int] = defaultdict(count().__next__)
        self.has_tolerated = False  # whether some step has passed only by the tolerance

    def add(
        self, batch: Batch, logs_duals: bool, wants_steps: bool
    ) -> tuple[Neighborhoods, list[CheckedStep]]:
        """Write a batch's steps, with its log's duals or else with the algorithm's own.

        Return their neighbours, and the kernel's records of the steps if these are wanted.
        """
        writer, arrivals = self.writer, self._numbered(batch.neighbors)
        newest_first = list(islice(reversed(self.ids), len(self.ids) - writer.offline))
        self._declare_vertices(newest_first[::-1], batch)
        writer.checked = [] if wants_steps else None
        self._write_steps(batch, arrivals, logs_duals)
        return arrivals, writer.checked or []

    def _declare_vertices(self, names: list[str], batch: Batch) -> None:
        self.writer.declare(names, [])

    def _numbered(self, neighbors: Sequence[Names]) -> Neighborhoods:
        number, degrees = self.ids.__getitem__, set(map(len, neighbors))
        if len(degrees) == 1 and (degree := degrees.pop()):  # the last line, but faster
            numbers = map(number, chain.from_iterable(neighbors))
            return list(zip(*[numbers] * degree, strict=True))
        return [tuple(map(number, names)) for names in neighbors]

    @abstractmethod
    def _write_steps(self, batch: Batch, arrivals: Neighborhoods, logs_duals: bool) -> None:
        """Write the steps of a batch whose vertices are declared."""

    def _note_tolerated(self, step: CheckedStep) -> None:
        self.has_tolerated = self.has_tolerated or (step.miss > 0 and not step.fault)

    def expected(self) -> Bounds | None:
        """What an integral algorithm has matched so far, in expectation. None for any other."""
        return None

    def expect_questions(self) -> None:  # noqa: B027, as not every producer must prepare
        """Call this before the first batch if `surely_proves` will be asked after each."""

    def surely_proves(self, ratio: Exact, shortfall: Exact) -> bool:
        """A test in constant time that the steps, less a shortfall of flow, prove this ratio.

        If it says no, the kernel's totals decide.
        """
        return self.writer.checker.miss == 0 and shortfall == 0


def stranger_changed(name: str, line: int) -> CertifyError:
    """The error for a log that gives a new α to a vertex that is no neighbour."""
    return CertifyError(f"alpha changes for {quote(name)}; only a neighbour's α may", line)
