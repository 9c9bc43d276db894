"""Columns: which hold the neighbours, and whether each of the others can be left out."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...kernel.errors import CertifyError, quote
from .. import roles
from ..cells import Row
from ..dialects import Columns
from ..model import Doubt, Options
from ..neighbors import NAME_COLUMNS, SAY_LISTS, refuse_third
from ..spelling import NONE_WORDS
from . import fields
from .contents import Column, is_matrix
from .lists import about_lists

_VAGUE = ("w", "label", "type")  # usually no vertices, but they could be


class Choice(NamedTuple):
    """The plan of a table, and what the report says of it."""

    plan: Columns
    layout: str
    described: str
    ignored: list[str]
    doubts: list[Doubt]


def _chosen(options: Options, names: Sequence[str], width: int) -> list[int]:
    positions = []
    for wanted in options.columns or ():
        matches = [i for i, name in enumerate(names) if name.casefold() == wanted.casefold()]
        if re.fullmatch(r"[0-9]{1,6}", wanted) and 1 <= int(wanted) <= width:
            matches = [int(wanted) - 1]
        if len(matches) != 1:
            known = f" or the names {quote(list(names))}" if names else ""
            raise CertifyError(f"--columns {quote(wanted)}: use the numbers 1 to {width}{known}")
        positions += matches
    if len(set(positions)) != len(positions):
        raise CertifyError("--columns names one column twice")
    return positions


def _refuse_matrix(rows: list[Row], has_corner: bool = False) -> None:
    """Its first column may be labels: words, row numbers, or any under a header's empty corner."""
    first = Column.of(rows, 0)
    starts = [0, 1] if has_corner or first.kind == "text" or first.counts_up() else [0]
    if any(is_matrix([cells[start:] for _, cells in rows]) for start in starts):
        raise CertifyError(f"{fields.MATRIX}. {NAME_COLUMNS}", rows[0][0])


def is_one_list(rows: list[Row]) -> bool:
    """Whether each row is one cell, with a printed list in it."""
    return all(len(cells) == 1 for _, cells in rows) and Column.of(rows, 0).holds_lists()


def has_third_neighbor(rows: list[Row], neighbors: Sequence[int]) -> bool:
    """Whether some row has more than two different names in the neighbours' columns."""
    return len(neighbors) > 2 and any(
        len(set(names) - NONE_WORDS - {"-1"}) > 2 for names in _held(rows, neighbors)
    )


def _held(rows: list[Row], neighbors: Sequence[int]) -> list[list[str]]:
    """Each row's cells in the neighbours' columns."""
    held = set(neighbors)
    return [[cell for index, cell in enumerate(cells) if index in held] for _, cells in rows]


def _ending_in_neighbors(plan: Columns) -> Columns:
    """If three or more neighbours fill the last columns, a row may end where they do."""
    start = plan.width - len(plan.neighbors)
    if len(plan.neighbors) > 2 and plan.neighbors == tuple(range(start, plan.width)):
        return plan._replace(ragged=True, rest=start)
    return plan


def _echoes(rows: list[Row], index: int, neighbors: Sequence[int]) -> bool:
    last = max(index, *neighbors)
    full = [cells for _, cells in rows if len(cells) > last]
    full = [c for c in full if c[index] not in NONE_WORDS and not c[index].startswith("-1")]
    return fields.is_echo(sum(c[index] in [c[n] for n in neighbors] for c in full), len(full))


def _about_fractions(rows: list[Row], unused: Sequence[int]) -> Iterator[Doubt]:
    if sum(Column.of(rows, index).holds_fractions() for index in unused) > 1:
        yield Doubt(
            "columns",
            "the ignored columns may hold flows or duals, which were NOT checked",
            "To check them, call them flow1, flow2, alpha1, alpha2 or beta in a header",
        )


def _third_neighbor(label: str, rows: list[Row]) -> Doubt:
    cause = f"{label} was ignored, but may hold a third neighbour"
    return Doubt("columns", cause, NAME_COLUMNS, rows[0][0])


# With a header


def _has_row_labels(names: Sequence[str], rows: list[Row]) -> bool:
    """R and pandas may write no name at all above the row numbers."""
    ends_in_list = (
        roles.role(names[0]) in ("other", "online") and roles.role(names[-1]) == "neighbors"
    )
    if ends_in_list and not Column.of(rows, len(names)).holds_lists():
        return False  # the extra cell is a second neighbour
    labels = Column.of(rows, 0)
    one_short = all(len(cells) == len(names) + 1 for _, cells in rows)
    return one_short and labels.kind == "whole" and len(labels.values) == len(rows)


def _unnamed_neighbors(names: list[str], rows: list[Row], line: int | None) -> list[int]:
    """Where no name says so, the neighbours are in the only columns that have no other use."""
    other_uses = (*roles.LOG_ROLES, "other", "online")
    free = [i for i, name in enumerate(names) if roles.role(name) not in other_uses]
    lists = [i for i in free if Column.of(rows, i).holds_lists()]
    if len(lists) == 1:
        return lists
    free_names = [name if i in free else "" for i, name in enumerate(names)]
    for candidates in (free, *roles.numbered_groups(free_names, r"\D+?")):
        if len(candidates) == min(len(names), 2):
            return candidates
    cause = f"it is not clear which of the columns {quote(names)} hold the neighbours"
    raise CertifyError(f"{cause}; name two with --columns", line)


def _refuse_emptied(names: list[str], rows: list[Row], plan: Columns) -> None:
    """Decisions cannot be judged if their column, or one of the neighbours', has been emptied."""
    if (matched := dict(plan.logged).get("matched")) is None or len(rows) < 2:
        return
    emptied = [i for i in (matched, *plan.neighbors) if not any(any(c[i : i + 1]) for _, c in rows)]
    vertices, decisions = Column.of(rows, *plan.neighbors), Column.of(rows, matched)
    if len(emptied) != 1 or not vertices.cells:
        return
    if emptied == [matched] or (
        decisions.kind != "empty" and not _echoes(rows, matched, plan.neighbors)
    ):
        cause = f"column {quote(names[emptied[0]])} is empty, so the decisions cannot be judged"
        raise CertifyError(f"{cause}; fill it in, and write NA where there is none", rows[0][0])


def by_header(
    header: Sequence[str], line: int | None, rows: list[Row], options: Options, layout: str
) -> Choice:
    """The plan of a table whose columns have names, on the given line."""
    names, doubts, ignored = list(header), [], []
    if _has_row_labels(names, rows):
        names.insert(0, "")
        if not Column.of(rows, 0).counts_up():
            cause = "the header is one name short, so column 1 was read as row numbers"
            doubts.append(Doubt("columns", cause, "Give every column a name"))
        elif len(header) == 1 and not Column.of(rows, 1).holds_lists():
            cause = "column 1 was read as row numbers, but may hold neighbours"
            doubts.append(Doubt("columns", cause, "Give every column a name, such as i1 and i2"))
    if not (neighbors := _chosen(options, names, len(names))):
        neighbors = roles.neighbor_positions(names)
        has_roles = any(roles.role(name) not in (None, "x") for name in names[1:])
        if len(neighbors) > 2 or not (has_roles or roles.numbered_groups(names)):
            _refuse_matrix(rows, has_corner=not names[0])
        doubts += fields.about_rivals(names)
        neighbors = neighbors or _unnamed_neighbors(names, rows, line)
        if has_third_neighbor(rows, neighbors):
            neighbors = roles.counted_on(names, neighbors)
    if fields.are_edge_ends(names, neighbors):
        offline = Column.of(rows, neighbors[1])
        if offline.holds_lists() and not all(cell.startswith("(") for cell in offline.values):
            neighbors, layout = neighbors[1:], "pairs"  # each online vertex has them all in one row
        elif not options.layout:
            layout = "edges"
    try:
        others = fields.assign(names, neighbors, layout, "column", options)
    except CertifyError as error:
        raise CertifyError(error.cause, line) from None
    vertices = Column.of(rows, *neighbors)
    says_list = roles.role(names[neighbors[0]]) == "neighbors"
    plan = Columns(
        width=len(names),
        neighbors=tuple(neighbors),
        logged=others.logged,
        step=None if others.step is None else (names[others.step], others.step),
        listed=len(neighbors) == 1 and (says_list or vertices.holds_lists()),
    )
    _refuse_emptied(names, rows, plan)
    ignored += [f"column {quote(names[index])}" for index in others.ignored]
    for index in others.unused:
        name = names[index]
        ignored.append(f"column {quote(name)}" if name else f"column {index + 1} (no name)")
        doubts += _about_named(rows, index, name, plan, settled=bool(options.columns))
    unknown = [
        i for i in others.unused if not (roles.role(names[i]) or roles.looks_logged(names[i]))
    ]
    doubts += _about_fractions(rows, unknown)
    is_said = options.columns or roles.say_arrival(names[index] for index in neighbors)
    if not is_said and has_third_neighbor(rows, neighbors):  # as under R's V1, V2 and V3
        doubts += about_lists(_held(rows, neighbors))
        doubts += [fields.about_left_out("column", names[index]) for index in unknown[:1]]
    described = fields.described(names, neighbors)
    return Choice(_ending_in_neighbors(plan), layout, described, ignored, doubts)


def _about_named(
    rows: list[Row], index: int, name: str, plan: Columns, settled: bool
) -> Iterator[Doubt]:
    """An unused column is clean if its name explains it, or if it holds no vertices."""
    role, vague = roles.role(name), name.lower() in _VAGUE
    explained = role in ("other", "online") and not vague and bool(name or index == 0)
    echoes = not explained and _echoes(rows, index, plan.neighbors)
    yield from fields.about_unused("column", name or str(index + 1), echoes)
    if explained or echoes or settled:
        return
    column = Column.of(rows, index)
    harmless = column.counts_up() or (vague and column.kind == "whole")
    if not harmless and column.share_in(Column.of(rows, *plan.neighbors)) > 0.5:
        yield _third_neighbor(f"column {quote(name)}", rows)


# Without a header


def _first_stands_apart(first: Column, second: Column, third: Column) -> bool:
    """Whether, of three columns, the last two look more like the neighbours than the first two."""
    if not first.kind == second.kind == third.kind:
        if first.kind == second.kind or "empty" in (first.kind, second.kind):
            return False
        return second.kind == third.kind or first.kind in ("time", "number")
    only_last_two_share = not first.share_in(second, third) and third.share_in(second) > 0
    if first.kind != "whole":
        return only_last_two_share
    # Among whole numbers, only a column that rises can be a clock or a row number.
    if len(first.values) <= 1 or not first.rises():
        return False
    is_path = first.cells[1:] == second.cells[:-1]
    is_counter = len(first.cells) > 2 and first.counts_up() and len(third.values) > 1
    second_is_nearer_third = second.share_in(third) > second.share_in(first)
    return only_last_two_share or second_is_nearer_third or (is_counter and not is_path)


def _are_labels(column: Column) -> bool:
    return bool(column.cells) and all(cell.endswith(":") for cell in column.values)


def _refuse_leading_labels(rows: list[Row]) -> None:
    """Refuse a first column of times, row numbers or line types, with the neighbours after it."""
    first, second, third, fourth = (Column.of(rows, index) for index in range(4))
    # A word and then a number may lead each row, as in: arrival 7: 1 2
    is_word = first.kind == "text" and len(first.cells) > 2 and len(first.values) == 1
    numbered = is_word and len(second.values) == len(second.cells) and bool(fourth.cells)
    two_labels = numbered or _are_labels(second)
    if two_labels or _are_labels(first) or _first_stands_apart(first, second, third):
        after = 3 if two_labels else 2
        raise CertifyError(
            "column 1 looks like a time or a label, and not like a neighbour. Say which columns "
            f"hold the neighbours: --columns {after},{after + 1} or --columns 1,2. {SAY_LISTS}",
            rows[0][0],
        )


def _about_extra(rows: list[Row], index: int) -> Iterator[Doubt]:
    """A column past the second is clean if it is plainly no vertices, as weights and times are.

    If it reads just like the vertices, it is a third neighbour.
    """
    column, vertices = Column.of(rows, index), Column.of(rows, 0, 1)
    kind, shared = column.kind, column.share_in(vertices)
    if kind == "text" and vertices.kind != "text":
        yield _third_neighbor(f"column {index + 1}", rows)
        return
    unit_weights = len(column.cells) > 1 and column.values == {"1"}
    unlike_vertices = kind != vertices.kind and (not shared or kind == "number")
    if unit_weights or kind == "empty" or unlike_vertices:
        return
    triples = [(line, [cells[0], cells[1], cells[index]]) for line, cells in rows]
    triples = [(line, names) for line, names in triples if len(set(names) - NONE_WORDS) == 3]
    clock = len(column.cells) > 1 and column.rises()
    like_names = kind == "whole" and not clock and len(triples) == len(column.cells)
    if triples and (kind == "text" or (like_names and shared >= 0.5)):
        line, names = triples[0]
        refuse_third(names, line)
    both_whole = clock and vertices.kind == "whole"
    if not (both_whole and float(column.cells[0]) > 2 * max(map(float, vertices.values))):
        yield _third_neighbor(f"column {index + 1}", rows)


def _uneven(rows: list[Row], widths: Counter[int], choice: Choice) -> Choice:
    """Rows of several lengths end in a time, or else the longer ones have too many neighbours."""
    width, pair = max(widths), Columns(width=2, neighbors=(0, 1))
    ends_in_times = Column(cells[-1] for _, cells in rows).kind == "time"
    if width == 3 and ends_in_times and Column.of(rows, 0).kind != "time":
        ignored = ["the time at the end of each row"]
        return choice._replace(plan=pair._replace(timed=True), ignored=ignored)
    if min(widths) > 2 or 2 * widths[width] > len(rows) > 2:
        line, cells = next(row for row in rows if len(row[1]) != width)
        cause = f"{len(cells)} columns here, {width} elsewhere"
        raise CertifyError(f"{cause}. {NAME_COLUMNS}. {SAY_LISTS}", line)
    return choice._replace(plan=pair)  # the first longer row is refused when it is reached


def by_position(rows: list[Row], options: Options, layout: str, weighted: bool) -> Choice:
    """The plan of a table with no header: the neighbours come first, unless --columns is given.

    `weighted` means that the file itself says that columns past the second are no vertices.
    """
    widths = Counter(len(cells) for _, cells in rows)
    if not options.columns and is_one_list(rows):
        plan = Columns(width=1, neighbors=(0,), listed=True)
        return Choice(plan, layout, "each list holds the neighbours", [], [])
    width = max(*widths, 2)
    neighbors = _chosen(options, [], width) or [0, 1]
    short = any(len(cells) < width for _, cells in rows[:-1])  # the last may be cut short
    ragged = short and bool(options.columns) and neighbors == [width - 2, width - 1]
    plan = _ending_in_neighbors(Columns(width=width, neighbors=tuple(neighbors), ragged=ragged))
    described = "neighbours in columns " + fields.series([str(index + 1) for index in neighbors])
    choice = Choice(plan, layout, described, [], [])
    settled = bool(options.columns) or weighted
    if width > 2 and not settled:
        _refuse_matrix(rows)
        if len(widths) > 1:
            return _uneven(rows, widths, choice)
        _refuse_leading_labels(rows)
    unused = sorted(set(range(width)) - set(neighbors))
    numeric, empty = [], []
    for index in unused:
        column, label = Column.of(rows, index), f"column {index + 1}"
        choice.ignored.append(f"{label} (times)" if column.kind == "time" else label)
        varied = len(column.values) > 1 or column.kind == "text"
        if not weighted and varied and _echoes(rows, index, neighbors):
            cause = f"{label} looks like the run's decisions, but was NOT checked"
            choice.doubts.append(
                Doubt("columns", cause, "To check it, call it 'matched' in a header")
            )
        elif not settled:
            choice.doubts.extend(_about_extra(rows, index))
            if column.kind in ("whole", "number"):
                numeric.append(index)
            elif column.kind == "empty":
                empty.append(index)
    if not weighted:
        choice.doubts.extend(_about_fractions(rows, unused))
    return choice._replace(plan=plan._replace(numeric=tuple(numeric), empty=tuple(empty)))
