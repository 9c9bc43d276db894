"""The part of `make bench` that is about weights on the offline vertices."""

from __future__ import annotations

import random
from collections.abc import Callable

# How the weights are drawn, by the name of their kind.
KINDS: dict[str, Callable[[random.Random], object]] = {
    "integers from 1 to 10^9": lambda rng: int(10 ** rng.uniform(0, 9)),
    "doubles from 1 to 2": lambda rng: 1 + rng.random(),
}


def write_weights(path: str, kind: str, vertices: int) -> None:
    """Write a weight for each of the vertices 0 to `vertices`, always with the same seed."""
    rng = random.Random(1)
    rows = (f"{vertex},{KINDS[kind](rng)}\n" for vertex in range(vertices + 1))
    with open(path, "w") as stream:  # row by row, as a child inherits this process's peak memory
        stream.writelines(rows)
