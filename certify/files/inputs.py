"""Open inputs, compressed or not."""

from __future__ import annotations

import contextlib
import io
import math
import os
import select
import sys
from collections.abc import Callable, Iterator
from typing import IO, Any

from .. import compression
from ..kernel.errors import CertifyError

Path = str | os.PathLike[str]
Progress = Callable[[int], object]  # told how many more bytes were read

# How many more bytes of an archive are read after an error, in case damage is the true cause. The
# file is refused either way, so a huge one is not worth reading to its end.
_SEARCH_FOR_DAMAGE = 1 << 26


def display_name(path: Path) -> str:
    """What messages call an input: its path, or "standard input" for `-`."""
    return "standard input" if path == "-" else os.fspath(path)


class _Content(io.RawIOBase):
    """Pieces of bytes as a stream. Once it has failed it keeps failing, and never seems to end."""

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces = pieces
        self._piece = memoryview(b"")
        self._fault: CertifyError | None = None

    def readable(self) -> bool:
        """Always true, which lets a BufferedReader wrap this stream."""
        return True

    def readinto(self, buffer: Any) -> int:
        """Put the next bytes in the buffer, and return their count: 0 at the end."""
        piece = self._piece or memoryview(self._next_piece())
        size = min(len(piece), len(buffer))
        buffer[:size], self._piece = piece[:size], piece[size:]
        return size

    def skip(self, limit: float = math.inf) -> None:
        """Read on to the end, or for about `limit` bytes, only to meet any fault that is there."""
        while limit > 0 and not self._fault and (piece := self._next_piece()):
            limit -= len(piece)

    def _next_piece(self) -> bytes:
        if self._fault:
            raise self._fault
        try:
            return next(self._pieces, b"")
        except CertifyError as error:
            self._fault = error
            raise


def _pieces(file: IO[bytes], progress: Progress | None) -> Iterator[bytes]:
    while True:
        try:
            while (piece := file.read(compression.PIECE)) is None:  # empty, and set not to block
                select.select([file], [], [])
        except OSError as error:
            raise CertifyError(f"cannot read it: {error.strerror or error}") from None
        if not piece:
            return
        if progress:
            progress(len(piece))
        yield piece


@contextlib.contextmanager
def reading(path: Path, progress: Progress | None = None) -> Iterator[IO[bytes]]:
    """The bytes of a file or of `-`, decompressed if they are gzip, bzip2 or xz.

    A damaged archive can give wrong bytes long before its checksum tells. So what the block leaves
    of an archive is read when it ends, and damage overrules its result or its complaint.
    """
    if progress is not None and not callable(progress):
        raise CertifyError("progress must be a function, which is told the bytes read")
    if not os.fspath(path):
        raise CertifyError("the path of an input is empty")
    if path == "-" and sys.stdin is None:
        raise CertifyError("cannot read it: it is closed", file=display_name(path))
    with contextlib.ExitStack() as stack:
        try:
            file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        except (OSError, ValueError, AttributeError) as error:
            cause = getattr(error, "strerror", error)
            raise CertifyError(f"cannot read it: {cause}", file=display_name(path)) from None
        with named(path):
            unpacked = compression.unpack(_pieces(file, progress))
        content = _Content(unpacked.pieces)
        try:
            yield io.BufferedReader(content, compression.PIECE)
        except CertifyError:
            if unpacked.was_compressed:
                with named(path):
                    content.skip(_SEARCH_FOR_DAMAGE)
            raise
        if unpacked.was_compressed:
            with named(path):
                content.skip()


def refuse_damage(path: Path) -> None:
    """Raise a CertifyError if this is a damaged archive, or cannot be opened.

    A pipe cannot be read twice, so it passes.
    """
    if path != "-" and (os.path.isfile(path) or os.path.isdir(path) or not os.path.exists(path)):
        with reading(path):
            pass


@contextlib.contextmanager
def named(path: Path) -> Iterator[None]:
    """Put the file's name on every CertifyError that has none."""
    try:
        yield
    except CertifyError as error:
        error.file = error.file or display_name(path)
        raise
