"""An audit as one HTML page that needs no network."""

from __future__ import annotations

import base64
import hashlib
from importlib import resources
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
from .scenes import scenes
from .sentence_formats import PlainSetter
from .series import Series
from .step_table import StepTable
from .templating import fill
from .worked import work_through

FIRST_STEPS, AROUND = 200, 10
ROOM = 1_400_000  # bytes for the pictures and worked steps, which keeps the page under 2 MB


class Frame(NamedTuple):
    """One step as the page shows it. `picture` and `work` are HTML."""

    step: AuditedStep
    picture: str
    work: str


def _frames(history: History, wanted: range, marked: list[int]) -> list[Frame]:
    """The steps around the marked ones, and as many wanted ones as there is room for."""
    near = {near for step in marked for near in range(step - AROUND, step + AROUND + 1)}
    steps = [step for step in near.union(wanted[:FIRST_STEPS]) if 1 <= step <= history.count]
    frames, size = [], 0
    for scene in sorted(scenes(history, steps), key=lambda each: each.focus.number not in near):
        picture = Picture(draw(scene, pointing=True)).svg(inline=True)
        work = worked_layout.as_html(work_through(scene.focus))
        frames.append(Frame(scene.focus, picture, work))
        size += len((picture + work).encode())
        if size > ROOM and scene.focus.number not in near:
            break
    return sorted(frames, key=lambda frame: frame.step.number)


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
    return fill(
        "page.html",
        result=result,
        algorithm=algorithms.title_of(result.algorithm),
        verdict=summary.verdict(result),
        sections={
            "How the trace was read": reading_rows(result),
            "Values": summary.detail_rows(result),
        },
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
