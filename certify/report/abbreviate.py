"""Numbers and names for places with little room: a table's row, or a label in a picture."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.exact import Bounds, Exact
from ..kernel.margins import CheckedCondition
from ..notation import magnitude, pretty, rounded, scientific
from . import escape
from .grid import width_of


def decimals(value: Bounds, places: int = 6) -> str:
    """About as wide as `places` decimals. Only 0 is shown as 0, and ≈0 may or may not be 0."""
    if not value.is_exact and value.low <= 0 <= value.high:
        return "≈0"
    middle = (value.low + value.high) / 2
    if middle == 0:
        return "0"
    power = magnitude(middle)
    if -places <= power < places - 1:
        return rounded(middle, places - max(0, power))
    return scientific(middle, 1 if abs(power) < 99 else 0)


def margin(value: Bounds, places: int = 6) -> str:
    """The same with its sign."""
    return ("+" if value.low > 0 else "") + decimals(value, places)


def relation(condition: CheckedCondition) -> str:
    """The sign that is true of a condition's two sides; ≈ if their enclosures leave that open."""
    if condition.margin.low >= 0:
        return "≥"
    return "<" if condition.margin.high < 0 else "≈"


def ratio_name(ratio: Exact) -> str:
    """η, or another ratio that is as short as 3/4; or else R."""
    text = pretty(ratio)
    return text if len(text) <= 3 else "R"


def name(text: str, width: int) -> str:
    """A name that is safe on a terminal. If it is too wide, … stands for its middle."""
    text = escape.terminal(text)
    if width_of(text) <= width:
        return text
    kept = min(width, len(text)) - 1
    while width_of(cut := f"{text[: kept - kept // 2]}…{text[len(text) - kept // 2 :]}") > width:
        kept -= 1
    return cut


def _first_names(texts: Sequence[str], width: int) -> str:
    """As many names as fit, and the count of the others: a, b +3."""
    for kept in range(min(len(texts) - 1, width // 3), 0, -1):
        text = f"{escape.terminal(', '.join(texts[:kept]))} +{len(texts) - kept}"
        if width_of(text) <= width:
            return text
    others = f" +{len(texts) - 1}"
    return name(texts[0], width - len(others)) + others if width > len(others) + 1 else "…"


def names(texts: Sequence[str], width: int) -> str:
    """An arrival's neighbours, in a width of at least 4."""
    whole = escape.terminal(", ".join(texts))
    if width_of(whole) <= width:
        return whole
    if len(texts) == 1:
        return name(texts[0], width)
    if len(texts) > 2:
        return _first_names(texts, width)
    room = width - 2
    first = name(texts[0], max(room // 2, room - width_of(escape.terminal(texts[1]))))
    return f"{first}, {name(texts[1], room - width_of(first))}"
