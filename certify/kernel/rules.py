"""The primal rules, and what a step must satisfy. Every goal in the kernel comes from here.

The rules speak of y = 1 − x, the part of a vertex that is still free: y = 2^−level. They take
exact numbers in a certificate and polynomials in a lemma, so both are held to the same text.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeVar

from .exact import ETA, ZERO, Bounds, Exact
from .polynomials import Polynomial

N = TypeVar("N", Exact, Polynomial)
V = TypeVar("V", Bounds, Polynomial)

PAPER_RATIO = {"half-half": ETA, "water-level": Exact(3, 0, 4)}


def half_half(y1: N, y2: N) -> N:
    """Levels p and q both become p + q + 1."""
    return y1 * y2 / 2


def water_level(y1: N, y2: N) -> N:
    """The y that both share after one whole unit. If it is negative, both fill up instead."""
    return (y1 + y2 - 1) / 2


def free_after(algorithm: str, free: Sequence[Exact]) -> Exact:
    """The y of every neighbour after an arrival. A lone neighbour is taken for sure."""
    if len(free) < 2:
        return ZERO
    return half_half(*free) if algorithm == "half-half" else max(ZERO, water_level(*free))


def half_half_gain(y1: N, y2: N) -> N:
    """ΔP of Half-Half: the rise of x, over both neighbours."""
    return y1 + y2 - half_half(y1, y2) * 2


def dual_gain(old: Sequence[V], new: Sequence[V], beta: V) -> V:
    """ΔD, from the neighbours' α before and after, and the arrival's β."""
    for before, after in zip(old, new, strict=True):
        beta = beta + after - before
    return beta


def conditions(
    old: Sequence[V], new: Sequence[V], beta: V, delta_p: V, ratio: V, zero: V
) -> Iterator[tuple[str, int | None, V, V]]:
    """(name, neighbour, left, right) for each inequality left ≥ right that one step owes."""
    yield "beta >= 0", None, beta, zero
    for neighbor, (before, after) in enumerate(zip(old, new, strict=True)):
        yield "alpha does not fall", neighbor, after, before
    yield "delta_p >= delta_d", None, delta_p, dual_gain(old, new, beta)
    for neighbor, after in enumerate(new):
        yield "alpha + beta >= ratio", neighbor, after + beta, ratio
