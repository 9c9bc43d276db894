"""Unpack gzip, bzip2 and xz: the whole file, or an error that says what is wrong with it.

A file in any of the three formats is a run of *streams*, each with its own checksum. Python's
`bz2.open` and `lzma.open` take a later stream that they cannot start for the end of the file. So
this module feeds the decompressors itself, and accounts for every byte between and after streams.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple, Protocol

from .kernel.errors import CertifyError

PIECE = 1 << 16  # bytes taken or given at a time, however well the file is compressed
MAX_LAYERS = 4  # of archives inside one another; an archive can be made to hold itself
MAX_XZ_MEMORY = 1 << 29  # an xz stream says how much it needs: 65 MiB after `xz -9`

_HEAD = 16  # enough for any signature, and for a control byte after that of bzip2
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f]")


class _Decompressor(Protocol):
    """What the decompressors of `bz2` and `lzma` have in common. Each takes one stream."""

    @property
    def eof(self) -> bool: ...

    @property
    def unused_data(self) -> bytes: ...

    def decompress(self, data: bytes, max_length: int) -> bytes: ...


class _Gzip:
    """zlib's decompressor, made to keep the input that it has not used yet, as the others do."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(16 + zlib.MAX_WBITS)  # 16: with gzip's header and checksum
        self.eof, self.unused_data = False, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        """At most `max_length` more bytes of the content."""
        content = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        return content


# Python can be built without bz2 and lzma, so those are imported only for a file that needs them.
# Each function gives a maker of decompressors, and the exception by which they report damage.
_Library = tuple[Callable[[], _Decompressor], type[Exception]]


def _load_gzip() -> _Library:
    return _Gzip, zlib.error


def _load_bzip2() -> _Library:
    import bz2

    return bz2.BZ2Decompressor, OSError


def _load_xz() -> _Library:
    import lzma

    return partial(lzma.LZMADecompressor, lzma.FORMAT_XZ, MAX_XZ_MEMORY), lzma.LZMAError


class _Format(NamedTuple):
    name: str
    signatures: tuple[bytes, ...]  # every stream starts with one of these
    shortest_cut: int  # a file that ends sooner inside a signature may as well be text
    padding: int | None  # zero bytes may follow a stream in multiples of this, or not at all
    load: Callable[[], _Library]


# "BZh" and a level are ordinary text, so the mark that follows is part of the signature. It is
# that of a block, or in an empty stream that of the end.
_BZIP2_SIGNATURES = tuple(
    b"BZh%d" % level + bytes.fromhex(mark)
    for level in range(1, 10)
    for mark in ("314159265359", "177245385090")
)
_FORMATS = (
    # gzip's specification has no padding, but tapes add it and the gzip program allows it.
    _Format("gzip", (b"\x1f\x8b\x08",), shortest_cut=1, padding=1, load=_load_gzip),
    _Format("bzip2", _BZIP2_SIGNATURES, shortest_cut=4, padding=None, load=_load_bzip2),
    _Format("xz", (b"\xfd7zXZ\x00",), shortest_cut=1, padding=4, load=_load_xz),
)


class Unpacked(NamedTuple):
    """A file's content, in pieces that are not empty, and whether it was compressed."""

    pieces: Iterator[bytes]
    was_compressed: bool


def unpack(pieces: Iterator[bytes]) -> Unpacked:
    """Take every layer of compression off a file that comes in pieces, none of them empty.

    Damage raises a CertifyError as the content is taken. A checksum comes after the bytes that it
    covers, so the content can be trusted only once all of it has been taken.
    """
    for layers in range(MAX_LAYERS + 1):
        head = _at_least(_HEAD, b"", pieces)
        pieces = chain([head] if head else [], pieces)
        form = _format_of(head[:_HEAD])
        if form is None:
            return Unpacked(pieces, was_compressed=layers > 0)
        pieces = _streams(form, pieces)
    raise CertifyError(
        f"it is past the limit of {MAX_LAYERS} archives inside one another; unpack it first"
    )


def _at_least(size: int, data: bytes, pieces: Iterator[bytes]) -> bytes:
    """`data`, and further pieces until there are `size` bytes or the file ends."""
    while len(data) < size and (piece := next(pieces, b"")):
        data += piece
    return data


def _format_of(head: bytes) -> _Format | None:
    """The format of a file that starts so, even if its signature is cut short or damaged."""
    for form in _FORMATS:
        if len(head) >= form.shortest_cut and _may_start_a_stream(form, head):
            return form
        # One wrong byte in a signature must not make text of an archive. Text has no control bytes.
        if _CONTROL.search(head) and any(_is_one_byte_off(head, s) for s in form.signatures):
            return form
    return None


def _may_start_a_stream(form: _Format, data: bytes) -> bool:
    """Whether `data` starts with a signature, or ends inside one."""
    return data.startswith(form.signatures) or any(s.startswith(data) for s in form.signatures)


def _is_one_byte_off(head: bytes, signature: bytes) -> bool:
    agreeing = sum(found == wanted for found, wanted in zip(head, signature, strict=False))
    return len(head) >= len(signature) and agreeing == len(signature) - 1


def _streams(form: _Format, pieces: Iterator[bytes]) -> Iterator[bytes]:
    """The content of all the streams of one archive."""
    new_decompressor, damage = _load(form)
    data, number = next(pieces), 0
    while data:
        number += 1
        decompressor = new_decompressor()
        while not decompressor.eof:
            try:
                content = decompressor.decompress(data, PIECE)
            except damage as error:
                raise _refusal(form, number, error) from None
            data = b""
            if content:
                yield content
            elif not decompressor.eof and not (data := next(pieces, b"")):
                raise _damaged(f"the file ends inside {form.name} stream {number}")
        data = _next_stream(form, number, decompressor.unused_data, pieces)


def _load(form: _Format) -> _Library:
    try:
        return form.load()
    except ImportError:
        raise CertifyError(f"this Python was built without {form.name}; unpack it first") from None


def _next_stream(form: _Format, number: int, data: bytes, pieces: Iterator[bytes]) -> bytes:
    """Pass the padding after stream `number`. Return the start of the next, or b"" at the end."""
    zeros = 0
    for piece in chain([data], pieces):
        data = piece.lstrip(b"\0")
        zeros += len(piece) - len(data)
        if data:
            break
    if zeros and form.padding is None:
        raise _damaged(f"zero bytes follow {form.name} stream {number}")
    if form.padding and zeros % form.padding:
        raise _damaged(
            f"the padding after {form.name} stream {number} "
            f"is not a multiple of {form.padding} bytes"
        )
    data = _at_least(_HEAD, data, pieces)
    if data and not _may_start_a_stream(form, data):
        raise CertifyError(
            f"what follows {form.name} stream {number} is not {form.name}, so it is damaged or "
            "something was appended; copy it again, or unpack each part by itself"
        )
    return data


def _refusal(form: _Format, number: int, error: Exception) -> CertifyError:
    """Why a decompressor gave up. lzma has one exception for all causes, so its words must tell."""
    stream = f"{form.name} stream {number}"
    if "memory usage limit" in str(error).lower():
        limit = f"{MAX_XZ_MEMORY >> 20} MiB"
        return CertifyError(f"{stream} needs memory past the limit of {limit}; unpack it first")
    return _damaged(f"{stream}: {error}")


def _damaged(cause: str) -> CertifyError:
    return CertifyError(f"it is damaged or cut short ({cause}); copy it again")
