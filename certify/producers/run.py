"""`run`: play an algorithm on a trace's arrivals, and log what it does."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from random import Random
from typing import Any, NamedTuple

from ..algorithms.algorithm import Algorithm, IntegralAlgorithm
from ..algorithms.levels import State, x_of
from ..algorithms.moves import paper_move
from ..algorithms.scaled_rule import ScaledRule
from ..algorithms.weighted_half_half import WeightedHalfHalf
from ..kernel.errors import CertifyError
from ..kernel.exact import Exact, exact
from ..kernel.margins import Amount
from ..notation import written
from ..rational import amount_of
from ..traces.model import Batch, Names
from .subject import Subject, refuse_larger_arrivals


class _WrittenMove(NamedTuple):
    """A move with its values as text. A deep vertex is written as a full one."""

    new: tuple[State, ...]
    flows: list[str]
    alphas: list[str]
    beta: str


@lru_cache(maxsize=1 << 14)
def _written_move(algorithm: Algorithm, old: tuple[State, ...]) -> _WrittenMove:
    move = paper_move(algorithm, old)
    pairs = zip(old, move.new, strict=True)
    flows = [str(x_of(after.level).high - x_of(before.level).high) for before, after in pairs]
    alphas = [str(alpha.high) for alpha in move.alpha]
    return _WrittenMove(move.new, flows, alphas, str(move.beta.low))


class Run(ABC):
    """One run of an algorithm. With `duals`, it logs its α and β too."""

    def __init__(self, subject: Subject, duals: bool) -> None:
        self.subject, self.duals = subject, duals
        self.found_logs = False  # whether the trace has decisions or duals of its own
        self.weights: Mapping[str, Exact] = {}

    def records(self, batches: Iterable[Batch]) -> Iterator[dict[str, Any]]:
        """The line of the log for each arrival."""
        for batch in batches:
            refuse_larger_arrivals(batch, self.subject)
            self.found_logs = self.found_logs or bool(batch.logs)
            self.weights = batch.weights or {}
            yield from map(self._record, batch.neighbors)

    @abstractmethod
    def _record(self, names: Names) -> dict[str, Any]:
        """Play one arrival."""

    def header(self) -> dict[str, Any]:
        """What the first line of the log says of the run."""
        return {"algorithm": self.subject.name}


class ScaledRun(Run):
    """A run above degree 2. Its values are written exactly as they are on the scale."""

    def __init__(self, subject: Subject, rule: ScaledRule, duals: bool) -> None:
        super().__init__(subject, duals)
        self.rule = rule
        self.ids: dict[str, int] = {}

    def _written(self, amount: Amount) -> str:
        return str(exact(amount) / self.rule.scale)

    def _decision(
        self, names: Names, vertices: Sequence[int], flows: list[Amount]
    ) -> dict[str, Any]:
        return {"flow": dict(zip(names, map(self._written, flows), strict=True))}

    def _record(self, names: Names) -> dict[str, Any]:
        vertices = [self.ids.setdefault(name, len(self.ids)) for name in names]
        ((_, flows, alphas, beta),) = self.rule.steps([vertices], len(self.ids))
        record = {"neighbors": list(names), **self._decision(names, vertices, flows)}
        if self.duals:
            record["alpha"] = dict(zip(names, map(self._written, alphas), strict=True))
            record["beta"] = self._written(beta)
        return record

    def header(self) -> dict[str, Any]:
        """The scale and the duals depend on the bound, which the arrivals need not reach."""
        return super().header() | {"degree_bound": self.subject.degree}


class WeightedRun(ScaledRun):
    """A run of weighted Half-Half, with seeded coins. Its log has the weights too."""

    rule: WeightedHalfHalf

    def __init__(self, subject: Subject, rule: WeightedHalfHalf, seed: int, duals: bool) -> None:
        super().__init__(subject, rule, duals)
        self.rng = Random(f"coins {seed}")
        self.taken: set[str] = set()

    def _written(self, amount: Amount) -> str:
        return written(exact(amount) / self.rule.scale)

    def _record(self, names: Names) -> dict[str, Any]:
        new = [self.weights[name] for name in names if name not in self.ids]
        self.rule.weigh([amount_of(weight, self.rule.scale) for weight in new])
        return super()._record(names)

    def _decision(
        self, names: Names, vertices: Sequence[int], flows: list[Amount]
    ) -> dict[str, Any]:
        free = [name for name in names if name not in self.taken]
        if len(free) == 2:
            a, b = (self.rule.ys[vertex] for vertex in vertices)
            del free[0 if self.rng.randrange(a + b) < a else 1]
        self.taken.update(free)
        weights = {name: written(self.weights[name]) for name in names}
        return {"weight": weights, "matched": next(iter(free), None)}

    def header(self) -> dict[str, Any]:
        """There is no bound to state."""
        return Run.header(self)


class LevelRun(Run):
    """A run at degree 2, with seeded coins."""

    def __init__(self, algorithm: Algorithm, seed: int, duals: bool) -> None:
        super().__init__(Subject(algorithm, 2), duals)
        self.algorithm, self.rng = algorithm, Random(f"coins {seed}")
        self.integral = algorithm if isinstance(algorithm, IntegralAlgorithm) else None
        self.states: dict[str, State] = {}
        self.taken: set[str] = set()

    def _record(self, names: Names) -> dict[str, Any]:
        record: dict[str, Any] = {"neighbors": list(names)}
        if self.integral:
            record["matched"] = self._match(self.integral, names)
            if not self.duals:
                return record
        move = self._move(names)
        if not self.integral:
            record["flow"] = dict(zip(names, move.flows, strict=True))
        if self.duals:
            record["alpha"] = dict(zip(names, move.alphas, strict=True))
            record["beta"] = move.beta
        return record

    def _match(self, algorithm: IntegralAlgorithm, names: Names) -> str | None:
        free = [name not in self.taken for name in names]
        position = algorithm.choose(free, bool(self.rng.getrandbits(1)))
        if position is None:
            return None
        self.taken.add(names[position])
        return names[position]

    def _move(self, names: Names) -> _WrittenMove:
        old = tuple([self.states.get(name, State()) for name in names])
        move = _written_move(self.algorithm, old)
        self.states.update(zip(names, move.new, strict=True))
        return move


def start_run(subject: Subject, seed: int, duals: bool) -> Run:
    """The run that suits an algorithm and what it is played on."""
    algorithm = subject.algorithm
    if algorithm is None:
        cause = "the trace names a custom algorithm, which cannot be run"
        raise CertifyError(f"{cause}; name another with --algorithm")
    if subject.is_weighted and algorithm.with_weights:
        return WeightedRun(subject, algorithm.with_weights(), seed, duals)
    if not subject.has_levels and (rule := subject.scaled_rule()):
        return ScaledRun(subject, rule, duals)
    return LevelRun(algorithm, seed, duals)
