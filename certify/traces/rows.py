"""A table's rows to arrivals, by a plan that every row must fit."""

from __future__ import annotations

import re
from operator import eq, itemgetter

from ..kernel.certificate import MAX_NAME
from ..kernel.errors import CertifyError, quote
from . import cells
from .cells import SPACE
from .columns import Plan
from .doubts import REMEDY, TIME
from .header import NUMBER
from .logs import NONE_WORDS, Given, Logs
from .model import NO_LOG, Arrival, Batch, Names, Options, Reading, distinct, too_many
from .names import Namer
from .text import Block

_SEVERAL = re.compile(r"[\s,;]")  # in a row of one cell, a sign of another separator


class RowReader:
    """Applies a table's plan to its rows: a plain block at once, or else one row at a time."""

    def __init__(
        self,
        plan: Plan,
        namer: Namer,
        header: list[str] | None,
        separator: str,
        options: Options,
        reading: Reading,
    ) -> None:
        self.plan, self.namer, self.header, self.separator = plan, namer, header, separator
        self.options, self.reading, self.logs = options, reading, Logs(reading, strict=False)

    def regular(self, block: Block) -> Batch | None:
        """The fast path: a block whose rows hold one or two plain names. None for any other."""
        first, lines = block
        plan = self.plan
        text = "\n".join(lines)
        separator = None if self.separator == SPACE else self.separator
        if plan.logged or plan.timed or plan.empty or self.namer.floats or len(plan.neighbors) != 2:
            return None
        if any(sign in text for sign in ('"', "#", "%", "//", "`", "{", "--")):
            return None
        if max(map(len, lines)) > MAX_NAME:
            return None
        rows = [line.split(separator) for line in lines]
        if (widths := set(map(len, rows))) != {plan.width}:
            if widths != {1, 2} or plan.width != 2:
                return None
            if any(_SEVERAL.search(row[0]) for row in rows if len(row) == 1):
                return None
            rows = [row * 2 if len(row) == 1 else row for row in rows]  # degree 1
        left, right = (list(map(itemgetter(index), rows)) for index in plan.neighbors)
        if separator:
            left, right = list(map(str.strip, left)), list(map(str.strip, right))
        special = self.namer.gaps.union(self.header or ())
        if not (special.isdisjoint(left) and special.isdisjoint(right)):
            return None
        for index in plan.numeric:
            values = set(map(itemgetter(index), rows))
            if not all(map(NUMBER.fullmatch, values)):
                return None
        pairs: list[Names] = list(zip(left, right, strict=True))
        if any(map(eq, left, right)):
            pairs = [pair[:1] if pair[0] == pair[1] else pair for pair in pairs]
        return Batch(range(first, first + len(lines)), pairs)

    def arrival(self, line: int, row: list[str]) -> Arrival:
        """One row as an arrival. A row that does not fit the plan is refused, with its line.

        In the edges layout the neighbours are (online, offline).
        """
        try:
            return self._arrival(line, self._fitted(line, row))
        except CertifyError as error:
            error.line = line
            raise

    def _fitted(self, line: int, row: list[str]) -> list[str]:
        """The row at the plan's width, if that loses nothing and leaves no doubt."""
        plan, width = self.plan, self.plan.width
        if plan.timed:
            if not TIME.fullmatch(row[-1]):
                raise CertifyError("the other rows end in a time, and this one does not")
            row = row[:-1]
        if any(row[width:]) and not (self.options.columns and not self.header):
            if width == 2:
                remedy = REMEDY
                if any(cell.startswith("#") for cell in row):
                    remedy += ". A comment needs a line of its own"
                names = distinct(row, line, self.reading, remedy)
            if self.header or width > 2:
                raise CertifyError(f"{len(row)} columns here, {width} elsewhere; mend the row")
            return [*names, ""]
        if len(row) < width:
            shifted = self.separator == SPACE and not (self.options.columns and not plan.logged)
            if width > 2 and not plan.ragged and (shifted or len(row) <= max(plan.neighbors)):
                cause = f"{len(row)} of {width} columns are here; is it cut short?"
                raise CertifyError(f"{cause} If not, write NA in each empty cell")
            if len(row) == 1 and not self.options.separator and _SEVERAL.search(row[0]):
                raise CertifyError(
                    f"{quote(row[0])} could be one name or several. Start a remark with #, or say "
                    "which --separator the file uses"
                )
            row = row + [""] * (width - len(row))
        for index in plan.numeric + plan.empty:
            fits = index in plan.numeric and NUMBER.fullmatch(row[index])
            if not fits and row[index] not in NONE_WORDS:
                raise too_many([row[0], row[1], row[index]], line, REMEDY)
        return row

    def _arrival(self, line: int, row: list[str]) -> Arrival:
        plan, namer = self.plan, self.namer
        if plan.listed:
            names = namer.listed(row[plan.neighbors[0]])
        else:
            names = [namer.name(row[index], index) for index in plan.neighbors]
        if self.reading.layout == "edges":
            return line, tuple(names), NO_LOG
        neighbors = distinct(names, line, self.reading)
        if not plan.logged:
            return line, neighbors, NO_LOG
        logged = {role: row[index] for role, index in plan.logged.items()}
        matched = namer.decision(logged.pop("matched"), neighbors) if "matched" in logged else None
        given = {role: self._given(cell) for role, cell in logged.items()}
        return line, neighbors, self.logs.log(matched, given, names, neighbors)

    def _given(self, cell: str) -> Given:
        if cell[-1:] in ("]", ")") and cells.is_list(cell):
            return cells.items(cell)
        return cell if self.separator == "," else cell.replace(",", ".")
