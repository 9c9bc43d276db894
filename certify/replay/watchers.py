"""Keep what a report shows of the steps, in memory that does not grow with the trace."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from ..algorithms.moves import Move
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Bounds
from ..traces.model import Batch
from .optimum import Optimum
from .results import Step


class Replayed(NamedTuple):
    """A batch, after the kernel has seen it."""

    done: int  # the steps before it
    batch: Batch
    arrivals: Sequence[tuple[int, ...]]
    moves: list[Move]
    offline: int
    failed_step: int | None


class Watcher(Protocol):
    """Anything that follows an audit as it runs, to keep what a report needs."""

    def watch(self, replayed: Replayed) -> None:
        """Called once for each batch, in the trace's order, after the batch has been checked."""


def step_range(steps: str | int | range) -> range:
    """The step numbers, counted from 1, that 'all', N for the first N steps, or 'A-B' selects."""
    if isinstance(steps, range):
        return steps
    if steps == "all":
        return range(1, 10**18)
    if found := re.fullmatch(r"(?:([0-9]{1,18})-)?([0-9]{1,18})", str(steps)):
        first, last = int(found[1] or 1), int(found[2])
        if 1 <= first <= last:
            return range(first, last + 1)
    raise CertifyError(f"--steps is all, N for the first N, or A-B from 1 up; not {quote(steps)}")


class StepTable:
    """The steps in a range, and `around` more on each side of the first failure."""

    def __init__(self, wanted: range, around: int | None = None) -> None:
        self.wanted, self.around = wanted, around
        self.steps: list[Step] = []

    def watch(self, replayed: Replayed) -> None:
        """Keep those steps of the batch that are wanted, or near the first failure."""
        batch, failed = replayed.batch, replayed.failed_step
        near = range(0)
        if failed and self.around is not None:
            near = range(failed - self.around, failed + self.around + 1)
        first_step = replayed.done + 1
        for index, move in enumerate(replayed.moves):
            step = first_step + index
            if step in self.wanted or step in near:
                self.steps.append(Step.of(step, batch.lines[index], batch.neighbors[index], move))


class Point(NamedTuple):
    """P, D and OPT after a step, for a chart. Its floats take no part in a verdict."""

    step: int
    primal: float
    dual: float
    optimum: int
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
        self.optimum = Optimum()

    def watch(self, replayed: Replayed) -> None:
        """Add a point every `stride` steps. At MOST points, halve them and double the stride."""
        done, moves = replayed.done, replayed.moves
        distinct = {id(move): move for move in moves}
        gains = {
            key: (for_picture(m.delta_p), for_picture(m.delta_d)) for key, m in distinct.items()
        }
        start = 0
        while start < len(moves):
            end = min(len(moves), start + self.stride - (done + start) % self.stride)
            self.optimum.add(replayed.arrivals[start:end], replayed.offline)
            some = [gains[id(move)] for move in moves[start:end]]
            slacks = [p - d for p, d in some]
            last = self.points[-1] if self.points else Point(0, 0, 0, 0, 0, 0)
            point = Point(
                step=done + end,
                primal=last.primal + sum(p for p, _ in some),
                dual=last.dual + sum(d for _, d in some),
                optimum=self.optimum.size,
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


def _merged(one: Point, other: Point) -> Point:
    least, most = min(one.least_slack, other.least_slack), max(one.most_slack, other.most_slack)
    return other._replace(least_slack=least, most_slack=most)
