"""Check a certificate, one line at a time. docs/certificates.md defines the format."""

from __future__ import annotations

import codecs
import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from operator import itemgetter
from typing import IO, Any, NamedTuple, NoReturn

from .errors import CertifyError, Rejected, quote, require
from .exact import ZERO, Bounds, Exact, parse
from .nesting import refuse_deep
from .obligations import Proof
from .rules import RULES
from .rules.rule import RuleWithLemma
from .totals import PLACES, Ledger
from .transitions import UNTOUCHED, Claim, State, Transition, check_transition

FORMAT, VERSION = "certify-certificate", 1
MAX_LINE = 1 << 22  # bytes
MAX_TRANSITIONS = 1 << 15  # at one time
MAX_NAME = 1000  # characters
MAX_CLAIM = 30_000  # characters in the ratio or the tolerance, which every transition works with
PROVES_REQUIRED = "ratio >= required ratio"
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
    miss: Exact = ZERO  # the most by which an inequality may fail
    primal: Bounds | None = None  # these three are None unless the certificate was read to its end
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


def _decode(line: bytes) -> dict[str, Any]:
    refuse_deep(line)
    try:
        record = _DECODER.decode(line.decode())
    except ValueError:
        record = None
    if not isinstance(record, dict):
        raise CertifyError("this is not a whole JSON object, as a certificate's lines are")
    return record


def _read_claim(record: dict[str, Any]) -> Claim:
    if record.get("format") != FORMAT:
        raise CertifyError("this is not a certificate; `certify audit --certificate` writes one")
    if type(version := record.get("version")) is not int or version != VERSION:
        raise CertifyError(f"certificate version {quote(version)} is unknown; this is {VERSION}")
    if record.keys() != {"format", "version", "algorithm", "ratio", "tolerance"}:
        raise CertifyError("the first line needs format, version, algorithm, ratio and tolerance")
    if record["algorithm"] not in list(RULES):
        raise CertifyError(f"the algorithm {quote(record['algorithm'])} is unknown")
    ratio, tolerance = parse(record["ratio"], MAX_CLAIM), parse(record["tolerance"], MAX_CLAIM)
    claim = Claim(RULES[record["algorithm"]], ratio, tolerance)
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
        self.lemma: RuleWithLemma | None = None  # the claim's rule, once its lemma is proved
        self.failure: Rejected | None = None
        self.ended = False
        self.line = 0
        self.arrivals = 0
        self.names: set[str] = set()
        self.states: list[State] = []  # by the vertex's number
        self.transitions: dict[int, Transition] = {}  # by the number, or slot, that steps name
        self.uses: Counter[int] = Counter()  # of each slot, by steps not yet in the ledger
        self.unused: set[int] = set()  # the slots whose transition no step in the ledger names
        self.ledger = Ledger()
        self.miss = ZERO
        self.digest = hashlib.sha256()

    def feed(self, line: bytes) -> dict[str, Any]:
        """Check one line, and return what it says."""
        self.line += 1
        try:
            if len(line) > MAX_LINE:
                raise CertifyError(f"the line is longer than the limit of {MAX_LINE} bytes")
            line = line.removeprefix(codecs.BOM_UTF8).strip()
            if not line:
                return {}
            require(not self.ended, "end", "text follows the last line")
            record = _decode(line)
            self._take(record)
        except (CertifyError, Rejected) as error:
            error.line = self.line
            raise
        self.digest.update(line + b"\n")
        return record

    def _take(self, record: dict[str, Any]) -> None:
        if self.claim is None:
            self.claim = _read_claim(record)
        elif record.keys() == {"lemma"}:
            self._take_lemma(record["lemma"])
        elif record.keys() == {"names"}:
            self._take_names(record["names"])
        elif record.keys() == {"transition", "old", "new", "beta", "delta_p", "delta_d"}:
            self._take_transition(self.claim, record)
        elif record.keys() == {"steps"}:
            self._take_steps(record["steps"])
        elif record.keys() == {"arrivals", "offline", "sha256"}:
            self._check_end(record)
            self.ended = True
        else:
            raise Rejected("record", f"no kind of line has the keys {quote(sorted(record))}")

    def lemma_names(self) -> list[str]:
        """The obligations whose witnesses a `lemma` line must give."""
        return [obligation.name for obligation in self._rule_with_lemma().lemma()]

    def _rule_with_lemma(self) -> RuleWithLemma:
        if self.claim is None or not isinstance(self.claim.rule, RuleWithLemma):
            raise Rejected("lemma", "no algorithm with a lemma has been named")
        return self.claim.rule

    def _take_lemma(self, witnesses: Any) -> None:
        require(self.lemma is None, "lemma", "it is given twice")
        rule = self._rule_with_lemma()
        Proof(rule.lemma(), witnesses)
        self.lemma = rule

    def _take_names(self, names: Any) -> None:
        require(type(names) is list and set(map(type, names)) == {str}, "names", "they are text")
        if max(map(len, names)) > MAX_NAME:
            raise CertifyError(f"a name is past the limit of {MAX_NAME} characters")
        self.names.update(names)
        self.states += [UNTOUCHED] * len(names)
        require(len(self.names) == len(self.states), "names", "two vertices have the same name")

    def _take_transition(self, claim: Claim, record: dict[str, Any]) -> None:
        slot = record["transition"]
        fits = type(slot) is int and 0 <= slot < MAX_TRANSITIONS
        require(fits, "index", f"a transition's number is 0…{MAX_TRANSITIONS - 1}")
        if slot in self.transitions:
            self._enter_steps()
            require(slot not in self.unused, "index", f"transition {slot} is never used")
        self.transitions[slot] = check_transition(record, claim, self.lemma)
        self.unused.add(slot)
        self.miss = max(self.miss, self.transitions[slot].miss)

    def _enter_steps(self) -> None:
        for slot, count in self.uses.items():
            self.ledger.enter(self.transitions[slot], count)
            self.unused.discard(slot)
        self.uses.clear()

    def _take_steps(self, steps: Any) -> None:
        shaped = type(steps) is list and set(map(type, steps)) == {list} and all(steps)
        require(shaped, "step", "each step is a list: its vertices, then its transition")
        indices = list(chain.from_iterable(steps))
        natural = set(map(type, indices)) == {int} and min(indices) >= 0
        require(natural, "index", "vertices and transitions are numbered from 0")
        states, transitions = self.states, self.transitions
        for count, step in enumerate(steps, self.arrivals + 1):
            try:
                transition = transitions[step[-1]]
                if len(step) == 3:  # two vertices: the common case, spelled out for speed
                    u, v, _ = step
                    fits = u != v and transition.old == (states[u], states[v])
                    if fits:
                        states[u], states[v] = transition.new
                else:  # one vertex or none; more than two fit no transition
                    fits = transition.old == tuple(states[u] for u in step[:-1])
                    if fits and transition.new:
                        (states[step[0]],) = transition.new
            except LookupError:
                detail = f"{quote(step)} names a vertex or a transition that is not declared"
                raise self._at(count, Rejected("index", detail)) from None
            if not fits:
                needed = quote([list(state) for state in transition.old])
                detail = f"{quote(step)} needs distinct vertices in the states {needed}"
                raise self._at(count, Rejected("old state", detail))
            if transition.fault and not self.failure:
                self.failure = self._at(count, transition.fault)
        self.arrivals += len(steps)
        self.uses.update(map(itemgetter(-1), steps))

    def _at(self, step: int, fault: Rejected) -> Rejected:
        fault.step, fault.line = step, self.line
        return fault

    def _check_end(self, record: dict[str, Any]) -> None:
        require(self.arrivals > 0, "end", "there are no steps")
        self._enter_steps()
        require(self.ledger.touched == len(self.states), "end", "a declared vertex is in no step")
        if self.unused:
            raise Rejected("index", f"transition {min(self.unused)} is never used")
        found = {
            "arrivals": self.arrivals,
            "offline": len(self.states),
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
            self._check_end(_decode(last_line))
        except Rejected as rejection:
            return self._verdict(rejection)
        return self._verdict(None)

    def _verdict(self, rejection: Rejected | None) -> Outcome:
        claim, offline = self.claim, len(self.states)
        if claim is None:
            raise CertifyError("the file is empty, and proves nothing")
        if rejection:
            return Outcome(claim, self.arrivals, offline, self.failure or rejection, claim.ratio)
        primal, dual, certified = self.ledger.totals(claim.rule)
        ratio = claim.ratio
        if self.miss == 0:  # the steps prove the claim, however the totals were rounded
            if certified is not None:
                certified = max(certified, ratio)
        elif not self.failure:  # misses passed, so only what the final values prove is verified
            ratio = ZERO if certified is None else min(ratio, certified)
        return Outcome(
            claim, self.arrivals, offline, self.failure, ratio, self.miss, primal, dual, certified
        )


def lines(stream: IO[bytes]) -> Iterator[bytes]:
    """A stream's lines. One that is too long is cut just past the limit, where `feed` sees it."""
    return iter(lambda: stream.readline(MAX_LINE + 1), b"")


def decided(outcome: Outcome) -> Outcome:
    """An inequality that the enclosures leave open is an error: neither proved nor refuted."""
    if (failure := outcome.failure) and failure.undecided(outcome.claim.tolerance):
        cause = f"step {failure.step}: '{failure.condition}' cannot be decided past the level cap"
        raise CertifyError(cause, failure.line)
    return outcome


def held_to(outcome: Outcome, required: Exact | None) -> Outcome:
    """A certificate states its own ratio. This refutes one that proves less than is `required`."""
    if outcome.failure or required is None or outcome.ratio >= required:
        return outcome
    return outcome._replace(failure=Rejected(PROVES_REQUIRED, f"{outcome.ratio} < {required}"))


def is_weak(ratio: Exact, expected: Exact) -> bool:
    """Whether a ratio is further below the expected one than its rounding explains."""
    return expected - ratio > Exact(1, 0, 10**PLACES)


def check(stream: IO[bytes]) -> Outcome:
    """Check a whole certificate. Input that cannot be judged raises CertifyError."""
    checker = Checker()
    try:
        for line in lines(stream):
            checker.feed(line)
    except Rejected as rejection:
        return decided(checker.outcome(rejection))
    return decided(checker.outcome())
