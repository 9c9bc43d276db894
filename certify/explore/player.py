"""Call a rule on one arrival, over every outcome of its randomness.

A memory is never copied. It is rebuilt by playing the calls that led to it again, which is right
for any Python object, and shows up a rule that does not repeat itself.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from random import Random
from typing import NamedTuple

from ..traces.model import Names
from . import order
from .calls import Caller, RuleCall, RuleRun, is_allowed
from .dice import MAX_BRANCHES, Answers, Fork, for_any_draws
from .faults import NOT_REPEATABLE, OR_SAMPLES, RuleError, located
from .fingerprint import Fingerprint
from .rules import NamedRule

MAX_HISTORY = 1000  # arrivals in a row that each leave a memory which was not seen before
_MAX_CACHED = 100_000  # situations, and memories
_KEPT_BRANCHES = 8  # of a move; state outside `memory` shows as two of them that go on differently
_ROUNDED_FLOAT = (
    "the rule uses a float that looks rounded, as 1 - 1/3 and math.e do, and it is read as the "
    "decimal that prints it. For another value, write a Fraction or use whole weights"
)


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
    branches: list[tuple[str | None, Memory, Answers]]  # some that lead to each move, to recheck


class Player:
    """Works out a rule's outcomes, once for each situation."""

    def __init__(self, rule: NamedRule) -> None:
        self.rule, self._caller = rule, Caller(rule)
        self.empty = Memory((), order.NO_FACTS)
        self.latest = RuleRun(())  # where to look for the cause of a fault
        self._picks = Random(0)  # of the branches to recheck
        self._outcomes: dict[tuple[Memory, Names, Names, int], Outcomes] = {}
        self._memories: dict[Hashable, Memory] = {}

    def outcomes(self, memory: Memory, neighbors: Names, free: Names, seen: int) -> Outcomes:
        """All that the rule may do with this arrival, when it is given `seen` weights.

        A breach of the terms raises RuleError.
        """
        situation = memory, neighbors, free, seen
        if (known := self._outcomes.get(situation)) is None:
            known = self._outcomes[situation] = self._enumerated(*situation)
        return known

    def runs(self, instance: Sequence[Names]) -> Iterator[RuleRun]:
        """Ever more runs on an instance, from what was worked out. Untried branches come first."""
        tried = Counter[tuple[object, ...]]()
        while True:
            memory, taken, calls = self.empty, set[str | None](), list[RuleCall]()
            for position, neighbors in enumerate(instance):
                free = tuple(name for name in neighbors if name not in taken)
                seen = self.rule.seen(position)
                try:
                    outcomes = self.outcomes(memory, neighbors, free, seen)
                except RuleError as fault:
                    raise located(fault, instance[: len(calls) + 1]) from fault.__cause__
                situation, places = (memory, neighbors, free), range(len(outcomes.branches))
                _, _, place = min((tried[situation, at], self._picks.random(), at) for at in places)
                tried[situation, place] += 1
                choice, memory, answers = outcomes.branches[place]
                calls.append(RuleCall(neighbors, free, for_any_draws(answers), choice, seen))
                taken.add(choice)
            yield RuleRun(calls)

    def make_room(self) -> None:
        """Forget what was worked out, if it is much. Within one arrival that would spoil merges."""
        if max(len(self._outcomes), len(self._memories)) > _MAX_CACHED:
            self._outcomes.clear()
            self._memories.clear()

    def warnings(self) -> list[str]:
        """What the rule has done so far that may not be what its author meant."""
        return [_ROUNDED_FLOAT] if self._caller.dice.met_rounded_float else []

    def _enumerated(self, memory: Memory, neighbors: Names, free: Names, seen: int) -> Outcomes:
        if len(memory.history) >= MAX_HISTORY:
            raise RuleError(
                f"the rule's memory has changed at {MAX_HISTORY:,} arrivals, which is the limit. "
                f"Use fewer arrivals. {OR_SAMPLES}"
            )
        caller = self._caller
        chances: dict[tuple[str | None, Memory], Fraction] = defaultdict(Fraction)
        answers: dict[tuple[str | None, Memory], list[Answers]] = defaultdict(list)
        branches, followed = [Fork((), Fraction(1), memory.facts)], 0
        while branches:
            caller.play_again(RuleRun(memory.history))
            room = MAX_BRANCHES - followed - len(branches)
            caller.dice.follow(branches.pop(), branches, room)
            choice = caller.call(neighbors, free, seen)
            branch = caller.dice.branch
            history = (*memory.history, RuleCall(neighbors, free, branch.answers, choice, seen))
            self.latest = RuleRun(history)
            if not is_allowed(choice, free):
                raise caller.bad_choice(self.latest)
            move = choice and str(choice), self._memory(history, branch.facts)
            chances[move] += branch.chance
            answers[move].append(branch.answers)
            followed += 1
        total = lcm(*(chance.denominator for chance in chances.values()))
        moves = [(*move, int(chance * total)) for move, chance in chances.items()]
        matching = sum(weight for name, _, weight in moves if name is not None)
        kept = [
            (*move, each)
            for move, its_branches in answers.items()
            for each in self._picks.sample(its_branches, min(len(its_branches), _KEPT_BRANCHES))
        ]
        return Outcomes(moves, total, matching, kept)

    def _memory(self, history: tuple[RuleCall, ...], facts: order.Facts) -> Memory:
        """The memory that these calls have just left: a known one, if it is surely the same."""
        contents = self._caller.memory
        self._caller.play_again(RuleRun(history))
        twin = self._caller.memory
        if not contents and not twin:
            return self.empty
        seen, seen_again = Fingerprint(contents), Fingerprint(twin)
        if seen.tokens != seen_again.tokens:
            raise self._caller.fault(NOT_REPEATABLE)
        if (key := seen.key(seen_again)) is None:
            return Memory(history, facts)
        facts = order.linked(facts, seen.draws)
        whole_key = key, order.renumbered(facts, seen.draws)
        return self._memories.setdefault(whole_key, Memory(history, facts))
