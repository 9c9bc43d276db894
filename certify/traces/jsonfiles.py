"""JSON and JSON Lines, as a stream of (line, value)."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from operator import itemgetter
from typing import Any

from ..kernel.certificate import MAX_NAME
from ..kernel.errors import CertifyError, quote
from . import fields
from .model import BATCH, Batch, Options, Reading, batched
from .records import Records
from .text import MAX_LINE
from .values import Numeral

MAX_VALUE = 1 << 23  # characters in one object; the items of a top-level list are read one by one
_SPACE = re.compile(r"[ \t\n]*")
_NAME = rf'(?:"[^"\\\x00-\x1f]{{1,{MAX_NAME}}}+"|0|[1-9][0-9]{{0,17}}+)'
_PLAIN_LINES = re.compile(rf'(?:\n\{{"neighbors": ?\[{_NAME}(?:, ?{_NAME})?\]\}}){{1,{BATCH}}}+')
_LIST_KEYS = ("arrivals", "trace", "steps", "edges", "links", "data", "records", "rows")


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


class _Scanner:
    """Decodes one value at a time from text that comes in pieces."""

    def __init__(self, pieces: Iterator[str], reading: Reading) -> None:
        self.pieces, self.reading = pieces, reading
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
                self.reading.skip("comment")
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
                value, end = _DECODER.raw_decode(self.text, self.at)
                break
            except json.JSONDecodeError as error:
                self._read_on(error)
            except CertifyError as error:
                raise CertifyError(error.cause, self.line) from None
            except RecursionError:
                raise CertifyError("the JSON is nested past the limit", self.line) from None
            except ValueError:
                raise CertifyError(
                    "an integer is past the limit of 4300 digits", self.line
                ) from None
        line = self.line
        self._advance(end)
        return line, value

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


def _table(value: dict[str, Any]) -> list[Any] | None:
    """The records of a table that is stored by column, or by row label."""
    parts = list(value.values())
    outer = fields.neighbor_positions(list(value))
    if parts and all(isinstance(part, dict) for part in parts):
        inner = list(parts[0])
        if fields.neighbor_positions(inner) and not all(map(str.isdigit, inner)):
            return parts if all(map(str.isdigit, value)) or not outer else None
        if outer and all(part.keys() == parts[0].keys() for part in parts):
            return [{key: column[row] for key, column in value.items()} for row in inner]
    by_column = len(outer) > 1 and not all(map(str.isdigit, value))
    if by_column and all(isinstance(p, list) and len(p) == len(parts[0]) for p in parts):
        return [dict(zip(value, row, strict=True)) for row in zip(*parts, strict=True)]
    return None


def _unwrapped(value: Any, records: Records) -> list[Any] | None:
    """The arrivals inside one object: under a key such as "arrivals", or a pandas table."""
    if not isinstance(value, dict):
        return None
    if (table := _table(value)) is not None:
        return table
    if fields.neighbor_positions([key for key in value if not key.isdigit()]):
        return None
    lists = [key for key in value if key.lower() in _LIST_KEYS and isinstance(value[key], list)]
    if len(lists) != 1:
        is_adjacency = value and all(isinstance(item, list) for item in value.values())
        return list(value.values()) if is_adjacency and not lists else None
    rows: list[Any] = value.pop(lists[0])
    records.declare(value.pop("algorithm", None))
    if "format" in value:
        records.arrival({key: value.pop(key) for key in ("format", "version") if key in value}, 1)
    if isinstance(names := value.pop("columns", None), list):
        if not all(isinstance(row, list) and len(row) == len(names) for row in rows):
            raise CertifyError("a row of 'data' does not match 'columns'")
        rows = [dict(zip(map(str, names), row, strict=True)) for row in rows]
    nodes = value.get("nodes")
    sided = isinstance(nodes, list) and any(isinstance(n, dict) and "bipartite" in n for n in nodes)
    if sided and not records.options.layout:
        raise CertifyError("this graph is bipartite; say --layout edges if its sources arrive")
    for key in value:
        fields.ignore(records.reading, "field", key)
    return rows


def _values(scanner: _Scanner, records: Records) -> Iterator[tuple[int, Any]]:
    scanner.peek()
    if re.compile(r"\[\s*[\[{]").match(scanner.text, scanner.at):
        records.reading.format = "JSON list"
        scanner.take("[")
        yield from scanner.items()
        if scanner.peek():
            raise CertifyError("text follows the end of the JSON list", scanner.line)
        return
    records.reading.format = "JSON Lines"
    line, first = scanner.value()
    rows: list[Any] | None = None
    if not scanner.peek():  # the file's only value may hold all the arrivals
        rows = [] if first == [] else _unwrapped(first, records)
    if rows is not None:
        records.reading.format = "JSON object"
        records.reading.note("a line number counts the entries of its list")
        yield from enumerate(rows, 1)
        return
    yield line, first
    while scanner.peek():
        yield scanner.value()


def _plain_batches(scanner: _Scanner) -> Iterator[Batch]:
    """The fast path: lines that hold one or two plain names and nothing else."""
    while text := scanner.run(_PLAIN_LINES):
        rows = json.loads("[" + text[1:].replace("\n", ",") + "]", parse_int=str)
        lists = map(itemgetter("neighbors"), rows)
        neighbors = [tuple(names[:1] if names[0] == names[-1] else names) for names in lists]
        yield Batch(range(scanner.line - len(rows) + 1, scanner.line + 1), neighbors)


def read(pieces: Iterator[str], options: Options, reading: Reading) -> Iterator[Batch]:
    """The arrivals of JSON Lines, of a JSON list, or of one object that holds them all."""
    scanner, records = _Scanner(pieces, reading), Records(options, reading)
    for batch in batched(records.read(_values(scanner, records))):
        yield batch  # the scanner now stands right after this batch's last value
        as_written = reading.layout == "pairs" and not (options.columns or options.missing)
        if reading.format == "JSON Lines" and as_written:
            yield from _plain_batches(scanner)
