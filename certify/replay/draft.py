"""Hold a certificate back until it is known which tolerance its first line must state."""

from __future__ import annotations

import contextlib
import json
import tempfile

from .. import files
from ..kernel.exact import Exact
from .certificate import Certificate, Sink

_IN_MEMORY = 1 << 22  # bytes, before the lines move to the disk


class Draft:
    """`write` a certificate's lines to it, `publish` them, and `close` it."""

    def __init__(self) -> None:
        self.file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115, as `close` ends it

    def write(self, line: bytes) -> None:
        """Keep one more line."""
        with files.blaming_temporary_folder("the certificate"):
            self.file.write(line)

    def publish(self, drafted: Certificate, tolerance: Exact, sink: Sink) -> None:
        """Write the whole certificate with this tolerance. The kernel checks any new bytes."""
        with files.blaming_temporary_folder("the certificate"):
            self.file.seek(0)
        if tolerance == drafted.checker.claim.tolerance:
            for line in self.file:
                sink.write(line)
            sink.write(drafted.last_line())
            return
        claim = json.loads(self.file.readline()) | {"tolerance": str(tolerance)}
        restated = Certificate(claim, sink)
        restated.arrivals, restated.offline = drafted.arrivals, drafted.offline
        for line in self.file:
            restated.submit(line)
        if failure := restated.outcome().failure:
            raise failure
        sink.write(restated.last_line())

    def close(self) -> None:
        """Remove the lines."""
        with contextlib.suppress(OSError):  # what it could not flush is not needed any more
            self.file.close()
