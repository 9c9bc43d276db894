"""Write outputs whole or not at all."""

from __future__ import annotations

import contextlib
import io
import os
import stat
import sys
from functools import partial
from typing import IO

from ..kernel.errors import CertifyError
from ..kernel.streams import write_all
from .channels import BUFFER, Channel, Send, blaming, blaming_temporary_folder, sender
from .inputs import Path
from .targets import STDOUT, Target, target_of

_IN_MEMORY = 1 << 22  # bytes of an output that is held back, before it moves to the disk


class _Output:
    """One output on its way: `start` it, write to its `stream`, `finish`, `publish` and `close`."""

    def __init__(self, target: Target) -> None:
        self.target = target
        self.spare: str | None = None  # the file that is to replace the target
        self.file: IO[bytes] | None = None  # None for standard output
        self.held: IO[bytes] | None = None
        self.send: Send = sender(sys.stdout)
        self.packer = None
        if target.path.endswith(".gz"):
            import zlib

            self.packer = zlib.compressobj(6, wbits=16 + zlib.MAX_WBITS)  # 16: as gzip
        self.stream = io.BufferedWriter(Channel(target.name, self._take), BUFFER)

    def start(self, hold_back: bool) -> None:
        """Open the spare file, or the target itself if it cannot be replaced."""
        if self.target.descriptor != STDOUT:
            with blaming(self.target.name):
                self.file = self._opened()
                if self.spare and self.target.info:
                    os.chmod(self.spare, stat.S_IMODE(self.target.info.st_mode))
            self.send = partial(write_all, self.file)
        if hold_back and not self.spare:
            import tempfile

            self.held = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115, see `close`

    def _opened(self) -> IO[bytes]:
        target = self.target
        if target.descriptor is not None:
            return io.FileIO(target.descriptor, "w", closefd=False)
        if not target.is_replaced:
            return io.FileIO(os.open(target.path, os.O_WRONLY | os.O_APPEND), "w")
        name = f".certify-{os.urandom(6).hex()}.partial"
        self.spare = os.path.join(os.path.dirname(target.path), name)
        return io.FileIO(self.spare, "x")

    def _take(self, data: bytes) -> None:
        self._pass_on(self.packer.compress(data) if self.packer else data)

    def _pass_on(self, data: bytes) -> None:
        if self.held is None:
            self.send(data)
            return
        with blaming_temporary_folder("the output"):
            self.held.write(data)
            self.held.flush()

    def finish(self) -> None:
        """Write the last bytes, so that all that can fail for lack of room has happened."""
        if self.stream.closed:
            return
        self.stream.close()
        with blaming(self.target.name):
            if self.packer:
                self._pass_on(self.packer.flush())
            if self.held:
                self.held.seek(0)
                while piece := self.held.read(BUFFER):
                    self.send(piece)
            if self.file:
                if self.spare:
                    os.fsync(self.file.fileno())
                self.file.close()

    def publish(self) -> None:
        """Give the spare file the target's name."""
        if self.spare:
            with blaming(self.target.name):
                os.replace(self.spare, self.target.path)

    def close(self) -> None:
        """Drop whatever was not published."""
        self.stream.raw.close()
        for file in self.file, self.held:
            if file:
                with contextlib.suppress(OSError):
                    file.close()
        if self.spare:
            with contextlib.suppress(OSError):
                os.unlink(self.spare)


class Outputs(contextlib.AbstractContextManager["Outputs"]):
    """The outputs of one command. They take their names together, if the block ends normally.

    Until then each is a spare file. A descriptor, a device or a pipe cannot be replaced, so it is
    written in place, and never truncated. A name that ends in .gz is compressed.
    """

    def __init__(self) -> None:
        self._outputs: dict[IO[bytes], _Output] = {}  # by stream

    def open(self, path: Path, hold_back: bool = False) -> IO[bytes]:
        """A stream to a path or to `-`. With `hold_back`, even a pipe gets all of it or none."""
        output = _Output(target_of(path))
        self._outputs[output.stream] = output  # first, so that a signal cannot orphan the spare
        output.start(hold_back)
        return output.stream

    def write_text(self, path: Path, text: str) -> None:
        """Add an output in UTF-8. It holds no descriptor afterwards, so there can be many."""
        stream = self.open(path)
        stream.write(text.encode(errors="backslashreplace"))
        self._outputs[stream].finish()

    def withdraw(self, stream: IO[bytes]) -> None:
        """Leave this output's file as it was. One that is written in place just stops here."""
        output = self._outputs[stream]
        if not output.spare:
            stream.flush()
        output.close()
        del self._outputs[stream]

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        # What is written in place cannot be taken back, so it ends after the spare files.
        outputs = sorted(self._outputs.values(), key=lambda output: output.spare is None)
        try:
            if error_type is None:
                for output in outputs:
                    output.finish()
                for output in outputs:
                    output.publish()
        finally:
            for output in outputs:
                output.close()


def make_folder(path: Path) -> None:
    """Make sure that a folder and its parents exist, or raise a CertifyError that names it."""
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        cause = f"cannot make a folder of it: {error.strerror}"
        raise CertifyError(cause, file=os.fspath(path)) from None


def write_text(path: Path, text: str) -> None:
    """Write one file in UTF-8, whole or not at all."""
    with Outputs() as outputs:
        outputs.write_text(path, text)
