"""The first step at which claimed duals leave the paper's rule.

Duals may differ from the paper's and still be valid. But when they fail, the bug is usually where
they first differ, which can be long before the step that fails.
"""

from __future__ import annotations

from typing import NamedTuple

from ..algorithms.algorithm import Algorithm
from ..algorithms.levels import State
from ..algorithms.moves import Move, move, paper_move
from ..kernel.exact import ZERO, Bounds, Exact, parse_cached
from ..notation import written
from . import explain

_MOST_WAITING = 1 << 15


class Claimed(NamedTuple):
    """A distinct move of a log or a certificate, at the first step that makes it."""

    step: int
    line: int
    old: tuple[State, ...]
    new: tuple[State, ...]
    beta: Bounds

    def move(self, algorithm: Algorithm) -> Move:
        """The whole move, with its ΔP and ΔD."""
        return move(algorithm, self.old, [state.alpha for state in self.new], self.beta)


def distance(algorithm: Algorithm, claimed: Move) -> Exact:
    """How far a move's α and β are at least from those that the rule gives in the same state."""
    rule = paper_move(algorithm, claimed.old)
    pairs = zip((*claimed.alpha, claimed.beta), (*rule.alpha, rule.beta), strict=True)
    return max(max(ZERO, one.low - other.high, other.low - one.high) for one, other in pairs)


def leaves_the_rule(algorithm: Algorithm, claimed: Move) -> bool:
    """Whether a move differs from the rule's by more than the rounding of its digits explains."""
    if (gap := distance(algorithm, claimed)) == 0:
        return False
    alphas = [state.alpha for state in claimed.old + claimed.new if state.alpha]
    texts = [written(value) for value in (claimed.beta.low, *map(parse_cached, alphas))]
    return explain.rounding_cure(gap, texts) is None


class Departure:
    """Give it each distinct move in order. Most runs never fail, so they are compared late."""

    def __init__(self, algorithm: Algorithm) -> None:
        self.algorithm = algorithm
        self.waiting: list[Claimed] = []
        self.found: Claimed | None = None

    def add(self, claimed: Claimed) -> None:
        """Take the next distinct move."""
        if self.found is None:
            self.waiting.append(claimed)
            if len(self.waiting) >= _MOST_WAITING:
                self._compare()

    def _compare(self) -> None:
        for claimed in self.waiting:
            if leaves_the_rule(self.algorithm, claimed.move(self.algorithm)):
                self.found = claimed
                break
        self.waiting.clear()

    def before(self, failed_step: int) -> tuple[int | None, list[str]]:
        """The first departure up to a failed step, if there is one, and sentences that say so."""
        self._compare()
        found = self.found
        if found is None or found.step > failed_step:
            return None, ["Up to here the duals follow the paper's rule, apart from any rounding."]
        if found.step == failed_step:
            return found.step, ["This is the first step at which the duals leave the paper's rule."]
        claimed = explain.duals_of(found.move(self.algorithm))
        rule = explain.duals_of(paper_move(self.algorithm, found.old))
        return found.step, [
            f"The duals first leave the paper's rule at step {found.step}, line {found.line}. "
            "Look there first.",
            f"There they are {claimed}.",
            f"The rule gives {rule}.",
        ]
