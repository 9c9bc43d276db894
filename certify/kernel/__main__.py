"""`python -m certify.kernel CERTIFICATE`: the checker alone, with nothing installed."""

from __future__ import annotations

import argparse
import signal
import sys

from .certificate import ASSUMPTIONS, check
from .errors import CertifyError


def main(argv: list[str] | None = None) -> int:
    """Check one certificate. The exit status is 0 for verified, 1 for refuted, 2 for an error."""
    parser = argparse.ArgumentParser(prog="python -m certify.kernel", description=__doc__)
    parser.add_argument("certificate", help="a file, or - for standard input")
    path = parser.parse_args(argv).certificate
    try:
        with open(0 if path == "-" else path, "rb") as stream:
            outcome = check(stream)
    except (CertifyError, OSError) as error:
        print(f"error: {path}: {error}", file=sys.stderr)
        return 2
    if failure := outcome.failure:
        step = f", step {failure.step}" if failure.step else ""
        report = f"refuted: line {failure.line}{step}: {failure}"
    else:
        report = (
            f"verified: {outcome.claim.rule.name} has P >= ({outcome.ratio}) * OPT on these "
            f"{outcome.arrivals} arrivals and {outcome.offline} offline vertices\n"
            f"assumed: {'; '.join(ASSUMPTIONS)}"
        )
        if outcome.ratio != outcome.claim.ratio:
            report += f"\nnot proved: the stated ratio {outcome.claim.ratio}, as steps miss"
    sys.stdout.buffer.write(report.encode(errors="backslashreplace") + b"\n")
    return 1 if failure else 0


if __name__ == "__main__":
    for name in "SIGINT", "SIGPIPE":  # Ctrl-C and a closed pipe end it quietly
        signal.signal(getattr(signal, name, signal.SIGINT), signal.SIG_DFL)
    sys.exit(main())
