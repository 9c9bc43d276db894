"""Write to a stream so that no byte is lost unnoticed, and no input is spoiled."""

from __future__ import annotations

import os
import select
import stat
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, TextIO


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


def goes_to(stream: TextIO | None, paths: Sequence[str]) -> bool:
    """Whether a stream is redirected to one of these ordinary files. `-` is standard input's."""
    for path in paths:
        with suppress(OSError, ValueError):  # one of the two is no file
            file = os.stat(0 if path == "-" else path)
            is_same = stream and os.path.samestat(file, os.fstat(stream.fileno()))
            if is_same and stat.S_ISREG(file.st_mode):
                return True
    return False


def stream_for_errors(inputs: Sequence[str]) -> TextIO | None:
    """Standard error, or else standard output, so long as it goes to none of the `inputs`."""
    return next((each for each in (sys.stderr, sys.stdout) if not goes_to(each, inputs)), None)
