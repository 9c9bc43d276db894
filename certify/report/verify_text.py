"""The result of `verify`, in words."""

from __future__ import annotations

import textwrap
from collections import Counter

from tabulate import tabulate

from ..kernel.exact import ETA
from ..notation import rounded
from ..paper.results import ARGUED, PROVED, REFUTED, Check, Statement, VerifyResult, name_of, plain
from .escape import terminal
from .formulas import shown

WIDTH = 100
PAPER = "Optimal Online Bipartite Matching in Degree-2 Graphs"
AUTHORS = "Bhangale, Chakraborty and Harsha"


def _columns(rows: list[list[str]]) -> list[str]:
    plain_rows = [[plain(cell) for cell in row] for row in rows]
    return [
        f"  {line}"
        for line in tabulate(plain_rows, tablefmt="plain", disable_numparse=True).splitlines()
    ]


def _wrapped(prose: str, indent: str = "  ") -> list[str]:
    paragraphs = [" ".join(part.split()) for part in plain(prose).split("\n\n")]
    filled = [
        textwrap.fill(p, WIDTH, initial_indent=indent, subsequent_indent=indent) for p in paragraphs
    ]
    return "\n\n".join(filled).split("\n")


def _checks(checks: list[Check]) -> list[str]:
    return _columns([["FAILED" if c.failure else c.kind, c.label, c.scope] for c in checks])


def _status(statement: Statement, result: VerifyResult) -> str:
    repaired = any(erratum.statement == statement.id for erratum in result.errata)
    return "REFUTED" if statement.status == REFUTED else statement.status + "*" * repaired


def _overview(result: VerifyResult) -> list[str]:
    rows = [[_status(s, result), s.name, s.title, s.scope] for s in result.statements]
    induction = next(s for s in result.statements if s.id == "theorem-6")
    return [
        f"{PAPER} ({AUTHORS})",
        f"η = {rounded(ETA, 20, down=True)}…",
        "",
        "Theorem 6, step by step",
        *_checks(induction.checks),
        "Statements (proved: by the kernel; argued: in words and finite checks; *: as repaired)",
        *_columns(rows),
        "Errata (`certify verify claim-7` shows one with its repair)",
        *_columns([[erratum.where, erratum.summary] for erratum in result.errata]),
    ]


def _detail(statement: Statement, result: VerifyResult) -> list[str]:
    lines = [
        f"{statement.name}: {plain(statement.title)}",
        f"Status: {_status(statement, result).rstrip('*')} ({plain(statement.scope)})",
        "",
        f"In words (from proofs/{statement.id}.toml; the kernel reads only its witnesses)",
        *_wrapped(statement.claim),
        "",
        *_wrapped(statement.argument),
        "",
    ]
    if statement.rests_on:
        lines += [f"Rests on {', '.join(map(name_of, statement.rests_on))}.", ""]
    lines += ["Checks", *_checks(statement.checks), ""]
    witnesses = {w.obligation.name: w for check in statement.checks for w in check.witnesses}
    if witnesses:
        lines.append("Witnesses (goal = a sum of products of hypotheses, each bracket ≥ 0)")
        lines += [f"  {name}: {plain(words)}" for name, words in shown(witnesses.values())]
        lines.append("")
    for erratum in result.errata:
        if erratum.statement == statement.id:
            lines.append(f"Erratum: {erratum.where}")
            for part in "printed", "counterexample", "repair":
                lines += _wrapped(f"{part.capitalize()}: {getattr(erratum, part)}")
            lines.append("")
    return lines


def _verdict(result: VerifyResult) -> list[str]:
    counts = Counter(statement.status for statement in result.statements)
    if counts[REFUTED]:
        failed = [(s, c) for s in result.statements for c in s.checks if c.failure]
        reasons = dict.fromkeys(f"  {s.name}: {check.failure}" for s, check in failed)
        below = ["  It rests on a statement that fails; `certify verify` shows which."]
        return [
            f"REFUTED: {counts[REFUTED]} of {counts.total()} are not established.",
            *(reasons or below),
        ]
    if result.table_check and not result.table_check.holds:
        return ["REFUTED: the table does not prove this ratio."]
    if result.ratio_check:
        holds = result.ratio_check.holds
        return [
            f"{'VERIFIED' if holds else 'REFUTED'}: Half-Half is "
            f"{'' if holds else 'not '}R-competitive."
        ]
    return [f"VERIFIED: {counts[PROVED]} proved, {counts[ARGUED]} argued, none refuted."]


def render(result: VerifyResult, detailed: bool) -> str:
    answers = [answer for answer in (result.table_check, result.ratio_check) if answer]
    lines = [] if detailed or answers else _overview(result)
    if detailed:
        lines += [line for statement in result.statements for line in _detail(statement, result)]
    lines += [line for answer in answers for line in answer.explanation]
    lines += ["Assumed", *_wrapped("; ".join(result.assumptions) + "."), "", *_verdict(result)]
    return "".join(f"{terminal(line)}\n" for line in lines)
