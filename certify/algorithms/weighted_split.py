"""How weighted Half-Half splits y₁·y₂ into the new y of two neighbours, in integers.

Each y is in units of 1/Y_SCALE. Only the ratio of two weights matters, so they are integers here.
Spec.v's `rounded_split` defines which splits are allowed, and docs/weights.md explains it.
"""

from __future__ import annotations

from ..rational import divided_up

Y_SCALE = 10**24
_WINDOW = 10**11  # the most by which the balance may be off, in units of the heavier weight
_MARGIN = 4  # the least, in units of the lighter weight; this covers the rounding of s
_NARROW = 10**7  # the window that `split` keeps to, so that it stays as close as doubles do
_TERMS = 6


def _series(y: int, terms: int = _TERMS) -> tuple[int, int]:
    """s(y) = (z + s(z))/2 with z = y²/2, and its slope. Each division rounds down."""
    z = y * y // (2 * Y_SCALE)
    rest, slope = _series(z, terms - 1) if z and terms > 1 else (0, 0)
    return (z + rest) // 2, y * (Y_SCALE + slope) // (2 * Y_SCALE)


def delta(y: int) -> int:
    """δ(y) = y − s(y)."""
    return y - _series(y)[0]


def _is_in_window(heavy: int, light: int, a: int, gap: int, window: int) -> bool:
    return gap <= window * heavy and (a == 0 or gap >= _MARGIN * light)


def _share_of_heavier(heavy: int, light: int, total: int) -> int:
    """An a for which the gap light·δ(total − a) − heavy·δ(a) lies in the narrow window.

    Newton's method aims at the window's middle. The gap cannot jump over the window, so there is
    always such an a from `low` to `high`. That range shrinks, so the loop ends.
    """
    low, high, a = 0, total, total * light // (heavy + light)
    while True:
        (s_a, slope_a), (s_b, slope_b) = _series(a), _series(total - a)
        gap = light * (total - a - s_b) - heavy * (a - s_a)
        if _is_in_window(heavy, light, a, gap, _NARROW):
            return a
        excess = gap - _NARROW // 2 * heavy
        low, high = (a + 1, high) if excess > 0 else (low, a - 1)
        steepness = heavy * (Y_SCALE - slope_a) + light * (Y_SCALE - slope_b)
        a = min(max(a + excess * Y_SCALE // steepness, low), high)


def split(w1: int, w2: int, y1: int, y2: int) -> tuple[int, int]:
    """The new y of two neighbours with these weights and these y."""
    if w1 == w2:
        half = divided_up(y1 * y2, 2 * Y_SCALE)
        return half, half
    total = divided_up(y1 * y2, Y_SCALE)
    share = _share_of_heavier(max(w1, w2), min(w1, w2), total)
    return (share, total - share) if w1 > w2 else (total - share, share)


def is_allowed(w1: int, w2: int, y1: int, y2: int, new: tuple[int, int]) -> bool:
    """Whether the theorem covers this split. `split` finds one of many that it does."""
    if w1 == w2:
        return new == split(w1, w2, y1, y2)
    (heavy, a), (light, b) = sorted(zip((w1, w2), new, strict=True), reverse=True)
    if a < 0 or b < 0 or a + b != divided_up(y1 * y2, Y_SCALE):
        return False
    return _is_in_window(heavy, light, a, light * delta(b) - heavy * delta(a), _WINDOW)
