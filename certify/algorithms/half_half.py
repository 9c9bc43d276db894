"""Half-Half (Algorithm 1). The rules take any kind of number, so sympy derives from them too."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..kernel.exact import Exact

LAST_BASE_CASE = 7


def choose(free: Sequence[bool], coin: bool) -> int | None:
    """The position of the neighbour to take, given which ones are free."""
    candidates = [position for position, is_free in enumerate(free) if is_free]
    if not candidates:
        return None
    return candidates[coin] if len(candidates) == 2 else candidates[0]


def x_at(level: int) -> Exact:
    return 1 - Exact(1, 0, 1 << level)


def new_level(p: Any, q: Any) -> Any:
    return p + q + 1


def delta_p(p: Any, q: Any, x: Callable[[Any], Any] = x_at) -> Any:
    return 2 * x(new_level(p, q)) - x(p) - x(q)


def affordable_alpha(alpha1: Any, alpha2: Any, gain: Any, ratio: Any) -> Any:
    """The common α that spends all of ΔP = `gain`, with β = ratio − α, before its cap."""
    return gain + alpha1 + alpha2 - ratio


def case_of(level: int) -> str:
    """The paper's case for a new level T. T + 1 is a power of two, a sum of two, or neither."""
    return "base" if level <= LAST_BASE_CASE else str(min((level + 1).bit_count(), 3))
