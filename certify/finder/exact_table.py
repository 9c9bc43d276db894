"""From a table in floats to one in fractions, rounded so that its conditions still hold."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import accumulate

import numpy as np

from ..kernel.level_tables.model import FreeTest, LevelTable, LevelValues, Positions, TableRow
from . import reserves
from .assignment import Assignment
from .growth import Y_PLACES
from .row_solver import RowSolver

_PICK_PLACES, _RESERVE_PLACES, _RATIO_PLACES = 9, 10, 6
_SIMPLE = 100  # a fraction with at most this denominator is taken for a float that is very near
_MARGIN = 1e-8  # in the conditions on reserves, for their rounding

Picks = dict[Positions, dict[int, Fraction]]


def _decimal(value: float, places: int) -> Fraction:
    return Fraction(round(max(value, 0) * 10**places), 10**places)


def _share(value: float) -> Fraction:
    """A probability or a coefficient. A third stays a third."""
    simple = Fraction(value).limit_denominator(_SIMPLE)
    return simple if abs(simple - value) < 1e-12 else _decimal(value, _PICK_PLACES)


def _picks(solver: RowSolver, values: list[float]) -> Picks:
    """The likeliest position makes up what a pick lacks of 1."""
    picks: Picks = {free: {} for free in solver.free_sets}
    for (free, at), value in zip(solver.picks, values, strict=True):
        picks[free][at] = _share(value)
    for chances in picks.values():
        chances[max(chances, key=chances.__getitem__)] += 1 - sum(chances.values())
    return picks


def _mended(
    kept: Positions, shares: dict[Positions, Fraction], picks: Picks
) -> dict[Positions, Fraction]:
    """Raise each coefficient of a cover as far as the picks need. Smaller tests come first."""
    for free in shares:
        stays = 1 - sum(picks[free][at] for at in kept)
        covered = sum(share for test, share in shares.items() if test <= free)
        shares[free] += max(stays - covered, 0)
    return {test: share for test, share in shares.items() if share}


def _with_room(
    y: list[Fraction], before: list[int], after: list[int], bounds: dict[Positions, Fraction]
) -> tuple[int, ...]:
    """The new levels, with a set taken back wherever its exact bound passes its product of y.

    The solver takes a tiny bound for 0, and may so have sent a position to the last level.
    """
    levels, lowest = list(after), [max(level, 1) for level in before]
    for kept, bound in bounds.items():
        while bound > math.prod(y[levels[at]] for at in kept):
            movable = [at for at in kept if levels[at] > lowest[at]]
            if not movable:  # the kernel will say so
                break
            levels[max(movable, key=levels.__getitem__)] -= 1
    return tuple(levels)


def _row(
    solver: RowSolver, y: list[Fraction], before: list[int], after: list[int], values: list[float]
) -> tuple[TableRow, list[float]]:
    """A row, and its bound on each position staying free."""
    picks = _picks(solver, values[: len(solver.picks)])
    terms = dict(zip(solver.terms, map(_share, values[len(solver.picks) :]), strict=True))
    weights = {
        test: math.prod((y[before[at]] for at in test), start=Fraction(1))
        for test in solver.free_sets
    }
    covers, bounds = {}, {}
    for kept in solver.kept_sets:
        cover = _mended(kept, {test: terms[kept, test] for test in weights if kept <= test}, picks)
        bound = sum(share * weights[test] for test, share in cover.items())
        if bound >= weights[kept]:  # it is as good to say that they were free before
            cover, bound = {kept: Fraction(1)}, weights[kept]
        covers[kept] = {FreeTest(test): share for test, share in cover.items()}
        bounds[kept] = Fraction(bound)
    row = TableRow(tuple(before), frozenset(), _with_room(y, before, after, bounds), picks, covers)
    return row, [float(bounds[single]) for single in solver.kept_sets[: solver.degree]]


def rounded(solver: RowSolver, found: Assignment) -> LevelTable:
    """Round the picks, mend the covers, and fit the reserves again to the exact bounds."""
    y = [_decimal(value, Y_PLACES) for value in found.y.tolist()]
    lines = zip(found.before.tolist(), found.after.tolist(), found.values.tolist(), strict=True)
    rows, still_free = zip(*(_row(solver, y, *line) for line in lines), strict=True)
    after, last_place = np.array([row.after for row in rows]), 10.0**-_RATIO_PLACES
    fitted = reserves.fit(len(y), found.before, after, np.array(still_free), _MARGIN, last_place)
    ratio = Fraction(math.floor(fitted.ratio * 10**_RATIO_PLACES), 10**_RATIO_PLACES)
    kept = [_decimal(value, _RESERVE_PLACES) for value in fitted.reserves[1:].tolist()]
    lowered = (fitted.floors[1:] - _MARGIN / 10).tolist()
    floors = accumulate([ratio, *(_decimal(value, _RESERVE_PLACES) for value in lowered)], min)
    levels = list(map(LevelValues, y, [1 - ratio, *kept], floors))
    return LevelTable(solver.degree, ratio, 0, levels, list(rows))
