"""Tell whether an α table fails only because it was rounded, and find one close by that holds.

Each written α stands for a range: the values that could have been rounded to it. The failure is
rounding if the kernel accepts some table within those ranges. This module only proposes tables,
and passes on none that the kernel has not accepted.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..algorithms.alpha import alpha_table, finite_table, split
from ..kernel.errors import CertifyError
from ..kernel.exact import ETA, ONE, ZERO, Exact
from ..kernel.tables import TableFails, check_table
from ..notation import magnitude
from ..rational import to_fraction

# 0.3 is a value that someone chose. It does not stand for anything from 0.25 to 0.35.
_FEWEST_PLACES = 2

# A float that is written with this many places shows its own error, which is larger than that of
# the last digit. Errors double from one level 2^m − 1 to the next, so the leeway is generous.
_DOUBLE_PLACES, _DOUBLE_LEEWAY = 16, ONE / 10**14
_SINGLE_PLACES, _SINGLE_LEEWAY = 9, ONE / 10**7

Witnesses = Mapping[str, object]


class Suggestion(NamedTuple):
    """A ratio and a table α(1)…α(K) that the kernel has accepted."""

    ratio: Exact
    alphas: list[Exact]


class Diagnosis(NamedTuple):
    """What stands behind a table's first failure. With no field set, it is simply a real one."""

    is_rounding: bool = False  # and nothing else is wrong
    further_failure: TableFails | None = None  # a real one, behind a miss in the last digits
    suggestion: Suggestion | None = None


def failing_level(fault: TableFails) -> int:
    """The level whose α is at fault: the one named, or the one that the named pair moves to."""
    return fault.levels[0] if len(fault.levels) == 1 else sum(fault.levels) + 1


def diagnose(
    ratio: Exact, alphas: Sequence[Exact], first: TableFails, witnesses: Witnesses
) -> Diagnosis:
    """Look into a table α(1)…α(K) that the kernel has refused, with the failure `first`."""
    leeway = _leeway(alphas)
    if ratio > ETA or leeway == 0:
        return Diagnosis()
    room = [ZERO if _places(alpha) is None else leeway for alpha in alphas]
    try:
        return _search(ratio, alphas, room, first, witnesses)
    except CertifyError:  # a table close by is past the limits, which leaves the first failure
        return Diagnosis()


def _search(
    ratio: Exact,
    alphas: Sequence[Exact],
    room: Sequence[Exact],
    first: TableFails,
    witnesses: Witnesses,
) -> Diagnosis:
    lows = [alpha - move for alpha, move in zip(alphas, room, strict=True)]
    highs = [alpha + move for alpha, move in zip(alphas, room, strict=True)]
    # A higher α only helps later levels. So if the highest table fails, all within the ranges do.
    highest = _highest_table(ratio, lows, highs)
    if further := _failure(ratio, highest, witnesses):
        if failing_level(further) <= failing_level(first):
            return Diagnosis()
        stops_too_soon = failing_level(further) > len(alphas)
        longer = _longer_table(ratio, max(room), witnesses) if stops_too_soon else None
        return Diagnosis(further_failure=further, suggestion=longer)
    # That table holds, but an author would sooner have the best one, or their own with few changes.
    best = alpha_table(len(alphas), ratio)[1:]
    kept = [ratio if high >= ratio else alpha for alpha, high in zip(alphas, highs, strict=True)]
    for table in best, _highest_table(ratio, lows, kept):
        is_close = all(low <= a <= high for low, a, high in zip(lows, table, highs, strict=True))
        if is_close and not _failure(ratio, table, witnesses):
            return Diagnosis(is_rounding=True, suggestion=Suggestion(ratio, table))
    return Diagnosis(is_rounding=True, suggestion=Suggestion(ratio, highest))


def _highest_table(ratio: Exact, lows: Sequence[Exact], highs: Sequence[Exact]) -> list[Exact]:
    """Each α as high as its range and the earlier levels allow.

    It ends early at a level where no α of the range will do, and the kernel then fails it there.
    """
    table, dips = [ZERO], {0}
    for k, (low, high) in enumerate(zip(lows, highs, strict=True), 1):
        pairs = [(p, k - 1 - p) for p in dips if 2 * p < k and k - 1 - p in dips]
        alpha = min(ratio, high, *(split(p, q, table, ratio).alpha for p, q in pairs))
        table.append(max(alpha, low))
        if alpha < low or ratio - alpha > ONE / 2**k:
            break
        if alpha != ratio:
            dips.add(k)
    return table[1:]


def _longer_table(ratio: Exact, leeway: Exact, witnesses: Witnesses) -> Suggestion | None:
    """The best table for the ratio. η has no finite one, so it is cut to the table's digits."""
    if ratio == ETA:
        scale = 10 ** -magnitude(2 * leeway)
        ratio = Exact(ETA.floor(scale), 0, scale)
    table = finite_table(ratio)[1:]
    return None if _failure(ratio, table, witnesses) else Suggestion(ratio, table)


def _failure(ratio: Exact, alphas: Sequence[Exact], witnesses: Witnesses) -> TableFails | None:
    try:
        check_table(ratio, alphas, witnesses)
    except TableFails as fault:
        return fault
    return None


def _leeway(alphas: Sequence[Exact]) -> Exact:
    """How far rounding can have moved the decimals of a table; 0 if it has none.

    Writers drop zeros at the end, so the longest decimal tells the precision of them all.
    """
    decimals = {to_fraction(a): places for a in alphas if (places := _places(a)) is not None}
    if not decimals:
        return ZERO
    most = max(_FEWEST_PLACES, *decimals.values())
    if most >= _SINGLE_PLACES and all(_is_float(value, most, "f") for value in decimals):
        return _SINGLE_LEEWAY
    if most >= _DOUBLE_PLACES and all(_is_float(v, places, "d") for v, places in decimals.items()):
        return _DOUBLE_LEEWAY
    return Exact(1, 0, 2 * 10**most)


def _places(value: Exact) -> int | None:
    """How many decimal places write the value exactly, or None if no number of them does."""
    twos = (value.den & -value.den).bit_length() - 1
    odd = value.den >> twos
    fives = round(math.log(odd, 5))
    return max(twos, fives) if value.b == 0 and odd == 5**fives else None


def _is_float(value: Fraction, places: int, code: str) -> bool:
    """Whether the value is a float rounded to `places`. `code` is struct's letter for its type."""
    if abs(value) > 1:  # no α is, and it might not fit in a float
        return False
    (nearest,) = struct.unpack(code, struct.pack(code, float(value)))
    return abs(Fraction(nearest) - value) <= Fraction(1, 2 * 10**places)
