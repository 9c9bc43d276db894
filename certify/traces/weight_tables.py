"""Read one weight, or a table of them by vertex, from a file or from a Python object."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .. import files
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Exact, parse
from ..notation import written
from ..number import to_text
from . import words
from .keyed_rows import KeyedRow, KeyedTable
from .model import Reading
from .names import NO_VALUE, ValueNamer, is_gap, whole
from .options import Options
from .rows import NUMBER, Quoted

MAX_DIGITS = 100  # in a weight's numerator, and in its denominator
_TOO_LONG = 10**MAX_DIGITS
_VERTEX_NAME = re.compile(r"(offline|vertex|node)(node|vertex)?(id|name)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # its mark may set off the thousands


def _two_readings(name: str, text: str) -> CertifyError:
    one, other = re.sub("[.,]", "", text), text.replace(",", ".")
    return CertifyError(
        f"the weight of {quote(name)}, {text}, may be {one} or a number near {other[:-4]}. "
        f"Write {one} for the first, or {text}0 for the second"
    )


def weight_of(name: str, value: Any) -> Exact:
    """A vertex's weight, from its text or a Python number. It must be a positive rational."""
    if isinstance(value, Mapping):  # networkx's attributes
        value = value.get(words.WEIGHT)
    text = "" if is_gap(value) else to_text(value)
    if text.isascii() and text.isdecimal() and len(text) <= MAX_DIGITS and int(text):
        return Exact(int(text))  # the same as below, but faster
    whose = f"the weight of {quote(name)}"
    if text in NO_VALUE:
        raise CertifyError(f"{whose} is missing")
    if "," in text and _GROUPED.fullmatch(text):
        raise _two_readings(name, text)
    try:
        weight = parse(text.replace(",", ".") if NUMBER.fullmatch(text) else text)
    except CertifyError:
        weight = None
    if weight is None or weight <= 0 or weight.b:
        raise CertifyError(f"{whose} is {quote(text)}; write a number above 0, such as 2.5 or 7/3")
    if max(weight.a, weight.den) >= _TOO_LONG:
        raise CertifyError(f"{whose}, as a fraction, is past the limit of {MAX_DIGITS} digits")
    return weight


def give(known: dict[str, Exact], name: str, weight: Exact) -> None:
    """Note a vertex's weight, which must be the one that it has, if it has one."""
    if (earlier := known.setdefault(name, weight)) is not weight and earlier != weight:
        values = f"{written(earlier)} and {written(weight)}"
        raise CertifyError(f"{quote(name)} is given two weights, {values}")


def by_vertex(rows: Iterable[KeyedRow], namer: ValueNamer) -> dict[str, Exact]:
    """The weights in rows of a line, a vertex and its weight. The line is 0 if there is none."""
    weights: dict[str, Exact] = {}
    for line, key, value in rows:
        try:
            if not (name := namer.name(key)):
                raise CertifyError(f"the weight {quote(value)} has no vertex")
            give(weights, name, weight_of(name, value))
        except CertifyError as error:
            raise CertifyError(error.cause, line or None) from None
    return weights


def _named_columns(names: Sequence[str]) -> tuple[list[int], list[int]]:
    """The positions that are named like the vertex, and those named like its weight."""
    spelled = list(map(words.plain, names))
    vertices = [at for at, name in enumerate(spelled) if _VERTEX_NAME.fullmatch(name)]
    return vertices, [at for at, name in enumerate(spelled) if name in ("weight", "weights", "w")]


def _is_header(names: Sequence[str]) -> bool:
    return all(_named_columns(names))


def _columns(names: Sequence[str]) -> list[int] | None:
    """The positions of the vertex and of its weight. Of two columns, one name is enough."""
    vertices, weights = _named_columns(names)
    if len(names) == 2:
        weights = weights or [1 - at for at in vertices]
        vertices = vertices or [1 - at for at in weights]
    if len(names) == 2 and not names[0] and not weights:  # a series of pandas or a vector of R
        return [0, 1]
    return [*vertices, *weights] if len(vertices) == len(weights) == 1 else None


_TABLE = KeyedTable("vertex", "weight", _is_header, _columns)


def with_points(rows: list[KeyedRow], reading: Reading) -> list[KeyedRow]:
    """The rows, with each decimal comma as a point.

    A mark before three digits may set off the thousands. So it is a decimal mark only if another
    weight shows that, or if it is a point in a file that has no sign of decimal commas.
    """
    may_group_by_points = "semicolons" in reading.format
    numbers = [value for *_, value in rows if isinstance(value, str) and NUMBER.fullmatch(value)]
    sure = "".join(text for text in numbers if not _GROUPED.fullmatch(text))
    is_decimal = {".": "," not in sure and ("." in sure or not may_group_by_points)}
    is_decimal[","] = "," in sure and "." not in sure
    for index, (line, key, value) in enumerate(rows):
        if isinstance(value, str) and _GROUPED.fullmatch(value):
            if not is_decimal[value[-4]]:
                raise CertifyError(_two_readings(str(key), value).cause, line)
            rows[index] = line, key, value.replace(",", ".")
    return rows


def read_weights(path: files.Path, options: Options, reading: Reading) -> dict[str, Exact]:
    """The weights in a file, by vertex. The `reading` is told of that file alone."""
    rows = []
    for line, key, value in _TABLE.rows(path, options.encoding, reading):
        is_bare = isinstance(key, str) and type(key) is not Quoted and not key.isdecimal()
        rows.append((line, (whole(key) or key) if is_bare else key, value))
    if rows and rows[0][1:] == ("", "0"):  # pandas' header for a series with no name
        del rows[0]
    return by_vertex(with_points(rows, reading), ValueNamer(options, reading))
