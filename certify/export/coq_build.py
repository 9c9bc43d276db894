"""Have Coq check the whole proof, in a temporary folder, and say what it rests on."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..kernel.errors import CertifyError, Rejected, require
from ..kernel.level_tables import reading
from ..witnesses import LEVEL_TABLE
from . import coq_table, prover
from .coq import statement_name, theorem_name

GENERATED = "Generated.v"
# The level table is kept once, as data. Its Coq file is made from that for each build.
TABLE_SOURCE, TABLE_FILE = f"../{LEVEL_TABLE}", "ShippedTable.v"
# The standard library builds its real numbers on these three. Any other axiom fails the build.
REAL_AXIOMS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
)
# Coq lists only what the theorems depend on. These words also catch a hole that nothing uses yet,
# and a file that is loaded past the record.
_HOLE = re.compile(r"\b(Admitted|admit|give_up|Axioms?|Parameters?|Conjectures?|Load)\b")
_QUESTIONS = "Assumptions.v"  # the file that asks Coq about the proof
_COMMENT = re.compile(r"\(\*.*?\*\)", re.DOTALL)

CoqProgress = Callable[[str], object]  # told what Coq starts on next


class Accepted(NamedTuple):
    """Coq accepted every statement. `by` names its version, and it listed these `axioms`."""

    by: str
    axioms: list[str]


class NewAxioms(Rejected):
    """Coq accepted the files, but the theorems rest on more than the real numbers do."""

    def __init__(self, by: str, axioms: list[str]) -> None:
        new = ", ".join(axiom for axiom in axioms if axiom not in REAL_AXIOMS)
        super().__init__("coq", f"{by} finds that the proof rests on what was assumed: {new}")
        self.axioms = axioms


def read(folder: Path, name: str) -> str:
    """One file of the proof. If it is missing, the proof does not stand: Rejected."""
    path = folder / name
    try:
        return path.read_text(encoding="utf-8-sig")
    except FileNotFoundError:
        raise Rejected("coq", f"proofs/coq/{name} is missing; restore it") from None
    except OSError as error:
        raise CertifyError(f"cannot read it: {error.strerror}", file=str(path)) from None
    except UnicodeDecodeError:
        raise CertifyError("it is not UTF-8; restore the file", file=str(path)) from None


def sources(folder: Path, generated: str) -> dict[str, str]:
    """The text of each file, in the order of _CoqProject, with `generated` as Generated.v.

    The level table's JSON stands in the place of its Coq file.
    """
    project = re.sub("#.*", "", read(folder, "_CoqProject"))
    names = [word for word in project.split() if word.endswith(".v")]
    require(names[-1:] == ["Main.v"], "coq", "_CoqProject must end with Main.v")
    require(_QUESTIONS not in names, "coq", f"the name {_QUESTIONS} is kept for certify's own use")
    for name in names:
        require(
            re.fullmatch(r"\w+\.v", name), "coq", f"_CoqProject names {name}, outside its folder"
        )
    names = [TABLE_SOURCE if name == TABLE_FILE else name for name in names]
    return {name: generated if name == GENERATED else read(folder, name) for name in names}


def _as_coq(files: dict[str, str]) -> dict[str, str]:
    """The same files, with the level table's Coq file in the place of its JSON."""
    made = {}
    for name, text in files.items():
        if name == TABLE_SOURCE:
            name, text = TABLE_FILE, coq_table.source(reading.read(text.encode()))
        made[name] = text
    return made


def _needed(files: dict[str, str], users: Iterable[str]) -> dict[str, str]:
    """Those of the files that the texts of `users` import, directly or not."""
    imported = {word for text in users for word in _imports(text)}
    for name, text in reversed(files.items()):
        if name.removesuffix(".v") in imported:
            imported.update(_imports(text))
    return {name: text for name, text in files.items() if name.removesuffix(".v") in imported}


def _imports(text: str) -> list[str]:
    return " ".join(re.findall(r"From Certify Require ([^.]*)", text)).split()


def _refuse_holes(files: dict[str, str]) -> None:
    """Raise Rejected if a file has a word by which Coq takes something without proof."""
    for name, text in files.items():
        if hole := _HOLE.search(_COMMENT.sub(" ", text)):
            raise Rejected("coq", f"{name} takes something on trust: it has '{hole[0]}'")


def _asking_about(modules: str, everything: str) -> str:
    """A file that asks what a proof rests on."""
    return (
        f"From Certify Require {modules}.\n"
        f"Definition everything := {everything}.\n"
        'Redirect "axioms" Print Assumptions everything.\n'
        'Redirect "used" Print All Dependencies everything.\n'
    )


def _questions(statements: Sequence[str]) -> str:
    """A file that holds each theorem to its statement in Spec.v, and asks what they all use."""
    everything = "Main.values_hold"
    for statement in statements:
        theorem = f"(Main.{theorem_name(statement)} : Spec.{statement_name(statement)})"
        everything = f"(conj {theorem}\n  {everything})"
    return _asking_about("Spec Generated Main", everything)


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


def compile_all(
    coq: prover.Prover, folder: Path, files: dict[str, str], progress: CoqProgress | None
) -> None:
    """Write the files into a folder, and compile them in their order."""
    for count, (name, text) in enumerate(files.items(), 1):
        if progress:
            progress(f"[{count}/{len(files)}] {name}")
        (folder / name).write_text(text, encoding="utf-8")
        coq.compile(folder, name)


def _read_answers(by: str, folder: Path, exported: Sequence[str]) -> Accepted:
    """What Coq said to the questions. Rejected for a new axiom, or if some export is not cited."""
    axioms = sorted(listed_names(read(folder, "axioms.out")))
    if not set(axioms) <= set(REAL_AXIOMS):
        raise NewAxioms(by, axioms)
    cited = set(listed_names(read(folder, "used.out")))
    unused = [name for name in exported if f"Generated.{name}" not in cited]
    require(not unused, "coq", f"{by} finds that no theorem uses {', '.join(unused)}")
    return Accepted(by, axioms)


def check(
    files: dict[str, str],
    statements: Sequence[str],
    exported: Sequence[str],
    progress: CoqProgress | None,
) -> Accepted:
    """Build the proof of these statements. Rejected unless it is whole and cites all `exported`."""
    return _build(_as_coq(files), _questions(statements), exported, progress)


def check_own(
    files: dict[str, str], own_files: dict[str, str], progress: CoqProgress | None
) -> Accepted:
    """Build the theorem `yours` in the last of `own_files`, and what they need of `files`."""
    module = list(own_files)[-1].removesuffix(".v")
    questions = _asking_about(module, f"{module}.yours")
    return _build(_needed(files, own_files.values()) | own_files, questions, [], progress)


def _build(
    files: dict[str, str], questions: str, exported: Sequence[str], progress: CoqProgress | None
) -> Accepted:
    """Coq's library and tactics change, so a failure on an untested version is only an error."""
    _refuse_holes(files)
    with tempfile.TemporaryDirectory(prefix="certify-") as place:
        folder = Path(place)
        coq = prover.find(folder)
        try:
            compile_all(coq, folder, files | {_QUESTIONS: questions}, progress)
            return _read_answers(coq.name, folder, exported)
        except Rejected as rejection:
            if coq.is_tested:
                raise
            raise CertifyError(
                f"there is no verdict: the proof is tested on the versions "
                f"{', '.join(prover.TESTED_VERSIONS)} only, and {rejection.detail}"
            ) from None
