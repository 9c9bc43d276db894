"""What a column of the sample holds, as far as its cells show."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from .. import printed
from ..cells import Row
from ..spelling import NONE_WORDS, NUMBER, TIME, is_zero

_WHOLE = re.compile(r"\d{1,30}(\.0*)?|\d(\.\d+)?e\+\d\d")
_MINUS_ONE = re.compile(r"-1(\.0*(e\+00)?)?")
_BIT = re.compile(r"(?i)-?[01]([.,]0*)?(e\+00)?|true|false")


class Column:
    """The filled cells of a column. Short rows and words for "none", such as NA, are left out."""

    def __init__(self, cells: Iterable[str]) -> None:
        self.cells = [cell for cell in cells if cell not in NONE_WORDS]
        self.values = set(self.cells)

    @staticmethod
    def of(rows: Sequence[Row], *indices: int) -> Column:
        """One column of the rows, or several taken together."""
        if len(indices) > 2:
            return Column(cell for column in Column.each(rows, indices) for cell in column.cells)
        return Column(cells[index] for index in indices for _, cells in rows if index < len(cells))

    @staticmethod
    def each(rows: Sequence[Row], indices: Sequence[int]) -> list[Column]:
        """Several columns of the rows, in time that is linear in the cells however ragged."""
        found = by_column(cells for _, cells in rows)
        return [Column(found[index] if index < len(found) else ()) for index in indices]

    @cached_property
    def kind(self) -> str:
        """What all the cells are: "empty", "time", "whole", "number" or else "text".

        A -1 may stand for none, and counts only if there is nothing else.
        """
        values = [cell for cell in self.values if not _MINUS_ONE.fullmatch(cell)] or self.values
        if not values:
            return "empty"
        if all(map(TIME.fullmatch, values)):
            return "time"
        if all(_WHOLE.fullmatch(cell) and float(cell).is_integer() for cell in values):
            return "whole"
        return "number" if all(map(NUMBER.fullmatch, values)) else "text"

    def rises(self) -> bool:
        """Whether it holds whole numbers, and none is below the one before."""
        return self.kind == "whole" and all(float(a) <= float(b) for a, b in pairwise(self.cells))

    def counts_up(self) -> bool:
        """Whether each cell is one more than the one before, as row numbers are."""
        steps = pairwise(self.cells)
        return self.kind == "whole" and all(float(a) + 1 == float(b) for a, b in steps)

    def holds_fractions(self) -> bool:
        """Whether it holds numbers from -1 to 1, and not only whole ones."""
        sizes = (abs(float(cell.replace(",", "."))) for cell in self.values)
        return self.kind == "number" and max(sizes) <= 1

    def holds_lists(self) -> bool:
        """Whether most cells are printed lists. R prints a list of one without its brackets."""
        cells = self.cells[:100]
        return 2 * sum(map(printed.is_collection, cells)) > len(cells)

    def share_in(self, *others: Column) -> float:
        """The share of its distinct cells that the others have too."""
        known = set().union(*(other.values for other in others))
        return len(self.values & known) / max(len(self.values), 1)


def by_column(rows: Iterable[Sequence[str]]) -> list[list[str]]:
    """The cells of each column. A short row adds nothing to the columns that it lacks."""
    columns: list[list[str]] = []
    for row in rows:
        columns += ([] for _ in range(len(row) - len(columns)))
        for column, cell in zip(columns, row, strict=False):
            column.append(cell)
    return columns


def is_matrix(rows: Sequence[Sequence[str]]) -> bool:
    """Whether rows of three or more cells hold only 0 and 1, or are a square of mostly zeros."""
    cells = [cell for row in rows for cell in row if cell not in NONE_WORDS]
    width = max(map(len, rows), default=0)
    if len(rows) < 2 or width < 3 or len(cells) <= 2 * len(rows):
        return False
    if all(map(_BIT.fullmatch, cells)):
        return True
    is_square = len(rows) == width > 3 and all(map(NUMBER.fullmatch, cells))
    return is_square and 2 * sum(map(is_zero, cells)) > len(cells)
