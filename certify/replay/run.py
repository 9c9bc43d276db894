"""`run`: play an algorithm on a trace's arrivals, and log what it does."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from random import Random
from typing import Any, NamedTuple

from ..algorithms.algorithm import Algorithm, IntegralAlgorithm
from ..algorithms.levels import DEEP, State, x_of
from ..algorithms.moves import paper_move
from ..traces.model import Batch, Names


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


class Run:
    """One run of an algorithm, with seeded coins. With `duals`, it logs its α and β too."""

    def __init__(self, algorithm: Algorithm, seed: int, duals: bool) -> None:
        self.algorithm, self.duals, self.rng = algorithm, duals, Random(f"coins {seed}")
        self.integral = algorithm if isinstance(algorithm, IntegralAlgorithm) else None
        self.states: dict[str, State] = {}
        self.taken: set[str] = set()
        self.rounded = False  # whether a written value is not exact

    def records(self, batches: Iterable[Batch]) -> Iterator[dict[str, Any]]:
        """The line of the log for each arrival."""
        for batch in batches:
            yield from map(self._record, batch.neighbors)

    def _record(self, names: Names) -> dict[str, Any]:
        record: dict[str, Any] = {"neighbors": names}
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
        self.rounded = self.rounded or any(state.level == DEEP for state in move.new)
        return move
