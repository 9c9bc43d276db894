"""What every reader produces: batches of arrivals, and an account of how they were read."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, Literal, NamedTuple, Protocol

from ..kernel.errors import CertifyError, quote

BATCH = 4096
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

    @property
    def claims_duals(self) -> bool:
        """Whether the run gives an α or a β of its own for this arrival."""
        return self.alpha is not None or self.beta is not None


NO_LOG = Log()
Arrival = tuple[int, Names, Log]  # its line, its distinct neighbours, its log


class Origin(NamedTuple):
    """Where a batch's arrivals came from, for the message if one has too many neighbours."""

    remedy: str = ""  # in case they were misread
    online: Sequence[object] = ()  # each arrival's own name, if the source has those
    edge_lines: Sequence[dict[str, int]] = ()  # each neighbour's line, if a row is an edge


class Batch(NamedTuple):
    """At most BATCH arrivals, by column. `logs` is None if none of them has one."""

    lines: Sequence[int]
    neighbors: Sequence[Names]
    logs: Sequence[Log] | None = None
    origin: Origin = Origin()

    def arrivals(self) -> Iterator[Arrival]:
        """The same by row: each arrival's line, neighbours and log, which may be NO_LOG."""
        logs = self.logs or [NO_LOG] * len(self.lines)
        return zip(self.lines, self.neighbors, logs, strict=True)


def batched(arrivals: Iterable[Arrival], remedy: str = "") -> Iterator[Batch]:
    """The arrivals in order, BATCH at a time. No batch is empty, and none is read ahead."""
    source = iter(arrivals)
    while some := list(islice(source, BATCH)):
        lines, neighbors, logs = zip(*some, strict=True)
        has_logs = logs.count(NO_LOG) < len(logs)
        yield Batch(lines, neighbors, logs if has_logs else None, Origin(remedy))


Words = str | int | Iterable[str | int]  # a list, or one text with commas


class Options(NamedTuple):
    """What the user settles about a file. None leaves it to the reader."""

    columns: tuple[str, ...] | None = None
    layout: str | None = None
    header: bool | None = None
    separator: str | None = None
    missing: tuple[str, ...] | None = None
    once: bool = False
    strict: bool = False
    ignore: tuple[str, ...] = ()  # the names of columns and fields that are not to be read

    @property
    def first_column(self) -> int | None:
        """Where the neighbours start, counted from 1, if the columns are given as in 2-."""
        return _open_range(self.columns)

    def ignores(self, name: object) -> bool:
        """Whether a column or a field is not to be read. Letter case does not count."""
        return str(name).casefold() in map(str.casefold, self.ignore)

    @staticmethod
    def of(
        columns: Words | None = None,
        layout: str | None = None,
        header: bool | None = None,
        separator: str | None = None,
        missing: Words | None = None,
        once: bool = False,
        strict: bool = False,
        ignore: Words | None = None,
    ) -> Options:
        """From the values that a user gave, on the command line or to the library."""
        if layout not in (None, "pairs", "edges", "lists"):
            raise CertifyError(f"the layout is pairs, edges or lists, not {quote(layout)}")
        if (chosen := _words(columns)) is not None and len(chosen) != 2:
            if layout == "edges":
                raise CertifyError("--columns takes two names or numbers with --layout edges")
            if _open_range(chosen):
                layout = "lists"
            elif len(chosen) < 2:
                cause = "--columns takes two names or numbers, such as 2,3, or more"
                raise CertifyError(f"{cause}; 2- is all from the second on")
        if not isinstance(header, bool | None):
            raise CertifyError(f"header is True, False or None, not {quote(header)}")
        for name, value in ("once", once), ("strict", strict):
            if not isinstance(value, bool):
                raise CertifyError(f"{name} is True or False, not {quote(value)}")
        one_letter = isinstance(separator, str) and len(separator) == 1
        if not one_letter and separator not in (None, "tab", "space"):
            raise CertifyError("--separator takes one character, or the word tab or space")
        ignored = _words(ignore) or ()
        return Options(chosen, layout, header, separator, _words(missing), once, strict, ignored)


def _open_range(columns: tuple[str, ...] | None) -> int | None:
    found = columns and len(columns) == 1 and re.fullmatch(r"([1-9][0-9]{0,2})-", columns[0])
    return int(found[1]) if found else None


def _words(given: Words | None) -> tuple[str, ...] | None:
    if isinstance(given, str):
        return tuple(word.strip() for word in given.split(","))
    if given is None:
        return None
    return tuple(map(str, given if isinstance(given, Iterable) else [given]))


Rule = Literal["format", "rows", "columns", "names", "counts", "graph"]


class Doubt(NamedTuple):
    """A reason to think that a source was misread: the `rule` of a clean file that it breaks."""

    rule: Rule
    cause: str
    remedy: str
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.cause}. {self.remedy}"

    def to_json(self) -> dict[str, Any]:
        """The doubt as plain JSON values."""
        return {"rule": self.rule, "cause": self.cause, "remedy": self.remedy, "line": self.line}


class ShownArrival(NamedTuple):
    """An arrival as it was understood. `matched` is "" for no match, and None if none is logged."""

    line: int
    neighbors: Names
    matched: str | None

    def to_json(self) -> dict[str, Any]:
        """The arrival as plain JSON values. It has "matched" only if the trace logs that."""
        decision = {} if self.matched is None else {"matched": self.matched or None}
        return {"line": self.line, "neighbors": list(self.neighbors), **decision}


class Recorder(Protocol):
    """A Reading as the parsers see it: they can add to it, and can read nothing back."""

    def found(self, **facts: str | int | None) -> None:
        """Record the format, encoding, layout, columns, header, algorithm or degree bound."""

    def doubt(self, doubt: Doubt) -> None:
        """Record that the source may have been misread."""

    def note(self, text: str) -> None:
        """Record a harmless choice of the reader."""

    def ignore(self, label: str) -> None:
        """Record a part of the source that was not used."""

    def skip(self, kind: str, count: int = 1) -> None:
        """Count lines that held no arrival."""


@dataclass
class Reading:
    """How a source was read. It is complete once the last batch has been taken."""

    source: str
    format: str = ""
    encoding: str | None = None
    layout: str = "pairs"
    columns: str = ""
    header: int | None = None  # its line
    algorithm: str | None = None  # if the trace names one
    skipped: Counter[str] = field(default_factory=Counter)
    ignored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: tuple[Doubt, ...] = ()  # each is among the warnings too
    first_arrivals: tuple[ShownArrival, ...] = ()
    degree_bound: int | None = None  # if the trace's header says for which its run was made

    def found(self, **facts: str | int | None) -> None:
        """Record the format, encoding, layout, columns, header, algorithm or degree bound."""
        for name, value in facts.items():
            setattr(self, name, value)

    def show(self, batch: Batch) -> None:
        """Keep the source's first few arrivals, as they were understood."""
        for line, neighbors, log in islice(batch.arrivals(), SHOWN - len(self.first_arrivals)):
            self.first_arrivals += (ShownArrival(line, neighbors, log.matched),)

    def doubt(self, doubt: Doubt) -> None:
        """Warn that the source may have been misread. Of lines with one remedy, the first does."""
        for known in self.doubts:
            if known == doubt or (doubt.line and known.remedy == doubt.remedy):
                return
        if len(self.doubts) < MAX_REMARKS:
            self.doubts += (doubt,)
        self.warn(str(doubt))

    def warn(self, text: str) -> None:
        """Tell the user something that is no doubt about the reading, and that --strict allows."""
        _add(self.warnings, text)

    def note(self, text: str) -> None:
        """Record a harmless choice of the reader. It shows in `describe`, and is no warning."""
        _add(self.notes, text)

    def ignore(self, label: str) -> None:
        """Record a part of the source that was not used, such as "column 3"."""
        _add(self.ignored, label)

    def skip(self, kind: str, count: int = 1) -> None:
        """Count lines that held no arrival, under a kind such as "comment" or "blank"."""
        if count:
            self.skipped[kind] += count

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
