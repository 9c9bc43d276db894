"""Check a logged run against the algorithm. This is computed exactly, outside the kernel."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..algorithms.algorithm import Algorithm, IntegralAlgorithm
from ..algorithms.levels import Level, x_of
from ..algorithms.moves import Move, flows, primal
from ..kernel.errors import quote
from ..kernel.exact import NOTHING, ONE, ZERO, Bounds, Exact, parse_cached
from ..notation import decimal
from ..traces.model import Batch, Log, Names, Values
from . import explain
from .coins import Coins
from .explain import Fault


class _Wrong(Exception):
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


class _LoggedValue(NamedTuple):
    """A value in a log, beside the rule's. `position` is its neighbour's, if it has one."""

    field: str
    position: int | None
    text: str
    truth: Bounds


class Decisions:
    """`matched`, `flow`, `x` and `delta_p`.

    `fault` is the first that is wrong. If `every_fault` is set, as it is when steps will be shown,
    the check goes on, and `wrong` has all those of the latest batch.
    """

    def __init__(self, algorithm: Algorithm, tolerance: Exact, every_fault: bool) -> None:
        self.algorithm, self.tolerance, self.every_fault = algorithm, tolerance, every_fault
        self.integral = algorithm if isinstance(algorithm, IntegralAlgorithm) else None
        self.last_step: list[int] = []  # when each vertex was taken, or last poured into
        self.loads: list[Bounds] = []
        self.coins = Coins()
        self.matches = 0
        self.poured = NOTHING
        self.shortfall = NOTHING  # how much less than the rule the flows pour, edge by edge
        self.fault: Fault | None = None
        self.wrong: dict[int, Fault] = {}  # by step
        self._first_mismatch = lru_cache(maxsize=1 << 14)(self._compare_with_rule)

    def add(
        self, batch: Batch, arrivals: Sequence[tuple[int, ...]], moves: list[Move], done: int
    ) -> None:
        """Check a batch's logs against the rule's `moves`. `done` steps came before it."""
        offline = max((max(arrival) for arrival in arrivals if arrival), default=-1) + 1
        self.last_step += [0] * (offline - len(self.last_step))
        self.wrong = {}
        rows = zip(batch.arrivals(), arrivals, moves, strict=True)
        for step, ((line, names, log), vertices, move) in enumerate(rows, done + 1):
            try:
                self._check(step, names, vertices, log, move)
            except _Wrong as wrong:
                if self._looking:
                    self.wrong[step] = Fault(
                        step,
                        line,
                        wrong.condition,
                        explain.setting(names, move),
                        wrong.cause,
                        wrong.details,
                        wrong.cure,
                        wrong.certain,
                    )
                    self.fault = self.fault or self.wrong[step]

    @property
    def _looking(self) -> bool:
        return self.every_fault or not self.fault

    def _check(
        self, step: int, names: Names, vertices: tuple[int, ...], log: Log, move: Move
    ) -> None:
        if self.integral and log.matched is not None:
            self._match(self.integral, step, names, vertices, log.matched)
        if log.flow is not None:
            self._pour(step, names, vertices, log)
        if (log.flow or log.x or log.delta_p) and self._looking:
            levels = tuple([state.level for state in move.old])
            short = log.flow and _shortfall(self.algorithm, levels, log.flow)
            if short and not self.fault:
                self.shortfall = self.shortfall.plus(1, short)
            if mismatch := self._first_mismatch(levels, log.flow, log.x, log.delta_p):
                raise _explained(mismatch, names, self.tolerance)

    def _match(
        self,
        algorithm: IntegralAlgorithm,
        step: int,
        names: Names,
        vertices: tuple[int, ...],
        choice: str,
    ) -> None:
        taken = self.last_step
        if choice:
            self.matches += 1
        if choice and choice not in names:
            raise _Wrong("matched is a neighbour", f"It takes {quote(choice)}, not a neighbour.")
        free = tuple([not taken[vertex] for vertex in vertices])
        position = names.index(choice) if choice else None
        allowed = _allowed(algorithm, free)
        if position not in allowed:
            options = " or ".join("nothing" if p is None else quote(names[p]) for p in allowed)
            advice = f"{algorithm.title} takes {options} here."
            if position is None:
                idle = quote(names[free.index(True)])
                raise _Wrong(
                    "a free neighbour is taken", f"It takes none, but {idle} was free.", advice
                )
            earlier = f"{quote(choice)} was taken at step {taken[vertices[position]]}."
            raise _Wrong("matched is free", f"It takes {quote(choice)}, but {earlier}", advice)
        if position is not None:
            taken[vertices[position]] = step
            if len(allowed) == 2:
                older = vertices[position] < vertices[1 - position]
                self.coins.add(position == 0, choice, names[1 - position], older)

    def _pour(self, step: int, names: Names, vertices: tuple[int, ...], log: Log) -> None:
        self.loads += [NOTHING] * (len(self.last_step) - len(self.loads))
        wrong = [
            _Wrong(
                "flow goes to a neighbour", f"It pours {text} into {quote(name)}, not a neighbour."
            )
            for field, name, text in log.strangers
            if field == "flow" and parse_cached(text) != 0
        ]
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
                wrong.append(_Wrong("flow is within capacity", full, *details, cure=cure))
            self.last_step[vertex] = step
        if wrong:
            raise wrong[0]

    def _compare_with_rule(
        self, levels: tuple[Level, ...], flow: Values | None, x: Values | None, delta_p: str | None
    ) -> _LoggedValue | None:
        """The first logged value that may miss the rule's by more than the tolerance."""
        rule, rule_flows = primal(self.algorithm, levels), flows(self.algorithm, levels)
        values = []
        for position, text in enumerate(flow or ()):
            values.append(_LoggedValue("flow", position, text or "0", rule_flows[position]))
        for position, text in enumerate(x or ()):
            if text is not None:
                values.append(_LoggedValue("x", position, text, x_of(rule.level)))
        if delta_p is not None:
            values.append(_LoggedValue("delta_p", None, delta_p, rule.delta_p))
        for value in values:
            if _distance(value).high > self.tolerance:
                return value
        return None


def _explained(value: _LoggedValue, names: Names, tolerance: Exact) -> _Wrong:
    whose = "" if value.position is None else f" of {quote(names[value.position])}"
    comparison, cure, distance = _compared(value)
    return _Wrong(
        f"{value.field} follows the rule",
        f"The log has {value.field}{whose} = {comparison}.",
        cure=cure,
        certain=distance.low > tolerance,
    )


@lru_cache(maxsize=1 << 12)
def _compared(value: _LoggedValue) -> tuple[str, str | None, Bounds]:
    """A wrong value beside the rule's in words, a tolerance that may cure it, and its distance."""
    distance = _distance(value)
    words = (
        f"{explain.show(parse_cached(value.text))}, but the rule gives "
        f"{explain.show(value.truth)}. They differ by {decimal(distance.high, 9)}"
    )
    return words, explain.rounding_cure(distance.high, [value.text]), distance


@lru_cache
def _allowed(algorithm: IntegralAlgorithm, free: tuple[bool, ...]) -> tuple[int | None, ...]:
    """The positions that the algorithm takes, for one side of the coin or the other."""
    return tuple(dict.fromkeys(algorithm.choose(free, coin) for coin in (False, True)))


@lru_cache(maxsize=1 << 14)
def _shortfall(algorithm: Algorithm, levels: tuple[Level, ...], flow: Values) -> Bounds | None:
    """At most how much less than the rule a step pours, edge by edge. None for nothing."""
    pairs = zip(flows(algorithm, levels), flow, strict=True)
    total = sum((max(ZERO, rule.high - parse_cached(text or "0")) for rule, text in pairs), ZERO)
    if total.b:  # a flow written with η; the ratio is scaled by this sum, which must be rational
        total = Exact(total.floor(1 << 256) + 1, 0, 1 << 256)
    return Bounds(total) if total > 0 else None


def _distance(value: _LoggedValue) -> Bounds:
    """How far a logged value is from the rule's, which may be an enclosure."""
    logged, truth = parse_cached(value.text), value.truth
    least = max(ZERO, truth.low - logged, logged - truth.high)
    return Bounds(least, max(logged - truth.low, truth.high - logged))
