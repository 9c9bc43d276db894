"""The parts of an argument that are words. Prose marks its mathematics with $…$."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

ARGUED = "argued"  # the status of a remark, whose proof is in words alone

ERROR, GAP, SLIP = "error", "gap", "slip"  # the kinds of erratum
ERRATA_NOTE = (
    "Every theorem of the paper stands. An error is a false step, a gap an omission, a slip a "
    "misprint. Our text copy had lost its operators, so please hold each against the typeset paper."
)

_PLAIN_BRACES = {r"\{": "⟨", r"\}": "⟩", "{": "(", "}": ")", "⟨": "{", "⟩": "}"}


def plain(prose: str) -> str:
    """Prose without its LaTeX marks. Braces that group become brackets, and a set's stay."""
    text = prose.replace("$", "")
    for old, new in _PLAIN_BRACES.items():
        text = text.replace(old, new)
    return text


def name_of(statement: str) -> str:
    """'Lemma 9' for the id 'lemma-9'."""
    return statement.replace("-", " ").capitalize()


class ProseTable(NamedTuple):
    """A small table that belongs to an argument. Its first row holds the headings.

    One with a `title` is set apart from the argument, under that heading.
    """

    caption: str
    rows: list[list[str]]
    title: str = ""


class Remark(NamedTuple):
    """A further claim that is only argued: no program checks it, and no statement rests on it."""

    title: str
    claim: str
    argument: str

    def to_json(self) -> dict[str, Any]:
        """The remark as plain text, with its status."""
        return {"status": ARGUED, **{key: plain(text) for key, text in self._asdict().items()}}


class Case(NamedTuple):
    """One part of a long argument, as the paper divides it and in the paper's terms.

    A user can ask for it by its `id`. `errata` says `where` each of its errata is, and `example`
    works it through on one level.
    """

    id: str
    title: str
    scope: str
    claim: str
    argument: str
    errata: tuple[str, ...] = ()
    example: Callable[[], ProseTable] | None = None

    def to_json(self) -> dict[str, Any]:
        """The case as plain text."""
        words = "id", "title", "scope", "claim", "argument"
        return {key: plain(getattr(self, key)) for key in words}


@dataclass(frozen=True)
class Erratum:
    """A printed step that needs repair. `summary` fits on one line.

    Its `kind` is ERROR, GAP or SLIP. Only an error has a true `counterexample`: for a gap that
    field says what is missing, and for a slip what it changes.
    """

    statement: str
    where: str
    kind: str
    summary: str
    printed: str
    counterexample: str
    repair: str

    def to_json(self) -> dict[str, Any]:
        """The erratum as plain text."""
        return {
            "statement": self.statement,
            "where": plain(self.where),
            "kind": self.kind,
            "summary": plain(self.summary),
            "printed": plain(self.printed),
            "counterexample": plain(self.counterexample),
            "repair": plain(self.repair),
        }
