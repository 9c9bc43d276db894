"""Tie the statements to the proof under proofs/coq/: their words, their leaves, and its build."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from .. import witnesses
from ..export import coq, coq_build, coq_record
from ..export.coq_build import GENERATED, Accepted, CoqProgress
from ..export.coq_own import OwnTheorem
from ..kernel.errors import require
from .extensions import every_statement
from .prose import plain
from .statement import Statement

_REMEDY = "`make proofs` replaces that file if Coq accepts the new one"


def folder() -> Path:
    """Where the Coq files are."""
    return witnesses.PROOFS / "coq"


def _one_line(text: str) -> str:
    return " ".join(text.split())


class Shipped:
    """The Coq files on disk, each read once however many statements are held against them.

    A file that is missing raises Rejected from every check that needs it.
    """

    @cached_property
    def _spec(self) -> str:
        return _one_line(coq_build.read(folder(), "Spec.v"))

    @cached_property
    def _export(self) -> str:
        return coq_build.read(folder(), GENERATED)

    def check_words(self, statement: Statement, claim: str) -> None:
        """A report's title, scope and claim must be those above the statement in Spec.v.

        No program can tell whether words mean what a formula does. This keeps them on the one page
        where a referee sees both.
        """
        name = coq.statement_name(statement.id)
        words = _one_line(
            plain(f"{statement.name}: {statement.title} ({statement.scope}). {claim}")
        )
        detail = (
            f"the title, the scope or the claim is not the one that proofs/coq/Spec.v has above "
            f"{name}. That comment would have to read: {words}"
        )
        require(f"(** {words} *) Definition {name} :=" in self._spec, "words", detail)
        is_alone = len(re.findall(rf"Definition {name}\b", self._spec)) == 1
        require(is_alone, "words", f"proofs/coq/Spec.v has {name} twice, if only in a comment")

    def check_leaves(self, module: coq.Module) -> None:
        """A statement's rules, obligations, witnesses and values must be those Coq accepted."""
        for name, definition in module.rules.items():
            detail = f"the rule {name} differs from proofs/coq/{GENERATED}. {_REMEDY}"
            require(definition in self._export, "export", detail)
        detail = f"its obligations or values differ from proofs/coq/{GENERATED}. {_REMEDY}"
        require(module.text in self._export, "export", detail)

    def check_whole_export(self, modules: Sequence[coq.Module]) -> None:
        """Given every statement's module: the file must hold these, and nothing else."""
        same = coq.source(modules) == self._export
        require(same, "export", f"proofs/coq/{GENERATED} is not what the code derives. {_REMEDY}")

    def accepted_by(self) -> str:
        """The version of Coq that accepted these very files. Rejected, if there is none."""
        return coq_record.accepted_by(folder(), coq_build.sources(folder(), self._export))


def build(modules: Sequence[coq.Module], progress: CoqProgress | None) -> Accepted:
    """Have Coq check the proof of every statement from these leaves, and record that it did."""
    sources = coq_build.sources(folder(), coq.source(modules))
    exported = [name for module in modules for name in module.leaves + module.value_lists]
    accepted = coq_build.check(sources, list(every_statement()), exported, progress)
    coq_record.write(folder(), sources, accepted.by)
    return accepted


def build_own(theorem: OwnTheorem, progress: CoqProgress | None) -> Accepted:
    """Have Coq check a user's theorem, with as much of the proof as that needs."""
    sources = coq_build.sources(folder(), coq_build.read(folder(), GENERATED))
    return coq_build.check_own(sources, theorem.files, progress)
