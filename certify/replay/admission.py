"""What a trace must satisfy before it is replayed: one algorithm, and one kind of log."""

from __future__ import annotations

from typing import NamedTuple

from ..algorithms import HALF_HALF, RATIO, TITLE, WATER_LEVEL
from ..kernel.errors import CertifyError, quote
from ..traces.model import Batch, Reading


class Logged(NamedTuple):
    """What the trace logs. Each is on every arrival that has a neighbour, or on none."""

    matched: bool = False
    flow: bool = False
    duals: bool = False


def pick_algorithm(wanted: str | None, reading: Reading, first: Batch) -> str:
    """The one asked for, or else the one that the trace names or whose flows it logs."""
    if wanted not in (None, *RATIO):
        raise CertifyError(f"the algorithm {quote(wanted)} is not {' or '.join(RATIO)}")
    if wanted and reading.algorithm not in (None, wanted):
        reading.warn(f"the trace names {reading.algorithm}, and {wanted} was asked for")
    pours = any(log.flow is not None for log in first.logs or ())
    return wanted or reading.algorithm or (WATER_LEVEL if pours else HALF_HALF)


def _logged(batch: Batch, known: Logged | None) -> Logged | None:
    if batch.logs is None and not (known and any(known)):
        return Logged() if any(batch.neighbors) else known
    for line, names, log in batch.arrivals():
        kinds = (log.matched is not None, log.flow is not None, log.claims_duals)
        if kinds == known or not (names or any(kinds)):
            continue
        known = known or Logged(*kinds)
        for what, here, before in zip(
            ("matched", "flow", "alpha or beta"), kinds, known, strict=True
        ):
            if here != before and (names or here):
                cause = f"this arrival has {'' if here else 'no '}{what}, unlike the first one"
                raise CertifyError(f"{cause}; log it on every line or on none", line)
    return known


def admitted(batch: Batch, algorithm: str, known: Logged | None) -> Logged | None:
    """What the trace logs, with this batch. None while no arrival has had a neighbour."""
    logged = _logged(batch, known)
    if logged and logged.matched and logged.flow:
        raise CertifyError("log only one of matched and flow", batch.lines[0])
    if logged and (logged.flow if algorithm == HALF_HALF else logged.matched):
        field, other = ("flow", WATER_LEVEL) if logged.flow else ("matched", HALF_HALF)
        cause = f"'{field}' belongs to {TITLE[other]}, not to {TITLE[algorithm]}"
        raise CertifyError(f"{cause}; say --algorithm {other}", batch.lines[0])
    return logged
