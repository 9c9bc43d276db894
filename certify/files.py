"""Open inputs, compressed or not, and write outputs whole or not at all."""

from __future__ import annotations

import contextlib
import importlib
import io
import os
import stat
import sys
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

from .kernel.errors import CertifyError

Path = str | os.PathLike[str]
Progress = Callable[[int], object]  # told how many more bytes were read
_COMPRESSED = {b"\x1f\x8b": "gzip", b"BZh91AY": "bz2", b"\xfd7zXZ\x00": "lzma"}


def display_name(path: Path) -> str:
    """What messages call an input: its path, or "standard input" for `-`."""
    return "standard input" if path == "-" else os.fspath(path)


class _Input(io.RawIOBase):
    """A stream whose first bytes are known, and whose faults are CertifyErrors."""

    def __init__(self, stream: IO[bytes], progress: Progress | None = None) -> None:
        self.stream, self.progress = stream, progress
        self.head = self._take(8)

    def readable(self) -> bool:
        """Always true, which lets a BufferedReader wrap this stream."""
        return True

    def readinto(self, buffer: Any) -> int:
        """Fill the buffer from the known first bytes, and then from the stream; 0 at the end."""
        data = self.head[: len(buffer)] or self._take(len(buffer))
        self.head = self.head[len(data) :]
        buffer[: len(data)] = data
        return len(data)

    def _take(self, size: int) -> bytes:
        from lzma import LZMAError

        try:
            data = self.stream.read(size)
        except (OSError, EOFError, zlib.error, LZMAError) as error:
            raise CertifyError(f"it is damaged or cut short ({error}); copy it again") from None
        if self.progress:
            self.progress(len(data))
        return data


@contextlib.contextmanager
def reading(path: Path, progress: Progress | None = None) -> Iterator[IO[bytes]]:
    """The bytes of a file or of `-`, decompressed if they are gzip, bzip2 or xz."""
    if progress is not None and not callable(progress):
        raise CertifyError("progress must be a function, which is told the bytes read")
    with contextlib.ExitStack() as stack:
        try:
            file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        except (OSError, ValueError, AttributeError) as error:
            cause = getattr(error, "strerror", error)
            raise CertifyError(f"cannot read it: {cause}", file=display_name(path)) from None
        with named(path):
            raw = _Input(file, progress)
            for magic, module in _COMPRESSED.items():
                if raw.head.startswith(magic):
                    raw = _Input(importlib.import_module(module).open(io.BufferedReader(raw)))
                    break
        yield io.BufferedReader(raw, 1 << 16)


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
