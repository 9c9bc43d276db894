"""Bars that show how far a command has come. They are drawn on a terminal only."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Callable, Iterator

from tqdm import tqdm

from .. import files


@contextlib.contextmanager
def bytes_read(path: str) -> Iterator[files.Progress | None]:
    """A bar over an input's bytes, if the work may be long."""
    size = os.path.getsize(path) if path != "-" and os.path.isfile(path) else None
    if not sys.stderr.isatty() or (size is not None and size < 1 << 16):
        yield None
        return
    with tqdm(total=size, unit="B", unit_scale=True, delay=0.5, leave=False) as bar:
        yield bar.update


@contextlib.contextmanager
def work_done(unit: str) -> Iterator[Callable[[int, int], None]]:
    """A function that is told how much is done and of how much."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    with tqdm(unit=f" {unit}", unit_scale=True, delay=0.5, leave=False) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield show
