"""Line up a run's logged values with an arrival's neighbours."""

from __future__ import annotations

from collections.abc import Iterable

from ..algorithms.moves import number
from ..kernel.errors import CertifyError, quote
from .model import Names, Values

NONE_WORDS = frozenset(
    ["", "nan", "NaN", "NA", "<NA>", "N/A", "#N/A", "None", "none", "null", "NULL", "\\N", "-"]
)


def value(field: str, text: str | None) -> str | None:
    """A logged number, checked for its grammar; None if the cell is empty."""
    if text is None or text in NONE_WORDS:
        return None
    try:
        number(text)
    except CertifyError as error:
        raise CertifyError(f"{field}: {error.cause}") from None
    return text


def aligned(field: str, neighbors: Names, given: Iterable[tuple[str, str | None]]) -> Values:
    """One value for each neighbour, from (name, value) pairs in which a name may be a gap."""
    found: dict[str, str] = {}
    for name, cell in given:
        if (text := value(field, cell)) is None:
            continue
        if not name:
            if number(text) not in (0, -1):
                raise CertifyError(f"{field} {quote(text)} is given for a neighbour that is absent")
        elif name not in found:
            found[name] = text
        elif field == "flow":
            found[name] = str(number(found[name]) + number(text))
        elif number(found[name]) != number(text):
            raise CertifyError(f"{quote(name)} is given two different values of {field}")
    return tuple(map(found.get, neighbors))
