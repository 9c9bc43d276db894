"""Audit a source from its first arrival to its last, and write its certificate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .. import files
from ..kernel.exact import Exact
from ..producers.draft import Draft
from ..producers.first_pass import TwoPasses
from ..producers.subject import open_subject
from ..producers.writer import Sink
from ..traces.reader import Trace
from .audit import Audit
from .findings import AuditFindings
from .garbage_collection import rare_collections
from .logged_fields import peek_for_duals
from .steps import Watcher
from .tolerances import Tolerances


class AuditOptions(NamedTuple):
    """What a user asked an audit to prove. None leaves a choice to the trace."""

    algorithm: str | None = None
    ratio: Exact | None = None
    tolerance: Exact | None = None
    degree: int | None = None


def audit_trace(
    trace: Trace,
    options: AuditOptions,
    passes: TwoPasses,
    sink: Sink | None = None,
    watchers: Sequence[Watcher] = (),
) -> AuditFindings:
    """Audit a trace. What goes to the `sink` is a whole certificate only if it is verified."""
    with passes, rare_collections(), files.named(trace.reading.source), files.spool() as spool:
        subject, batches = open_subject(trace, options.algorithm, options.degree, passes)
        logs_duals, batches = peek_for_duals(batches)
        tolerances = Tolerances.of(subject, options.tolerance, logs_duals)
        draft = Draft(spool) if sink and tolerances.steps != tolerances.least else None
        audit = Audit(subject, trace.reading, options.ratio, tolerances, draft or sink, watchers)
        for batch in batches:
            audit.admit(batch)
            audit.feed(batch)
        audit.end()
        findings = audit.findings()
        if sink and findings.verified:
            if draft:
                draft.publish(audit.writer, audit.stated_tolerance, sink)
            else:
                sink.write(audit.writer.last_line())
    return findings
