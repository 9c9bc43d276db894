"""`certify expect`."""

from __future__ import annotations

import contextlib
import sys
from argparse import Namespace

from ... import files
from ...explore import expecting
from ...explore.results import ExpectResult
from ...number import Number, as_json
from ...report import explore_text
from ...traces import writers
from ..arguments import state_limit
from ..messages import notify
from ..progress import work_done
from ..reading_options import reading_keywords
from ..rule_output import report_stream_for_rule


def main(arguments: Namespace) -> int:
    """Print a rule's expectation on a trace, and write the probability of each edge."""
    path = arguments.output
    stream = report_stream_for_rule(arguments.rule, [arguments.trace, arguments.weights], path)
    reading, unit = reading_keywords(arguments), "samples" if arguments.samples else "arrivals"
    with files.Outputs() as outputs:
        log = outputs.open(path) if path else None
        # What the rule prints must not get into the report.
        with contextlib.redirect_stdout(sys.stderr), work_done(unit) as progress:
            result = expecting.expect(
                arguments.trace,
                arguments.rule,
                samples=arguments.samples,
                seed=arguments.seed,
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
    def record(flows: dict[str, Number]) -> dict[str, object]:
        fields = {"weight": result.weights, "flow": flows}
        return {"neighbors": list(flows)} | {
            key: {name: values[name].exact for name in flows}
            for key, values in fields.items()
            if values is not None
        }

    writers.write_native(stream, map(record, result.flows))
