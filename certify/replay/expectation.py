"""Half-Half's expected matching size, exactly and without sampling.

A vertex at level p is free with probability 2^−p, or else 0: when it had an arrival of degree 1,
met a vertex that was surely matched, or met one with which it shares an earlier arrival. Two
vertices share an earlier arrival exactly when they share a *root*, an arrival on two untouched
vertices. So only the roots are kept.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ..algorithms.moves import CAP, DEEP, SURE, x_of
from ..kernel.exact import NOTHING, Bounds

_DEEP = CAP + 1  # free with probability in [0, 2^−(CAP+1)]
_MATCHED = 2 * _DEEP + 2  # surely; no two other levels add up to this


class Expectation:
    """Levels and roots are packed into bytes: on a large trace, the time goes to cache misses."""

    def __init__(self) -> None:
        self.levels = bytearray()
        self.roots: list[bytes] = []  # four bytes each; not kept up past the cap

    def add(self, arrivals: Iterable[tuple[int, ...]], offline: int) -> None:
        levels, roots = self.levels, self.roots
        levels += bytes(offline - len(levels))
        roots += [b""] * (offline - len(roots))
        for arrival in arrivals:
            if len(arrival) < 2:
                if arrival:
                    levels[arrival[0]] = _MATCHED
                continue
            u, v = arrival
            p, q = levels[u], levels[v]
            level = p + q + 1
            if level == 1:
                roots[u] = roots[v] = u.to_bytes(4)  # no other root has this vertex
            elif level > _MATCHED:
                level = _MATCHED
            elif p == _DEEP or q == _DEEP:
                level = _DEEP
            else:
                roots[u] = roots[v] = joined = roots[u] + roots[v]
                if p and q and 4 * len(set(memoryview(joined).cast("I"))) < len(joined):
                    level = _MATCHED
                elif level > CAP:
                    level = _DEEP
            levels[u] = levels[v] = level

    def value(self) -> Bounds:
        total = NOTHING
        for level, count in Counter(self.levels).items():
            chance = x_of({_MATCHED: SURE, _DEEP: DEEP}.get(level, level))
            total = total.plus(count, chance)
        return total
