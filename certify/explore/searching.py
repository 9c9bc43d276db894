"""`search`: a rule's worst instance up to a size, among all of them or by local search."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import islice
from math import ceil
from random import Random
from typing import NamedTuple, TypeVar

from ..instances.known_bounds import integral_at_most
from ..kernel.errors import CertifyError, quote
from ..number import UpperBound, checked_integer
from . import local_search, rules, workers
from .builtin import IGNORE_ORDER
from .distribution import MAX_STATES, MOST_ALLOWED, Stepper
from .faults import NOT_REPEATABLE
from .flows import WorkProgress, checked_seed
from .player import Player
from .recheck import PROCESSES, Rechecker, how_many_runs
from .results import SearchInterrupted, SearchResult, number
from .space import NAMES, Space
from .walk import Found, Walk

MAX_ARRIVALS, MAX_DEGREE, MAX_CORES = 100, 26, 1024
MAX_VERTICES, MAX_INSTANCES = 26, 10**15  # if all are to be covered
MAX_CHOICES = 10**6  # for one arrival
_TASK = 5000  # instances that a worker is given at a time
_PROBES = 16  # random instances on which a rule is rechecked before a search
_ABOVE_EVERY_RATIO = Fraction(2)
_BOUND_PLACES = 24  # of a known bound that is only enclosed
Share = TypeVar("Share")


class _Size(NamedTuple):
    """What a search is asked to cover."""

    arrivals: int
    offline: int
    degree: int


def search(
    rule: rules.GivenRule,
    arrivals: int,
    offline: int | None = None,
    degree: int = 2,
    *,
    tries: int | None = None,
    seed: int | None = None,
    unordered: bool = False,
    cores: int | None = None,
    max_states: int = MAX_STATES,
    rechecks: int = PROCESSES,
    progress: WorkProgress | None = None,
) -> SearchResult:
    """The instance on which a rule has its least E|M|/OPT, among all up to the given size.

    `rule` and `rechecks` are as for `expect`, and `offline` defaults to `arrivals`. Instances are
    taken up to renaming. With `tries`, only so many are tried, by a local search from the `seed`.
    With `unordered` you vouch that the rule ignores the order of the neighbours, and only one order
    is tried. The result does not depend on the `cores`, which default to all. `progress` is told
    how many instances are covered, and of how many: first with 0, before any work.

    Ctrl-C raises a KeyboardInterrupt whose `result` is the worst so far, if there is one yet.
    """
    arrivals = checked_integer("arrivals", arrivals, MAX_ARRIVALS)
    offline = checked_integer("offline", arrivals if offline is None else offline, MOST_ALLOWED)
    size = _Size(arrivals, offline, checked_integer("degree", degree, MAX_DEGREE))
    tries = None if tries is None else checked_integer("tries", tries, MOST_ALLOWED)
    seed = checked_seed(seed, "tries", tries)
    cores = workers.available_cores() if cores is None else cores
    cores = checked_integer("cores", cores, MAX_CORES) if workers.can_fork() else 1
    max_states = checked_integer("max-states", max_states, MOST_ALLOWED)
    if not isinstance(unordered, bool):
        raise CertifyError(f"unordered is True or False, not {quote(unordered)}")
    rechecker = Rechecker(rule, rechecks)
    with rechecker, rules.opened(rule) as chosen:
        if chosen.degree and size.degree > chosen.degree:
            raise CertifyError(f"the rule takes {chosen.degree} neighbours; lower --degree")
        ignores_order = unordered or (chosen.is_built_in and chosen.name in IGNORE_ORDER)
        stepper = Stepper(Player(chosen.given(weights=None)), max_states)
        state = _Search(stepper, rechecker, size, not ignores_order, tries, seed)
        try:
            state.run(cores, progress or (lambda done, total: None))
        except KeyboardInterrupt:
            if state.worst is None:
                raise
            raise SearchInterrupted(state.result()) from None
        return state.result()


class _Search:
    """A search under way, with the `worst` instance so far."""

    def __init__(
        self,
        stepper: Stepper,
        rechecker: Rechecker,
        size: _Size,
        ordered: bool,
        tries: int | None,
        seed: int | None,
    ) -> None:
        self.stepper, self.rechecker, self.size = stepper, rechecker, size
        self.tries, self.seed = tries, seed
        reachable = min(size.offline, size.arrivals * size.degree)
        if reachable > (most := len(NAMES) if tries else MAX_VERTICES):
            advice = "lower --offline" if tries else "lower --offline, or give --tries"
            raise CertifyError(f"this search has at most {most} vertices; {advice}")
        self.space = Space(reachable, size.degree, ordered)
        self.total = tries or self._count_of_all()
        self.covered = 0
        self.worst: Found | None = None
        self.warnings: set[str] = set()

    def _count_of_all(self) -> int:
        space, advice = self.space, "Lower --arrivals, --offline or --degree, or give --tries"
        total = sum(space.count(length) for length in range(1, self.size.arrivals + 1))
        if total > MAX_INSTANCES:
            raise CertifyError(
                f"there are over 10^{len(str(total)) - 1} instances of that size, and the limit is "
                f"10^{len(str(MAX_INSTANCES)) - 1}. {advice}"
            )
        most_seen = min(space.offline, (self.size.arrivals - 1) * space.degree)
        if max(space.count(1, seen) for seen in range(most_seen + 1)) > MAX_CHOICES:
            raise CertifyError(
                f"one arrival can have more than {MAX_CHOICES:,} lists of neighbours, which is "
                f"the limit. {advice}"
            )
        return total

    def run(self, cores: int, progress: WorkProgress) -> None:
        """Search. The rule is rechecked before, to refuse it early, and then on what was found."""
        progress(0, self.total)
        self._recheck_on_random_instances()
        with self.rechecker.blaming_generators(self.stepper.player):
            if self.tries:
                self._anneal(cores, progress)
            else:
                self._cover_all(cores, progress)
        self._recheck_on_the_worst()

    def _anneal(self, cores: int, progress: WorkProgress) -> None:
        def work(chain: local_search.Chain) -> Found:
            return local_search.worst_of_chain(self.stepper, self.space, self.size.arrivals, chain)

        tasks = ((chain, chain.tries) for chain in local_search.chains(self.total, self.seed))
        self._share_out(work, tasks, min(cores, local_search.chain_count(self.total)), progress)

    def _cover_all(self, cores: int, progress: WorkProgress) -> None:
        """Each length in turn. The cuts use only shorter instances, so no timing matters."""
        for length in range(1, self.size.arrivals + 1):
            below = self.worst.ratio if self.worst else _ABOVE_EVERY_RATIO
            walk, count = Walk(self.stepper, self.space, length, below), self.space.count(length)
            most = _TASK if below else count  # nothing is below 0, so one task will do
            self._share_out(walk.worst, walk.starts(most), min(cores, ceil(count / most)), progress)

    def _share_out(
        self,
        work: Callable[[Share], Found | None],
        tasks: Iterable[tuple[Share, int]],
        cores: int,
        progress: WorkProgress,
    ) -> None:
        """Each task is a share of the search, with the number of instances that it covers."""

        def with_warnings(task: tuple[Share, int]) -> tuple[Found | None, list[str]]:
            return work(task[0]), self.stepper.player.warnings()

        with workers.in_order(with_warnings, tasks, cores) as results:
            for (_, covered), (found, warnings) in results:
                self.warnings.update(warnings)
                if found and (self.worst is None or found < self.worst):
                    self.worst = found
                self.covered += covered
                progress(self.covered, self.total)

    def _recheck_on_random_instances(self) -> None:
        """The shorter ones come first, so that a fault is shown on a small instance."""
        player, rng = self.stepper.player, Random(0)
        lengths = (ceil(self.size.arrivals * n / _PROBES) for n in range(1, _PROBES + 1))
        lists = (local_search.random_lists(self.space, length, rng) for length in lengths)
        runs = (run for each in lists for run in islice(player.runs(self.space.named(each)), 2))
        if not player.rule.is_built_in:
            with self.rechecker.blaming_generators(player):
                longest_first = list(runs)[::-1]
            self.rechecker.check(player.rule, longest_first)

    def _recheck_on_the_worst(self) -> None:
        assert self.worst is not None
        player, instance = self.stepper.player, self.worst.instance
        if player.rule.is_built_in:
            return
        if local_search.evaluated(self.stepper, instance) != self.worst:  # a worker found it
            raise CertifyError(NOT_REPEATABLE, player.rule.line, player.rule.file)
        runs = islice(player.runs(instance), how_many_runs(len(instance)))
        self.rechecker.check(player.rule, runs)

    def result(self) -> SearchResult:
        """What has been found so far."""
        assert self.worst is not None
        return SearchResult(
            status="computed",
            rule=self.stepper.player.rule.name,
            ratio=number(self.worst.ratio),
            expected=number(self.worst.ratio * self.worst.optimum),
            optimum=self.worst.optimum,
            instance=[list(names) for names in self.worst.instance],
            complete=self.covered == self.total and not self.tries,
            arrivals=self.size.arrivals,
            offline=self.size.offline,
            degree=self.size.degree,
            ordered=self.space.ordered,
            instances=self.total,
            covered=self.covered,
            known_bound=UpperBound(integral_at_most(self.size.degree, _BOUND_PLACES)),
            warnings=[*sorted(self.warnings), *self.rechecker.warnings],
            tries=self.tries,
            seed=self.seed,
        )
