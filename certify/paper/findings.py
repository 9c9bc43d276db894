"""What `verify` has found: each statement's checks and status, and the verdict."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..kernel.obligations import Witness
from ..number import Number, jsonable
from .letters import Letter
from .prose import ERRATA_NOTE, Case, Erratum, ProseTable, Remark, name_of, plain
from .statement import Section

PROVED, REFUTED = "proved", "refuted"  # a statement's status
COMPUTED, CHECKED = "computed", "checked"  # with PROVED, the kinds of check


@dataclass(frozen=True)
class Check:
    """One thing that a statement had to pass, and why it failed if it did.

    `kind` is proved (by the kernel or by Coq), computed, or checked (up to a size). The check of a
    `section` holds the `witnesses` that the kernel accepted. A check that every statement has
    `is_routine`, and reports show it only if it fails.
    """

    label: str
    kind: str
    scope: str
    failure: str | None = None
    witnesses: list[Witness] = field(default_factory=list, repr=False)
    section: Section | None = field(default=None, repr=False, compare=False)
    is_routine: bool = field(default=False, repr=False)

    def to_json(self) -> dict[str, Any]:
        """The check as plain JSON values, with the number of its witnesses."""
        return {
            "label": plain(self.label),
            "kind": self.kind,
            "scope": plain(self.scope),
            "failure": self.failure,
            "witnesses": len(self.witnesses),
        }


@dataclass(frozen=True)
class StatementResult:
    """A statement, with the status that its checks and its premises give it.

    If only some of its `cases` were asked for, it has just those and their errata, and `is_whole`
    is false. All of it is checked even so.
    """

    id: str
    status: str
    scope: str
    title: str
    rests_on: tuple[str, ...]
    claim: str = field(repr=False)
    argument: str = field(repr=False)
    checks: list[Check] = field(repr=False)
    coq: str = field(repr=False)  # its name in Spec.v
    letters: Sequence[Letter] = field(repr=False)
    tables: list[ProseTable] = field(repr=False)
    errata: list[Erratum] = field(repr=False)
    remarks: Sequence[Remark] = field(default=(), repr=False)
    cases: Sequence[Case] = field(default=(), repr=False)
    is_whole: bool = field(default=True, repr=False)
    is_repaired: bool = field(default=False, repr=False)  # whether the whole of it has errata

    @property
    def name(self) -> str:
        """As the paper has it: Lemma 9."""
        return name_of(self.id)

    def own_witnesses(self) -> list[Witness]:
        """The accepted witnesses of its obligations, without those that it cites from a premise."""
        own = [check for check in self.checks if check.section and not check.section.proved_in]
        return [witness for check in own for witness in check.witnesses]

    def to_json(self) -> dict[str, Any]:
        """The statement as plain JSON values."""
        return {
            "id": self.id,
            "status": self.status,
            "scope": plain(self.scope),
            "title": plain(self.title),
            "rests_on": list(self.rests_on),
            "claim": plain(self.claim),
            "argument": plain(self.argument),
            "checks": jsonable(self.checks),
            "coq": self.coq,
            "remarks": jsonable(list(self.remarks)),
            "cases": jsonable(list(self.cases)),
        }


@dataclass(frozen=True)
class Answer:
    """The answer to --ratio, --alpha, --levels or --adversary.

    `evidence` holds its values, for scripts. The last two have a `verdict`, which ends the report.
    """

    holds: bool
    explanation: list[str]
    evidence: dict[str, Any] = field(default_factory=dict, repr=False)
    verdict: str = field(default="", repr=False)

    def to_json(self) -> dict[str, Any]:
        """The answer and its evidence, as plain JSON values."""
        return {"holds": self.holds, "explanation": self.explanation, **jsonable(self.evidence)}


@dataclass(frozen=True, repr=False)
class VerifyFindings:
    """What was asked for: the paper's `statements`, and the `extensions` that go beyond the paper.
    `premises` are the others that these rest on.

    `accepted_by` is the version of Coq that accepted the proof, and `formal` is true only if it did
    so in this run. `axioms` are as Coq listed them, and empty if it listed none or was not asked.

    The `verdict` is verified or refuted; or computed, if a program's bound is only argued. `ratio`
    is the one asked of Half-Half, and None if only a user's own files were checked.
    """

    verdict: str
    ratio: Number | None
    statements: list[StatementResult]
    errata: list[Erratum] = field(repr=False)
    assumptions: list[str] = field(repr=False)
    ratio_check: Answer | None = None
    table_check: Answer | None = None
    formal: bool = False
    accepted_by: str | None = None
    axioms: list[str] = field(default_factory=list, repr=False)
    premises: list[StatementResult] = field(default_factory=list, repr=False)
    extensions: list[StatementResult] = field(default_factory=list, repr=False)
    levels_check: Answer | None = None
    adversary_check: Answer | None = None

    @property
    def on_own_files(self) -> list[Answer]:
        """The answers on a level table and on a program, as far as they were asked for."""
        return [answer for answer in (self.levels_check, self.adversary_check) if answer]

    @property
    def answers(self) -> list[Answer]:
        """All answers that were asked for."""
        on_half_half = [answer for answer in (self.table_check, self.ratio_check) if answer]
        return on_half_half + self.on_own_files

    @property
    def asked(self) -> list[StatementResult]:
        """The statements, and then the extensions."""
        return [*self.statements, *self.extensions]

    @property
    def errata_note(self) -> str:
        """What a reader of the errata must know first."""
        return ERRATA_NOTE

    @property
    def verified(self) -> bool:
        """Whether all that was asked holds. This is also the result's truth value."""
        return self.verdict == "verified"

    def __bool__(self) -> bool:
        return self.verified
