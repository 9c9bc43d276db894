"""Check a whole certificate of any version. docs/certificates.md defines the formats."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import IO

from .checked_step import StepFails
from .claims import Claim, read_claim
from .errors import CertifyError, Rejected
from .exact import ZERO, Exact
from .flow_checker import FlowChecker
from .level_checker import LevelChecker
from .records import MAX_LINE, LineChecker, Outcome, content, decode
from .wording import short_ratio

PROVES_REQUIRED = "ratio >= required ratio"
DEFAULT_COST = Exact(1, 0, 10**5)
_COINS = "linearity of expectation, and fair, independent coins"
_BIASED_COINS = "linearity of expectation, and independent coins with the stated bias"
ASSUMPTIONS = (
    "induction, on the arrivals and on the terms of a series",
    "limits preserve ≤, and η is the sum of its series",
    _COINS,
    "weak duality: inequalities may be summed over the edges of a matching",
)


def assumptions(claim: Claim) -> list[str]:
    """What a verdict rests on. Flows alone involve no coins."""
    if claim.has_biased_coins:
        return [_BIASED_COINS if each == _COINS else each for each in ASSUMPTIONS]
    return [each for each in ASSUMPTIONS if claim.is_played or each != _COINS]


def lines(stream: IO[bytes]) -> Iterator[bytes]:
    """A stream's lines. One that is too long is cut just past the limit, where `feed` sees it."""
    return iter(lambda: stream.readline(MAX_LINE + 1), b"")


def start(unread: Iterable[bytes]) -> LineChecker:
    """Take lines up to the first that is not blank, and return the checker for what follows."""
    for number, line in enumerate(unread, 1):
        try:
            if first_line := content(line):
                claim = read_claim(decode(first_line))
                if claim.is_played:
                    return LevelChecker(claim, first_line, number)
                return FlowChecker(claim, first_line, number)
        except CertifyError as error:
            error.line = number
            raise
    raise CertifyError("the file is empty, and proves nothing")


def decided(outcome: Outcome) -> Outcome:
    """An inequality that the enclosures leave open is an error: neither proved nor refuted."""
    if isinstance(failure := outcome.failure, StepFails) and failure.fault.may_hold:
        cause = f"step {failure.step}: '{failure.condition}' cannot be decided past the level cap"
        raise CertifyError(cause, failure.line)
    return outcome


def least_accepted(claim: Claim, asked: Exact | None, cost: Exact = ZERO) -> Exact:
    """The required ratio, less what misses may cost it.

    That is `cost` for a ratio that the reader `asked` for, and DEFAULT_COST for the claim's own.
    """
    return claim.required() - DEFAULT_COST if asked is None else asked - cost


def held_to(outcome: Outcome, asked: Exact | None, cost: Exact = ZERO) -> Outcome:
    """The one rule for a verdict: a valid certificate is refuted unless it proves enough.

    It must state the required ratio or more. Only its misses may then lower what it proves, down
    to `least_accepted`, and never to 0.
    """
    claim, proved = outcome.claim, outcome.ratio
    required = claim.required() if asked is None else asked
    is_enough = claim.ratio >= required and proved >= least_accepted(claim, asked, cost)
    if outcome.failure or (is_enough and proved > 0):
        return outcome
    detail = f"it proves the ratio {short_ratio(proved)}, less than {short_ratio(required)}"
    return outcome._replace(failure=Rejected(PROVES_REQUIRED, detail))


def check(stream: IO[bytes]) -> Outcome:
    """What a whole certificate proves. Input that cannot be judged raises CertifyError."""
    unread = lines(stream)
    checker = start(unread)
    try:
        for line in unread:
            checker.feed(line)
    except Rejected as rejection:
        return decided(checker.outcome(rejection))
    return decided(checker.outcome())
