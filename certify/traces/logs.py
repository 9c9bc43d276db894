"""Line up a run's logged values with an arrival's neighbours."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from ..kernel.errors import CertifyError, quote
from ..kernel.exact import parse, parse_cached
from .model import Gap, Log, Names, Values
from .names import NO_VALUE
from .words import FOR_EACH_NEIGHBOR, WEIGHT

# A field as the source has it: one value for all neighbours, a list in their order, or by name.
Given = str | list[str] | dict[str, str]
Places = list[tuple[int, str]]  # keys such as flow1 and flow2, each after its neighbour's place


class Logs:
    """Checks that a run's logged values are numbers, and puts them in the neighbours' order.

    A place that holds no number is read as a value left out, and is kept as a Gap. If the step then
    fails, the audit blames the input and not the run. `refuse_nan` is for sources that have a null,
    where NaN can only be the result of a calculation.
    """

    def __init__(self, refuse_nan: bool) -> None:
        self.refuse_nan = refuse_nan
        self.unknown_alphas: dict[str, Gap] = {}  # the vertices whose latest α is a gap
        # Of the arrival at hand:
        self.line = 0
        self.gaps: list[Gap] = []
        self.strangers: list[tuple[str, str, str]] = []

    def log(
        self,
        line: int,
        matched: str | None,
        given: dict[str, Given],
        names: list[str],
        neighbors: Names,
    ) -> Log:
        """One arrival's Log, from its decision and the other logged fields, by role.

        `names` are the neighbours as listed, with "" for a gap and with repeats.
        """
        if not given:
            return Log(matched)
        if "." in "".join(given):
            given = _unflattened(given)
        self.line, self.gaps, self.strangers = line, [], []
        if unknown := self.unknown_alphas:
            self.gaps += [unknown.pop(name) for name in neighbors if name in unknown]
        flow, alpha, x = [
            self._each(field, places, given, names, neighbors) if places or field in given else None
            for field, places in _places(tuple(given), FOR_EACH_NEIGHBOR)
        ]
        beta = delta_p = None
        if "beta" in given:
            beta = self._single("beta", given["beta"], bool(neighbors)) or "0"
        if "delta_p" in given:
            delta_p = self._single("delta_p", given["delta_p"], bool(neighbors))
        return Log(matched, flow, alpha, beta, x, delta_p, tuple(self.strangers), tuple(self.gaps))

    def _single(self, field: str, value: Given, needed: bool) -> str | None:
        if isinstance(value, list) and len(value) == 1:  # R, and a tensor, box a single number
            value = value[0]
        if not isinstance(value, str):
            raise CertifyError(f"{field} must be one number, not {quote(value)}")
        if (number := _number(field, value)) is None and needed:
            self._gap(field, value)
        return number

    def _gap(self, field: str, text: str) -> Gap:
        if text.lower() == "nan":
            if self.refuse_nan:
                raise CertifyError(f"{field} is NaN, which is not a number; write null for none")
            text = "NaN"
        self.gaps.append(gap := Gap(field, self.line, text))
        return gap

    def _each(
        self,
        field: str,
        places: Places,
        given: dict[str, Given],
        names: list[str],
        neighbors: Names,
    ) -> Values:
        if places or not isinstance(value := given.get(field), dict):
            return self._aligned(field, neighbors, _owned(field, places, given, names, neighbors))
        if tuple(value) == neighbors:  # as `certify run` writes it
            numbers = tuple([_number(field, text) for text in value.values()])
            if None not in numbers:
                return numbers
        known = set(neighbors)
        for name, text in value.items():
            if name not in known and _number(field, text):
                self.strangers.append((field, name, text))
        return self._aligned(field, neighbors, [(n, value[n]) for n in neighbors if n in value])

    def _aligned(self, field: str, neighbors: Names, given: Iterable[tuple[str, Given]]) -> Values:
        found: dict[str, str] = {}
        unfilled: dict[str, str] = {}
        for name, text in given:
            if not isinstance(text, str):
                raise CertifyError(f"{field} must be one number, not {quote(text)}")
            if _number(field, text) is None:
                unfilled[name] = text
            elif not name:
                _refuse_unless_padding(field, text)
            elif name in found:
                found[name] = _merged(field, name, found[name], text)
            else:
                found[name] = text
        for name, text in unfilled.items():
            if name and name not in found:
                gap = self._gap(field, text)
                if field == "alpha":
                    self.unknown_alphas[name] = gap
        return tuple(map(found.get, neighbors))


def given_weights(
    given: dict[str, Given], names: list[str], neighbors: Names
) -> tuple[tuple[str, str], ...]:
    """The weights in an arrival's record, each after its vertex's name. Some may be gaps."""
    given = _unflattened(given)
    ((_, places),) = _places(tuple(given), (WEIGHT,))
    owned = list(_owned(WEIGHT, places, given, names, neighbors)) or [(n, "") for n in neighbors]
    for name, text in owned:
        if not name and _number(WEIGHT, str(text)):
            _refuse_unless_padding(WEIGHT, str(text))
    return tuple([(name, str(text)) for name, text in owned if name])


def _refuse_unless_padding(field: str, number: str) -> None:
    """In the place of an absent neighbour, only 0 and -1 can stand."""
    if parse_cached(number) not in (0, -1):
        raise CertifyError(f"{field} {quote(number)} is given for an absent neighbour")


def _owned(
    field: str, places: Places, given: dict[str, Given], names: list[str], neighbors: Names
) -> Iterable[tuple[str, Given]]:
    """The values of a field, each after the name of its vertex."""
    if (value := given.get(field)) is None:
        return [(names[at] if at < len(names) else "", given[key]) for at, key in places]
    if places:
        raise CertifyError(f"{field} is given twice: whole, and for each neighbour")
    if isinstance(value, str):
        return [(name, value) for name in neighbors or [""]]
    if isinstance(value, dict):
        return value.items()
    owners = names if len(value) == len(names) else neighbors
    if len(value) != len(owners):
        raise CertifyError(f"{field} has {len(value)} values for {len(names)} neighbours")
    return zip(owners, value, strict=True)


@lru_cache(maxsize=64)
def _places(keys: tuple[str, ...], fields: tuple[str, ...]) -> list[tuple[str, Places]]:
    """Each of the fields, with those of the keys that hold its value for one neighbour."""
    found: dict[str, Places] = {field: [] for field in fields}
    for key in keys:
        field = key.rstrip("0123456789")
        if field in found and field != key:
            found[field].append((int(key.removeprefix(field)) - 1, key))
    return [(field, sorted(places)) for field, places in found.items()]


def _unflattened(given: dict[str, Given]) -> dict[str, Given]:
    """Fields such as alpha.ann and alpha.bob as one alpha, by name. Most are empty in each row."""
    by_name: dict[str, dict[str, str]] = {}
    others = {}
    for key, value in given.items():
        field, _, name = key.partition(".")
        if not name:
            others[key] = value
        elif not isinstance(value, str):
            raise CertifyError(f"{quote(key)} must be one number, not {quote(value)}")
        else:
            by_name.setdefault(field, {}).update({} if value in NO_VALUE else {name: value})
    return {**others, **by_name}


def _number(field: str, text: str) -> str | None:
    """The text if it is a number, and None if it says that there is none."""
    if text in NO_VALUE:
        return None
    try:
        parse(text)
    except CertifyError as error:
        raise CertifyError(f"{field}: {error.cause}") from None
    return text


def _merged(field: str, name: str, first: str, second: str) -> str:
    """For a neighbour that is named twice, flows add up, and other values must be equal."""
    one, other = parse_cached(first), parse_cached(second)
    if field == "flow" and min(one, other) >= 0:
        return str(one + other)
    if field == "flow" or one != other:
        raise CertifyError(f"the two values of {field} for {quote(name)} do not agree")
    return first
