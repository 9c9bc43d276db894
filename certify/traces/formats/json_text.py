"""JSON and JSON Lines. The text is decoded a value at a time, so a long list is never held."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator
from itertools import pairwise
from operator import itemgetter
from typing import Any

from ...kernel.errors import CertifyError, quote
from ...kernel.nesting import refuse_deep, too_deep
from ...kernel.records import MAX_NAME
from ..dialects import JsonDialect
from ..model import BATCH, Batch, Origin, Recorder
from ..neighbors import MAX_DEGREE, Distinct
from ..spelling import Numeral
from ..text import MAX_LINE, Text
from .documents import opened
from .records import REMEDY, Records

MAX_VALUE = 1 << 23  # characters in one object; the items of a top-level list are read one by one
MAX_DEPTH = 1000  # stored traces may nest this deeply in a field that is ignored
_SPACE = re.compile(r"[ \t\n]*")
_NAME = rf'(?:"[^"\\\x00-\x1f]{{1,{MAX_NAME}}}+"|0|[1-9][0-9]{{0,17}}+)'
_NAMES = rf"{_NAME}(?:, ?{_NAME}){{0,{MAX_DEGREE - 1}}}+"
_PLAIN_LINES = re.compile(rf'(?:\n\{{"neighbors": ?\[{_NAMES}\]\}}){{1,{BATCH}}}+')


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(record := dict(pairs)) != len(pairs):
        keys = sorted(key for key, _ in pairs)
        twice = next(key for key, after in pairwise(keys) if key == after)
        raise CertifyError(f"the key {quote(twice)} appears twice in one object")
    return record


def _constant(text: str) -> Numeral:
    if text != "NaN":
        raise CertifyError(f"{text} is neither a name nor a number")
    return Numeral(text)


_DECODER = json.JSONDecoder(
    object_pairs_hook=_object, parse_float=Numeral, parse_constant=_constant
)


def _decode(text: str, start: int) -> tuple[Any, int]:
    """One value, and where it ends. Python 3.11 needs more room to reach MAX_DEPTH levels."""
    try:
        return _DECODER.raw_decode(text, start)
    except RecursionError:
        usual = sys.getrecursionlimit()
        sys.setrecursionlimit(usual + MAX_DEPTH + 10)
        try:
            return _DECODER.raw_decode(text, start)
        finally:
            sys.setrecursionlimit(usual)


class _Scanner:
    """Decodes one value at a time from text that comes in pieces."""

    def __init__(self, pieces: Iterator[str], recorder: Recorder) -> None:
        self.pieces, self.recorder = pieces, recorder
        self.text, self.at, self.line = "", 0, 1

    def _more(self) -> bool:
        """Double what is at hand, so that a long value is decoded only a few times."""
        rest = self.text = self.text[self.at :]
        self.at = 0
        while len(self.text) <= 2 * len(rest) and (piece := next(self.pieces, "")):
            self.text += piece
        return len(self.text) > len(rest)

    def _advance(self, end: int) -> None:
        self.line += self.text.count("\n", self.at, end)
        self.at = end

    def peek(self) -> str:
        """The next character past spaces and comment lines; empty at the end."""
        ahead = self.text[self.at : self.at + 2]
        if ahead in ("\n{", "\n["):  # the next line of JSON Lines, found quickly
            self.at, self.line = self.at + 1, self.line + 1
            return ahead[1]
        if ahead[:1] in ("{", "["):
            return ahead[0]
        while True:
            space = _SPACE.match(self.text, self.at)
            end = space.end() if space else self.at
            sign = self.text[end : end + 1]
            if sign and sign not in "#%/`":
                self._advance(end)
                return sign
            if sign and (newline := self.text.find("\n", end)) >= 0:
                self.recorder.skip("comment")
                self._advance(newline)
            elif len(self.text) - self.at > MAX_LINE:
                raise CertifyError(f"a gap is past the limit of {MAX_LINE} characters", self.line)
            elif not self._more():
                return ""

    def take(self, sign: str) -> bool:
        """Step past `sign` if it comes next, and say whether it did."""
        found = self.peek() == sign
        if found:
            self.at += 1
        return found

    def run(self, pattern: re.Pattern[str]) -> str:
        """The text that matches from here on; empty if none does."""
        if len(self.text) - self.at < 4 * MAX_NAME:
            self._more()
        found = pattern.match(self.text, self.at)
        self._advance(found.end() if found else self.at)
        return found[0] if found else ""

    def value(self) -> tuple[int, Any]:
        """The line on which the next value starts, and the value."""
        self.peek()
        while True:
            try:
                value, end = _decode(self.text, self.at)
                break
            except json.JSONDecodeError as error:
                self._refuse_deep(error.pos)
                self._read_on(error)
            except CertifyError as error:
                raise CertifyError(error.cause, self.line) from None
            except RecursionError:
                raise CertifyError(too_deep(MAX_DEPTH).cause, self.line) from None
            except ValueError:
                raise CertifyError(
                    "an integer is past the limit of 4300 digits", self.line
                ) from None
        if end - self.at > 2 * MAX_DEPTH:  # a shorter value has too few brackets
            self._refuse_deep(end)
        line = self.line
        self._advance(end)
        return line, value

    def _refuse_deep(self, end: int) -> None:
        try:
            refuse_deep(self.text[self.at : end].encode(errors="replace"), MAX_DEPTH)
        except CertifyError as error:
            raise CertifyError(error.cause, self.line) from None

    def _read_on(self, error: json.JSONDecodeError) -> None:
        """Fetch more text if the value may only be unfinished. Otherwise say what is wrong."""
        seen = self.text[self.at : error.pos].rstrip()
        line = self.line + seen.count("\n")
        if self.text.startswith(("'", "None", "True", "False", "np."), error.pos):
            raise CertifyError("this is printed Python; write it with json.dumps", line)
        at_end = error.msg.startswith("Unterminated") or len(self.text) - error.pos < 16
        short = not self.text[error.pos :].strip() or error.msg.startswith("Unterminated")
        if at_end and len(self.text) - self.at > MAX_VALUE:
            cause = f"a JSON value is past the limit of {MAX_VALUE} characters; use JSON Lines"
            raise CertifyError(cause, self.line)
        if not (at_end and self._more()):
            cause = "is cut short" if short else f"is broken ({error.msg.removesuffix(' at')})"
            start = f" that starts on line {self.line}" if line != self.line else ""
            raise CertifyError(f"the JSON{start} {cause}; complete or remove it", line)

    def items(self) -> Iterator[tuple[int, Any]]:
        """The rest of a list whose bracket is open."""
        while True:
            yield self.value()
            if self.take("]"):
                return
            if not self.take(","):
                cause = "needs a comma here" if self.peek() else "is cut short"
                raise CertifyError(f"the JSON list {cause}", self.line)


def _values(scanner: _Scanner, dialect: JsonDialect) -> Iterator[tuple[int, Any]]:
    if not dialect.is_list:
        while scanner.peek():
            yield scanner.value()
        return
    scanner.take("[")
    yield from scanner.items()
    if scanner.peek():
        raise CertifyError("text follows the end of the JSON list; write one list", scanner.line)


def values(text: Text, dialect: JsonDialect, recorder: Recorder) -> Iterator[tuple[int, Any]]:
    """Each value of JSON Lines, or each item of a JSON list, with its line."""
    return _values(_Scanner(text.pieces(), recorder), dialect)


def _plain_batches(scanner: _Scanner, distinct: Distinct) -> Iterator[Batch]:
    """The fast path: lines that hold plain names and nothing else."""
    while text := scanner.run(_PLAIN_LINES):
        rows = json.loads("[" + text[1:].replace("\n", ",") + "]", parse_int=str)
        lists = list(map(itemgetter("neighbors"), rows))
        lines = range(scanner.line - len(rows) + 1, scanner.line + 1)
        if max(map(len, lists)) > 2:
            neighbors = distinct.of_all(list(map(tuple, lists)), lines[0])
        else:
            neighbors = [tuple(names[:1] if names[0] == names[-1] else names) for names in lists]
        yield Batch(lines, neighbors, origin=Origin(REMEDY))


def parse(text: Text, dialect: JsonDialect, recorder: Recorder) -> Iterator[Batch]:
    """The arrivals of JSON Lines, of a JSON list, or of one object that holds them all."""
    options = dialect.options
    scanner, records = _Scanner(text.pieces(), recorder), Records(options, recorder)
    found = _values(scanner, dialect)
    if not dialect.is_list:
        found = opened(found, records, "JSON object")
    as_written = not (dialect.is_list or options.columns or options.missing)
    for batch in records.read(found):
        yield batch  # the scanner now stands right after this batch's last value
        if as_written and records.layout == "pairs":
            yield from _plain_batches(scanner, records.distinct)
