"""The families of instances that matter. Offline vertices are numbered from 1."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from ..kernel.errors import CertifyError

MAX_PHASES = 24
Instance = Iterator[tuple[int, ...]]


def lower_bound(phases: int, rng: Random) -> Instance:
    """Theorem 5's hard distribution. Each phase pairs the survivors of the last, and a coin
    names each pair's survivor only after its arrival."""
    if not 1 <= phases <= MAX_PHASES:
        raise CertifyError(f"--phases must be between 1 and the limit of {MAX_PHASES}")
    return _phases(range(1, 2**phases + 1), rng)


def _phases(vertices: range | list[int], rng: Random) -> Instance:
    while len(vertices) > 1:
        survivors = []
        for pair in zip(vertices[::2], vertices[1::2], strict=True):
            yield pair
            survivors.append(pair[rng.getrandbits(1)])
        vertices = survivors
    yield (vertices[0],)


def random(arrivals: int, offline: int, rng: Random) -> Instance:
    """Each arrival draws its two ends independently; equal ends make it of degree 1."""
    for _ in range(arrivals):
        a, b = rng.randrange(offline) + 1, rng.randrange(offline) + 1
        yield (a,) if a == b else (a, b)


def path(arrivals: int) -> Instance:
    """The arrivals (1, 2), (2, 3), ...: each shares a neighbour with the one before."""
    return ((i, i + 1) for i in range(1, arrivals + 1))


def star(arrivals: int) -> Instance:
    """The arrivals (1, 2), (1, 3), ...: each has vertex 1 and a new vertex."""
    return ((1, i + 1) for i in range(1, arrivals + 1))


def repeated_pair(arrivals: int) -> Instance:
    """The arrival (1, 2) again and again, which drives the two vertices' level up fastest."""
    return ((1, 2) for _ in range(arrivals))
