"""Run an audit with a watcher, as the page's charts do."""

from certify.auditing.whole_trace import AuditOptions, audit_trace
from certify.producers.first_pass import TwoPasses
from certify.traces.reader import read


def watched(arrivals, watcher, algorithm=None):
    return audit_trace(read(arrivals), AuditOptions(algorithm), TwoPasses(None), None, [watcher])
