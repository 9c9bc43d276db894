"""Check a logged run against the algorithm. This is computed exactly, outside the kernel."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ..algorithms import half_half
from ..algorithms.moves import Level, Move, number, primal, x_of
from ..kernel.certificate import Outcome
from ..kernel.errors import quote
from ..kernel.exact import NOTHING, ONE, ZERO, Bounds, Exact
from ..notation import decimal
from ..traces.model import Batch, Log, Names, Values
from . import explain
from .coins import Coins
from .results import Failure


class _Wrong(Exception):
    def __init__(self, condition: str, *explanation: str, certain: bool = True) -> None:
        self.condition, self.explanation, self.certain = condition, explanation, certain


class Decisions:
    """`matched`, `flow`, `x` and `delta_p`, up to the first that is wrong."""

    def __init__(self, algorithm: str, tolerance: Exact) -> None:
        self.algorithm, self.tolerance = algorithm, tolerance
        self.last_step: list[int] = []  # when each vertex was taken, or last poured into
        self.loads: list[Bounds] = []
        self.coins = Coins()
        self.matches = 0
        self.poured = self.shortfall = NOTHING
        self.failure: Failure | None = None
        self.undecided = False
        self._compare = lru_cache(maxsize=1 << 14)(self._compare_with_rule)

    def add(
        self, batch: Batch, arrivals: Sequence[tuple[int, ...]], moves: list[Move], done: int
    ) -> None:
        offline = max((max(arrival) for arrival in arrivals if arrival), default=-1) + 1
        self.last_step += [0] * (offline - len(self.last_step))
        rows = zip(batch.arrivals(), arrivals, moves, strict=True)
        for step, ((line, names, log), vertices, move) in enumerate(rows, done + 1):
            try:
                self._check(step, names, vertices, log, move)
            except _Wrong as wrong:
                if not self.failure:
                    lines = [explain.setting(names, move), *wrong.explanation]
                    self.failure = Failure(step, line, wrong.condition, lines)
                    self.undecided = not wrong.certain

    def lowered(self, outcome: Outcome) -> Outcome:
        """The kernel's ratios are about the rule's P, and a run may have poured less.

        On each edge, take the smaller of the run's flow and the rule's. That is a fractional
        matching within the run, of size at least P − shortfall. The ratios shrink with it.
        """
        primal, certified, short = outcome.primal, outcome.certified_ratio, self.shortfall.high
        if short == 0 or primal is None or certified is None:
            return outcome
        certified *= max(ZERO, 1 - short * Exact(primal.low.den, 0, primal.low.a))
        return outcome._replace(ratio=min(outcome.ratio, certified), certified_ratio=certified)

    def _check(
        self, step: int, names: Names, vertices: tuple[int, ...], log: Log, move: Move
    ) -> None:
        if log.matched is not None:
            self._match(step, names, vertices, log.matched)
        if log.flow is not None:
            self._pour(step, names, vertices, log)
        if (log.flow or log.x or log.delta_p) and not self.failure:
            levels = tuple([state.level for state in move.old])
            if log.flow and (short := _shortfall(self.algorithm, levels, log.flow)):
                self.shortfall = self.shortfall.plus(1, short)
            if found := self._compare(levels, log.flow, log.x, log.delta_p):
                field, position, text, truth = found
                raise self._mismatch(
                    field, "" if position is None else names[position], text, truth
                )

    def _match(self, step: int, names: Names, vertices: tuple[int, ...], choice: str) -> None:
        taken = self.last_step
        self.matches += bool(choice)
        if choice and choice not in names:
            raise _Wrong("matched is a neighbour", f"It takes {quote(choice)}, not a neighbour.")
        free = tuple([not taken[vertex] for vertex in vertices])
        position, allowed = names.index(choice) if choice else None, _allowed(free)
        if position not in allowed:
            options = " or ".join("nothing" if p is None else quote(names[p]) for p in allowed)
            advice = f"Half-Half takes {options} here."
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
            if field == "flow" and number(text) != 0
        ]
        for name, vertex, text in zip(names, vertices, log.flow or (), strict=True):
            if text is None or (flow := number(text)) == ZERO:
                continue
            self.poured = self.poured.plus(1, Bounds(flow))
            load = self.loads[vertex] = self.loads[vertex].plus(1, Bounds(flow))
            if not self.failure and load.high > ONE + self.tolerance:
                earlier = self.last_step[vertex]
                since = [f"Step {earlier} poured into it before."] * bool(earlier)
                words = f"It fills {quote(name)} to {explain.show(load)}, past its capacity of 1."
                hint = explain.rounding_hint(load.high - 1, [text])
                wrong.append(_Wrong("flow is within capacity", words, *since, *hint))
            self.last_step[vertex] = step
        if wrong:
            raise wrong[0]

    def _compare_with_rule(
        self,
        levels: tuple[Level, ...],
        flow: tuple[str | None, ...] | None,
        x: tuple[str | None, ...] | None,
        delta_p: str | None,
    ) -> tuple[str, int | None, str, Bounds] | None:
        """The first claimed value that may miss the rule's by more than the tolerance."""
        rule = primal(self.algorithm, levels)
        claims: list[tuple[str, int | None, str | None, Bounds]]
        claims = [("flow", i, text or "0", rule.flows[i]) for i, text in enumerate(flow or ())]
        claims += [("x", i, text, x_of(rule.level)) for i, text in enumerate(x or ())]
        claims.append(("delta_p", None, delta_p, rule.delta_p))
        for field, position, text, truth in claims:
            if text is not None and _distances(number(text), truth)[1] > self.tolerance:
                return field, position, text, truth
        return None

    def _mismatch(self, field: str, name: str, text: str, truth: Bounds) -> _Wrong:
        least, most = _distances(number(text), truth)
        of = f" of {quote(name)}" if name else ""
        claimed = explain.show(number(text))
        words = (
            f"The log has {field}{of} = {claimed}, but the rule gives {explain.show(truth)}. "
            f"They differ by {decimal(most, 9)}."
        )
        hint = explain.rounding_hint(most, [text])
        return _Wrong(f"{field} follows the rule", words, *hint, certain=least > self.tolerance)


@lru_cache
def _allowed(free: tuple[bool, ...]) -> tuple[int | None, ...]:
    return tuple(dict.fromkeys(half_half.choose(free, coin) for coin in (False, True)))


@lru_cache(maxsize=1 << 14)
def _shortfall(algorithm: str, levels: tuple[Level, ...], flow: Values) -> Bounds | None:
    """At most how much less than the rule a step pours, edge by edge. None for nothing."""
    pairs = zip(primal(algorithm, levels).flows, flow, strict=True)
    total = sum((max(ZERO, rule.high - number(text or "0")) for rule, text in pairs), ZERO)
    if total.b:  # a flow written with η; the ratio is scaled by this sum, which must be rational
        total = Exact(total.floor(1 << 256) + 1, 0, 1 << 256)
    return Bounds(total) if total > 0 else None


def _distances(value: Exact, truth: Bounds) -> tuple[Exact, Exact]:
    """The least and the greatest distance from a value to a point of an enclosure."""
    least = max(ZERO, truth.low - value, value - truth.high)
    return least, max(value - truth.low, truth.high - value)
