"""Tie the statements to the proof under proofs/coq/: their words, their leaves, and its build."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from .. import witnesses
from ..export import coq, coq_build
from ..export.coq_build import GENERATED, Accepted, Progress
from ..kernel.errors import require
from .results import plain
from .statement import Statement
from .statements import STATEMENTS

_REMEDY = "`make proofs` replaces that file if Coq accepts the new one"


def folder() -> Path:
    """Where the Coq files are."""
    return witnesses.PROOFS / "coq"


def _one_line(text: str) -> str:
    return " ".join(text.split())


def check_words(statement: Statement, claim: str) -> None:
    """The title, scope and claim that a report shows must be those above the statement in Spec.v.

    No program can tell whether words mean what a formula does. This keeps them on the one page
    where a referee sees both.
    """
    name = coq.statement_name(statement.id)
    words = plain(f"{statement.name}: {statement.title} ({statement.scope}). {claim}")
    is_there = _one_line(f"(** {words} *) Definition {name} :=") in _one_line(
        coq_build.read(folder(), "Spec.v")
    )
    detail = (
        f"the title, the scope or the claim is not the one that proofs/coq/Spec.v has above "
        f"{name}. That comment would have to read: {_one_line(words)}"
    )
    require(is_there, "words", detail)


def check_leaves(module: coq.Module) -> None:
    """A statement's rules, obligations, witnesses and values must be those that Coq accepted."""
    shipped = coq_build.read(folder(), GENERATED)
    for name, definition in module.rules.items():
        detail = f"the rule {name} differs from proofs/coq/{GENERATED}. {_REMEDY}"
        require(definition in shipped, "export", detail)
    detail = f"its obligations or values differ from proofs/coq/{GENERATED}. {_REMEDY}"
    require(module.text in shipped, "export", detail)


def check_files(statement: Statement) -> None:
    """What a look at the text can tell: the files are there, with its theorem and no hole."""
    files = coq_build.sources(folder(), generated="")
    coq_build.refuse_holes(files)
    name = coq.statement_name(statement.id)
    theorem = f"Theorem {coq.theorem_name(statement.id)} : {name}."
    require(theorem in _one_line(files["Main.v"]), "coq", f"Main.v does not have '{theorem}'")


def check_whole_export(modules: Sequence[coq.Module]) -> None:
    """Given every statement's module: the file must hold these, and nothing else."""
    same = coq.source(modules) == coq_build.read(folder(), GENERATED)
    require(same, "export", f"proofs/coq/{GENERATED} is not what the code derives. {_REMEDY}")


def build(modules: Sequence[coq.Module], progress: Progress | None) -> Accepted:
    """Have Coq check the proof of every statement, with these modules as its leaves."""
    files = coq_build.sources(folder(), coq.source(modules))
    exported = [name for module in modules for name in module.leaves + module.value_lists]
    return coq_build.check(files, list(STATEMENTS), exported, progress)
