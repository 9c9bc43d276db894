"""Write to a stream so that no byte is lost unnoticed."""

from __future__ import annotations

import select
from typing import IO


def write_all(stream: IO[bytes], data: bytes) -> None:
    """Write every byte, or raise OSError. Flush the stream first, as this goes past its buffer.

    Bytes left in a buffer would fail once more as Python ends, and change the exit status.
    """
    raw, rest = getattr(stream, "raw", stream), memoryview(data)
    while rest:
        if (count := raw.write(rest)) is None:  # it is full, and was set not to block
            select.select([], [raw], [])
        else:
            rest = rest[count:]
