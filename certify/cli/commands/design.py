"""`certify design`."""

from __future__ import annotations

import contextlib
import sys
from argparse import Namespace

from ... import files
from ...library.designs import design
from ...number import as_json
from ...report import design_text
from ..messages import notify
from ..rule_output import report_stream_for_rule


def main(arguments: Namespace) -> int:
    """Find a level table, and write it once the kernel has accepted it."""
    stream = report_stream_for_rule(arguments.pick, [], arguments.output)

    def progress(levels: int, ratio: float) -> None:
        notify("design", [f"{levels} of {arguments.levels} levels give about {ratio:.6f}"])

    with files.Outputs() as outputs:
        table = outputs.open(arguments.output)
        with contextlib.redirect_stdout(sys.stderr):  # what a pick prints is no part of the table
            result = design(arguments.degree, arguments.levels, arguments.pick, progress=progress)
        table.write(result.text.encode())
    report = design_text.render(result, arguments.levels, arguments.output)
    stream.write(as_json(result) if arguments.json else report)
    return 0
