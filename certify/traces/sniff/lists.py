"""Columns: whether all the cells of a list are neighbours, where no name says that they are.

Rows of a table and lists of JSON or Python are judged alike. Each sign is one that lists of
neighbours seldom show by chance.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ...kernel.errors import quote
from ..model import Doubt
from ..spelling import NONE_WORDS, NUMBER, TIME
from . import fields
from .contents import Column, is_matrix

Rows = Sequence[Sequence[str]]
_ELSE = "If all are neighbours, call them 'neighbors', or say --columns 1-"
_CHANCE = 0.001  # a pattern that is less likely than this is taken for a sign
_COLUMNS_SEEN = 8


def about_lists(rows: Rows) -> Iterator[Doubt]:
    """A doubt if some cells of these rows, all read as neighbours, look like something else."""
    if not (rows := _without_gaps(rows)):
        return
    if _is_table_of_numbers(rows):
        yield Doubt("columns", fields.MATRIX, _ELSE)
    elif _ends_in_decisions(rows):
        cause = "the last name of a row repeats an earlier one, as a decision would"
        yield Doubt("columns", cause, f"To check it, call it 'matched'. {_ELSE}")
    elif (value := _value_among(rows)) is not None:
        cause = f"{quote(value)} was read as a neighbour, but may be a weight, a time or a label"
        yield Doubt("columns", cause, f"Name the neighbours' places, as in --columns 1,2. {_ELSE}")
    elif _starts_with_label(rows):
        cause = (
            f"the first name of each row, such as {quote(rows[0][0])}, was read as a neighbour, "
            "but may be the arriving vertex, a time or a count"
        )
        yield Doubt("columns", cause, f"To leave it out, say --columns 2-. {_ELSE}")


def _without_gaps(rows: Rows) -> Rows:
    """The filled cells. In a column with gaps 2.0 is 2, since pandas writes integers so there."""
    filled = [row for row in ([c for c in row if c not in NONE_WORDS] for row in rows) if row]
    full = min(map(len, filled), default=0)
    return [row[:full] + [cell.removesuffix(".0") for cell in row[full:]] for row in filled]


def _is_table_of_numbers(rows: Rows) -> bool:
    """Whether it is a matrix, perhaps after labels: of 0 and 1, or of weights and many zeros."""
    if is_matrix(rows) or is_matrix([row[1:] for row in rows]):
        return True
    if len(rows) < 2 or len(set(map(len, rows))) > 1:
        return False
    zeros = [row.count("0") + row.count("0.0") for row in rows]
    return 2 * sum(count > 1 for count in zeros) > len(rows) and 4 * sum(zeros) > sum(
        map(len, rows)
    )


def _ends_in_decisions(rows: Rows) -> bool:
    long = [row for row in rows if len(row) > 2]
    return len(long) > 1 and fields.is_echo(sum(row[-1] in row[:-1] for row in long), len(long))


def _value_among(rows: Rows) -> str | None:
    """A cell of a later column that is unlike the first two, as a weight or a time is."""
    long = [row for row in rows if len(row) > 2]
    if not long:
        return None
    first, second = (Column(row[index] for row in long) for index in (0, 1))
    is_even = len(set(map(len, rows))) == 1
    later = range(2, min(len(long[0]), _COLUMNS_SEEN)) if is_even else ()
    for index in *later, -1:
        column = Column(row[index] for row in long)
        if _is_of_another_kind(column, first) and _is_of_another_kind(column, second):
            return column.cells[0]
        if is_even and _measures(column, first, second):
            return column.cells[0]
    if _is_of_another_kind(second, first) and second.kind == "number":  # name, weight, name, ...
        return second.cells[0]
    return None


def _is_of_another_kind(column: Column, names: Column) -> bool:
    """Whether it holds times, floats, numbers or words, and the names are none of these."""
    if column.kind == "time":
        return not any(map(TIME.fullmatch, names.values)) and (
            len(column.cells) > 3 or not column.cells[0].isdigit() or _far_above(column, names)
        )
    if column.kind == "text":
        return names.kind != "text" and not any(map(NUMBER.fullmatch, column.values))
    if not any(map(NUMBER.fullmatch, names.values)):
        return True
    if column.kind == "number":
        return names.kind != "number"
    return all("." in cell for cell in column.values) and not any("." in c for c in names.values)


def _far_above(column: Column, names: Column) -> bool:
    """Whether its least number is many times the largest name. Words lie below every number."""
    numbers = [float(cell) for cell in names.values if cell.isdecimal()]
    return min(map(float, column.values)) > 10 * max(numbers, default=0)


def _measures(column: Column, first: Column, second: Column) -> bool:
    """Whether a column of the same kind as the names still behaves as a weight or a clock does."""
    variety = max(len(first.values), len(second.values))
    if 2 * len(column.values) + 2 <= variety or (column.values == {"1"} and variety > 1):
        return True
    if not column.kind == first.kind == second.kind == "whole" or len(column.cells) < 3:
        return False
    if _far_above(column, first) and _far_above(column, second):
        return True
    return _is_clock(column) and not (first.rises() and second.rises())


def _is_clock(column: Column) -> bool:
    """Whether it rises for too long to do so by chance, or counts the rows."""
    counts_rows = len(column.cells) > 2 and column.cells[0] in ("0", "1") and column.counts_up()
    return counts_rows or (len(column.values) > 6 and column.rises())


def _stems(column: Column) -> set[str]:
    return {re.sub(r"\d+", "0", cell) for cell in column.values}


def _starts_with_label(rows: Rows) -> bool:
    """Whether the first cells name the arrivals, as in an adjacency list, or count the others."""
    first, rest = Column(row[0] for row in rows), Column(c for row in rows for c in row[1:])
    second = Column(row[1] for row in rows if len(row) > 1)
    if not rest.cells:
        return False
    if all(cell.endswith(":") for cell in first.values):
        return True
    if len(rows) < 2:
        return False
    if len(rows) > 2 and all(row[0] == str(len(row) - 1) for row in rows):
        return True
    if _is_of_another_kind(first, rest):
        return True
    if len(first.values) < len(rows):  # each arrival has a name of its own
        return False
    if len(stems := _stems(first)) == 1 and stems.isdisjoint(_stems(rest)):  # as in job1 s4 s7
        return True
    if _is_clock(first) and not second.rises():
        return True
    # Were the first cells like the others, some would be among those, and some would repeat.
    alone = sum(count == 1 for count in Counter(rest.cells).values()) / len(rest.cells)
    if len(rows) > 2 and not first.share_in(rest) and alone ** len(rows) < _CHANCE:
        return not second.values.isdisjoint(c for row in rows for c in row[2:])
    return _lists_both_ways(rows)


def _lists_both_ways(rows: Rows) -> bool:
    """Whether each row's first name is in the rows of all its other names."""
    arcs = {(row[0], name) for row in rows for name in row[1:]}
    return len(rows) > 3 and all((v, u) in arcs for u, v in arcs)
