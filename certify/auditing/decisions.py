"""Judge what a run logs beside its duals. This is computed exactly, outside the kernel."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ..algorithms.algorithm import Algorithm, IntegralAlgorithm
from ..kernel.checked_step import CheckedStep
from ..kernel.errors import quote
from ..kernel.exact import NOTHING, ONE, ZERO, Bounds, Exact, parse_cached
from ..kernel.flows import WITHIN_CAPACITY
from ..kernel.margins import value_of
from ..notation import decimal
from ..number import show
from ..producers.producer import Neighborhoods
from ..traces.model import Batch, Log, Names
from . import explain
from .coins import FAIR, Coins
from .failure import Fault
from .logged_values import LoggedValue, misses_of, shortfall_of

Choices = tuple[int | None, ...]  # the positions of neighbours, with None for no match


class Wrong(Exception):
    """A `Fault` whose step and line are still to be filled in."""

    def __init__(
        self,
        condition: str,
        cause: str,
        *details: str,
        cure: str | None = None,
        certain: bool = True,
        vertex: str | None = None,
    ) -> None:
        self.condition, self.cause, self.details = condition, cause, details
        self.cure, self.certain, self.vertex = cure, certain, vertex


class Decisions:
    """`matched`, `flow`, `x` and `delta_p`, held to the `algorithm`, which is None if custom.

    `fault` is the first that is wrong. If `every_fault` is set, as it is when steps will be shown,
    the check goes on, and `wrong` has all those of the latest batch.
    """

    def __init__(self, algorithm: Algorithm | None, tolerance: Exact, every_fault: bool) -> None:
        self.algorithm, self.tolerance, self.every_fault = algorithm, tolerance, every_fault
        self.integral = algorithm if isinstance(algorithm, IntegralAlgorithm) else None
        self.last_step: list[int] = []  # when each vertex was taken, or last poured into
        self.loads: list[Bounds] = []  # by the logged flows, which need not be the kernel's
        self.matches = 0
        self.weight = NOTHING  # of the matched vertices, if they have weights
        self.poured = NOTHING
        self.shortfall = NOTHING  # how much less than the rule the flows pour, edge by edge
        self.miss = ZERO  # the largest of a logged value, among those that passed
        self.coins = Coins()
        self.fault: Fault | None = None
        self.wrong: dict[int, Fault] = {}  # by step

    def add(
        self, done: int, batch: Batch, arrivals: Neighborhoods, steps: Sequence[CheckedStep]
    ) -> None:
        """Hold a batch's logs to those of its steps that the kernel took, after `done` others."""
        offline = max((max(arrival) for arrival in arrivals if arrival), default=-1) + 1
        self.last_step += [0] * (offline - len(self.last_step))
        self.wrong = {}
        rows = zip(batch.arrivals(), arrivals, steps, strict=False)
        for number, ((line, names, log), vertices, step) in enumerate(rows, done + 1):
            try:
                if log.matched is not None:
                    self._match(number, names, vertices, log.matched, step)
                if log.flow is not None and self.algorithm:
                    self._pour(number, names, vertices, log)
                elif log.strangers and (astray := spilled(log)):
                    raise astray[0]
                if (log.flow or log.x or log.delta_p) and self._looking:
                    self._compare_values(names, log, step)
            except Wrong as wrong:
                if self._looking:
                    words = explain.situation(names, step), wrong.cause, wrong.details
                    fault = Fault(number, line, wrong.condition, *words, wrong.cure, wrong.certain)
                    fault = fault._replace(vertex=wrong.vertex)
                    self.wrong[number], self.fault = fault, self.fault or fault

    @property
    def _looking(self) -> bool:
        return self.every_fault or not self.fault

    def _match(
        self, number: int, names: Names, vertices: tuple[int, ...], choice: str, step: CheckedStep
    ) -> None:
        """A custom algorithm may take any free neighbour, or none."""
        self.matches += bool(choice)
        if choice and choice not in names:
            raise Wrong("matched is a neighbour", f"It takes {quote(choice)}, not a neighbour.")
        position = names.index(choice) if choice else None
        free = tuple([not self.last_step[vertex] for vertex in vertices])
        if self.integral:
            allowed = _allowed(self.integral, free)
        else:
            allowed = (None, *(index for index, is_free in enumerate(free) if is_free))
        if position not in allowed:
            raise self._not_allowed(names, vertices, position, allowed)
        if position is not None:
            self.last_step[vertices[position]] = number
            if weights := step.amounts.weights:
                self.weight = self.weight.plus(1, value_of(weights[position], step.claim.scale))
            if self.integral and len(allowed) == 2:
                self._toss(names, vertices, position, step)

    def _toss(
        self, names: Names, vertices: tuple[int, ...], position: int, step: CheckedStep
    ) -> None:
        """Count a choice between two free neighbours."""
        other, chance, is_heavier = 1 - position, FAIR, None
        if (coin := step.coin) is not None:
            chance, weights = coin if position else 1 - coin, step.amounts.weights
            is_heavier = weights[position] > weights[other] if weights[0] != weights[1] else None
        if chance == 0:
            cause = f"It takes {quote(names[position])}, but the coin gives that no chance."
            advice = f"{quote(names[other])} is free, and heavier."
            raise Wrong("the coin allows it", cause, advice, vertex=names[position])
        is_older = vertices[position] < vertices[other]
        self.coins.add(position == 0, names[position], names[other], is_older, is_heavier, chance)

    def _not_allowed(
        self, names: Names, vertices: tuple[int, ...], position: int | None, allowed: Choices
    ) -> Wrong:
        advice = []
        if self.integral:
            options = " or ".join("nothing" if p is None else quote(names[p]) for p in allowed)
            advice.append(f"{self.integral.title} takes {options} here.")
        if position is None:
            idle = next(names[i] for i, vertex in enumerate(vertices) if not self.last_step[vertex])
            cause = f"It takes none, but {quote(idle)} was free."
            return Wrong("a free neighbour is taken", cause, *advice, vertex=idle)
        choice, earlier = quote(names[position]), self.last_step[vertices[position]]
        cause = f"It takes {choice}, but {choice} was taken at step {earlier}."
        return Wrong("matched is free", cause, *advice, vertex=names[position])

    def _compare_values(self, names: Names, log: Log, step: CheckedStep) -> None:
        flow = log.flow if self.algorithm else None  # a custom step's flows are the log's own
        misses = misses_of(step, self.tolerance, flow, log.x, log.delta_p)
        if not self.fault:
            self.miss = max(self.miss, misses.largest_passed)
            if flow and (short := shortfall_of(step, flow)):
                self.shortfall = self.shortfall.plus(1, short)
        if misses.first_beyond:
            raise _mismatched(misses.first_beyond, names, self.tolerance, bool(self.algorithm))

    def _pour(self, step: int, names: Names, vertices: tuple[int, ...], log: Log) -> None:
        self.loads += [NOTHING] * (len(self.last_step) - len(self.loads))
        wrong = spilled(log)
        for name, vertex, text in zip(names, vertices, log.flow or (), strict=True):
            if text is None or (flow := parse_cached(text)) == ZERO:
                continue
            self.poured = self.poured.plus(1, Bounds(flow))
            load = self.loads[vertex] = self.loads[vertex].plus(1, Bounds(flow))
            if self._looking and load.high > ONE + self.tolerance:
                full = f"It fills {quote(name)} to {show(load)}, past its capacity of 1."
                details = []
                if earlier := self.last_step[vertex]:
                    details.append(f"Step {earlier} poured into it before.")
                cure = explain.rounding_cure(load.high - 1, [text])
                wrong.append(Wrong(WITHIN_CAPACITY, full, *details, cure=cure, vertex=name))
            elif load.high > ONE and not self.fault:
                self.miss = max(self.miss, load.high - 1)
            self.last_step[vertex] = step
        if wrong:
            raise wrong[0]


def spilled(log: Log) -> list[Wrong]:
    """A fault for each flow into a vertex that is no neighbour."""
    return [
        Wrong("flow goes to a neighbour", f"It pours {text} into {quote(name)}, not a neighbour.")
        for field, name, text in log.strangers
        if field == "flow" and parse_cached(text) != 0
    ]


def _mismatched(value: LoggedValue, names: Names, tolerance: Exact, by_rule: bool) -> Wrong:
    """The fault of a logged value that is not the rule's, or else not what the flows give."""
    whose = "" if value.position is None else f" of {quote(names[value.position])}"
    comparison, cure, distance = _compared(
        value, "the algorithm gives" if by_rule else "the flows give"
    )
    return Wrong(
        f"{value.field} follows the {'rule' if by_rule else 'flows'}",
        f"The log has {value.field}{whose} = {comparison}.",
        cure=cure,
        certain=value.needed_tolerance(distance.low) > tolerance,
        vertex=None if value.position is None else names[value.position],
    )


@lru_cache(maxsize=1 << 12)
def _compared(value: LoggedValue, source: str) -> tuple[str, str | None, Bounds]:
    """A wrong value beside the true one in words, a tolerance that may cure it, and its miss."""
    distance = value.distance()
    words = (
        f"{show(parse_cached(value.text))}, but {source} "
        f"{show(value.truth)}. They differ by {decimal(distance.high, 9)}"
    )
    cure = explain.rounding_cure(value.needed_tolerance(distance.high), [value.text])
    return words, cure, distance


@lru_cache
def _allowed(algorithm: IntegralAlgorithm, free: tuple[bool, ...]) -> Choices:
    """What the algorithm takes, for one side of the coin or the other."""
    return tuple(dict.fromkeys(algorithm.choose(free, coin) for coin in (False, True)))
