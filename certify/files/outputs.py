"""Write outputs whole or not at all, and never over an input."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from typing import IO

from ..kernel.errors import CertifyError
from ..kernel.streams import goes_to, write_all
from .archives import PIECE
from .inputs import Path
from .temporary import blaming_temporary_folder

STANDARD_OUTPUT = "standard output"
_DESCRIPTOR_FOLDERS = ("/dev/fd/", "/proc/")


@contextlib.contextmanager
def _blaming(name: str) -> Iterator[None]:
    """Report the system's refusal as a fault of this output. A closed pipe stays what it is."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise CertifyError(f"cannot write it: {cause}", file=name) from None


def is_standard_output(path: Path | None) -> bool:
    """Whether this is `-`, another name for it, or the file to which it is redirected."""
    if path is None or path == "-":
        return path == "-"
    try:
        is_same = os.path.samestat(os.stat(path), os.fstat(sys.stdout.fileno()))
        return is_same and os.fspath(path) != os.devnull
    except (OSError, ValueError, AttributeError):  # one of the two is no file
        return False


def _is_replaced(path: Path) -> bool:
    """Whether the path is an ordinary file's, or free. Anything else is written in place."""
    folder = os.path.realpath(os.path.dirname(path)) + "/"
    if is_standard_output(path) or folder.startswith(_DESCRIPTOR_FOLDERS):
        return False
    return os.path.isfile(path) or not os.path.exists(path)


def _refuse_unwritable(path: Path) -> None:
    if not os.fspath(path):
        raise CertifyError("the path of an output is empty")
    with _blaming(os.fspath(path)):
        if os.path.isdir(path) or not os.path.basename(path):
            raise OSError(errno.EISDIR, "this is the name of a folder")
        if goes_to(sys.stderr, [os.fspath(path)]):
            raise OSError(errno.EBUSY, "standard error goes to it too, and would mix notes into it")
        try:
            mode = os.stat(path).st_mode
        except FileNotFoundError:
            os.stat(os.path.dirname(path) or os.curdir if _is_replaced(path) else path)
        else:
            if not (mode & 0o222 and os.access(path, os.W_OK)):  # root has access to everything
                raise OSError(errno.EACCES, "it is read-only")


def _are_one_file(one: Path, other: Path) -> bool:
    if is_standard_output(one) and is_standard_output(other):
        return True
    if os.path.exists(one) and os.path.exists(other):
        return os.path.isfile(one) and os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


def check_outputs(inputs: Iterable[Path | None], outputs: Iterable[Path | None]) -> None:
    """Refuse an output that cannot be written, or that is an input or another output."""
    sources = [os.fspath(path) for path in inputs if path is not None]
    earlier: list[Path] = []
    for path in (path for path in outputs if path is not None):
        if is_standard_output(path) and goes_to(sys.stdout, sources):
            raise CertifyError("it is also the input; write to another path", file=STANDARD_OUTPUT)
        if path != "-":
            _refuse_unwritable(path)
        elif sys.stdout is None:
            raise CertifyError("cannot write it: it is closed", file=STANDARD_OUTPUT)
        read = ["/dev/stdin" if source == "-" else source for source in sources]
        for others, what in (read, "the input"), (earlier, "another output"):
            if any(_are_one_file(path, other) for other in others):
                cause = f"it is also {what}; write to another path"
                raise CertifyError(cause, file=os.fspath(path))
        earlier.append(path)


class Output:
    """One output on its way. It waits in a temporary file, and a name in .gz compresses it."""

    def __init__(self, path: Path) -> None:
        self.name = STANDARD_OUTPUT if path == "-" else os.fspath(path)
        self._path, self._target = path, os.path.realpath(path)
        is_packed = (self._target if _is_replaced(path) else self.name).endswith(".gz")
        self._packer = zlib.compressobj(wbits=31) if is_packed else None  # 31: as gzip
        self._spare: str | None = None  # the file that is to replace the target, if it can be
        self._file: IO[bytes] | None = None

    @property
    def is_replaced(self) -> bool:
        """False for a stream, a device or a pipe, which gets a copy of the temporary file."""
        return self._spare is not None

    def _blame(self) -> contextlib.AbstractContextManager[None]:
        return _blaming(self.name) if self._spare else blaming_temporary_folder("the output")

    def start(self) -> None:
        """Open the temporary file. One that will replace the target stands beside it."""
        if _is_replaced(self._path):
            name = f".certify-{os.urandom(6).hex()}.partial"
            self._spare = os.path.join(os.path.dirname(self._target), name)
        with self._blame():
            self._file = open(self._spare, "xb") if self._spare else tempfile.TemporaryFile()  # noqa: SIM115
            if self._spare and os.path.exists(self._target):
                shutil.copymode(self._target, self._spare)

    def write(self, data: bytes, /) -> None:
        """Add these bytes."""
        assert self._file
        with self._blame():
            self._file.write(self._packer.compress(data) if self._packer else data)

    def finish(self) -> None:
        """Write the last bytes, so that all that can fail for lack of room has happened."""
        if not self._file or self._file.closed:
            return
        with self._blame():
            self._file.write(self._packer.flush() if self._packer else b"")
            self._file.flush()
            if self._spare:
                os.fsync(self._file.fileno())
        if not self._spare:
            self._send(self._file)
        self._file.close()

    def _send(self, whole: IO[bytes]) -> None:
        whole.seek(0)
        with _blaming(self.name), contextlib.ExitStack() as stack:
            if not is_standard_output(self._path):
                stream: IO[bytes] = stack.enter_context(open(self._path, "ab"))
            elif hasattr(sys.stdout, "buffer"):
                sys.stdout.flush()
                stream = sys.stdout.buffer
            else:  # it takes only text, as in a notebook
                sys.stdout.write(whole.read().decode())
                return
            while piece := whole.read(PIECE):
                write_all(stream, piece)

    def publish(self) -> None:
        """Give the finished file the target's name."""
        if self._spare:
            with _blaming(self.name):
                os.replace(self._spare, self._target)

    def close(self) -> None:
        """Drop whatever was not published."""
        with contextlib.suppress(OSError):
            if self._file:
                self._file.close()
        with contextlib.suppress(OSError):
            if self._spare:
                os.unlink(self._spare)


class Outputs(contextlib.AbstractContextManager["Outputs"]):
    """The outputs of one command. They appear together, if the block ends normally."""

    def __init__(self) -> None:
        self._outputs: list[Output] = []

    def open(self, path: Path) -> Output:
        """An output to a path, or to `-`."""
        check_outputs([], [path])
        self._outputs.append(output := Output(path))  # first, so that a signal orphans no file
        output.start()
        return output

    def write_text(self, path: Path, text: str) -> None:
        """Add an output in UTF-8. It holds no descriptor afterwards, so there can be many."""
        output = self.open(path)
        output.write(text.encode(errors="backslashreplace"))
        output.finish()

    def withdraw(self, output: Output) -> None:
        """Write nothing to this output's path after all."""
        output.close()
        self._outputs.remove(output)

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        try:
            if error_type is None:
                # What goes to a stream cannot be taken back, so it goes after the files are whole.
                for output in sorted(self._outputs, key=lambda output: not output.is_replaced):
                    output.finish()
                for output in self._outputs:
                    output.publish()
        finally:
            for output in self._outputs:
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
