"""The steps of a certificate of version 2 or 3, and what each one owes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from math import lcm
from typing import Any, NamedTuple

from .checked_step import CheckedStep
from .conditions import Condition, DualStep
from .errors import CertifyError, require
from .exact import Exact, parse_stated
from .margins import Amount, product_over

FLOW_NOT_NEGATIVE = "flow >= 0"
POURS_ONE_UNIT = "pour is at most 1"
WITHIN_CAPACITY = "flow is within capacity"
COIN_IS_SOUND = "new y add up to the old product"
MAX_BITS = 1 << 16  # in the common denominator of one step, so that no step takes long


class FlowStep(NamedTuple):
    """An arrival's neighbours by number, its flow into each, their α afterwards, and its β."""

    vertices: Sequence[int]
    flows: Sequence[Amount]
    alphas: Sequence[Amount]
    beta: Amount


def _types(values: Iterable[Any]) -> set[type]:
    return set(map(type, values))


def check_shape(steps: Any, offline: int, degree: int) -> bool:
    """Reject a line of steps that is malformed. Return whether any of its values is a text."""
    shape = "each step is [vertices, flows, alphas, beta], with three lists of one length"
    require(type(steps) is list and _types(steps) == {list}, "step", shape)
    require(set(map(len, steps)) == {4}, "step", shape)
    vertices, flows, alphas, betas = zip(*steps, strict=True)
    require(_types(vertices + flows + alphas) == {list}, "step", shape)
    degrees = list(map(len, vertices))
    require(degrees == list(map(len, flows)) == list(map(len, alphas)), "step", shape)
    require(max(degrees) <= degree, "degree", f"an arrival has more than {degree} neighbours")
    if named := list(chain(*vertices)):
        is_declared = _types(named) == {int} and min(named) >= 0 and max(named) < offline
        require(is_declared, "index", "a step names a vertex that is not declared")
    are_distinct = degrees == list(map(len, map(set, vertices)))
    require(are_distinct, "step", "a step names a vertex twice")
    kinds = _types(chain(*flows, *alphas, betas))
    require(kinds <= {int, str}, "step", "a value is an integer, or a number as text")
    return str in kinds


def _amount(written: int | str, scale: int) -> Amount:
    return parse_stated(written) * scale if isinstance(written, str) else written


def _rational_amounts(kind: str, written: Sequence[int | str], scale: int) -> list[Amount]:
    amounts = [_amount(each, scale) for each in written]
    if any(isinstance(amount, Exact) and amount.b for amount in amounts):
        raise CertifyError(f"a {kind} must be rational, with no η in it")
    return amounts


def in_amounts(step: Sequence[Any], scale: int) -> FlowStep:
    """A step as it is written, with each text turned into an amount."""
    vertices, written_flows, written_alphas, beta = step
    flows = _rational_amounts("flow", written_flows, scale)
    alphas = [_amount(alpha, scale) for alpha in written_alphas]
    return FlowStep(vertices, flows, alphas, _amount(beta, scale))


def read_weights(written: Any, count: int, scale: int) -> list[Amount]:
    """The weights of `count` new vertices, as amounts."""
    is_shaped = type(written) is list and len(written) == count and _types(written) <= {int, str}
    require(is_shaped, "weights", "each name has one, which is an integer or a number as text")
    weights = _rational_amounts("weight", written, scale)
    require(min(weights) > 0, "weights", "a weight is not above 0")
    return weights


def gains(flows: Sequence[Amount], weights: Sequence[Amount], scale: int) -> Sequence[Amount]:
    """What each flow adds to P: itself, times its vertex's weight if there are weights."""
    if not weights:
        return flows
    return [product_over(*pair, scale) for pair in zip(flows, weights, strict=True)]


def coin_condition(
    old_loads: Sequence[Amount], loads: Sequence[Amount], one: int
) -> Condition[Any]:
    """With y = 1 − x, the new y of two neighbours add up to at least the product of the old ones.

    Then the coin `CheckedStep.coin` leaves each vertex free with a chance of at most its y.
    """
    product = product_over(one - old_loads[0], one - old_loads[1], one)
    return Condition(COIN_IS_SOUND, (one - loads[0]) + (one - loads[1]), product)


def refuse_long_denominator(amounts: Iterable[Amount]) -> None:
    """Raise a CertifyError if these amounts have no common denominator within the limit."""
    common = 1
    for amount in amounts:
        if isinstance(amount, Exact):
            common = lcm(common, amount.den)
            if common.bit_length() > MAX_BITS:
                cause = f"a step's common denominator is past the limit of {MAX_BITS} bits"
                raise CertifyError(f"{cause}; write its values as decimals")


def conditions(step: CheckedStep) -> list[Condition[Amount]]:
    """What makes the flows a fractional matching, and then the four conditions on the duals.

    A negative flow adds nothing to a load or to the pour, so it cannot hide one that is too large.
    Biased coins are made from the flows, so then no tolerance applies to those.
    """
    old_loads, flows, loads, old_alphas, alphas, beta, delta_p, weights = step.amounts
    zero: Amount = 0
    one: Amount = step.claim.scale
    owed = [Condition(FLOW_NOT_NEGATIVE, flow, zero, i) for i, flow in enumerate(flows)]
    owed.append(Condition(POURS_ONE_UNIT, one, sum((max(zero, flow) for flow in flows), zero)))
    for neighbor, (flow, load) in enumerate(zip(flows, loads, strict=True)):
        if flow > 0:
            owed.append(Condition(WITHIN_CAPACITY, one, load, neighbor))
    if step.claim.has_biased_coins:
        if len(loads) == 2:
            owed.append(coin_condition(old_loads, loads, one))
        for each in owed:
            each.may_miss = False
    targets = [step.claim.ratio * weight for weight in weights or [one] * len(flows)]
    on_duals = DualStep(old_alphas, alphas, beta, delta_p).conditions(targets, zero)
    unit = step.unit
    return owed + [replace(each, unit=unit) for each in on_duals]
