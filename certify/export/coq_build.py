"""Have Coq check the whole proof, in a temporary folder, and say what it rests on."""

from __future__ import annotations

import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..kernel.errors import CertifyError, Rejected, require
from .coq import statement_name, theorem_name

GENERATED = "Generated.v"
# The standard library builds its real numbers on these three. Any other axiom fails the build.
REAL_AXIOMS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
)
_HOW_TO_INSTALL = (
    "On Debian or Ubuntu, run `sudo apt-get install coq`; for other systems see "
    "https://rocq-prover.org/install. The proof is written for Coq 8.16"
)
# Coq lists only what the theorems depend on. These words also catch a hole that nothing uses yet.
_HOLE = re.compile(r"\b(Admitted|admit|give_up|Axioms?|Parameters?|Conjectures?)\b")
# Coq exits with 1 when it rejects a proof, but also when the machine fails it in these ways.
_BREAKDOWN = re.compile(r"Error:\s+(Out of memory|Stack overflow|System error|Anomaly)")
_COMMENT = re.compile(r"\(\*.*?\*\)", re.DOTALL)

CoqProgress = Callable[[str], object]  # told what Coq starts on next


class Accepted(NamedTuple):
    """Coq accepted every statement. These are the axioms that it listed for them."""

    version: str
    axioms: list[str]


class NewAxioms(Rejected):
    """Coq accepted the files, but the theorems rest on more than the real numbers do."""

    def __init__(self, axioms: list[str]) -> None:
        new = ", ".join(axiom for axiom in axioms if axiom not in REAL_AXIOMS)
        super().__init__("coq", f"the proof rests on what was admitted or assumed: {new}")
        self.axioms = axioms


def compiler() -> str:
    """The path of coqc. Without one, this raises an error that says how to install it."""
    path = shutil.which("coqc")
    if path is None:
        raise CertifyError(f"this needs Coq, and coqc is not on the PATH. {_HOW_TO_INSTALL}")
    return path


def _run(folder: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [compiler(), "-q", "-Q", ".", "Certify", *arguments]
    try:
        ran = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise CertifyError(f"coqc does not start: {error.strerror}. {_HOW_TO_INSTALL}") from None
    if ran.returncode < 0:
        raise CertifyError(f"coqc was stopped by signal {-ran.returncode}, before any verdict")
    if ran.returncode > 1 or (ran.returncode == 1 and _BREAKDOWN.search(ran.stderr)):
        raise CertifyError(f"coqc broke down, before any verdict: {_complaint(ran)}")
    return ran


def _complaint(ran: subprocess.CompletedProcess[str]) -> str:
    return " ".join(ran.stderr.split())[-600:]


def _working_version(folder: Path) -> str:
    """A Coq that cannot load its own library is a fault of the machine, not of the proof."""
    (folder / "Probe.v").write_text("Require Import Reals Lra.\n", encoding="utf-8")
    ran = _run(folder, "Probe.v")
    if ran.returncode != 0:
        raise CertifyError(f"coqc cannot load its library ({_complaint(ran)}). {_HOW_TO_INSTALL}")
    return _run(folder, "--print-version").stdout.partition(" ")[0].strip()


def read(folder: Path, name: str) -> str:
    """One file of the proof. If it is missing, the proof does not stand: Rejected."""
    path = folder / name
    try:
        return path.read_text(encoding="utf-8-sig")
    except FileNotFoundError:
        raise Rejected("coq", f"proofs/coq/{name} is missing") from None
    except OSError as error:
        raise CertifyError(f"cannot read it: {error.strerror}", file=str(path)) from None
    except UnicodeDecodeError:
        raise CertifyError("it is not UTF-8; restore the file", file=str(path)) from None


def sources(folder: Path, generated: str) -> dict[str, str]:
    """The text of each file, in the order of _CoqProject, with `generated` as Generated.v."""
    project = re.sub("#.*", "", read(folder, "_CoqProject"))
    names = [word for word in project.split() if word.endswith(".v")]
    require(names[-1:] == ["Main.v"], "coq", "_CoqProject must end with Main.v")
    for name in names:
        require(
            re.fullmatch(r"\w+\.v", name), "coq", f"_CoqProject names {name}, outside its folder"
        )
    return {name: generated if name == GENERATED else read(folder, name) for name in names}


def refuse_holes(files: dict[str, str]) -> None:
    """Raise Rejected if a file has a word by which Coq takes something without proof."""
    for name, text in files.items():
        if hole := _HOLE.search(_COMMENT.sub(" ", text)):
            raise Rejected("coq", f"{name} takes something on trust: it has '{hole[0]}'")


def _questions(statements: Sequence[str]) -> str:
    """A file that holds each theorem to its statement in Spec.v, and asks what they all use."""
    everything = "Main.values_hold"
    for statement in statements:
        theorem = f"(Main.{theorem_name(statement)} : Spec.{statement_name(statement)})"
        everything = f"(conj {theorem}\n  {everything})"
    return (
        "From Certify Require Spec Generated Main.\n"
        f"Definition everything := {everything}.\n"
        'Redirect "axioms" Print Assumptions everything.\n'
        'Redirect "used" Print All Dependencies everything.\n'
    )


def listed_names(listing: str) -> list[str]:
    """The names in Coq's list of dependencies. Each starts a line, and its type is indented."""
    headings = (
        "Axioms:",
        "Opaque constants:",
        "Transparent constants:",
        "Closed under the global context",
    )
    lines = [line for line in listing.splitlines() if line[:1].strip() and line not in headings]
    return [line.split()[0] for line in lines]


def compile_all(folder: Path, files: dict[str, str], progress: CoqProgress | None) -> None:
    """Write the files into a folder, and compile them in their order."""
    for count, (name, text) in enumerate(files.items(), 1):
        if progress:
            progress(f"[{count}/{len(files)}] {name}")
        (folder / name).write_text(text, encoding="utf-8")
        ran = _run(folder, name)
        require(ran.returncode == 0, "coq", f"Coq rejects {name}: {_complaint(ran)}")


def check(
    files: dict[str, str],
    statements: Sequence[str],
    exported: Sequence[str],
    progress: CoqProgress | None,
) -> Accepted:
    """Build the proof of these statements. Rejected unless it is whole and uses all `exported`."""
    refuse_holes(files)
    with tempfile.TemporaryDirectory(prefix="certify-") as place:
        folder = Path(place)
        version = _working_version(folder)
        compile_all(folder, files | {"Assumptions.v": _questions(statements)}, progress)
        axioms = sorted(listed_names(read(folder, "axioms.out")))
        used = set(listed_names(read(folder, "used.out")))
    if not set(axioms) <= set(REAL_AXIOMS):
        raise NewAxioms(axioms)
    unused = [name for name in exported if f"Generated.{name}" not in used]
    require(not unused, "coq", f"no theorem uses {', '.join(unused)}")
    return Accepted(version, axioms)
