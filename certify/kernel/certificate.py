"""Check a whole certificate of any version. docs/certificates.md defines the formats."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import IO

from .claims import Claim, FlowClaim, read_claim
from .errors import CertifyError, Rejected
from .exact import Exact
from .flow_checker import FlowChecker
from .level_checker import LevelChecker
from .records import MAX_LINE, Outcome, content, decode
from .totals import PLACES

PROVES_REQUIRED = "ratio >= required ratio"
_COINS = "linearity of expectation, and fair, independent coins"
ASSUMPTIONS = (
    "induction, on the arrivals and on the terms of a series",
    "limits preserve ≤, and η is the sum of its series",
    _COINS,
    "weak duality: inequalities may be summed over the edges of a matching",
)


def assumptions(claim: Claim | FlowClaim) -> list[str]:
    """What a verdict rests on. Flows involve no coins."""
    return [each for each in ASSUMPTIONS if isinstance(claim, Claim) or each != _COINS]


def lines(stream: IO[bytes]) -> Iterator[bytes]:
    """A stream's lines. One that is too long is cut just past the limit, where `feed` sees it."""
    return iter(lambda: stream.readline(MAX_LINE + 1), b"")


def start(unread: Iterable[bytes]) -> LevelChecker | FlowChecker:
    """Take lines up to the first that is not blank, and return the checker for what follows."""
    for number, line in enumerate(unread, 1):
        try:
            if first_line := content(line):
                claim = read_claim(decode(first_line))
                if isinstance(claim, Claim):
                    return LevelChecker(claim, first_line, number)
                return FlowChecker(claim, first_line, number)
        except CertifyError as error:
            error.line = number
            raise
    raise CertifyError("the file is empty, and proves nothing")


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
    unread = lines(stream)
    checker = start(unread)
    try:
        for line in unread:
            checker.feed(line)
    except Rejected as rejection:
        return decided(checker.outcome(rejection))
    return decided(checker.outcome())
