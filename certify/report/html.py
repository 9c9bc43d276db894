"""An audit as one HTML page that needs no network."""

from __future__ import annotations

import base64
import hashlib
import math
from collections.abc import Mapping, Sequence
from importlib import resources
from typing import NamedTuple

import jinja2
from markupsafe import Markup

from .. import algorithms
from ..notation import pretty
from ..replay.history import History
from ..replay.judged import Row
from ..replay.results import AuditResult
from ..replay.scenes import Scene, scenes
from ..replay.watchers import EVERY_STEP, Point, Series, for_picture
from . import audit_text, worked_layout
from .drawing import draw
from .escape import terminal
from .html_math import html_cell
from .picture import Picture
from .reading import reading_rows
from .setting import PlainSetter
from .step_table import StepTable
from .table import Form
from .worked import work_through

FIRST_STEPS, AROUND = 200, 10
ROOM = 1_400_000  # bytes for the pictures and worked steps, which keeps the page under 2 MB
LEFT, RIGHT, TOP, BOTTOM = 70, 770, 10, 240  # the plot area, in the units of the SVG

Line = Sequence[float | None]  # a value for each point, or None where the line has none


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
    title: str, steps: list[int], lines: Mapping[str, Line], failed: int | None, dots: bool
) -> Chart:
    values = [value for line in lines.values() for value in line if value is not None]
    low, high = min(0, *values), max(0, *values)
    high = high if high > low else 1

    def x(step: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * step / steps[-1], 1)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low), 1)

    def points(line: Line) -> str:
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


def _charts(result: AuditResult, series: Series) -> list[Chart]:
    points: Sequence[Point] = series.points
    failed = result.first_failure.step if result.first_failure else None
    steps, ratio = [point.step for point in points], for_picture(result.ratio.bounds)
    name = pretty(result.ratio.bounds.low)
    bounds = [None if optimum is None else ratio * optimum for optimum in series.optima()]
    totals: dict[str, Line] = {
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


class Frame(NamedTuple):
    """One step as the page shows it. `picture` and `work` are HTML."""

    row: Row
    picture: Markup
    work: Markup


class Page:
    """Give its `watchers` to the audit, then `render` the result, and `close` it."""

    def __init__(self, wanted: range | None = None) -> None:
        self.wanted = (wanted or EVERY_STEP)[:FIRST_STEPS]
        self.series, self.history = Series(), History()
        self.watchers = self.series, self.history

    def close(self) -> None:
        """Drop the steps that were kept."""
        self.history.close()

    def _frames(self, marked: list[int]) -> list[Frame]:
        """The steps around the marked ones, and as many wanted ones as there is room for."""
        near = {near for step in marked for near in range(step - AROUND, step + AROUND + 1)}
        steps = [step for step in near.union(self.wanted) if 1 <= step <= self.history.steps]
        frames, size = [], 0
        for scene in sorted(scenes(self.history, steps), key=lambda s: s.focus.step not in near):
            frames.append(frame := _frame(scene))
            size += len((frame.picture + frame.work).encode())
            if size > ROOM and scene.focus.step not in near:
                break
        return sorted(frames, key=lambda frame: frame.row.step)

    def render(self, result: AuditResult) -> str:
        """The whole page, once the audit has ended. It opens at the explained or failing step."""
        environment = jinja2.Environment(
            autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
        )
        environment.filters["text"] = terminal
        folder = resources.files(__package__)
        script = folder.joinpath("stepper.js").read_text("utf-8")
        failed = result.first_failure and result.first_failure.step
        explained = result.worked_step and result.worked_step.step.step
        marked = [step for step in (explained, failed) if step]
        frames = self._frames(marked)
        rows = [frame.row for frame in frames]
        table = StepTable(rows.copy)
        grid = table.grid(Form("markdown"))
        cells = [[Markup(html_cell(cell)) for cell in row] for row in grid.rows()]
        return environment.from_string(
            folder.joinpath("audit.html.jinja").read_text("utf-8")
        ).render(
            result=result,
            algorithm=algorithms.title_of(result.algorithm),
            verdict=audit_text.verdict(result),
            sections={
                "How the trace was read": reading_rows(result),
                "Values": audit_text.value_rows(result) + audit_text.basis_rows(result),
            },
            charts=_charts(result, self.series),
            area={"left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM},
            frames=frames,
            opening=marked[0] if marked else rows and rows[0].step,
            titles=[column.title for column in grid.columns],
            rows=list(zip(rows, cells, strict=True)),
            notes=map(PlainSetter(), table.notes()),
            failed=failed,
            script=Markup(script),
            script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )


def _frame(scene: Scene) -> Frame:
    picture = Picture(draw(scene, pointing=True)).svg(inline=True)
    work = worked_layout.as_html(work_through(scene.focus))
    return Frame(scene.focus, Markup(picture), Markup(work))
