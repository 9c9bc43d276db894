"""The paths of a command that runs a user's rule."""

from __future__ import annotations

import os
from importlib.machinery import all_suffixes
from typing import TextIO

from ..explore.rules import file_of
from ..kernel.errors import CertifyError
from .messages import report_stream


def report_stream_for_rule(rule: str | None, inputs: list[str], path: str | None) -> TextIO:
    """Check the paths, and return the stream for the report.

    Which modules a rule imports is known only once it has run, so no module at all is replaced.
    """
    stream = report_stream([*inputs, file_of(rule or "")], [path])
    if path and os.path.isfile(path) and os.path.realpath(path).endswith(tuple(all_suffixes())):
        cause = "it is a Python module, which the rule may import; write to another path"
        raise CertifyError(cause, file=path)
    return stream
