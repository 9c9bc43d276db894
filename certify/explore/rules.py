"""From what a user names, to a function that can be called. A rule's file is run as Python."""

from __future__ import annotations

import contextlib
import functools
import inspect
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from types import ModuleType
from typing import Any, NamedTuple

from ..kernel.errors import CertifyError, quote
from ..traces.level_tables import shipped_path
from .builtin import BUILT_IN, DEGREES, SHIPPED_TABLE, table_rule
from .seen_weights import InstanceWeights

Function = Callable[..., Any]
GivenRule = str | os.PathLike[str] | Function
_MODULE = "certify_rule"  # the `__name__` of a rule's file


class NamedRule(NamedTuple):
    """A function, with the place of its definition if that is known.

    A level table counts as built in. `degree` is the most neighbours that a built-in rule takes.
    It has `weights` only if the instance has them and the function asks for them.
    """

    name: str
    function: Function
    file: str | None = None
    line: int | None = None
    is_built_in: bool = False
    degree: int | None = None
    weights: InstanceWeights | None = None

    def given(self, weights: InstanceWeights | None) -> NamedRule:
        """The rule for an instance with these weights, or with none."""
        parameter = _weights_parameter(self.function)
        if parameter and weights is None and parameter.default is parameter.empty:
            cause = "the rule has a parameter `weights`, which only `expect --weights` fills"
            raise CertifyError(f"{cause}; give it a default", self.line, self.file)
        return self._replace(weights=weights if parameter else None)

    @property
    def has_spare_parameter(self) -> bool:
        """Whether it has more than the four, and none of them is filled with weights."""
        _, _, parameters = source_of(self.function)
        is_plain = inspect.isfunction(self.function) and not self.is_built_in
        return is_plain and (parameters or 0) > 4 and not self.weights

    def seen(self, position: int) -> int:
        """How many weights the rule is given at the arrival in this position."""
        return self.weights.seen[position] if self.weights else 0


def _weights_parameter(function: Function) -> inspect.Parameter | None:
    """The parameter `weights`, if the function has one beside the four that every rule has."""
    try:
        parameters = inspect.signature(function).parameters
    except ValueError:  # it has no signature
        return None
    found = parameters.get("weights")
    is_extra = found and (found.kind is found.KEYWORD_ONLY or "weights" not in [*parameters][:4])
    return found if is_extra else None


def _is_table(rule: str) -> bool:
    return rule.lower().removesuffix(".gz").endswith(".json")


def file_of(rule: str) -> str | None:
    """The FILE of 'FILE.py:FUNCTION', or the path of a level table. None for any other text."""
    return rule if _is_table(rule) else rule.rpartition(":")[0] or None


def name_of(function: Any) -> str:
    """What a report calls a callable."""
    name = getattr(function, "__name__", None)
    return str(name or getattr(definition(function), "__qualname__", "rule"))


def definition(function: Any) -> Any:
    """The plain function behind a decorator, a partial, a method or a callable object."""
    function = inspect.unwrap(function)
    if isinstance(function, functools.partial):
        return definition(function.func)
    if inspect.ismethod(function):
        return definition(function.__func__)
    return function if inspect.isroutine(function) else type(function).__call__


def source_of(function: Any) -> tuple[str, int, int] | tuple[None, None, None]:
    """The file and line of a callable's definition, and how many parameters that has, if known."""
    code = getattr(definition(function), "__code__", None)
    return (code.co_filename, code.co_firstlineno, code.co_argcount) if code else (None, None, None)


def last_line(frames: Iterable[traceback.FrameSummary], file: str | None) -> int | None:
    """The line of the innermost frame that is in this file."""
    lines = [frame.lineno for frame in frames if frame.filename == file]
    return lines[-1] if lines else None


def described(error: BaseException) -> str:
    """An exception as the last line of its traceback has it."""
    return f"{type(error).__name__}: {error}".removesuffix(": ")


@contextlib.contextmanager
def opened(rule: GivenRule) -> Iterator[NamedRule]:
    """A built-in's name, a level table, 'FILE.py:FUNCTION' or a callable, for use in this block."""
    rule = os.fspath(rule) if isinstance(rule, os.PathLike) else rule
    if callable(rule):
        yield _checked(name_of(rule), rule)
    elif isinstance(rule, str) and rule in BUILT_IN:
        yield NamedRule(rule, BUILT_IN[rule], is_built_in=True, degree=DEGREES.get(rule))
    elif isinstance(rule, str) and (rule == SHIPPED_TABLE or _is_table(rule)):
        function, degree = table_rule(shipped_path() if rule == SHIPPED_TABLE else rule)
        yield NamedRule(rule, function, is_built_in=True, degree=degree)
    elif isinstance(rule, str) and file_of(rule):
        with from_file(rule) as function:
            yield _checked(rule, function)
    else:
        known = ", ".join([*BUILT_IN, SHIPPED_TABLE, "a level table's FILE.json"])
        raise CertifyError(f"{quote(rule)} is not a rule; name {known} or FILE.py:FUNCTION")


@contextlib.contextmanager
def from_file(given: str) -> Iterator[Any]:
    """The function that 'FILE.py:FUNCTION' names, for use in this block."""
    path, _, name = given.rpartition(":")
    with _imported(path) as module:
        yield _function(module, name, path)


def _checked(name: str, function: Function) -> NamedRule:
    file, line, parameters = source_of(function)
    more = {"weights": None} if _weights_parameter(function) else {}
    try:
        inspect.signature(function, follow_wrapped=False).bind((), (), {}, None, **more)
    except TypeError:
        cause = "a rule takes four arguments: neighbors, free, memory and rng; and maybe `weights`"
        if inspect.isclass(function):
            cause += f". {function.__name__} is a class; name an instance of it"
        elif parameters == 1:
            cause += ". To play a pick, make a table with `certify design --pick`, and name that"
        raise CertifyError(cause, line, file) from None
    except ValueError:  # it has no signature, so the first call will tell
        pass
    return NamedRule(name, function, file, line)


def _function(module: ModuleType, name: str, path: str) -> Function:
    function = getattr(module, name, None)
    if callable(function):
        return function  # type: ignore[no-any-return]
    own = [
        key
        for key, value in vars(module).items()
        if inspect.isfunction(value) and value.__module__ == _MODULE
    ]
    others = f"; it defines {', '.join(own)}" if own else ""
    raise CertifyError(f"it has no function {quote(name)}{others}", file=path)


@contextlib.contextmanager
def _imported(path: str) -> Iterator[ModuleType]:
    """Run a file as a module. Like a script, it can import the files beside it."""
    module, folder = ModuleType(_MODULE), os.path.dirname(os.path.abspath(path))
    module.__file__ = path
    sys.modules[_MODULE] = module
    sys.path.append(folder)  # last, so that it hides nothing that certify has yet to import
    try:
        _execute(path, module)
        yield module
    finally:
        sys.modules.pop(_MODULE, None)
        with contextlib.suppress(ValueError):
            sys.path.remove(folder)


def _execute(path: str, module: ModuleType) -> None:
    try:
        with open(path, "rb") as stream:
            code = compile(stream.read(), path, "exec", dont_inherit=True)
    except OSError as error:
        raise CertifyError(f"cannot read it: {error.strerror}", file=path) from None
    except SyntaxError as error:
        raise CertifyError(f"it is not valid Python: {error.msg}", error.lineno, path) from None
    except ValueError as error:
        raise CertifyError(f"it is not valid Python: {error}", file=path) from None
    try:
        exec(code, vars(module))
    except (Exception, SystemExit) as error:
        line = last_line(traceback.extract_tb(error.__traceback__), path)
        raise CertifyError(f"running the file raised {described(error)}", line, path) from error
