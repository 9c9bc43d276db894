"""Small weighted instances, on which the running algorithm is played over every outcome."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random
from typing import NamedTuple

from ...algorithms.weighted_half_half import WeightedHalfHalf
from ...algorithms.weighted_split import Y_SCALE

ARRIVALS, DRAWN = 6, 4
Coin = Callable[[int, int, int], Fraction]  # from a step and two free vertices, to take the second


class WeightedInstance(NamedTuple):
    """Arrivals, and the weight of each offline vertex."""

    arrivals: list[list[int]]
    weights: list[int]

    def played(self) -> tuple[WeightedHalfHalf, list[list[int]]]:
        """The algorithm after its run, and the y of all vertices before and after each arrival."""
        rule = WeightedHalfHalf()
        rule.weigh([weight * rule.scale for weight in self.weights])
        rows = [rule.ys.copy()]
        for arrival in self.arrivals:
            rule.steps([arrival], len(self.weights))
            rows.append(rule.ys.copy())
        return rule, rows

    def free_chances(self, coin: Coin) -> list[Fraction]:
        """The chance that each vertex ends free, if a free neighbour is always taken."""
        chances = {frozenset[int](): Fraction(1)}  # of each set of taken vertices
        for step, arrival in enumerate(self.arrivals):
            after: dict[frozenset[int], Fraction] = defaultdict(Fraction)
            for taken, chance in chances.items():
                free = [vertex for vertex in arrival if vertex not in taken]
                if len(free) == 2 and chance > 0:
                    second = coin(step, *free)
                    after[taken | {free[0]}] += chance * (1 - second)
                    after[taken | {free[1]}] += chance * second
                else:
                    after[taken | set(free)] += chance
            chances = after
        return [
            sum((chance for taken, chance in chances.items() if vertex not in taken), Fraction(0))
            for vertex in range(len(self.weights))
        ]

    def expected_weight(self, coin: Coin) -> Fraction:
        """Of the vertices that are matched under this coin."""
        pairs = zip(self.weights, self.free_chances(coin), strict=True)
        return sum((weight * (1 - free) for weight, free in pairs), Fraction(0))

    def biased_coin(self) -> Coin:
        """That of the running algorithm."""
        _, (_, *rows) = self.played()
        return lambda step, u, v: Fraction(rows[step][u], rows[step][u] + rows[step][v])

    def proportional_coin(self) -> Coin:
        """The obvious one, which takes each vertex in proportion to its weight."""
        return lambda _, u, v: Fraction(self.weights[v], self.weights[u] + self.weights[v])


_CHOSEN = [
    WeightedInstance([[0, 1], [0]], [1, 2]),
    WeightedInstance([[0, 1], [2, 3], [0, 2], [0]], [1, 2, 3, 4]),
    WeightedInstance([[0, 1], [1, 2], [0, 2], [2, 3]], [5, 1, 3, 2]),
    WeightedInstance([[0, 1], [2, 3], [], [1, 2], [3], [3, 0]], [1, 10**15, 7, 7]),
]
# The paper's hard instance on eight vertices, on which the proportional coin falls short of η.
TRAP = WeightedInstance(
    [[0, 1], [2, 3], [4, 5], [6, 7], [0, 2], [4, 6], [0, 4], [0]],
    [1000, 1132, 1021, 1148, 1102, 1253, 1127, 1267],
)


def _drawn(rng: Random, vertices: Sequence[int] = range(5)) -> WeightedInstance:
    pairs = [sorted(vertices, key=lambda _: rng.random())[:2] for _ in range(ARRIVALS)]
    return WeightedInstance(pairs, [1 + int(rng.random() * 9) ** 3 for _ in vertices])


def instances() -> list[WeightedInstance]:
    """Always the same ones. Of a generator's methods, only `random` is fixed for all Pythons."""
    rng = Random(0)
    return [*_CHOSEN, *(_drawn(rng) for _ in range(DRAWN))]


def as_chance(y: int) -> Fraction:
    """The number for which an integer y stands."""
    return Fraction(y, Y_SCALE)
