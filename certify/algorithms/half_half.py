"""Half-Half (Algorithm 1): its choice, its primal and dual updates, and its expected matching.

The plain functions take any kind of number, so sympy derives the paper's formulas from them too.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from ..kernel.exact import ETA, NOTHING, ONE, Bounds, Exact, parse_cached
from ..sentences import Sentence, calculate, say
from .algorithm import Duals, IntegralAlgorithm, Move, Primal
from .levels import CAP, DEEP, SURE, Level, State, capped, x_at, x_of
from .moves import alpha_of
from .weighted_half_half import WeightedHalfHalf

LAST_BASE_CASE = 7  # the paper's induction starts after this level


def new_level(p: Any, q: Any) -> Any:
    """The level that an arrival on the levels p and q gives to both."""
    return p + q + 1


def delta_p(p: Any, q: Any, x: Callable[[Any], Any] = x_at) -> Any:
    """ΔP of that arrival. `x` gives the primal value at a level."""
    return 2 * x(new_level(p, q)) - x(p) - x(q)


def affordable_alpha(alpha1: Any, alpha2: Any, gain: Any, ratio: Any) -> Any:
    """The common α that spends all of ΔP = `gain`, with β = ratio − α, before its cap."""
    return gain + alpha1 + alpha2 - ratio


def case_of(level: int) -> str:
    """The paper's case for a new level T. T + 1 is a power of two, a sum of two, or neither."""
    if level <= LAST_BASE_CASE:
        return "base"
    return str(min((level + 1).bit_count(), 3))


class HalfHalf(IntegralAlgorithm):
    """Take a free neighbour, by a fair coin if both are free."""

    name = "half-half"
    title = "Half-Half"
    ratio = ETA
    lemma_files = ("definition-8", "claim-11", "lemma-9", "theorem-6")
    expectation_bound = "Claim 7"
    with_weights = WeightedHalfHalf

    def choose(self, free: Sequence[bool], coin: bool) -> int | None:
        """The coin counts only when both neighbours are free."""
        candidates = [position for position, is_free in enumerate(free) if is_free]
        if not candidates:
            return None
        if len(candidates) == 2 and coin:
            return candidates[1]
        return candidates[0]

    def primal(self, p: Level, q: Level) -> Primal:
        """Both move to p + q + 1. A sure neighbour makes the other sure, and a deep one deep."""
        if isinstance(p, int) and isinstance(q, int):
            level = new_level(p, q)
            return Primal(capped(level), Bounds(delta_p(p, q)), case_of(level))
        x1, x2 = x_of(p), x_of(q)
        gain = Bounds(1 - x1.high * x2.high, 1 - x1.low * x2.low)  # `delta_p`, in terms of x
        if SURE in (p, q):
            return Primal(SURE, gain, "sure")
        return Primal(DEEP, gain, "past the cap")

    def duals(self, old: Sequence[State], primal: Primal) -> Duals:
        """Raise both α as far as ΔP pays for, at most to η, and let β make up the rest of η."""
        if primal.level == DEEP:  # by the lemma, β is at most 1 − x
            return Duals(None, Bounds(ONE) - x_of(DEEP))
        if primal.level == SURE:  # ΔP ≥ 1 − x pays for the one deficit that is left
            return Duals(self.ratio, NOTHING)
        alpha1, alpha2 = (parse_cached(state.alpha) for state in old)
        alpha = min(self.ratio, affordable_alpha(alpha1, alpha2, primal.delta_p.low, self.ratio))
        return Duals(alpha, Bounds(self.ratio - alpha))

    def expectation(self) -> ExactExpectation:
        """E|M| by its exact law, with no sampling."""
        return ExactExpectation()

    def aiming_at(self, ratio: Exact) -> HalfHalf:
        """The rule works for any ratio up to η, as in `certify table --ratio`."""
        return _aiming_at(ratio) if ratio < ETA else self

    def tell_primal(self, p: Level, q: Level) -> list[Sentence]:
        """The level p + q + 1 and its x, or why the level is not a number."""
        level = self.primal(p, q).level
        if level == SURE:
            return [say("A sure neighbour is matched already, so the other gets sure: $x′ = 1$.")]
        if isinstance(p, str) or isinstance(q, str):
            return [
                say(f"Both end above level {CAP}, so $x′$ is within ${{:power}}$ of 1.", CAP + 1)
            ]
        total = new_level(p, q)
        return [
            say(
                f"Half-Half moves the levels $p$ and $q$ to $p + q + 1 = {p} + {q} + 1 = {total}$."
            ),
            say("$x′ = 1 − {:power} {:equals}$", total, x_of(level)),
        ]

    def tell_duals(self, move: Move) -> list[Sentence]:
        """α as high as ΔP pays for, and β for the rest."""
        alpha = move.alpha[0]
        if move.new[0].level == SURE:
            return [say("A sure vertex has $α′ {:equals}$, and needs no $β$: $β = 0$.", alpha)]
        alpha1, alpha2 = (alpha_of(self, state) for state in move.old)
        affordable = affordable_alpha(alpha1, alpha2, move.delta_p, Bounds(self.ratio))
        with_values = say("min(η, {})", affordable)
        return [
            say("Both $α$ rise as far as $ΔP$ pays for, and $β$ makes up the rest of $η$."),
            calculate("α′ = min(η, ΔP + α₁ + α₂ − η)", with_values, alpha),
            say("$β = η − α′ {:equals}$", move.beta),
        ]

    def tell_case(self, levels: Sequence[Level], case: str) -> Sentence:
        """The paper's Cases go by the new level T."""
        numbers = [level for level in levels if isinstance(level, int)]
        if len(levels) < 2 or SURE in levels:
            return say(f"The case '{case}', which the paper omits, is in the proof of Theorem 6.")
        if len(numbers) < 2:
            return say("Lemma 9 covers all levels, and so these.")
        total = new_level(*numbers)
        if total <= 3:
            return say(f"The new level {total} is a base case, which Definition 8 gives.")
        if case == "base":
            return say(f"The new level {total} is at most 7: a base case of Lemma 9.")
        kind = {
            "1": "a power of two",
            "2": "a sum of two different powers of two",
            "3": "a sum of three or more different powers of two",
        }[case]
        return say(f"Case {case} of Lemma 9: the new level $T$ has $T + 1 = {total + 1}$, {kind}.")


@lru_cache(maxsize=16)  # moves are cached by the algorithm's identity
def _aiming_at(ratio: Exact) -> HalfHalf:
    algorithm = HalfHalf()
    algorithm.ratio = ratio
    return algorithm


_DEEP = CAP + 1  # free with probability in [0, 2^−(CAP+1)]
_MATCHED = 2 * _DEEP + 2  # surely; no two other levels add up to this


def _repeats_a_root(roots: bytes) -> bool:
    numbers = memoryview(roots).cast("I")
    return len(set(numbers)) < len(numbers)


class ExactExpectation:
    """Half-Half's expected matching size.

    A vertex at level p is free with probability 2^−p, or else 0: when it had an arrival of degree
    1, met a vertex that was surely matched, or met one with which it shares an earlier arrival.
    Two vertices share an earlier arrival exactly when they share a *root*, an arrival on two
    untouched vertices. So only the roots are kept.

    Levels and roots are packed into bytes: on a large trace, the time goes to cache misses.
    """

    def __init__(self) -> None:
        self.levels = bytearray()
        self.roots: list[bytes] = []  # four bytes each; not kept up past the cap
        self.counts: Counter[int] | None = None  # of the levels; kept up once `value` was asked for

    def add(self, arrivals: Iterable[tuple[int, ...]], offline: int) -> None:
        """Take more arrivals, whose neighbours are numbered below `offline`."""
        self.levels += bytes(offline - len(self.levels))
        self.roots += [b""] * (offline - len(self.roots))
        if self.counts is None:
            self._advance(arrivals)
            return
        for arrival in arrivals:  # level 0 adds nothing to the value, so its count may be off
            self.counts.subtract(self.levels[vertex] for vertex in arrival)
            self._advance([arrival])
            self.counts.update(self.levels[vertex] for vertex in arrival)

    def _advance(self, arrivals: Iterable[tuple[int, ...]]) -> None:
        levels, roots = self.levels, self.roots
        for arrival in arrivals:
            if len(arrival) < 2:
                if arrival:
                    levels[arrival[0]] = _MATCHED
                continue
            u, v = arrival
            p, q = levels[u], levels[v]
            level = p + q + 1
            if level == 1:
                roots[u] = roots[v] = u.to_bytes(4)  # no other root has this vertex
            elif level > _MATCHED:
                level = _MATCHED
            elif p == _DEEP or q == _DEEP:
                level = _DEEP
            else:
                roots[u] = roots[v] = joined = roots[u] + roots[v]
                if p and q and _repeats_a_root(joined):
                    level = _MATCHED
                elif level > CAP:
                    level = _DEEP
            levels[u] = levels[v] = level

    def value(self) -> Bounds:
        """E|M| so far: the sum of each vertex's probability of being matched."""
        if self.counts is None:
            self.counts = Counter(self.levels)
        total = NOTHING
        for level, count in (+self.counts).items():
            chance = x_of({_MATCHED: SURE, _DEEP: DEEP}.get(level, level))
            total = total.plus(count, chance)
        return total
