"""Run a command, and turn whatever stops it into a message and an exit status."""

from __future__ import annotations

import atexit
import contextlib
import gc
import json
import sys
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module
from itertools import pairwise

from ..files import STANDARD_OUTPUT
from ..kernel.errors import CertifyError, unexpected
from ..kernel.streams import goes_to, stream_for_errors
from ..report.escape import terminal
from . import process
from .arguments import build_parser
from .messages import UsageError

ERROR, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


def run(argv: Sequence[str] | None) -> int:
    """The exit status of the command in `argv`, or else in the process's own arguments."""
    if argv is None:
        argv = sys.argv[1:]
        atexit.register(gc.freeze)  # spares the search for cycles with which Python ends
    arguments = Namespace()
    try:
        with process.guarded_streams(), process.signals_as_interrupts():
            return _dispatch(argv, arguments)
    except BrokenPipeError:
        return PIPE_CLOSED
    except KeyboardInterrupt:
        with contextlib.suppress(Exception, KeyboardInterrupt), process.guarded_streams():
            print("interrupted", file=sys.stderr)
        return INTERRUPTED
    except CertifyError as error:
        failure = error
    except OSError as error:  # files name themselves, so this is from the report or a note
        failure = CertifyError(f"cannot write the report: {error.strerror or error}")
    except (Exception, SystemExit) as error:
        error.__traceback__ = error.__context__ = None  # frees what the command held
        failure = unexpected(error)
    inputs = _named_files(argv) if isinstance(failure, UsageError) else _inputs(arguments)
    _report(failure, _wants_json(argv, arguments), inputs)
    return ERROR


def _dispatch(argv: Sequence[str], arguments: Namespace) -> int:
    """The command is imported in here, so that a failure to load it is an error like any other."""
    try:
        build_parser().parse_args(argv, arguments)
    except SystemExit:  # after --help or --version
        return 0
    if goes_to(sys.stderr, _inputs(arguments)):
        raise CertifyError("it is also the input; write to another path", file="standard error")
    code: int = import_module(f".commands.{arguments.command}", __package__).main(arguments)
    return code


def _inputs(arguments: Namespace) -> list[str]:
    """The files that a command reads."""
    given = vars(arguments)
    paths = [given.get(name) for name in ("trace", "alpha", "level_table", "adversary")]
    rule = given.get("rule") or given.get("pick") or ""
    paths += [rule, rule.rpartition(":")[0]]  # a level table, or FILE.py:FUNCTION
    if given.get("command") == "check":
        paths.append(given["certificate"])
    return list(filter(None, paths))


def _named_files(argv: Sequence[str]) -> list[str]:
    """All that could be an input, in words that could not be parsed."""
    values = [word.partition("=")[2] if word.startswith("--") else word for word in argv]
    return ["-", *values, *(value.rpartition(":")[0] for value in values)]


def _wants_json(argv: Sequence[str], arguments: Namespace) -> bool:
    """The words themselves tell, if they could not be parsed."""
    if getattr(arguments, "json", False) or getattr(arguments, "format", None) == "json":
        return True
    return "--json" in argv or "--format=json" in argv or ("--format", "json") in pairwise(argv)


def _report(error: CertifyError, as_json: bool, inputs: list[str]) -> None:
    """Tell of an error on each stream that still works, and that goes to none of the `inputs`."""
    with contextlib.suppress(Exception), process.guarded_streams():
        stream = stream_for_errors(inputs)
        if stream and not (as_json and stream is sys.stdout):
            usage = error.usage if isinstance(error, UsageError) else ""
            stream.write(f"{usage}error: {terminal(str(error))}\n")
    if as_json and error.file != STANDARD_OUTPUT and not goes_to(sys.stdout, inputs):
        with contextlib.suppress(Exception), process.guarded_streams():
            details = {"cause": error.cause, "line": error.line, "file": error.file}
            print(json.dumps({"verdict": "error", "error": details}, indent=2))
