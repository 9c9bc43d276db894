"""Names and the graph: how the neighbours' cells name vertices, and whether they plainly do."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...kernel.errors import CertifyError, quote
from .. import printed, roles
from ..cells import Quoted, Row
from ..dialects import Columns, Naming
from ..model import Doubt, Options
from ..naming import R_RANGE
from ..spelling import FLOAT, NATURAL, NONE_WORDS, NUMBER, R_INTEGER, natural_order
from .contents import Column

_SIGNS = ":=,;|>[({"  # they join or mark names, and are seldom part of one
_TWO_IN_ONE = re.compile(r"[^\W\d_]{2}|.*\w\s?([-/:=>&+~,;|\[({]+|<?-+>?)\s?['\"]?\w.*")
_APART = "If it holds more, give each neighbour a column, or call a list of them 'neighbors'"


def find_naming(
    rows: list[Row], plan: Columns, options: Options, usual_gaps: set[str]
) -> tuple[Naming, list[Doubt]]:
    """How the cells name vertices. `usual_gaps` surely mean none in this kind of file."""
    columns = {index: Column.of(rows, index).values - {"-1"} for index in plan.neighbors}
    floats = {i for i, cells in columns.items() if cells and all(map(FLOAT.fullmatch, cells))}
    others = [cell for i, cells in columns.items() if i not in floats for cell in cells]
    numbered = all(NATURAL.fullmatch(cell) or R_INTEGER.fullmatch(cell) for cell in others)
    doubts = []
    if floats and not numbered:
        cause = "a column holds floats such as 2.0, which were kept apart from 2"
        doubts.append(Doubt("names", cause, "Write integers without a point"))
        floats = set()
    if options.missing is not None:
        gaps, doubtful = frozenset(["", *options.missing]), frozenset[str]()
    elif numbered:
        gaps, doubtful = NONE_WORDS | {"-1"}, frozenset([] if floats else ["-1"])
    else:
        gaps, doubtful = NONE_WORDS, NONE_WORDS - {""}
    naming = Naming(
        gaps=gaps,
        doubtful_gaps=doubtful - usual_gaps,
        gaps_are_given=options.missing is not None,
        numbered=numbered,
        floats=frozenset(floats),
        ranges=plan.listed and _has_ranges(others),
    )
    return naming, doubts


def _has_ranges(cells: list[str]) -> bool:
    """Whether 3:4 is R's vector: it stands among R's other vectors, or always spans two."""
    if any(cell.startswith(("c(", "integer(0)")) for cell in cells):
        return True
    ranges = list(filter(None, map(R_RANGE.fullmatch, cells)))
    return bool(ranges) and all(abs(int(ends[1]) - int(ends[2])) == 1 for ends in ranges)


def _marks(column: Column) -> tuple[set[str], set[str]]:
    """What sets the cells apart from plain names: the marks of most of them, and those of any."""
    if column.kind == "time":
        return {"time"}, {"time"}
    words = [cell for cell in column.cells if not cell.isalnum() and not NUMBER.fullmatch(cell)]
    counts = Counter(sign for cell in words for sign in _SIGNS if sign in cell)
    usual = {sign for sign, count in counts.items() if 2 * count > len(column.cells)}
    if column.holds_fractions():
        return {"fraction"}, {"fraction"}
    return usual, set(counts)


def about_names(rows: list[Row], plan: Columns, naming: Naming, settled: bool) -> Iterator[Doubt]:
    """A doubt unless each cell is plainly one name.

    With two columns, the sign of more is a mark that one has and the other lacks, such as a
    logger's prefix. With one, it is that most cells could be cut in two, as a->b and ab could.
    """
    columns = [column for index in plan.neighbors if (column := Column.of(rows, index)).cells]
    suspect = None
    if plan.listed:
        ranges = [c for column in columns for c in column.cells if R_RANGE.fullmatch(c)]
        suspect = ranges[0] if ranges and not naming.ranges else None
    elif len(columns) == 1:
        joined = list(filter(_TWO_IN_ONE.fullmatch, (cell[:200] for cell in columns[0].cells)))
        if 2 * len(joined) > len(columns[0].cells) and not settled:
            suspect = joined[0]
    elif len(columns) == 2:
        suspect = _unlike(columns[0], columns[1], settled) or _unlike(
            columns[1], columns[0], settled
        )
    if suspect is not None:
        yield Doubt("names", f"a cell such as {quote(suspect)} was read as one name", _APART)


def _unlike(column: Column, other: Column, settled: bool) -> str | None:
    """A cell with a mark that most of its column has, and none of the other; or with a key=."""
    marks = _marks(column)[0] - (_marks(other)[1] - {"="})
    if len(column.cells) == 1 or settled:
        marks -= {"time", "fraction"}
    if not marks:
        return None
    cell = next((c for c in column.cells if marks & set(c)), column.cells[0])
    if isinstance(cell, Quoted):
        few = len(column.cells) < 3 and not printed.is_collection(cell)
        return None if few or column.share_in(other) else cell
    if marks & set("[({") and column.holds_lists() and not settled:
        cause = f"{quote(cell)} is a list, and the cell beside it is not"
        raise CertifyError(f"{cause}. If it holds the neighbours, call it 'neighbors' in a header")
    return None if settled else cell


def about_layout(rows: list[Row], plan: Columns, names: Sequence[str]) -> Iterator[Doubt]:
    """A doubt if each row may be one edge of an online vertex, and not a whole arrival."""
    cause = "each row was read as one arrival, but the rows look like edges"
    if plan.listed:
        held = plan.neighbors[0]
        if any(re.search(r"[\s,;|:\[({]", cell) for cell in Column.of(rows, held).values):
            return
        for index, name in enumerate(names[:held]):
            ids = Column.of(rows, index)
            if roles.role(name) in ("online", "other") and len(ids.values) < len(ids.cells):
                remedy = f"If they are, say --layout edges --columns {index + 1},{held + 1}"
                yield Doubt("graph", f"{cause}: {quote(name)} repeats", remedy)
    elif len(plan.neighbors) == 2 and not (plan.logged or roles.numbered_groups(names)):
        repeats = len({tuple(cells) for _, cells in rows}) < len(rows)
        first, second = (Column.of(rows, index).cells for index in plan.neighbors)
        if first and second and not repeats and _one_side_arrives(first, second):
            remedy = "Settle it with --layout pairs, or --layout edges with the online column first"
            yield Doubt("graph", f"{cause}, two for each online vertex", remedy)


def _one_side_arrives(first: list[str], second: list[str]) -> bool:
    """Whether one side of the rows looks like online vertices: most twice, and none more often."""
    sides, separate = [first, second], False
    if len(first) == len(second):  # networkx puts either end first, so sort each row's two names
        pairs = [sorted(pair, key=natural_order) for pair in zip(first, second, strict=True)]
        low, high = ([pair[end] for pair in pairs] for end in (0, 1))
        separate = max(map(natural_order, low)) < min(map(natural_order, high))
        if separate:
            sides = [low, high]
    for side in sides:
        counts = Counter(side)
        twice = sum(count == 2 for count in counts.values())
        if twice >= 3 and max(counts.values()) == 2:
            together = sum(a == b for a, b in pairwise(side)) == twice
            mostly_twice = 2 * twice > len(counts)
            if separate or (mostly_twice and (together or set(first).isdisjoint(second))):
                return True
    return False
