"""`CheckedStep`: the one record of a step that a checker hands out, for every version."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .claims import Claim
from .conditions import EDGE_COVERED, PRIMAL_PAYS, Condition
from .errors import Rejected
from .exact import ZERO, Bounds, Exact
from .levels import Level
from .margins import Amount, CheckedCondition, measure, value_of


class Numbers(NamedTuple):
    """What a step finds and leaves. The first five have an item for each neighbour."""

    old_loads: Sequence[Amount]
    flows: Sequence[Amount]
    loads: Sequence[Amount]
    old_alphas: Sequence[Amount]
    alphas: Sequence[Amount]
    beta: Amount
    delta_p: Amount


class Levels(NamedTuple):
    """The neighbours' levels before a step, and the one that they share after it."""

    old: tuple[Level, ...]
    new: Level | None  # None if there is no neighbour
    cites_lemma: bool  # whether an α is past the cap, so that the rule's lemma stands in for it


@dataclass(eq=False)
class CheckedStep:
    """A step as the kernel judged it. It is accepted if it has no `fault`.

    It has `levels` if the kernel played the algorithm's rule itself. Then all steps that make the
    same transition share one record. Most steps are never shown, so the values and the conditions
    are worked out from the `amounts` only on demand.
    """

    claim: Claim
    amounts: Numbers
    owes: Callable[[CheckedStep], list[Condition[Amount]]]  # its checker's list of conditions
    levels: Levels | None = None
    miss: Exact = ZERO  # the most by which a condition may fail; 0 if all hold exactly
    fault: CheckedCondition | None = None

    @cached_property
    def values(self) -> Numbers:
        """The numbers that the amounts stand for, each as Bounds."""

        def value(amount: Amount) -> Bounds:
            return value_of(amount, self.claim.scale)

        *by_neighbor, beta, delta_p = self.amounts
        old_loads, flows, loads, old_alphas, alphas = (list(map(value, v)) for v in by_neighbor)
        return Numbers(old_loads, flows, loads, old_alphas, alphas, value(beta), value(delta_p))

    @cached_property
    def conditions(self) -> list[CheckedCondition]:
        """Each condition with both sides, in the checker's order."""
        return [measure(owed, self.claim) for owed in self.owes(self)]

    def _named(self, name: str) -> list[CheckedCondition]:
        return [measure(owed, self.claim) for owed in self.owes(self) if owed.name == name]

    @cached_property
    def payment(self) -> CheckedCondition:
        """ΔP ≥ ΔD."""
        return self._named(PRIMAL_PAYS)[0]

    @cached_property
    def weakest_edge(self) -> CheckedCondition | None:
        """α + β ≥ ratio on the edge where it has the least margin. None if there is no edge."""
        return max(self._named(EDGE_COVERED), key=lambda edge: edge.miss, default=None)


class StepFails(Rejected):
    """A step that has a `fault`. `vertices` are its neighbours, by number."""

    def __init__(
        self, fault: CheckedCondition, checked: CheckedStep, vertices: Sequence[int]
    ) -> None:
        super().__init__(fault.name, f"{fault.left} < {fault.right}")
        self.fault, self.checked, self.vertices = fault, checked, vertices
