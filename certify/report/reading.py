"""What a report says of how the trace was read."""

from __future__ import annotations

import re

from ..auditing.findings import CheckFindings
from ..kernel.errors import quote
from ..notation import plural
from ..traces.model import Reading, ShownArrival

_WIDTH = 88  # of a row's text, which with its label makes 100 columns
_MOST_NAMES = 8  # of one arrival


def _name(name: str) -> str:
    """In quotes unless it is a plain word, so that a space or a stray sign in it shows."""
    return name if re.fullmatch(r"[\w.-]{1,40}", name) else quote(name)


def _arrival(arrival: ShownArrival) -> str:
    names = list(map(_name, arrival.neighbors[:_MOST_NAMES]))
    if more := len(arrival.neighbors) - len(names):
        names.append(f"and {more:,} more")
    text = "{" + ", ".join(names) + "}"
    if arrival.matched is None:
        return text
    return f"{text} → {_name(arrival.matched) if arrival.matched else '(none)'}"


def _first_arrivals(reading: Reading, total: int) -> str:
    """As many of them as fit in a row, and at least one."""
    shown = list(map(_arrival, reading.first_arrivals))
    while len(shown) > 1 and len("  ".join([*shown, "…"])) > _WIDTH:
        shown.pop()
    return "  ".join([*shown, "…"] if total > len(shown) else shown)


def reading_rows(result: CheckFindings) -> list[tuple[str, str]]:
    """How the trace was read, if there was one, as labels and their texts."""
    if not (reading := result.reading):
        return []
    rows = [("trace", reading.source), ("read as", reading.describe())]
    if reading.ignored:
        rows.append(("ignored", ", ".join(reading.ignored)))
    if reading.first_arrivals:
        rows.append(("starts with", _first_arrivals(reading, result.arrivals)))
    return rows


def unweighted(reading: Reading | None, is_weighted: bool) -> str:
    """After a space, a sentence on weights that the source has and the result lacks; or ""."""
    if is_weighted or not (reading and reading.unused_weights):
        return ""
    return f" The claim is unweighted: it ignores {reading.unused_weights}."


def caveat(result: CheckFindings) -> str:
    """The words that end the verdict's line, after a space; or "".

    They name unused weights, and the first doubt about the reading. A refutation has them too,
    since a misread trace can fail where the true one holds.
    """
    doubts = result.reading.doubts if result.reading else ()
    see = f" See the {plural(len(result.warnings), 'warning')}."
    words = unweighted(result.reading, result.weighted)
    if doubts:
        return f"{words} In doubt: {doubts[0].cause}.{see}"
    return words + (see if result.verified and result.warnings else "")
