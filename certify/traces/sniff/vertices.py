"""Names: how the neighbours' cells name vertices, and whether they plainly do."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from ...kernel.errors import CertifyError, quote
from .. import printed, roles
from ..cells import Quoted, Row
from ..dialects import Columns, Naming
from ..model import Doubt, Options
from ..naming import R_RANGE
from ..spelling import FLOAT, NATURAL, NONE_WORDS, NULLS, R_INTEGER, natural_order
from .contents import Column

_SIGNS = ":=,;|>"  # they join or label names, and are seldom part of one
_TWO_IN_ONE = re.compile(
    r"[^\W\d_]{2}|[01]{4,}|[\w.]++([^\w\s.'@]++)[\w.]++(\1[\w.]*+)*|.*\w['\"]?(,|;|->|=>|--)\s*['\"]?\w.*|.*:[\[({].*"
)
_APART = "If it holds more, give each neighbour a column, or call a list of them 'neighbors'"


def find_naming(
    rows: list[Row], plan: Columns, options: Options, usual_gaps: set[str]
) -> tuple[Naming, list[Doubt]]:
    """How the cells name vertices. `usual_gaps` surely mean none in this kind of file."""
    held = zip(plan.neighbors, Column.each(rows, plan.neighbors), strict=True)
    columns = {index: column.values - {"-1"} for index, column in held}
    floats = {i for i, cells in columns.items() if cells and all(map(FLOAT.fullmatch, cells))}
    others = [cell for i, cells in columns.items() if i not in floats for cell in cells]
    numbered = all(NATURAL.fullmatch(cell) or R_INTEGER.fullmatch(cell) for cell in others)
    doubts = []
    if floats and not numbered:
        cause = "a column holds floats such as 2.0, which were kept apart from 2"
        doubts.append(Doubt("names", cause, "Write integers without a point"))
        floats = set()
    if options.missing is None and (nulls := sorted(NULLS.intersection(others))):
        cause = f"{quote(nulls[0])} was read as a vertex, but may mean none"
        doubts.append(Doubt("names", cause, f"Settle it with --missing={nulls[0]} or --missing="))
    if others and {cell.lower() for cell in others} <= {"true", "false"}:
        cause = "true and false were read as vertices, but may be the entries of a matrix"
        doubts.append(Doubt("columns", cause, "List each arrival's neighbours by name"))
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
        marked=any(cell.startswith(("#", "%")) for cell in others),
        ranges=plan.listed and any(cell.startswith(("c(", "integer(0)")) for cell in others),
    )
    return naming, doubts


def about_names(rows: list[Row], plan: Columns, naming: Naming, settled: bool) -> Iterator[Doubt]:
    """A doubt unless each cell is plainly one name. `settled` means that the user says so."""
    columns = [column for column in Column.each(rows, plan.neighbors) if column.cells]
    suspect = None
    if plan.listed:
        suspect = None if naming.ranges or not columns else _range_of_two(columns[0])
    elif len(columns) == 1 and not settled:
        suspect = _two_in_one(columns[0], is_alone=not any(any(row[1:]) for _, row in rows))
    elif len(columns) == 2:
        one, other = columns
        suspect = _list_beside_name(one, other, settled) or _list_beside_name(other, one, settled)
        if not (suspect or settled):
            suspect = _marked(one, other) or _marked(other, one)
    elif plan.unbounded and len(columns) > 2 and not settled:
        suspect = _marked(columns[0], columns[1]) or _marked(columns[1], columns[0])
    if suspect is not None:
        yield Doubt("names", f"a cell such as {quote(suspect)} was read as one name", _APART)


def _range_of_two(column: Column) -> str | None:
    """A cell such as 3:4, if all such cells could be R's vectors of two neighbours."""
    ranges = list(filter(None, map(R_RANGE.fullmatch, column.cells)))
    span_two = all(abs(int(ends[1]) - int(ends[2])) == 1 for ends in ranges)
    return ranges[0][0] if ranges and span_two else None


def _two_in_one(column: Column, is_alone: bool) -> str | None:
    """Where no arrival has two neighbours: a cell, if most could be cut in two, as a->b or ab."""
    joined = [cell for cell in column.cells if _TWO_IN_ONE.fullmatch(cell[:200])]
    if is_alone and 2 * len(joined) > len(column.cells):
        return joined[0]
    return column.cells[0] if column.holds_lists() else None


def _list_beside_name(column: Column, other: Column, settled: bool) -> str | None:
    """A list, if this column is one of lists and the other has none. Tuples in both are names."""
    if not column.holds_lists() or any(map(printed.is_collection, other.values)):
        return None
    cell = max(filter(printed.looks_printed, column.cells), key=len)
    if not (settled or isinstance(cell, Quoted)) and re.search(r"[\s,]", cell):
        cause = f"{quote(cell)} is a list, and the cell beside it is not"
        raise CertifyError(f"{cause}. If it holds the neighbours, call it 'neighbors' in a header")
    return cell


def _common_start(one: str, other: str) -> str:
    pairs = zip(one, other, strict=False)
    return "".join(letter for letter, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))


def _marked(column: Column, other: Column) -> str | None:
    """A cell, if a mark sets its whole column apart from the other, as a logger's prefix does."""
    first = column.cells[0]
    if column.kind != "text":
        is_measure = column.kind == "time" or column.holds_fractions()
        return first if is_measure and len(column.cells) > 1 and other.kind != column.kind else None
    if all(printed.left_open(cell) > 0 for cell in column.values):
        return first
    if isinstance(first, Quoted) and (len(column.cells) < 3 or column.share_in(other)):
        return None
    marks = [sign for sign in _SIGNS if all(sign in cell for cell in column.values)]
    prefix = re.match(r".*\W", _common_start(min(column.values), max(column.values)))
    if prefix:
        rests = Column(cell[prefix.end() :] for cell in column.values)
        if prefix[0].endswith("=") or rests.share_in(other):  # as in u=1 v=2, or [INFO]a b
            marks.append(prefix[0])
    is_apart = any(all(mark not in cell for cell in other.values) for mark in marks)
    return first if is_apart else None


def about_repeated_ids(rows: list[Row], plan: Columns, names: Sequence[str]) -> Iterator[Doubt]:
    """A doubt if each row may be one edge: ids repeat, and no row lists more than one neighbour."""
    held = plan.neighbors[0]
    if any(re.search(r"[\s,;|:\[({]", cell) for cell in Column.of(rows, held).values):
        return
    for index, name in enumerate(names[:held]):
        ids = Column.of(rows, index)
        if roles.role(name) in ("online", "other") and len(ids.values) < len(ids.cells):
            cause = f"each row was read as one arrival, but {quote(name)} repeats"
            remedy = f"If a row is one edge, say --layout edges --columns {index + 1},{held + 1}"
            yield Doubt("graph", cause, remedy)


def about_order(rows: list[Row], plan: Columns) -> Iterator[Doubt]:
    """A doubt if edges are sorted by their offline ends, which loses the order of arrival."""
    online, offline = (Column.of(rows, index).cells for index in plan.neighbors)
    arriving = list(dict.fromkeys(online))
    scattered = sum(a != b for a, b in pairwise(online)) >= len(arriving)
    is_sorted = offline == sorted(offline, key=natural_order)
    if scattered and is_sorted and arriving != sorted(arriving, key=natural_order):
        cause = "the edges are sorted by offline vertex, so the order of arrival may be lost"
        yield Doubt("counts", cause, "Online vertices arrive as they first appear; sort by them")
