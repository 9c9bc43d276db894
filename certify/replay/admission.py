"""What a trace must satisfy to be judged: one algorithm, one kind of log, and no fatal gap."""

from __future__ import annotations

from typing import NamedTuple

from .. import algorithms
from ..algorithms.algorithm import Algorithm
from ..kernel.errors import CertifyError, quote
from ..traces.model import Batch, Reading
from ..traces.neighbors import refuse_above


class Logged(NamedTuple):
    """What the trace logs. Each is on every arrival that has a neighbour, or on none."""

    matched: bool = False
    flow: bool = False
    duals: bool = False


def pick_algorithm(wanted: str | None, reading: Reading, first: Batch) -> Algorithm:
    """The one asked for, or else the one that the trace names or whose flows it logs."""
    if wanted is not None:
        algorithm = algorithms.named(wanted)
        if reading.algorithm not in (None, wanted):
            reading.warn(f"the trace names {reading.algorithm}, and {wanted} was asked for")
        return algorithm
    if reading.algorithm is not None:
        return algorithms.named(reading.algorithm)
    if any(log.flow is not None for log in first.logs or ()):
        return algorithms.logging_decisions_as("flow")
    return algorithms.DEFAULT


def _logged(batch: Batch, known: Logged | None) -> Logged | None:
    if batch.logs is None and not (known and any(known)):
        return Logged() if any(batch.neighbors) else known
    for line, names, log in batch.arrivals():
        found = (log.matched is not None, log.flow is not None, log.claims_duals)
        if found == known or not (names or any(found)):
            continue
        known = known or Logged(*found)
        fields = "matched", "flow", "alpha or beta"
        for field, here, before in zip(fields, found, known, strict=True):
            if here != before and (names or here):
                cause = f"this arrival has {'' if here else 'no '}{field}, unlike the first one"
                raise CertifyError(f"{cause}; log it on every line or on none", line)
    return known


def admitted(batch: Batch, algorithm: Algorithm, known: Logged | None) -> Logged | None:
    """What the trace logs, with this batch. None while no arrival has had a neighbour."""
    reason = "and Half-Half takes at most two. For any degree, say --algorithm water-level"
    refuse_above(batch, 2, reason)
    logged = _logged(batch, known)
    if logged is None or not (logged.matched or logged.flow):
        return logged
    if logged.matched and logged.flow:
        raise CertifyError("log only one of matched and flow", batch.lines[0])
    field = "flow" if logged.flow else "matched"
    if field != algorithm.decision_field:
        other = algorithms.logging_decisions_as(field)
        cause = f"'{field}' belongs to {other.title}, not to {algorithm.title}"
        raise CertifyError(f"{cause}; say --algorithm {other.name}", batch.lines[0])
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
