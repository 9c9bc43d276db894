"""What a command changes in its process while it runs. All of it is put back afterwards."""

from __future__ import annotations

import contextlib
import io
import signal
import sys
from collections.abc import Iterator
from typing import TextIO


@contextlib.contextmanager
def _reopened(stream: TextIO) -> Iterator[TextIO]:
    """The process's own stream with a buffer of ours, which is flushed if the block ends normally.

    Bytes left in Python's own buffer would fail as it ends, and change the exit status. Without a
    buffer, as under `python -u`, it would not notice a short write.
    """
    if stream is None or stream not in (sys.__stdout__, sys.__stderr__):
        yield stream
        return
    by_line = stream is sys.__stderr__ or stream.isatty()
    raw = io.FileIO(stream.fileno(), "w", closefd=False)
    ours = io.TextIOWrapper(io.BufferedWriter(raw), "utf-8", "backslashreplace", "\n", by_line)
    try:
        yield ours
        ours.flush()
    finally:
        raw.close()  # drops what is left


@contextlib.contextmanager
def guarded_streams() -> Iterator[None]:
    """Have sys.stdout and sys.stderr write all of their text as UTF-8, or raise an OSError.

    A closed standard error drops its notes.
    """
    with (
        _reopened(sys.stderr or io.StringIO()) as stderr,
        contextlib.redirect_stderr(stderr),
        _reopened(sys.stdout) as stdout,
        contextlib.redirect_stdout(stdout),
    ):
        yield


class _Interrupt(KeyboardInterrupt):
    """After a plain KeyboardInterrupt in an import, `python -m` would kill itself at the end."""


def _interrupt(*_: object) -> None:
    if not isinstance(sys.exception(), KeyboardInterrupt):  # or else the clean-up is under way
        raise _Interrupt


@contextlib.contextmanager
def signals_as_interrupts() -> Iterator[None]:
    """Have the usual ways to stop a program unwind it, so that no spare file stays.

    A signal that is ignored, as under nohup, or that the calling program handles, is left alone.
    """
    numbers = [getattr(signal, f"SIG{name}", None) for name in ("INT", "TERM", "HUP", "QUIT")]
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ValueError):  # only the main thread can handle signals
            for number in filter(None, numbers):
                if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                    stack.callback(signal.signal, number, signal.signal(number, _interrupt))
        yield
