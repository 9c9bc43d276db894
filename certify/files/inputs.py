"""Open an input, compressed or not."""

from __future__ import annotations

import contextlib
import io
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from itertools import chain
from typing import IO, Any

from ..kernel.errors import CertifyError
from . import archives

Path = str | os.PathLike[str]
Progress = Callable[[int], object]  # told how many more bytes were read


def display_name(path: Path) -> str:
    """What messages call an input: its path, or "standard input" for `-`."""
    return "standard input" if path == "-" else os.fspath(path)


@contextlib.contextmanager
def named(path: Path) -> Iterator[None]:
    """Put the file's name on every CertifyError that has none."""
    try:
        yield
    except CertifyError as error:
        error.file = error.file or display_name(path)
        raise


@contextlib.contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise CertifyError(f"cannot read it: {cause}", file=display_name(path)) from None


class _Pieces(io.RawIOBase):
    """Pieces of bytes, none of them empty, as a stream."""

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces, self._rest = pieces, b""

    def readable(self) -> bool:
        """Always true, which lets a BufferedReader wrap this stream."""
        return True

    def readinto(self, buffer: Any) -> int:
        """Put the next bytes in the buffer, and return their count: 0 at the end."""
        piece = self._rest or next(self._pieces, b"")
        size = min(len(piece), len(buffer))
        buffer[:size], self._rest = piece[:size], piece[size:]
        return size


def _stream(pieces: Iterator[bytes]) -> IO[bytes]:
    return io.BufferedReader(_Pieces(pieces), archives.PIECE)


def _pieces(path: Path, file: IO[bytes]) -> Iterator[bytes]:
    with _blaming(path):
        while (piece := file.read(archives.PIECE)) != b"":
            if piece is None:
                raise OSError("it is set not to block, so a pause would pass for its end")
            yield piece


def _reported(pieces: Iterator[bytes], progress: Progress | None) -> Iterator[bytes]:
    for piece in pieces:
        if progress:
            progress(len(piece))
        yield piece


@contextlib.contextmanager
def reading(path: Path, progress: Progress | None = None) -> Iterator[IO[bytes]]:
    """The bytes of a file or of `-`, unpacked if they are gzip, bzip2 or xz."""
    if progress is not None and not callable(progress):
        raise CertifyError("progress must be a function, which is told the bytes read")
    if not os.fspath(path):
        raise CertifyError("the path of an input is empty")
    with contextlib.ExitStack() as stack:
        with _blaming(path):
            if path == "-" and sys.stdin is None:
                raise OSError("it is closed")
            file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        pieces = _pieces(path, file)
        start = next(pieces, b"")
        pieces = chain(filter(None, [start]), pieces)
        if not (kind := archives.format_of(start)):
            yield _stream(_reported(pieces, progress))
            return
        with _blaming(path), named(path):
            copy = stack.enter_context(tempfile.TemporaryFile())  # a pipe cannot be read twice
            size = sum(map(copy.write, pieces))
            copy.seek(0)
            archives.refuse_unsound(copy, kind, size)
            copy.seek(0)
        yield _stream(archives.unpacked(_stream(_reported(_pieces(path, copy), progress)), kind))
