"""Keep Python's garbage collector from slowing a long audit or check."""

from __future__ import annotations

import contextlib
import gc
from collections.abc import Iterator

_THRESHOLD = 200_000  # new containers between two searches for cycles; Python's own is about 700


@contextlib.contextmanager
def rare_collections() -> Iterator[None]:
    """Search for cycles seldom: an audit makes millions of small tuples and next to no cycles.

    A threshold that is off or high already is left alone, as it may be another thread's doing.
    """
    with contextlib.ExitStack() as stack:
        if 0 < (before := gc.get_threshold()[0]) < _THRESHOLD:
            stack.callback(gc.set_threshold, before)
            gc.set_threshold(_THRESHOLD)
        yield
