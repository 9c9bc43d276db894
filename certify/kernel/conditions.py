"""What one step of a primal-dual proof owes, whatever the algorithm.

A certificate is held to these conditions with enclosures, and a lemma with polynomials.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from .exact import ONE, Bounds, Exact
from .obligations import Hypotheses, Obligation, at_least
from .polynomials import Polynomial, constant, formula

Value = TypeVar("Value", Bounds, Polynomial)

BETA_NOT_NEGATIVE = "beta >= 0"
ALPHA_DOES_NOT_FALL = "alpha does not fall"
PRIMAL_PAYS = "delta_p >= delta_d"
EDGE_COVERED = "alpha + beta >= ratio"


@formula
def dual_gain(beta: Value, old_alphas: Value, new_alphas: Value) -> Value:
    """ΔD, from the arrival's β and the sum of its neighbours' α, before and after."""
    return beta + new_alphas - old_alphas


@formula
def edge_cover(alpha: Value, beta: Value) -> Value:
    """The dual values on one edge."""
    return alpha + beta


@dataclass
class Condition(Generic[Value]):
    """left ≥ right. `neighbor` is the position of the vertex that it is about, if it has one."""

    name: str
    left: Value
    right: Value
    neighbor: int | None = None
    least_margin: Exact | None = None  # of left − right, if a lemma knows more than the sides show
    unit: Exact = ONE  # it may miss by the tolerance times this
    may_miss: bool = True  # if not, it must hold exactly, whatever the tolerance


@dataclass
class DualStep(Generic[Value]):
    """The α of an arrival's neighbours before and after, its β, and the ΔP that must pay."""

    old_alphas: Sequence[Value]
    new_alphas: Sequence[Value]
    beta: Value
    delta_p: Value

    def delta_d(self, zero: Value) -> Value:
        """ΔD. `zero` is 0, of the same type as the values."""
        return dual_gain(self.beta, sum(self.old_alphas, zero), sum(self.new_alphas, zero))

    def conditions(self, targets: Sequence[Value], zero: Value) -> list[Condition[Value]]:
        """If every step meets these, then P ≥ D ≥ ratio·OPT.

        Each neighbour's target is the ratio, times its weight if it has one.
        """
        owed = [Condition(BETA_NOT_NEGATIVE, self.beta, zero)]
        for neighbor, new in enumerate(self.new_alphas):
            owed.append(Condition(ALPHA_DOES_NOT_FALL, new, self.old_alphas[neighbor], neighbor))
        owed.append(Condition(PRIMAL_PAYS, self.delta_p, self.delta_d(zero)))
        for neighbor, (new, target) in enumerate(zip(self.new_alphas, targets, strict=True)):
            owed.append(Condition(EDGE_COVERED, edge_cover(new, self.beta), target, neighbor))
        return owed


def step_obligations(
    case: str, step: DualStep[Polynomial], ratio: Polynomial, hypotheses: Hypotheses
) -> list[Obligation]:
    """The conditions, and β ≤ 1, for all the steps of one case of a rule."""
    owed = []
    for condition in step.conditions([ratio] * len(step.new_alphas), constant(0)):
        part = condition.name
        if condition.neighbor is not None:
            part += f" ({condition.neighbor + 1})"
        owed.append(Obligation(case, part, at_least(condition.left, condition.right), hypotheses))
    return [*owed, Obligation(case, "beta <= 1", at_least(1, step.beta), hypotheses)]
