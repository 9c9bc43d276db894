"""Bytes to lines of text."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO

import charset_normalizer

from ..kernel.errors import CertifyError
from .model import Reading

PIECE = 1 << 18  # bytes
MAX_LINE = 1 << 20  # characters, in a table
_ENCODINGS = ["utf_8", "cp1252", "utf_16", "utf_32"]  # the last two need a byte-order mark
_UNMARKED = ["utf_16_le", "utf_16_be", "utf_32_le", "utf_32_be"]
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x1B), *range(0x1C, 0x20)])
_NOT_TEXT = re.compile(f"[{_CONTROLS.decode()}\udc80-\udcff]")  # the last stand for bad bytes
_BAD_TEXT = (
    "a byte here is not text in {}. If the file is binary, export it as CSV; else save it as "
    "UTF-8, or name its --encoding"
)


def _encoding_of(start: bytes) -> str:
    """The documented encoding of a file that starts so. Wide letters are full of zero bytes."""
    if len(start) == PIECE and b"\0" not in start:
        start = start.rstrip(bytes(range(128, 256)))  # its last letter may be cut in two
    allowed = _ENCODINGS if 4 * start.count(0) < len(start) else _ENCODINGS[2:] + _UNMARKED
    found = charset_normalizer.from_bytes(start, cp_isolation=allowed, threshold=float("inf"))
    likeliest_first = [each.encoding for each in found]
    return "utf_8" if "utf_8" in likeliest_first or not found else likeliest_first[0]


def _pieces(stream: IO[bytes], encoding: str | None, reading: Reading) -> Iterator[str]:
    """The text, with every line end turned into a newline."""
    data, line = stream.read(PIECE), 1
    name = codecs.lookup(encoding or _encoding_of(data)).name
    reading.encoding = "Windows-1252" if name == "cp1252" else name.upper()
    decoder = codecs.getincrementaldecoder(name)("surrogateescape")
    newlines = io.IncrementalNewlineDecoder(decoder, translate=True)
    while True:
        try:
            text = newlines.decode(data, final=not data)
        except UnicodeError:
            raise CertifyError(_BAD_TEXT.format(reading.encoding), line) from None
        is_plain = text.isascii() and text.encode().translate(None, _CONTROLS) == text.encode()
        if bad := not is_plain and _NOT_TEXT.search(text):
            line += text.count("\n", 0, bad.start())
            raise CertifyError(_BAD_TEXT.format(reading.encoding), line)
        line += text.count("\n")
        yield text.replace("\ufeff", "")  # files that were joined have byte-order marks inside
        if not data:
            return
        data = stream.read(PIECE)


class Text:
    """A file's text. Its start can be looked at, and then all of it can be taken once."""

    def __init__(self, stream: IO[bytes], encoding: str | None, reading: Reading) -> None:
        self._unseen, self._seen = _pieces(stream, encoding, reading), ""

    def start(self, size: int) -> str:
        """The first `size` characters, or all if there are fewer."""
        while len(self._seen) < size and (piece := next(self._unseen, None)) is not None:
            self._seen += piece
        return self._seen[:size]

    def pieces(self) -> Iterator[str]:
        """All the text, in pieces."""
        seen, self._seen = self._seen, ""
        return chain((seen[at : at + PIECE] for at in range(0, len(seen), PIECE)), self._unseen)


class Lines:
    """Lines without their ends. `number` is that of the last one that was taken."""

    def __init__(self, pieces: Iterator[str], longest: int = MAX_LINE, number: int = 0) -> None:
        self.number = number
        self._pieces, self._longest = pieces, longest
        self._waiting: list[str] = []
        self._next = 0  # the index of the first waiting line that is not taken
        self._rest = ""  # the start of the line after the waiting ones

    def _read_more(self) -> bool:
        piece = next(self._pieces, None)
        if piece is None and not self._rest:
            return False
        *lines, self._rest = (self._rest + ("\n" if piece is None else piece)).split("\n")
        self._waiting, self._next = self._waiting[self._next :], 0
        if len(lines[0] if lines else self._rest) > self._longest:  # no other outgrows its piece
            line = self.number + len(self._waiting) + 1
            raise CertifyError(f"the line is past the limit of {self._longest} characters", line)
        self._waiting += lines
        return True

    def peek(self, most: int, least: int = 1) -> list[str]:
        """The next lines, which are not taken: those at hand, and `least` if there are as many."""
        while len(self._waiting) - self._next < least and self._read_more():
            pass
        return self._waiting[self._next : self._next + most]

    def skip(self, count: int) -> None:
        """Take lines that were peeked at."""
        self._next += count
        self.number += count

    def rest(self) -> Iterator[str]:
        """All the lines that are left, faster than one by one. `number` runs ahead of them."""
        while block := self.peek(PIECE):
            self.skip(len(block))
            yield from block

    def __iter__(self) -> Lines:
        return self

    def __next__(self) -> str:
        if self._next == len(self._waiting) and not self.peek(1):
            raise StopIteration
        self.skip(1)
        return self._waiting[self._next - 1]


def is_comment(line: str) -> bool:
    """Whether a line starts with # or %, or is a fence of Markdown. Excel's #N/A is no comment."""
    return line.lstrip().startswith(("#", "%", "```")) and not line.startswith("#N/A")
