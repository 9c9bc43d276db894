"""One arrival's effect on its neighbours' states, with the paper's duals or claimed ones."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..kernel.exact import NOTHING, ONE, ZERO, Bounds, Exact, parse
from . import HALF_HALF, RATIO, half_half, water_level

# The same pair t times reaches level 2^t − 1, so exact numbers stop at a cap. With 80, the
# enclosures of 10^9 steps add up to less than 10^−14.
CAP = 80
DEEP, SURE = "deep", "sure"
GAP = Exact(1, 0, 1 << (CAP + 1))  # a deep vertex has 1 − GAP ≤ x < 1

Level = int | str
number = lru_cache(maxsize=4096)(parse)


class State(NamedTuple):
    """An offline vertex, in the words of a certificate."""

    level: Level = 0
    alpha: str | None = "0"  # None: what the paper's rule gives a deep vertex
    least_beta: str | None = None


class Move(NamedTuple):
    old: tuple[State, ...]
    new: tuple[State, ...]
    alpha: tuple[Bounds, ...]
    beta: Bounds
    delta_p: Bounds
    delta_d: Bounds
    case: str

    def record(self, slot: int) -> dict[str, Any]:
        values = {"beta": self.beta, "delta_p": self.delta_p, "delta_d": self.delta_d}
        texts = {
            key: str(value.low) if value.is_exact else [str(value.low), str(value.high)]
            for key, value in values.items()
        }
        return {"transition": slot, "old": self.old, "new": self.new, **texts}


class Primal(NamedTuple):
    level: Level
    flows: tuple[Bounds, ...]
    delta_p: Bounds
    case: str


@lru_cache(maxsize=CAP + 3)
def x_of(level: Level) -> Bounds:
    if isinstance(level, int):
        return Bounds(half_half.x_at(level))
    return Bounds(ONE if level == SURE else 1 - GAP, ONE)


def alpha_of(algorithm: str, state: State) -> Bounds:
    ratio = RATIO[algorithm]
    return Bounds(ratio - GAP, ratio) if state.alpha is None else Bounds(number(state.alpha))


def _level_and_case(algorithm: str, levels: Sequence[Level]) -> tuple[Level, str]:
    if len(levels) < 2:
        return SURE, f"degree {len(levels)}"
    p, q = levels
    if algorithm == HALF_HALF:
        if SURE in levels:
            return SURE, "sure"
        if DEEP in levels:
            return DEEP, "past the cap"
        level = half_half.new_level(p, q)
        return level if level <= CAP else DEEP, half_half.case_of(level)
    if 0 not in levels:
        return SURE, "both touched"
    other = p or q
    case = "one touched" if other else "none touched"
    if other == SURE:
        return SURE, case
    return other + 1 if isinstance(other, int) and other < CAP else DEEP, case


def _gain(algorithm: str, xs: Sequence[Exact]) -> Exact:
    """ΔP, which falls as either x rises."""
    if len(xs) == 2 and algorithm == HALF_HALF:
        return 1 - xs[0] * xs[1]
    return sum((water_level.pour(xs) - x for x in xs), ZERO)


@lru_cache(maxsize=1 << 14)
def primal(algorithm: str, levels: tuple[Level, ...]) -> Primal:
    level, case = _level_and_case(algorithm, levels)
    xs = [x_of(old) for old in levels]
    flows = tuple(x_of(level) - x for x in xs)
    if len(levels) == 2 and algorithm == HALF_HALF and all(isinstance(k, int) for k in levels):
        gain = Bounds(half_half.delta_p(*levels))
    else:
        gain = Bounds(_gain(algorithm, [x.high for x in xs]), _gain(algorithm, [x.low for x in xs]))
    return Primal(level, flows, gain, case)


def paper_duals(algorithm: str, old: Sequence[State]) -> tuple[str | None, Bounds]:
    """The α that the paper's rule gives every neighbour, and β."""
    ratio, step = RATIO[algorithm], primal(algorithm, tuple(state.level for state in old))
    if step.level == DEEP or any(state.level == DEEP for state in old):
        text = None if step.level == DEEP else str(ratio)
        if algorithm == HALF_HALF:
            return text, Bounds(ONE) - x_of(step.level)
        return text, Bounds(ONE / 4 if any(state.level == 0 for state in old) else ZERO)
    alphas, gain = [number(state.alpha) for state in old], step.delta_p.low
    if algorithm != HALF_HALF:
        alpha = water_level.alpha_at(x_of(step.level).low)
        return str(alpha), Bounds(gain - sum(alpha - before for before in alphas))
    if len(old) < 2:
        return str(ratio), NOTHING
    alpha = min(ratio, half_half.affordable_alpha(alphas[0], alphas[1], gain, ratio))
    return str(alpha), Bounds(ratio - alpha)


def move(
    algorithm: str, old: tuple[State, ...], alphas: Sequence[str | None], beta: Bounds
) -> Move:
    step = primal(algorithm, tuple(state.level for state in old))
    new, values, delta_d = [], [], beta
    for state, alpha in zip(old, alphas, strict=True):
        least = beta.low if state.least_beta is None else min(beta.low, number(state.least_beta))
        new.append(State(step.level, alpha, str(max(ZERO, least))))
        values.append(alpha_of(algorithm, new[-1]))
        delta_d = delta_d + values[-1] - alpha_of(algorithm, state)
    return Move(old, tuple(new), tuple(values), beta, step.delta_p, delta_d, step.case)


def paper_move(algorithm: str, old: tuple[State, ...]) -> Move:
    alpha, beta = paper_duals(algorithm, old)
    return move(algorithm, old, [alpha] * len(old), beta)


def claimed_move(
    algorithm: str, old: tuple[State, ...], alphas: Sequence[str | None], beta: str | None
) -> Move:
    """A neighbour with no claimed α keeps its own, and a β that is not claimed is 0."""
    kept = [
        state.alpha if text is None else str(number(text))
        for state, text in zip(old, alphas, strict=True)
    ]
    return move(algorithm, old, kept, NOTHING if beta is None else Bounds(number(beta)))
