"""`make fuzz`: coverage-guided fuzzing of the number, trace and certificate parsers.

Any exception but CertifyError is a finding, and so is an accepted input whose result contradicts
itself. libFuzzer saves the input under build/fuzz/.
"""

from __future__ import annotations

import argparse
import contextlib
import hashlib
import io
import json
import shutil
import subprocess
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["certify"]):
    import certify.replay.audit
    import certify.traces.jsonfiles
    import certify.traces.table
    from certify.api import audit
    from certify.kernel.certificate import check
    from certify.kernel.errors import CertifyError
    from certify.kernel.exact import MAX_LENGTH, parse
    from certify.notation import decimal, latex
    from certify.number import as_json
    from certify.report import audit_text

ROOT = Path(__file__).parents[1]
WORK = ROOT / "build" / "fuzz"


def number(data: bytes) -> None:
    """A number that parses must print in each notation, and its text must parse back to it."""
    value = parse(data.decode(errors="replace"))
    decimal(value)
    latex(value)
    if len(str(value)) <= MAX_LENGTH and parse(str(value)) != value:
        raise AssertionError("a number does not survive printing")


def trace(data: bytes) -> None:
    """An audit must render as JSON and as text, and must not verify when P < ratio·OPT."""
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    result = audit("-")
    as_json(result)
    audit_text.render(result, [])
    if (
        result.verified
        and result.primal is not None
        and result.primal.high < result.ratio * result.optimum
    ):
        raise AssertionError("verified, but P < ratio·OPT")


def certificate(data: bytes) -> None:
    """A certificate that is accepted with no miss must not have P < D.

    The digest is mended, so that a changed certificate can get to its end.
    """
    *body, last = [line.strip() for line in data.split(b"\n") if line.strip()] or [b""]
    text = b"".join(line + b"\n" for line in body)
    with contextlib.suppress(ValueError, TypeError, RecursionError):
        last = json.dumps(json.loads(last) | {"sha256": hashlib.sha256(text).hexdigest()}).encode()
    outcome = check(io.BytesIO(text + last))
    if (
        not outcome.failure
        and outcome.miss == 0
        and outcome.primal
        and outcome.dual
        and outcome.primal.high < outcome.dual.low
    ):
        raise AssertionError("verified, but P < D")


TARGETS = {"number": number, "trace": trace, "certificate": certificate}


def fuzz(name: str, seconds: int) -> None:
    """Seed one target's corpus, and fuzz it for `seconds`. libFuzzer then ends the process."""
    corpus = WORK / name
    corpus.mkdir(parents=True, exist_ok=True)
    if name == "number":
        for index, text in enumerate(["11/4 - 3*eta", "0.7177", "1e-9", "3η/2"]):
            (corpus / f"seed{index}").write_text(text, encoding="utf-8")
    else:
        seeds = list(ROOT.glob(f"tests/samples/{name}-*"))
        if name == "trace":
            seeds += ROOT.glob("tests/inputs/*")
        for seed in seeds:
            shutil.copy(seed, corpus)
        if name == "certificate":
            certify.audit(ROOT / "examples/five.txt", certificate=corpus / "five")

    def one(data: bytes) -> None:
        with contextlib.suppress(CertifyError):
            TARGETS[name](data)

    flags = [f"-max_total_time={seconds}", "-timeout=10", f"-artifact_prefix={WORK}/{name}-"]
    atheris.Setup([sys.argv[0], str(corpus), *flags, "-verbosity=0", "-print_final_stats=1"], one)
    atheris.Fuzz()


def main() -> int:
    """Fuzz one target, or each in a process of its own. The exit status is 0 if none fails."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", nargs="?", choices=TARGETS, help="default: each in turn")
    parser.add_argument("--seconds", type=int, default=60, help="for each target")
    arguments = parser.parse_args()
    if arguments.target:
        fuzz(arguments.target, arguments.seconds)  # libFuzzer ends the process
    command = [sys.executable, __file__, "--seconds", str(arguments.seconds)]
    codes = [subprocess.run([*command, name]).returncode for name in TARGETS]
    return 1 if any(codes) else 0


if __name__ == "__main__":
    sys.exit(main())
