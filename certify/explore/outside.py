"""Watch what a rule could use beside its arguments: global generators, and its own variables."""

from __future__ import annotations

import contextlib
import inspect
import sys
from collections.abc import Callable
from types import CodeType, FrameType, FunctionType
from typing import Any

from .fingerprint import Fingerprint
from .generators import generators, used_generator
from .rules import NamedRule, definition


def traced_line(rule: NamedRule, call: Callable[[], object]) -> int | None:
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


def _named_by(function: FunctionType) -> dict[str, Any]:
    """The globals, enclosing variables and default arguments that a function names."""
    code, scope = function.__code__, function.__globals__
    found = {name: scope[name] for name in _names(code) if name in scope}
    found.update(zip(code.co_freevars, function.__closure__ or (), strict=True))
    for name, parameter in inspect.signature(function).parameters.items():
        found[name] = parameter.default
    return found


def _reached_through(value: Any, module: str) -> dict[str, Any]:
    """What a function of the rule's own module names, or what such a class holds."""
    if inspect.ismethod(value):
        value = value.__self__
    if inspect.isfunction(value):
        return _named_by(value) if value.__module__ == module else {}
    found = {}
    for kind in (value if inspect.isclass(value) else type(value)).__mro__:
        if kind.__module__ == module:
            for name, item in vars(kind).items():
                if not name.startswith(("__", "_abc_")) or name == "__call__":
                    found[f"{kind.__name__}.{name}"] = item
    return found


def variables(rule: NamedRule) -> dict[tuple[int, str], list[object]]:
    """The contents of the variables that a rule names, also through its module's own helpers.

    Each is filed under the identity of the function or object that names it, and its name.
    """
    function = definition(rule.function)
    if not inspect.isfunction(function):
        return {}
    found = {(0, "self"): rule.function} if not inspect.isfunction(rule.function) else {}
    waiting, followed = [function, rule.function], set()
    while waiting:
        if id(holder := waiting.pop()) not in followed:
            followed.add(id(holder))
            for name, value in _reached_through(holder, function.__module__).items():
                found[id(holder), name] = value
                waiting.append(value)
    return {place: Fingerprint(value).tokens for place, value in found.items()}


def changed_variables(rule: NamedRule, before: dict[tuple[int, str], list[object]]) -> list[str]:
    """A warning for each such variable that has changed. It may be a harmless cache or log."""
    changed = {
        name
        for (holder, name), contents in variables(rule).items()
        if contents != before.get((holder, name))
    }
    return [
        f"the rule changes `{name}`, which is outside memory. If its decisions depend on that, "
        "this result is wrong"
        for name in sorted(changed)
    ]
