"""`certify run`."""

from __future__ import annotations

from argparse import Namespace

from ... import files
from ...library.making_traces import played
from ...producers.first_pass import TwoPasses
from ...traces import writers
from ...traces.options import Options
from ...traces.reader import read
from ..messages import notify
from ..progress import bytes_read
from ..reading_options import reading_keywords


def main(arguments: Namespace) -> int:
    """Play an algorithm on a trace's arrivals, and write its log."""
    files.check_outputs([arguments.trace, arguments.weights], [arguments.output])
    with (
        files.Outputs() as outputs,
        bytes_read(arguments.trace) as progress,
        TwoPasses(progress) as passes,
        files.named(arguments.trace),
    ):
        stream = outputs.open(arguments.output)
        trace = read(
            arguments.trace, Options.of(**reading_keywords(arguments)), progress=passes.progress
        )
        player, records = played(
            trace, passes, arguments.algorithm, arguments.degree, arguments.seed, arguments.duals
        )
        writers.write_native(stream, records, **player.header(), seed=arguments.seed)
    reading = trace.reading
    ignored = list(reading.ignored)
    if player.found_logs:
        ignored.append("the trace's own decisions and duals")
    notify("note", [f"read as {reading.describe()}", *(f"ignored {label}" for label in ignored)])
    notify("warning", reading.warnings)
    return 0
