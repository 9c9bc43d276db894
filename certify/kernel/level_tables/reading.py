"""From the JSON of a level table to its model. A file of the wrong shape is a CertifyError."""

from __future__ import annotations

import json
from collections.abc import Callable, Collection
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

from ..errors import CertifyError, quote
from ..exact import parse
from ..records import without_repeats
from .laws import SPECIAL_STEPS
from .model import FreeTest, LevelTable, LevelValues, Positions, TableRow, subsets, word

FORMAT, VERSION = "certify-levels", 1
MOST_LEVELS = {2: 64, 3: 38, 4: 20, 5: 14}  # by degree, which keeps the rows under 10,000
MAX_DIGITS = 40  # of a numerator or a denominator
MAX_BYTES = 1 << 26

LevelOrRow = TypeVar("LevelOrRow")


def check_size(degree: int, levels: int) -> None:
    """Raise a CertifyError unless a table of this size is within the limits."""
    if degree not in MOST_LEVELS:
        raise CertifyError(f"a table has a degree from 2 to {max(MOST_LEVELS)}, not {degree}")
    most = MOST_LEVELS[degree]
    if not 2 <= levels <= most:
        raise CertifyError(f"at degree {degree} a table has from 2 to {most} levels, not {levels}")


def _number(text: object) -> Fraction:
    value = parse(text)
    if value.b or max(abs(value.a), value.den) >= 10**MAX_DIGITS:
        raise CertifyError(f"{quote(text)} is no fraction of numbers of up to {MAX_DIGITS} digits")
    return Fraction(value.a, value.den)


def _whole(text: object) -> int:
    value = _number(text)
    if value.denominator != 1 or value < 0:
        raise CertifyError(f"{quote(text)} is not one of 0, 1, 2, …")
    return value.numerator


def _object(
    value: Any, name: str, needed: Collection[str], optional: Collection[str] = ()
) -> dict[str, Any]:
    """A JSON object that has the `needed` keys, and others only if they are `optional`."""
    if not isinstance(value, dict):
        raise CertifyError(f"{name} must be a JSON object")
    for key in value:
        if key not in needed and key not in optional:
            raise CertifyError(f"{name} cannot have the key {quote(key)}")
    for key in needed:
        if key not in value:
            raise CertifyError(f"{name} lacks the key {quote(key)}")
    return value


def _list(value: Any, name: str, length: int | None = None) -> list[Any]:
    if not isinstance(value, list) or length not in (None, len(value)):
        raise CertifyError(f"{name} must be a list{f' of {length} numbers' if length else ''}")
    return value


def _numbered(
    kind: str, first: int, items: list[Any], read: Callable[[Any], LevelOrRow]
) -> list[LevelOrRow]:
    """Read the levels or the rows. An error says which of them it is about."""
    parts = []
    for number, item in enumerate(items, first):
        try:
            parts.append(read(item))
        except CertifyError as error:
            raise CertifyError(f"{kind} {number}: {error.cause}") from None
    return parts


def _level(value: Any) -> LevelValues:
    fields = _object(value, "it", LevelValues._fields)
    return LevelValues(*(_number(fields[key]) for key in LevelValues._fields))


@cache
def _sets_by_word(degree: int, least: int) -> dict[str, Positions]:
    return {word(positions): positions for positions in subsets(range(degree), least)}


@cache
def _tests_by_word(degree: int) -> dict[str, FreeTest]:
    sets = subsets(range(degree))
    choices = [either for either in sets if len(either) in (0, 2)]
    tests = [FreeTest(each, either) for each in sets for either in choices if not each & either]
    return {str(test): test for test in tests}


def _picks(value: Any, degree: int) -> dict[Positions, dict[int, Fraction]]:
    """A neighbour that is the only free one is taken, and the file does not say so."""
    picks = {frozenset([at]): {at: Fraction(1)} for at in range(degree)}
    sets = _sets_by_word(degree, 2)
    for name, chances in _object(value, "'pick'", sets).items():
        numbers = map(_number, _list(chances, f"the pick for {name}", len(name)))
        picks[sets[name]] = dict(zip(sorted(sets[name]), numbers, strict=True))
    return picks


def _covers(value: Any, degree: int) -> dict[Positions, dict[FreeTest, Fraction]]:
    sets, tests, covers = _sets_by_word(degree, 1), _tests_by_word(degree), {}
    for name, cover in _object(value, "'cover'", list(sets)[:-1]).items():
        shares = _object(cover, f"the cover of {name}", (), tests)
        covers[sets[name]] = {tests[test]: _number(share) for test, share in shares.items()}
    return covers


def _row(value: Any, degree: int, levels: int) -> TableRow:
    fields = _object(value, "it", ("before", "after", "pick", "cover"), ("law",))
    before = tuple(map(_whole, _list(fields["before"], "'before'", degree)))
    after = tuple(map(_whole, _list(fields["after"], "'after'", degree)))
    if (highest := max(before + after)) >= levels:
        raise CertifyError(f"there is no level {highest}; they are numbered from 0")
    sets = _sets_by_word(degree, 2)
    chances = _object(fields.get("law", {}), "'law'", (), sets)
    law = frozenset((sets[name], _number(chance)) for name, chance in chances.items())
    picks, covers = _picks(fields["pick"], degree), _covers(fields["cover"], degree)
    return TableRow(before, law, after, picks, covers)


def _decoded(data: bytes) -> Any:
    """Numbers stay text, so 0.1 is exactly a tenth, with or without quotes."""
    if len(data) > MAX_BYTES:
        raise CertifyError(f"a level table is past the limit of {MAX_BYTES:,} bytes")
    try:
        return json.loads(data, object_pairs_hook=without_repeats, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        advice = ". A fraction needs quotes" if error.doc.startswith("/", error.pos) else ""
        raise CertifyError(f"it is not JSON: {error.msg}{advice}", error.lineno) from None
    except (UnicodeError, RecursionError):
        raise CertifyError("it is not JSON in Unicode, or is nested far too deeply") from None


def read(data: bytes) -> LevelTable:
    """The table in a file. None of its conditions is checked here."""
    whole = _decoded(data)
    if not isinstance(whole, dict) or whole.get("format") != FORMAT:
        raise CertifyError(f'it is not a level table, which has "format": "{FORMAT}"')
    if "version" in whole and (version := _whole(whole["version"])) != VERSION:
        raise CertifyError(f"its version is {version}, and this certify reads version {VERSION}")
    keys = "format", "version", "degree", "ratio", "levels", "rows"
    fields = _object(whole, "the table", keys, ("clean_levels",))
    degree, clean = _whole(fields["degree"]), _whole(fields.get("clean_levels", "0"))
    levels = _numbered("level", 0, _list(fields["levels"], "'levels'"), _level)
    check_size(degree, len(levels))
    if clean and (degree != 3 or clean > len(SPECIAL_STEPS) or len(levels) <= clean + 1):
        raise CertifyError(
            f"there can be up to {len(SPECIAL_STEPS)} clean levels, at degree 3 only, and the last "
            "level is not one of them"
        )
    written = _list(fields["rows"], "'rows'")
    rows = _numbered("row", 1, written, lambda row: _row(row, degree, len(levels)))
    return LevelTable(degree, _number(fields["ratio"]), clean, levels, rows)
