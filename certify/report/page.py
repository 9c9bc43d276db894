"""An audit as one HTML page that needs no network."""

from __future__ import annotations

import base64
import hashlib
from importlib import resources
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup

from .. import algorithms
from ..auditing.findings import AuditFindings
from ..auditing.history import EVERY_STEP, History
from ..auditing.steps import AuditedStep
from . import charts, summary, worked_layout
from .drawing import draw
from .formats import Form
from .html_table import html_cell
from .picture import Picture
from .reading import reading_rows
from .scenes import scenes, spans
from .sentence_formats import PlainSetter
from .series import Series
from .step_table import StepTable
from .templating import fill
from .worked import work_through

FIRST_STEPS, AROUND = 200, 10
ROOM = 1_400_000  # bytes for the pictures and worked steps, which keeps the page under 2 MB
_TOTALS = ("size", "this run", "expected", "primal P", "dual D", "chain", "")  # by their labels


class Frame(NamedTuple):
    """One step as the page shows it. `picture` and `work` are HTML."""

    step: AuditedStep
    picture: str
    work: str


def _frames(history: History, wanted: range, marked: list[int]) -> list[Frame]:
    """The marked steps. Then those around them, and the wanted ones, as far as there is room."""
    distances = dict.fromkeys(wanted[:FIRST_STEPS], AROUND + 1)
    for distance in range(AROUND, -1, -1):
        distances |= {step + side * distance: distance for step in marked for side in (-1, 1)}
    found = scenes(history, (step for step in distances if 1 <= step <= history.count))
    frames, size = [], 0
    for scene in sorted(found, key=lambda each: distances[each.focus.number]):
        if size > ROOM and scene.focus.number not in marked:
            break
        picture = Picture(draw(scene, pointing=True, is_narrow=True)).svg(inline=True)
        work = worked_layout.as_html(work_through(scene.focus))
        frames.append(Frame(scene.focus, picture, work))
        size += len((picture + work).encode())
    return sorted(frames, key=lambda frame: frame.step.number)


def _span_text(span: range) -> str:
    return f"{span[0]:,}" if len(span) == 1 else f"{span[0]:,}–{span[-1]:,}"


def _gaps(numbers: list[int], total: int) -> dict[int, str]:
    """Words on each run of steps that is left out, by the step before it, or 0 at the start."""
    runs = (range(before + 1, after) for before, after in pairwise([0, *numbers, total + 1]))
    return {
        gap.start - 1: f"{'Step' if len(gap) == 1 else 'Steps'} {_span_text(gap)}: not on this page"
        for gap in runs
        if gap
    }


def render(
    result: AuditFindings,
    history: History,
    series: Series,
    wanted: range | None,
    explained: int | None,
) -> str:
    """The page of an audit that was watched. It opens at the explained or failing step."""
    script = resources.files(__package__).joinpath("templates/stepper.js").read_text("utf-8")
    failed = result.first_failure and result.first_failure.step
    marked = [step for step in (explained, failed) if step]
    frames = _frames(history, wanted or EVERY_STEP, marked)
    steps = [frame.step for frame in frames]
    table = StepTable(steps.copy)
    grid = table.grid(Form("markdown"))
    cells = [list(map(html_cell, row)) for row in grid.rows()]
    numbers, details = [step.number for step in steps], summary.detail_rows(result)
    return fill(
        "page.html",
        result=result,
        algorithm=algorithms.title_of(result.algorithm),
        verdict=summary.verdict(result),
        failing=series.failing,
        totals=[row for row in details if row[0] in _TOTALS],
        sections={
            "How the trace was read": reading_rows(result),
            "What the verdict rests on": [row for row in details if row[0] not in _TOTALS],
        },
        held=", ".join(map(_span_text, spans(numbers))),
        gaps=_gaps(numbers, result.arrivals),
        charts=charts.charts(result, series) if series.points else [],
        area=charts.AREA,
        frames=frames,
        opening=marked[0] if marked else steps and steps[0].number,
        titles=[column.title for column in grid.columns],
        rows=list(zip(steps, cells, strict=True)),
        notes=map(PlainSetter(), table.notes()),
        failed=failed,
        script=Markup(script),
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
