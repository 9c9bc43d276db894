"""Line up a run's logged values with an arrival's neighbours."""

from __future__ import annotations

from collections.abc import Iterable

from ..kernel.errors import CertifyError, quote
from ..kernel.exact import parse_cached
from .model import Log, Names, Reading, Values

NONE_WORDS = frozenset(["", *r"nan NaN NA <NA> N/A n/a #N/A None none null NULL \N -".split()])

# A field as the source has it: one value for all neighbours, a list in their order, or by name.
Given = str | list[str] | dict[str, str]
_PER_NEIGHBOR = {field: {field, f"{field}1", f"{field}2"} for field in ("flow", "alpha", "x")}


class Logs:
    """Checks that a run's logged values are numbers, and puts them in the neighbours' order.

    `strict` refuses NaN for a value. Otherwise it means "none", as numpy writes it.
    """

    def __init__(self, reading: Reading, strict: bool) -> None:
        self.reading, self.strict = reading, strict

    def log(
        self, matched: str | None, given: dict[str, Given], names: list[str], neighbors: Names
    ) -> Log:
        """One arrival's Log, from its decision and the other logged fields, by role.

        `names` are the neighbours as listed, with "" for a gap and with repeats.
        """
        if not given:
            return Log(matched)
        strangers: list[tuple[str, str, str]] = []
        flow, alpha, x = [
            None
            if keys.isdisjoint(given)
            else self._each(field, given, names, neighbors, strangers)
            for field, keys in _PER_NEIGHBOR.items()
        ]
        beta = delta_p = None
        if "beta" in given:
            beta = self._value("beta", given["beta"], bool(neighbors)) or "0"
        if "delta_p" in given:
            delta_p = self._value("delta_p", given["delta_p"], bool(neighbors))
        return Log(matched, flow, alpha, beta, x, delta_p, tuple(strangers))

    def _value(self, field: str, text: Given, needed: bool = True) -> str | None:
        if not isinstance(text, str):
            raise CertifyError(f"{field} must be one number, not {quote(text)}")
        if text not in NONE_WORDS:
            try:
                parse_cached(text)
            except CertifyError as error:
                raise CertifyError(f"{field}: {error.cause}") from None
            return text
        if needed and text.lower() == "nan":
            if self.strict:
                raise CertifyError(f"{field} is NaN, which is not a number; write null for none")
            self.reading.warn(f"a NaN for {field} was read as no value")
        return None

    def _each(
        self,
        field: str,
        given: dict[str, Given],
        names: list[str],
        neighbors: Names,
        strangers: list[tuple[str, str, str]],
    ) -> Values:
        if (value := given.get(field)) is None:
            pair = given.get(f"{field}1", ""), given.get(f"{field}2", "")
            return self._aligned(field, neighbors, zip([*names, "", ""], pair, strict=False))
        if field + "1" in given or field + "2" in given:
            raise CertifyError(f"{field} is given twice: whole, and for each neighbour")
        if isinstance(value, str):
            return self._aligned(field, neighbors, [(name, value) for name in neighbors or [""]])
        if isinstance(value, list):
            owners = names if len(value) == len(names) else neighbors
            if len(value) != len(owners):
                raise CertifyError(f"{field} has {len(value)} values for {len(names)} neighbours")
            return self._aligned(field, neighbors, zip(owners, value, strict=True))
        for name in value:
            if name not in neighbors and (text := self._value(field, value[name])):
                strangers.append((field, name, text))
        return tuple([self._value(field, value.get(name, "")) for name in neighbors])

    def _aligned(self, field: str, neighbors: Names, given: Iterable[tuple[str, Given]]) -> Values:
        found: dict[str, str] = {}
        for name, cell in given:
            if (text := self._value(field, cell, bool(name))) is None:
                continue
            if not name:
                if parse_cached(text) not in (0, -1):
                    raise CertifyError(f"{field} {quote(text)} is given for an absent neighbour")
            elif name not in found:
                found[name] = text
            elif (
                field == "flow"
                and min(parts := [parse_cached(found[name]), parse_cached(text)]) >= 0
            ):
                found[name] = str(sum(parts))
            elif field == "flow" or parse_cached(found[name]) != parse_cached(text):
                raise CertifyError(f"the two values of {field} for {quote(name)} do not agree")
        return tuple(map(found.get, neighbors))
