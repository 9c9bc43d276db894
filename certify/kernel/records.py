"""What all versions of a certificate share: lines, names, the last line, and the verdict."""

from __future__ import annotations

import codecs
import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple, NoReturn

from .checked_step import CheckedStep, StepFails
from .claims import Claim
from .errors import CertifyError, Rejected, quote, require
from .exact import ONE, ZERO, Bounds, Exact
from .margins import Amount
from .nesting import refuse_deep
from .totals import Totals

MAX_LINE = 1 << 22  # bytes
MAX_NAME = 1000  # characters


class Outcome(NamedTuple):
    """The kernel's word. Without a `failure`, P ≥ `ratio`·OPT on the certificate's arrivals."""

    claim: Claim
    arrivals: int
    offline: int
    failure: Rejected | None
    ratio: Exact
    miss: Exact = ZERO  # the most by which an inequality may fail
    primal: Bounds | None = None  # these three are None unless the certificate was read to its end
    dual: Bounds | None = None
    certified_ratio: Exact | None = None
    overflow: Exact = ONE  # the largest load or pour, if one is above 1


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object from its pairs. A repeated key would leave its value in doubt."""
    if len(record := dict(pairs)) != len(pairs):
        raise CertifyError("a key appears twice in one object")
    return record


def _no_float(text: str) -> NoReturn:
    raise CertifyError(f"{quote(text)} is a float; a certificate writes its numbers as text")


_DECODER = json.JSONDecoder(
    object_pairs_hook=without_repeats, parse_float=_no_float, parse_constant=_no_float
)


def decode(line: bytes) -> dict[str, Any]:
    """The JSON object on a line."""
    refuse_deep(line)
    try:
        record = _DECODER.decode(line.decode())
    except ValueError:
        record = None
    if not isinstance(record, dict):
        raise CertifyError("this is not a whole JSON object, as a certificate's lines are")
    return record


def content(line: bytes) -> bytes:
    """A line without its byte-order mark and the white space around it."""
    if len(line) > MAX_LINE:
        raise CertifyError(f"the line is longer than the limit of {MAX_LINE} bytes")
    return line.removeprefix(codecs.BOM_UTF8).strip()


class LineChecker(ABC):
    """`feed` it every line after the first, then ask for the `outcome`.

    A failed inequality is kept in `failure` and the check goes on, so that the totals cover the
    whole trace. Any other fault raises at once.

    After each line, `checked_steps` and `checked_vertices` give the steps that it had, as far as
    they were taken.
    """

    def __init__(self, claim: Claim, first_line: bytes, line_number: int) -> None:
        self.claim = claim
        self.failure: StepFails | None = None
        self.latest: Sequence[Any] = ()  # the steps that were taken from the latest line
        self.ended = False
        self.line = line_number
        self.arrivals = 0
        self.names: list[str] = []  # of the offline vertices, by number
        self.weights: list[Amount] = []  # likewise; empty if the claim has none
        self.distinct_names: set[str] = set()
        self.miss = ZERO
        self.digest = hashlib.sha256(first_line + b"\n")

    @abstractmethod
    def _add_vertices(self, record: dict[str, Any]) -> None:
        """Make room for the offline vertices of a line of names, which have no edge yet."""

    @abstractmethod
    def _take(self, record: dict[str, Any]) -> None:
        """Check a line that is neither a list of names nor the last line."""

    @abstractmethod
    def _check_all_used(self) -> None:
        """Reject anything that was declared and is in no step."""

    @abstractmethod
    def _totals(self) -> Totals:
        """P, D and the certified ratio of the steps so far."""

    @abstractmethod
    def checked_steps(self) -> list[CheckedStep]:
        """The latest line's steps, as they were judged."""

    @abstractmethod
    def vertices_of(self, step: Any) -> Sequence[int]:
        """The neighbours of one of the `latest` steps, by number."""

    def checked_vertices(self) -> list[Sequence[int]]:
        """The neighbours of each of the latest line's steps."""
        return list(map(self.vertices_of, self.latest))

    def names_of(self, vertices: Sequence[int]) -> tuple[str, ...]:
        """The names of some vertices."""
        return tuple([self.names[vertex] for vertex in vertices])

    def feed(self, line: bytes) -> None:
        """Check one line."""
        self.line += 1
        self.latest = ()
        try:
            line = content(line)
            if not line:
                return
            require(not self.ended, "end", "text follows the last line")
            record = decode(line)
            if record.keys() == ({"names", "weights"} if self.claim.is_weighted else {"names"}):
                self._take_names(record["names"])
                self._add_vertices(record)
            elif record.keys() == {"arrivals", "offline", "sha256"}:
                self._check_end(record)
                self.ended = True
            else:
                self._take(record)
        except (CertifyError, Rejected) as error:
            error.line = self.line
            raise
        self.digest.update(line + b"\n")

    def _take_names(self, names: Any) -> None:
        require(type(names) is list and set(map(type, names)) == {str}, "names", "they are text")
        if max(map(len, names)) > MAX_NAME:
            raise CertifyError(f"a name is past the limit of {MAX_NAME} characters")
        self.names += names
        self.distinct_names.update(names)
        are_distinct = len(self.distinct_names) == len(self.names)
        require(are_distinct, "names", "two vertices have the same name")

    def _note_fault(self, number: int, step: CheckedStep, vertices: Sequence[int]) -> None:
        """Keep the step's fault, if it has one and is the first."""
        if step.fault and not self.failure:
            self.failure = StepFails(step.fault, step, vertices)
            self.failure.step, self.failure.line = number, self.line

    def _check_end(self, record: dict[str, Any]) -> None:
        require(self.arrivals > 0, "end", "there are no steps")
        self._check_all_used()
        found = {
            "arrivals": self.arrivals,
            "offline": len(self.names),
            "sha256": self.digest.hexdigest(),
        }
        for key, value in found.items():
            same = type(record[key]) is type(value) and record[key] == value
            require(same, "end", f"'{key}' is stated as {quote(record[key])}, but is {value}")

    def outcome(self, rejection: Rejected | None = None) -> Outcome:
        """The verdict. Pass the `rejection` if `feed` raised one."""
        if rejection is None and not self.ended:
            rejection = Rejected("end", "the certificate is cut short: its last line is missing")
            rejection.line = self.line
        return self._verdict(rejection)

    def outcome_if_ended_by(self, last_line: bytes) -> Outcome:
        """The verdict if this last line came next. It is not taken, so more steps may follow."""
        try:
            self._check_end(decode(last_line))
        except Rejected as rejection:
            return self._verdict(rejection)
        return self._verdict(None)

    def _verdict(self, rejection: Rejected | None) -> Outcome:
        claim, offline = self.claim, len(self.distinct_names)
        if rejection:
            return Outcome(claim, self.arrivals, offline, self.failure or rejection, claim.ratio)
        primal, dual, certified, overflow = self._totals()
        ratio = claim.ratio
        failure: Rejected | None = self.failure
        if primal.low < 0 and not failure:  # negative flows passed, and not even 0·OPT is reached
            failure = Rejected("primal >= 0", f"the flows add up to {primal}")
        if self.miss == 0:  # the steps prove the claim, however the totals were rounded
            if certified is not None:
                certified = max(certified, ratio)
        elif not failure:  # misses passed, so only what the final values prove is verified
            ratio = ZERO if certified is None else min(ratio, certified)
        totals = primal, dual, certified, overflow
        return Outcome(claim, self.arrivals, offline, failure, ratio, self.miss, *totals)


def unknown_line(record: dict[str, Any]) -> Rejected:
    """The rejection of a line that this version does not have."""
    return Rejected("record", f"no kind of line has the keys {quote(sorted(record))}")
