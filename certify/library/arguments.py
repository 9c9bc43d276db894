"""Check the arguments that a user gives to the library, or to a command."""

from __future__ import annotations

import os
import re

from ..auditing.history import EVERY_STEP
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Exact, parse
from ..number import to_text


def positive_number(name: str, value: object, zero: bool = False) -> Exact | None:
    """A positive number given as text or as a Python number; `zero` also allows 0."""
    if value is None:
        return None
    try:
        number = parse(to_text(value))
    except CertifyError as error:
        raise CertifyError(f"--{name}: {error.cause}") from None
    if number < 0 or (number == 0 and not zero):
        raise CertifyError(f"--{name} must be {'at least' if zero else 'above'} 0")
    return number


def expect_path(what: str, path: object, needed: bool = False) -> None:
    """Refuse what is no path. None passes, unless the path is `needed`."""
    if (needed or path is not None) and not isinstance(path, str | os.PathLike):
        raise CertifyError(f"{quote(path)} is not the path of a {what}")
    if path == "":
        raise CertifyError(f"the path of the {what} is empty")


def step_range(steps: str | int | range) -> range:
    """The step numbers, counted from 1, that 'all', N for the first N steps, or 'A-B' selects."""
    if isinstance(steps, range):
        return steps
    if steps == "all":
        return EVERY_STEP
    if found := re.fullmatch(r"(?:([0-9]{1,18})-)?([0-9]{1,18})", str(steps)):
        first, last = int(found[1] or 1), int(found[2])
        if 1 <= first <= last:
            return range(first, last + 1)
    raise CertifyError(f"--steps is all, N for the first N, or A-B from 1 up; not {quote(steps)}")


def step_number(step: object) -> int:
    """The step that --explain names."""
    if not re.fullmatch(r"[0-9]{1,18}", str(step)) or int(str(step)) < 1:
        raise CertifyError(f"--explain takes a step's number, from 1 up; not {quote(step)}")
    return int(str(step))
