"""Tell a text of values from a table, and from the formats that are not read."""

from __future__ import annotations

import re

from ..kernel.errors import CertifyError
from . import printed, rows
from .text import PIECE, Text

_COMMENTS = re.compile(r"(?:[ \t]*(?:(?:[#%]|```).*)?\n)*+[ \t]*")
_OTHER_FORMATS = {  # by how each starts
    "GML": r"((Creator|Version) .*\n\s*)*graph\s*\[",
    "GraphML, XML or HTML": r"<[?!a-z]",
    "Pajek": r"(?i)\*(vertices|network)",
    "Graphviz": r"(/\*.*\n)?(strict\s+)?(di)?graph\b.*\{",
    "graph6": r">>\w+6<<",
    "LaTeX": r"\\(begin|documentclass)",
}


def holds_values(text: Text, remedy: str) -> bool:
    """Whether a text is JSON or printed values. One in a format that is not read is refused."""
    start = _COMMENTS.sub("", text.start(PIECE), count=1)
    for name, pattern in _OTHER_FORMATS.items():
        if re.match(pattern, start):
            raise CertifyError(f"this is {name}, which is not read; {remedy}")
    first = start.partition("\n")[0].rstrip(", ")
    is_a_row = first[:1] not in "[{" and printed.left_open(first) == 0 and rows.separator_in(first)
    return bool(printed.STARTS_A_VALUE.match(start)) and not is_a_row
