"""What every reader produces: batches of arrivals, and an account of how they were read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from ..kernel.certificate import MAX_NAME
from ..kernel.errors import CertifyError, quote

BATCH = 4096

Names = tuple[str, ...]
Values = tuple[str | None, ...]  # numbers as written, one for each neighbour


class Log(NamedTuple):
    """What a run says about one arrival. None means that it says nothing."""

    matched: str | None = None  # "" means no match
    flow: Values | None = None
    alpha: Values | None = None
    beta: str | None = None
    x: Values | None = None
    delta_p: str | None = None
    strangers: tuple[tuple[str, str, str], ...] = ()  # (field, name, value) of non-neighbours

    @property
    def claims_duals(self) -> bool:
        """Whether the run gives an α or a β of its own for this arrival."""
        return self.alpha is not None or self.beta is not None


NO_LOG = Log()
Arrival = tuple[int, Names, Log]  # its line, its distinct neighbours, its log


class Batch(NamedTuple):
    """At most BATCH arrivals, by column. `logs` is None if none of them has one."""

    lines: Sequence[int]
    neighbors: Sequence[Names]
    logs: Sequence[Log] | None = None

    def arrivals(self) -> Iterator[Arrival]:
        """The same by row: each arrival's line, neighbours and log, which may be NO_LOG."""
        logs = self.logs or [NO_LOG] * len(self.lines)
        return zip(self.lines, self.neighbors, logs, strict=True)


def batched(arrivals: Iterable[Arrival]) -> Iterator[Batch]:
    """The arrivals in order, BATCH at a time. No batch is empty, and none is read ahead."""
    source = iter(arrivals)
    while some := list(islice(source, BATCH)):
        lines, neighbors, logs = zip(*some, strict=True)
        yield Batch(lines, neighbors, None if logs.count(NO_LOG) == len(logs) else logs)


def check_length(name: str, line: int) -> None:
    """Refuse a vertex name that is longer than a certificate allows."""
    if len(name) > MAX_NAME:
        raise CertifyError(f"a name is past the limit of {MAX_NAME} characters", line)


def distinct(names: Sequence[str], line: int, reading: Reading, remedy: str = "") -> Names:
    """An arrival's neighbours in order, without gaps and repeats.

    More than two are refused, and `remedy` ends that message.
    """
    for name in names:
        check_length(name, line)
    if len(names) == 2 and names[0] and names[1] and names[0] != names[1]:
        return tuple(names)
    neighbors = tuple(dict.fromkeys(filter(None, names)))
    if len(neighbors) > 2:
        raise too_many(neighbors, line, remedy)
    if len(names) > 2 and len(list(filter(None, names))) > 2:
        reading.warn(
            "an arrival lists a neighbour again in third place. If that is the run's decision, it "
            "was NOT checked; call it 'matched'"
        )
    return neighbors


def too_many(
    names: Sequence[str], line: int, remedy: str = "", who: str = "this arrival"
) -> Exception:
    """The error, for the caller to raise, about an arrival with more than two neighbours."""
    count = "three" if len(names) == 3 else len(names)
    listed = ", ".join(map(quote, names[:4]))
    if len(names) > 4:
        listed += ", ..."
    cause = f"{who} has {count} neighbours ({listed}), and the theorem covers at most two"
    return CertifyError(f"{cause}. {remedy}" if remedy else cause, line)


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

    @staticmethod
    def of(
        columns: Words | None = None,
        layout: str | None = None,
        header: bool | None = None,
        separator: str | None = None,
        missing: Words | None = None,
        once: bool = False,
        strict: bool = False,
    ) -> Options:
        """From the values that a user gave, on the command line or to the library."""
        if (chosen := _words(columns)) is not None and len(chosen) != 2:
            raise CertifyError("--columns takes two names or numbers, such as 2,3")
        if layout not in (None, "pairs", "edges"):
            raise CertifyError(f"the layout is pairs or edges, not {quote(layout)}")
        if not isinstance(header, bool | None):
            raise CertifyError(f"header is True, False or None, not {quote(header)}")
        one_letter = isinstance(separator, str) and len(separator) == 1
        if not one_letter and separator not in (None, "tab", "space"):
            raise CertifyError("--separator takes one character, or the word tab or space")
        return Options(chosen, layout, header, separator, _words(missing), once, strict)


def _words(given: Words | None) -> tuple[str, ...] | None:
    if isinstance(given, str):
        return tuple(word.strip() for word in given.split(","))
    if given is None:
        return None
    return tuple(map(str, given if isinstance(given, Iterable) else [given]))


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

    def warn(self, text: str) -> None:
        """Tell the user that the source may have been misread, or that a part went unchecked."""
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
        }


def _add(remarks: list[str], text: str) -> None:
    """Keep a remark once. A file with a new key on every line must not fill the memory."""
    if text not in remarks and len(remarks) <= 200:
        remarks.append(text if len(remarks) < 200 else "and more")
