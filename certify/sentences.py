"""A sentence with exact values in it, before it is set as text, LaTeX or HTML.

Mathematics stands between $…$. Each value has a field in the template, whose word picks its form:

    {}          exact                                 3/4 - η
    {:term}     the same, in brackets if it has a sign   (3/4 - η)
    {:decimal}  in decimals                           0.032228
    {:equals}   both, each after its relation         = 3/4 - η ≈ 0.032228
    {:power}    one half to this power                2^-7
    {:name}     a vertex's name, outside $…$
    {:text}     any other text from outside, likewise
"""

from __future__ import annotations

from typing import NamedTuple

from .kernel.exact import Bounds, Exact
from .notation import is_rounding_residue

FieldValue = Bounds | Exact | int | str


class Sentence(NamedTuple):
    """A template, and the values of its fields in order."""

    template: str
    values: tuple[FieldValue, ...] = ()
    tells_a_failure: bool = False  # then a page marks its line


def say(template: str, *values: FieldValue) -> Sentence:
    """A sentence from its template and its values."""
    return Sentence(template, values)


def alarm(template: str, *values: FieldValue) -> Sentence:
    """The same, for one that tells what fails."""
    return Sentence(template, values, tells_a_failure=True)


def calculate(formula: str, with_values: Sentence, result: Bounds | Exact) -> Sentence:
    """formula = the same with its values put in = result. Only short, exact values are put in."""
    bounds = [value for value in with_values.values if isinstance(value, Bounds)]
    if any(not value.is_exact or is_rounding_residue(value.low) for value in bounds):
        return say(f"${formula} {{:equals}}$", result)
    return say(f"${formula} = {with_values.template} {{:equals}}$", *with_values.values, result)
