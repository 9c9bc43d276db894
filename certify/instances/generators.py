"""The families of instances that matter. Offline vertices are numbered from 1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from ..kernel.errors import CertifyError

FAMILIES = ("lower-bound", "random", "path", "star", "repeated-pair", "triangle")
MAX_PHASES = 24
MAX_VERTICES = 2**MAX_PHASES  # of a hard instance, which is held in memory
MAX_DEGREE = 10**6
MAX_TRIANGLE = 10**4  # arrivals, which have 5·10⁷ edges
Instance = Iterator[tuple[int, ...]]


def _check_degree(degree: int) -> None:
    if not 2 <= degree <= MAX_DEGREE:
        raise CertifyError(f"--degree must be between 2 and the limit of {MAX_DEGREE}")


def phases_for_gap(degree: int) -> int:
    """The fewest phases with which every integral algorithm falls below Γ(d)."""
    return max(2, degree - 1)


def lower_bound(phases: int | None, rng: Random, degree: int = 2) -> Instance:
    """The hard distribution on d^k vertices, for the degree d and k phases. At d = 2 it is that
    of Theorem 5. Without `phases`, it has just enough of them to show the gap.

    A phase cuts each pile of vertices into rows of d, and one arrival comes for each row. Only
    then is the row dealt at random: one vertex is dropped, and one goes to each of d − 1 new piles.
    After the last phase, an arrival of degree 1 comes for each vertex that is left.
    """
    _check_degree(degree)
    most = max(k for k in range(1, MAX_PHASES + 1) if degree**k <= MAX_VERTICES)
    if phases is None:
        phases = phases_for_gap(degree)
        if phases > most:
            raise CertifyError(
                f"the gap at degree {degree} takes {phases} phases, and {degree}^{phases} arrivals "
                f"are past the limit of {MAX_VERTICES}; give --phases, at most {most}"
            )
    if not 1 <= phases <= most:
        why = f" at degree {degree}, for at most {MAX_VERTICES} arrivals" if degree > 2 else ""
        raise CertifyError(f"--phases must be between 1 and the limit of {most}{why}")
    return _phases(phases, degree, rng)


def _survivors(row: tuple[int, ...], rng: Random) -> Sequence[int]:
    """All of a row but one, in random order. Stored seeds rely on a pair taking one coin."""
    return [row[rng.getrandbits(1)]] if len(row) == 2 else rng.sample(row, len(row) - 1)


def _phases(phases: int, degree: int, rng: Random) -> Instance:
    vertices: Sequence[int] = range(1, degree**phases + 1)  # all the piles, end to end
    for _ in range(phases):
        piles: list[list[int]] = [[] for _ in range(degree - 1)]
        for start in range(0, len(vertices), degree):
            row = tuple(vertices[start : start + degree])
            yield row
            for pile, vertex in zip(piles, _survivors(row, rng), strict=True):
                pile.append(vertex)
        vertices = [vertex for pile in piles for vertex in pile]
    yield from ((vertex,) for vertex in vertices)


def random(arrivals: int, offline: int, rng: Random, degree: int = 2) -> Instance:
    """Each arrival draws `degree` neighbours independently, and one drawn again counts once."""
    _check_degree(degree)
    return (
        tuple(dict.fromkeys([rng.randrange(offline) + 1 for _ in range(degree)]))
        for _ in range(arrivals)
    )


def path(arrivals: int) -> Instance:
    """The arrivals (1, 2), (2, 3), ...: each shares a neighbour with the one before."""
    return ((i, i + 1) for i in range(1, arrivals + 1))


def star(arrivals: int) -> Instance:
    """The arrivals (1, 2), (1, 3), ...: each has vertex 1 and a new vertex."""
    return ((1, i + 1) for i in range(1, arrivals + 1))


def repeated_pair(arrivals: int) -> Instance:
    """The arrival (1, 2) again and again, which drives the two vertices' level up fastest."""
    return ((1, 2) for _ in range(arrivals))


def triangle(arrivals: int) -> Instance:
    """Arrival j has the vertices j, …, N: the standard hard instance where the degree is free."""
    if arrivals > MAX_TRIANGLE:
        raise CertifyError(f"--arrivals must be between 1 and the limit of {MAX_TRIANGLE}")
    return (tuple(range(first, arrivals + 1)) for first in range(1, arrivals + 1))
