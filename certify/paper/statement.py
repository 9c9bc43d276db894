"""What a statement is made of. Prose marks its mathematics with $…$."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..export.coq import ValueList
from ..kernel.errors import require
from ..kernel.obligations import Obligation
from ..kernel.rules.rule import RuleWithLemma
from .letters import Letter
from .prose import Case, Erratum, ProseTable, Remark, name_of


@dataclass(frozen=True)
class Section:
    """One part of a proof: obligations for the kernel, and the words that explain them.

    `to_show` is the inequality in the paper's terms, and `substitution` turns it into the
    obligations. A section that is only cited here names the premise that proves it in `proved_in`.
    If the statement has cases, `cases` holds the ids of those that need this section.
    """

    label: str
    scope: str
    obligations: list[Obligation]
    to_show: str
    substitution: str
    why: str
    proved_in: Statement | None = None
    cases: tuple[str, ...] = ()


class Computation(NamedTuple):
    """A check that is no obligation. `run` raises Rejected if it finds a difference.

    Its `kind` is PROVED if the kernel makes it. Otherwise it is COMPUTED if it settles all of its
    `scope`, and CHECKED if it stops at some size.
    """

    label: str
    kind: str
    scope: str
    run: Callable[[], None]


@dataclass(frozen=True)
class Statement:
    """A statement. Its claim, its argument and its witnesses are in proofs/<id>.toml.

    The premises in `rests_on` must exist before it does, so their order can have no circle. The
    fields that are functions are called only when the statement is checked. A witness that is no
    polynomial, such as a level table, goes before the kernel in one of the `kernel_checks`.
    """

    id: str
    title: str
    scope: str
    letters: Sequence[Letter]
    rests_on: tuple[Statement, ...] = ()
    sections: Callable[[], list[Section]] = list
    kernel_checks: Sequence[Computation] = ()
    computations: Sequence[Computation] = ()
    values: Callable[[], list[ValueList]] = list
    tables: Callable[[], list[ProseTable]] = list
    errata: Callable[[], Iterable[Erratum]] = list
    remarks: Sequence[Remark] = ()
    cases: Sequence[Case] = ()

    @property
    def name(self) -> str:
        """As the paper has it: Lemma 9."""
        return name_of(self.id)

    def obligations(self) -> list[Obligation]:
        """Those that are proved here, and not only cited."""
        own = [section for section in self.sections() if section.proved_in is None]
        return [obligation for section in own for obligation in section.obligations]


def with_premises(statements: Iterable[Statement]) -> list[Statement]:
    """The statements and all that they rest on, each once and after its premises."""
    ordered: dict[str, Statement] = {}
    for statement in statements:
        for premise in with_premises(statement.rests_on):
            ordered.setdefault(premise.id, premise)
        ordered.setdefault(statement.id, statement)
    return list(ordered.values())


def from_lemma(rule: RuleWithLemma, *cases: str) -> list[Obligation]:
    """These cases of the lemma that certificates cite, so that both rest on the same text."""
    lemma, chosen = rule.lemma(), []
    for case in cases:
        owed = [obligation for obligation in lemma if obligation.case == case]
        require(owed, "cover", f"the lemma of {rule.name} has no case '{case}'")
        chosen += owed
    return chosen


def require_equal(what: str, derived: object, expected: object) -> None:
    """For computations: raise Rejected unless the two agree."""
    require(derived == expected, what, f"derived {derived}, expected {expected}")


def require_reproduced(holds: bool) -> None:
    """For errata: a counterexample that no longer computes must fail, and not quietly vanish."""
    require(holds, "erratum", "a counterexample to the printed proof does not come out as stated")
