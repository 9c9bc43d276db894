"""Numbers and failures as a person reads them. No verdict rests on this module."""

from __future__ import annotations

import re
from decimal import MAX_PREC, ROUND_CEILING, Context, Decimal

from .checked_step import StepFails
from .conditions import ALPHA_DOES_NOT_FALL, BETA_NOT_NEGATIVE, EDGE_COVERED, PRIMAL_PAYS
from .errors import Rejected
from .exact import Bounds, Exact
from .flows import COIN_IS_SOUND, FLOW_NOT_NEGATIVE, POURS_ONE_UNIT, WITHIN_CAPACITY
from .totals import PLACES

_LONGEST_RATIO = 30  # characters
_FLOAT_PLACES = 400  # more than the decimal that prints any float has
_FRACTION = re.compile(r"\b([0-9]{1,400})/([0-9]{8,400})\b")  # with a long denominator
_WENT_WRONG = {
    BETA_NOT_NEGATIVE: "beta is negative",
    ALPHA_DOES_NOT_FALL: "an alpha falls",
    PRIMAL_PAYS: "the dual gains more than the primal",
    EDGE_COVERED: "alpha + beta is below the ratio",
    FLOW_NOT_NEGATIVE: "a flow is negative",
    POURS_ONE_UNIT: "an arrival pours more than 1",
    WITHIN_CAPACITY: "a vertex is filled past 1",
    COIN_IS_SOUND: "the new y add up to less than the product of the old ones",
}


def _as_decimal(fraction: re.Match[str]) -> str:
    top, bottom = map(int, fraction.groups())
    if (
        bottom % 5 or 10**_FLOAT_PLACES % bottom
    ):  # a power of two, as in the paper, stays a fraction
        return fraction[0]
    return format(Context(prec=MAX_PREC).divide(top, bottom), "g")


def readable(value: Exact | Bounds) -> str:
    """Exact text that `parse` reads back. A long fraction that is a decimal is written as one."""
    return _FRACTION.sub(_as_decimal, str(value))


def short_ratio(ratio: Exact) -> str:
    """A ratio as it is. One that is long is rounded down to decimals, unless that leaves 0."""
    text, units = readable(ratio), ratio.floor(10**PLACES)
    if len(text) <= _LONGEST_RATIO or units == 0:
        return text
    return f"{Decimal(units // 10**PLACES)}.{units % 10**PLACES:0{PLACES}}"


def at_most(miss: Exact) -> str:
    """A positive number, rounded up to two digits."""
    scale = miss.den << 128
    rounded_up = -(0 - miss).floor(scale)
    return format(Context(prec=2, rounding=ROUND_CEILING).divide(rounded_up, scale), ".1e")


def went_wrong(failure: Rejected) -> str:
    """What is the case, and then in brackets the name of the condition that forbids it."""
    words = failure.detail
    if isinstance(failure, StepFails):
        left, right = readable(failure.fault.left), readable(failure.fault.right)
        words = f"{_WENT_WRONG[failure.condition]}, as {left} < {right}"
    return f"{words} [{failure.condition}]"
