"""What a picture shows of a graph: all of a small one, or else one step's neighbourhood."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from ..traces.model import Names
from .flow_judged import FlowJudged
from .history import History
from .judged import Row

MOST_VERTICES = 24  # on each side of a graph that is drawn whole
EARLIER = 3  # arrivals that a neighbourhood shows for each of the step's neighbours
MOST_NEIGHBORS = 6  # of the step, in a neighbourhood


class Scene(NamedTuple):
    """Some arrivals around the step `focus`, in order, and the state of their neighbours then."""

    focus: Row
    rows: list[Row]
    latest: dict[str, Row]  # each vertex's last arrival up to the focus, if it has had one
    steps: int  # in the whole trace
    is_whole: bool  # if not, the vertices to draw are those in `latest`


def _drawn(focus: Row) -> Names:
    """The neighbours of a step that its neighbourhood shows."""
    if isinstance(focus.judged, FlowJudged):
        return tuple(focus.names[position] for position in focus.judged.telling(MOST_NEIGHBORS))
    return focus.names


def _brought_along(earlier: Row) -> Names:
    """The vertices that are drawn for an earlier arrival's sake. A large one brings none."""
    return earlier.names if len(earlier.names) <= 2 else ()


def scenes(history: History, steps: Iterable[int]) -> list[Scene]:
    """A scene for each of these steps. The history must have kept every step."""
    wanted = sorted(set(steps))
    if not wanted:
        return []
    if max(history.steps, history.offline) > MOST_VERTICES:
        return _neighbourhoods(history, wanted)
    rows, found = list(history.rows()), []
    for step in wanted:
        latest = {name: row for row in rows[:step] for name in row.names}
        found.append(Scene(rows[step - 1], rows, latest, history.steps, is_whole=True))
    return found


def _neighbourhoods(history: History, wanted: list[int]) -> list[Scene]:
    """One pass finds the steps' neighbours, and a second what came to those before."""
    focuses = set(wanted)
    recent: dict[str, deque[Row]] = {}
    for span in _spans(wanted):
        for row in history.rows(span):
            recent |= {name: deque(maxlen=EARLIER) for name in _drawn(row)}
    latest: dict[str, Row] = {}  # of the vertices that are in `recent`, as keys or in its rows
    found = []
    for row in history.rows(range(1, wanted[-1] + 1)):
        near = [name for name in row.names if name in recent]
        for name in row.names:
            if name in recent or name in latest or (near and _brought_along(row)):
                latest[name] = row
        if row.step in focuses:
            drawn = _drawn(row)
            earlier = {old.step: old for name in drawn for old in recent[name]}
            rows = [*(earlier[step] for step in sorted(earlier)), row]
            others = [name for old in earlier.values() for name in _brought_along(old)]
            states = {name: latest[name] for name in [*drawn, *others]}
            found.append(Scene(row, rows, states, history.steps, is_whole=False))
        for name in near:
            recent[name].append(row)
        if len(latest) > 4 * EARLIER * len(recent):  # a hub meets many vertices; forget the old
            needed = {n for kept in recent.values() for old in kept for n in _brought_along(old)}
            latest = {name: latest[name] for name in latest if name in needed or name in recent}
    return found


def _spans(steps: list[int]) -> list[range]:
    """Rising steps, as runs with no gap."""
    spans: list[range] = []
    for step in steps:
        if spans and spans[-1].stop == step:
            spans[-1] = range(spans[-1].start, step + 1)
        else:
            spans.append(range(step, step + 1))
    return spans
