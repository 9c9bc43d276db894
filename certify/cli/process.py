"""What a command changes in its process while it runs. All of it is put back afterwards."""

from __future__ import annotations

import contextlib
import gc
import io
import os
import signal
import sys
from collections.abc import Iterator
from typing import TextIO

from ..files.channels import BUFFER, STANDARD_ERROR, STANDARD_OUTPUT, Channel, Send, sender

# Those that end a process and can be caught, but for the ones that mean a crash.
_ENDING_SIGNALS = "INT TERM HUP QUIT ABRT ALRM VTALRM PROF USR1 USR2 XCPU POLL PWR STKFLT".split()
_PAUSE = 0.05  # seconds before a lost signal is sent again


class _Closed(io.TextIOWrapper):
    """Stands in for a standard stream that is closed."""

    def writable(self) -> bool:
        """False, which tells a report not to come here."""
        return False


def _stand_in(stream: TextIO | None, channel: Channel, by_line: bool) -> TextIO:
    kind = io.TextIOWrapper if stream else _Closed
    buffer = io.BufferedWriter(channel, BUFFER)
    return kind(buffer, "utf-8", "backslashreplace", line_buffering=by_line)


def _share_a_file(one: TextIO | None, other: TextIO | None) -> bool:
    try:
        return bool(one and other and os.path.sameopenfile(one.fileno(), other.fileno()))
    except (OSError, ValueError):
        return False


def _error_sender(stdout: TextIO | None, stderr: TextIO | None) -> Send:
    """A closed standard error drops its notes. One that is open must take them.

    A pipe that nobody reads ends a command quietly only if it is standard output's too.
    """
    if stderr is None:
        return lambda _: None
    send = sender(stderr)

    def send_or_fail(data: bytes) -> None:
        try:
            send(data)
        except BrokenPipeError as error:
            if _share_a_file(stdout, stderr):
                raise
            raise OSError(error.strerror) from None

    return send_or_fail


@contextlib.contextmanager
def guarded_streams() -> Iterator[None]:
    """Have sys.stdout and sys.stderr write all of their text as UTF-8, or raise a CertifyError.

    They are flushed if the block ends normally. Otherwise what they still hold is dropped.
    """
    stdout, stderr = sys.stdout, sys.stderr
    out = Channel(STANDARD_OUTPUT, sender(stdout), stdout)
    err = Channel(STANDARD_ERROR, _error_sender(stdout, stderr), stderr)
    try:
        sys.stdout = _stand_in(stdout, out, by_line=out.isatty())
        sys.stderr = _stand_in(stderr, err, by_line=True)
        yield
        sys.stderr.flush()
        sys.stdout.flush()
    finally:
        out.close()
        err.close()
        sys.stdout, sys.stderr = stdout, stderr


@contextlib.contextmanager
def standard_descriptors_held() -> Iterator[None]:
    """Fill those of the descriptors 0, 1 and 2 that are closed, so that no file lands on them."""
    with contextlib.ExitStack() as stack:
        while (descriptor := os.open(os.devnull, os.O_RDONLY)) <= 2:
            stack.callback(os.close, descriptor)
        os.close(descriptor)
        yield


class _Interrupt(KeyboardInterrupt):
    """A signal, whose number is the argument.

    If a plain KeyboardInterrupt passes through `exec`, as in an import, `python -m` kills itself
    at the end, even though it was caught.
    """


def _interrupt(number: int, _: object) -> None:
    if not isinstance(sys.exception(), KeyboardInterrupt):  # or else the clean-up is under way
        raise _Interrupt(number)


@contextlib.contextmanager
def _lost_interrupts_repeated() -> Iterator[None]:
    """Python drops what is raised in a finalizer. A signal that lands in one is sent again."""
    earlier_hook = sys.unraisablehook

    def hook(dropped: sys.UnraisableHookArgs) -> None:
        if isinstance(dropped.exc_value, _Interrupt):
            import threading

            arguments = os.getpid(), dropped.exc_value.args[0]
            timer = threading.Timer(_PAUSE, os.kill, arguments)
            timer.daemon = True
            timer.start()
        else:
            earlier_hook(dropped)

    sys.unraisablehook = hook
    try:
        yield
    finally:
        sys.unraisablehook = earlier_hook


@contextlib.contextmanager
def signals_as_interrupts() -> Iterator[None]:
    """Have each signal that would end the process unwind it, so that no spare file stays.

    One that is ignored, as under nohup, or that the calling program handles, is left alone.
    """
    numbers = [getattr(signal, f"SIG{name}", None) for name in _ENDING_SIGNALS]
    if hasattr(signal, "SIGRTMIN"):
        numbers += range(signal.SIGRTMIN, signal.SIGRTMAX + 1)
    with _lost_interrupts_repeated(), contextlib.ExitStack() as stack:
        with contextlib.suppress(ValueError):  # only the main thread can handle signals
            for number in filter(None, numbers):
                if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                    stack.callback(signal.signal, number, signal.signal(number, _interrupt))
        yield


@contextlib.contextmanager
def rare_collections() -> Iterator[None]:
    """Search for cycles seldom: a replay makes millions of small tuples and next to no cycles."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
