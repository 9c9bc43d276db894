"""The library: `verify`, `alpha`, `audit`, `check` and `Auditor`. Bad input raises CertifyError."""

from __future__ import annotations

import contextlib
import operator
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from . import files
from .algorithms import HALF_HALF
from .algorithms.alpha import alpha_table
from .kernel.errors import CertifyError, quote
from .kernel.numbers import ZERO, Exact, parse
from .number import Number, to_text
from .paper.results import VerifyResult
from .replay.audit import Replay, pick_algorithm
from .replay.recheck import recheck
from .replay.results import AuditResult, CheckResult, Failure, Step
from .replay.watchers import StepTable, Watcher, step_range
from .traces.model import Batch, Options, Reading, batched
from .traces.reader import Source, read
from .traces.records import Records

__all__ = [
    "AuditResult",
    "Auditor",
    "CertifyError",
    "CheckResult",
    "Failure",
    "Number",
    "Step",
    "VerifyResult",
    "alpha",
    "audit",
    "check",
    "verify",
]


def option(name: str, value: object, zero: bool = False) -> Exact | None:
    """A positive number given as text or as a Python number; `zero` also allows 0."""
    if value is None:
        return None
    try:
        number = parse(to_text(value))
    except CertifyError as error:
        raise CertifyError(f"--{name}: {error.cause}") from None
    if number < 0 or (number == 0 and not zero):
        raise CertifyError(f"--{name} must be {'at least' if zero else 'above'} 0")
    return number


def verify(
    statements: str | Iterable[str] = (), *, ratio: object = None, alpha: files.Path | None = None
) -> VerifyResult:
    """Re-check the paper, or some of its statements, such as 'lemma-9'.

    With `ratio`, also decide whether Half-Half is that competitive. With `alpha` too, check the
    table of k,alpha in that file for it.
    """
    from .paper.verify import verify_paper  # this loads sympy

    names = [statements] if isinstance(statements, str) else list(statements)
    return verify_paper(names, option("ratio", ratio), alpha)


def alpha(k: int) -> Number:
    """α(k) of Definition 8, exactly."""
    if isinstance(k, bool) or not hasattr(k, "__index__"):
        raise CertifyError(f"the level {quote(k)} is not an integer")
    return Number(alpha_table(operator.index(k))[-1])


class _Unproved(Exception):
    """Leaves the block that writes a certificate, so that none is kept."""


def audit(
    source: Source,
    *,
    algorithm: str | None = None,
    ratio: object = None,
    tolerance: object = None,
    certificate: files.Path | None = None,
    steps: str | int | range | None = None,
    order: Iterable[Any] | None = None,
    progress: files.Progress | None = None,
    watchers: Sequence[Watcher] = (),
    **reading: Any,
) -> AuditResult:
    """Replay a trace and have the kernel check every step.

    `source` is a path, an iterable of neighbour tuples or records, a data frame, or a networkx
    bipartite graph whose online vertices arrive in `order`. A `certificate` file is written only
    if the verdict is verified. `steps` is 'all', N or 'A-B'. `reading` takes the command line's
    `columns`, `layout`, `header`, `separator` and `missing`.
    """
    path = source if isinstance(source, str | os.PathLike) else None
    bound, slack = option("ratio", ratio), option("tolerance", tolerance, zero=True) or ZERO
    table = None if steps is None else StepTable(step_range(steps))
    trace = read(source, Options(**reading), order, progress)
    files.refuse_overlap([path], [certificate])
    with contextlib.suppress(_Unproved), contextlib.ExitStack() as stack:
        sink = stack.enter_context(files.writing(certificate)) if certificate else None
        stack.enter_context(files.named(path or trace.reading.source))
        if (batch := next(trace.batches, None)) is None:
            raise CertifyError("there are no arrivals")
        chosen = pick_algorithm(algorithm, trace.reading, batch)
        watching = [*watchers, table] if table else watchers
        replay = Replay(chosen, trace.reading, bound, slack, sink, watching)
        while batch:
            replay.admit(batch)
            replay.feed(batch)
            batch = next(trace.batches, None)
        result = replay.result()
        if not result.verified:
            raise _Unproved
        if sink:
            sink.write(replay.certificate.last_line())
    return replace(result, steps=table.steps) if table else result


def check(
    path: files.Path,
    *,
    trace: Source | None = None,
    order: Iterable[Any] | None = None,
    progress: files.Progress | None = None,
    **reading: Any,
) -> CheckResult:
    """Re-check a certificate with the kernel. With `trace`, confirm that it is about that trace."""
    if not isinstance(path, str | os.PathLike):
        raise CertifyError(f"{quote(path)} is not the path of a certificate")
    if path == "-" and isinstance(trace, str) and trace == "-":
        raise CertifyError("the certificate and the trace cannot both be standard input")
    arrivals = None if trace is None else read(trace, Options(**reading), order)
    with files.named(path), files.reading(path, progress) as stream:
        return recheck(stream, arrivals)


class Auditor:
    """An audit that takes one arrival at a time, inside your own loop or test suite."""

    def __init__(
        self, algorithm: str = HALF_HALF, *, ratio: object = None, tolerance: object = None
    ) -> None:
        reading = Reading("the arrivals", "Python objects")
        self._records, self._latest = Records(Options(), reading), StepTable(step_range("all"))
        self._replay = Replay(
            pick_algorithm(algorithm, reading, Batch([], [])),
            reading,
            option("ratio", ratio),
            option("tolerance", tolerance, zero=True) or ZERO,
            watchers=[self._latest],
        )
        self._broken: CertifyError | None = None

    def add(self, neighbors: Iterable[Any] | Mapping[str, Any], **log: Any) -> Step:
        """Check one arrival. `log` takes matched, flow, alpha, beta, x and delta_p.

        A malformed arrival raises and is left out. After a step that cannot be judged, every call
        raises.
        """
        if self._broken:
            raise self._broken
        if unknown := log.keys() - {"matched", "flow", "alpha", "beta", "x", "delta_p", "id"}:
            raise CertifyError(f"{quote(sorted(unknown))} is not something that a run logs")
        record = neighbors if isinstance(neighbors, Mapping) else {"neighbors": neighbors}
        step = self._replay.certificate.arrivals + 1
        if (arrival := self._records.arrival({**record, **log}, step)) is None:
            raise CertifyError("this is a header, not an arrival")
        if self._records.reading.layout == "edges":
            self._records.reading.layout = "pairs"
            raise CertifyError("an auditor takes whole arrivals, not single edges")
        self._replay.admit(batch := next(batched([arrival])))
        try:
            self._replay.feed(batch)
        except CertifyError as error:
            self._broken = error
            raise
        return self._latest.steps.pop()

    @property
    def first_failure(self) -> Failure | None:
        if self._broken:
            raise self._broken
        if self._replay.certificate.rejection:
            return self.result().first_failure
        return self._replay.failure

    @property
    def verified(self) -> bool:
        """Whether the kernel has accepted every step so far. It takes constant time."""
        return self.first_failure is None and self._replay.certificate.arrivals > 0

    def result(self) -> AuditResult:
        """The whole result so far. More arrivals may follow."""
        if self._broken:
            raise self._broken
        return self._replay.result()
