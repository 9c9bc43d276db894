"""Streams that write every byte, or else raise an error that names what could not be written."""

from __future__ import annotations

import codecs
import contextlib
import errno
import io
from collections.abc import Callable, Iterator
from typing import Any, TextIO

from ..kernel.errors import CertifyError
from ..kernel.streams import write_all

STANDARD_OUTPUT, STANDARD_ERROR = "standard output", "standard error"
BUFFER = 1 << 16  # bytes

Send = Callable[[bytes], object]  # takes all the bytes, or raises


@contextlib.contextmanager
def blaming(name: str) -> Iterator[None]:
    """Report the system's refusal as a fault of this output. A closed pipe stays what it is."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise CertifyError(f"cannot write it: {cause}", file=name) from None


@contextlib.contextmanager
def blaming_temporary_folder(kept: str) -> Iterator[None]:
    """Report the system's refusal as a fault of the folder in which something is `kept`."""
    try:
        yield
    except OSError as error:
        cause = f"cannot keep {kept} in it: {error.strerror}. Set TMPDIR to another folder"
        raise CertifyError(cause, file="the folder for temporary files") from None


def closed_error() -> OSError:
    """What a write to a descriptor that is not open for writing gives."""
    return OSError(errno.EBADF, "it is not open for writing")


def sender(stream: TextIO | None) -> Send:
    """What sends UTF-8 to a standard stream. Python has None for one that is closed."""
    decoder = codecs.getincrementaldecoder("utf-8")()

    def send(data: bytes) -> None:
        if stream is None:
            raise closed_error()
        if hasattr(stream, "buffer"):
            stream.flush()
            write_all(stream.buffer, data)
        else:  # it takes only text, as in a notebook
            stream.write(decoder.decode(data))
        stream.flush()

    return send


class Channel(io.RawIOBase):
    """A raw stream that hands its bytes to `send`. Closing it drops what a buffer above it holds.

    One that stands in for an `original` stream has that one's descriptor.
    """

    def __init__(self, name: str, send: Send, original: TextIO | None = None) -> None:
        self.name, self._send, self._original = name, send, original

    def writable(self) -> bool:
        """Always true, which lets a BufferedWriter wrap this stream."""
        return True

    def write(self, data: Any) -> int:
        """Send all the bytes, and return their count."""
        with blaming(self.name):
            self._send(bytes(data))
        return len(data)

    def fileno(self) -> int:
        """The original's descriptor."""
        return self._original.fileno() if self._original else super().fileno()

    def isatty(self) -> bool:
        """Whether the original is a terminal."""
        try:
            return self._original is not None and self._original.isatty()
        except (ValueError, AttributeError):  # it is closed, or it only has `write` and `flush`
            return False
