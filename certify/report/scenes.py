"""What a picture shows of a graph: all of a small one, or else one step's neighbourhood."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from ..auditing.explain import telling_neighbors
from ..auditing.history import History
from ..auditing.steps import AuditedStep
from ..traces.model import Names

MOST_VERTICES = 24  # on each side of a graph that is drawn whole
EARLIER = 3  # arrivals that a neighbourhood shows for each of the step's neighbours
MOST_NEIGHBORS = 6  # of the step, in a neighbourhood; but up to MOST_VERTICES if they get a flow


class Scene(NamedTuple):
    """Some arrivals around the step `focus`, in order, and the state of their neighbours then."""

    focus: AuditedStep
    arrivals: list[AuditedStep]
    latest: dict[str, AuditedStep]  # each vertex's last arrival up to the focus, if it has had one
    steps: int  # in the whole trace
    is_whole: bool  # if not, the vertices to draw are those in `latest`


def _drawn(focus: AuditedStep) -> Names:
    """The neighbours of a step that its neighbourhood shows."""
    step = focus.checked
    positions = set(telling_neighbors(step, MOST_NEIGHBORS))
    if not step.levels:
        flows = step.amounts.flows
        positions.update(i for i in telling_neighbors(step, MOST_VERTICES) if flows[i] > 0)
    return tuple(focus.names[i] for i in sorted(positions))


def _brought_along(earlier: AuditedStep) -> Names:
    """The vertices that are drawn for an earlier arrival's sake. A large one brings none."""
    return earlier.names if len(earlier.names) <= 2 else ()


def scenes(history: History, steps: Iterable[int]) -> list[Scene]:
    """A scene for each of these steps. The history must have kept every step."""
    wanted = sorted(set(steps))
    if not wanted:
        return []
    if max(history.count, history.offline) > MOST_VERTICES:
        return _neighbourhoods(history, wanted)
    arrivals, found = list(history.steps()), []
    for step in wanted:
        latest = {name: arrival for arrival in arrivals[:step] for name in arrival.names}
        found.append(Scene(arrivals[step - 1], arrivals, latest, history.count, is_whole=True))
    return found


def _neighbourhoods(history: History, wanted: list[int]) -> list[Scene]:
    """One pass finds the steps' neighbours, and a second what came to those before."""
    focuses = set(wanted)
    recent: dict[str, deque[AuditedStep]] = {}
    for span in spans(wanted):
        for arrival in history.steps(span):
            recent |= {name: deque(maxlen=EARLIER) for name in _drawn(arrival)}
    # `latest` follows the vertices that are in `recent`, as keys or in its arrivals.
    latest: dict[str, AuditedStep] = {}
    found = []
    for arrival in history.steps(range(1, wanted[-1] + 1)):
        near = [name for name in arrival.names if name in recent]
        for name in arrival.names:
            if name in recent or name in latest or (near and _brought_along(arrival)):
                latest[name] = arrival
        if arrival.number in focuses:
            drawn = _drawn(arrival)
            earlier = {old.number: old for name in drawn for old in recent[name]}
            arrivals = [*(earlier[step] for step in sorted(earlier)), arrival]
            others = [name for old in earlier.values() for name in _brought_along(old)]
            states = {name: latest[name] for name in [*drawn, *others]}
            found.append(Scene(arrival, arrivals, states, history.count, is_whole=False))
        for name in near:
            recent[name].append(arrival)
        if len(latest) > 4 * EARLIER * len(recent):  # a hub meets many vertices; forget the old
            needed = {n for kept in recent.values() for old in kept for n in _brought_along(old)}
            latest = {name: latest[name] for name in latest if name in needed or name in recent}
    return found


def spans(steps: list[int]) -> list[range]:
    """Rising steps, as runs with no gap."""
    runs: list[range] = []
    for step in steps:
        if runs and runs[-1].stop == step:
            runs[-1] = range(runs[-1].start, step + 1)
        else:
            runs.append(range(step, step + 1))
    return runs
