"""Find Coq, which is called Rocq from version 9 on, and have it compile a file."""

from __future__ import annotations

import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..kernel.errors import CertifyError, require

TESTED_VERSIONS = ("8.16", "8.20", "9.2")
_HOW_TO_INSTALL = (
    "On Debian or Ubuntu, run `sudo apt-get install coq`; for other systems see "
    "https://rocq-prover.org/install"
)
# Coq exits with 1 when it rejects a proof, but also when the machine fails it in these ways.
_BREAKDOWN = re.compile(r"Error:\s+(Out of memory|Stack overflow|System error|Anomaly)")
_TIMEOUT = re.compile(r"Error:\s+Timeout")
# Warnings come first. The error is the rest, from the line that gives its place.
_ERROR = re.compile(r"^(File .*\n)?Error:(?s:.*)", re.MULTILINE)
_NO_LOOSE_HYPOTHESIS = "+local-declaration"  # outside a section; later versions refuse it unasked
_SHOWN = 300  # characters, from each end of a long error


class Prover(NamedTuple):
    """An installed Coq that can load its library. `command` compiles a file."""

    command: Sequence[str]
    version: str

    @property
    def name(self) -> str:
        """Such as Coq 8.16.1, or Rocq 9.2."""
        return f"{'Coq' if self.version.startswith('8.') else 'Rocq'} {self.version}"

    @property
    def is_tested(self) -> bool:
        """Whether the proof is known to build on it. A patch release counts as its version."""
        return ".".join(self.version.split(".")[:2]) in TESTED_VERSIONS

    def compile(self, folder: Path, file: str) -> None:
        """Compile a file in this folder. Rejected, with Coq's error, if that fails."""
        ran = _run(self.command, folder, file)
        require(ran.returncode == 0, "coq", f"{self.name} rejects {file}: {_error_of(ran)}")


def compiler() -> list[str]:
    """The command that compiles a file. If there is none, the error says how to install one."""
    if path := shutil.which("coqc"):
        return [path]
    if path := shutil.which("rocq"):
        return [path, "compile"]
    raise CertifyError(
        f"this needs Coq, and neither coqc nor rocq is on the PATH. {_HOW_TO_INSTALL}"
    )


def find(folder: Path) -> Prover:
    """The installed Coq, tried in this folder. One that does not work is an error."""
    command = compiler()
    (folder / "Probe.v").write_text("Require Import Reals Lra.\n", encoding="utf-8")
    ran = _run(command, folder, "Probe.v")
    if ran.returncode != 0:
        raise CertifyError(f"Coq cannot load its library ({_error_of(ran)}). {_HOW_TO_INSTALL}")
    version = re.match(r"\d\S*", _run(command, folder, "--print-version").stdout)
    if version is None:
        raise CertifyError(f"{command[0]} does not tell its version. {_HOW_TO_INSTALL}")
    return Prover(command, version[0])


def _run(command: Sequence[str], folder: Path, argument: str) -> subprocess.CompletedProcess[str]:
    try:
        ran = subprocess.run(
            [*command, "-q", "-w", _NO_LOOSE_HYPOTHESIS, "-Q", ".", "Certify", argument],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise CertifyError(f"Coq does not start: {error.strerror}. {_HOW_TO_INSTALL}") from None
    if ran.returncode < 0:
        raise CertifyError(f"Coq was stopped by signal {-ran.returncode}, before any verdict")
    if ran.returncode == 1 and _TIMEOUT.search(ran.stderr):
        raise CertifyError(
            "Coq ran out of its time, before any verdict. It is slow where a gate's cells share "
            "much of their histories; without --formal, the kernel alone checks the program"
        )
    if ran.returncode > 1 or (ran.returncode == 1 and _BREAKDOWN.search(ran.stderr)):
        raise CertifyError(f"Coq broke down, before any verdict: {_error_of(ran)}")
    return ran


def _error_of(ran: subprocess.CompletedProcess[str]) -> str:
    """Coq's error, on one line. Its start has the place, and its end the cause."""
    error = _ERROR.search(ran.stderr)
    text = " ".join((error[0] if error else ran.stderr).split())
    return text if len(text) <= 2 * _SHOWN else f"{text[:_SHOWN]} … {text[-_SHOWN:]}"
