"""`expect`: a rule's expectation on one instance, computed exactly or else estimated."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import Any, Unpack

from .. import files
from ..kernel.errors import CertifyError
from ..number import checked_integer
from ..rational import to_fraction
from ..traces.model import Names, Reading
from ..traces.options import Keywords, Options
from ..traces.reader import Source, read
from . import flows, rules, sampling
from .calls import Caller
from .distribution import MAX_STATES, MOST_ALLOWED, Stepper
from .faults import RuleError, located
from .flows import EdgeChances, WorkProgress
from .player import Player
from .real_rng import global_generators_kept
from .recheck import LONGEST_RUN, PROCESSES, Rechecker, how_many_runs
from .results import ExpectResult, number
from .seen_weights import InstanceWeights


def expect(
    source: Source,
    rule: rules.GivenRule,
    *,
    samples: int | None = None,
    seed: int | None = None,
    max_states: int = MAX_STATES,
    rechecks: int = PROCESSES,
    order: Iterable[Any] | None = None,
    progress: WorkProgress | None = None,
    **reading_options: Unpack[Keywords],
) -> ExpectResult:
    """Run a rule over every outcome of its randomness, on the arrivals of a source.

    `rule` is the name uniform, ranking, greedy, half-half or levels, the path of a level table,
    'FILE.py:FUNCTION', whose file is run, or a function of `neighbors`, `free`, `memory` and `rng`
    that returns one of `free` or None. If there are `weights`, a function that also has a parameter
    of that name gets those of the vertices seen so far.

    With `samples`, the mean is estimated from so many runs, whose random numbers come from the
    `seed`. `rechecks` is the number of fresh processes that play some runs again. `progress` is
    told how many arrivals or samples are done, and of how many. The source and the arguments that
    settle how it is read are those of `audit`.
    """
    options, progress = Options.of(**reading_options), progress or (lambda done, total: None)
    max_states = checked_integer("max-states", max_states, MOST_ALLOWED)
    if samples is not None:
        samples = checked_integer("samples", samples, MOST_ALLOWED, least=2)
    seed = flows.checked_seed(seed, "samples", samples)
    rechecker = Rechecker(rule, rechecks)
    with rechecker, rules.opened(rule) as opened:
        instance, lines, weights, reading = _read(source, options, order)
        chosen = opened.given(weights)
        tally, player = sampling.Tally(instance, weights), Player(chosen)
        try:
            _check_degree(chosen, instance)
            if samples is None or seed is None:
                chances = _computed(Stepper(player, max_states), instance, rechecker, progress)
            else:
                _sample(chosen, tally, samples, seed, rechecker, progress)
                chances = tally.means()
        except RuleError as fault:
            is_file = isinstance(source, str | os.PathLike)
            place = f" ({reading.source}, line {lines[fault.step - 1]})" if is_file else ""
            raise located(fault, instance[: fault.step], place) from fault.__cause__
    if weights and chosen.has_spare_parameter:
        reading.warn("the rule has no parameter that is called `weights`, so it was not given them")
    optimum = flows.heaviest(instance, weights) if weights else flows.optimum(instance)
    expected = flows.matched_weight(instance, chances, weights) if weights else chances.expected
    return ExpectResult(
        status="estimated" if samples else "computed",
        rule=chosen.name,
        expected=number(expected),
        optimum=optimum if isinstance(optimum, int) else number(optimum),
        ratio=number(expected / optimum) if optimum else None,
        arrivals=len(instance),
        offline=len(set(chain(*instance))),
        degree=max(map(len, instance)),
        flows=[
            dict(zip(names, map(number, row), strict=True))
            for names, row in zip(instance, chances.flows, strict=True)
        ],
        states=chances.states,
        warnings=[*reading.warnings, *player.warnings(), *rechecker.warnings],
        reading=reading,
        samples=samples,
        seed=seed,
        confidence=number(sampling.CONFIDENCE) if samples else None,
        interval=list(map(number, tally.interval(optimum))) if samples else None,
        weighted=weights is not None,
        weights={name: number(each) for name, each in weights.by_name.items()} if weights else None,
    )


def _check_degree(rule: rules.NamedRule, instance: Sequence[Names]) -> None:
    for step, names in enumerate(instance, 1):
        if rule.degree and len(names) > rule.degree:
            cause = f"this arrival has {len(names)} neighbours, and the rule takes {rule.degree}"
            fault = RuleError(cause)
            fault.step = step
            raise fault


def _computed(
    stepper: Stepper, instance: Sequence[Names], rechecker: Rechecker, progress: WorkProgress
) -> EdgeChances:
    player = stepper.player
    with rechecker.blaming_generators(player):
        chances = flows.exact_flows(stepper, instance, progress)
    runs = player.runs(instance[:LONGEST_RUN])
    rechecker.check(player.rule, islice(runs, how_many_runs(len(instance))))
    return chances


def _sample(
    rule: rules.NamedRule,
    tally: sampling.Tally,
    samples: int,
    seed: int,
    rechecker: Rechecker,
    progress: WorkProgress,
) -> None:
    """The first runs are rechecked before the others are made, since those may take long."""
    runs = sampling.runs(Caller(rule), tally.instance, seed)
    with global_generators_kept():
        first = list(islice(runs, min(samples, how_many_runs(len(tally.instance)))))
        rechecker.check(rule, (run._replace(calls=run.calls[:LONGEST_RUN]) for run in first))
        for done, run in enumerate(islice(chain(first, runs), samples), 1):
            tally.add(run)
            progress(done, samples)


def _read(
    source: Source, options: Options, order: Iterable[Any] | None
) -> tuple[list[Names], list[int], InstanceWeights | None, Reading]:
    """The arrivals, their lines, any weights, and how they were read."""
    batches, reading = read(source, options, order)
    instance: list[Names] = []
    lines: list[int] = []
    with files.named(reading.source):
        for batch in batches:
            instance += map(tuple, batch.neighbors)
            lines += batch.lines
            known = batch.weights
            if batch.logs:
                reading.ignore("the trace's own decisions and duals")
        if not instance:
            raise CertifyError("there are no arrivals")
    if known is None:
        return instance, lines, None, reading
    by_name = {name: to_fraction(known[name]) for name in chain(*instance)}
    return instance, lines, InstanceWeights(instance, by_name), reading
