"""What a reader is told about the proof, as blocks that both the terminal and LaTeX can set."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..export.coq import theorem_name
from ..notation import plural
from ..paper.extensions import EXTENSIONS, every_statement
from ..paper.findings import REFUTED, Check, StatementResult, VerifyFindings
from ..paper.letters import Letter
from ..paper.prose import ARGUED, ERROR, GAP, SLIP, Case, Erratum, ProseTable, name_of
from ..paper.statement import Section, Statement
from . import formulas

PAPER = "Optimal Online Bipartite Matching in Degree-2 Graphs"
AUTHORS = "Bhangale, Chakraborty and Harsha"
OUTLINE = (
    "Half-Half's expected matching $E|M|$ is at least a running total $P$ (Claim 7). Each arrival "
    "raises $P$ by enough to pay for dual values $α$ and $β$ with $α + β ≥ η$ on every edge "
    "(Lemma 9). Their sum $D$ is then at least $η$ times the largest matching, $OPT$ (Claim 4). So "
    "$E|M| ≥ P ≥ D ≥ η · OPT$."
)
HOW_TO_READ_A_WITNESS = (
    "On the left of each identity is an obligation's larger side minus its smaller side. Each "
    "bracket on the right is the same difference for one of its hypotheses, and so is at least 0. "
    "The trivial obligations are left out."
)
_WHAT_IS_WRONG = {ERROR: "Counterexample", GAP: "Missing", SLIP: "Effect"}  # by an erratum's kind


class Heading(NamedTuple):
    """The title of a part of one statement's proof, with a remark beside it."""

    text: str
    remark: str = ""


class Paragraphs(NamedTuple):
    """Prose, with blank lines between its paragraphs."""

    text: str


class Entries(NamedTuple):
    """A list of (label, prose)."""

    rows: list[tuple[str, str]]


Passage = Heading | Paragraphs | Entries | ProseTable


def status(statement: StatementResult) -> str:
    """The status, with a star if it is that of the statement as repaired."""
    if statement.status == REFUTED:
        return "REFUTED"
    return f"{statement.status}*" if statement.is_repaired else statement.status


def outcome(check: Check) -> str:
    """proved, computed, checked, or FAILED."""
    return "FAILED" if check.failure else check.kind


def status_of_case(case: Case, statement: StatementResult) -> str:
    """The cases make one induction, so each stands only if the whole statement does."""
    if statement.status == REFUTED:
        return "not established"
    return f"{statement.status}*" if case.errata else statement.status


def standing(statement: StatementResult, in_full: bool) -> list[str]:
    """Sentences on a statement's status and its premises; and, `in_full`, its name in Coq."""
    word = status(statement)
    repaired = "; * as repaired" if statement.is_repaired and statement.status != REFUTED else ""
    sentences = [f"Status: {word} ({statement.scope}{repaired})"]
    if statement.id in EXTENSIONS:
        sentences.append("Beyond the paper: it is not one of the paper's results")
    if statement.rests_on:
        sentences.append(f"Rests on: {', '.join(map(name_of, statement.rests_on))}")
    if not statement.is_whole:
        sentences.append(f"All was checked, and part is shown; see `certify verify {statement.id}`")
    if in_full:
        theorem = theorem_name(statement.id)
        sentences.append(f"In Coq: `{statement.coq}` in Spec.v, proved by `{theorem}` in Main.v")
    return sentences


def glossary(letters: Iterable[Letter]) -> Entries:
    """Each letter with its meaning."""
    return Entries([(letter.symbol, f"{letter.meaning}.") for letter in letters])


def _count_of_trivial(section: Section) -> list[tuple[str, str]]:
    trivial = len(list(filter(formulas.is_trivial, section.obligations)))
    if trivial == 0:
        return []
    count = plural(trivial, "obligation")
    return [("trivial", f"{count}: an identity, a plain number, or a hypothesis repeated.")]


def _is_shown_whole(statement: Statement, result: VerifyFindings) -> bool:
    return any(each.id == statement.id and each.is_whole for each in result.asked)


def _sections_of(statement: StatementResult) -> list[tuple[Check, Section]]:
    """Each section with its check; or only those that the cases which were asked for need."""
    asked = {case.id for case in statement.cases}
    return [
        (check, check.section)
        for check in statement.checks
        if check.section and (statement.is_whole or asked.intersection(check.section.cases))
    ]


def _section(
    check: Check, section: Section, result: VerifyFindings, in_full: bool
) -> list[Passage]:
    heading = Heading(check.label, f"{outcome(check)}, {check.scope}")
    words = [("To show", section.to_show)]
    if home := section.proved_in:
        words = [("To show", f"{section.to_show} This is {home.name}.")]
        if _is_shown_whole(home, result):
            return [heading, Entries(words)]
    words += [("Substitute", section.substitution), ("Why it holds", section.why)]
    if check.failure:
        return [heading, Entries([*words, ("Failure", check.failure)])]
    if not in_full:
        return [heading, Entries(words)]
    accepted = formulas.owed(section.obligations) + _count_of_trivial(section)
    lead = "The kernel accepted:"
    if any(each.part and not formulas.is_trivial(each) for each in section.obligations):
        lead = "The kernel accepted (square brackets say what each is for):"
    return [heading, Entries(words), Paragraphs(lead), Entries(accepted)]


def _other_checks(statement: StatementResult) -> list[Passage]:
    rows = []
    for check in statement.checks:
        if check.section is None and (
            check.failure or (statement.is_whole and not check.is_routine)
        ):
            failure = f" {check.failure}." if check.failure else ""
            rows.append((outcome(check), f"{check.label} ({check.scope}).{failure}"))
    return [Heading("Other checks"), Entries(rows)] if rows else []


def _halves(statement: StatementResult, result: VerifyFindings) -> list[Passage]:
    """The arguments of the extensions that a statement rests on, unless they are shown anyway.

    A reader can look up a premise from the paper there, but has met these nowhere.
    """
    blocks: list[Passage] = []
    for premise in result.premises:
        if premise.id in statement.rests_on and premise.id in EXTENSIONS:
            remark = f"{status(premise)}; its steps: `certify verify {premise.id}`"
            blocks += [Heading(f"Premise: {premise.title}", remark)]
            blocks += [Paragraphs(f"{premise.claim.strip()}\n\n{premise.argument}")]
    return blocks


def _remarks(statement: StatementResult) -> list[Passage]:
    blocks: list[Passage] = []
    for remark in statement.remarks:
        blocks.append(Heading(remark.title, f"{ARGUED}: in words, and not by the kernel or Coq"))
        blocks.append(Entries([("Claim", remark.claim), ("Argument", remark.argument)]))
    return blocks


def _case(case: Case, statement: StatementResult) -> list[Passage]:
    """A case that is asked for by name also gets its example."""
    blocks: list[Passage] = [
        Heading(case.title, f"{status_of_case(case, statement)}, {case.scope}"),
        Entries([("To show", case.claim), ("Why it holds", case.argument)]),
    ]
    if case.example and not statement.is_whole:
        blocks.append(case.example())
    return blocks


def _tables(statement: StatementResult) -> list[Passage]:
    blocks: list[Passage] = []
    for table in statement.tables:
        blocks += [Heading(table.title), table] if table.title else [table]
    return blocks


def proof(
    statement: StatementResult, result: VerifyFindings, letters: Sequence[Letter], in_full: bool
) -> list[Passage]:
    """A statement's argument and its steps; and, `in_full`, the obligations of each step.

    Cases tell the steps in the paper's terms. Where there are any, the sections and their
    `letters` follow only `in_full`.
    """
    blocks: list[Passage] = [Heading("Argument"), Paragraphs(statement.argument)]
    blocks += _halves(statement, result)
    for case in statement.cases:
        blocks += _case(case, statement)
    if in_full or not statement.cases:
        glossed: list[Passage] = [Heading("Letters"), glossary(letters)] if letters else []
        tables = _tables(statement)
        blocks += glossed + tables if statement.cases else tables + glossed
        for check, section in _sections_of(statement):
            blocks += _section(check, section, result, in_full)
    return blocks + _remarks(statement) + _other_checks(statement)


def erratum_entries(erratum: Erratum) -> Entries:
    """What is printed, what is wrong with it, and how to mend it."""
    return Entries(
        [
            ("Printed", erratum.printed),
            (_WHAT_IS_WRONG[erratum.kind], erratum.counterexample),
            ("Repair", erratum.repair),
        ]
    )


def witnesses(statement: StatementResult, result: VerifyFindings) -> Entries:
    """The identity for each obligation that needs one. A premise that is shown keeps its own."""
    rows = []
    for check, section in _sections_of(statement):
        if section.proved_in and _is_shown_whole(section.proved_in, result):
            rows.append((check.label, f"see the witnesses of {section.proved_in.name}."))
        else:
            rows += formulas.identities(check.witnesses)
    return Entries(rows)


def what_was_checked(result: VerifyFindings) -> list[str]:
    """Two sentences: what this run checked, and what Coq adds to that or has added."""
    settled = [*result.asked, *result.premises]
    count = sum(len(statement.own_witnesses()) for statement in settled)
    obligations = plural(count, "obligation")
    leaves = "the leaves of the Coq proof"
    if len(settled) < len(every_statement()):
        leaves = "the leaves of this part of the Coq proof"
    here = f"This run: the kernel accepted {obligations}, exactly {leaves}."
    if count == 0:
        here = "This run: the kernel accepted the very program that the Coq proof has."
    coq = result.accepted_by
    if result.formal:
        return [here, f"{coq} then checked that whole proof, from the leaves to the theorems."]
    return [
        here,
        f"{coq} accepted that proof, and its files are unchanged. `make formal` runs Coq again.",
    ]
