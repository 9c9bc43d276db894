"""What every reader produces: batches of arrivals, and an account of how they were read."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from operator import itemgetter
from typing import Any, Literal, NamedTuple

from ..kernel.errors import CertifyError
from ..kernel.exact import Exact

BATCH = 4096
SAMPLE = 2000  # the rows from which a source's columns are judged
SHOWN = 5  # how many arrivals the account shows
MAX_REMARKS = 200  # of each kind, so that a file with a new key on every line cannot fill memory

Names = tuple[str, ...]
Values = tuple[str | None, ...]  # numbers as written, one for each neighbour


class Gap(NamedTuple):
    """A place for a flow or a dual that holds no number, but nothing or a word such as n/a."""

    field: str
    line: int
    text: str


class Log(NamedTuple):
    """What a run says about one arrival. None means that it says nothing."""

    matched: str | None = None  # "" means no match
    flow: Values | None = None
    alpha: Values | None = None
    beta: str | None = None
    x: Values | None = None
    delta_p: str | None = None
    strangers: tuple[tuple[str, str, str], ...] = ()  # (field, name, value) of non-neighbours
    gaps: tuple[Gap, ...] = ()  # those that this step rests on, each read as a value left out
    weights: tuple[tuple[str, str], ...] = ()  # (name, value), until its batch is weighed

    @property
    def claims_duals(self) -> bool:
        """Whether the run gives an α or a β of its own for this arrival."""
        return self.alpha is not None or self.beta is not None

    def flows_into(self, names: Names) -> list[str]:
        """The run's flow into each neighbour. A match is a flow of 1."""
        if self.flow is None:
            return ["1" if name == self.matched else "0" for name in names]
        return [text or "0" for text in self.flow]


NO_LOG = Log()
Arrival = tuple[int, Names, Log]  # its line, its distinct neighbours, its log


class Batch(NamedTuple):
    """At most BATCH arrivals, by column. `logs` is None if none of them has one."""

    lines: Sequence[int]
    neighbors: Sequence[Names]
    logs: Sequence[Log] | None = None
    online: Sequence[str] = ()  # each arrival's own name, if the source has those
    weights: Mapping[str, Exact] | None = None  # by name, of these vertices and maybe of others

    def arrivals(self) -> Iterator[Arrival]:
        """The same by row: each arrival's line, neighbours and log, which may be NO_LOG."""
        logs = self.logs or [NO_LOG] * len(self.lines)
        return zip(self.lines, self.neighbors, logs, strict=True)

    def arrival_at(self, index: int) -> Arrival:
        """One of those."""
        return self.lines[index], self.neighbors[index], self.logs[index] if self.logs else NO_LOG


def batched(arrivals: Iterable[Arrival]) -> Iterator[Batch]:
    """The arrivals in order, BATCH at a time. No batch is empty, and none is read ahead."""
    source = iter(arrivals)
    while some := list(islice(source, BATCH)):
        lines, neighbors, logs = zip(*some, strict=True)
        yield Batch(lines, neighbors, logs if logs.count(NO_LOG) < len(logs) else None)


DoubtGroup = Literal["format", "rows", "columns", "names", "counts", "graph"]


class Doubt(NamedTuple):
    """A second way to read a source. `rule` is the group in which docs/traces.md lists it."""

    rule: DoubtGroup
    cause: str
    remedy: str
    line: int | None = None

    def to_json(self) -> dict[str, Any]:
        """The doubt as plain JSON values."""
        return self._asdict()


class ShownArrival(NamedTuple):
    """An arrival as it was understood. `matched` is "" for no match, and None if none is logged."""

    line: int
    neighbors: Names
    matched: str | None

    def to_json(self) -> dict[str, Any]:
        """The arrival as plain JSON values. It has "matched" only if the trace logs that."""
        decision = {} if self.matched is None else {"matched": self.matched or None}
        return {"line": self.line, "neighbors": list(self.neighbors), **decision}


@dataclass
class Reading:
    """How a source was read. It is complete once the last batch has been taken."""

    source: str
    format: str = ""
    strict: bool = True  # whether a doubt is an error
    encoding: str | None = None
    layout: str = "pairs"
    columns: str = ""
    header: int | None = None  # its line
    algorithm: str | None = None  # if the trace names one
    degree_bound: int | None = None  # if the trace's header says for which its run was made
    says_arrivals: bool = False  # whether the source or the user says that each row is an arrival
    says_neighbors: bool = False  # and whether one of them says which cells are its neighbours
    skipped: Counter[str] = field(default_factory=Counter)
    ignored: list[str] = field(default_factory=list)
    unused_weights: str | None = None  # the first of those that may be weights
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: tuple[Doubt, ...] = ()  # each is among the warnings too
    first_arrivals: tuple[ShownArrival, ...] = ()
    runs: list[tuple[int, str]] = field(default_factory=list)  # each line where the run changes

    def show(self, batch: Batch) -> None:
        """Keep the source's first few arrivals, as they were understood."""
        for line, neighbors, log in islice(batch.arrivals(), SHOWN - len(self.first_arrivals)):
            self.first_arrivals += (ShownArrival(line, neighbors, log.matched),)

    def doubt(self, rule: DoubtGroup, cause: str, remedy: str, line: int | None = None) -> None:
        """Refuse the source. If it is not read strictly, keep the first doubt with each remedy."""
        if self.strict:
            raise CertifyError(f"{cause}. {remedy}", line)
        if len(self.doubts) < MAX_REMARKS and all(each.remedy != remedy for each in self.doubts):
            self.doubts += (Doubt(rule, cause, remedy, line),)
            self.warn(f"{f'line {line}: ' if line else ''}{cause}. {remedy}")

    def warn(self, text: str) -> None:
        """Tell the user something that stops no reading."""
        _add(self.warnings, text)

    def note(self, text: str) -> None:
        """Record a harmless choice of the reader. It shows in `describe`, and is no warning."""
        _add(self.notes, text)

    def ignore(self, label: str, may_be_weights: bool = False) -> None:
        """Record a part of the source that was not used, such as "column 3"."""
        _add(self.ignored, label)
        if may_be_weights:
            self.unused_weights = self.unused_weights or label

    def skip(self, kind: str, count: int = 1) -> None:
        """Count lines that held no arrival, under a kind such as "comment" or "blank"."""
        if count:
            self.skipped[kind] += count

    def run_at(self, line: int | None) -> str | None:
        """The run to which a line belongs, if the source has several."""
        index = bisect_right(self.runs, line or 0, key=itemgetter(0))
        return self.runs[index - 1][1] if index else None

    def snapshot(self) -> Reading:
        """A copy that stays as it is when more is read."""
        return replace(
            self,
            skipped=self.skipped.copy(),
            ignored=self.ignored.copy(),
            notes=self.notes.copy(),
            warnings=self.warnings.copy(),
        )

    def describe(self) -> str:
        """One line for a report: the format, columns, header, skipped lines and notes."""
        parts = [self.format, self.encoding, self.columns]
        parts.append(f"header on line {self.header}" if self.header else "no header")
        if self.layout == "edges":
            parts.append("one edge a row")
        skipped = []
        for kind, count in self.skipped.items():
            noun = "lines" if count > 1 else "line"
            skipped.append(f"{count} {kind} {noun}")
        parts.append(f"skipped {', '.join(skipped) or 'no lines'}")
        return "; ".join(filter(None, [*parts, *self.notes]))

    def to_json(self) -> dict[str, Any]:
        """The account under its released keys. The warnings are left to the result's own list."""
        return {
            "source": self.source,
            "format": self.format,
            "encoding": self.encoding,
            "layout": self.layout,
            "columns": self.columns,
            "header": self.header,
            "algorithm": self.algorithm,
            "skipped": self.skipped,
            "ignored": self.ignored,
            "notes": self.notes,
            "doubts": [doubt.to_json() for doubt in self.doubts],
            "first_arrivals": [arrival.to_json() for arrival in self.first_arrivals],
        }


def _add(remarks: list[str], text: str) -> None:
    if text not in remarks and len(remarks) <= MAX_REMARKS:
        remarks.append(text if len(remarks) < MAX_REMARKS else "and more")
