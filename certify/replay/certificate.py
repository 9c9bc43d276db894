"""Write a certificate, and hand each line to the kernel as it is written."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from typing import Any, Protocol

from ..algorithms.algorithm import Algorithm
from ..algorithms.moves import Move
from ..kernel.certificate import start
from ..kernel.claims import FLOWS_VERSION, FORMAT, LEVELS_VERSION, FlowClaim
from ..kernel.errors import CertifyError, Rejected
from ..kernel.exact import Exact
from ..kernel.flow_checker import FlowChecker
from ..kernel.level_checker import MAX_TRANSITIONS, LevelChecker
from ..kernel.records import MAX_LINE, LineChecker, Outcome
from ..traces.arrivals import refuse_many_vertices
from ..traces.model import BATCH

_NAMES_PER_LINE = 256  # the longest names, all escaped, still fit in a line
_EDGES_PER_LINE = 1 << 15  # which fit, unless their values are unusually long


class Sink(Protocol):
    """Where a certificate's lines go."""

    def write(self, line: bytes, /) -> object:
        """Take one line."""


class Certificate:
    """A certificate in the making. Its lines go to the kernel, and to `sink` if there is one."""

    checker: LineChecker

    def __init__(self, claim: dict[str, Any], sink: Sink | None) -> None:
        self.sink, self.digest = sink, hashlib.sha256()
        self.encoder = json.JSONEncoder(
            separators=(",", ":"), check_circular=False, default=self._as_text
        )
        self.rejection: Rejected | None = None
        self.has_tolerated = False  # whether some step has passed only by the tolerance
        self.arrivals = self.offline = 0
        first_line = self._line({"format": FORMAT, **claim})
        self._keep(first_line)
        self.checker = start([first_line])

    def _as_text(self, number: Exact) -> str:
        return str(number)

    def _line(self, record: dict[str, Any]) -> bytes:
        return self.encoder.encode(record).encode() + b"\n"

    def _keep(self, line: bytes) -> None:
        self.digest.update(line)
        if self.sink:
            self.sink.write(line)

    def submit(self, line: bytes) -> None:
        """Write a line, and have the kernel check it."""
        self._keep(line)
        if not self.rejection:
            try:
                self.checker.feed(line)
            except Rejected as rejection:
                self.rejection = rejection

    def _write(self, record: dict[str, Any]) -> None:
        self.submit(self._line(record))

    def names(self, names: list[str]) -> None:
        """Declare new offline vertices."""
        self.offline += len(names)
        refuse_many_vertices(self.offline, "offline")
        for first in range(0, len(names), _NAMES_PER_LINE):
            self._write({"names": names[first : first + _NAMES_PER_LINE]})

    def last_line(self) -> bytes:
        """The line that would end the certificate here."""
        counts = {"arrivals": self.arrivals, "offline": self.offline}
        return self._line({**counts, "sha256": self.digest.hexdigest()})

    def outcome(self) -> Outcome:
        """The kernel's word on the certificate if it ended here. More steps may still follow."""
        if self.rejection:
            return self.checker.outcome(self.rejection)
        return self.checker.outcome_if_ended_by(self.last_line())


class LevelCertificate(Certificate):
    """Version 1, in which each step names a transition."""

    checker: LevelChecker

    def __init__(
        self, algorithm: Algorithm, ratio: Exact, tolerance: Exact, sink: Sink | None
    ) -> None:
        claim = {"algorithm": algorithm.name, "ratio": ratio, "tolerance": tolerance}
        super().__init__({"version": LEVELS_VERSION, **claim}, sink)
        self.algorithm, self.ratio = algorithm, ratio
        self.moves: list[Move] = []  # by number
        self.cites_lemma = False

    def make_room(self) -> bool:
        """Start numbering transitions afresh if a batch might not fit. True if so."""
        full = len(self.moves) + BATCH > MAX_TRANSITIONS
        if full:
            self.moves.clear()
        return full

    def transition(self, move: Move) -> int:
        """Declare a move, and return the number by which steps can name it."""
        if not self.cites_lemma and any(state.alpha is None for state in move.new):
            self.cites_lemma = True
            self._write_lemma()
        self._write(move.record(len(self.moves)))
        self.moves.append(move)
        slot = len(self.moves) - 1
        if self.accepts(slot) and self.checker.transitions[slot].miss > 0:
            self.has_tolerated = True
        return slot

    def accepts(self, slot: int) -> bool:
        """Whether the kernel has taken all lines so far, and finds no fault with this move."""
        return self.rejection is None and self.checker.transitions[slot].fault is None

    def _write_lemma(self) -> None:
        from .. import witnesses  # here, since only a run that passes the cap needs them

        try:
            known = witnesses.gather(self.algorithm.lemma_files)
            asked = self.checker.lemma_names()
        except Rejected as rejection:
            self.rejection = rejection
            return
        self._write({"lemma": {name: known[name] for name in asked if name in known}})

    def steps(self, steps: list[tuple[int, ...]]) -> None:
        """Add arrivals, each as its vertices' numbers and then its transition's."""
        self.arrivals += len(steps)
        self._write({"steps": steps})


class FlowCertificate(Certificate):
    """Version 2, in which each step states its flows and duals."""

    checker: FlowChecker

    def __init__(self, claim: FlowClaim, sink: Sink | None) -> None:
        self.scale = claim.scale
        numbers = {"ratio": str(claim.ratio), "tolerance": str(claim.tolerance)}
        super().__init__({"version": FLOWS_VERSION, **claim._asdict(), **numbers}, sink)
        self.misses: dict[int, Rejected | None] = {}  # the kernel's, for the latest batch

    def _as_text(self, number: Exact) -> str:
        """An amount that is no integer is written as the value for which it stands."""
        return str(number / self.scale)

    def steps(self, steps: Sequence[Sequence[Any]], lines: Sequence[int]) -> None:
        """Add arrivals, each as its vertices, flows, α and β. `lines` are theirs in the trace."""
        self.misses = {}
        self._write_steps(steps, lines)
        if None in self.misses.values():
            self.has_tolerated = True

    def _write_steps(self, steps: Sequence[Sequence[Any]], lines: Sequence[int]) -> None:
        """On one line if they fit, and otherwise in halves."""
        is_short = len(steps) == 1 or sum([len(step[0]) for step in steps]) <= _EDGES_PER_LINE
        if is_short and len(line := self._line({"steps": steps})) <= MAX_LINE:
            try:
                self.submit(line)
            except CertifyError as error:
                at_fault = lines[self.checker.arrivals - self.arrivals - 1]
                raise CertifyError(error.cause, at_fault) from None
            self.arrivals += len(steps)
            self.misses |= self.checker.misses
        elif len(steps) == 1:
            cause = f"this arrival's values are past the limit of {MAX_LINE} bytes for one step"
            raise CertifyError(f"{cause}; write them with fewer digits", lines[0])
        else:
            half = len(steps) // 2
            self._write_steps(steps[:half], lines[:half])
            self._write_steps(steps[half:], lines[half:])
