"""Errors: an option that is out of range, and a rule that is stopped at some arrival."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.errors import CertifyError, quote
from ..traces.model import Names

_SHOWN = 12  # arrivals of an instance, in a message


class RuleError(CertifyError):
    """What stopped a rule at one arrival. `located` adds the instance and the step."""


def instance_text(instance: Sequence[Names]) -> str:
    """Arrivals on one line, as in {a, b} {a}. A long instance loses its middle."""
    if len(instance) > _SHOWN:
        return f"{instance_text(instance[: _SHOWN // 2])} … {instance_text(instance[-3:])}"
    return " ".join("{" + ", ".join(names) + "}" for names in instance)


def located(fault: RuleError, instance: Sequence[Names], source: str = "") -> CertifyError:
    """A fault at the last of these arrivals, as an error for the user."""
    where = f"at step {len(instance)} of {instance_text(instance)}{source}"
    return CertifyError(f"{where}: {fault.cause}", fault.line, fault.file)


def whole_number(name: str, value: object, most: int | None = None) -> int:
    """The value of an option that counts something."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise CertifyError(f"--{name} takes a whole number, not {quote(value)}")
    number: int = value.__index__()
    if number < 1 or (most and number > most):
        bounds = f"between 1 and the limit of {most:,}" if most else "at least 1"
        raise CertifyError(f"--{name} must be {bounds}")
    return number
