"""What the kernel must know of an algorithm."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from ..exact import Bounds, Exact
from ..levels import Level
from ..obligations import Obligation


class Rule(ABC):
    """An algorithm's primal step. A lone neighbour is taken for sure under every rule."""

    name: str  # as a certificate writes it
    ratio: Exact  # what α + β reaches under the algorithm's own duals
    weighted_ratio: Exact | None = None  # the same with weights and biased coins, if it takes those

    @abstractmethod
    def free_after(self, y1: Exact, y2: Exact) -> Exact:
        """The y that two neighbours share after their arrival.

        Neither this nor ΔP may fall as y1 or y2 rises, because enclosures are checked at their
        ends only.
        """

    def ratio_at(self, degree: int) -> Exact:
        """The ratio that the algorithm owes under a bound on the degree."""
        return self.ratio


class RuleWithLemma(Rule):
    """A rule whose own duals are valid at every level. A step past the cap can cite that."""

    @abstractmethod
    def lemma(self) -> list[Obligation]:
        """What must be proved before a step cites the lemma.

        Stored certificates name these obligations and their hypotheses, so a change to them needs
        a new version of the format.
        """

    @abstractmethod
    def covered_alphas(self, level: Level) -> Bounds:
        """The values of α for which the lemma holds, at a level that is not deep."""

    @abstractmethod
    def cited_beta(self, old_levels: Sequence[Level], new_level: Level) -> Bounds:
        """The β that the lemma gives to a step with a deep vertex, before it or after it."""
