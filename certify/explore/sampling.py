"""`expect --samples`: estimate a rule's mean from runs on real random numbers."""

from __future__ import annotations

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, count

from ..traces.model import Names
from .calls import Caller, RuleCall, RuleRun, is_allowed
from .faults import RuleError
from .flows import EdgeChances
from .seen_weights import InstanceWeights

CONFIDENCE = Fraction(99, 100)
_PLACES = 6  # to which an interval is rounded outwards; more if the optimum is below 1


def runs(caller: Caller, instance: Sequence[Names], seed: int) -> Iterator[RuleRun]:
    """Ever more independent runs. A RuleError has the `step` at which it came."""
    for number in count():
        calls: list[RuleCall] = []
        run, taken = RuleRun(calls, f"{seed} {number}"), set[str | None]()
        caller.start_run(run.seed)
        try:
            for position, neighbors in enumerate(instance):
                free = tuple([name for name in neighbors if name not in taken])
                seen = caller.rule.seen(position)
                choice = caller.call(neighbors, free, seen)
                calls.append(RuleCall(neighbors, free, (), choice, seen))
                if not is_allowed(choice, free):
                    raise caller.bad_choice(run)
                taken.add(choice)
        except RuleError as fault:
            fault.step = caller.step
            raise
        yield run


class Tally:
    """What the runs have matched so far. If there are weights, the size of a run is its weight."""

    def __init__(self, instance: Sequence[Names], weights: InstanceWeights | None = None) -> None:
        self.instance, self.weights = instance, weights
        self.sizes: list[float] = []
        self._edges = Counter[tuple[int, str | None]]()  # by the arrival's position and its choice

    def add(self, run: RuleRun) -> None:
        """Count one more run."""
        choices = [call.choice for call in run.calls]
        matched = list(filter(None, choices))
        weights = self.weights and [self.weights.by_name[name] for name in matched]
        self.sizes.append(math.fsum(weights) if weights else len(matched))
        self._edges.update(enumerate(choices))

    def means(self) -> EdgeChances:
        """The share of the runs that took each edge."""
        samples = len(self.sizes)
        flows = [
            [Fraction(self._edges[index, name], samples) for name in names]
            for index, names in enumerate(self.instance)
        ]
        return EdgeChances(flows, sum(chain(*flows), Fraction(0)), states=None)

    def interval(self, optimum: int | Fraction) -> tuple[Fraction, Fraction]:
        """Student's confidence interval for the mean size, cut to the sizes that can be.

        That alone is too narrow where a size is rare. So it is widened for as large a share of the
        runs as could have gone unseen: at the extremes that were seen, or if all runs agree, at 0
        and at the optimum. With weights it is always the second, as one rare vertex may outweigh
        all the others.
        """
        from scipy.special import stdtrit

        samples, risk = len(self.sizes), float(1 - CONFIDENCE)
        mean, spread = statistics.fmean(self.sizes), statistics.stdev(self.sizes)
        error = stdtrit(samples - 1, 1 - risk / 2) * spread / math.sqrt(samples)
        least, most = (
            (min(self.sizes), max(self.sizes))
            if spread and not self.weights
            else (0, float(optimum))
        )
        unseen = 1 - risk ** (1 / samples)
        below, above = error + unseen * (mean - least), error + unseen * (most - mean)
        scale = 10 ** (_PLACES - min(0, math.floor(math.log10(optimum or 1))))
        low, high = math.floor((mean - below) * scale), math.ceil((mean + above) * scale)
        return Fraction(max(0, low), scale), min(Fraction(optimum), Fraction(high, scale))
