"""Write a certificate, and hand each line to the kernel as it is written."""

from __future__ import annotations

import hashlib
import json
from typing import IO, Any

from ..algorithms.algorithm import Algorithm
from ..algorithms.moves import Move
from ..kernel.certificate import FORMAT, MAX_TRANSITIONS, VERSION, Checker, Outcome
from ..kernel.errors import Rejected
from ..kernel.exact import Exact
from ..traces.model import BATCH

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
_NAMES_PER_LINE = 256  # the longest names, all escaped, still fit in a line


class Certificate:
    """A certificate in the making. Its lines go to the kernel, and to `sink` if there is one."""

    def __init__(
        self, algorithm: Algorithm, ratio: Exact, tolerance: Exact, sink: IO[bytes] | None
    ) -> None:
        self.algorithm, self.ratio, self.sink = algorithm, ratio, sink
        self.checker, self.digest = Checker(), hashlib.sha256()
        self.rejection: Rejected | None = None
        self.moves: list[Move] = []  # by number
        self.cites_lemma = False
        self.arrivals = self.offline = 0
        claim = {"algorithm": algorithm.name, "ratio": str(ratio), "tolerance": str(tolerance)}
        self._write({"format": FORMAT, "version": VERSION, **claim})

    def _write(self, record: dict[str, Any]) -> None:
        line = _encode(record).encode() + b"\n"
        self.digest.update(line)
        if self.sink:
            self.sink.write(line)
        if not self.rejection:
            try:
                self.checker.feed(line)
            except Rejected as rejection:
                self.rejection = rejection

    def names(self, names: list[str]) -> None:
        """Declare new offline vertices."""
        self.offline += len(names)
        for start in range(0, len(names), _NAMES_PER_LINE):
            self._write({"names": names[start : start + _NAMES_PER_LINE]})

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
        return len(self.moves) - 1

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

    def last_line(self) -> bytes:
        """The line that would end the certificate here."""
        counts = {"arrivals": self.arrivals, "offline": self.offline}
        return _encode({**counts, "sha256": self.digest.hexdigest()}).encode() + b"\n"

    def outcome(self) -> Outcome:
        """The kernel's word on the certificate if it ended here. More steps may still follow."""
        if self.rejection:
            return self.checker.outcome(self.rejection)
        return self.checker.outcome_if_ended_by(self.last_line())
