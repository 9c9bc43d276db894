"""Play an algorithm on a trace, and write its certificate or its log.

The kernel takes nothing here on trust. That a certificate is about the trace rests on this code.
Beside the kernel, only this package knows that certificates have versions.
"""

from __future__ import annotations

from ..kernel.exact import Exact
from .flow_producer import FlowProducer
from .level_producer import LevelProducer
from .producer import Producer
from .subject import Subject
from .writer import Sink


def producer_for(
    subject: Subject, ratio: Exact | None, tolerance: Exact, sink: Sink | None
) -> Producer:
    """A subject with levels gets certificate version 1, one with weights 3, and any other 2."""
    if subject.algorithm and subject.has_levels:
        return LevelProducer(subject.algorithm, ratio, tolerance, sink)
    return FlowProducer(subject, ratio, tolerance, sink)
