"""What a trace must satisfy to be judged: one algorithm, one kind of log, and no fatal gap."""

from __future__ import annotations

import operator
from typing import NamedTuple, SupportsIndex

from .. import algorithms
from ..algorithms.algorithm import Algorithm
from ..kernel.claims import CUSTOM, MAX_DEGREE
from ..kernel.errors import CertifyError, quote
from ..traces.arrivals import refuse_above
from ..traces.model import Batch, Reading


class Logged(NamedTuple):
    """What the trace logs. Each is on every arrival that has a neighbour, or on none."""

    matched: bool = False
    flow: bool = False
    duals: bool = False


class Subject(NamedTuple):
    """What is audited: an algorithm, or None for a custom one, and any bound on the degree."""

    algorithm: Algorithm | None
    degree: int | None

    @property
    def name(self) -> str:
        """The algorithm's name, as the command line and the files have it."""
        return self.algorithm.name if self.algorithm else CUSTOM


def _named(name: object) -> Algorithm | None:
    return None if name == CUSTOM else algorithms.named(name)


def pick_algorithm(wanted: str | None, reading: Reading, first: Batch) -> Algorithm | None:
    """The one asked for, or else the one that the trace names or whose flows it logs.

    None stands for a custom one.
    """
    if wanted is not None:
        algorithm = _named(wanted)
        if reading.algorithm not in (None, wanted) and algorithm:
            reading.warn(f"the trace names {reading.algorithm}, and {wanted} was asked for")
        return algorithm
    if reading.algorithm is not None:
        return _named(reading.algorithm)
    if any(log.flow is not None for log in first.logs or ()):
        return algorithms.logging_decisions_as("flow")
    return algorithms.DEFAULT


def checked_degree(degree: object) -> int | None:
    """The bound on the degree that a user gave, if any."""
    if degree is None:
        return None
    if isinstance(degree, bool) or not isinstance(degree, SupportsIndex):
        raise CertifyError(f"--degree takes an integer, not {quote(degree)}")
    if not 2 <= operator.index(degree) <= MAX_DEGREE:
        raise CertifyError(f"--degree must be between 2 and the limit of {MAX_DEGREE}")
    return operator.index(degree)


def _offer() -> str:
    return f"For any degree, say --algorithm {algorithms.for_any_degree().name}"


def subject_of(algorithm: Algorithm | None, degree: int | None) -> Subject:
    """An algorithm under a bound on the degree. That is 2 unless one is given, or it is custom."""
    if algorithm is None:
        return Subject(None, degree)
    if degree not in (None, 2) and not algorithm.at_degree:
        cause = f"--degree is {degree}, and {algorithm.title} takes at most two neighbours"
        raise CertifyError(f"{cause}. {_offer()}")
    return Subject(algorithm, degree or 2)


def refuse_larger_arrivals(batch: Batch, subject: Subject) -> None:
    """Refuse a batch in which an arrival has more neighbours than the subject takes."""
    algorithm, degree = subject
    if algorithm and not algorithm.at_degree:
        refuse_above(batch, 2, f"and {algorithm.title} takes at most two. {_offer()}")
    elif degree:
        refuse_above(batch, degree, f"and the bound on the degree is {degree}")


def logged_fields(batch: Batch, known: Logged | None) -> Logged | None:
    """What the trace logs, with this batch. None while no arrival has had a neighbour."""
    if batch.logs is None and not (known and any(known)):
        return Logged() if any(batch.neighbors) else known
    for line, names, log in batch.arrivals():
        found = (log.matched is not None, log.flow is not None, log.claims_duals)
        if found == known or not (names or any(found)):
            continue
        known = known or Logged(*found)
        if known.matched and known.flow:
            raise CertifyError("log only one of matched and flow", line)
        fields = "matched", "flow", "alpha or beta"
        for field, here, before in zip(fields, found, known, strict=True):
            if here != before and (names or here):
                cause = f"this arrival has {'' if here else 'no '}{field}, unlike the first one"
                raise CertifyError(f"{cause}; log it on every line or on none", line)
    return known


def claims_duals(batch: Batch) -> bool:
    """Whether an arrival of the batch logs an α or a β."""
    return any(log.claims_duals for log in batch.logs or ())


def warn_of_odd_logs(batch: Batch, reading: Reading) -> None:
    """Tell of logged values that are filled in, or that cannot be checked."""
    for _, names, log in batch.arrivals():
        if names and log.alpha is not None and log.beta is None:
            reading.warn("alpha is logged without beta, so β was taken to be 0")
        if log.strangers and any(field == "x" for field, _, _ in log.strangers):
            reading.warn("x is logged for vertices that are not neighbours: NOT checked")


def incomplete_log(*missing: str) -> CertifyError:
    """The error for a custom log that never has these fields."""
    return CertifyError(
        f"--algorithm {CUSTOM} needs a log with flow or matched, and with alpha and beta. "
        f"This one has no {', no '.join(missing)}"
    )


def _refuse_bare_log(logged: Logged) -> None:
    """Of a custom algorithm nothing is known, so its log must say everything."""
    missing = [] if logged.flow or logged.matched else ["flow or matched"]
    if not logged.duals:
        missing += ["alpha", "beta"]
    if missing:
        raise incomplete_log(*missing)


def admitted(batch: Batch, subject: Subject, known: Logged | None) -> Logged | None:
    """The `logged_fields`, if the subject can be audited on this batch. Otherwise this raises."""
    refuse_larger_arrivals(batch, subject)
    algorithm, logged = subject.algorithm, logged_fields(batch, known)
    if algorithm is None and logged is not None:
        _refuse_bare_log(logged)
    if logged is None or not (logged.matched or logged.flow):
        return logged
    field = "flow" if logged.flow else "matched"
    if algorithm and field != algorithm.decision_field:
        other = algorithms.logging_decisions_as(field)
        cause = f"'{field}' belongs to {other.title}, not to {algorithm.title}"
        raise CertifyError(f"{cause}; say --algorithm {other.name}, or {CUSTOM}", batch.lines[0])
    return logged


def refuse_gaps(batch: Batch, index: int, condition: str, fields: tuple[str, ...]) -> None:
    """Call this when the batch's step at `index` fails a `condition` on the logged `fields`.

    If the step rests on a place that holds no number, such as n/a, then the input is at fault and
    not the run, and this raises.
    """
    for gap in batch.logs[index].gaps if batch.logs else ():
        if gap.field in fields:
            held = quote(gap.text) if gap.text else "empty"
            cause = f"{gap.field} is {held}, and without a number there '{condition}' fails"
            raise CertifyError(f"{cause}; log the number, even if it is 0", gap.line)
