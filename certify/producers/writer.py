"""Write a certificate, and hand each line to the kernel as it is written."""

from __future__ import annotations

import hashlib
import json
from typing import Any, Protocol

from ..kernel.certificate import start
from ..kernel.checked_step import CheckedStep
from ..kernel.claims import CLAIM_KEYS, FORMAT, Claim
from ..kernel.errors import Rejected
from ..kernel.exact import Exact
from ..kernel.margins import Amount
from ..kernel.records import Outcome
from ..traces.arrivals import refuse_many_vertices

_NAMES_PER_LINE = 256  # the longest names, all escaped, still fit in a line


class Sink(Protocol):
    """Where a certificate's lines go."""

    def write(self, line: bytes, /) -> object:
        """Take one line."""


class Writer:
    """A certificate in the making. Its lines go to the kernel, and to `sink` if there is one."""

    def __init__(self, claim: Claim, sink: Sink | None) -> None:
        self.claim, self.sink, self.digest = claim, sink, hashlib.sha256()
        self.encoder = json.JSONEncoder(
            separators=(",", ":"), check_circular=False, default=self._as_text
        )
        self.rejection: Rejected | None = None
        self.arrivals = self.offline = 0
        self.checked: list[CheckedStep] | None = None  # a list, while the kernel's steps are wanted
        numbers = {"ratio": str(claim.ratio), "tolerance": str(claim.tolerance)}
        fields = {"format": FORMAT, **claim._asdict(), **numbers}
        first_line = self.encode({key: fields[key] for key in CLAIM_KEYS[claim.version]})
        self._keep(first_line)
        self.checker = start([first_line])

    def _as_text(self, amount: Exact) -> str:
        """An amount that is no integer is written as the value for which it stands."""
        return str(amount / self.claim.scale)

    def encode(self, record: dict[str, Any]) -> bytes:
        """The line for a record."""
        return self.encoder.encode(record).encode() + b"\n"

    def _keep(self, line: bytes) -> None:
        self.digest.update(line)
        if self.sink:
            self.sink.write(line)

    def submit(self, line: bytes) -> None:
        """Write a line, and have the kernel check it."""
        self._keep(line)
        if self.rejection:
            return
        try:
            self.checker.feed(line)
        except Rejected as rejection:
            self.rejection = rejection
        if self.checked is not None:
            self.checked += self.checker.checked_steps()

    def write(self, record: dict[str, Any]) -> None:
        """The same for a record."""
        self.submit(self.encode(record))

    def declare(self, names: list[str], weights: list[Amount]) -> None:
        """Declare new offline vertices, with their weights if the claim has any."""
        self.offline += len(names)
        refuse_many_vertices(self.offline, "offline")
        for first in range(0, len(names), _NAMES_PER_LINE):
            some = slice(first, first + _NAMES_PER_LINE)
            self.write({"names": names[some]} | ({"weights": weights[some]} if weights else {}))

    def last_line(self) -> bytes:
        """The line that would end the certificate here."""
        counts = {"arrivals": self.arrivals, "offline": self.offline}
        return self.encode({**counts, "sha256": self.digest.hexdigest()})

    def outcome(self) -> Outcome:
        """The kernel's word on the certificate if it ended here. More steps may still follow."""
        if self.rejection:
            return self.checker.outcome(self.rejection)
        return self.checker.outcome_if_ended_by(self.last_line())
