"""The result of `verify`, for a terminal."""

from __future__ import annotations

import re
import textwrap

from tabulate import tabulate

from ..kernel.exact import ETA
from ..notation import rounded
from ..paper.findings import PROVED, REFUTED, StatementResult, VerifyFindings
from ..paper.prose import ARGUED, ERRATA_NOTE, Erratum, ProseTable, plain
from ..paper.statements import lemma_9
from . import proof_blocks
from .escape import terminal
from .formats import WIDTH
from .proof_blocks import AUTHORS, OUTLINE, PAPER, Entries, Heading, Paragraphs, Passage

LONGEST_LABEL = 26  # a longer one stands on a line of its own
_VERDICT_WORDS = {PROVED: "VERIFIED", ARGUED: "COMPUTED", REFUTED: "REFUTED"}  # by a file's status
_NO_BREAK = "\N{NO-BREAK SPACE}"


def _columns(rows: list[list[str]]) -> list[str]:
    cells = [[plain(cell) for cell in row] for row in rows]
    table = tabulate(cells, tablefmt="plain", disable_numparse=True)
    return [f"  {line}" for line in table.splitlines()]


def _kept_whole(formula: re.Match[str]) -> str:
    """A short formula is not broken across lines."""
    return formula[0].replace(" ", _NO_BREAK) if len(formula[0]) <= 40 else formula[0]


def _wrapped(prose: str, first: str = "  ") -> list[str]:
    """Paragraphs that fit the width. The first line starts with `first`, and the rest align."""
    lines: list[str] = []
    indent = " " * len(first)
    for paragraph in prose.strip().split("\n\n"):
        text = plain(re.sub(r"\$[^$]*\$", _kept_whole, " ".join(paragraph.split())))
        start = indent if lines else first
        if lines:
            lines.append("")
        lines += textwrap.wrap(
            text, WIDTH, initial_indent=start, subsequent_indent=indent, break_on_hyphens=False
        )
    return [line.replace(_NO_BREAK, " ") for line in lines]


def _folded(line: str) -> list[str]:
    """A line that is no prose: it may have a file's name, or Coq's words."""
    return textwrap.wrap(
        line, WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )


def _entries(entries: Entries) -> list[str]:
    labels = [plain(label) for label, _ in entries.rows]
    width = max((len(label) for label in labels if len(label) <= LONGEST_LABEL), default=2)
    lines = []
    for label, (_, prose) in zip(labels, entries.rows, strict=True):
        if len(label) > width:
            lines += [f"  {label}", *_wrapped(prose, " " * (width + 4))]
        else:
            lines += _wrapped(prose, f"  {label:<{width}}  ")
    return lines


def _set(block: Passage) -> list[str]:
    if isinstance(block, Heading):
        return ["", plain(f"{block.text} ({block.remark})" if block.remark else block.text)]
    if isinstance(block, Paragraphs):
        return _wrapped(block.text)
    if isinstance(block, ProseTable):
        rows = [f"  {line}" for line in _columns(block.rows)]
        lines = [*_wrapped(block.caption), "", *rows]
        return lines if block.title else ["", *lines]
    return _entries(block)


def _set_all(blocks: list[Passage]) -> list[str]:
    return [line for block in blocks for line in _set(block)]


def _errata_in_short(errata: list[Erratum]) -> list[str]:
    rows = [[erratum.kind, erratum.where, erratum.summary] for erratum in errata]
    return [*_wrapped(ERRATA_NOTE), *_columns(rows)]


def _overview(result: VerifyFindings) -> list[str]:
    (induction,) = (each for each in result.statements if each.id == lemma_9.STATEMENT.id)
    cases = [
        [proof_blocks.status_of_case(case, induction), case.title, case.scope]
        for case in induction.cases
    ]

    def listed(statements: list[StatementResult]) -> list[str]:
        return _columns(
            [[proof_blocks.status(s), s.name, s.title, s.scope, s.coq] for s in statements]
        )

    return [
        f"{PAPER} ({AUTHORS})",
        *_wrapped(f"η = {rounded(ETA, 20, down=True)}… is the best ratio. {OUTLINE}", ""),
        "Lemma 9, by the new level T (`certify verify lemma-9` argues each case, and `case-1` one)",
        *_columns(cases),
        "Statements (*: as repaired; last column: the name in proofs/coq/Spec.v)",
        *listed(result.statements),
        "Errata (ab is an arrival on a and b; `certify verify claim-7` shows one with its repair)",
        *_errata_in_short(result.errata),
        "Beyond the paper: its conjecture (see `certify verify separation`), degree 3, and weights",
        *listed(result.extensions),
    ]


def _errata(statement: StatementResult, in_full: bool) -> list[str]:
    """A whole proof by cases only lists its errata, since each case has its own."""
    if not statement.errata:
        return []
    if statement.cases and statement.is_whole and not in_full:
        names = ", ".join(case.id for case in statement.cases if case.errata)
        heading = f"Errata (for the repairs, `certify verify` one of {names})"
        return ["", heading, *_errata_in_short(statement.errata)]
    blocks: list[Passage] = [Heading("Errata"), Paragraphs(ERRATA_NOTE)]
    for erratum in statement.errata:
        blocks.append(Heading(f"Erratum: {erratum.where}", erratum.kind))
        blocks.append(proof_blocks.erratum_entries(erratum))
    return _set_all(blocks)


def _witnesses(statement: StatementResult, result: VerifyFindings) -> list[str]:
    witnesses = proof_blocks.witnesses(statement, result)
    how_to_read = Paragraphs(proof_blocks.HOW_TO_READ_A_WITNESS)
    if not witnesses.rows:
        return []
    return _set_all([Heading("Appendix: the witnesses"), how_to_read, witnesses])


def _detail(statement: StatementResult, result: VerifyFindings, in_full: bool) -> list[str]:
    top = [f"{statement.name}: {statement.title}", *proof_blocks.standing(statement, in_full)]
    blocks: list[Passage] = [Heading("Claim"), Paragraphs(statement.claim)]
    blocks += proof_blocks.proof(statement, result, statement.letters, in_full)
    lines = [*map(plain, top), *_set_all(blocks), *_errata(statement, in_full)]
    return [*lines, *(_witnesses(statement, result) if in_full else []), ""]


def _reasons(result: VerifyFindings) -> list[str]:
    """Each failure once, with the statements that it struck."""
    struck: dict[str, dict[str, None]] = {}
    for statement in [*result.asked, *result.premises]:
        for check in statement.checks:
            if check.failure:
                struck.setdefault(check.failure, {})[statement.name] = None
    lines = []
    for failure, names in struck.items():
        who = ", ".join(names) if len(names) <= 3 else f"{len(names)} statements"
        lines += textwrap.wrap(
            f"{who}: {failure}", WIDTH, initial_indent="  ", subsequent_indent="    "
        )
    return lines


def _proved(result: VerifyFindings) -> str:
    """How many statements are proved, with those beyond the paper counted apart."""

    def share(statements: list[StatementResult]) -> str:
        return f"{sum(each.status == PROVED for each in statements)} of {len(statements)}"

    if not result.extensions:
        return f"{share(result.statements)} proved"
    if not result.statements:
        return f"{share(result.extensions)} proved, beyond the paper"
    return f"{share(result.statements)} proved, and {share(result.extensions)} beyond the paper"


def _verdict(result: VerifyFindings) -> list[str]:
    statuses = [statement.status for statement in result.asked]
    if REFUTED in statuses:
        count = f"{statuses.count(REFUTED)} of {len(statuses)}"
        return [f"REFUTED: {count} not established.", *_reasons(result)]
    checked = proof_blocks.what_was_checked(result)
    if result.table_check and not result.table_check.holds:
        return [*checked, "REFUTED: the table does not prove this ratio."]
    if result.ratio_check and not result.ratio_check.holds:
        return [*checked, "REFUTED: Half-Half is not R-competitive."]
    if result.ratio_check:
        return [*checked, "VERIFIED: Half-Half is R-competitive."]
    return [*checked, f"VERIFIED: {_proved(result)}."]


def render(result: VerifyFindings, detailed: bool, in_full: bool) -> str:
    """An overview of the paper; or, if `detailed`, the proof of each statement.

    `in_full` adds each obligation, its witness, and the statement's name in Coq.
    """
    lines = []
    if detailed:
        lines = [line for each in result.asked for line in _detail(each, result, in_full)]
        if not in_full:
            lines += [
                "--witnesses adds each obligation that the kernel accepted, and the names in Coq.",
                "",
            ]
    elif not result.answers:
        lines = _overview(result)
    for answer in result.answers:
        for line in answer.explanation:
            lines += _folded(line) if answer in result.on_own_files else [line]
    if result.axioms:
        lines += ["Axioms, as Coq lists them", *(f"  {axiom}" for axiom in result.axioms)]
    lines += [*_wrapped("; ".join(result.assumptions) + ".", "Assumed: "), ""]
    lines += _verdict(result) if result.asked else []
    for answer in result.on_own_files:
        lines.append(f"{_VERDICT_WORDS[answer.evidence['status']]}: {answer.verdict}")
    return "".join(f"{terminal(line)}\n" for line in lines)
