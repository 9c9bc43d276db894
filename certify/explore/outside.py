"""Watch what a rule could use beside its arguments: global generators, and its own variables."""

from __future__ import annotations

import contextlib
import inspect
import random
import sys
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any

from .fingerprint import Fingerprint
from .rules import Rule, definition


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


def traced_line(rule: Rule, call: Callable[[], object]) -> int | None:
    """Make a call, and give the rule's line that uses a global generator, or else its last."""
    before, lines = generators(), []

    def trace(frame: FrameType, event: str, _: object) -> Any:
        if frame.f_code.co_filename != rule.file:
            return None
        if event != "call" and not used_generator(before):
            lines.append(frame.f_lineno)
        return trace

    earlier = sys.gettrace()
    sys.settrace(trace)
    try:
        with contextlib.suppress(Exception):
            call()
    finally:
        sys.settrace(earlier)
    return lines[-1] if lines else None


def _names(code: CodeType) -> list[str]:
    inner = [each for each in code.co_consts if isinstance(each, CodeType)]
    return [*code.co_names, *(name for each in inner for name in _names(each))]


def variables(rule: Rule) -> dict[str, list[object]]:
    """The contents of the globals, enclosing variables and default arguments that a rule names."""
    function = definition(rule.function)
    if not inspect.isfunction(function):
        return {}
    code, scope = function.__code__, function.__globals__
    found = {name: scope[name] for name in _names(code) if name in scope}
    found.update(zip(code.co_freevars, function.__closure__ or (), strict=True))
    for name, parameter in inspect.signature(function).parameters.items():
        found[name] = parameter.default
    if not inspect.isfunction(rule.function):  # a method or an object, which has attributes
        found["self"] = rule.function
    return {name: Fingerprint(value).tokens for name, value in found.items()}


def changed_variables(rule: Rule, before: dict[str, list[object]]) -> list[str]:
    """A warning for each such variable that has changed. It may be a harmless cache or log."""
    return [
        f"the rule changes `{name}`, which is outside memory. If its decisions depend on that, "
        "this result is wrong"
        for name, contents in variables(rule).items()
        if contents != before.get(name)
    ]
