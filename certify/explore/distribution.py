"""The exact distribution of a run's state, and how one arrival changes it.

A state is the set of taken vertices, as the bits of an integer, and the rule's memory. Chances are
whole weights over one total, which is much faster than a Fraction for each.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from ..kernel.errors import quote
from ..traces.model import Names
from .faults import OR_SAMPLES, RuleError
from .player import Memory, Outcomes, Player

MAX_STATES = 100_000  # unless the user allows more
MOST_ALLOWED = 10**18  # of any count that has no limit of its own
MAX_DIGITS = 1500  # of a denominator, so that every probability can be read back from a log
_MAX_DENOMINATOR = 10**MAX_DIGITS


class BitArrival(NamedTuple):
    """The neighbours, the bit of each, and all those bits together."""

    names: Names
    bits: tuple[int, ...]
    mask: int
    seen: int = 0  # how many weights the rule is given

    @staticmethod
    def of(names: Names, places: Sequence[int]) -> BitArrival:
        """From the neighbours and the places of their bits."""
        bits = tuple(1 << place for place in places)
        return BitArrival(names, bits, sum(bits))

    def free(self, taken: int) -> Names:
        """The neighbours that are not taken, in order."""
        pairs = zip(self.names, self.bits, strict=True)
        return tuple([name for name, bit in pairs if not taken & bit])


class Distribution(NamedTuple):
    """The weight of each state, and their total."""

    weights: dict[tuple[int, Memory], int]
    total: int


class Stepper:
    """Moves distributions on under one rule, within a limit on the states."""

    def __init__(self, player: Player, max_states: int) -> None:
        self.player, self.max_states = player, max_states
        self.max_memories = max(1, max_states // 4)  # each costs far more than a set of vertices
        self.start = Distribution({(0, player.empty): 1}, 1)

    def step(
        self, before: Distribution, arrival: BitArrival, kept: int = -1
    ) -> tuple[Distribution, list[Fraction]]:
        """The distribution after an arrival, and the chance of each of its edges.

        Only the bits in `kept` are remembered. Leave out those of vertices that never return.
        """
        outcomes = self._outcomes(before, arrival)
        scale = lcm(*(each.total for each in outcomes.values()))
        bits: dict[str | None, int] = {None: 0}
        bits.update(zip(arrival.names, arrival.bits, strict=True))
        flows = dict.fromkeys(bits, 0)
        weights: dict[tuple[int, Memory], int] = defaultdict(int)
        for (taken, memory), weight in before.weights.items():
            moves, total, _, _ = outcomes[taken & arrival.mask, memory]
            unit = weight * (scale // total)
            for choice, new_memory, share in moves:
                weights[(taken | bits[choice]) & kept, new_memory] += unit * share
                flows[choice] += unit * share
            self._check_states(len(weights))
        total = before.total * scale
        chances = [Fraction(flows[name], total) for name in arrival.names]
        if (common := gcd(*weights.values())) > 1:
            weights = {state: weight // common for state, weight in weights.items()}
        check_digits(total // common)
        return Distribution(weights, total // common), chances

    def chance_of_match(self, before: Distribution, arrival: BitArrival) -> Fraction:
        """The chance that an arrival is matched, without the distribution that follows."""
        mask, states = arrival.mask, before.weights.items()
        if self.player.rule.is_built_in:
            return Fraction(sum(w for (taken, _), w in states if mask & ~taken), before.total)
        outcomes = self._outcomes(before, arrival)
        scale = lcm(*(each.total for each in outcomes.values()))
        matched = 0
        for (taken, memory), weight in states:
            _, total, matching, _ = outcomes[taken & mask, memory]
            matched += weight * matching * (scale // total)
        return Fraction(matched, before.total * scale)

    def _outcomes(
        self, before: Distribution, arrival: BitArrival
    ) -> dict[tuple[int, Memory], Outcomes]:
        """For each situation that the rule can meet: the taken neighbours, and the memory."""
        found: dict[tuple[int, Memory], Outcomes] = {}
        memories: set[Memory] = set()
        self.player.make_room()
        for taken, memory in before.weights:
            situation = taken & arrival.mask, memory
            if situation not in found:
                free = arrival.free(taken)
                try:
                    outcomes = self.player.outcomes(memory, arrival.names, free, arrival.seen)
                except RuleError as fault:
                    if fault.file:
                        fault.cause = f"with free = {quote(free)}, {fault.cause}"
                    raise
                found[situation] = outcomes
                memories.update([new_memory for _, new_memory, _ in outcomes.moves])
                self._check_memories(len(memories))
        return found

    def _check_states(self, states: int) -> None:
        if states > self.max_states:
            raise RuleError(
                f"the run can be in more than {self.max_states:,} states, which is the limit. A "
                "state is the rule's memory and the taken vertices that arrive again. Use fewer "
                "offline vertices or arrivals, keep less in memory, or raise --max-states. "
                f"{OR_SAMPLES}"
            )

    def _check_memories(self, memories: int) -> None:
        if memories > self.max_memories:
            raise RuleError(
                f"the run can be in states with more than {self.max_memories:,} different "
                "memories, which is the limit: a quarter of that on states. Use fewer offline "
                f"vertices or arrivals, keep less in memory, or raise --max-states. {OR_SAMPLES}"
            )


def check_digits(denominator: int) -> None:
    """Raise RuleError if an exact value has become too long."""
    if denominator >= _MAX_DENOMINATOR:
        raise RuleError(
            f"a denominator has more than {MAX_DIGITS:,} digits, which is the limit. Use fewer "
            f"arrivals, or probabilities with fewer digits. {OR_SAMPLES}"
        )
