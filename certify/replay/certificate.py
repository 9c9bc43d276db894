"""Write a certificate, and hand each line to the kernel as it is written."""

from __future__ import annotations

import copy
import hashlib
import json
from typing import IO, Any

from .. import witnesses
from ..algorithms import HALF_HALF
from ..algorithms.moves import Move
from ..kernel.certificate import FORMAT, MAX_TRANSITIONS, VERSION, Checker, Outcome
from ..kernel.errors import Rejected
from ..kernel.exact import Exact
from ..traces.model import BATCH

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
_NAMES_PER_LINE = 256  # the longest names, all escaped, still fit in a line


class Certificate:
    def __init__(self, algorithm: str, ratio: Exact, tolerance: Exact, sink: IO[bytes] | None):
        self.algorithm, self.sink = algorithm, sink
        self.checker, self.digest = Checker(), hashlib.sha256()
        self.rejection: Rejected | None = None
        self.moves: list[Move] = []  # by number
        self.cites_lemma = False
        self.arrivals = self.offline = 0
        claim = {"algorithm": algorithm, "ratio": str(ratio), "tolerance": str(tolerance)}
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
        self.offline += len(names)
        for start in range(0, len(names), _NAMES_PER_LINE):
            self._write({"names": names[start : start + _NAMES_PER_LINE]})

    def make_room(self) -> bool:
        """Start numbering transitions afresh if a batch might not fit. True if so."""
        if full := len(self.moves) + BATCH > MAX_TRANSITIONS:
            self.moves.clear()
        return full

    def transition(self, move: Move) -> int:
        if not self.cites_lemma and any(state.alpha is None for state in move.new):
            self.cites_lemma = True
            statement = "theorem-6" if self.algorithm == HALF_HALF else "theorem-13"
            try:
                self._write({"lemma": witnesses.load(statement)["witnesses"]})
            except Rejected as rejection:
                self.rejection = rejection
        self._write(move.record(len(self.moves)))
        self.moves.append(move)
        return len(self.moves) - 1

    def steps(self, steps: list[tuple[int, ...]]) -> None:
        self.arrivals += len(steps)
        self._write({"steps": steps})

    def last_line(self) -> bytes:
        counts = {"arrivals": self.arrivals, "offline": self.offline}
        return _encode({**counts, "sha256": self.digest.hexdigest()}).encode() + b"\n"

    def outcome(self) -> Outcome:
        """The kernel's word on the certificate if it ended here. More steps may still follow."""
        checker = copy.copy(self.checker)  # the last line changes none of its containers
        checker.digest = checker.digest.copy()
        try:
            if not self.rejection:
                checker.feed(self.last_line())
        except Rejected as rejection:
            return checker.outcome(rejection)
        return checker.outcome(self.rejection)
