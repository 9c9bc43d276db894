"""What a report says of how the trace was read."""

from __future__ import annotations

from ..notation import plural
from ..replay.results import CheckResult


def reading_rows(result: CheckResult) -> list[tuple[str, str]]:
    """How the trace was read, if there was one, as labels and their texts."""
    if not (reading := result.reading):
        return []
    rows = [("trace", reading.source), ("read as", reading.describe())]
    if reading.ignored:
        rows.append(("ignored", ", ".join(reading.ignored)))
    return rows


def caveat(result: CheckResult) -> str:
    """The sentence that ends the verdict's line if there are warnings, after a space; or ""."""
    if result.verified and result.warnings:
        return f" See the {plural(len(result.warnings), 'warning')}."
    return ""
