"""Do the work on a step only once if many steps share its record."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from ..kernel.checked_step import CheckedStep

MOST_SHARED = 1 << 14  # records for which anything is kept
_Function = TypeVar("_Function", bound=Callable[..., Any])


def once_for_each_transition(function: _Function) -> _Function:
    """Cache a function of a step and more arguments. A step with no levels never comes again."""
    cached = lru_cache(maxsize=MOST_SHARED)(function)

    @wraps(function)
    def call(step: CheckedStep, *arguments: Any) -> Any:
        return cached(step, *arguments) if step.levels else function(step, *arguments)

    return cast(_Function, call)
