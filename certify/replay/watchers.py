"""Follow a replay as it runs, to keep what a report shows of its steps."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, Protocol

from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Bounds
from ..traces.model import Batch
from .explain import Fault
from .judged import Judged, LevelJudged, Row
from .largest_matching import Graph
from .optimum import Optimum
from .results import Step

EVERY_STEP = range(1, 10**18)
_FEWEST_OPTIMA, _MOST_OPTIMA, _EDGES_FOR_OPTIMA = 8, 100, 4 * 10**6  # for the points of a chart


class Replayed(NamedTuple):
    """A batch, after the kernel has seen it."""

    done: int  # the steps before it
    batch: Batch
    arrivals: Sequence[tuple[int, ...]]  # each step's neighbours, by number
    slots: Sequence[int]  # of each step's move
    judged: Mapping[int, Judged]  # by slot
    wrong: Mapping[int, Fault]  # what the log got wrong, by step
    offline: int

    def rows(self) -> Iterator[Row]:
        """The batch's steps, in order."""
        arrivals = zip(self.batch.arrivals(), self.slots, strict=True)
        for step, ((line, names, log), slot) in enumerate(arrivals, self.done + 1):
            yield Row(step, line, names, self.judged[slot], log, self.wrong.get(step))


class Watcher(Protocol):
    """Anything that follows an audit or a check as it runs, to keep what a report needs."""

    def watch(self, replayed: Replayed) -> None:
        """Called once for each batch, in the trace's order, after the batch has been checked."""


def step_range(steps: str | int | range) -> range:
    """The step numbers, counted from 1, that 'all', N for the first N steps, or 'A-B' selects."""
    if isinstance(steps, range):
        return steps
    if steps == "all":
        return EVERY_STEP
    if found := re.fullmatch(r"(?:([0-9]{1,18})-)?([0-9]{1,18})", str(steps)):
        first, last = int(found[1] or 1), int(found[2])
        if 1 <= first <= last:
            return range(first, last + 1)
    raise CertifyError(f"--steps is all, N for the first N, or A-B from 1 up; not {quote(steps)}")


def step_number(step: object) -> int:
    """The step that --explain names."""
    if not re.fullmatch(r"[0-9]{1,18}", str(step)) or int(str(step)) < 1:
        raise CertifyError(f"--explain takes a step's number, from 1 up; not {quote(step)}")
    return int(str(step))


class KeptSteps:
    """The steps in a range, in memory."""

    def __init__(self, wanted: range) -> None:
        self.wanted = wanted
        self.steps: list[Step] = []

    def watch(self, replayed: Replayed) -> None:
        """Keep those steps of the batch that are wanted."""
        self.steps += [Step.of(row) for row in replayed.rows() if row.step in self.wanted]


class Point(NamedTuple):
    """P, D and OPT after a step, for a chart. Its floats take no part in a verdict."""

    step: int
    primal: float
    dual: float
    optimum: int | None  # None where it was not computed
    least_slack: float  # of ΔP − ΔD, over the steps since the point before
    most_slack: float


def for_picture(value: Bounds) -> float:
    """The lower end as a float, for pictures only. It is clipped, so that a wild claimed value
    cannot overflow."""
    return max(-(10**30), min(10**30, value.low.floor(1 << 60))) / (1 << 60)


class Series:
    """P, D, OPT and the slack over the arrivals. Points merge in pairs as the trace grows."""

    MOST = 1000

    def __init__(self) -> None:
        self.points: list[Point] = []
        self.stride = 1
        self.optimum = Optimum()  # at degree 2
        self.graph = Graph()  # otherwise

    def watch(self, replayed: Replayed) -> None:
        """Add a point every `stride` steps. At MOST points, halve them and double the stride."""
        done, slots = replayed.done, replayed.slots
        gains = {}
        for slot in set(slots):
            payment = replayed.judged[slot].payment
            gains[slot] = for_picture(payment.left), for_picture(payment.right)
        has_levels = isinstance(replayed.judged[slots[0]], LevelJudged)
        if not has_levels:
            self.graph.add(replayed.arrivals)
        start = 0
        while start < len(slots):
            end = min(len(slots), start + self.stride - (done + start) % self.stride)
            if has_levels:
                self.optimum.add(replayed.arrivals[start:end], replayed.offline)
            some = [gains[slot] for slot in slots[start:end]]
            slacks = [p - d for p, d in some]
            last = self.points[-1] if self.points else Point(0, 0, 0, 0, 0, 0)
            point = Point(
                step=done + end,
                primal=last.primal + sum(p for p, _ in some),
                dual=last.dual + sum(d for _, d in some),
                optimum=self.optimum.size if has_levels else None,
                least_slack=min(slacks),
                most_slack=max(slacks),
            )
            if last.step % self.stride:  # the last point stopped short of a whole stride
                self.points[-1] = _merged(last, point)
            else:
                self.points.append(point)
            if len(self.points) == self.MOST and point.step % self.stride == 0:
                self.points = list(map(_merged, self.points[::2], self.points[1::2]))
                self.stride *= 2
            start = end

    def optima(self) -> list[int | None]:
        """OPT at each point. Above degree 2 each takes a whole matching, so only some have one."""
        optima = [point.optimum for point in self.points]
        if None in optima:
            affordable = _EDGES_FOR_OPTIMA // (1 + len(self.graph.neighbors))
            gap = -(-len(optima) // max(_FEWEST_OPTIMA, min(affordable, _MOST_OPTIMA)))
            for index in range(len(optima) - 1, -1, -gap):
                optima[index] = self.graph.optimum(self.points[index].step)
        return optima


def _merged(one: Point, other: Point) -> Point:
    least, most = min(one.least_slack, other.least_slack), max(one.most_slack, other.most_slack)
    return other._replace(least_slack=least, most_slack=most)
