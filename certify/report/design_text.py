"""The result of `design`, in words."""

from __future__ import annotations

import shlex

from ..finder.result import DesignResult
from ..number import ratio_text
from .summary import laid_out


def render(result: DesignResult, most_levels: int, path: str) -> str:
    """What was found, what it does not say, and what to do next."""
    size = f"{result.levels} levels and {result.rows:,} rows"
    if result.levels < most_levels:
        size += "; the search gained nothing from more levels"
    rule = "chosen by the search; the table has its probabilities"
    if result.pick:
        rule = f"{result.pick}, on the table's y, with its probabilities rounded to within 10⁻⁸"
    file = "FILE" if path == "-" else shlex.quote(path)
    rows = [
        ("pick", rule),
        ("table", size if path == "-" else f"{path}, with {size}"),
        (
            "ratio",
            "a lower bound, which may not be the pick's best: the search is local, and more levels "
            "may prove more",
        ),
        ("next", f"certify verify --levels {file} --formal"),
    ]
    ratio = ratio_text(result.ratio.bounds.low)
    verdict = (
        f"VERIFIED: the table's algorithm has E|M| ≥ {ratio}·OPT on every instance of degree at "
        f"most {result.degree}."
    )
    return laid_out(rows, [verdict])
