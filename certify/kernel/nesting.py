"""A limit on the nesting of JSON. Python's own differs from one version to the next."""

from __future__ import annotations

from itertools import accumulate

from .errors import CertifyError

MAX_DEPTH = 100
_AS_SQUARE = bytes.maketrans(b"{}", b"[]")
_NO_MARKS = bytes(range(256)).translate(None, b'[]{}"')


def too_deep(limit: int = MAX_DEPTH) -> CertifyError:
    """The error for nesting past a limit."""
    return CertifyError(f"the nesting is past the limit of {limit} levels")


def refuse_deep(text: bytes, limit: int = MAX_DEPTH) -> None:
    """Raise a CertifyError if JSON, whole or not, opens more than `limit` brackets at once."""
    if b"\\" in text:  # an escaped quote ends no string
        text = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = text.translate(_AS_SQUARE, _NO_MARKS)
    if marks.count(b"[") <= limit:  # for speed, on a line of names
        return
    brackets = b"".join(marks.split(b'"')[::2])  # those outside strings
    # For speed, drop the pairs that return to the same depth.
    brackets = brackets.replace(b"]][[", b"").replace(b"][", b"")
    depths = accumulate(1 if sign == ord("[") else -1 for sign in brackets)
    if any(depth > limit for depth in depths):
        raise too_deep(limit)
