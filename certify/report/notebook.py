"""Results as HTML, which is how a notebook shows them."""

from __future__ import annotations

from collections.abc import Sequence

from markupsafe import Markup

from ..auditing.findings import CheckFindings
from . import summary
from .escape import terminal
from .mathematics import is_too_long, mathml
from .reading import reading_rows
from .templating import fill


def framed(
    parts: Sequence[str],
    verdict: str = "",
    paragraphs: Sequence[str] = (),
    facts: Sequence[tuple[str, str]] = (),
) -> str:
    """Some HTML `parts`, with the style that they need, below any text and a table of facts."""
    return fill("notebook.html", verdict=verdict, paragraphs=paragraphs, facts=facts, parts=parts)


def audit(findings: CheckFindings, parts: Sequence[str]) -> str:
    """The verdict, the values with the totals as mathematics, and then more HTML `parts`."""
    totals = {"primal P": findings.primal, "dual D": findings.dual}
    totals["expected"] = getattr(findings, "expected", None)
    facts: list[tuple[str, str]] = []
    for label, text in reading_rows(findings) + summary.detail_rows(findings):
        total = totals.get(label)
        if total is not None and total.exact and not is_too_long(total.bounds.low):
            facts.append((label, Markup(f"{mathml(total.bounds.low)} ({total.decimal})")))
        else:
            facts.append((label, terminal(text)))
    paragraphs = findings.first_failure.background if findings.first_failure else []
    paragraphs += [f"Warning: {warning}" for warning in findings.warnings]
    return framed(parts, summary.verdict(findings), paragraphs, facts)
