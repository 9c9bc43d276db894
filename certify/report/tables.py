"""The tables of α(k), of the transitions, and of a trace's steps."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

from ..algorithms.alpha import Split
from ..algorithms.half_half import case_of
from ..algorithms.levels import x_at
from ..kernel.exact import Exact
from ..number import Number, as_json
from ..replay.results import Step
from . import latex
from .grid import Approximate, Cell, Column, Grid, Name, as_csv, as_text

_ALPHA = [
    Column("k", "k", "$k$"),
    Column("alpha", "α(k)", r"$\alpha(k)$", 0.38),
    Column("alpha_decimal", "α in decimals", r"$\alpha(k)\approx$"),
    Column("beta", "β"),
    Column("beta_decimal", "β in decimals", r"$\beta\approx$"),
    Column("case", "case", "case"),
]
_SPLITS = [
    Column("k", "k"),
    Column("p", "p", "$p$"),
    Column("q", "q", "$q$"),
    Column("x1", "x1", "$x_1$", 0.1),
    Column("x2", "x2", "$x_2$", 0.1),
    Column("delta_p", "ΔP", r"$\Delta P$", 0.14),
    Column("old_alpha1", "old α1", r"old $\alpha_1$", 0.11),
    Column("old_alpha2", "old α2", r"old $\alpha_2$", 0.11),
    Column("alpha", "new α", r"new $\alpha$", 0.11),
    Column("beta", "β", r"$\beta$", 0.11),
    Column("case", "case"),
]
STEP_COLUMNS = [
    Column("step", "step", "step"),
    Column("neighbor1", "vertex 1", "$i_1$", 0.095),
    Column("neighbor2", "vertex 2", "$i_2$", 0.095),
    Column("case", "case", "case", 0.09),
    Column("delta_p", "ΔP", r"$\Delta P$", 0.1),
    Column("delta_d", "ΔD", r"$\Delta D$", 0.1),
    Column("alpha1", "α1", r"$\alpha_1$", 0.1),
    Column("alpha2", "α2", r"$\alpha_2$", 0.1),
    Column("beta", "β", r"$\beta$", 0.1),
]


def _render(grid: Grid, form: str) -> str:
    if form == "latex":
        return latex.table(grid)
    return as_csv(grid) if form == "csv" else as_text(grid, markdown=form == "markdown")


def alphas(values: list[Exact], ratio: Exact, form: str) -> str:
    """The table of α(k), β = ratio − α(k) and the paper's case, for k ≥ 1.

    `values` starts at α(0). `form` is plain, markdown, csv, latex or json.
    """
    entries = [(k, Number(alpha), Number(ratio - alpha)) for k, alpha in enumerate(values) if k > 0]
    if form == "json":
        return as_json([{"k": k, "alpha": a, "beta": b, "case": case_of(k)} for k, a, b in entries])
    rows: list[list[Cell]] = [
        [k, a, Approximate(a), b, Approximate(b), case_of(k)] for k, a, b in entries
    ]
    if form == "plain":  # the exact values grow long, so they come last
        keys = [column.key for column in _ALPHA]
        wanted = "k", "case", "alpha_decimal", "beta_decimal", "alpha", "beta"
        order = [keys.index(key) for key in wanted]
        return as_text(Grid([_ALPHA[i] for i in order], [[row[i] for i in order] for row in rows]))
    return _render(Grid(_ALPHA, rows), form)


def _split_row(row: Split) -> list[Cell]:
    values = *map(x_at, row.levels), row.delta_p, *row.old_alpha, row.alpha, row.beta
    return [row.k, *row.levels, *map(Number, values), case_of(row.k)]


def _split_json(row: Split) -> dict[str, object]:
    return {
        "k": row.k,
        "levels": row.levels,
        "delta_p": row.delta_p,
        "old_alpha": row.old_alpha,
        "alpha": row.alpha,
        "beta": row.beta,
        "case": case_of(row.k),
    }


def transitions(rows: Iterable[Split], form: str) -> str:
    """One table for each k; CSV and JSON have them all in one list."""
    if form == "json":
        return as_json([_split_json(row) for row in rows])
    if form == "csv":
        return as_csv(Grid(_SPLITS, list(map(_split_row, rows))))
    parts = []
    for k, some in groupby(rows, key=lambda row: row.k):
        # The first and last columns, k and the case, go into the caption.
        grid = Grid(_SPLITS[1:-1], [_split_row(row)[1:-1] for row in some])
        case = "base case" if case_of(k) == "base" else f"Case {case_of(k)}"
        if form == "latex":
            parts.append(latex.table(grid, f"$k = {k}$ ({case})"))
        else:
            parts.append(f"k = {k} ({case})\n\n{_render(grid, form)}")
    return "\n".join(parts)


def step_row(step: Step) -> list[Cell]:
    """A step's cells under STEP_COLUMNS. An absent neighbour and its α are None."""
    gap = [None] * (2 - len(step.neighbors))
    names = map(Name, step.neighbors)
    return [
        step.step,
        *names,
        *gap,
        step.case,
        step.delta_p,
        step.delta_d,
        *step.alpha,
        *gap,
        step.beta,
    ]


def steps(rows: list[Step], form: str) -> str:
    """The table of an audit's steps. In plain text a footnote explains ≈, if a cell has it."""
    grid = Grid(STEP_COLUMNS, list(map(step_row, rows)))
    enclosed = any(isinstance(cell, Number) and not cell.exact for row in grid.rows for cell in row)
    text = _render(grid, form)
    if enclosed and form == "plain":
        text += "≈ marks rigorous bounds less than 1e-23 apart; --format csv gives their ends.\n"
    return text
