"""`CheckedStep`: the one record of a step that a checker hands out, for every version."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .claims import Claim
from .conditions import EDGE_COVERED, PRIMAL_PAYS, Condition
from .errors import Rejected
from .exact import ONE, ZERO, Bounds, Exact, exact
from .levels import Level
from .margins import Amount, CheckedCondition, measure, product_over, value_of


class Numbers(NamedTuple):
    """What a step finds and leaves. The first five have an item for each neighbour."""

    old_loads: Sequence[Amount]
    flows: Sequence[Amount]
    loads: Sequence[Amount]
    old_alphas: Sequence[Amount]
    alphas: Sequence[Amount]
    beta: Amount
    delta_p: Amount
    weights: Sequence[Amount] = ()  # of the neighbours, if the claim has weights

    def changed(
        self, each: Callable[[Sequence[Amount]], list[Amount]], single: Callable[[Amount], Amount]
    ) -> Numbers:
        """With `each` applied to the lists, and `single` to β and ΔP."""
        *by_neighbor, beta, delta_p, weights = self
        old_loads, flows, loads, old_alphas, alphas = map(each, by_neighbor)
        singles = single(beta), single(delta_p)
        return Numbers(old_loads, flows, loads, old_alphas, alphas, *singles, each(weights))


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
    miss: Exact = ZERO  # the most by which a condition may fail, in `unit`s; 0 if all hold exactly
    fault: CheckedCondition | None = None

    @cached_property
    def values(self) -> Numbers:
        """The numbers that the amounts stand for, each as Bounds."""

        def value(amount: Amount) -> Bounds:
            return value_of(amount, self.claim.scale)

        return self.amounts.changed(lambda amounts: list(map(value, amounts)), value)

    @property
    def unit(self) -> Exact:
        """What the tolerance for ΔP and the duals is a share of: the largest weight, or else 1."""
        weights = self.amounts.weights
        return exact(max(weights)) / self.claim.scale if weights else ONE

    @property
    def coin(self) -> Exact | None:
        """If the claim has biased coins, the chance of taking the second of two free neighbours.

        That is a/(a + b), where a and b are their new y = 1 − x; or 1/2 if the sum is 0.
        """
        if not self.claim.has_biased_coins or len(self.amounts.loads) != 2:
            return None
        a, b = (self.claim.scale - load for load in self.amounts.loads)
        return exact(product_over(a, 1, a + b)) if a + b > 0 else Exact(1, 0, 2)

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
        """The condition on α + β of the edge with the least margin. None if there is no edge."""
        return max(self._named(EDGE_COVERED), key=lambda edge: edge.miss, default=None)


class StepFails(Rejected):
    """A step that has a `fault`. `vertices` are its neighbours, by number."""

    def __init__(
        self, fault: CheckedCondition, checked: CheckedStep, vertices: Sequence[int]
    ) -> None:
        super().__init__(fault.name, f"{fault.left} < {fault.right}")
        self.fault, self.checked, self.vertices = fault, checked, vertices
