"""The linear program of a row: picks and covers that take its neighbours to given values of y."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix

from ..kernel.level_tables.model import subsets
from .linear import Array, minimise

# From the y of the free neighbours, to the probability of taking each.
Lottery = Callable[[tuple[float, ...]], list[float]]

_BATCH = 40  # rows in one call of the solver, which is then fastest
_MARGIN = 1e-7  # by which a product condition must hold, so that it survives rounding
_TINY = 1e-30  # keeps a divisor above 0
_LARGE = 9.0  # no variable needs more
_EXCESS, _WORST = -2, -1  # the last two variables
_EXCESS_COST, _MEAN_COST = 1000, 1 / 50  # beside the cost 1 of the worst position


class Solved(NamedTuple):
    """For each of some rows: whether its product conditions hold, and the bound on each position
    staying free. `values` has the row's picks and then its terms, in the solver's order.
    """

    fits: Array
    still_free: Array
    values: Array


def _on_the_diagonal(blocks: Array) -> Array:
    """A sparse matrix of blocks that have one shape. scipy's `block_diag` takes far longer."""
    count, height, width = blocks.shape
    block, line, column = blocks.nonzero()
    places = block * height + line, block * width + column
    return csr_matrix((blocks[block, line, column], places), (count * height, count * width))


class RowSolver:
    """Solves rows of one degree. With a `lottery` the picks are fixed, and else they are free.

    A row's variables are its `picks`, the `terms` of its covers, the excess by which a product
    condition fails, and the most by which a position's bound passes its new reserve. It minimises
    first that excess, then that worst position, and then the sum of the bounds.
    """

    def __init__(self, degree: int, lottery: Lottery | None) -> None:
        self.degree, self.lottery = degree, lottery
        self.free_sets = subsets(range(degree), least=1)
        self.kept_sets = self.free_sets[:-1]  # the single positions come first
        self.picks = [(free, at) for free in self.free_sets for at in sorted(free)]
        self.terms = [
            (kept, test) for kept in self.kept_sets for test in self.free_sets if kept <= test
        ]
        self._width = len(self.picks) + len(self.terms) + 2
        self._term_columns = slice(len(self.picks), _EXCESS)
        self._common, self._common_limits = self._common_conditions()

    def _common_conditions(self) -> tuple[Array, Array]:
        """The same for all rows: a pick adds up to at most 1, and covers hold."""
        no_terms, rows = [False] * len(self.terms), []
        for free in self.free_sets:
            rows.append([*(its_free == free for its_free, _ in self.picks), *no_terms, 0, 0])
        for kept, free in self.terms:  # taking one of `kept`, plus the cover, is at least 1
            taken = [its_free == free and at in kept for its_free, at in self.picks]
            covered = [its_kept == kept and test <= free for its_kept, test in self.terms]
            rows.append([*taken, *covered, 0, 0])
        signs = np.array([1.0] * len(self.free_sets) + [-1.0] * len(self.terms))
        return np.array(rows) * signs[:, None], signs

    def solve(self, old_y: Array, new_y: Array, new_reserves: Array) -> Solved:
        """Each argument has a line for each row, and a column for each position."""
        batches = []
        for start in range(0, len(old_y), _BATCH):
            rows = slice(start, start + _BATCH)
            batches.append(self._solve_batch(old_y[rows], new_y[rows], new_reserves[rows]))
        return Solved(*map(np.concatenate, zip(*batches, strict=True)))

    def _relative_bounds(self, old_y: Array) -> Array:
        """By row, kept set and term: the term's weight, divided by the set's product of y.

        The values of y span many powers of ten, and the quotients keep the program well scaled.
        """
        weights = np.zeros((len(old_y), len(self.kept_sets), len(self.terms)))
        for column, (kept, test) in enumerate(self.terms):
            can_be_free = old_y[:, sorted(kept)].all(axis=1)
            others = old_y[:, sorted(test - kept)].prod(axis=1)
            weights[:, self.kept_sets.index(kept), column] = others * can_be_free
        return weights

    def _ranges(self, old_y: Array) -> Array:
        """By row and variable: its least and its largest value."""
        ranges = np.tile([0, _LARGE], (len(old_y), self._width, 1))
        ranges[:, _WORST, 0] = -_LARGE
        if self.lottery:
            for row, ys in enumerate(old_y.tolist()):
                free_ys = (tuple(ys[at] for at in sorted(free)) for free in self.free_sets)
                fixed = np.concatenate([self.lottery(each) for each in free_ys])
                ranges[row, : len(self.picks)] = fixed[:, None]
        return ranges

    def _solve_batch(self, old_y: Array, new_y: Array, new_reserves: Array) -> Solved:
        """The rows are independent, so they are the blocks on the diagonal of one program."""
        count, terms = len(old_y), self._term_columns
        relative = self._relative_bounds(old_y)
        products = np.zeros((count, len(self.kept_sets), self._width))
        products[:, :, terms], products[:, :, _EXCESS] = relative, -1
        shrunk = new_y / old_y.clip(_TINY)
        room = np.stack([shrunk[:, sorted(kept)].prod(axis=1) for kept in self.kept_sets], axis=1)
        room = np.where(room < 1, (room - _MARGIN).clip(0), 1)

        unit = old_y.sum(axis=1, keepdims=True) + _TINY  # in which the single bounds are counted
        bounds = relative[:, : self.degree] * (old_y / unit)[:, :, None]
        singles = np.zeros((count, self.degree, self._width))
        singles[:, :, terms], singles[:, :, _WORST] = bounds, -1

        costs = np.zeros((count, self._width))
        costs[:, terms] = bounds.sum(axis=1) * _MEAN_COST
        costs[:, _EXCESS], costs[:, _WORST] = _EXCESS_COST, 1
        blocks = np.hstack([np.tile(self._common, (count, 1, 1)), products, singles])
        limits = np.hstack([np.tile(self._common_limits, (count, 1)), room, new_reserves / unit])
        matrix = _on_the_diagonal(blocks)
        ranges = self._ranges(old_y).reshape(-1, 2)
        values = minimise(costs.ravel(), matrix, limits.ravel(), ranges).x.reshape(count, -1)
        still_free = (bounds * values[:, None, terms]).sum(axis=2) * unit
        return Solved(values[:, _EXCESS] < _MARGIN / 100, still_free, values[:, :_EXCESS])
