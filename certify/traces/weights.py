"""The weights of the offline vertices: from a file, a mapping or the trace's own records."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from .. import files
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Exact, parse
from ..notation import written
from ..number import to_text
from . import words
from .arrivals import AFTER_RUN
from .keyed_rows import KeyedRow, KeyedTable
from .model import NO_LOG, Batch, Reading
from .names import NO_VALUE, ValueNamer, is_gap, whole
from .options import Options
from .rows import NUMBER, Quoted

MAX_DIGITS = 100  # in a weight's numerator, and in its denominator
_TOO_LONG = 10**MAX_DIGITS
_VERTEX_NAMES = r"offline\w*", "(vertex|node)(id|name)?", "name|id", ""  # the better first
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


def weight_of(name: str, value: Any) -> Exact:
    """A vertex's weight, from its text or a Python number. It must be a positive rational."""
    text = "" if is_gap(value) else to_text(value)
    if text.isascii() and text.isdecimal() and len(text) <= MAX_DIGITS and int(text):
        return Exact(int(text))  # the same as below, but faster
    whose = f"the weight of {quote(name)}"
    if text in NO_VALUE:
        raise CertifyError(f"{whose} is missing")
    if _THOUSANDS.fullmatch(text):
        either = f"{text.replace(',', '')} or {text.replace(',', '.')}"
        raise CertifyError(f"{whose} may be {either}; write it without the comma")
    try:
        weight = parse(text.replace(",", ".") if NUMBER.fullmatch(text) else text)
    except CertifyError as error:
        raise CertifyError(f"{whose}: {error.cause}") from None
    if weight <= 0 or weight.b:
        raise CertifyError(f"{whose} is {quote(text)}; it must be a rational number above 0")
    if max(weight.a, weight.den) >= _TOO_LONG:
        raise CertifyError(f"{whose}, as a fraction, is past the limit of {MAX_DIGITS} digits")
    return weight


def _give(known: dict[str, Exact], name: str, weight: Exact) -> None:
    if (earlier := known.setdefault(name, weight)) is not weight and earlier != weight:
        values = f"{written(earlier)} and {written(weight)}"
        raise CertifyError(f"{quote(name)} is given two weights, {values}")


def _named_columns(names: Sequence[str]) -> tuple[list[int], list[int]]:
    """The positions that are named like the vertex, and those named like its weight."""
    spelled = list(map(words.plain, names))
    weights = [at for at, name in enumerate(names) if words.speaks_of_weights(name)]
    fitting = (
        [at for at, name in enumerate(spelled) if re.fullmatch(each, name) and at not in weights]
        for each in _VERTEX_NAMES
    )
    return next(filter(None, fitting), []), weights


def _is_header(names: Sequence[str]) -> bool:
    return all(_named_columns(names)) and not any(map(NUMBER.fullmatch, names))


def _columns(names: Sequence[str]) -> list[int] | None:
    """The positions of the vertex and of its weight. Of two columns, one name is enough."""
    vertices, weights = _named_columns(names)
    if len(names) == 2:
        weights = weights or [1 - at for at in vertices]
        vertices = vertices or [1 - at for at in weights]
    return [*vertices, *weights] if len(vertices) == len(weights) == 1 else None


_TABLE = KeyedTable("vertex", "weight", _is_header, _columns)


def _file_rows(path: files.Path, encoding: str | None, reading: Reading) -> Iterator[KeyedRow]:
    for index, (line, key, value) in enumerate(_TABLE.rows(path, encoding, reading)):
        if (index, key, value) == (0, "", "0"):  # pandas' header for a series with no name
            continue
        is_bare = isinstance(key, str) and type(key) is not Quoted and not key.isdecimal()
        yield line, (whole(key) or key) if is_bare else key, value


def _listed(rows: Iterable[KeyedRow], namer: ValueNamer) -> dict[str, Exact]:
    weights: dict[str, Exact] = {}
    for line, key, value in rows:
        try:
            if not (name := namer.name(key)):
                raise CertifyError(f"the weight {quote(value)} has no vertex")
            _give(weights, name, weight_of(name, value))
        except CertifyError as error:
            raise CertifyError(error.cause, line or None) from None
    return weights


class Weigher:
    """Gives each batch the weights of its vertices, if there are any weights.

    A vertex needs one by its first arrival. Those of the options serve every run.
    """

    def __init__(self, options: Options, reading: Reading) -> None:
        self.reading = reading
        self.source = "the trace"
        self.known: dict[str, Exact] | None = None  # by name; None while there are no weights
        self.first_unweighed: tuple[str, int] | None = None  # a vertex from that time, and its line
        given = options.weights
        if isinstance(given, str | os.PathLike):
            self.source = files.display_name(given)
            own = Reading(self.source)
            with files.named(given):
                rows = _file_rows(given, options.encoding, own)
                self.known = _listed(rows, ValueNamer(options, own))
        elif given is not None:
            self.source = "the given weights"
            rows = ((0, key, value) for key, value in given.items())
            self.known = _listed(rows, ValueNamer(options, reading))
        if self.known is not None:
            reading.note(f"weights from {self.source}")

    def weighed(self, batch: Batch) -> Batch:
        """The batch with its `weights`, and without any in its logs. An error changes nothing."""
        has_own = any(log.weights for log in batch.logs or ())
        if self.known is None and not has_own:
            firsts = ((names[0], line) for line, names, _ in batch.arrivals() if names)
            self.first_unweighed = self.first_unweighed or next(firsts, None)
            return batch
        if self.first_unweighed:
            raise self._missing(*self.first_unweighed)
        known = {} if self.known is None else self.known
        if has_own or not all(map(known.__contains__, chain(*batch.neighbors))):
            known.update(self._new_weights(batch, known))
        self.known = known
        if has_own:
            self.reading.note("weights from the trace")
            logs = [log._replace(weights=()) for log in batch.logs or ()]
            batch = batch._replace(logs=None if set(logs) == {NO_LOG} else logs)
        return batch._replace(weights=known)

    def _new_weights(self, batch: Batch, known: Mapping[str, Exact]) -> dict[str, Exact]:
        new: dict[str, Exact] = {}

        def recall(name: str) -> None:
            bare = name.partition(AFTER_RUN)[2] if self.reading.runs else name
            if name not in new and (weight := known.get(name) or known.get(bare)):
                new[name] = weight

        for line, names, log in batch.arrivals():
            try:
                for name, text in log.weights or ():
                    if text not in NO_VALUE:
                        recall(name)
                        _give(new, name, weight_of(name, text))
            except CertifyError as error:
                raise CertifyError(error.cause, line) from None
            for name in names:
                recall(name)
                if name not in new:
                    raise self._missing(name, line)
        return new

    def _missing(self, name: str, line: int) -> CertifyError:
        cause = f"{quote(name)} has no weight in {self.source}"
        return CertifyError(f"{cause}; each vertex needs one by its first arrival", line)
