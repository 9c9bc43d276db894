"""The doubts that take more than one cell to see: about unread columns, order and the graph."""

from __future__ import annotations

import contextlib
import operator
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from typing import Any

from ..kernel.errors import CertifyError, quote
from . import printed, words
from .columns import NO_ARRIVAL, Plan
from .model import SAMPLE, Batch, Names, Reading
from .names import GAPS, is_gap, is_list, whole
from .rows import NUMBER

_LEAST_EDGES = 3  # for a list of both ways to be no accident
_LEAST_REPEATS, _LEAST_IN_RUNS = 12, 3  # for two sides to be no accident
_LEAST_FLAGS = 3  # for decisions of 0 and 1 to be no accident
_LEAST_LISTS = 5  # for their last cells to be a column
_TIME = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}([T ]\d.*)?|\d\d?:\d\d(:[\d.]+)?")


def doubt_unread(reading: Reading, name: str, seen: Sequence[tuple[Any, Sequence[str]]]) -> None:
    """A column that is not read must not be a log's. `seen` has its values, with the neighbours."""
    filled = [(value, names) for value, names in seen if not _is_empty(value)]
    vertices = {vertex for _, names in seen for vertex in names if not vertex.isdecimal()}
    hits = sum(_is_about(value, names, vertices) for value, names in filled)
    if words.speaks_of_a_log(name):
        doubt_as_log(reading, name, "is named like a decision or a dual")
    elif hits and 4 * hits >= 3 * len(filled) and not words.role(name):
        doubt_as_log(reading, name, "holds vertices, or values for them")


def doubt_as_log(reading: Reading, name: str, reason: str) -> None:
    """Doubt a column that is not read, and say how to have it checked or left out."""
    remedy = (
        f"To check it, give its role, as in --field matched={name}, --field alpha1={name} or "
        f"--field weight1={name}. To leave it out, say --ignore {name}"
    )
    reading.doubt("columns", f"{quote(name)} is not read, but {reason}", remedy)


def _is_empty(value: Any) -> bool:
    if isinstance(value, str):
        return value in GAPS or value == "{}" or whole(value) == "-1"
    return is_gap(value) or (isinstance(value, int | dict) and value in (-1, {}))


def _is_about(value: Any, names: Sequence[str], vertices: set[str]) -> bool:
    if isinstance(value, str) and value[0] in "[{":
        with contextlib.suppress(CertifyError):
            value = printed.parse(value)
    if isinstance(value, Mapping):
        return any(str(key) in names or words.speaks_of_a_log(str(key)) for key in value)
    if is_list(value):
        return hasattr(value, "__len__") and len(value) == len(names)
    text = str(value) if isinstance(value, str | float | int) else ""
    return bool(text) and ((whole(text) or text) in names or text in vertices)


def doubt_named_after(reading: Reading, plan: Plan, rows: Sequence[Sequence[Any]]) -> None:
    """Columns of numbers that are named after the neighbours, as y_u and y_v or y1 and y2."""
    numeric = [
        plan.names[position]
        for position in plan.unread
        if plan.names[position]
        and any(
            NUMBER.fullmatch(str(cell)) for row in rows for cell in row[position : position + 1]
        )
    ]
    spelled = set(map(words.plain, numeric))
    owners = [words.plain(plan.names[position]) for position in plan.neighbors[:2]]
    after_numbers = {numeric[group[0]] for group in words.numbered_groups(numeric).values()}
    for name in numeric:
        stem = words.plain(name).replace(owners[0], "", 1) if owners else ""
        has_all = all({stem + owner, owner + stem} & spelled for owner in owners)
        if name in after_numbers or (len(owners) == 2 and has_all):
            doubt_as_log(reading, name, "is one of a set with a number for each neighbour")


class Order:
    """Holds the columns that count steps or runs to their order."""

    _RULES: Mapping[str, Any] = {"step": operator.lt, "round": operator.le, "run": operator.eq}

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.latest: dict[tuple[str, str | None], str] = {}  # by the column's name and the run

    def watch(self, name: str, role: str, run: str | None, line: int, text: str) -> None:
        """Take a row's value in such a column."""
        if role != "run" and text in GAPS:
            return
        before, self.latest[name, run] = self.latest.get((name, run)), text
        if before is None:
            return
        values: list[Any] = [before, text]
        if role != "run":
            values = [Decimal(each.replace(",", ".")) for each in values if NUMBER.fullmatch(each)]
        if len(values) == 1:
            cause = f"{name} {quote(text)} follows {quote(before)}, so one may be units or a total"
            self.reading.doubt("counts", cause, f"{NO_ARRIVAL}, or say --ignore {name}", line)
        elif values and not self._RULES[role](*values):
            cause = f"{name} {quote(text)} follows {quote(before)}"
            remedy = (
                "If the file holds several runs, name their column with --runs. Else sort its "
                f"rows and remove any repeats, or say --ignore {name}"
            )
            self.reading.doubt("counts", cause, remedy, line)

    def watch_all(self, name: str, role: str, lines: Sequence[int], texts: list[str]) -> None:
        """The same for many rows of one run, and quickly if all is well."""
        # Whole numbers of one length are in the order of their texts.
        are_alike = len(set(map(len, texts))) == 1 and "".join(texts).isdecimal()
        if are_alike and all(map(self._RULES[role], texts, texts[1:])):
            self.watch(name, role, None, lines[0], texts[0])
            self.latest[name, None] = texts[-1]
            return
        for line, text in zip(lines, texts, strict=True):
            self.watch(name, role, None, line, text)


def are_times(cells: Sequence[str], vertices: Iterable[str]) -> bool:
    """Whether cells are dates, times of day, or numbers far above those of the vertices."""
    numbers = [float(text) for text in map(whole, vertices) if text]
    least = 10 * max(10, *numbers) if numbers else 10**6
    return all(
        _TIME.fullmatch(cell) or (NUMBER.fullmatch(cell) and float(cell.replace(",", ".")) >= least)
        for cell in cells
    )


def _doubt_the_last_cells(reading: Reading, lists: Sequence[Sequence[str]]) -> None:
    """Lists of three or more that nothing calls neighbours must not all end in a time, or in 1."""
    if len(lists) >= _LEAST_LISTS and min(map(len, lists)) > 2 and len(set(map(len, lists))) == 1:
        last = [names[-1] for names in lists]
        if set(last) == {"1"} or are_times(last, (name for names in lists for name in names[:-1])):
            remedy = "If every cell is a neighbour, say --columns 1-; else name their --columns"
            reading.doubt("columns", "each list ends in what may be a time or a weight", remedy)


def _doubt_flags(reading: Reading, batch: Batch) -> None:
    """Decisions that are all 0 or 1, and not all neighbours, may mean no and yes."""
    decisions = [(log.matched, names) for _, names, log in batch.arrivals()]
    are_flags = len(decisions) >= _LEAST_FLAGS and all(m in ("0", "1") for m, _ in decisions)
    if are_flags and any(matched not in names for matched, names in decisions):
        remedy = "Log the neighbour that was taken, or say --ignore matched"
        reading.doubt("columns", "matched is always 0 or 1, so it may mean no and yes", remedy)


def doubting_the_graph(batches: Iterable[Batch], reading: Reading) -> Iterator[Batch]:
    """The same batches. Unless they are called arrivals, they must be no other list of edges."""
    awaited: set[Names] = set()  # the reverses of the first batch's edges, until they come
    for index, batch in enumerate(batches):
        if index == 0:
            awaited = _judge_the_start(reading, batch)
        if awaited and not reading.says_arrivals and max(map(len, batch.neighbors), default=0) <= 2:
            awaited.difference_update(batch.neighbors)
            if not awaited:
                remedy = "Say --once to take each edge once, or --layout pairs if both are arrivals"
                reading.doubt("graph", "the edges are listed both ways", remedy)
        yield batch


def _judge_the_start(reading: Reading, batch: Batch) -> set[Names]:
    """Raise the first batch's doubts. If it may be a graph's edges, return their reverses."""
    arrivals = batch.neighbors
    if not (reading.says_neighbors or batch.online):
        _doubt_the_last_cells(reading, arrivals[:SAMPLE])
    if batch.logs:
        _doubt_flags(reading, batch)
    if reading.says_arrivals or reading.layout != "pairs":
        return set()
    if _has_two_sides(arrivals):
        cause = "no vertex is in both columns, so each row may be an online vertex's edge"
        remedy = "Say --layout edges if the first column arrives, or else --layout pairs"
        reading.doubt("graph", cause, remedy)
    reverses: set[Names] = {names[::-1] for names in arrivals if len(names) == 2}
    are_distinct = len(set(arrivals)) == len(arrivals)  # as a graph's edges are
    return reverses if are_distinct and len(reverses) >= 2 * _LEAST_EDGES else set()


def _has_two_sides(arrivals: Sequence[Names]) -> bool:
    """Whether names repeat in both columns, and never across. Few do, if the first is sorted."""
    if set(map(len, arrivals)) != {2}:
        return False
    pairs = list(dict.fromkeys(arrivals))
    first, second = map(set, zip(*pairs, strict=True))
    repeats = [len(pairs) - len(side) for side in (first, second)]
    is_in_runs = len(list(groupby(online for online, _ in arrivals))) == len(first)
    are_many = sum(repeats) >= _LEAST_REPEATS or (is_in_runs and repeats[0] >= _LEAST_IN_RUNS)
    return first.isdisjoint(second) and all(repeats) and are_many
