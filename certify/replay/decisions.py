"""What every check of a logged run needs. These are computed exactly, outside the kernel."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Generic, TypeVar

from ..kernel.errors import quote
from ..kernel.exact import NOTHING, ONE, ZERO, Bounds, Exact, parse_cached
from ..kernel.flows import WITHIN_CAPACITY
from ..notation import decimal
from ..traces.model import Batch, Log, Names, Values
from . import explain
from .coins import Coins
from .explain import Fault
from .logged import LoggedValue, Misses

Truth = TypeVar("Truth")  # what a step does, for its log to be compared with


class Wrong(Exception):
    """A `Fault` whose step and line are still to be filled in."""

    def __init__(
        self,
        condition: str,
        cause: str,
        *details: str,
        cure: str | None = None,
        certain: bool = True,
    ) -> None:
        self.condition, self.cause, self.details = condition, cause, details
        self.cure, self.certain = cure, certain


class Decisions(ABC, Generic[Truth]):
    """`matched`, `flow`, `x` and `delta_p`.

    `fault` is the first that is wrong. If `every_fault` is set, as it is when steps will be shown,
    the check goes on, and `wrong` has all those of the latest batch.
    """

    def __init__(self, tolerance: Exact, every_fault: bool) -> None:
        self.tolerance, self.every_fault = tolerance, every_fault
        self.last_step: list[int] = []  # when each vertex was taken, or last poured into
        self.loads: list[Bounds] = []
        self.matches = 0
        self.poured = NOTHING
        self.shortfall = NOTHING  # how much less than the rule the flows pour, edge by edge
        self.miss = ZERO  # the largest of a logged value, among those that passed
        self.coins = Coins()
        self.fault: Fault | None = None
        self.wrong: dict[int, Fault] = {}  # by step

    def add(
        self, batch: Batch, arrivals: Sequence[tuple[int, ...]], truths: Sequence[Truth], done: int
    ) -> None:
        """Check a batch's logs against what its steps do. `done` steps came before it."""
        offline = max((max(arrival) for arrival in arrivals if arrival), default=-1) + 1
        self.last_step += [0] * (offline - len(self.last_step))
        self.wrong = {}
        rows = zip(batch.arrivals(), arrivals, truths, strict=True)
        for step, ((line, names, log), vertices, truth) in enumerate(rows, done + 1):
            try:
                self._check(step, names, vertices, log, truth)
            except Wrong as wrong:
                if self._looking:
                    self.wrong[step] = Fault(
                        step,
                        line,
                        wrong.condition,
                        self._setting(names, truth),
                        wrong.cause,
                        wrong.details,
                        wrong.cure,
                        wrong.certain,
                    )
                    self.fault = self.fault or self.wrong[step]

    @property
    def _looking(self) -> bool:
        return self.every_fault or not self.fault

    @abstractmethod
    def _check(
        self, step: int, names: Names, vertices: tuple[int, ...], log: Log, truth: Truth
    ) -> None:
        """Raise Wrong if the log of this step is."""

    @abstractmethod
    def _setting(self, names: Names, truth: Truth) -> str:
        """The sentence that opens an explanation."""

    def _count_match(self, names: Names, choice: str) -> None:
        if choice:
            self.matches += 1
        if choice and choice not in names:
            raise Wrong("matched is a neighbour", f"It takes {quote(choice)}, not a neighbour.")

    def _taken_twice(self, choice: str, vertex: int, *details: str) -> Wrong:
        earlier = f"{quote(choice)} was taken at step {self.last_step[vertex]}."
        return Wrong("matched is free", f"It takes {quote(choice)}, but {earlier}", *details)

    def _hold_to_tolerance(self, misses: Misses, names: Names, by_rule: bool = True) -> None:
        if not self.fault:
            self.miss = max(self.miss, misses.largest_passed)
        if misses.first_beyond:
            raise _mismatched(misses.first_beyond, names, self.tolerance, by_rule)

    def _pour(self, step: int, names: Names, vertices: tuple[int, ...], log: Log) -> None:
        self.loads += [NOTHING] * (len(self.last_step) - len(self.loads))
        wrong = spilled(log)
        for name, vertex, text in zip(names, vertices, log.flow or (), strict=True):
            if text is None or (flow := parse_cached(text)) == ZERO:
                continue
            self.poured = self.poured.plus(1, Bounds(flow))
            load = self.loads[vertex] = self.loads[vertex].plus(1, Bounds(flow))
            if self._looking and load.high > ONE + self.tolerance:
                full = f"It fills {quote(name)} to {explain.show(load)}, past its capacity of 1."
                details = []
                if earlier := self.last_step[vertex]:
                    details.append(f"Step {earlier} poured into it before.")
                cure = explain.rounding_cure(load.high - 1, [text])
                wrong.append(Wrong(WITHIN_CAPACITY, full, *details, cure=cure))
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
    comparison, cure, distance = _compared(value, "the rule gives" if by_rule else "the flows give")
    return Wrong(
        f"{value.field} follows the {'rule' if by_rule else 'flows'}",
        f"The log has {value.field}{whose} = {comparison}.",
        cure=cure,
        certain=distance.low > tolerance,
    )


@lru_cache(maxsize=1 << 12)
def _compared(value: LoggedValue, source: str) -> tuple[str, str | None, Bounds]:
    """A wrong value beside the true one in words, a tolerance that may cure it, and its miss."""
    distance = value.distance()
    words = (
        f"{explain.show(parse_cached(value.text))}, but {source} "
        f"{explain.show(value.truth)}. They differ by {decimal(distance.high, 9)}"
    )
    return words, explain.rounding_cure(distance.high, [value.text]), distance


def shortfall_of(rule_flows: Iterable[Bounds], flow: Values) -> Bounds | None:
    """At most how much less than the rule a step pours, edge by edge. None for nothing."""
    pairs = zip(rule_flows, flow, strict=True)
    total = sum((max(ZERO, rule.high - parse_cached(text or "0")) for rule, text in pairs), ZERO)
    if total.b:  # a flow written with η; the ratio is scaled by this sum, which must be rational
        total = Exact(total.floor(1 << 256) + 1, 0, 1 << 256)
    return Bounds(total) if total > 0 else None
