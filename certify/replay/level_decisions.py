"""Check a logged run at degree 2 against its algorithm."""

from __future__ import annotations

from functools import lru_cache

from ..algorithms.algorithm import Algorithm, IntegralAlgorithm
from ..algorithms.levels import Level
from ..algorithms.moves import flows
from ..kernel.errors import quote
from ..kernel.exact import Bounds, Exact
from ..traces.model import Log, Names, Values
from . import explain
from .decisions import Decisions, Wrong, shortfall_of
from .logged import misses_of_the_rule

Levels = tuple[Level, ...]  # of an arrival's neighbours, before it


class LevelDecisions(Decisions[Levels]):
    """Each step's log is compared with what the rule does on its levels."""

    def __init__(self, algorithm: Algorithm, tolerance: Exact, every_fault: bool) -> None:
        super().__init__(tolerance, every_fault)
        self.algorithm = algorithm
        self.integral = algorithm if isinstance(algorithm, IntegralAlgorithm) else None

    def _setting(self, names: Names, truth: Levels) -> str:
        return explain.setting(self.algorithm, names, truth)

    def _check(
        self, step: int, names: Names, vertices: tuple[int, ...], log: Log, truth: Levels
    ) -> None:
        if self.integral and log.matched is not None:
            self._match(self.integral, step, names, vertices, log.matched)
        if log.flow is not None:
            self._pour(step, names, vertices, log)
        if (log.flow or log.x or log.delta_p) and self._looking:
            short = log.flow and _shortfall(self.algorithm, truth, log.flow)
            if short and not self.fault:
                self.shortfall = self.shortfall.plus(1, short)
            values = log.flow, log.x, log.delta_p
            misses = misses_of_the_rule(self.algorithm, self.tolerance, truth, *values)
            self._hold_to_tolerance(misses, names)

    def _match(
        self,
        algorithm: IntegralAlgorithm,
        step: int,
        names: Names,
        vertices: tuple[int, ...],
        choice: str,
    ) -> None:
        taken = self.last_step
        self._count_match(names, choice)
        free = tuple([not taken[vertex] for vertex in vertices])
        position = names.index(choice) if choice else None
        allowed = _allowed(algorithm, free)
        if position not in allowed:
            options = " or ".join("nothing" if p is None else quote(names[p]) for p in allowed)
            advice = f"{algorithm.title} takes {options} here."
            if position is None:
                idle = quote(names[free.index(True)])
                raise Wrong(
                    "a free neighbour is taken", f"It takes none, but {idle} was free.", advice
                )
            raise self._taken_twice(choice, vertices[position], advice)
        if position is not None:
            taken[vertices[position]] = step
            if len(allowed) == 2:
                older = vertices[position] < vertices[1 - position]
                self.coins.add(position == 0, choice, names[1 - position], older)


@lru_cache
def _allowed(algorithm: IntegralAlgorithm, free: tuple[bool, ...]) -> tuple[int | None, ...]:
    """The positions that the algorithm takes, for one side of the coin or the other."""
    return tuple(dict.fromkeys(algorithm.choose(free, coin) for coin in (False, True)))


@lru_cache(maxsize=1 << 14)
def _shortfall(algorithm: Algorithm, levels: Levels, flow: Values) -> Bounds | None:
    return shortfall_of(flows(algorithm, levels), flow)
