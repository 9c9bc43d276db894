"""One transition: the states of an arrival's neighbours before and after, and its β."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

from .errors import Rejected, quote, require
from .exact import NOTHING, ONE, ZERO, Bounds, Exact, parse
from .lemmas import deficit
from .rules import PAPER_RATIO, conditions, dual_gain, free_after

CAP = 80  # the highest level with exact numbers; every level above it is "deep"
TINY = Exact(1, 0, 2 << CAP)
FREE: dict[int | str, Bounds] = {k: Bounds(Exact(1, 0, 1 << k)) for k in range(CAP + 1)}
FREE |= {"deep": Bounds(ZERO, TINY), "sure": NOTHING}

# A state as written: the level, α (None: what the paper's rule gives a deep vertex), and the
# least β on the vertex's edges, raised to 0 (None: no edge yet).
State = tuple[int | str, str | None, str | None]
UNTOUCHED: State = (0, "0", None)

number = lru_cache(maxsize=4096)(parse)


@lru_cache(maxsize=4096)
def _shared(state: State) -> State:
    """An equal state that was seen before, if any: the same object compares faster."""
    return UNTOUCHED if state == UNTOUCHED else state


class Claim(NamedTuple):
    """What the first line of a certificate says."""

    algorithm: str
    ratio: Exact
    tolerance: Exact


class Transition(NamedTuple):
    old: tuple[State, ...]
    new: tuple[State, ...]
    beta: Bounds
    miss: Exact  # the most by which an inequality may fail; 0 if all hold
    fault: Rejected | None  # the first inequality that is not shown within the tolerance


def alpha_of(algorithm: str, state: State) -> Bounds:
    ratio = PAPER_RATIO[algorithm]
    return Bounds(ratio - TINY, ratio) if state[1] is None else Bounds(number(state[1]))


def _states(value: Any) -> tuple[State, ...]:
    require(type(value) is list and len(value) <= 2, "state", "at most two states are expected")
    for state in value:
        shaped = type(state) is list and len(state) == 3 and type(state[0]) in (int, str)
        shaped = shaped and all(text is None or type(text) is str for text in state[1:])
        require(shaped, "state", f"{quote(state)} is not [level, alpha, least beta]")
        require(state[0] in FREE, "state", f"level {quote(state[0])} is not 0…{CAP}, deep or sure")
        require(state[1] is not None or state[0] == "deep", "state", "only a deep α may be null")
    return tuple(_shared(tuple(state)) for state in value)


def _bounds(value: Any) -> Bounds:
    pair = type(value) is list and len(value) == 2
    return Bounds(parse(value[0]), parse(value[1])) if pair else Bounds(parse(value))


def _restates(record: dict[str, Any], key: str, truth: Bounds) -> None:
    """A stated value must be the derived one, or enclose it where that is an enclosure."""
    stated = _bounds(record[key])
    holds = stated.low <= truth.low and truth.high <= stated.high
    if not holds or stated.is_exact != truth.is_exact:
        raise Rejected(key, f"it is stated as {stated}, but the rule gives {truth}")


def _primal(algorithm: str, old: tuple[State, ...], new: tuple[State, ...]) -> Bounds:
    """Check the new levels, and return ΔP. The new y and ΔP both rise with each old y, so the
    ends of the old enclosures give the ends of the new ones."""
    lows, highs = [FREE[s[0]].low for s in old], [FREE[s[0]].high for s in old]
    low, high = free_after(algorithm, lows), free_after(algorithm, highs)
    level = "sure" if high == 0 else "deep" if high <= TINY else high.den.bit_length() - 1
    for state in new:
        require(state[0] == level, "level", f"the rule gives {level}, not {quote(state[0])}")
    return Bounds(sum((y - low for y in lows), ZERO), sum((y - high for y in highs), ZERO))


def _cited_beta(algorithm: str, old: tuple[State, ...], new: tuple[State, ...]) -> Bounds:
    """Check that the lemma's hypothesis holds before the step and its conclusion after it."""
    ratio = PAPER_RATIO[algorithm]
    for level, alpha, _ in old:
        if alpha is not None:
            require(level != "deep", "lemma", "it does not cover a deep vertex with a stated α")
            if algorithm == "half-half":
                least, most = ratio - (deficit(level) if isinstance(level, int) else 0), ratio
            else:
                least = most = ZERO if level == 0 else ratio - FREE[level].low
            require(least <= number(alpha) <= most, "lemma", f"it does not cover α = {alpha}")
    for level, alpha, _ in new:
        follows = alpha is None or (level == "sure" and number(alpha) == ratio)
        require(follows, "lemma", f"it does not give α = {quote(alpha)}")
    if algorithm == "water-level":
        return Bounds(ONE / 4 * sum(state[0] == 0 for state in old))
    return FREE[new[0][0]]  # 0 ≤ β ≤ d(level) ≤ y


def check_transition(record: dict[str, Any], claim: Claim, lemma_proved: bool) -> Transition:
    algorithm, ratio, tolerance = claim
    old, new = _states(record["old"]), _states(record["new"])
    require(len(old) == len(new), "state", "'old' and 'new' differ in length")
    delta_p = _primal(algorithm, old, new)
    before, after = ([alpha_of(algorithm, state) for state in side] for side in (old, new))
    if any(state[1] is None for state in old + new):
        require(lemma_proved, "lemma", "a null α cites the lemma, whose witnesses are missing")
        beta = _cited_beta(algorithm, old, new)
        owed: list[tuple[str, int | None, Bounds, Bounds]]
        owed = [("alpha + beta >= ratio", 0, Bounds(PAPER_RATIO[algorithm]), Bounds(ratio))]
    else:
        beta = Bounds(parse(record["beta"]))
        owed = list(conditions(before, after, beta, delta_p, Bounds(ratio), NOTHING))
    _restates(record, "beta", beta)
    _restates(record, "delta_p", delta_p)
    _restates(record, "delta_d", dual_gain(before, after, beta))
    for (_, _, was), (_, _, now) in zip(old, new, strict=True):
        least = max(ZERO, beta.low if was is None else min(beta.low, number(was)))
        require(now is not None and number(now) == least, "least beta", f"it should be {least}")
    miss, faults = ZERO, []
    for condition, neighbor, left, right in owed:
        if left.low < right.high:
            miss = max(miss, right.high - left.low)
            if left.low + tolerance < right.high:
                faults.append(Rejected(condition, f"{left} < {right}", (left, right), neighbor))
    faults.sort(key=lambda fault: fault.undecided(tolerance))
    return Transition(old, new, beta, miss, faults[0] if faults else None)
