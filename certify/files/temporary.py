"""Keep what cannot be written yet, or must be read twice, without filling the memory."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Iterator
from typing import IO

from ..kernel.errors import CertifyError

IN_MEMORY = 1 << 22  # bytes, before a spool moves to the disk


@contextlib.contextmanager
def spool() -> Iterator[IO[bytes]]:
    """A temporary file that stays in memory while it is small."""
    file = tempfile.SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115, as it is closed below
    try:
        yield file
    finally:
        with contextlib.suppress(OSError):  # what it could not flush is not needed any more
            file.close()


@contextlib.contextmanager
def blaming_temporary_folder(kept: str) -> Iterator[None]:
    """Report the system's refusal as a fault of the folder in which something is `kept`."""
    try:
        yield
    except OSError as error:
        cause = f"cannot keep {kept} in it: {error.strerror}. Set TMPDIR to another folder"
        raise CertifyError(cause, file="the folder for temporary files") from None
