"""`certify audit`."""

from __future__ import annotations

from argparse import Namespace

from ... import files
from ...library.audits import AuditFiles, Input, audit_and_write, audit_options
from ...traces.options import Options
from ..audit_output import AuditOutput
from ..messages import notify, report_stream
from ..progress import bytes_read
from ..reading_options import reading_keywords


def main(arguments: Namespace) -> int:
    """Replay a trace, and report on it in every form that was asked for."""
    paths = {kind: getattr(arguments, kind) for kind in ("certificate", "report", "picture")}
    stream = report_stream([arguments.trace, arguments.weights], list(paths.values()))
    output = AuditOutput(arguments)
    with output.display as display:
        if output.steps_only:  # these are a file of their own, which only standard output takes
            files.check_outputs([], [*paths.values(), "-"])
        given = Input(arguments.trace, Options.of(**reading_keywords(arguments)))
        options = audit_options(
            arguments.algorithm, arguments.ratio, arguments.tolerance, arguments.degree
        )
        to_write = AuditFiles(**paths, fit=arguments.fit)
        with bytes_read(arguments.trace) as progress:
            result = audit_and_write(given, options, to_write, display, progress)
        if arguments.certificate and not result.verified:
            notify("note", ["no certificate was written, because the trace is refuted"])
            del paths["certificate"]
        output.write(result, [(kind, path) for kind, path in paths.items() if path], stream)
    return 0 if result.verified else 1
