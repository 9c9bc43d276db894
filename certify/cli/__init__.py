"""The command line. It exits with 0 for verified, 1 for refuted and 2 for an error.

This module imports next to nothing, since an import that fails here would exit with 1.
"""

from __future__ import annotations

import contextlib
import os
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status. It is 0 or 1 only if all output was written."""
    try:
        from .running import run
    except Exception as error:
        with contextlib.suppress(Exception):
            os.write(2, f"error: cannot start: {error!r}\n".encode(errors="replace"))
        return 2
    return run(argv)
