"""Call a rule on one arrival, over every outcome of its randomness.

A memory is never copied. It is rebuilt by playing the calls that led to it again, which is right
for any Python object, and shows up a rule that does not repeat itself.
"""

from __future__ import annotations

import contextlib
import traceback
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

from ..kernel.errors import CertifyError, quote
from ..traces.model import Names
from . import order, outside
from .dice import MAX_BRANCHES, NOT_REPEATABLE, Dice, Fork, Refusal
from .faults import RuleError, instance_text
from .fingerprint import Fingerprint
from .generators import generators, used_generator
from .rng import Rng
from .rules import NamedRule, described, last_line

MAX_HISTORY = 1000  # arrivals in a row that each leave a memory which was not seen before
_MAX_CACHED = 100_000  # situations, and memories
_EARLY_CALLS, _EARLY_REPEATS = 100, 20  # so many first calls are each repeated so often
_ROUNDED_FLOAT = (
    "the rule uses a float that looks rounded, and it is read as its decimal, as 1/3 is read as "
    "0.3333333333333333. For the exact value, write Fraction(1, 3) or use whole weights"
)


class RuleCall(NamedTuple):
    """One call of the rule, with what is needed to repeat it."""

    neighbors: Names
    free: Names
    branch: Fork
    choice: str | None


@dataclass(frozen=True, eq=False, slots=True)
class Memory:
    """A content of `memory`: calls that produce it, and what is known of the draws in it."""

    history: tuple[RuleCall, ...]
    facts: order.Facts


class Outcomes(NamedTuple):
    """What a rule may do in one situation: each choice and new memory, with its weight."""

    moves: list[tuple[str | None, Memory, int]]
    total: int  # of the weights
    matching: int  # of those that match


class Player:
    """Works out a rule's outcomes, once for each situation."""

    def __init__(self, rule: NamedRule) -> None:
        self.rule = rule
        self.empty = Memory((), order.NO_FACTS)
        self._dice = Dice()
        self._rng = Rng(self._dice)
        self._outcomes: dict[tuple[Memory, Names, Names], Outcomes] = {}
        self._memories: dict[Hashable, Memory] = {}
        self._early: list[tuple[RuleCall, ...]] = []
        self._latest: tuple[RuleCall, ...] = ()  # the run in which a fault is to be looked for
        self._variables = outside.variables(rule)

    def outcomes(self, memory: Memory, neighbors: Names, free: Names) -> Outcomes:
        """All that the rule may do with this arrival. A breach of the terms raises RuleError."""
        situation = memory, neighbors, free
        if (known := self._outcomes.get(situation)) is None:
            work_out = self._enumerated if self.rule.is_built_in else self._watched
            known = self._outcomes[situation] = work_out(*situation)
        return known

    def make_room(self) -> None:
        """Forget what was worked out, if it is much. Within one arrival that would spoil merges."""
        if max(len(self._outcomes), len(self._memories)) > _MAX_CACHED:
            self._outcomes.clear()
            self._memories.clear()

    def repeat_early_calls(self) -> None:
        """Play the first calls once more, since state outside `memory` may take long to show."""
        for history in self._early:
            try:
                self._replayed(history)
            except RuleError as fault:
                arrivals = instance_text([call.neighbors for call in history])
                cause = f"on {arrivals}, played once more at the end: {fault.cause}"
                raise CertifyError(cause, fault.line, fault.file) from None

    def warnings(self) -> list[str]:
        """What the rule has done so far that may not be what its author meant."""
        floats = [_ROUNDED_FLOAT] if self._dice.met_rounded_float else []
        changes = outside.changed_variables(self.rule, self._variables)
        return [*self.rule.warnings, *floats, *changes]

    def _watched(self, memory: Memory, neighbors: Names, free: Names) -> Outcomes:
        """A global generator is named before any other fault, since it may be that one's cause."""
        before = generators()
        outcomes: Outcomes | RuleError
        try:
            outcomes = self._enumerated(memory, neighbors, free)
        except RuleError as fault:
            outcomes = fault
        after = generators()
        if after.keys() - before.keys():  # the rule has just imported one
            return self._watched(memory, neighbors, free)
        if after != before:
            self._refuse_generators(before)
        if isinstance(outcomes, RuleError):
            raise outcomes
        return outcomes

    def _refuse_generators(self, before: dict[str, object]) -> None:
        if name := used_generator(before):
            cause = (
                f"the rule draws from the global generator of `{name}`, whose outcomes cannot be "
                "enumerated. Draw from rng, as in rng.choice(free)"
            )
            raise self._fault(cause, self._traced_line())

    def _enumerated(self, memory: Memory, neighbors: Names, free: Names) -> Outcomes:
        if len(memory.history) >= MAX_HISTORY:
            raise RuleError(
                f"the rule's memory has changed at {MAX_HISTORY:,} arrivals, which is the limit. "
                "Use fewer arrivals"
            )
        chances: dict[tuple[str | None, Memory], Fraction] = defaultdict(Fraction)
        branches, followed = [Fork((), Fraction(1), memory.facts)], 0
        while branches:
            contents = self._replayed(memory.history)
            room = MAX_BRANCHES - followed - len(branches)
            self._dice.follow(branches.pop(), branches, room)
            choice = self._call(neighbors, free, contents)
            call = RuleCall(neighbors, free, self._dice.branch, choice)
            self._latest = history = (*memory.history, call)
            self._check_choice(call)
            chances[choice, self._memory(history, contents)] += call.branch.chance
            followed += 1
        total = lcm(*(chance.denominator for chance in chances.values()))
        moves = [(*move, int(chance * total)) for move, chance in chances.items()]
        return Outcomes(moves, total, sum(weight for name, _, weight in moves if name is not None))

    def _memory(self, history: tuple[RuleCall, ...], contents: dict[Any, Any]) -> Memory:
        """The memory after these calls: one that is known already, if it is surely the same."""
        twin = self._repeated(history)
        if not contents and not twin:
            return self.empty
        facts = history[-1].branch.facts
        seen, seen_again = Fingerprint(contents), Fingerprint(twin)
        if seen.tokens != seen_again.tokens:
            raise self._fault(NOT_REPEATABLE)
        if (key := seen.key(seen_again)) is None:
            return Memory(history, facts)
        facts = order.linked(facts, seen.draws)
        whole_key = key, order.renumbered(facts, seen.draws)
        return self._memories.setdefault(whole_key, Memory(history, facts))

    def _repeated(self, history: tuple[RuleCall, ...]) -> dict[Any, Any]:
        """Like `_replayed`. Early runs are played often, to catch a hidden coin on small inputs."""
        if len(self._early) < _EARLY_CALLS and not self.rule.is_built_in:
            self._early.append(history)
            for _ in range(_EARLY_REPEATS):
                self._replayed(history)
        return self._replayed(history)

    def _replayed(self, history: tuple[RuleCall, ...]) -> dict[Any, Any]:
        """Start a run, repeat these calls, and return the memory that they leave."""
        contents: dict[Any, Any] = {}
        self._dice.start_run()
        for neighbors, free, branch, choice in history:
            self._dice.follow(branch)
            again = self._call(neighbors, free, contents)
            if not isinstance(again, str | None) or again != choice:
                raise self._fault(NOT_REPEATABLE)
        return contents

    def _call(self, neighbors: Names, free: Names, contents: dict[Any, Any]) -> Any:
        dice, choice = self._dice, None
        try:
            choice = self.rule.function(neighbors, free, contents, self._rng)
        except Refusal as refusal:
            dice.refusal = dice.refusal or refusal  # a draw may belong to other dice
        except (Exception, SystemExit) as error:
            if dice.refusal is None:
                line = last_line(traceback.extract_tb(error.__traceback__), self.rule.file)
                raise self._fault(f"the rule raised {described(error)}", line) from error
        if dice.refusal:
            raise self._fault(dice.refusal.cause, last_line(dice.refusal.frames, self.rule.file))
        if not dice.is_at_end:
            raise self._fault(NOT_REPEATABLE)
        return choice

    def _check_choice(self, call: RuleCall) -> None:
        choice = call.choice
        is_name = isinstance(choice, str)
        if choice is None or (is_name and choice in call.free):
            return
        what = "is already taken" if is_name and choice in call.neighbors else "is not a neighbour"
        cause = f"the rule returned {quote(choice)}, which {what}. Return one of free, or None"
        raise self._fault(cause, self._traced_line())

    def _traced_line(self) -> int | None:
        """The line to blame in the latest run. That of a bad choice is the last one executed."""

        def play() -> None:
            contents: dict[Any, Any] = {}
            self._dice.start_run()
            for neighbors, free, branch, _ in self._latest:
                self._dice.follow(branch)
                with contextlib.suppress(RuleError):
                    self._call(neighbors, free, contents)

        return outside.traced_line(self.rule, play)

    def _fault(self, cause: str, line: int | None = None) -> RuleError:
        return RuleError(cause, line or self.rule.line, self.rule.file)
