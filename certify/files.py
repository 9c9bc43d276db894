"""Open inputs, compressed or not, and write outputs whole or not at all."""

from __future__ import annotations

import contextlib
import importlib
import io
import math
import os
import stat
import sys
from collections.abc import Callable, Iterator
from typing import IO, Any

from . import compression
from .kernel.errors import CertifyError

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
            piece = file.read(compression.PIECE)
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
    """Raise a CertifyError if this is a damaged archive. A pipe cannot be read twice, so passes."""
    if path != "-" and os.path.isfile(path):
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


def refuse_overlap(inputs: list[Path | None], outputs: list[Path | None]) -> None:
    """No output may be an input or another output, under any name or link."""

    def identity(path: Path) -> object:
        try:
            info = os.fstat(sys.stdin.fileno()) if path == "-" else os.stat(path)
        except (OSError, ValueError, AttributeError):
            return os.path.realpath(path)
        return (info.st_dev, info.st_ino) if stat.S_ISREG(info.st_mode) else object()

    taken = {identity(path): "the input" for path in inputs if path}
    for path in outputs:
        if path:
            key = "-" if path == "-" else identity(path)
            if key in taken:
                cause = f"it is also {taken[key]}; write to another path"
                raise CertifyError(cause, file=os.fspath(path))
            taken[key] = "another output"


@contextlib.contextmanager
def writing(path: Path) -> Iterator[IO[bytes]]:
    """Write to a spare file, which takes the name `path` only if the block ends normally.

    A name that ends in .gz is compressed. Standard output, devices and pipes cannot be replaced,
    so those are written directly.
    """
    if path == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    target = os.path.realpath(path)
    spare = os.path.join(os.path.dirname(target), f".certify-{os.urandom(6).hex()}.partial")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as stream:
                yield stream
            return
        with open(spare, "xb") as stream:
            if os.path.exists(target):
                os.chmod(spare, stat.S_IMODE(os.stat(target).st_mode))
            if target.endswith(".gz"):
                with importlib.import_module("gzip").GzipFile("", "wb", 6, stream, 0) as packed:
                    yield packed
            else:
                yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(spare, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CertifyError(f"cannot write it: {error.strerror}", file=os.fspath(path)) from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(spare)


def make_folder(path: Path) -> None:
    """Make sure that a folder and its parents exist, or raise a CertifyError that names it."""
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        cause = f"cannot make a folder of it: {error.strerror}"
        raise CertifyError(cause, file=os.fspath(path)) from None


def write_text(path: Path, text: str) -> None:
    """Write text as UTF-8, whole or not at all, as `writing` does."""
    with writing(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))
