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

NO_DEPARTURE = "Up to here the duals follow the paper's rule, apart from any rounding."
DEPARTS_HERE = "This is the first step at which the duals leave the paper's rule."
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


def distance(algorithm: Algorithm, claimed: Move, shift: Exact = ZERO) -> Exact:
    """How far a move's α and β are at least from those that the rule gives in the same state.

    With a `shift`, the rule may start from any old α within that distance of the one that is given.
    """
    rules = [
        paper_move(algorithm, tuple(_shifted(state, by) for state in claimed.old))
        for by in {ZERO - shift, shift}
    ]
    gap = ZERO
    for position, value in enumerate((*claimed.alpha, claimed.beta)):
        ends = [(*rule.alpha, rule.beta)[position] for rule in rules]
        low, high = min(end.low for end in ends), max(end.high for end in ends)
        gap = max(gap, value.low - high, low - value.high)
    return gap


def _shifted(state: State, by: Exact) -> State:
    if by == 0 or state.alpha is None or state.least_beta is None:  # an untouched α is exactly 0
        return state
    return state._replace(alpha=str(parse_cached(state.alpha) + by))


def _places(value: Exact) -> int:
    """The digits after the point in the first term of a value, as it is written."""
    digits, _, exponent = written(value).split()[0].removesuffix("*eta").partition("e-")
    return len(digits.partition(".")[2]) + int(exponent or 0)


def _rounding_error(claimed: Move) -> Exact:
    """The most by which one of a move's values can have been rounded, to judge by their digits."""
    alphas = [parse_cached(state.alpha) for state in claimed.old + claimed.new if state.alpha]
    places = max(map(_places, (claimed.beta.low, *alphas)))
    if places < 3:  # 0.3 is a value that someone chose
        return ZERO
    if places > 6:  # single precision errs near 1e-7, however many digits are written
        return Exact(1, 0, 2 * 10**6)
    return Exact(1, 0, 2 * 10**places)


def leaves_the_rule(algorithm: Algorithm, claimed: Move) -> bool:
    """Whether a move differs from the rule's by more than the rounding of its digits explains."""
    if distance(algorithm, claimed) == 0:
        return False
    error = _rounding_error(claimed)
    return distance(algorithm, claimed, shift=error) > error


def departs(algorithm: Algorithm, ratio: Exact, claimed: Move) -> bool:
    """Whether a move leaves the paper's rule both as it stands, and as it is set for `ratio`."""
    rules = {algorithm, algorithm.aiming_at(ratio)}
    return all(leaves_the_rule(rule, claimed) for rule in rules)


class Departure:
    """Give it each distinct move in order. Most runs never fail, so they are compared late."""

    def __init__(self, algorithm: Algorithm, ratio: Exact) -> None:
        self.algorithm, self.ratio = algorithm, ratio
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
            if departs(self.algorithm, self.ratio, claimed.move(self.algorithm)):
                self.found = claimed
                break
        self.waiting.clear()

    def before(self, failed_step: int) -> tuple[int | None, list[str]]:
        """The first departure up to a failed step, if there is one, and sentences that say so."""
        self._compare()
        found = self.found
        if found is None or found.step > failed_step:
            return None, [NO_DEPARTURE]
        if found.step == failed_step:
            return found.step, [DEPARTS_HERE]
        claimed = explain.duals_of(found.move(self.algorithm))
        for_ratio = self.algorithm.aiming_at(self.ratio)
        rule = explain.duals_of(paper_move(for_ratio, found.old))
        which = "The rule" if for_ratio is self.algorithm else "For this ratio, the rule"
        return found.step, departed_earlier(
            found.step, found.line, claimed, f"{which} gives {rule}"
        )


def departed_earlier(step: int, line: int, claimed: str, by_the_rule: str) -> list[str]:
    """Sentences that send the reader back to the first departure."""
    return [
        f"The duals first leave the paper's rule at step {step}, line {line}. Look there first.",
        f"There they are {claimed}.",
        f"{by_the_rule}.",
    ]
