"""The command line. It exits with 0 for verified, 1 for refuted and 2 for an error."""

from __future__ import annotations

import atexit
import contextlib
import gc
import io
import json
import os
import signal
import sys
from collections.abc import Sequence

from ..kernel.errors import CertifyError
from ..report.escape import terminal
from .arguments import build_parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = build_parser().parse_args(argv)
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000)  # a replay makes millions of small tuples and next to no cycles
    atexit.register(gc.freeze)  # spares the search for cycles with which Python ends
    with contextlib.suppress(ValueError):  # only the main thread can handle signals
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        from . import commands

        code: int = getattr(commands, arguments.command)(arguments)
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        _drop_output()
        return 141
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
    except CertifyError as error:
        return _fail(error, getattr(arguments, "json", False))
    except (OSError, MemoryError) as error:
        _drop_output()
        return _fail(CertifyError(str(error) or "out of memory"), False)
    finally:
        gc.set_threshold(*thresholds)


def _drop_output() -> None:
    """Python flushes standard output once more on its way out, and would complain again."""
    with contextlib.suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(error: CertifyError, as_json: bool) -> int:
    print(f"error: {terminal(str(error))}", file=sys.stderr)
    if as_json:
        details = {"cause": error.cause, "line": error.line, "file": error.file}
        print(json.dumps({"verdict": "error", "error": details}, indent=2))
    return 2
