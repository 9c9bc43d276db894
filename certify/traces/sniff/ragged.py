"""Columns: the plan of a table under --layout lists, whose rows end where their neighbours do."""

from __future__ import annotations

from collections.abc import Iterator

from ...kernel.errors import CertifyError, quote
from .. import roles
from ..cells import SPACE, Row
from ..dialects import Columns
from ..model import Doubt, Options
from ..spelling import NUMBER
from . import columns, fields
from .columns import Choice
from .contents import Column
from .header import SETTLE, Top
from .lists import about_lists


def _from_column(start: int, rows: list[Row]) -> Choice:
    """Every cell from the column `start` on is a neighbour."""
    width = max(start + 1, *(len(cells) for _, cells in rows))
    plan = Columns(width, tuple(range(start, width)), ragged=True, rest=start, unbounded=True)
    described = f"every cell{f' from column {start + 1} on' if start else ''} is a neighbour"
    return Choice(plan, "lists", described, [f"column {i + 1}" for i in range(start)], [])


def _about_header(top: Top, rows: list[Row], options: Options) -> Iterator[Doubt]:
    """A doubt if the row that was taken for a header could as well be a list of names."""
    if not top.rows or options.header or any(doubt.line == top.line for doubt in top.doubts):
        return
    is_plain = roles.named_groups(top.names) or any(roles.say_arrival([n]) for n in top.names)
    if not is_plain and not all(NUMBER.fullmatch(cells[-1] or "0") for _, cells in rows):
        cause = f"line {top.line}, {quote(list(top.names))}, was read as a header"
        yield Doubt("rows", cause, SETTLE, top.line)


def _by_header(top: Top, rows: list[Row], options: Options, separator: str) -> Choice | None:
    """The plan if the header sets some columns apart from the neighbours, and else None."""
    names, held = top.names, roles.neighbor_positions(top.names)
    overflows = any(len(cells) > len(names) for _, cells in rows)
    if fields.are_edge_ends(names, held):
        if not overflows:
            cause = "the header says that each row is one edge; leave out --layout lists"
            raise CertifyError(cause, top.line)
        return _from_column(held[1], rows)
    in_one_cell = len(held) == 1 and not overflows
    if in_one_cell and (separator != SPACE or Column.of(rows, *held).holds_lists()):
        return columns.by_header(names, top.line, rows, options, "pairs")
    if len(held) in (0, len(names)):
        return None
    comes_last = held == list(range(held[0], len(names)))
    within = [(line, cells[: len(names)]) for line, cells in rows] if comes_last else rows
    choice = columns.by_header(names, top.line, within, options, "pairs")
    if choice.ignored and not roles.say_arrival(names[p] for p in held):
        cause = f"{choice.ignored[0]} was left out, since the header names other neighbours"
        remedy = "Leave out --layout lists, or say --columns 1- if every cell is a neighbour"
        choice.doubts.append(Doubt("columns", cause, remedy))
    if not comes_last:
        return choice
    plan = _from_column(held[0], rows).plan
    return choice._replace(plan=plan._replace(logged=choice.plan.logged, step=choice.plan.step))


def as_lists(top: Top, rows: list[Row], options: Options, separator: str) -> Choice:
    """Every cell is a neighbour, but for those that --columns or a header sets apart."""
    if options.first_column:
        choice = _from_column(options.first_column - 1, rows)
    elif options.columns and top.names:
        choice = columns.by_header(top.names, top.line, rows, options, "pairs")
    elif options.columns or (not top.names and columns.is_one_list(rows)):
        choice = columns.by_position(rows, options, "pairs", weighted=False)
    elif named := _by_header(top, rows, options, separator):
        choice = named
    else:
        choice = _from_column(0, rows)
        if not roles.say_arrival(top.names):
            choice.doubts.extend(about_lists([cells for _, cells in rows]))
    choice.doubts.extend(_about_header(top, rows, options))
    return choice._replace(layout="lists")
