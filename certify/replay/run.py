"""`run`: play an algorithm on a trace's arrivals, and log what it does."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from random import Random
from typing import Any

from ..algorithms import HALF_HALF, RATIO, half_half
from ..algorithms.moves import DEEP, State, paper_move, x_of
from ..traces.model import Batch, Names


@lru_cache(maxsize=1 << 14)
def _step(
    algorithm: str, old: tuple[State, ...]
) -> tuple[tuple[State, ...], list[str], list[str], str]:
    """The new states, and the flows, α and β as text. A deep vertex is written as a full one."""
    move = paper_move(algorithm, old)
    pairs = zip(old, move.new, strict=True)
    flows = [str(x_of(after.level).high - x_of(before.level).high) for before, after in pairs]
    alphas = [state.alpha or str(RATIO[algorithm]) for state in move.new]
    return move.new, flows, alphas, str(move.beta.low)


class Run:
    def __init__(self, algorithm: str, seed: int, duals: bool) -> None:
        self.algorithm, self.duals, self.rng = algorithm, duals, Random(f"coins {seed}")
        self.states: dict[str, State] = {}
        self.taken: set[str] = set()
        self.rounded = False  # whether a written value is not exact

    def records(self, batches: Iterable[Batch]) -> Iterator[dict[str, Any]]:
        for batch in batches:
            yield from map(self._record, batch.neighbors)

    def _record(self, names: Names) -> dict[str, Any]:
        record: dict[str, Any] = {"neighbors": names}
        if self.algorithm == HALF_HALF:
            free = [name not in self.taken for name in names]
            position = half_half.choose(free, bool(self.rng.getrandbits(1)))
            record["matched"] = None if position is None else names[position]
            self.taken.add(record["matched"])
            if not self.duals:
                return record
        old = tuple([self.states.get(name, State()) for name in names])
        new, flows, alphas, beta = _step(self.algorithm, old)
        self.states.update(zip(names, new, strict=True))
        self.rounded = self.rounded or any(state.level == DEEP for state in new)
        if self.algorithm != HALF_HALF:
            record["flow"] = dict(zip(names, flows, strict=True))
        if self.duals:
            record |= {"alpha": dict(zip(names, alphas, strict=True)), "beta": beta}
        return record
