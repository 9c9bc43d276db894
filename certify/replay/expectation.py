"""Half-Half's expected matching size, exactly and without sampling.

A vertex at level p is free with probability 2^−p, or else 0: when it had an arrival of degree 1,
met a vertex that was surely matched, or met one with which it shares an earlier arrival. Two
vertices share an earlier arrival exactly when they share a *root*, an arrival on two untouched
vertices. So only the roots are kept.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ..algorithms.moves import CAP, DEEP, x_of
from ..kernel.numbers import NOTHING, ONE, Bounds

# A history is a tuple: the level, then the roots.
_UNTOUCHED = (0,)
_DEEP = (CAP + 1,)  # free with probability in [0, 2^−(CAP+1)]
_MATCHED = (4 * CAP,)  # surely; this "level" is above the sum of any two others


class Expectation:
    def __init__(self) -> None:
        self.histories: list[tuple[int, ...]] = []

    def add(self, arrivals: Iterable[tuple[int, ...]], offline: int) -> None:
        histories = self.histories
        histories += [_UNTOUCHED] * (offline - len(histories))
        for arrival in arrivals:
            if len(arrival) == 2:
                u, v = arrival
                one, other = histories[u], histories[v]
                level = one[0] + other[0] + 1
                joined: tuple[int, ...]
                if level == 1:
                    joined = (1, u)  # no other root has this vertex
                elif level > _MATCHED[0]:
                    joined = _MATCHED
                else:
                    joined = (level, *one[1:], *other[1:])
                    if one[0] and other[0] and len(set(joined[1:])) < len(joined) - 1:
                        joined = _MATCHED
                    elif level > CAP:
                        joined = _DEEP
                histories[u] = histories[v] = joined
            elif arrival:
                histories[arrival[0]] = _MATCHED

    def value(self) -> Bounds:
        total = NOTHING
        for level, count in Counter(history[0] for history in self.histories).items():
            chance = Bounds(ONE) if level == _MATCHED[0] else x_of(DEEP if level > CAP else level)
            total = total.plus(count, chance)
        return total
