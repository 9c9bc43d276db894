"""The chance that each vertex is still free, under coins that are made from the y."""

from __future__ import annotations

from ..rational import divided_up
from .weighted_split import Y_SCALE

_MOST_ROOTS = 128  # that are kept for one vertex


class FreeChances:
    """Each chance lies between `lows` and `highs`, in units of 1/Y_SCALE.

    A neighbour stays free only if both were free and the coin took the other. Two vertices that
    share an earlier arrival are never both free, and any others are independent. They share one
    exactly when they share a *root*, an arrival on two untouched vertices. If a vertex has too many
    roots to keep, then the lower end allows that it shares one.
    """

    def __init__(self) -> None:
        self.lows: list[int] = []
        self.highs: list[int] = []
        self.roots: list[tuple[int, ...] | None] = []  # each is named by one of its vertices

    def add_vertices(self, count: int) -> None:
        """Make room for more vertices, which are free."""
        self.lows += [Y_SCALE] * count
        self.highs += [Y_SCALE] * count
        self.roots += [()] * count

    def take(self, vertex: int) -> None:
        """An arrival has only this neighbour."""
        self.lows[vertex] = self.highs[vertex] = 0

    def toss(self, u: int, v: int, a: int, b: int) -> None:
        """An arrival has the neighbours u and v. If both are free, u stays at odds of a:b."""
        lows, highs = self.lows, self.highs
        low, high, roots = lows[u] * lows[v], highs[u] * highs[v], None
        first, second = self.roots[u], self.roots[v]
        if first is not None and second is not None:
            roots = first + second or (u,)
            if len(set(roots)) < len(roots):
                low = high = 0
        elif () not in (first, second):
            low = 0
        if high == 0:  # so no coin is tossed, and a + b may be 0
            self.take(u)
            self.take(v)
            return
        total = (a + b) * Y_SCALE
        lows[u], lows[v] = a * low // total, b * low // total
        highs[u], highs[v] = divided_up(a * high, total), divided_up(b * high, total)
        self.roots[u] = self.roots[v] = roots if roots and len(roots) <= _MOST_ROOTS else None
