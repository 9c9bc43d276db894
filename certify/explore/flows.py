"""The exact probability of each edge of one instance, under one rule."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from ..instances.optimum_any_degree import optimum_of
from ..instances.weighted_optimum import heaviest_matched
from ..kernel.errors import CertifyError
from ..number import checked_integer
from ..traces.model import Names
from .distribution import BitArrival, Stepper, check_digits
from .faults import RuleError
from .seen_weights import InstanceWeights

WorkProgress = Callable[[int, int], object]  # told how much is done, and of how much


class EdgeChances(NamedTuple):
    """For each arrival, the chance of each neighbour; their sum; and the most states at once."""

    flows: list[list[Fraction]]
    expected: Fraction
    states: int | None


def checked_seed(seed: object, option: str, count: int | None) -> int | None:
    """The seed for an option that needs one, which is 0 unless given. Without that option, None."""
    if count is None and seed is not None:
        raise CertifyError(f"--seed goes with --{option}")
    given = 0 if seed is None else seed
    return None if count is None else checked_integer("seed", given, 2**128, least=-(2**128))


def optimum(instance: Sequence[Names]) -> int:
    """The size of a largest matching."""
    numbers = {name: place for place, name in enumerate(dict.fromkeys(chain(*instance)))}
    return optimum_of([[numbers[name] for name in names] for names in instance])


def heaviest(instance: Sequence[Names], weights: InstanceWeights) -> Fraction:
    """The weight of a heaviest matching."""
    arrivals = [[weights.places[name] for name in names] for names in instance]
    in_order = [weights.by_name[name] for name in weights.places]
    return sum(heaviest_matched(arrivals, in_order), Fraction(0))


def matched_weight(
    instance: Sequence[Names], chances: EdgeChances, weights: InstanceWeights
) -> Fraction:
    """The expected weight of the matched vertices."""
    edges = zip(chain(*instance), chain(*chances.flows), strict=True)
    return sum((weights.by_name[name] * chance for name, chance in edges), Fraction(0))


def exact_flows(stepper: Stepper, instance: Sequence[Names], progress: WorkProgress) -> EdgeChances:
    """Play every outcome. A RuleError has the `step` at which it came."""
    everything = [list(range(len(instance)))]
    parts = _connected_parts(instance) if stepper.player.rule.is_built_in else everything
    flows: dict[int, list[Fraction]] = {}
    expected, states = Fraction(0), 1
    for part in parts:
        distribution = stepper.start
        with_bits = _with_bits([instance[index] for index in part])
        for index, (arrival, kept) in zip(part, with_bits, strict=True):
            arrival = arrival._replace(seen=stepper.player.rule.seen(index))
            try:
                distribution, flows[index] = stepper.step(distribution, arrival, kept)
                expected += sum(flows[index])
                check_digits(expected.denominator)
            except RuleError as fault:
                fault.step = index + 1
                raise
            states = max(states, len(distribution.weights))
            progress(len(flows), len(instance))
    return EdgeChances([flows[index] for index in range(len(instance))], expected, states)


def _connected_parts(instance: Sequence[Names]) -> Iterator[list[int]]:
    """The positions of the arrivals in each part, in their order."""
    arrivals_of = defaultdict(list)
    for index, names in enumerate(instance):
        for name in names:
            arrivals_of[name].append(index)
    placed: set[int] = set()
    for first in range(len(instance)):
        part, waiting = [], [first]
        while waiting:
            if (index := waiting.pop()) not in placed:
                placed.add(index)
                part.append(index)
                waiting += chain(*(arrivals_of.pop(name, ()) for name in instance[index]))
        if part:
            yield sorted(part)


def _with_bits(instance: Sequence[Names]) -> Iterator[tuple[BitArrival, int]]:
    """Each arrival, and the bits to keep after it. A vertex that is done with passes its bit on."""
    last_step = {name: step for step, names in enumerate(instance) for name in names}
    places: dict[str, int] = {}
    spare: list[int] = []
    for step, names in enumerate(instance):
        for name in names:
            if name not in places:
                places[name] = spare.pop() if spare else len(places)
        arrival = BitArrival.of(names, [places[name] for name in names])
        done = [places.pop(name) for name in names if last_step[name] == step]
        spare += done
        yield arrival, ~sum(1 << place for place in done)
