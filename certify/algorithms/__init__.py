"""The algorithms as the producer of a certificate runs them: one module and one entry for each.

The kernel states the same rules in other terms, and shares no code with these.
"""

from __future__ import annotations

from ..kernel.claims import CUSTOM as CUSTOM
from ..kernel.errors import CertifyError, quote
from .algorithm import Algorithm
from .half_half import HalfHalf
from .water_level import WaterLevel

# The order matters: where a trace leaves the choice open, the first that fits is taken.
ALGORITHMS: dict[str, Algorithm] = {each.name: each for each in [HalfHalf(), WaterLevel()]}
DEFAULT = next(iter(ALGORITHMS.values()))


def named(name: object) -> Algorithm:
    """The algorithm that a user or a file names."""
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise CertifyError(f"the algorithm {quote(name)} is not {' or '.join(ALGORITHMS)}")
    return ALGORITHMS[name]


def named_or_custom(name: object) -> Algorithm | None:
    """The same, and None for a custom algorithm."""
    return None if name == CUSTOM else named(name)


def title_of(name: str) -> str:
    """What prose calls the algorithm with this name, which may be CUSTOM."""
    return "a custom algorithm" if name == CUSTOM else named(name).title


def for_any_degree() -> Algorithm:
    """The first algorithm that takes more than two neighbours."""
    return next(each for each in ALGORITHMS.values() if each.at_degree)


def logging_decisions_as(field: str) -> Algorithm:
    """The first algorithm whose runs log their decisions in this field, 'matched' or 'flow'."""
    return next(each for each in ALGORITHMS.values() if each.decision_field == field)
