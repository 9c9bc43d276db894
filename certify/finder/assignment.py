"""For one grid of y: choose the new levels of every row, by local search."""

from __future__ import annotations

from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from . import reserves
from .linear import Array
from .reserves import Fitted
from .row_solver import RowSolver, Solved

_PATIENCE = 3  # rounds without a gain, after which the search stops
GAIN = 1e-6  # less than this is no gain
_NEARLY_ALL = 0.995  # a row that needs this share of its old reserves tries other levels
PRICED = 1e-9  # a row with a higher price holds the ratio down


class Assignment(NamedTuple):
    """A table in floats. `ideal` has each row's bounds if its new y could be anything."""

    y: Array
    before: Array
    after: Array
    values: Array
    ideal: Array
    fitted: Fitted


def _first_fit(
    solver: RowSolver, y: Array, before: Array, ideal: Solved
) -> tuple[Array, Solved] | None:
    """Round each bound up to the grid, and go back a level wherever a row does not fit then.

    It is None if some row does not fit even at its lowest levels. Level 0 is not open to any.
    """
    lowest, guessed_reserves = np.maximum(before, 1), y**2 / 3
    last_level_above = (y >= ideal.still_free[:, :, None] - 1e-14).sum(axis=2) - 1
    after = np.maximum(last_level_above, lowest)
    solved, waiting = Solved(*map(np.copy, ideal)), np.arange(len(before))
    while len(waiting):
        new = after[waiting]
        fits, solved.still_free[waiting], solved.values[waiting] = solver.solve(
            y[before[waiting]], y[new], guessed_reserves[new]
        )
        waiting = waiting[~fits]
        if (after[waiting] == lowest[waiting]).all(axis=1).any():
            return None
        after[waiting] = np.maximum(after[waiting] - 1, lowest[waiting])
    return after, solved


def _demand(fitted: Fitted, before: Array, after: Array, still_free: Array) -> Array:
    """For each row, the old reserves that it needs: for its new ones, for β, and for old edges."""
    uncovered = still_free - fitted.reserves[after]
    beta = np.maximum(uncovered, fitted.floors[after]).max(axis=1)
    owed_to_old_edges = (uncovered - fitted.floors[before]) * (after != before)
    return fitted.reserves[after].sum(axis=1) + beta + owed_to_old_edges.max(axis=1).clip(0)


def _improve(
    solver: RowSolver, y: Array, before: Array, after: Array, solved: Solved, fitted: Fitted
) -> None:
    """Let each tight row move one position, or its first few, by a level. It works in place."""
    singles = np.eye(solver.degree, dtype=int)
    forwards = np.vstack([singles, singles.cumsum(axis=0)])
    steps = [0 * singles[0], *forwards, *-forwards]
    demand = _demand(fitted, before, after, solved.still_free)
    supply = fitted.reserves[before].sum(axis=1)
    tight = np.flatnonzero((fitted.prices > PRICED) | (demand > _NEARLY_ALL * supply))
    lowest, last = np.maximum(before, 1), len(y) - 1
    moves = [[row, *(after[row] + step).clip(lowest[row], last)] for row in tight for step in steps]
    distinct = np.unique(moves, axis=0)
    rows, new = distinct[:, 0], distinct[:, 1:]
    tried = solver.solve(y[before[rows]], y[new], fitted.reserves[new])
    new_demand = _demand(fitted, before[rows], new, tried.still_free)
    for move in np.flatnonzero(tried.fits):
        row = rows[move]
        if new_demand[move] < demand[row] - 1e-10:
            after[row], demand[row] = new[move], new_demand[move]
            solved.still_free[row], solved.values[row] = tried.still_free[move], tried.values[move]


def assign(solver: RowSolver, y: Array) -> Assignment | None:
    """The best table that is found for these y, or None if the second of them is too small."""
    before = np.array(list(combinations_with_replacement(range(len(y)), solver.degree)))
    ideal = solver.solve(y[before], y[before], np.zeros(before.shape))
    start = _first_fit(solver, y, before, ideal)
    if start is None:
        return None
    after, solved = start
    best, idle_rounds = None, 0
    while True:
        fitted = reserves.fit(len(y), before, after, solved.still_free)
        gain = fitted.ratio - best.fitted.ratio if best else 1
        if gain > 0:
            values = solved.values.copy()
            best = Assignment(y, before, after.copy(), values, ideal.still_free, fitted)
        idle_rounds = 0 if gain > GAIN else idle_rounds + 1
        if idle_rounds == _PATIENCE:
            return best
        _improve(solver, y, before, after, solved, fitted)
