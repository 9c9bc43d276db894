"""The global random generators, which a rule must leave alone."""

from __future__ import annotations

import random
import sys
from typing import Any


def generators() -> dict[str, object]:
    """The state of each global generator that has been imported, by its module's name."""
    states: dict[str, object] = {"random": random.getstate()}
    if get_state := getattr(sys.modules.get("numpy.random"), "get_state", None):
        state = get_state(legacy=False)
        inner = state.pop("state")
        states["numpy.random"] = state, {key: _plain(value) for key, value in inner.items()}
    return states


def _plain(value: Any) -> object:
    return value.tobytes() if hasattr(value, "tobytes") else value


def used_generator(before: dict[str, object]) -> str | None:
    """The name of a global generator whose state has changed."""
    now = generators()
    return next((name for name, state in before.items() if now.get(name) != state), None)
