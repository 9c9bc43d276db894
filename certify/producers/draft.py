"""Hold a certificate back until it is known which tolerance its first line must state."""

from __future__ import annotations

from typing import IO

from .. import files
from ..kernel.exact import Exact
from .writer import Sink, Writer


class Draft:
    """`write` a certificate's lines to it, and then `publish` them. They wait in a `spool`."""

    def __init__(self, spool: IO[bytes]) -> None:
        self.spool = spool

    def write(self, line: bytes) -> None:
        """Keep one more line."""
        with files.blaming_temporary_folder("the certificate"):
            self.spool.write(line)

    def publish(self, drafted: Writer, tolerance: Exact, sink: Sink) -> None:
        """Write the whole certificate with this tolerance. The kernel checks any new bytes."""
        with files.blaming_temporary_folder("the certificate"):
            self.spool.seek(0)
        if tolerance == drafted.claim.tolerance:
            for line in self.spool:
                sink.write(line)
            sink.write(drafted.last_line())
            return
        self.spool.readline()  # the claim as it was drafted
        restated = Writer(drafted.claim._replace(tolerance=tolerance), sink)
        restated.arrivals, restated.offline = drafted.arrivals, drafted.offline
        for line in self.spool:
            restated.submit(line)
        if failure := restated.outcome().failure:
            raise failure
        sink.write(restated.last_line())
