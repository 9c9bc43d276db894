"""P, D, OPT and the slack over the arrivals of an audit, for the page's charts."""

from __future__ import annotations

from typing import NamedTuple

from ..auditing.steps import AuditedBatch
from ..instances.optimum_any_degree import Graph
from ..instances.optimum_degree_2 import Optimum
from ..instances.weighted_optimum import WeightedGraph
from ..kernel.exact import Bounds
from ..rational import divided_up

_FEWEST_OPTIMA, _MOST_OPTIMA, _EDGES_FOR_OPTIMA = 8, 100, 4 * 10**6  # above degree 2


class Point(NamedTuple):
    """P, D and OPT after a step, for a chart. Its floats take no part in a verdict."""

    step: int
    primal: float
    dual: float
    optimum: float | None  # None where it was not computed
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
        self.failing = 0  # steps
        self.optimum = Optimum()  # at degree 2
        self.graph: Graph | WeightedGraph = Graph()  # otherwise

    def watch(self, audited: AuditedBatch) -> None:
        """Add a point every `stride` steps. At MOST points, halve them and double the stride."""
        done, steps, gains = audited.done, audited.checked, {}
        for step in set(steps):
            gains[step] = for_picture(step.payment.left), for_picture(step.payment.right)
        self.failing += sum(
            step.fault is not None or number in audited.wrong
            for number, step in enumerate(steps, done + 1)
        )
        has_levels = all(step.levels for step in gains)
        if done == 0 and steps and steps[0].claim.is_weighted:
            self.graph = WeightedGraph(audited.weights, steps[0].claim.scale)
        if not has_levels:
            self.graph.add(audited.vertices, audited.offline)
        start = 0
        while start < len(steps):
            end = min(len(steps), start + self.stride - (done + start) % self.stride)
            if has_levels:
                self.optimum.add(audited.vertices[start:end], audited.offline)
            some = [gains[step] for step in steps[start:end]]
            slacks = [p - d for p, d in some]
            last = self.points[-1] if self.points else Point(0, 0, 0, 0, 0, 0)
            point = Point(
                step=done + end,
                primal=last.primal + sum(p for p, _ in some),
                dual=last.dual + sum(d for _, d in some),
                optimum=self.optimum.size() if has_levels else None,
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

    def optima(self) -> list[float | None]:
        """OPT at each point. With no levels each takes a whole matching, so only some have one."""
        optima = [point.optimum for point in self.points]
        if None in optima:
            affordable = _EDGES_FOR_OPTIMA // (1 + self.graph.edges)
            gap = divided_up(len(optima), max(_FEWEST_OPTIMA, min(affordable, _MOST_OPTIMA)))
            for index in range(len(optima) - 1, -1, -gap):
                size = self.graph.size(self.points[index].step)
                optima[index] = size if isinstance(size, int) else for_picture(size)
        return optima


def _merged(one: Point, other: Point) -> Point:
    least, most = min(one.least_slack, other.least_slack), max(one.most_slack, other.most_slack)
    return other._replace(least_slack=least, most_slack=most)
