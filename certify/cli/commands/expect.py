"""`certify expect`."""

from __future__ import annotations

import contextlib
import sys
from argparse import Namespace

from ... import files
from ...explore import expecting
from ...explore.results import ExpectResult
from ...explore.rules import file_of
from ...number import as_json
from ...report import explore_text
from ...traces import writers
from ..arguments import state_limit
from ..messages import notify, report_stream
from ..progress import work_done
from ..reading_options import reading_keywords


def main(arguments: Namespace) -> int:
    """Print a rule's exact expectation on a trace, and write the probability of each edge."""
    path = arguments.output
    stream = report_stream([arguments.trace, file_of(arguments.rule)], [path])
    reading = reading_keywords(arguments)
    with files.Outputs() as outputs:
        log = outputs.open(path) if path else None
        # What the rule prints must not get into the report.
        with contextlib.redirect_stdout(sys.stderr), work_done("arrivals") as progress:
            result = expecting.expect(
                arguments.trace,
                arguments.rule,
                progress=progress,
                **reading,
                **state_limit(arguments),
            )
        if log:
            _write_flows(log, result)
    notify("warning", result.warnings)
    more = [("flows", path)] if path else []
    stream.write(as_json(result) if arguments.json else explore_text.expectation(result, more))
    return 0


def _write_flows(stream: files.Output, result: ExpectResult) -> None:
    records = (
        {"neighbors": list(flows), "flow": {name: chance.exact for name, chance in flows.items()}}
        for flows in result.flows
    )
    writers.write_native(stream, records)
