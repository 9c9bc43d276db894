"""`expect`: a rule's exact expectation on one instance."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, Unpack

from .. import files
from ..instances.optimum_any_degree import optimum_of
from ..kernel.errors import CertifyError
from ..traces.model import Names, Reading
from ..traces.options import Keywords, Options
from ..traces.reader import Source, read
from . import rules
from .distribution import MAX_STATES, BitArrival, Stepper, check_digits
from .faults import RuleError, located, whole_number
from .player import Player
from .results import ExpectResult, number

WorkProgress = Callable[[int, int], object]  # told how much is done, and of how much


def expect(
    source: Source,
    rule: str | rules.Function,
    *,
    max_states: int = MAX_STATES,
    order: Iterable[Any] | None = None,
    progress: WorkProgress | None = None,
    **reading_options: Unpack[Keywords],
) -> ExpectResult:
    """Run a rule over every outcome of its randomness, on the arrivals of a source.

    `rule` is 'uniform', 'ranking', 'greedy', 'FILE.py:FUNCTION', whose file is run, or a function
    of `neighbors`, `free`, `memory` and `rng` that returns one of `free` or None. `progress` is
    told how many arrivals are done, and of how many. The source and the arguments that settle how
    it is read are those of `audit`.
    """
    options = Options.of(**reading_options)
    max_states = whole_number("max-states", max_states)
    with rules.opened(rule) as chosen:
        instance, lines, reading = _read(source, options, order)
        player = Player(chosen)
        stepper = Stepper(player, max_states)
        flows: list[list[Fraction]] = []
        expected, states = Fraction(0), 1
        distribution = stepper.start
        try:
            for arrival, kept in _with_bits(instance):
                distribution, chances = stepper.step(distribution, arrival, kept)
                expected += sum(chances)
                check_digits(expected.denominator)
                states = max(states, len(distribution.weights))
                flows.append(chances)
                if progress:
                    progress(len(flows), len(instance))
        except RuleError as fault:
            step = len(flows) + 1
            is_file = isinstance(source, str | os.PathLike)
            place = f" ({reading.source}, line {lines[step - 1]})" if is_file else ""
            raise located(fault, instance[:step], place) from fault.__cause__
        player.repeat_early_calls()
        warnings = [*reading.warnings, *player.warnings()]
    numbers = {name: place for place, name in enumerate(dict.fromkeys(chain(*instance)))}
    optimum = optimum_of([[numbers[name] for name in names] for names in instance])
    return ExpectResult(
        rule=chosen.name,
        expected=number(expected),
        optimum=optimum,
        ratio=number(expected / optimum) if optimum else None,
        arrivals=len(instance),
        offline=len(numbers),
        degree=max(map(len, instance)),
        flows=[
            dict(zip(names, map(number, chances), strict=True))
            for names, chances in zip(instance, flows, strict=True)
        ],
        states=states,
        warnings=warnings,
        reading=reading,
    )


def _read(
    source: Source, options: Options, order: Iterable[Any] | None
) -> tuple[list[Names], list[int], Reading]:
    """The arrivals, their lines, and how they were read."""
    batches, reading = read(source, options, order)
    instance: list[Names] = []
    lines: list[int] = []
    with files.named(reading.source):
        for batch in batches:
            instance += map(tuple, batch.neighbors)
            lines += batch.lines
            if batch.logs:
                reading.ignore("the trace's own decisions and duals")
        if not instance:
            raise CertifyError("there are no arrivals")
    return instance, lines, reading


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
