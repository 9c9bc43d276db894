"""Columns: a field that is left out is named, and must not look like part of a log."""

from __future__ import annotations

from ...kernel.errors import quote
from ..model import Recorder
from ..sniff import fields


def leave_out(recorder: Recorder, kind: str, name: str, echoes: bool = False) -> None:
    """Name an unused field or attribute in the report, with a doubt if it looks like a log's."""
    recorder.ignore(f"{kind} {quote(name)}")
    for doubt in fields.about_unused(kind, name, echoes):
        recorder.doubt(doubt)
