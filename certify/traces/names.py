"""A table's cells to names of vertices: the words for "none", and integers written as floats."""

from __future__ import annotations

import re
from decimal import Decimal

from ..kernel.errors import CertifyError, quote
from . import cells
from .cells import Row
from .doubts import column
from .logs import NONE_WORDS
from .model import Options, Reading
from .text import SPREADSHEET_ERROR

_FLOAT = re.compile(r"-?\d+[.,]0+|-?\d([.,]\d+)?[eE]\+\d\d")
_NATURAL = re.compile(r"0|[1-9][0-9]*")


def _integer(cell: str) -> str | None:
    """The integer that a float such as 2.0 or 2.000e+00 stands for."""
    if len(cell) > 40 or not _FLOAT.fullmatch(cell):
        return None
    if (value := Decimal(cell.replace(",", "."))) != int(value):
        return None
    if abs(value) >= 2**53:
        raise CertifyError(
            f"{quote(cell)} is too large for a float to name; write it as an integer"
        )
    return str(int(value))


class Namer:
    """Names are text. Only a column written wholly as floats, as pandas and numpy do, is not."""

    def __init__(
        self, sample: list[Row], neighbors: list[int], options: Options, reading: Reading
    ) -> None:
        self.reading, self.settled = reading, options.missing is not None
        columns = {i: [c for c in column(sample, i) if c != "-1"] for i in neighbors}
        floats = {i for i, texts in columns.items() if texts and all(map(_FLOAT.fullmatch, texts))}
        others = [cell for i, texts in columns.items() if i not in floats for cell in texts]
        self.numbered = all(map(_NATURAL.fullmatch, others))
        self.floats = floats if self.numbered else set()
        if self.floats:
            reading.note("floats such as 2.0 were read as integers")
        elif floats:
            reading.warn("a column holds floats such as 2.0, which were kept apart from 2")
        if options.missing is not None:
            self.gaps = frozenset(["", *options.missing])
        elif self.numbered:
            self.gaps = NONE_WORDS | {"-1"}
        else:
            self.gaps = NONE_WORDS
        self.usual: set[str] = set()  # words that surely mean none in this kind of file

    def name(self, cell: str, index: int) -> str:
        """The vertex that a cell of column `index` names; empty for a gap."""
        if index in self.floats:
            cell = _integer(cell) or cell
        if cell not in self.gaps:
            if cell[:1] == "#" and SPREADSHEET_ERROR.fullmatch(cell) and not self.settled:
                raise CertifyError(f"{cell} is a spreadsheet's error; mend it, or say --missing")
            return cell
        plain = cell in self.usual or (self.numbered and (cell != "-1" or self.floats))
        if cell and not self.settled:
            remark = f"{quote(cell)} was read as no vertex"
            if plain:
                self.reading.note(remark)
            else:
                self.reading.warn(f"{remark}. Settle it with --missing={cell} or --missing=")
        return ""

    def listed(self, cell: str) -> list[str]:
        """The names in a cell that holds a list, where a float such as 2.0 is an integer."""
        return [self.name(_integer(item) or item, -1) for item in cells.items(cell)]

    def decision(self, cell: str, neighbors: tuple[str, ...]) -> str:
        """The vertex in a `matched` cell; empty for no match."""
        if cell in neighbors:
            return cell
        if cell.lower() in ("true", "false"):
            raise CertifyError("matched must be the neighbour that was taken, not true or false")
        cell = _integer(cell) or cell
        is_none = cell in self.gaps or cell in NONE_WORDS or cell == "-1"
        return "" if is_none and cell not in neighbors else cell
