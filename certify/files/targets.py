"""Find what an output's path stands for, and refuse one that must not be written."""

from __future__ import annotations

import errno
import os
import re
import stat
import sys
from collections.abc import Iterable
from typing import NamedTuple, TextIO

from ..kernel.errors import CertifyError
from .channels import STANDARD_OUTPUT, blaming, closed_error
from .inputs import Path

STDOUT, STDERR = 1, 2
_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(?P<process>\d+)(?:/task/\d+)?)/fd/(?P<number>[0-9]{1,9})")
_MOST_LINKS = 40  # in a row, as in Linux


class Target(NamedTuple):
    """Where an output goes: an open `descriptor`, or else the `path` behind any links.

    Only an ordinary file, or a path with nothing at it, `is_replaced`. The rest stay in place.
    """

    name: str  # in messages
    path: str
    info: os.stat_result | None  # None if there is no such file
    descriptor: int | None = None
    is_replaced: bool = False

    @property
    def identity(self) -> object:
        """Equal for two targets that would spoil each other."""
        if self.info is None:
            return self.descriptor or self.path
        return _identity(self.info) or self.descriptor or object()


def _identity(info: os.stat_result | None) -> tuple[int, int] | None:
    """None for a terminal or /dev/null, which many can share."""
    return None if info is None or stat.S_ISCHR(info.st_mode) else (info.st_dev, info.st_ino)


def _stream_info(stream: TextIO | None) -> os.stat_result | None:
    try:
        return os.fstat(stream.fileno()) if stream else None
    except (OSError, ValueError, AttributeError):  # it is no file, as in a notebook
        return None


def _refusal(code: int) -> OSError:
    return OSError(code, os.strerror(code))


def _behind_links(path: str) -> str:
    """Like `realpath`, but it stops at a descriptor, and takes no folder on trust."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name in ("", os.curdir, os.pardir):
            raise OSError(errno.EISDIR, "this is the name of a folder, not of a file")
        os.stat(os.path.join(folder, os.curdir))
        folder = os.path.realpath(folder)
        path = os.path.join(folder, name)
        if _DESCRIPTOR.fullmatch(path) or not os.path.islink(path):
            return path
        path = os.path.join(folder, os.readlink(path))
    raise _refusal(errno.ELOOP)


def _open_for_writing(descriptor: int) -> os.stat_result:
    import fcntl  # here, as only a system that names its descriptors has it

    try:
        mode = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE
    except OSError:
        raise closed_error() from None
    if mode == os.O_RDONLY:
        raise closed_error()
    return os.fstat(descriptor)


def _standard_descriptor(info: os.stat_result) -> int | None:
    """STDOUT or STDERR, if that stream goes to this very file."""
    for descriptor, stream in (STDOUT, sys.stdout), (STDERR, sys.stderr):
        if _identity(info) and _identity(info) == _identity(_stream_info(stream)):
            return descriptor
    return None


def _is_kept_for_its_owner(path: str, info: os.stat_result) -> bool:
    """Whether a sticky folder, such as /tmp, forbids this user to rename another file onto it."""
    folder = os.stat(os.path.dirname(path))
    is_sticky = bool(folder.st_mode & stat.S_ISVTX)
    return is_sticky and os.geteuid() not in (0, info.st_uid, folder.st_uid)


def _target(name: str) -> Target:
    path = _behind_links(name)
    named = _DESCRIPTOR.fullmatch(path)
    if named and named["process"] in (None, os.path.basename(os.path.realpath("/proc/self"))):
        if (number := int(named["number"])) == STDOUT:
            return target_of("-")
        info = _open_for_writing(number)
        return Target(name, path, info, _standard_descriptor(info) or number)
    try:
        info = os.stat(path)
    except FileNotFoundError:
        return Target(name, path, None, is_replaced=True)
    if stat.S_ISREG(info.st_mode) and _identity(info) == _identity(_stream_info(sys.stderr)):
        raise OSError(errno.EBUSY, "standard error goes to it too, and would mix notes into it")
    if descriptor := _standard_descriptor(info):
        return Target(name, path, info, descriptor)
    if stat.S_ISDIR(info.st_mode):
        raise _refusal(errno.EISDIR)
    if not info.st_mode & 0o222 or not os.access(path, os.W_OK):  # root has access to everything
        raise OSError(errno.EACCES, "it is read-only")
    is_replaced = stat.S_ISREG(info.st_mode) and not named
    if is_replaced and _is_kept_for_its_owner(path, info):
        raise OSError(errno.EPERM, "its folder lets only its owner replace it")
    return Target(name, path, info, is_replaced=is_replaced)


def target_of(path: Path) -> Target:
    """What a path or `-` stands for. A CertifyError says why it cannot be written."""
    if path == "-":
        return Target(STANDARD_OUTPUT, "-", _stream_info(sys.stdout), STDOUT)
    if not (name := os.fspath(path)):
        raise CertifyError("the path of an output is empty")
    with blaming(name):
        return _target(name)


def is_standard_output(path: Path | None) -> bool:
    """Whether this is `-`, another name for it, or the file to which it is redirected."""
    return path is not None and target_of(path).descriptor == STDOUT


def _input_identity(path: Path) -> object:
    """Only an ordinary file counts: a socket may well be both read and written."""
    try:
        info = _stream_info(sys.stdin) if path == "-" else os.stat(path)
    except (OSError, ValueError):  # reading it will say what is wrong
        return None
    return _identity(info) if info and stat.S_ISREG(info.st_mode) else None


def check_outputs(inputs: Iterable[Path | None], outputs: Iterable[Path | None]) -> None:
    """Refuse an output that cannot be written, or that is an input or another output.

    Call this before any file is opened, so that a descriptor can only be one that the user gave.
    """
    taken = {_input_identity(path): "the input" for path in inputs if path is not None}
    for path in outputs:
        if path is None:
            continue
        target = target_of(path)
        if (identity := target.identity) in taken:
            # Blaming standard output keeps even the error's JSON from being added to the input.
            spoils_input = target.descriptor == STDOUT and taken[identity] == "the input"
            name = STANDARD_OUTPUT if spoils_input else os.fspath(path)
            raise CertifyError(f"it is also {taken[identity]}; write to another path", file=name)
        taken[identity] = "another output"


def check_folder(path: str) -> None:
    """Refuse a path at which no folder for outputs can be made or used. This makes nothing."""
    nearest = path
    while not os.path.lexists(nearest) and nearest != os.curdir:
        nearest = os.path.dirname(nearest) or os.curdir
    if not os.path.isdir(nearest):
        raise CertifyError(f"cannot make a folder of it: {nearest} is not a folder", file=path)
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise CertifyError(f"cannot write it: {nearest} is read-only", file=path)
