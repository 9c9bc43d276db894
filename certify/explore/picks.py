"""A pick is a rule for `design`: a function from the free neighbours' y to their weights."""

from __future__ import annotations

import contextlib
import math
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from functools import cache, partial
from typing import Any

from ..kernel.errors import CertifyError, quote
from . import rules

Pick = Callable[[list[float]], Iterable[Any]]


def uniform(ys: list[float]) -> list[int]:
    """The same weight for each."""
    return [1] * len(ys)


def _weights(pick: Pick, ys: tuple[float, ...]) -> list[float]:
    file, line, parameters = rules.source_of(pick)
    try:
        answer = pick(list(ys))
        given = list(answer) if isinstance(answer, Iterator) else answer
    except (Exception, SystemExit) as error:
        line = rules.last_line(traceback.extract_tb(error.__traceback__), file) or line
        cause = f"given the y {list(ys)}, the pick raised {rules.described(error)}"
        if parameters not in (None, 1):
            cause += ". A pick takes one argument, the list of the free neighbours' y"
        raise CertifyError(cause, line, file) from error
    weights: list[float] = []
    if not isinstance(given, str | Mapping | Set):  # these have no weight for each position
        with contextlib.suppress(TypeError, ValueError, OverflowError):
            weights = list(map(float, given))
    if len(weights) != len(ys) or min(weights) < 0 or not 0 < sum(weights) < math.inf:
        raise CertifyError(
            f"given the y {list(ys)}, the pick returned {quote(given)}. It must return a list "
            "with a finite weight of at least 0 for each, and not all of them 0",
            line,
            file,
        )
    return weights


def _chances(pick: Pick, ys: tuple[float, ...]) -> list[float]:
    """The pick is asked only where it has a choice. A vertex with y = 0 is never free."""
    if len(ys) == 1 or min(ys) == 0:
        return [1 / len(ys)] * len(ys)
    weights = _weights(pick, ys)
    if _weights(pick, ys) != weights:
        raise CertifyError(
            f"given the y {list(ys)} twice, the pick returned different weights. It must depend "
            "on them alone, with no randomness or state of its own"
        )
    return [weight / sum(weights) for weight in weights]


@contextlib.contextmanager
def lottery_of(
    pick: str | Pick,
) -> Iterator[tuple[str, Callable[[tuple[float, ...]], list[float]]]]:
    """The name of a pick, and a function from y to probabilities that can be called in this block.

    The pick is 'uniform', 'FILE.py:FUNCTION' or a callable.
    """
    with contextlib.ExitStack() as stack:
        if callable(pick):
            name, function = rules.name_of(pick), pick
        elif pick == "uniform":
            name, function = pick, uniform
        elif isinstance(pick, str) and pick.rpartition(":")[0]:
            name, function = pick, stack.enter_context(rules.from_file(pick))
        else:
            raise CertifyError(f"{quote(pick)} is not a pick; name uniform or FILE.py:FUNCTION")
        yield name, cache(partial(_chances, function))
