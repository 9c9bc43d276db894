"""The reserves and floors that give the best ratio, once every row is settled."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix

from .linear import Array, minimise

_SMALL_COST = 1e-4  # of each reserve, so that of equally good solutions the least is taken


class Fitted(NamedTuple):
    """Each level's reserve and floor. A row's price says how hard it holds the ratio down."""

    reserves: Array
    floors: Array
    prices: Array

    @property
    def ratio(self) -> float:
        """What a fresh vertex does not have to keep in reserve."""
        return float(1 - self.reserves[0])


def fit(
    levels: int,
    before: Array,
    after: Array,
    still_free: Array,
    margin: float = 0,
    ratio_margin: float = 0,
) -> Fitted:
    """Solve the conditions on floors, new edges and old edges, each with a `margin` to spare.

    The ratio may then be lowered by `ratio_margin`, and still be at least the first floor. The
    arrays have a line for each row, and a column for each position.
    """
    # Each of these is a linear form in all the reserves and floors, for each level.
    reserve, floor = np.split(np.eye(2 * levels), 2)
    beta = (reserve[before].sum(axis=1) - reserve[after].sum(axis=1))[:, None]
    moves = before != after
    needed = still_free + margin * (still_free > 0)
    new_edges = reserve[after] + beta
    old_edges = (reserve[after] + floor[before]) * moves[:, :, None]
    above_floor = beta - floor[after.min(axis=1)][:, None]  # the lowest level has the largest
    forms = np.hstack([new_edges, old_edges, above_floor])
    least = np.hstack([needed, needed * moves, margin * moves.any(axis=1, keepdims=True)])

    floors_fall, floor_within_ratio = floor[:-1] - floor[1:], -reserve[0] - floor[0]
    all_forms = np.vstack([forms.reshape(-1, 2 * levels), floors_fall, floor_within_ratio])
    all_least = np.concatenate([least.ravel(), np.zeros(levels - 1), [ratio_margin - 1]])
    costs = reserve[0] + _SMALL_COST * reserve.sum(axis=0)
    ranges = 2 * [*[(0, 1)] * (levels - 1), (0, 0)]
    result = minimise(costs, -csr_matrix(all_forms), -all_least, ranges)
    prices = -result.ineqlin.marginals[: least.size].reshape(least.shape).sum(axis=1)
    return Fitted(result.x[:levels], result.x[levels:], prices)
