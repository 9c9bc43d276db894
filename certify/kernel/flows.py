"""The steps of a certificate of version 2, and what each one owes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from math import lcm
from typing import Any, NamedTuple

from .checked_step import CheckedStep
from .conditions import Condition, DualStep
from .errors import CertifyError, require
from .exact import Exact, parse_stated
from .margins import Amount

FLOW_NOT_NEGATIVE = "flow >= 0"
POURS_ONE_UNIT = "pour is at most 1"
WITHIN_CAPACITY = "flow is within capacity"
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


def in_amounts(step: Sequence[Any], scale: int) -> FlowStep:
    """A step as it is written, with each text turned into an amount."""

    def amount(written: int | str) -> Amount:
        return parse_stated(written) * scale if isinstance(written, str) else written

    vertices, written_flows, alphas, beta = step
    flows = list(map(amount, written_flows))
    if any(isinstance(flow, Exact) and flow.b for flow in flows):
        raise CertifyError("a flow must be rational, with no η in it")
    return FlowStep(vertices, flows, list(map(amount, alphas)), amount(beta))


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
    """
    _, flows, loads, old_alphas, alphas, beta, delta_p = step.amounts
    zero: Amount = 0
    one: Amount = step.claim.scale
    owed = [Condition(FLOW_NOT_NEGATIVE, flow, zero, i) for i, flow in enumerate(flows)]
    owed.append(Condition(POURS_ONE_UNIT, one, sum((max(zero, flow) for flow in flows), zero)))
    for neighbor, (flow, load) in enumerate(zip(flows, loads, strict=True)):
        if flow > 0:
            owed.append(Condition(WITHIN_CAPACITY, one, load, neighbor))
    duals = DualStep(old_alphas, alphas, beta, delta_p)
    return owed + duals.conditions(step.claim.ratio * one, zero)
