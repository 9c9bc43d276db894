"""Names that were probably not meant: a footer among numbers, or one name spelled two ways."""

from __future__ import annotations

import unicodedata
from itertools import chain

from ..kernel.errors import quote
from .header import NUMBER
from .model import Batch, Names, Reading

_FEW = 4


def _looks(name: str) -> str:
    visible = (c for c in unicodedata.normalize("NFKC", name) if unicodedata.category(c) != "Cf")
    return " ".join("".join(visible).split())


class Oddities:
    """Watches a table's batches, in bounded memory, and warns at the end."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.first: set[str] | None = None  # the names of the first batch
        self.words: dict[str, int] = {}  # a few names that are no integers, and their lines
        self.marked = ""  # a name that starts as a comment does
        self.last: tuple[int, Names] = 0, ()

    def watch(self, batch: Batch) -> None:
        """Remember a batch's unusual names, and warn of one that only looks like an early name."""
        self.last = batch.lines[-1], batch.neighbors[-1]
        if self.first is None:
            self.first = set(chain.from_iterable(batch.neighbors))
        text = "".join(chain.from_iterable(batch.neighbors))
        plain = text.isascii() and not any(sign in text for sign in " #%")
        if plain and (text.isdigit() or len(self.words) > _FEW):
            return
        for line, names, _ in batch.arrivals():
            for name in names:
                if len(self.words) <= _FEW and not name.isdigit():
                    self.words.setdefault(name, line)
                if name.startswith(("#", "%")):
                    self.marked = name
                odd = not name.isascii() or "  " in name or name != name.strip()
                if odd and (twin := _looks(name)) != name and twin in self.first:
                    self.reading.warn(f"{name[:40]!a} and {quote(twin)} were read as two vertices")

    def finish(self) -> None:
        """After the last batch, warn of names like comments, a totals row, or a stray word."""
        if self.marked and self.reading.skipped["comment"]:
            self.reading.warn(
                f"{quote(self.marked)} is a vertex, but lines that start with {self.marked[0]} "
                "were skipped as comments. Put such names in quotes"
            )
        line, names = self.last
        if names and names[0].lower().rstrip(":") in ("total", "grand total", "sum", "count"):
            self.reading.warn(f"line {line} looks like a total, but was read as an arrival")
        integers = [name for name in self.first or () if name.isdigit()]
        # Where some names have leading zeros, the spelling of a number is plainly meant to count.
        spelled = any(name != "0" and name[0] == "0" for name in integers)
        strays = [name for name in self.words if not (spelled and NUMBER.fullmatch(name))]
        if strays and len(self.words) <= _FEW and len(integers) >= 2 * len(self.words) + 1:
            self.reading.warn(
                f"line {self.words[strays[0]]}: {quote(strays[0])} was read as a vertex, though "
                "the other names are integers. If the line is no arrival, start it with #"
            )
