"""The page's two charts: the totals over the arrivals, and the slack of each step."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..auditing.findings import AuditFindings
from ..notation import pretty
from .series import Point, Series, for_picture

LEFT, RIGHT, TOP, BOTTOM = 70, 770, 10, 240  # the plot area, in the units of the SVG
AREA = {"left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM}

Curve = Sequence[float | None]  # a value for each point, or None where the line has none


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
    title: str, steps: list[int], lines: Mapping[str, Curve], failed: int | None, dots: bool
) -> Chart:
    values = [value for line in lines.values() for value in line if value is not None]
    low, high = min(0, *values), max(0, *values)
    high = high if high > low else 1

    def x(step: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * step / steps[-1], 1)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low), 1)

    def points(line: Curve) -> str:
        pairs = zip(steps, line, strict=True)
        return " ".join(f"{x(step)},{y(value)}" for step, value in pairs if value is not None)

    return Chart(
        title,
        [(label, points(line)) for label, line in lines.items()],
        [(x(tick), f"{tick:,.0f}") for tick in _ticks(0, steps[-1], 1)],
        [(y(tick), f"{tick:,.8g}") for tick in _ticks(low, high, 1e-30)],
        x(failed) if failed else None,
        dots,
    )


def charts(result: AuditFindings, series: Series) -> list[Chart]:
    """Both charts of an audit that the series has watched."""
    points: Sequence[Point] = series.points
    failed = result.first_failure.step if result.first_failure else None
    steps, ratio = [point.step for point in points], for_picture(result.ratio.bounds)
    name = pretty(result.ratio.bounds.low)
    bounds = [None if optimum is None else ratio * optimum for optimum in series.optima()]
    totals: dict[str, Curve] = {
        "P": [0, *(point.primal for point in points)],
        "D": [0, *(point.dual for point in points)],
        f"{name if len(name) < 12 else 'ratio'}·OPT": [0, *bounds],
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
