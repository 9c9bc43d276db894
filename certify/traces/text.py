"""Bytes to text: the encoding, the line ends, and the limit on a line's length."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator
from typing import IO

from ..kernel.errors import CertifyError
from .model import BATCH, Reading

CHUNK = 1 << 18
MAX_LINE = 1 << 20

SPREADSHEET_ERROR = re.compile(r"#(N/A|(DIV/0|NULL|NUM|REF|SPILL|VALUE)!|NAME\?)(?=[\s,;|]|$)")

Block = tuple[int, list[str]]  # the number of the first line, and the lines

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a spreadsheet",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"PAR1\x15": "a Parquet file",
    b"\x93NUMPY": "a numpy array",
    b"%PDF-": "a PDF file",
    b"\x80\x04\x95": "a pickle",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
}
# Windows-1252, with its five undefined bytes kept apart as in Latin-1.
_WINDOWS = {b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(0x80, 0xA0)}


def _encoding(head: bytes) -> str:
    for magic, kind in _NOT_TEXT.items():
        if head.startswith(magic):
            raise CertifyError(f"this is {kind}, not text; export it as CSV")
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:2000:2].count(0), head[1:2000:2].count(0)
    # UTF-16 with no mark: the high byte of each ASCII letter is zero.
    many_zeros = max(even, odd) > min(len(head), 2000) // 8
    one_sided = max(even, odd) > 4 * min(even, odd)
    if many_zeros and one_sided:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _decoded(stream: IO[bytes], reading: Reading) -> Iterator[str]:
    data = stream.read(CHUNK)
    encoding = _encoding(data)
    reading.encoding = encoding.upper()
    decoder = codecs.getincrementaldecoder(encoding)()
    plain = True  # all the text so far is ASCII
    windows = False
    while True:
        try:
            text = decoder.decode(data, final=not data)
        except UnicodeDecodeError as error:
            # Bytes that are not UTF-8 are Windows-1252, unless UTF-8 letters came before them.
            good = error.object[: error.start]
            if encoding != "utf-8" or not plain or not good.isascii():
                yield good.decode(encoding, "ignore")
                raise CertifyError(
                    f"a byte here is not {reading.encoding}; save as UTF-8"
                ) from None
            windows = True
            reading.encoding = "Windows-1252"
            decoder = codecs.getincrementaldecoder("latin-1")()
            text = decoder.decode(error.object)
        plain = plain and text.isascii()
        yield text.translate(_WINDOWS) if windows else text
        if not data:
            return
        data = stream.read(CHUNK)


def chunks(stream: IO[bytes], reading: Reading) -> Iterator[str]:
    """The text in pieces, with every line end turned into a newline."""
    line, after_return = 1, False
    try:
        for raw in _decoded(stream, reading):
            text = raw.removeprefix("\n") if after_return else raw
            after_return = raw.endswith("\r")
            if "\r" in text:
                text = text.replace("\r\n", "\n").replace("\r", "\n")
            if "\0" in text:
                line += text.count("\n", 0, text.index("\0"))
                raise CertifyError("there is a zero byte, so this is not a text file")
            line += text.count("\n")
            # Joined files have byte-order marks inside, and old DOS files end in Ctrl-Z.
            if text := text.replace("\ufeff", "").removesuffix("\x1a"):
                yield text
    except CertifyError as error:
        error.line = line
        raise


def blocks(pieces: Iterable[str]) -> Iterator[Block]:
    """Whole lines without their ends, at most BATCH to a block. One past MAX_LINE is refused."""
    number, rest = 1, ""
    for piece in pieces:
        lines = (rest + piece).split("\n")
        if len(lines[0]) > MAX_LINE:  # only the first can be longer than one piece
            raise CertifyError(f"the line is past the limit of {MAX_LINE} characters", number)
        rest = lines.pop()
        for start in range(0, len(lines), BATCH):
            yield number + start, lines[start : start + BATCH]
        number += len(lines)
    if rest:
        yield number, [rest]


def numbered(source: Iterable[Block]) -> Iterator[tuple[int, str]]:
    """The blocks' lines one at a time, each with its number in the file."""
    for first, lines in source:
        yield from enumerate(lines, first)


def is_comment(line: str) -> bool:
    """Whether a line starts with a comment mark. A spreadsheet's error, such as #N/A, is none."""
    marked = line.lstrip().startswith(("#", "%", "// ", "```"))  # the last: pasted from Markdown
    return marked and not SPREADSHEET_ERROR.match(line)
