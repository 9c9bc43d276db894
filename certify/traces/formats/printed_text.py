"""A file of printed values: what print() gives for each arrival, or for the list of them all."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...kernel.errors import CertifyError
from .. import printed
from ..dialects import PrintedDialect
from ..model import Batch, Recorder
from ..spelling import NONE_WORDS, NULLS
from ..text import Text, is_comment
from .documents import opened
from .records import Records

# In what a program printed, these are no names. The parser knows nan, which a dual must not be.
_NULLS = (NONE_WORDS | NULLS) - {"", "-", "nan"}


def _texts(text: Text, recorder: Recorder) -> Iterator[tuple[int, str]]:
    """Each value's text and first line. It ends with the line that closes its last bracket."""
    parts: list[str] = []
    start = depth = size = 0
    for line, content in text.lines():
        if not parts and (not content.strip() or is_comment(content)):
            recorder.skip("comment" if content.strip() else "blank")
            continue
        start = start if parts else line
        parts.append(content)
        depth += printed.left_open(content)
        size += len(content) + 1
        if depth <= 0 or size > printed.MAX_LENGTH + 1:
            yield start, "\n".join(parts)
            parts, depth, size = [], 0, 0
    if parts:
        yield start, "\n".join(parts)


def values(text: Text, recorder: Recorder) -> Iterator[tuple[int, Any]]:
    """Each printed value, with the line on which it starts."""
    for line, content in _texts(text, recorder):
        try:
            if not printed.looks_printed(content.strip().removesuffix(",")):
                printed.parse(content)  # for a more exact complaint, if there is one
                raise CertifyError("this is no printed list, as the lines above it are")
            yield line, printed.parse(content, _NULLS)
        except CertifyError as error:
            raise CertifyError(error.cause, line) from None


def parse(text: Text, dialect: PrintedDialect, recorder: Recorder) -> Iterator[Batch]:
    """The arrivals of a file of printed values."""
    records = Records(dialect.options, recorder)
    return records.read(opened(values(text, recorder), records, "one printed value"))
