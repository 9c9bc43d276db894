"""A limit on the nesting of JSON. Python's own differs from one version to the next."""

from __future__ import annotations

import re
from itertools import accumulate

from .errors import CertifyError

MAX_DEPTH = 100
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?')
_AS_SQUARE = bytes.maketrans(b"{}", b"[]")
_NOT_BRACKETS = bytes(range(256)).translate(None, b"[]{}")


def too_deep(limit: int = MAX_DEPTH) -> CertifyError:
    """The error for nesting past a limit."""
    return CertifyError(f"the nesting is past the limit of {limit} levels")


def refuse_deep(text: bytes, limit: int = MAX_DEPTH) -> None:
    """Raise a CertifyError if JSON, whole or not, opens more than `limit` brackets at once."""
    if len(text.translate(None, _NOT_BRACKETS)) <= limit:  # for speed, on a line of names
        return
    brackets = _STRING.sub(b"", text).translate(_AS_SQUARE, _NOT_BRACKETS)
    # For speed, drop the pairs that return to the same depth.
    brackets = brackets.replace(b"]][[", b"").replace(b"][", b"")
    depths = accumulate(1 if sign == ord("[") else -1 for sign in brackets)
    if any(depth > limit for depth in depths):
        raise too_deep(limit)
