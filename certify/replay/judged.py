"""A step as the kernel judged it, with both sides of each condition, for reports to show."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from .. import algorithms
from ..algorithms.algorithm import Algorithm
from ..algorithms.levels import Level, x_of
from ..algorithms.moves import Move, alpha_of, flows
from ..algorithms.scaled_water_level import ALLOWANCE
from ..kernel.conditions import EDGE_COVERED, PRIMAL_PAYS, DualStep
from ..kernel.exact import NOTHING, ZERO, Bounds, Exact
from ..traces.model import Log, Names
from .logged import Misses, misses_of_the_rule

if TYPE_CHECKING:
    from .explain import Fault


class Terms(NamedTuple):
    """What the steps of one audit or certificate are held to."""

    algorithm_name: str
    ratio: Exact
    tolerance: Exact
    duals: str  # whose they are: "paper", "claimed" by a log, or those of a "certificate"
    degree: int | None = 2  # the bound, if there is one
    scale: int = 1  # for certificate version 2
    log_tolerance: Exact = ZERO  # for a logged flow, x or ΔP

    @property
    def algorithm(self) -> Algorithm:
        """The algorithm with that name."""
        return algorithms.named(self.algorithm_name)


class StepValues(NamedTuple):
    """The numbers of one step. The first five have a value for each neighbour."""

    old_x: Sequence[Bounds]
    flow: Sequence[Bounds]
    new_x: Sequence[Bounds]
    old_alpha: Sequence[Bounds]
    alpha: Sequence[Bounds]
    beta: Bounds
    delta_p: Bounds
    delta_d: Bounds
    case: str


class Inequality(NamedTuple):
    """One condition, left ≥ right. `neighbor` is the position of its vertex, if it has one."""

    name: str
    neighbor: int | None
    left: Bounds
    right: Bounds
    margin: Bounds  # left − right
    holds: bool  # exactly, or within the tolerance

    @property
    def relation(self) -> str:
        """The sign that is true of the two sides; ≈ if their enclosures leave that open."""
        if self.margin.low >= 0:
            return "≥"
        return "<" if self.margin.high < 0 else "≈"


class Judged(ABC):
    """What a step does, and whether the kernel accepted it. There is a kind for each version."""

    terms: Terms
    accepted: bool

    @property
    @abstractmethod
    def values(self) -> StepValues:
        """The numbers of the step."""

    @property
    @abstractmethod
    def inequalities(self) -> list[Inequality]:
        """The kernel's conditions on the step, in its order."""

    @property
    def case(self) -> str:
        """The case of the analysis that covers the step."""
        return self.values.case

    @property
    def cites_lemma(self) -> bool:
        """Whether the algorithm's lemma stands in for a value."""
        return False

    @abstractmethod
    def compare(self, log: Log, tolerance: Exact) -> Misses:
        """How far the flows, x and ΔP of a log miss the step's."""

    @cached_property
    def payment(self) -> Inequality:
        """ΔP ≥ ΔD."""
        return next(each for each in self.inequalities if each.name == PRIMAL_PAYS)

    @cached_property
    def weakest_edge(self) -> Inequality | None:
        """α + β ≥ ratio on the edge where it has the least margin. None if there is no edge."""
        edges = [each for each in self.inequalities if each.name == EDGE_COVERED]
        return min(edges, key=lambda edge: edge.margin.low, default=None)

    @cached_property
    def failed(self) -> list[str]:
        """The names of the conditions that are not shown to hold."""
        return list(dict.fromkeys(each.name for each in self.inequalities if not each.holds))

    @cached_property
    def needs_tolerance(self) -> bool:
        """Whether some condition holds only because of the tolerance."""
        return any(each.holds and each.margin.low < 0 for each in self.inequalities)


class LevelJudged(Judged):
    """A move at degree 2. All steps that make this move share one."""

    def __init__(self, terms: Terms, move: Move, accepted: bool) -> None:
        self.terms, self.move, self.accepted = terms, move, accepted

    @cached_property
    def levels(self) -> tuple[Level, ...]:
        """The neighbours' levels before the step."""
        return self.move.levels

    @cached_property
    def values(self) -> StepValues:
        """The numbers of the move."""
        move, algorithm = self.move, self.terms.algorithm
        return StepValues(
            old_x=[x_of(level) for level in self.levels],
            flow=flows(algorithm, self.levels),
            new_x=[x_of(state.level) for state in move.new],
            old_alpha=[alpha_of(algorithm, state) for state in move.old],
            alpha=move.alpha,
            beta=move.beta,
            delta_p=move.delta_p,
            delta_d=move.delta_d,
            case=move.case,
        )

    @property
    def cites_lemma(self) -> bool:
        """Whether an α is past the level cap, so that the algorithm's lemma stands in for it."""
        return any(state.alpha is None for state in self.move.old + self.move.new)

    @cached_property
    def inequalities(self) -> list[Inequality]:
        """The kernel's conditions on this move, in its order."""
        move, terms = self.move, self.terms
        step = DualStep(self.values.old_alpha, move.alpha, move.beta, move.delta_p)
        found = []
        for owed in step.conditions(Bounds(terms.ratio), NOTHING):
            margin = owed.left - owed.right
            if self.cites_lemma:  # it knows more of the margin than the enclosures do
                least = terms.algorithm.ratio - terms.ratio if owed.name == EDGE_COVERED else ZERO
                margin = Bounds(max(least, margin.low), margin.high)
            holds = margin.low + terms.tolerance >= 0
            found.append(Inequality(owed.name, owed.neighbor, owed.left, owed.right, margin, holds))
        return found

    def compare(self, log: Log, tolerance: Exact) -> Misses:
        """How far the flows, x and ΔP of a log miss the rule's."""
        claimed = log.flow, log.x, log.delta_p
        return misses_of_the_rule(self.terms.algorithm, tolerance, self.levels, *claimed)


class Row(NamedTuple):
    """One arrival: its place, its neighbours, its move, and what its log got wrong, if anything."""

    step: int
    line: int
    names: Names
    judged: Judged
    log: Log
    wrong: Fault | None

    @property
    def holds(self) -> bool:
        """Whether the kernel accepted the move, and nothing that the log says of it is wrong."""
        return self.judged.accepted and self.wrong is None

    @property
    def needs_tolerance(self) -> bool:
        """Whether a condition, or a value that the log claims, needs the tolerance."""
        judged, log = self.judged, self.log
        if judged.needs_tolerance or not (log.flow or log.x or log.delta_p):
            return judged.needs_tolerance
        return judged.compare(log, ZERO).first_beyond is not None

    @property
    def leeway(self) -> tuple[str, Exact]:
        """What prose calls the tolerance that the step needs, and its size.

        The least one on a scale is no choice of the user's.
        """
        terms = self.judged.terms
        is_enough = self.judged.compare(self.log, terms.tolerance).first_beyond is None
        size = terms.tolerance if is_enough else terms.log_tolerance
        is_least = terms.scale > 1 and size == ALLOWANCE
        return "the allowance for rounding" if is_least else "the tolerance", size

    @property
    def failed(self) -> list[str]:
        """The names of the conditions that fail here."""
        if self.wrong:
            return [*self.judged.failed, self.wrong.condition]
        return list(self.judged.failed)
