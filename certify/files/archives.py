"""Unpack gzip, bzip2 and xz: the whole file, or an error."""

from __future__ import annotations

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO

from ..kernel.errors import CertifyError

PIECE = 1 << 16  # bytes taken or given at a time
# An archive may unpack to _FREE bytes plus _FACTOR times its own size, and to _MOST at most.
_FREE, _FACTOR, _MOST = 1 << 28, 1000, 1 << 32
_XZ_MEMORY = 1 << 29  # an xz stream says how much it needs: 65 MiB after `xz -9`
_SIGNATURE = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8))|(?P<xz>\xfd7zXZ)")


def format_of(start: bytes) -> str | None:
    """The kind of archive that starts with these bytes, if any."""
    found = _SIGNATURE.match(start)
    return found.lastgroup if found else None


def _streams(
    file: IO[bytes], start: Callable[[], bz2.BZ2Decompressor | lzma.LZMADecompressor]
) -> Iterator[bytes]:
    """`bz2.open` and `lzma.open` would take a damaged or padded later stream for the end."""
    decompressor = start()
    while data := file.read(PIECE):
        while data or not (decompressor.eof or decompressor.needs_input):
            if decompressor.eof:
                if not (data := data.lstrip(b"\0")):  # zero bytes may pad a stream
                    break
                decompressor = start()
            yield decompressor.decompress(data, PIECE)
            data = decompressor.unused_data
    if not decompressor.eof:
        raise EOFError("the file ends inside a stream")


def unpacked(file: IO[bytes], kind: str) -> Iterator[bytes]:
    """The content of an archive, in pieces."""
    if kind == "gzip":
        return iter(partial(gzip.open(file).read, PIECE), b"")
    start_xz = partial(lzma.LZMADecompressor, memlimit=_XZ_MEMORY)
    return filter(None, _streams(file, bz2.BZ2Decompressor if kind == "bzip2" else start_xz))


def refuse_unsound(file: IO[bytes], kind: str, size: int) -> None:
    """Go through an archive of `size` bytes, and raise a CertifyError if it is damaged or huge.

    A checksum comes after the bytes that it covers, so this is done before any of them is used.
    """
    limit, total = min(_FREE + _FACTOR * size, _MOST), 0
    try:
        for piece in unpacked(file, kind):
            if total == 0 and format_of(piece):
                raise CertifyError("it holds another archive; unpack the outer one first")
            total += len(piece)
            if total > limit:
                cause = f"it unpacks to more than the limit of {limit >> 20:,} MiB"
                raise CertifyError(f"{cause}; unpack it first, if that is its true size")
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = f"this {kind} archive is damaged or cut short ({error}); copy it again"
        raise CertifyError(cause) from None
