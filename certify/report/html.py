"""An audit as one HTML page that needs no network."""

from __future__ import annotations

import math
from collections.abc import Sequence
from importlib import resources
from typing import NamedTuple

import jinja2

from .. import algorithms
from ..notation import pretty
from ..replay.results import AuditResult
from ..replay.watchers import Point, Series, StepTable, for_picture
from . import audit_text, tables
from .escape import terminal
from .grid import text_of
from .reading import reading_rows

FIRST_STEPS, AROUND_FAILURE = 200, 10
LEFT, RIGHT, TOP, BOTTOM = 70, 770, 10, 240  # the plot area, in the units of the SVG


class Chart(NamedTuple):
    """One chart, with every position in the units of the SVG."""

    title: str
    lines: list[tuple[str, str]]  # label, points
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    failure: float | None
    dots: bool


def _ticks(low: float, high: float, least: float) -> list[float]:
    """Round values between low and high, about five of them."""
    rough = max((high - low) / 5, least)
    unit = 10 ** math.floor(math.log10(rough))
    step = next(unit * n for n in (1, 2, 5, 10) if unit * n >= rough)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _chart(
    title: str, steps: list[int], lines: dict[str, list[float]], failed: int | None, dots: bool
) -> Chart:
    values = [value for line in lines.values() for value in line]
    low, high = min(0, *values), max(0, *values)
    high = high if high > low else 1

    def x(step: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * step / steps[-1], 1)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low), 1)

    def points(line: list[float]) -> str:
        return " ".join(f"{x(step)},{y(value)}" for step, value in zip(steps, line, strict=True))

    return Chart(
        title,
        [(label, points(line)) for label, line in lines.items()],
        [(x(tick), f"{tick:,.0f}") for tick in _ticks(0, steps[-1], 1)],
        [(y(tick), f"{tick:,.8g}") for tick in _ticks(low, high, 1e-30)],
        x(failed) if failed else None,
        dots,
    )


def _charts(result: AuditResult, series: Series) -> list[Chart]:
    points: Sequence[Point] = series.points
    failed = result.first_failure.step if result.first_failure else None
    steps, ratio = [point.step for point in points], for_picture(result.ratio.bounds)
    name = pretty(result.ratio.bounds.low)
    totals = {
        "P": [0, *(point.primal for point in points)],
        "D": [0, *(point.dual for point in points)],
        f"{name if len(name) < 12 else 'ratio'}·OPT": [0, *(ratio * p.optimum for p in points)],
    }
    slacks = {"ΔP − ΔD": [point.least_slack for point in points]}
    if series.stride > 1:
        slacks = {
            f"least ΔP − ΔD in {series.stride:,} steps": [point.least_slack for point in points],
            "greatest": [point.most_slack for point in points],
        }
    return [
        _chart("Totals over the arrivals", [0, *steps], totals, failed, dots=False),
        _chart("The slack of each step", steps, slacks, failed, dots=True),
    ]


class Page:
    """Give its `watchers` to the audit, then `render` the result."""

    def __init__(self, wanted: range | None = None) -> None:
        shown = range(1, FIRST_STEPS + 1) if wanted is None else wanted[:FIRST_STEPS]
        self.series, self.table = Series(), StepTable(shown, AROUND_FAILURE)
        self.watchers = self.series, self.table

    def render(self, result: AuditResult) -> str:
        """The whole page, once the audit has ended."""
        environment = jinja2.Environment(
            autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
        )
        environment.filters["text"] = terminal
        source = resources.files(__package__).joinpath("audit.html.jinja").read_text("utf-8")
        rows = [
            (step.step, step.line, [_short(text_of(cell)) for cell in tables.step_row(step)[1:]])
            for step in self.table.steps
        ]
        return environment.from_string(source).render(
            result=result,
            algorithm=algorithms.named(result.algorithm).title,
            verdict=audit_text.verdict(result),
            sections={
                "How the trace was read": reading_rows(result),
                "Values": audit_text.value_rows(result) + audit_text.basis_rows(result),
            },
            charts=_charts(result, self.series),
            frame={"left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM},
            titles=[column.title for column in tables.STEP_COLUMNS[1:]],
            rows=rows,
            failed=result.first_failure and result.first_failure.step,
        )


def _short(text: str) -> str:
    return text if len(text) <= 120 else text[:119] + "…"
