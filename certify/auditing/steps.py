"""The kernel's checked steps, each beside its place in a file and what the run logged of it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from .. import algorithms
from ..algorithms.algorithm import Algorithm
from ..algorithms.moves import primal
from ..algorithms.scaled_water_level import ALLOWANCE
from ..kernel.checked_step import CheckedStep
from ..kernel.exact import ZERO, Exact
from ..kernel.margins import Amount
from ..traces.model import Batch, Log, Names
from .failure import Fault
from .logged_values import misses_of


class Origin(NamedTuple):
    """Where some steps come from, which their records do not say."""

    algorithm_name: str  # "custom" if it is not known what made their flows
    duals: str  # whose they are: "paper", "claimed" by a log, or those of a "certificate"
    log_tolerance: Exact = ZERO  # for a logged flow, x or ΔP

    @property
    def algorithm(self) -> Algorithm | None:
        """The algorithm with that name, or None for a custom one."""
        return algorithms.named_or_custom(self.algorithm_name)


def case_of(step: CheckedStep) -> str:
    """The case of the analysis that covers a step. With no levels, that is just its degree."""
    if step.levels:
        return primal(algorithms.named(step.claim.algorithm), step.levels.old).case
    return f"degree {len(step.amounts.flows)}"


def failed_conditions(step: CheckedStep) -> list[str]:
    """The names of the kernel's conditions that are not shown to hold."""
    conditions = step.conditions if step.fault else []
    return list(dict.fromkeys(each.name for each in conditions if not each.holds))


class AuditedStep(NamedTuple):
    """One arrival: its place, the kernel's record, and what its log got `wrong`, if anything."""

    number: int
    line: int
    names: Names
    log: Log
    checked: CheckedStep
    wrong: Fault | None
    origin: Origin

    @property
    def holds(self) -> bool:
        """Whether the kernel accepted the step, and nothing that the log says of it is wrong."""
        return self.checked.fault is None and self.wrong is None

    @property
    def failed(self) -> list[str]:
        """The names of the conditions that fail here."""
        return failed_conditions(self.checked) + ([self.wrong.condition] if self.wrong else [])

    def _log_is_within(self, tolerance: Exact) -> bool:
        log = self.log
        if not (log.flow or log.x or log.delta_p):
            return True
        flow = log.flow if self.origin.algorithm else None
        return not misses_of(self.checked, tolerance, flow, log.x, log.delta_p).first_beyond

    @property
    def needs_tolerance(self) -> bool:
        """Whether the kernel's conditions, or a logged value, pass only by the tolerance."""
        is_tolerated = self.checked.miss != ZERO and not self.checked.fault
        return is_tolerated or not self._log_is_within(ZERO)

    @property
    def leeway(self) -> tuple[str, Exact]:
        """What prose calls the tolerance that the step needs, and its size.

        The least one on a scale is no choice of the user's.
        """
        claim = self.checked.claim
        is_enough = self._log_is_within(claim.tolerance)
        size = claim.tolerance if is_enough else self.origin.log_tolerance
        is_least = claim.scale > 1 and size == ALLOWANCE
        return "the allowance for rounding" if is_least else "the tolerance", size


class AuditedBatch(NamedTuple):
    """Some arrivals in a row, after the kernel has seen them."""

    done: int  # the steps before these
    offline: int  # the vertices so far
    batch: Batch
    vertices: Sequence[Sequence[int]]  # each step's neighbours, by number
    checked: Sequence[CheckedStep]  # fewer than the arrivals, if the kernel rejected a line
    wrong: Mapping[int, Fault]  # what the log got wrong, by step
    origin: Origin
    weights: Sequence[Amount] = ()  # the kernel's own list of them, by the vertex's number

    def steps(self) -> Iterator[AuditedStep]:
        """The steps, in order."""
        pairs = zip(self.batch.arrivals(), self.checked, strict=False)
        for number, ((line, names, log), step) in enumerate(pairs, self.done + 1):
            yield AuditedStep(number, line, names, log, step, self.wrong.get(number), self.origin)


Watcher = Callable[[AuditedBatch], object]  # given each batch in order, to keep what a report needs
