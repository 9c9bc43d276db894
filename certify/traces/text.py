"""Bytes to lines of text: the encoding, the line ends, and a look at the first lines."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, NamedTuple

from ..kernel.errors import CertifyError
from .model import BATCH, Recorder

CHUNK = 1 << 18
MAX_LINE = 1 << 20
SAMPLE_ROWS, SAMPLE_CHARACTERS = 2000, 1 << 20
MAX_PREAMBLE = 1 << 25  # characters of comments above the first row

SPREADSHEET_ERROR = re.compile(r"#(N/A|(DIV/0|NULL|NUM|REF|SPILL|VALUE)!|NAME\?)(?=[\s,;|]|$)")

Line = tuple[int, str]  # its number, and its text
Block = tuple[int, list[str]]  # the number of the first line, and the lines

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {  # by how the file starts
    rb"PK\x03\x04": "a zip archive or a spreadsheet",
    rb"\xd0\xcf\x11\xe0": "a spreadsheet",
    rb"(?s).{257}ustar(\x00|  \x00)": "a tar archive",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb"\x04\x22\x4d\x18": "an LZ4 archive",
    rb"7z\xbc\xaf": "a 7z archive",
    rb"PAR1\x15": "a Parquet file",
    rb"ARROW1\x00|FEA1\x00": "a Feather or Arrow file",
    rb"\x89HDF": "an HDF5 file",
    rb"SQLite format 3\x00": "an SQLite database",
    rb"\x93NUMPY": "a numpy array",
    rb"\x80[\x02-\x05]|\([dl]p0\n|c[\w.]+\n\w+\n(p0\n|q\x00)|[\]}]q\x00": "a pickle",
    rb"RD[AX][23]\n|X\n\x00\x00": "an R data file",
    rb"MATLAB \d\.\d MAT-file": "a MATLAB file",
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\x00": "a Stata file",
    rb"%PDF-": "a PDF file",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
}
# Windows-1252, with its five undefined bytes kept apart as in Latin-1.
_WINDOWS = {b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(0x80, 0xA0)}


def _encoding(head: bytes) -> str:
    for start, kind in _NOT_TEXT.items():
        if re.match(start, head):
            remedy = "unpack it, or export it as CSV" if "archive" in kind else "export it as CSV"
            raise CertifyError(f"this is {kind}, not text; {remedy}")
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


def _decoded(stream: IO[bytes], recorder: Recorder) -> Iterator[str]:
    data = stream.read(CHUNK)
    encoding = _encoding(data)
    recorder.found(encoding=encoding.upper())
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
                    f"a byte here is not {encoding.upper()}; save as UTF-8"
                ) from None
            windows = True
            recorder.found(encoding="Windows-1252")
            decoder = codecs.getincrementaldecoder("latin-1")()
            text = decoder.decode(error.object)
        plain = plain and text.isascii()
        yield text.translate(_WINDOWS) if windows else text
        if not data:
            return
        data = stream.read(CHUNK)


def _chunks(stream: IO[bytes], recorder: Recorder) -> Iterator[str]:
    """The text in pieces, with every line end turned into a newline."""
    line, after_return = 1, False
    try:
        for raw in _decoded(stream, recorder):
            text = raw.removeprefix("\n") if after_return else raw
            after_return = raw.endswith("\r")
            if "\r" in text:
                text = text.replace("\r\n", "\n").replace("\r", "\n")
            if "\0" in text:
                line += text.count("\n", 0, text.index("\0"))
                raise CertifyError("there is a zero byte, so this is not text; export it as CSV")
            line += text.count("\n")
            # Joined files have byte-order marks inside, and old DOS files end in Ctrl-Z.
            if text := text.replace("\ufeff", "").removesuffix("\x1a"):
                yield text
    except CertifyError as error:
        error.line = line
        raise


def _blocks(pieces: Iterable[str]) -> Iterator[Block]:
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


def numbered(source: Iterable[Block]) -> Iterator[Line]:
    """The blocks' lines one at a time, each with its number in the file."""
    for first, lines in source:
        yield from enumerate(lines, first)


def is_comment(line: str) -> bool:
    """Whether a line starts with a comment mark. A spreadsheet's error, such as #N/A, is none."""
    marked = line.lstrip().startswith(("#", "%", "// ", "```"))  # the last: pasted from Markdown
    return marked and not SPREADSHEET_ERROR.match(line)


class Sample(NamedTuple):
    """The start of a file, from which its dialect is told."""

    comments: list[Line]  # those above the first row: the first twenty, and the last
    lines: list[Line]  # from the first row on
    is_whole: bool  # whether the file ends here

    def filled(self) -> list[str]:
        """The text of the lines that are neither blank nor comments."""
        return [text for _, text in self.lines if text.strip() and not is_comment(text)]


class Text:
    """A file's text. Its start can be looked at, and then all of it can be taken once."""

    def __init__(self, stream: IO[bytes], recorder: Recorder) -> None:
        self._unseen = _chunks(stream, recorder)
        self.head = next(self._unseen, "")
        self._seen = [self.head] if self.head else []

    def _look_ahead(self) -> Iterator[str]:
        yield from self._seen
        for piece in self._unseen:
            self._seen.append(piece)
            yield piece

    def sample(self) -> Sample:
        """The first SAMPLE_ROWS rows, or fewer if they are long. None of the text is used up."""
        comments: list[Line] = []
        lines: list[Line] = []
        rows = size = preamble = 0
        for line, text in numbered(_blocks(self._look_ahead())):
            is_row = bool(text.strip()) and not is_comment(text)
            if lines or is_row:
                if rows >= SAMPLE_ROWS or (size > SAMPLE_CHARACTERS and rows > 1):
                    return Sample(comments, lines, is_whole=False)
                lines.append((line, text))
                rows += is_row
                size += len(text) + 1
            elif text.strip():
                comments[20:] = [(line, text)]
            if rows <= 1 and not is_row:
                preamble += len(text) + 64  # a short line costs memory too
                if preamble > MAX_PREAMBLE:
                    raise CertifyError("comments and blank lines here are past the limit", line)
        return Sample(comments, lines, is_whole=True)

    def pieces(self) -> Iterator[str]:
        """All the text, in pieces of any length."""
        return chain(self._seen, self._unseen)

    def blocks(self) -> Iterator[Block]:
        """All the text, in blocks of whole lines."""
        return _blocks(self.pieces())

    def lines(self) -> Iterator[Line]:
        """All the text, a line at a time."""
        return numbered(self.blocks())
