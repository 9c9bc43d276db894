"""What `verify` returns. Its prose marks mathematics with $…$, for the LaTeX report."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ..number import Number, jsonable

if TYPE_CHECKING:
    from ..kernel.polynomials import Obligation

PROVED, ARGUED, REFUTED = "proved", "argued", "refuted"
COMPUTED, CHECKED = "computed", "checked"


def plain(prose: str) -> str:
    """Prose without its LaTeX marks."""
    text = prose.replace("$", "").replace(r"\{", "⟨").replace(r"\}", "⟩")
    return re.sub("[{}⟨⟩]", lambda sign: "(){}"["{}⟨⟩".index(sign[0])], text)


class Witness(NamedTuple):
    obligation: Obligation
    terms: list[list[str]]


@dataclass(frozen=True)
class Check:
    """A step of a proof. `kind` is proved (by the kernel), computed or checked (up to a size)."""

    label: str
    kind: str
    scope: str
    failure: str | None = None
    witnesses: list[Witness] = field(default_factory=list, repr=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "label": plain(self.label),
            "kind": self.kind,
            "scope": plain(self.scope),
            "failure": self.failure,
            "witnesses": len(self.witnesses),
        }


@dataclass(frozen=True)
class Statement:
    id: str
    status: str
    scope: str
    title: str
    rests_on: tuple[str, ...]
    claim: str = field(repr=False)
    argument: str = field(repr=False)
    checks: list[Check] = field(repr=False)

    @property
    def name(self) -> str:
        return name_of(self.id)

    def to_json(self) -> dict[str, Any]:
        prose = {key: plain(getattr(self, key)) for key in ("scope", "title", "claim", "argument")}
        return dict(jsonable(vars(self) | prose))


def name_of(statement: str) -> str:
    return statement.replace("-", " ").capitalize()


@dataclass(frozen=True)
class Erratum:
    """A printed step that needs repair. `summary` fits on one line."""

    statement: str
    where: str
    summary: str
    printed: str
    counterexample: str
    repair: str

    def to_json(self) -> dict[str, Any]:
        return {key: plain(text) for key, text in vars(self).items()}


@dataclass(frozen=True)
class Answer:
    """The answer to --ratio or to --alpha. `evidence` holds its values, for scripts."""

    holds: bool
    explanation: list[str]
    evidence: dict[str, Any] = field(default_factory=dict, repr=False)

    def to_json(self) -> dict[str, Any]:
        return {"holds": self.holds, "explanation": self.explanation, **jsonable(self.evidence)}


@dataclass(frozen=True)
class VerifyResult:
    verdict: str
    ratio: Number
    statements: list[Statement]
    errata: list[Erratum] = field(repr=False)
    assumptions: list[str] = field(repr=False)
    ratio_check: Answer | None = None
    table_check: Answer | None = None

    @property
    def verified(self) -> bool:
        return self.verdict == "verified"

    def __bool__(self) -> bool:
        return self.verified

    def to_json(self) -> dict[str, Any]:
        return dict(jsonable(vars(self)))
