"""A step as the kernel judged it, with both sides of each condition, for reports to show."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from .. import algorithms
from ..algorithms.algorithm import Algorithm
from ..algorithms.moves import Move, alpha_of
from ..kernel.conditions import EDGE_COVERED, PRIMAL_PAYS, DualStep
from ..kernel.exact import NOTHING, ZERO, Bounds, Exact
from ..traces.model import Log, Names
from .logged import first_mismatch

if TYPE_CHECKING:
    from .explain import Fault


class Terms(NamedTuple):
    """What the steps of one audit or certificate are held to."""

    algorithm_name: str
    ratio: Exact
    tolerance: Exact
    duals: str  # whose they are: "paper", "claimed" by a log, or those of a "certificate"

    @property
    def algorithm(self) -> Algorithm:
        """The algorithm with that name."""
        return algorithms.named(self.algorithm_name)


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


class Judged:
    """A move, and whether the kernel accepted it. All steps that make this move share one."""

    def __init__(self, terms: Terms, move: Move, accepted: bool) -> None:
        self.terms, self.move, self.accepted = terms, move, accepted

    @cached_property
    def old_alpha(self) -> tuple[Bounds, ...]:
        """The neighbours' α before the step."""
        return tuple(alpha_of(self.terms.algorithm, state) for state in self.move.old)

    @property
    def cites_lemma(self) -> bool:
        """Whether an α is past the level cap, so that the algorithm's lemma stands in for it."""
        return any(state.alpha is None for state in self.move.old + self.move.new)

    @cached_property
    def inequalities(self) -> list[Inequality]:
        """The kernel's conditions on this move, in its order."""
        move, terms = self.move, self.terms
        step = DualStep(self.old_alpha, move.alpha, move.beta, move.delta_p)
        found = []
        for owed in step.conditions(Bounds(terms.ratio), NOTHING):
            margin = owed.left - owed.right
            if self.cites_lemma:  # it knows more of the margin than the enclosures do
                least = terms.algorithm.ratio - terms.ratio if owed.name == EDGE_COVERED else ZERO
                margin = Bounds(max(least, margin.low), margin.high)
            holds = margin.low + terms.tolerance >= 0
            found.append(Inequality(owed.name, owed.neighbor, owed.left, owed.right, margin, holds))
        return found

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
        judged, values = self.judged, (self.log.flow, self.log.x, self.log.delta_p)
        if judged.needs_tolerance or not any(values):
            return judged.needs_tolerance
        levels = tuple([state.level for state in judged.move.old])
        return first_mismatch(judged.terms.algorithm, ZERO, levels, *values) is not None

    @property
    def failed(self) -> list[str]:
        """The names of the conditions that fail here."""
        if self.wrong:
            return [*self.judged.failed, self.wrong.condition]
        return list(self.judged.failed)
