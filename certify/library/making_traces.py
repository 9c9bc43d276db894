"""`certify.generate` and `certify.run`, and what the two commands share with them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from random import Random
from typing import Any, NamedTuple, Unpack

from .. import files
from ..instances import generators
from ..kernel.errors import CertifyError, quote
from ..number import checked_integer, integer
from ..producers.first_pass import TwoPasses
from ..producers.run import Run, start_run
from ..producers.subject import checked_degree, open_subject
from ..traces.model import Names
from ..traces.options import Keywords, Options
from ..traces.reader import Source, Trace, read

MAX_ARRIVALS = 10**12
_TAKES = {"lower-bound": ["phases", "degree"], "random": ["arrivals", "offline", "degree"]}


class Generated(NamedTuple):
    """The arrivals, how many there will be, and the most neighbours that one can have."""

    arrivals: generators.Instance
    size: int
    degree: int


def _checked_sizes(family: str, sizes: dict[str, int | None]) -> dict[str, int]:
    """Those that were given. The generators hold the phases and the degree to their own limits."""
    if family not in generators.FAMILIES:
        raise CertifyError(f"{quote(family)} is no family; name {', '.join(generators.FAMILIES)}")
    given = {}
    for name, value in sizes.items():
        if value is None:
            continue
        if name not in _TAKES.get(family, ["arrivals"]):
            raise CertifyError(f"{family} does not take --{name}")
        is_count = name in ("arrivals", "offline")
        given[name] = (
            checked_integer(name, value, MAX_ARRIVALS) if is_count else integer(name, value)
        )
    if family == "lower-bound" and not given:
        raise CertifyError(f"{family} needs --phases or --degree")
    if family != "lower-bound" and "arrivals" not in given:
        raise CertifyError(f"{family} needs --arrivals")
    return given


def generated(family: str, seed: int, **sizes: int | None) -> Generated:
    """An instance of a family, whose arrivals are made as they are taken."""
    given, rng = _checked_sizes(family, sizes), Random(integer("seed", seed))
    size, degree, phases = given.get("arrivals", 0), given.get("degree", 2), given.get("phases")
    if family == "lower-bound":
        arrivals = generators.lower_bound(phases, rng, degree)
        size = degree ** (phases or generators.phases_for_gap(degree))
    elif family == "random":
        arrivals = generators.random(size, given.get("offline", size), rng, degree)
    elif family == "triangle":
        arrivals, degree = generators.triangle(size), max(2, size)
    else:
        arrivals = getattr(generators, family.replace("-", "_"))(size)
    return Generated(arrivals, size, degree)


def generate(
    family: str,
    arrivals: int | None = None,
    *,
    phases: int | None = None,
    offline: int | None = None,
    degree: int | None = None,
    seed: int = 0,
) -> list[Names]:
    """The instance that `certify generate` writes, as the names of each arrival's neighbours.

    The family lower-bound takes `phases` and `degree`. The others take `arrivals`: random, which
    also takes `offline` and `degree`, and path, star, repeated-pair and triangle.
    """
    made = generated(family, seed, phases=phases, arrivals=arrivals, offline=offline, degree=degree)
    return [tuple(map(str, arrival)) for arrival in made.arrivals]


def played(
    trace: Trace, passes: TwoPasses, algorithm: str | None, degree: object, seed: int, duals: bool
) -> tuple[Run, Iterator[dict[str, Any]]]:
    """A run on a trace, and its records, which are made as they are taken."""
    subject, batches = open_subject(trace, algorithm, checked_degree(degree), passes)
    player = start_run(subject, integer("seed", seed), duals)
    return player, player.records(batches)


def run(
    source: Source,
    *,
    algorithm: str | None = None,
    degree: int | None = None,
    seed: int = 0,
    duals: bool = False,
    order: Iterable[Any] | None = None,
    **reading: Unpack[Keywords],
) -> list[dict[str, Any]]:
    """Play an algorithm, and return the record that `certify run` writes for each arrival.

    The coins come from the `seed`. With `duals`, the records also have alpha and beta. The other
    arguments are those of `audit`, which takes the records as they are, given the same `degree`.
    """
    trace = read(source, Options.of(**reading), order)
    with TwoPasses(None) as passes, files.named(trace.reading.source):
        _, records = played(trace, passes, algorithm, degree, seed, duals)
        return list(records)
