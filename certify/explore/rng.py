"""The `rng` that a rule is given: the methods of `random.Random` that can be enumerated exactly."""

from __future__ import annotations

import math
import operator
from bisect import bisect
from collections.abc import Iterable, MutableSequence, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any, NoReturn, TypeVar

from .dice import Dice
from .draw import Draw, as_written, is_number

Item = TypeVar("Item")

_OFFERED = "rng has choice, choices, randrange, randint, shuffle, sample and random"
_BY_ORDER = "If only the order of the values matters, write rng.random()"
_INSTEAD = {
    "uniform": f"For uniform(0, b) < c write rng.random() < Fraction(c, b). {_BY_ORDER}",
    "expovariate": f"For a race between rates write rng.choices(free, rates). {_BY_ORDER}",
    "getrandbits": "Write rng.randrange(2 ** k)",
    "integers": "Write rng.randrange(low, high)",
    "permutation": "Write rng.sample(items, len(items))",
    "binomialvariate": "Write sum(rng.random() < p for _ in range(n))",
    "seed": "Leave it out, since every outcome is tried",
}


class Rng:
    """Each method takes the arguments of its namesake in `random`, and has its distribution."""

    __slots__ = ("_dice",)

    def __init__(self, dice: Dice) -> None:
        self._dice = dice

    def random(self) -> Draw:
        """A uniform draw from (0, 1), to compare with numbers and with other draws."""
        return Draw(self._dice)

    def choice(self, seq: Sequence[Item]) -> Item:
        """One element, uniformly."""
        if not len(seq):
            raise IndexError("Cannot choose from an empty sequence")
        return seq[self._dice.below(len(seq))]

    def choices(
        self,
        population: Sequence[Item],
        weights: Iterable[Any] | None = None,
        *,
        cum_weights: Iterable[Any] | None = None,
        k: int = 1,
    ) -> list[Item]:
        """k independent elements. A weight that is a float stands for its decimal."""
        if weights is not None and cum_weights is not None:
            raise TypeError("Cannot specify both weights and cumulative weights")
        if isinstance(weights, int):
            raise TypeError(f"The number of choices must be a keyword argument: k={weights}")
        if weights is not None:
            exact = list(map(self._weight, weights))
        elif cum_weights is not None:
            sums = [Fraction(0), *map(self._weight, cum_weights)]
            exact = [after - before for before, after in pairwise(sums)]
        else:
            return [self.choice(population) for _ in range(k)]
        if len(exact) != len(population):
            raise ValueError("The number of weights does not match the population")
        if any(weight < 0 for weight in exact):
            raise ValueError("Weights must not be negative")
        if not any(exact):
            raise ValueError("Total of weights must be greater than zero")
        return [population[self._dice.weighted(exact)] for _ in range(k)]

    def _weight(self, value: Any) -> Fraction:
        if isinstance(value, Draw):
            self._dice.refuse(
                "a draw of rng.random() cannot be a weight. Draw the weight with rng.randint, or "
                "compare draws with each other"
            )
        if not is_number(value):
            raise TypeError(f"A weight must be a number, not {type(value).__name__}")
        if not isinstance(value, int | Fraction) and not math.isfinite(value):
            raise ValueError("Total of weights must be finite")
        return as_written(value, self._dice)

    def randrange(self, start: int, stop: int | None = None, step: int = 1) -> int:
        """One element of range(start, stop, step), uniformly."""
        if stop is None and step != 1:
            raise TypeError("Missing a non-None stop argument")
        values = range(start) if stop is None else range(start, stop, step)
        if not values:
            raise ValueError(f"empty range for randrange(): {values}")
        count = values.index(values[-1]) + 1  # len() fails on a long range
        return values[self._dice.below(count)]

    def randint(self, a: int, b: int) -> int:
        """One of a, …, b, uniformly."""
        return self.randrange(a, operator.index(b) + 1)

    def shuffle(self, x: MutableSequence[Any]) -> None:
        """Put a list in a uniformly random order."""
        for last in reversed(range(1, len(x))):
            other = self._dice.below(last + 1)
            x[last], x[other] = x[other], x[last]

    def sample(
        self, population: Sequence[Item], k: int, *, counts: Iterable[int] | None = None
    ) -> list[Item]:
        """k elements from distinct places, in a random order. `counts` repeats the elements."""
        if not isinstance(population, Sequence):
            raise TypeError("Population must be a sequence. For dicts or sets, use sorted(d).")
        if counts is not None:
            ends = list(accumulate(map(operator.index, counts)))
            if len(ends) != len(population):
                raise ValueError("The number of counts does not match the population")
            places = self.sample(range(ends[-1] if ends else 0), k)
            return [population[bisect(ends, place)] for place in places]
        if not 0 <= k <= len(population):
            raise ValueError("Sample larger than population or is negative")
        chosen: list[int] = []
        for _ in range(k):
            place = self._dice.below(len(population) - len(chosen))
            for earlier in sorted(chosen):  # count only the places that are left
                if earlier <= place:
                    place += 1
            chosen.append(place)
        return [population[place] for place in chosen]

    def __deepcopy__(self, _: object) -> Rng:
        self._dice.refuse("rng cannot be copied. Draw from rng itself, and keep what it returns")

    def __copy__(self) -> Rng:
        return self.__deepcopy__(None)

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        advice = _INSTEAD.get(name, _BY_ORDER)
        self._dice.refuse(f"rng.{name} cannot be enumerated: {_OFFERED}. {advice}")
