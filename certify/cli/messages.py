"""Notes and warnings go to standard error, and a report to the stream that is free."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import TextIO

from .. import files
from ..kernel.errors import CertifyError
from ..report.escape import terminal


class UsageError(CertifyError):
    """A command line that cannot be parsed. `usage` is shown above the cause."""

    def __init__(self, cause: str, usage: str) -> None:
        super().__init__(cause)
        self.usage = usage


def notify(kind: str, texts: Iterable[str]) -> None:
    """Print each text on a line that starts with its kind, such as "warning"."""
    for text in texts:
        print(f"{kind}: {terminal(text)}", file=sys.stderr)


def report_stream(inputs: list[str | None], outputs: list[str | None]) -> TextIO:
    """Check a command's paths before it starts, and return the stream for its report.

    That is standard output, or standard error if standard output carries one of the `outputs`.
    """
    if any(map(files.is_standard_output, outputs)):
        files.check_outputs(inputs, outputs)
        return sys.stderr
    files.check_outputs(inputs, [*outputs, "-"])
    return sys.stdout
