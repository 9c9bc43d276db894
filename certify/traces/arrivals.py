"""From a row's names to an arrival: its distinct neighbours, its log and its run."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import compress, count, islice, starmap
from operator import eq
from typing import Any, NoReturn

from ..kernel.claims import MAX_DEGREE
from ..kernel.errors import CertifyError, quote
from ..kernel.records import MAX_NAME
from ..number import to_text
from . import printed
from .columns import Plan
from .doubts import Order
from .logs import Given, Logs, given_weights
from .model import BATCH, NO_LOG, Arrival, Batch, Log, Names, Reading
from .names import ValueNamer, is_list, whole
from .rows import NUMBER
from .words import WEIGHT

MAX_VERTICES = 1 << 25  # on either side, which is twice those of the largest hard instance
AFTER_RUN = ": "  # in the name of a run's vertex, as in "run 2: a"


def refuse_many_vertices(vertices: int, side: str) -> None:
    """Refuse a graph whose online or offline vertices are past the limit."""
    if vertices > MAX_VERTICES:
        raise CertifyError(f"the {side} vertices are past the limit of {MAX_VERTICES:,}")


def _refuse(names: Sequence[str], line: int, reason: str, online: str | None = None) -> NoReturn:
    who = "this arrival" if online is None else f"online vertex {quote(online)}"
    listed = ", ".join(map(quote, names[:4])) + (", ..." if len(names) > 4 else "")
    raise CertifyError(f"{who} has {len(names)} neighbours ({listed}), {reason}", line)


def refuse_above(batch: Batch, degree: int, reason: str) -> None:
    """Refuse the batch's first arrival that has more than `degree` neighbours, if there is one.

    `reason` goes on from "this arrival has 3 neighbours ('a', 'b', 'c'), ".
    """
    if max(map(len, batch.neighbors), default=0) > degree:
        index = next(i for i, names in enumerate(batch.neighbors) if len(names) > degree)
        online = batch.online[index] if batch.online else None
        _refuse(batch.neighbors[index], batch.lines[index], reason, online)


def _refuse_long_names(names: Iterable[str], line: int) -> None:
    if max(map(len, names), default=0) > MAX_NAME:
        raise CertifyError(f"a name is past the limit of {MAX_NAME} characters", line)


class Builder:
    """Makes arrivals. `is_table` says that values are cells, in which NaN stands for no value."""

    def __init__(self, reading: Reading, namer: ValueNamer, is_table: bool) -> None:
        self.reading, self.namer, self.is_table = reading, namer, is_table
        self.order = Order(reading)
        self.logs: dict[str | None, Logs] = defaultdict(lambda: Logs(refuse_nan=not is_table))
        self.has_weights = False  # whether a record has given them by neighbour

    def distinct(self, names: Sequence[str], line: int, are_said: bool) -> Names:
        """An arrival's neighbours in order, without gaps and repeats."""
        if len("".join(names)) > MAX_NAME:
            _refuse_long_names(names, line)
        if len(names) == 2 and "" != names[0] != names[1] != "":
            return tuple(names)
        neighbors = tuple(dict.fromkeys(filter(None, names)))
        if not are_said and len(neighbors) < len(names) - names.count("") > 2:
            cause = f"{quote(list(names))} repeats a name, as a matrix's row or a decision would"
            remedy = (
                "Write a matrix as a list of edges. If every cell is a neighbour, say --columns "
                "1-, and else name their --columns"
            )
            self.reading.doubt("columns", cause, remedy, line)
        return neighbors

    def plain_batch(self, lines: Sequence[int], rows: Sequence[Sequence[str]], said: bool) -> Batch:
        """Many arrivals with no log, whose names are known to be within the limit."""
        neighbors = list(map(tuple, rows))
        odd: Iterable[int]  # the rows with a gap or a repeat
        if set(map(len, neighbors)) == {2} and all(map(all, neighbors)):  # the same, but faster
            odd = compress(count(), starmap(eq, neighbors))
        else:
            odd = [at for at, row in enumerate(neighbors) if len({"", *row}) <= len(row)]
        for at in odd:
            neighbors[at] = self.distinct(neighbors[at], lines[at], said)
        return Batch(lines, neighbors)

    def arrival(self, line: int, plan: Plan, row: Sequence[Any], names: list[str]) -> Arrival:
        """The arrival in a row whose neighbours have these names. An edge keeps its two ends."""
        run = None if plan.run is None else self._run(line, row[plan.run])
        for position, role in plan.counters.items():
            if position < len(row) and not plan.are_edges:
                self.order.watch(plan.label(position), role, run, line, _text(row[position]))
        neighbors = tuple(names) if plan.are_edges else self.distinct(names, line, plan.are_said)
        log = NO_LOG
        if not plan.is_listed:  # a row may end where its neighbours do
            names = names + [""] * (len(plan.neighbors) - len(names))
        if plan.logged:
            values = {role: row[position] for role, position in plan.logged.items()}
            matched = None
            if "matched" in values:
                matched = self.namer.decision(values.pop("matched"), names)
            given = {role: self._given(value, names) for role, value in values.items()}
            log = self.logs[run].log(line, matched, given, names, neighbors)
        if plan.weights and (given := self._weights(plan, row, names)):
            log = log._replace(weights=given_weights(given, names, neighbors))
        return (line, neighbors, log) if run is None else _in_run(run, line, neighbors, log)

    def _weights(self, plan: Plan, row: Sequence[Any], names: list[str]) -> dict[str, Given]:
        """By role. One bare weight may be the arrival's own, so it counts only below others."""
        given: dict[str, Given] = {}
        for role, position in plan.weights.items():
            value = row[position] if position < len(row) else None
            is_bare = not (isinstance(value, Mapping) or is_list(value) or _is_printed(value))
            if not is_bare:
                given[role] = self._given(value, names)
            elif role != WEIGHT or self.has_weights:
                given[role] = _text(value)
            else:
                kind = "column" if self.is_table else "field"
                self.reading.ignore(f"{kind} {quote(plan.label(position))}", may_be_weights=True)
        self.has_weights = self.has_weights or bool(given)
        return given

    def _run(self, line: int, value: Any) -> str:
        if not (run := _text(value)):
            raise CertifyError("this row has no run; fill in the column of --runs")
        run = whole(run) or run
        if not self.reading.runs or self.reading.runs[-1][1] != run:
            self.reading.runs.append((line, run))
            self.reading.note("each run has vertices of its own")
        return run

    def _given(self, value: Any, names: list[str]) -> Given:
        """A logged value as text: one number, a list of them, or numbers by name."""
        if type(value) is printed.Numeral:
            return value
        if isinstance(value, str):
            if not printed.STARTS_A_VALUE.match(value):
                has_comma = self.is_table and "," in value and NUMBER.fullmatch(value)
                return value.replace(",", ".") if has_comma else value
            value = printed.parse(value)
        elif hasattr(value, "iloc") and list(value.index) != list(range(len(value))):
            by_label = value.to_dict()  # a series with labels of its own
            value = by_label if set(map(self.namer.name, by_label)) <= set(names) else value
        if isinstance(value, dict | Mapping):
            named = {self.namer.name(name): _text(item) for name, item in value.items()}
            if len(named) != len(value):
                raise CertifyError("two keys of a logged value name the same vertex")
            return named
        return list(map(_text, value)) if is_list(value) else _text(value)


def _is_printed(value: Any) -> bool:
    return isinstance(value, str) and value.startswith(("[", "{", "(", "c("))


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    return "" if value is None else to_text(value)


def _in_run(run: str, line: int, neighbors: Names, log: Log) -> Arrival:
    """The same arrival on vertices that no other run has."""
    label = run if run.isalnum() else json.dumps(run, ensure_ascii=False)

    def own(name: str) -> str:
        return name and f"run {label}{AFTER_RUN}{name}"

    if log is not NO_LOG:
        strangers = tuple((field, own(name), text) for field, name, text in log.strangers)
        log = log._replace(matched=log.matched and own(log.matched), strangers=strangers)
    if log.weights:
        log = log._replace(weights=tuple((own(name), text) for name, text in log.weights))
    return line, tuple(map(own, neighbors)), log


def grouped(
    edges: Iterable[tuple[int, Sequence[str]]], order: Callable[[str], int] | None = None
) -> Iterator[Batch]:
    """Arrivals from lines with (online, offline), in order of first appearance or of `order`.

    All of them are held, since a vertex's rows may lie apart.
    """
    found: dict[str, tuple[int, dict[str, None]]] = {}  # each one's first line, and its neighbours
    for line, (online, offline) in edges:
        if online not in found:
            if not online:
                raise CertifyError("this edge has no online vertex", line)
            _refuse_long_names([online], line)
            refuse_many_vertices(len(found) + 1, "online")
            found[online] = line, {}
        if len(offline) > MAX_NAME:
            _refuse_long_names([offline], line)
        if offline:
            found[online][1][offline] = None
    arriving = iter(sorted(found, key=order) if order else list(found))
    while some := list(islice(arriving, BATCH)):
        lines, neighbors = zip(*map(found.pop, some), strict=True)
        yield Batch(lines, list(map(tuple, neighbors)), online=some)


def within_limits(batch: Batch) -> Batch:
    """The batch, unless an arrival has too many neighbours."""
    refuse_above(batch, MAX_DEGREE, f"which is past the limit of {MAX_DEGREE}")
    return batch


def once(batches: Iterable[Batch], reading: Reading) -> Iterator[Batch]:
    """The arrivals without each one that is the reverse of an earlier one, paired off in turn."""
    awaited: Counter[Names] = Counter()
    for batch in batches:
        if batch.logs or batch.online:
            cause = "--once is for a list of edges that are arrivals, and not for a log or for"
            raise CertifyError(f"{cause} the edges of online vertices; leave it out")
        lines, kept = [], []
        for line, names in zip(batch.lines, batch.neighbors, strict=True):
            if names in awaited:
                awaited[names] -= 1
                if not awaited[names]:
                    del awaited[names]
                continue
            if len(names) == 2:
                awaited[names[::-1]] += 1
            lines.append(line)
            kept.append(names)
        reading.skip("reversed", len(batch.lines) - len(kept))
        if kept:
            yield Batch(lines, kept, weights=batch.weights)
