"""The result of `verify`, for a notebook."""

from __future__ import annotations

from ..paper.findings import StatementResult, VerifyFindings
from .grid import Column, Grid
from .html_table import as_html
from .notebook import framed


def _statuses(kind: str, statements: list[StatementResult]) -> str:
    titles = kind, "status", "title", "scope"
    rows = [
        [each.id, each.status, each.title.replace("$", ""), each.scope.replace("$", "")]
        for each in statements
    ]
    return as_html(Grid([Column(title, title, title) for title in titles], rows.copy))


def render(findings: VerifyFindings) -> str:
    """The statements with their statuses, and the answers on a ratio or on a file."""
    groups = {"statement": findings.statements, "beyond the paper": findings.extensions}
    tables = [_statuses(kind, statements) for kind, statements in groups.items() if statements]
    lines = [line for answer in findings.answers for line in answer.explanation]
    lines += [f"So {answer.verdict}" for answer in findings.on_own_files]
    return framed(tables, findings.verdict.upper(), lines)
