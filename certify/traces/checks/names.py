"""Names: they are of one kind, and none is spelled in two ways."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from itertools import chain

from ...kernel.errors import quote
from ..model import Batch, Doubt, Names
from ..spelling import NUMBER

_FEW = 4
_NO_ARRIVAL = "If the line is no arrival, start it with #"


def _looks(name: str) -> str:
    visible = (c for c in unicodedata.normalize("NFKC", name) if unicodedata.category(c) != "Cf")
    return " ".join("".join(visible).split())


class NameCheck:
    """Watches a table's batches, in bounded memory, for names that were probably not meant."""

    def __init__(self) -> None:
        self.early: set[str] = set()  # the names of the first batch
        self.words: dict[str, int] = {}  # a few names that are no integers, and their lines
        self.twins: tuple[int, str, str] | None = None
        self.last: tuple[int, Names] = 0, ()

    def watch(self, batch: Batch) -> None:
        """Take the next batch."""
        self.last = batch.lines[-1], batch.neighbors[-1]
        self.early = self.early or set(chain.from_iterable(batch.neighbors))
        text = "".join(chain.from_iterable(batch.neighbors))
        if (
            text.isascii()
            and " " not in text
            and (len(self.words) > _FEW or text.encode().isdigit())
        ):
            return
        for line, names, _ in batch.arrivals():
            for name in names:
                if len(self.words) <= _FEW and not name.isdigit():
                    self.words.setdefault(name, line)
                odd = not name.isascii() or "  " in name or name != name.strip()
                if odd and (twin := _looks(name)) != name and twin in self.early:
                    self.twins = self.twins or (line, name, twin)

    def doubts(self) -> Iterator[Doubt]:
        """What there is to say after the last batch."""
        if self.twins:
            line, name, twin = self.twins
            cause = f"line {line}: {name[:40]!a} and {quote(twin)} were read as two vertices"
            yield Doubt("names", cause, "If they are one, spell them alike", line)
        integers = [name for name in self.early if name.isdigit()]
        # Where some names have leading zeros, the spelling of a number is plainly meant to count.
        spelled = any(name != "0" and name[0] == "0" for name in integers)
        strays = [name for name in self.words if not (spelled and NUMBER.fullmatch(name))]
        if strays and len(self.words) <= _FEW and len(integers) > 2 * len(self.words):
            line = self.words[strays[0]]
            cause = f"{quote(strays[0])} was read as a vertex, though the other names are integers"
            yield Doubt("names", f"line {line}: {cause}", _NO_ARRIVAL, line)
        line, names = self.last
        if names and names[0].lower().rstrip(":") in ("total", "grand total", "sum", "count"):
            cause = f"line {line} looks like a total, but was read as an arrival"
            yield Doubt("rows", cause, _NO_ARRIVAL, line)
