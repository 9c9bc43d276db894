"""`certify check`."""

from __future__ import annotations

from argparse import Namespace

from ...library.audits import check_file
from ...traces.options import Options
from ..audit_output import AuditOutput
from ..messages import report_stream
from ..progress import bytes_read
from ..reading_options import reading_keywords


def main(arguments: Namespace) -> int:
    """Re-check a stored certificate."""
    path, trace = arguments.certificate, arguments.trace
    stream, output = report_stream([path, trace, arguments.weights], []), AuditOutput(arguments)
    with output.display as display:
        options = Options.of(**reading_keywords(arguments))
        with bytes_read(path) as progress:
            result = check_file(
                path, trace, options, arguments.ratio, arguments.tolerance, display, progress
            )
        output.write(result, [], stream)
    return 0 if result.verified else 1
