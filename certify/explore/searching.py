"""`search`: a rule's worst instance up to a size, by trying them all, the shortest first."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from ..instances.shares import limit_share
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import ETA, Bounds, Exact
from ..number import Number
from . import rules, workers
from .builtin import IGNORE_ORDER
from .distribution import MAX_STATES, Stepper
from .faults import whole_number
from .player import Player
from .results import SearchInterrupted, SearchResult, number
from .space import NAMES, Space
from .walk import Found, Start, Walk

MAX_ARRIVALS, MAX_DEGREE, MAX_CORES = 100, len(NAMES), 1024
MAX_INSTANCES = 10**15
MAX_CHOICES = 10**6  # for one arrival
_TASK = 5000  # instances that a worker is given at a time
_ABOVE_EVERY_RATIO = Fraction(2)


class _Size(NamedTuple):
    """What a search is asked to cover."""

    arrivals: int
    offline: int
    degree: int


def search(
    rule: str | rules.Function,
    arrivals: int,
    offline: int | None = None,
    degree: int = 2,
    *,
    unordered: bool = False,
    cores: int | None = None,
    max_states: int = MAX_STATES,
    progress: Callable[[int, int], object] | None = None,
) -> SearchResult:
    """The instance on which a rule has its least E|M|/OPT, among all up to the given size.

    `rule` is as for `expect`, and `offline` defaults to `arrivals`. Instances are taken up to
    renaming. With `unordered` you vouch that the rule ignores the order of the neighbours, and only
    one order is tried. The result does not depend on the `cores`, which default to all. `progress`
    is told how many instances are covered, and of how many: first with 0, before any work.

    Ctrl-C raises a KeyboardInterrupt whose `result` is the worst so far, if there is one yet.
    """
    arrivals = whole_number("arrivals", arrivals, MAX_ARRIVALS)
    offline = whole_number("offline", arrivals if offline is None else offline)
    size = _Size(arrivals, offline, whole_number("degree", degree, MAX_DEGREE))
    cores = workers.available_cores() if cores is None else whole_number("cores", cores, MAX_CORES)
    max_states = whole_number("max-states", max_states)
    if not isinstance(unordered, bool):
        raise CertifyError(f"unordered is True or False, not {quote(unordered)}")
    with rules.opened(rule) as chosen:
        ignores_order = unordered or (chosen.is_built_in and chosen.name in IGNORE_ORDER)
        state = _Search(Stepper(Player(chosen), max_states), size, ordered=not ignores_order)
        try:
            state.run(cores if workers.can_fork() else 1, progress or (lambda done, total: None))
        except KeyboardInterrupt:
            if state.worst is None:
                raise
            raise SearchInterrupted(state.result()) from None
        return state.result()


class _Search:
    """A search under way, with the `worst` instance so far."""

    def __init__(self, stepper: Stepper, size: _Size, ordered: bool) -> None:
        self.stepper, self.size = stepper, size
        reachable = min(size.offline, size.arrivals * size.degree)
        if reachable > len(NAMES):
            raise CertifyError(f"a search has at most {len(NAMES)} vertices; lower --offline")
        self.space = Space(reachable, size.degree, ordered)
        self.total = sum(self.space.count(length) for length in range(1, size.arrivals + 1))
        self.covered = 0
        self.worst: Found | None = None
        self.warnings: set[str] = set()
        self._check_size()

    def _check_size(self) -> None:
        space, advice = self.space, "Lower --arrivals, --offline or --degree"
        if self.total > MAX_INSTANCES:
            power = len(str(self.total)) - 1
            raise CertifyError(
                f"there are over 10^{power} instances of that size, and the limit is "
                f"10^{len(str(MAX_INSTANCES)) - 1}. {advice}"
            )
        most_seen = min(space.offline, (self.size.arrivals - 1) * space.degree)
        if max(space.count(1, seen) for seen in range(most_seen + 1)) > MAX_CHOICES:
            raise CertifyError(
                f"one arrival can have more than {MAX_CHOICES:,} lists of neighbours, which is "
                f"the limit. {advice}"
            )

    def run(self, cores: int, progress: Callable[[int, int], object]) -> None:
        """Cover the instances of each length in turn.

        The cuts use only the worst of the shorter ones, so they do not depend on any timing.
        """
        progress(0, self.total)
        for length in range(1, self.size.arrivals + 1):
            below = self.worst.ratio if self.worst else _ABOVE_EVERY_RATIO
            self._cover(Walk(self.stepper, self.space, length, below), cores, progress)
        self.stepper.player.repeat_early_calls()

    def _cover(self, walk: Walk, cores: int, progress: Callable[[int, int], object]) -> None:
        def work(task: tuple[Start, int]) -> tuple[Found | None, list[str]]:
            return walk.worst(task[0]), self.stepper.player.warnings()

        count = self.space.count(walk.length)
        if walk.below == 0:  # nothing can be worse
            self.covered += count
            progress(self.covered, self.total)
            return
        cores = min(cores, ceil(count / _TASK))
        with workers.in_order(work, walk.starts(_TASK), cores) as results:
            for (_, covered), (found, warnings) in results:
                self.warnings.update(warnings)
                if found and (self.worst is None or found < self.worst):
                    self.worst = found
                self.covered += covered
                progress(self.covered, self.total)

    def result(self) -> SearchResult:
        """What has been found so far."""
        assert self.worst is not None
        return SearchResult(
            rule=self.stepper.player.rule.name,
            ratio=number(self.worst.ratio),
            expected=number(self.worst.ratio * self.worst.optimum),
            optimum=self.worst.optimum,
            instance=[list(names) for names in self.worst.instance],
            complete=self.covered == self.total,
            arrivals=self.size.arrivals,
            offline=self.size.offline,
            degree=self.size.degree,
            ordered=self.space.ordered,
            instances=self.total,
            covered=self.covered,
            known_bound=_known_bound(self.size.degree),
            warnings=sorted(self.warnings),
        )


def _known_bound(degree: int) -> Number:
    """The least known upper bound on any rule's competitive ratio at this degree."""
    if degree <= 2:
        return Number(ETA if degree == 2 else 1)
    low, high = limit_share(degree, bits=128)
    scale = 10**24
    return Number(Bounds(Exact(floor(low * scale), 0, scale), Exact(ceil(high * scale), 0, scale)))
