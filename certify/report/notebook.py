"""Results as HTML, which is how a notebook shows them."""

from __future__ import annotations

import html
from typing import TYPE_CHECKING

from ..replay.results import CheckResult
from . import audit_text, worked_layout
from .escape import terminal
from .grid import Column, Grid
from .html_math import NO_MATHJAX, html_table, mathml
from .latex_cells import exact_terms
from .reading import reading_rows

if TYPE_CHECKING:
    from ..paper.results import StatementResult, VerifyResult

_STYLE = (
    "<style>.certify dl { display: grid; grid-template-columns: 7em 1fr; gap: .2em }"
    ".certify dl dt, .certify dl dd { float: none; width: auto; margin: 0; padding: 0 }"
    ".certify dl p { margin: 0 0 .2em } .certify td, .certify th { text-align: left !important }"
    ".certify dl span { display: inline-block; margin-right: .5em }"
    ".certify math { font-size: 115% }</style>"
)


def framed(body: str) -> str:
    """Some HTML with the style that it needs in a notebook."""
    return f'<div class="certify {NO_MATHJAX}">{_STYLE}{body}</div>'


def _safe(text: str) -> str:
    return html.escape(terminal(text))


def _facts(result: CheckResult) -> str:
    """The report's rows as a table, with the totals as mathematics."""
    totals = {"primal P": result.primal, "dual D": result.dual}
    totals["expected"] = getattr(result, "expected", None)
    rows = reading_rows(result) + audit_text.value_rows(result) + audit_text.basis_rows(result)
    lines = []
    for label, text in rows:
        shown, total = _safe(text), totals.get(label)
        if total is not None and total.exact and exact_terms(total.bounds.low):
            shown = f"{mathml(total.bounds.low)} ({total.decimal})"
        lines.append(f"<tr><th>{_safe(label)}</th><td>{shown}</td></tr>")
    return f"<table>{''.join(lines)}</table>"


def result(result: CheckResult) -> str:
    """The verdict, the values, and whatever else was asked for."""
    parts = [f"<p><strong>{_safe(audit_text.verdict(result))}</strong></p>"]
    if result.first_failure:
        parts.append(f"<p>{'<br>'.join(map(_safe, result.first_failure.background))}</p>")
    parts += [f"<p>Warning: {_safe(warning)}</p>" for warning in result.warnings]
    parts.append(_facts(result))
    if result.picture:
        parts.append(result.picture.svg())
    if result.worked_step:
        parts.append(worked_layout.as_html(result.worked_step))
    if result.steps:
        parts.append(result.steps.table()._repr_html_())
    return framed("\n".join(parts))


def _statuses(kind: str, statements: list[StatementResult]) -> str:
    titles = kind, "status", "title", "scope"
    rows = [
        [each.id, each.status, each.title.replace("$", ""), each.scope.replace("$", "")]
        for each in statements
    ]
    grid = Grid([Column(title, title, title) for title in titles], rows.copy)
    return html_table(grid) if rows else ""


def verification(result: VerifyResult) -> str:
    """The statements with their statuses, and the answer on a ratio or a table."""
    tables = _statuses("statement", result.statements)
    tables += _statuses("beyond the paper", result.extensions)
    answers = filter(None, [result.ratio_check, result.table_check])
    words = "".join(f"<p>{_safe(line)}</p>" for answer in answers for line in answer.explanation)
    return framed(f"<p><strong>{result.verdict.upper()}</strong></p>{words}{tables}")
