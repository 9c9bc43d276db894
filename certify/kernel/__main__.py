"""`python -m certify.kernel CERTIFICATE`: the checker alone, with nothing installed."""

from __future__ import annotations

import argparse
import io
import os
import shlex
import signal
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import TextIO

from .errors import CertifyError, unexpected
from .streams import goes_to, stream_for_errors, write_all


def _judge(argv: list[str]) -> int:
    """The checker is imported in here, so that a failure to load it is an error like any other."""
    from .certificate import PROVES_REQUIRED, assumptions, check, held_to
    from .exact import parse
    from .wording import at_most, short_ratio, went_wrong

    parser = argparse.ArgumentParser(prog="python -m certify.kernel", description=__doc__)
    parser.add_argument("certificate", help="a file, or - for standard input")
    parser.add_argument("--ratio", metavar="R", help="the ratio to prove, if not the algorithm's")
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
    ratio = short_ratio(outcome.ratio)
    if failure := outcome.failure:
        step = f", step {failure.step}" if failure.step else ""
        place = f"line {failure.line}{step}: " if failure.line else ""
        print(f"refuted: {place}{went_wrong(failure)}")
        if failure.condition == PROVES_REQUIRED and outcome.ratio > 0:
            print(f"to ask for just what it proves, say --ratio {shlex.quote(ratio)}")
        return 1
    claim = outcome.claim
    subject = f"{claim.algorithm} has" if claim.is_played else "these flows have"
    misses = f"; its steps miss by at most {at_most(outcome.miss)}" if outcome.miss > 0 else ""
    weights = " with weights" if claim.is_weighted else ""
    coins = "; their coins have an expected weight of at least P" if claim.has_biased_coins else ""
    print(
        f"verified: {subject} P >= ({ratio}) * OPT on these "
        f"{outcome.arrivals} arrivals and {outcome.offline} offline vertices"
        f"{weights}{coins}{misses}\n"
        f"assumed: {'; '.join(assumptions(claim))}"
    )
    return 0


def _send(text: str, stream: TextIO | None) -> None:
    if stream:  # None if it is closed
        write_all(stream.buffer, text.encode(errors="backslashreplace"))


def _refuse(cause: object, words: list[str]) -> int:
    with suppress(Exception):
        _send(f"error: {cause}\n", stream_for_errors(words))
    return 2


def main(argv: list[str] | None = None) -> int:
    """Check one certificate. The exit status is 0 for verified, 1 for refuted, 2 for an error.

    Output that is lost is an error. So it is gathered first: argparse would hide a failed write.
    """
    words = sys.argv[1:] if argv is None else argv
    if any(goes_to(stream, words) for stream in (sys.stdout, sys.stderr)):
        return _refuse("an output goes to the certificate, and would spoil it", words)
    report, notes = io.StringIO(), io.StringIO()
    try:
        try:
            with redirect_stdout(report), redirect_stderr(notes):
                return _judge(words)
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
    return _refuse(failure, words)


if __name__ == "__main__":
    for name in "SIGINT", "SIGPIPE":  # Ctrl-C and a closed pipe end it quietly
        signal.signal(getattr(signal, name, signal.SIGINT), signal.SIG_DFL)
    sys.exit(main())
