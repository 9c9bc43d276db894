"""Counts: what a file says about its own size and order must hold."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import le, lt

from ..dialects import SizeLine
from ..model import Doubt, Recorder
from ..roles import numbers_steps
from ..spelling import COUNT, natural_order, whole

_IN_ORDER = "Arrivals were taken in the order of the file; sort them, and remove any repeats"


class StepNumbers:
    """Watches the column or field `name`, which numbers the steps, for one that is out of order."""

    def __init__(self, name: str, recorder: Recorder) -> None:
        self.name, self.recorder = name, recorder
        self.in_order = lt if numbers_steps(name) else le
        self.last = -1

    def watch(self, line: int, text: str) -> None:
        """Take the next row's number. A cell that is no whole number says nothing."""
        step = int(text) if COUNT.fullmatch(text) else whole(text)
        if step is None or step < 0:
            return
        if not self.in_order(self.last, step):
            cause = f"the step numbers do not rise: {self.name} {step} follows {self.last}"
            self.recorder.doubt(Doubt("counts", f"line {line}: {cause}", _IN_ORDER, line))
        self.last = step

    def watch_all(self, first_line: int, texts: Sequence[str]) -> None:
        """The same for consecutive lines, and quickly if all is well."""
        # Numbers of one length are in the same order as their texts.
        alike = len(set(map(len, texts))) == 1 and "".join(texts).encode().isdigit()
        if alike and all(map(self.in_order, texts, texts[1:])):
            self.watch(first_line, texts[0])
            self.last = -1
            self.watch(first_line + len(texts) - 1, texts[-1])
            return
        for line, text in enumerate(texts, first_line):
            self.watch(line, text)


def about_keys(keys: Sequence[str], are_steps: bool) -> Iterator[Doubt]:
    """A doubt if an object's keys were sorted as text, or are steps' numbers and do not rise."""
    numbered = are_steps and all(map(str.isdigit, keys))
    if not numbered and list(keys) != sorted(keys):
        return
    for before, after in pairwise(keys):
        one, other = natural_order(before), natural_order(after)
        if one[0] == other[0] and one > other:
            cause = f"the step numbers do not rise: the key {after!r:.40} follows {before!r:.40}"
            remedy = "Arrivals were taken in the order of the file; write it without sorting keys"
            yield Doubt("counts", cause, remedy)
            return


def about_announced(announced: int | None, rows: int, once: bool) -> Iterator[Doubt]:
    """A doubt if a file does not have the rows that it announces, or with --once twice as many."""
    if announced is not None and rows != announced and not (once and rows == 2 * announced):
        cause = f"{announced} rows are announced, and {rows} were found"
        remedy = "If the file is cut short, copy it again; else mend its count"
        if rows == 2 * announced:
            remedy = "If each edge is listed both ways, say --once"
        yield Doubt("counts", cause, remedy)


def about_size_line(size: SizeLine | None, rows: int, names: int) -> Iterator[Doubt]:
    """A doubt if the first numbers count the rows below them, or the edges that those list twice.

    The second is METIS, where each vertex has a line that lists its neighbours.
    """
    if size is None or (below := rows - len(size.lines)) < 2:
        return
    if size.counts and not any(n == below or 2 * n == names - size.names for n in size.counts):
        return
    first, last = size.lines[0], size.lines[-1]
    if first == last:
        cause = f"line {first} may give the graph's size, but was read as an arrival"
        yield Doubt("counts", cause, "Settle it with --header or --no-header", first)
    else:
        cause = f"lines {first} and {last} may give the graph's size, but were read as arrivals"
        yield Doubt("counts", cause, "Start them with #, or say --no-header", first)
