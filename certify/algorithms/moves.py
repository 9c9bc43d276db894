"""One arrival's effect on its neighbours' states, with the algorithm's duals or claimed ones."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ..kernel.exact import NOTHING, ZERO, Bounds, parse_cached
from .algorithm import Algorithm, Move, Primal
from .levels import GAP, SURE, Level, State, x_of


def alpha_of(algorithm: Algorithm, state: State) -> Bounds:
    """A vertex's α. Under the algorithm's own duals, a deep vertex is within GAP of the ratio."""
    if state.alpha is None:
        return Bounds(algorithm.ratio - GAP, algorithm.ratio)
    return Bounds(parse_cached(state.alpha))


@lru_cache(maxsize=1 << 14)
def primal(algorithm: Algorithm, levels: tuple[Level, ...]) -> Primal:
    """The primal step on 0, 1 or 2 neighbours at these levels."""
    if len(levels) == 2:
        return algorithm.primal(*levels)
    gain = sum((x_of(SURE) - x_of(level) for level in levels), NOTHING)
    return Primal(SURE, gain, f"degree {len(levels)}")


def move(
    algorithm: Algorithm, old: tuple[State, ...], alphas: Sequence[str | None], beta: Bounds
) -> Move:
    """The algorithm's primal step from the states `old`, with the given new α and β."""
    step = primal(algorithm, tuple(state.level for state in old))
    new, values, delta_d = [], [], beta
    for before, alpha in zip(old, alphas, strict=True):
        least_beta = beta.low
        if before.least_beta is not None:
            least_beta = min(least_beta, parse_cached(before.least_beta))
        after = State(step.level, alpha, str(max(ZERO, least_beta)))
        value = alpha_of(algorithm, after)
        delta_d = delta_d + value - alpha_of(algorithm, before)
        new.append(after)
        values.append(value)
    return Move(old, tuple(new), tuple(values), beta, step.delta_p, delta_d)


@lru_cache(maxsize=1 << 14)
def paper_move(algorithm: Algorithm, old: tuple[State, ...]) -> Move:
    """The step with the algorithm's own duals."""
    duals = algorithm.duals(old, primal(algorithm, tuple(state.level for state in old)))
    alpha = None if duals.alpha is None else str(duals.alpha)
    return move(algorithm, old, [alpha] * len(old), duals.beta)


def claimed_move(
    algorithm: Algorithm, old: tuple[State, ...], alphas: Sequence[str | None], beta: str | None
) -> Move:
    """A neighbour with no claimed α keeps its own, and a β that is not claimed is 0."""
    kept = [
        state.alpha if text is None else str(parse_cached(text))
        for state, text in zip(old, alphas, strict=True)
    ]
    return move(algorithm, old, kept, NOTHING if beta is None else Bounds(parse_cached(beta)))
