"""One call of a rule, and whole runs that can be played again."""

from __future__ import annotations

import contextlib
import re
import sys
import traceback
from collections.abc import Callable, Sequence
from fractions import Fraction
from types import FrameType
from typing import Any, NamedTuple

from ..kernel.errors import quote
from ..traces.model import Names
from . import order
from .dice import Answers, Dice, Fork, Refusal
from .faults import NOT_REPEATABLE, RuleError
from .real_rng import RealRng
from .rng import Rng
from .rules import NamedRule, described, last_line
from .seen_weights import SeenWeights

_CERTAIN = Fraction(1)
# What a list, an array and a dict say if they are given a name where they need a number.
_TEXT_FOR_A_NUMBER = re.compile(
    r"TypeError: .*\bstr\b|IndexError: only integers|KeyError: '\d+'$", re.ASCII
)


class RuleCall(NamedTuple):
    """One call of the rule: what it was given, how the dice answered it, and what it chose."""

    neighbors: Names
    free: Names
    answers: Answers
    choice: str | None
    seen: int = 0  # how many weights it was given


class RuleRun(NamedTuple):
    """Calls from an empty memory on. A sample has a `seed` in place of the answers."""

    calls: Sequence[RuleCall]
    seed: str | None = None


class Caller:
    """Calls a rule. Whatever stops it raises RuleError, with the rule's own line."""

    def __init__(self, rule: NamedRule) -> None:
        self.rule, self.dice = rule, Dice()
        self._exact_rng = self._rng = Rng(self.dice)
        self.memory: dict[Any, Any] = {}
        self.step = 0  # the calls so far in this run

    def start_run(self, seed: str | None = None) -> None:
        """Begin again, with an empty memory: on real random numbers if there is a seed."""
        self.dice.start_run()
        self._rng = self._exact_rng if seed is None else RealRng(self.dice, seed)
        self.memory, self.step = {}, 0

    def call(self, neighbors: Names, free: Names, seen: int) -> Any:
        """What the rule returns, while the dice follow the branch that they were given."""
        dice, choice = self.dice, None
        more = {"weights": SeenWeights(self.rule.weights, seen)} if self.rule.weights else {}
        self.step += 1
        try:
            choice = self.rule.function(neighbors, free, self.memory, self._rng, **more)
        except Refusal as refusal:
            dice.refusal = dice.refusal or refusal  # a draw may belong to other dice
        except (Exception, SystemExit) as error:
            if dice.refusal is None:
                raise self._raised(error) from error
        if dice.refusal:
            raise self.fault(dice.refusal.cause, last_line(dice.refusal.frames, self.rule.file))
        if not dice.is_at_end:
            raise self.fault(NOT_REPEATABLE)
        return choice

    def play_again(self, run: RuleRun) -> None:
        """Repeat a run. The rule must ask the same questions, and make the same choices."""
        self.start_run(run.seed)
        for neighbors, free, answers, choice, seen in run.calls:
            self.dice.follow(Fork(answers, _CERTAIN, order.NO_FACTS))
            again = self.call(neighbors, free, seen)
            if not isinstance(again, str | None) or again != choice:
                raise self.fault(NOT_REPEATABLE)

    def bad_choice(self, run: RuleRun) -> RuleError:
        """The fault of a run whose last choice is neither free nor None, with the line of it."""
        neighbors, _, _, choice, _ = run.calls[-1]
        is_neighbor = isinstance(choice, str) and choice in neighbors
        what = "is already taken" if is_neighbor else "is not a neighbour"
        advice = "Return one of free, or None"
        if isinstance(choice, int):
            advice += ". Names are text; for the position i, return free[i]"
        cause = f"the rule returned {quote(choice)}, which {what}. {advice}"
        return self.fault(cause, self._last_line_of(lambda: self.play_again(run)))

    def fault(self, cause: str, line: int | None = None) -> RuleError:
        """An error at a line of the rule's file, or else at its definition."""
        return RuleError(cause, line or self.rule.line, self.rule.file)

    def _raised(self, error: BaseException) -> RuleError:
        cause = f"the rule raised {described(error)}"
        if _TEXT_FOR_A_NUMBER.match(described(error)):
            cause += ". Names are text, even if they look like numbers; int(name) gives the number"
        line = last_line(traceback.extract_tb(error.__traceback__), self.rule.file)
        return self.fault(cause, line)

    def _last_line_of(self, action: Callable[[], None]) -> int | None:
        """The last line of the rule's file that an action executes."""
        line = None

        def trace(frame: FrameType, *_: object) -> Any:
            nonlocal line
            if frame.f_code.co_filename != self.rule.file:
                return None
            line = frame.f_lineno
            return trace

        earlier = sys.gettrace()
        sys.settrace(trace)
        try:
            with contextlib.suppress(RuleError):
                action()
        finally:
            sys.settrace(earlier)
        return line


def is_allowed(choice: object, free: Names) -> bool:
    """Whether a rule may return this."""
    return choice is None or (isinstance(choice, str) and choice in free)
