"""An offline vertex's level, and y = 1 − x, the part of it that is still free.

At the level k, y = 2^−k. Exact numbers stop at a cap: every level above it is "deep", and only
bounds on its y are known. A "sure" vertex has y = 0.
"""

from __future__ import annotations

from .errors import Rejected
from .exact import NOTHING, ONE, ZERO, Bounds, Exact

Level = int | str
CAP = 80
DEEP, SURE = "deep", "sure"
TINY = Exact(1, 0, 2 ** (CAP + 1))  # the greatest y of a deep vertex

FREE: dict[Level, Bounds] = {k: Bounds(Exact(1, 0, 2**k)) for k in range(CAP + 1)}
FREE[DEEP] = Bounds(ZERO, TINY)
FREE[SURE] = NOTHING
LOAD = {level: Bounds(ONE) - y for level, y in FREE.items()}  # x

_LEVEL_WITH = {y.low: level for level, y in FREE.items() if y.is_exact}


def level_of(y: Exact) -> Level:
    """The level of a vertex that has this y."""
    if y in _LEVEL_WITH:
        return _LEVEL_WITH[y]
    if 0 < y <= TINY:
        return DEEP
    raise Rejected("level", f"the rule gives y = {y}, which no level has")
