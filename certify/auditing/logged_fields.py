"""Which fields a trace logs, and whether an audit can judge a trace with these."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from .. import algorithms
from ..kernel.claims import CUSTOM
from ..kernel.errors import CertifyError
from ..producers.subject import WITH_WEIGHTS, Subject, refuse_larger_arrivals
from ..traces.model import Batch, Reading


class Logged(NamedTuple):
    """What the trace logs. Each is on every arrival that has a neighbour, or on none."""

    matched: bool = False
    flow: bool = False
    duals: bool = False

    @property
    def decisions(self) -> bool:
        """Whether it logs matches or flows."""
        return self.matched or self.flow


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


def peek_for_duals(batches: Iterator[Batch]) -> tuple[bool, Iterator[Batch]]:
    """Whether a trace logs duals, as its first arrival with a neighbour tells; and its batches."""
    seen, logs_duals = [], False
    for batch in batches:
        seen.append(batch)
        logs_duals = any(log.claims_duals for log in batch.logs or ())
        if logs_duals or any(batch.neighbors):
            break
    return logs_duals, chain(seen, batches)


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
    missing = [] if logged.decisions else ["flow or matched"]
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
    if logged is None or not logged.decisions:
        return logged
    field = "flow" if logged.flow else "matched"
    if algorithm and field != algorithm.decision_field:
        other = algorithms.logging_decisions_as(field)
        cause = f"'{field}' belongs to {other.title}, not to {algorithm.title}"
        advice = (
            WITH_WEIGHTS if subject.is_weighted else f"Say --algorithm {other.name}, or {CUSTOM}"
        )
        raise CertifyError(f"{cause}. {advice}", batch.lines[0])
    return logged
