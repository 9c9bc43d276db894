"""Notes and warnings, which go to standard error."""

from __future__ import annotations

import sys
from collections.abc import Iterable

from ..report.escape import terminal


def notify(kind: str, texts: Iterable[str]) -> None:
    """Print each text on a line that starts with its kind, such as "warning"."""
    for text in texts:
        print(f"{kind}: {terminal(text)}", file=sys.stderr)
