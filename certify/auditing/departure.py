"""The first step at which claimed duals leave the paper's rule.

Duals may differ from the paper's and still be valid. But when they fail, the bug is usually where
they first differ, which can be long before the step that fails.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from ..algorithms.algorithm import Algorithm, Move
from ..algorithms.levels import State
from ..algorithms.moves import paper_move
from ..algorithms.scaled_rule import ScaledRule
from ..kernel.checked_step import CheckedStep
from ..kernel.exact import ZERO, Bounds, Exact
from ..kernel.margins import product_over, value_of
from ..notation import written
from ..producers.subject import Subject
from ..traces.model import Arrival, Log
from . import explain
from .step_cache import MOST_SHARED


def own_move(algorithm: Algorithm, step: CheckedStep, shift: Exact = ZERO) -> Move:
    """The algorithm's own move from the state that a step with levels found.

    `shift` is added to each old α, unless its vertex is untouched, so that it is exactly 0.
    """
    levels, states = step.levels.old if step.levels else (), []
    for level, alpha in zip(levels, step.values.old_alphas, strict=True):
        text = str(alpha.low + (ZERO if level == 0 else shift)) if alpha.is_exact else None
        states.append(State(level, text))
    return paper_move(algorithm, tuple(states))


def distance(algorithm: Algorithm, step: CheckedStep, shift: Exact = ZERO) -> Exact:
    """How far the α and β of a step with levels are at least from the algorithm's own.

    With a `shift`, the rule may start from any old α within that distance of the step's.
    """
    moves = [own_move(algorithm, step, by) for by in {ZERO - shift, shift}]
    gap = ZERO
    for position, value in enumerate((*step.values.alphas, step.values.beta)):
        ends = [(*move.alpha, move.beta)[position] for move in moves]
        low, high = min(end.low for end in ends), max(end.high for end in ends)
        gap = max(gap, value.low - high, low - value.high)
    return gap


def _places(value: Exact) -> int:
    """The digits after the point in the first term of a value, as it is written."""
    digits, _, exponent = written(value).split()[0].removesuffix("*eta").partition("e-")
    return len(digits.partition(".")[2]) + int(exponent or 0)


def _rounding_error(step: CheckedStep) -> Exact:
    """The most by which one of a step's duals can have been rounded, to judge by their digits."""
    values = step.values
    alphas = [alpha.low for alpha in (*values.old_alphas, *values.alphas) if alpha.is_exact]
    places = max(map(_places, (values.beta.low, *alphas)))
    if places < 3:  # 0.3 is a value that someone chose
        return ZERO
    if places > 6:  # single precision errs near 1e-7, however many digits are written
        return Exact(1, 0, 2 * 10**6)
    return Exact(1, 0, 2 * 10**places)


def leaves_the_rule(algorithm: Algorithm, step: CheckedStep) -> bool:
    """Whether a step with levels differs from the rule by more than rounding explains."""
    if distance(algorithm, step) == 0:
        return False
    error = _rounding_error(step)
    return distance(algorithm, step, shift=error) > error


def departs(algorithm: Algorithm, step: CheckedStep) -> bool:
    """Whether it leaves the rule both as that stands, and as it is set for the ratio to prove."""
    rules = {algorithm, algorithm.aiming_at(step.claim.ratio)}
    return all(leaves_the_rule(rule, step) for rule in rules)


class Departure:
    """`follow` the steps in order. Most runs never fail, so shared records are compared late."""

    def __init__(self, algorithm: Algorithm, subject: Subject) -> None:
        self.algorithm, self.subject = algorithm, subject
        self.waiting: dict[CheckedStep, tuple[int, Arrival]] = {}  # with its first step's number
        self.found: tuple[CheckedStep, int, Arrival] | None = None

    @cached_property
    def scaled(self) -> ScaledRule | None:
        """The rule on a fixed scale. It is slow to set up, and only claimed duals need it."""
        return self.subject.scaled_rule()

    def follow(
        self, done: int, steps: Sequence[CheckedStep], arrival_at: Callable[[int], Arrival]
    ) -> None:
        """Take the steps after `done` others. `arrival_at` gives the arrival at an index."""
        fresh = set() if self.found else set(steps).difference(self.waiting)
        for index, step in enumerate(steps):
            if not fresh:
                break
            if step in fresh:
                fresh.remove(step)
                self.waiting[step] = done + index + 1, arrival_at(index)
        if steps and (len(self.waiting) >= MOST_SHARED or not steps[0].levels):
            self._compare()

    def _compare(self) -> None:
        for step, (number, arrival) in self.waiting.items():
            if self._departs(step, arrival[-1]):
                self.found = step, number, arrival
                break
        self.waiting.clear()

    def _departs(self, step: CheckedStep, log: Log) -> bool:
        if step.levels:
            return departs(self.algorithm, step)
        gap = product_over(max(self._gaps(step)), 1, step.unit)
        return gap > 0 and not explain.rounding_cure(gap, [*(log.alpha or ()), log.beta])

    def own_duals(self, step: CheckedStep) -> tuple[Sequence[Bounds], Bounds]:
        """The α and the β that the rule gives at this step, when it is set for the step's ratio."""
        if step.levels or not self.scaled:
            move = own_move(self.algorithm.aiming_at(step.claim.ratio), step)
            return move.alpha, move.beta
        (alphas, beta), scale = self.scaled.own_duals(step), step.claim.scale
        return [value_of(alpha, scale) for alpha in alphas], value_of(beta, scale)

    def _gaps(self, step: CheckedStep) -> list[Exact]:
        """How far each α, and then β, is from the rule's."""
        alphas, beta = self.own_duals(step)
        pairs = zip([*step.values.alphas, step.values.beta], [*alphas, beta], strict=True)
        return [max(one.low - other.low, other.low - one.low) for one, other in pairs]

    def before(self, failed_step: int) -> tuple[int | None, list[str]]:
        """The first departure up to a failed step, if there is one, and sentences that say so."""
        self._compare()
        if self.found is None or self.found[1] > failed_step:
            return None, ["Up to here the duals are the algorithm's own, apart from any rounding."]
        step, number, (line, names, _) = self.found
        if number == failed_step:
            return number, ["This is the first step at which the duals leave the algorithm's own."]
        gaps = self._gaps(step)[:-1]
        shown = range(len(names)) if len(names) <= 2 else [gaps.index(max(gaps))]
        claimed = explain.duals_of(step.values.alphas, step.values.beta, names, shown)
        is_aimed = step.levels and self.algorithm.aiming_at(step.claim.ratio) is not self.algorithm
        own = "For this ratio, its own" if is_aimed else "Its own"
        return number, [
            f"The duals first leave the algorithm's own at step {number}, line {line}. "
            "Look there first.",
            f"There they are {claimed}.",
            f"{own} are {explain.duals_of(*self.own_duals(step), names, shown)}.",
        ]
