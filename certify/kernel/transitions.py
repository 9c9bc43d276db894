"""One transition: the states of an arrival's neighbours before and after, and its β."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

from .checked_step import CheckedStep, Levels, Numbers
from .claims import Claim
from .conditions import EDGE_COVERED, Condition, DualStep
from .errors import Rejected, quote, require
from .exact import NOTHING, ZERO, Bounds, Exact, parse_stated
from .levels import CAP, DEEP, FREE, LOAD, SURE, TINY, Level, level_of
from .margins import measure, miss_and_fault
from .rules import RULES
from .rules.rule import Rule, RuleWithLemma


class State(NamedTuple):
    """An offline vertex, with its numbers as the certificate writes them."""

    level: Level
    alpha: str | None  # None: what the rule's lemma gives a deep vertex
    least_beta: str | None  # on its edges so far, raised to 0. None: it has no edge yet


States = tuple[State, ...]
UNTOUCHED = State(0, "0", None)


class Transition(NamedTuple):
    """A transition whose levels and stated values are right. Its inequalities may still fail."""

    old: States
    new: States
    checked: CheckedStep


def alpha_of(rule: Rule, state: State) -> Bounds:
    """A vertex's α. The lemma gives a deep vertex a deficit of at most its y."""
    if state.alpha is None:
        return Bounds(rule.ratio - TINY, rule.ratio)
    return Bounds(parse_stated(state.alpha))


@lru_cache(maxsize=4096)
def _shared(state: State) -> State:
    """An equal state that was seen before, if any: the same object compares faster."""
    return UNTOUCHED if state == UNTOUCHED else state


def _read_state(written: Any) -> State:
    shape = f"{quote(written)} is not [level, alpha, least beta]"
    require(type(written) is list and len(written) == 3, "state", shape)
    state = State(*written)
    require(type(state.level) in (int, str), "state", shape)
    for text in state.alpha, state.least_beta:
        require(text is None or type(text) is str, "state", shape)
    if state.level not in FREE:
        raise Rejected("state", f"level {quote(state.level)} is not 0…{CAP}, deep or sure")
    require(state.alpha is not None or state.level == DEEP, "state", "only a deep α may be null")
    return _shared(state)


def _read_states(written: Any) -> States:
    require(type(written) is list and len(written) <= 2, "state", "at most two states are expected")
    return tuple(map(_read_state, written))


def _check_stated(record: dict[str, Any], key: str, truth: Bounds) -> None:
    """A stated value must be the derived one, or enclose it where that is an enclosure."""
    written = record[key]
    if type(written) is list and len(written) == 2:
        stated = Bounds(parse_stated(written[0]), parse_stated(written[1]))
    else:
        stated = Bounds(parse_stated(written))
    encloses = stated.low <= truth.low and truth.high <= stated.high
    if not encloses or stated.is_exact != truth.is_exact:
        raise Rejected(key, f"it is stated as {stated}, but the rule gives {truth}")


def _free_after(rule: Rule, ys: list[Exact]) -> Exact:
    return rule.free_after(*ys) if len(ys) == 2 else ZERO


def _check_levels(rule: Rule, old: States, new: States) -> Bounds:
    """Check the new levels, and return ΔP.

    The new y and ΔP both rise with each old y, so the ends of the old enclosures give the ends of
    the new ones.
    """
    old_lows = [FREE[state.level].low for state in old]
    old_highs = [FREE[state.level].high for state in old]
    new_low, new_high = _free_after(rule, old_lows), _free_after(rule, old_highs)
    level = level_of(new_high)
    for state in new:
        require(state.level == level, "level", f"the rule gives {level}, not {quote(state.level)}")
    least_gain = sum((y - new_low for y in old_lows), ZERO)
    most_gain = sum((y - new_high for y in old_highs), ZERO)
    return Bounds(least_gain, most_gain)


def _check_citation(lemma: RuleWithLemma, old: States, new: States) -> Bounds:
    """Check the lemma's hypothesis before the step and its conclusion after it, and return β."""
    for state in old:
        if state.alpha is not None:
            require(state.level != DEEP, "lemma", "it does not cover a deep vertex with a stated α")
            covered, alpha = lemma.covered_alphas(state.level), parse_stated(state.alpha)
            require(covered.low <= alpha <= covered.high, "lemma", f"it does not cover α = {alpha}")
    for state in new:
        if state.alpha is not None:
            follows = state.level == SURE and parse_stated(state.alpha) == lemma.ratio
            require(follows, "lemma", f"it does not give α = {quote(state.alpha)}")
    return lemma.cited_beta([state.level for state in old], new[0].level)


def _check_least_beta(before: State, after: State, beta: Bounds) -> None:
    least = beta.low
    if before.least_beta is not None:
        least = min(least, parse_stated(before.least_beta))
    least = max(ZERO, least)
    is_right = after.least_beta is not None and parse_stated(after.least_beta) == least
    require(is_right, "least beta", f"it should be {least}")


def _owed(step: CheckedStep) -> list[Condition[Bounds]]:
    """The four conditions on the duals. A cited lemma gives each, for the rule's own ratio."""
    claim, amounts = step.claim, step.amounts
    duals = DualStep(amounts.old_alphas, amounts.alphas, amounts.beta, amounts.delta_p)
    owed = duals.conditions([Bounds(claim.ratio)] * len(amounts.alphas), NOTHING)
    if step.levels and step.levels.cites_lemma:
        spare = RULES[claim.algorithm].ratio - claim.ratio
        for each in owed:
            each.least_margin = spare if each.name == EDGE_COVERED else ZERO
    return owed


@lru_cache(maxsize=4096)
def _loads_and_flows(old: tuple[Level, ...], new: tuple[Level, ...]) -> list[list[Bounds]]:
    """The loads at the old levels, how far each rises, and the loads at the new levels."""
    old_loads, loads = ([LOAD[level] for level in levels] for levels in (old, new))
    flows = [after - before for before, after in zip(old_loads, loads, strict=True)]
    return [old_loads, flows, loads]


def check_transition(
    record: dict[str, Any], claim: Claim, lemma: RuleWithLemma | None
) -> Transition:
    """Check a transition's line. `lemma` is the claim's rule, once its lemma has been proved."""
    rule = RULES[claim.algorithm]
    old, new = _read_states(record["old"]), _read_states(record["new"])
    require(len(old) == len(new), "state", "'old' and 'new' differ in length")
    delta_p = _check_levels(rule, old, new)
    old_alphas, alphas = ([alpha_of(rule, state) for state in states] for states in (old, new))
    cites_lemma = any(state.alpha is None for state in old + new)
    if not cites_lemma:
        beta = Bounds(parse_stated(record["beta"]))
    elif lemma is None:
        raise Rejected("lemma", "a null α cites the lemma, whose witnesses are missing")
    else:
        beta = _check_citation(lemma, old, new)
    delta_d = DualStep(old_alphas, alphas, beta, delta_p).delta_d(NOTHING)
    for key, truth in ("beta", beta), ("delta_p", delta_p), ("delta_d", delta_d):
        _check_stated(record, key, truth)
    for before, after in zip(old, new, strict=True):
        _check_least_beta(before, after, beta)
    levels = Levels(tuple(state.level for state in old), new[0].level if new else None, cites_lemma)
    old_loads, flows, loads = _loads_and_flows(levels.old, tuple(state.level for state in new))
    numbers = Numbers(old_loads, flows, loads, old_alphas, alphas, beta, delta_p)
    step = CheckedStep(claim, numbers, _owed, levels)
    # All that a lemma leaves to check is that the claim asks for no more than the rule's ratio.
    within_lemma = Condition(EDGE_COVERED, Bounds(rule.ratio), Bounds(claim.ratio), neighbor=0)
    owed = [within_lemma] if cites_lemma else _owed(step)
    step.miss, step.fault = miss_and_fault([measure(each, claim) for each in owed])
    return Transition(old, new, step)
