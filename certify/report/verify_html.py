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
    """The statements with their statuses, and the answer on a ratio or a table."""
    groups = {"statement": findings.statements, "beyond the paper": findings.extensions}
    tables = [_statuses(kind, statements) for kind, statements in groups.items() if statements]
    answers = filter(None, [findings.ratio_check, findings.table_check])
    lines = [line for answer in answers for line in answer.explanation]
    return framed(tables, findings.verdict.upper(), lines)
