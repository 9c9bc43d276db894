"""Check a certificate, one line at a time. docs/certificates.md defines the format."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from operator import itemgetter
from typing import IO, Any, NamedTuple, NoReturn

from .errors import CertifyError, Rejected, quote, require
from .exact import ZERO, Bounds, Exact, parse
from .lemmas import obligations
from .polynomials import check_witnesses
from .rules import PAPER_RATIO
from .totals import Sum, totals
from .transitions import UNTOUCHED, Claim, State, Transition, check_transition

FORMAT, VERSION = "certify-certificate", 1
MAX_LINE, MAX_TRANSITIONS, MAX_NAME = 1 << 22, 1 << 15, 1000
ASSUMPTIONS = (
    "induction, on the arrivals and on the terms of a series",
    "limits preserve ≤, and η is the sum of its series",
    "linearity of expectation, and fair, independent coins",
    "weak duality: inequalities may be summed over the edges of a matching",
)


class Outcome(NamedTuple):
    """The kernel's word. Without a `failure`, P ≥ `ratio`·OPT on the certificate's arrivals."""

    claim: Claim
    arrivals: int
    offline: int
    failure: Rejected | None
    ratio: Exact
    miss: Exact = ZERO
    primal: Bounds | None = None
    dual: Bounds | None = None
    certified_ratio: Exact | None = None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(record := dict(pairs)) != len(pairs):
        raise CertifyError("a key appears twice in one object")
    return record


def _no_float(text: str) -> NoReturn:
    raise CertifyError(f"{quote(text)} is a float; a certificate writes its numbers as text")


_DECODER = json.JSONDecoder(
    object_pairs_hook=_object, parse_float=_no_float, parse_constant=_no_float
)


def _read_claim(record: dict[str, Any]) -> Claim:
    if record.get("format") != FORMAT:
        raise CertifyError("this is not a certificate; `certify audit --certificate` writes one")
    if type(version := record.get("version")) is not int or version != VERSION:
        raise CertifyError(f"certificate version {quote(version)} is unknown; this is {VERSION}")
    if record.keys() != {"format", "version", "algorithm", "ratio", "tolerance"}:
        raise CertifyError("the first line needs format, version, algorithm, ratio and tolerance")
    if record["algorithm"] not in list(PAPER_RATIO):
        raise CertifyError(f"the algorithm {quote(record['algorithm'])} is unknown")
    claim = Claim(record["algorithm"], parse(record["ratio"]), parse(record["tolerance"]))
    if claim.ratio < 0 or claim.tolerance < 0:
        raise CertifyError("the ratio and the tolerance cannot be negative")
    return claim


class Checker:
    """`feed` it every line, then ask for the `outcome`.

    A failed inequality is kept in `failure` and the check goes on, so that the totals cover the
    whole trace. Any other fault raises at once.
    """

    def __init__(self) -> None:
        self.claim: Claim | None = None
        self.failure: Rejected | None = None
        self.lemma_proved = self.ended = False
        self.line = self.arrivals = 0
        self.names: set[str] = set()
        self.states: list[State] = []
        self.transitions: dict[int, Transition] = {}
        self.uses: Counter[int] = Counter()
        self.betas, self.miss = Sum(), ZERO
        self.digest = hashlib.sha256()

    def feed(self, line: bytes) -> dict[str, Any]:
        """Check one line, and return what it says."""
        self.line += 1
        try:
            if len(line) > MAX_LINE:
                raise CertifyError(f"the line is longer than the limit of {MAX_LINE} bytes")
            if not (line := line.removeprefix(b"\xef\xbb\xbf").strip()):
                return {}
            require(not self.ended, "end", "text follows the last line")
            try:
                record = _DECODER.decode(line.decode())
            except (ValueError, RecursionError):
                record = None
            if not isinstance(record, dict):
                raise CertifyError("this is not a whole JSON object, as a certificate's lines are")
            self._record(record)
        except (CertifyError, Rejected) as error:
            error.line = self.line
            raise
        self.digest.update(line + b"\n")
        return record

    def _record(self, record: dict[str, Any]) -> None:
        if self.claim is None:
            self.claim = _read_claim(record)
        elif record.keys() == {"lemma"}:
            require(not self.lemma_proved, "lemma", "it is given twice")
            check_witnesses(obligations(self.claim.algorithm), record["lemma"])
            self.lemma_proved = True
        elif record.keys() == {"names"}:
            self._declare(record["names"])
        elif record.keys() == {"transition", "old", "new", "beta", "delta_p", "delta_d"}:
            slot = record["transition"]
            fits = type(slot) is int and 0 <= slot < MAX_TRANSITIONS
            require(fits, "index", f"a transition's number is 0…{MAX_TRANSITIONS - 1}")
            if slot in self.transitions:
                self.betas = self._settled(self.betas, slot)
                del self.uses[slot]
            self.transitions[slot] = check_transition(record, self.claim, self.lemma_proved)
            self.miss = max(self.miss, self.transitions[slot].miss)
        elif record.keys() == {"steps"}:
            self._steps(record["steps"])
        elif record.keys() == {"arrivals", "offline", "sha256"}:
            self._end(record)
        else:
            raise Rejected("record", f"no kind of line has the keys {quote(sorted(record))}")

    def _declare(self, names: Any) -> None:
        require(type(names) is list and set(map(type, names)) == {str}, "names", "they are text")
        if max(map(len, names)) > MAX_NAME:
            raise CertifyError(f"a name is past the limit of {MAX_NAME} characters")
        self.names.update(names)
        self.states += [UNTOUCHED] * len(names)
        require(len(self.names) == len(self.states), "names", "two vertices have the same name")

    def _settled(self, betas: Sum, slot: int) -> Sum:
        require(self.uses[slot], "index", f"transition {slot} is never used")
        return betas.plus(self.uses[slot], self.transitions[slot].beta)

    def _steps(self, steps: Any) -> None:
        shaped = type(steps) is list and set(map(type, steps)) == {list} and all(steps)
        require(shaped, "step", "each step is a list: its vertices, then its transition")
        indices = list(chain.from_iterable(steps))
        natural = set(map(type, indices)) == {int} and min(indices) >= 0
        require(natural, "index", "vertices and transitions are numbered from 0")
        states, transitions = self.states, self.transitions
        for count, step in enumerate(steps, self.arrivals + 1):
            try:
                old, new, _, _, fault = transitions[step[-1]]
                if len(step) == 3:  # the common case of the next branch, spelled out for speed
                    u, v, _ = step
                    fits = u != v and old == (states[u], states[v])
                    if fits:
                        states[u], states[v] = new
                else:
                    fits = old == tuple(states[u] for u in step[:-1])
                    if fits and old:
                        (states[step[0]],) = new
            except LookupError:
                detail = f"{quote(step)} names a vertex or a transition that is not declared"
                raise self._at(count, Rejected("index", detail)) from None
            if not fits:
                detail = f"{quote(step)} needs distinct vertices in the states {quote(old)}"
                raise self._at(count, Rejected("old state", detail))
            if fault and not self.failure:
                self.failure = self._at(count, fault)
        self.arrivals += len(steps)
        self.uses.update(map(itemgetter(-1), steps))

    def _at(self, step: int, fault: Rejected) -> Rejected:
        fault.step, fault.line = step, self.line
        return fault

    def _end(self, record: dict[str, Any]) -> None:
        require(self.arrivals, "end", "there are no steps")
        require(UNTOUCHED not in self.states, "end", "a declared vertex is in no step")
        for slot in self.transitions:
            self.betas = self._settled(self.betas, slot)
        found = self.arrivals, len(self.states), self.digest.hexdigest()
        for key, value in zip(("arrivals", "offline", "sha256"), found, strict=True):
            same = type(record[key]) is type(value) and record[key] == value
            require(same, "end", f"'{key}' is stated as {quote(record[key])}, but is {value}")
        self.ended = True

    def outcome(self, rejection: Rejected | None = None) -> Outcome:
        """The verdict. Pass the `rejection` if `feed` raised one."""
        claim, failure = self.claim, self.failure or rejection
        if claim is None:
            raise CertifyError("the file is empty, and proves nothing")
        if rejection or not self.ended:
            cut = Rejected("end", "the certificate is cut short: its last line is missing")
            cut.line = self.line
            return Outcome(claim, self.arrivals, len(self.states), failure or cut, claim.ratio)
        primal, dual, certified = totals(claim.algorithm, self.states, self.betas)
        ratio = claim.ratio
        if self.miss == 0:  # the steps prove the claim, however the totals were rounded
            certified = certified and max(certified, ratio)
        elif not failure:  # misses passed, so only what the final values prove is verified
            ratio = min(ratio, certified or ZERO)
        counts = self.arrivals, len(self.states)
        return Outcome(claim, *counts, failure, ratio, self.miss, primal, dual, certified)


def lines(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: stream.readline(MAX_LINE + 1), b"")


def decided(outcome: Outcome) -> Outcome:
    """An inequality that the enclosures leave open is an error: neither proved nor refuted."""
    if (failure := outcome.failure) and failure.undecided(outcome.claim.tolerance):
        cause = f"step {failure.step}: '{failure.condition}' cannot be decided past the level cap"
        raise CertifyError(cause, failure.line)
    return outcome


def check(stream: IO[bytes]) -> Outcome:
    checker = Checker()
    try:
        for line in lines(stream):
            checker.feed(line)
    except Rejected as rejection:
        return decided(checker.outcome(rejection))
    return decided(checker.outcome())
