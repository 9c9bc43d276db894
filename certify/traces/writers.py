"""Write traces: the native JSON Lines form, and the plain form."""

from __future__ import annotations

import json
from collections.abc import Iterable
from itertools import islice
from typing import Any

from ..files import Output
from .model import BATCH
from .records import FORMAT, VERSION

_encode = json.JSONEncoder(check_circular=False).encode


def _write(stream: Output, lines: Iterable[str]) -> None:
    source = iter(lines)
    while some := list(islice(source, BATCH)):
        stream.write("\n".join([*some, ""]).encode())


def write_native(stream: Output, records: Iterable[dict[str, Any]], **header: Any) -> None:
    """Write JSON Lines: the format, its version and `header` first, then one record a line."""
    _write(stream, [_encode({"format": FORMAT, "version": VERSION, **header})])
    _write(stream, map(_encode, records))


def write_plain(stream: Output, arrivals: Iterable[tuple[int, ...]], degree: int = 2) -> None:
    """Write one arrival a line, with spaces between its neighbours, under a header: # i1 i2."""
    _write(stream, [" ".join(["#", *(f"i{place}" for place in range(1, degree + 1))])])
    _write(stream, (" ".join(map(str, arrival)) for arrival in arrivals))
