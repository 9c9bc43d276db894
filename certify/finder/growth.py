"""Grow the grid of y one level at a time, each where the rounding of bounds to it costs most."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from .assignment import GAIN, PRICED, Assignment, assign
from .linear import Array
from .row_solver import RowSolver

FEWEST_LEVELS = 3
Y_PLACES = 12  # the decimals of each y
_SMALLEST_Y = 1e-9
_APART = 1e-3  # the least relative distance between two y
_HALVINGS = 16
_PATIENCE = 10  # further levels without a gain, after which no more are tried


def _with_room(y: float) -> float:
    """A little more than y, and relatively more for a small one, so that exact ties fit."""
    return round(y * math.exp(1e-5 * math.log(y) ** 2), Y_PLACES) if y else 0


def _assigned(solver: RowSolver, grid: list[float]) -> Assignment:
    """The table for a grid. Its second y is raised, in place, until it fits the rule.

    A rule that is unfair to fresh neighbours needs that. With a second y of 1, every rule fits.
    """
    while (found := assign(solver, np.array(list(map(_with_room, grid))))) is None:
        gap = 1 - grid[1]
        grid[1] = 1 - 0.9 * gap if gap > 0.05 else 1
    return found


def _wanted_y(solver: RowSolver, old_y: Array, ideal: Array) -> Array:
    """For each row, the least new y that fit, on the line from its ideal bounds to its old y.

    The ideal bounds are those of single positions, and larger sets may need more room.
    """
    low, high = np.zeros((len(old_y), 1)), np.ones((len(old_y), 1))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        new_y = ideal + middle * (old_y - ideal)
        fits = solver.solve(old_y, new_y, np.zeros(old_y.shape)).fits[:, None]
        low, high = np.where(fits, low, middle), np.where(fits, middle, high)
    return ideal + high * (old_y - ideal)


def _next_y(solver: RowSolver, table: Assignment) -> float | None:
    """The new y that would save the priced rows most. A reserve grows about as y² does."""
    y, priced = table.y, table.fitted.prices > PRICED
    if not priced.any():
        return None
    wanted = _wanted_y(solver, y[table.before[priced]], table.ideal[priced])
    present = y[table.after[priced]]

    def saving(option: float) -> float:
        would_take_it = wanted <= option * (1 + _APART / 10)
        saved = (present**2 - option**2).clip(0) * would_take_it
        return float(table.fitted.prices[priced] @ saved.sum(axis=1))

    options = [
        float(option)
        for option in [*wanted.ravel(), y[-2] / 2]
        if _SMALLEST_Y < option < y[1] and abs(y / option - 1).min() > _APART
    ]
    return max(options, key=saving, default=None)


def tables(solver: RowSolver, most_levels: int) -> Iterator[Assignment]:
    """A table for each number of levels in turn. It ends early if further ones are of no use."""
    grid = [1, 1 - 1 / solver.degree, 0]
    best_ratio, best_size = 0.0, len(grid)
    while True:
        table = _assigned(solver, grid)
        yield table
        if table.fitted.ratio > best_ratio + GAIN:
            best_ratio, best_size = table.fitted.ratio, len(grid)
        goes_on = len(grid) < min(most_levels, best_size + _PATIENCE)
        further = _next_y(solver, table) if goes_on else None
        if further is None:
            return
        grid = sorted([*grid, further], reverse=True)
