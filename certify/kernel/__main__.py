"""`python -m certify.kernel CERTIFICATE`: the checker alone, with nothing installed."""

from __future__ import annotations

import argparse
import io
import os
import signal
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import TextIO

from .errors import CertifyError, unexpected
from .streams import write_all


def _judge(argv: list[str] | None) -> int:
    """The checker is imported in here, so that a failure to load it is an error like any other."""
    from .certificate import assumptions, check, held_to, is_weak
    from .claims import Claim
    from .exact import parse

    parser = argparse.ArgumentParser(prog="python -m certify.kernel", description=__doc__)
    parser.add_argument("certificate", help="a file, or - for standard input")
    parser.add_argument("--ratio", metavar="R", help="exit 1 unless it proves at least R")
    arguments = parser.parse_args(argv)
    path, required = arguments.certificate, None
    if arguments.ratio is not None and (required := parse(arguments.ratio)) <= 0:
        raise CertifyError("--ratio must be above 0")
    try:
        with open(0 if path == "-" else path, "rb") as stream:
            if os.name == "posix" and not os.get_blocking(stream.fileno()):
                raise CertifyError("it is set not to block, so a pause would pass for its end")
            outcome = held_to(check(stream), required)
    except (CertifyError, OSError) as error:
        raise CertifyError(str(error), file=path) from None
    if failure := outcome.failure:
        step = f", step {failure.step}" if failure.step else ""
        place = f"line {failure.line}{step}: " if failure.line else ""
        print(f"refuted: {place}{failure}")
        return 1
    claim = outcome.claim
    subject = f"{claim.rule.name} has" if isinstance(claim, Claim) else "these flows have"
    print(
        f"verified: {subject} P >= ({outcome.ratio}) * OPT on these "
        f"{outcome.arrivals} arrivals and {outcome.offline} offline vertices\n"
        f"assumed: {'; '.join(assumptions(claim))}"
    )
    if outcome.ratio != claim.ratio:
        print(f"not proved: the stated ratio {claim.ratio}, as steps miss")
    whose, expected = claim.yardstick()
    if required is None and is_weak(outcome.ratio, expected):
        print(f"warning: the ratio proved is below {whose}, {expected}", file=sys.stderr)
    return 0


def _send(text: str, stream: TextIO | None) -> None:
    if stream:  # None if it is closed
        write_all(stream.buffer, text.encode(errors="backslashreplace"))


def main(argv: list[str] | None = None) -> int:
    """Check one certificate. The exit status is 0 for verified, 1 for refuted, 2 for an error.

    Output that is lost is an error. So it is gathered first: argparse would hide a failed write.
    """
    report, notes = io.StringIO(), io.StringIO()
    try:
        try:
            with redirect_stdout(report), redirect_stderr(notes):
                return _judge(argv)
        finally:
            _send(notes.getvalue(), sys.stderr)
            if report.getvalue() and not sys.stdout:
                raise CertifyError("standard output is closed")
            _send(report.getvalue(), sys.stdout)
    except CertifyError as error:
        failure = error
    except Exception as error:
        error.__traceback__ = error.__context__ = None  # frees what the check held
        failure = unexpected(error)
    with suppress(Exception):
        _send(f"error: {failure}\n", sys.stderr)
    return 2


if __name__ == "__main__":
    for name in "SIGINT", "SIGPIPE":  # Ctrl-C and a closed pipe end it quietly
        signal.signal(getattr(signal, name, signal.SIGINT), signal.SIG_DFL)
    sys.exit(main())
