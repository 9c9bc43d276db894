"""Plain text, CSV and TSV. The first rows settle how the whole table is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice, starmap
from typing import TypeVar

from ..kernel.errors import CertifyError, quote
from . import cells, columns
from .cells import SPACE, Row
from .edges import grouped
from .header import SETTLE, find_top, may_be_size
from .model import Batch, Options, Reading, batched
from .names import Namer
from .oddities import Oddities
from .rows import RowReader
from .text import Block, is_comment, numbered

SAMPLE, SAMPLE_CHARACTERS = 2000, 1 << 20
T = TypeVar("T")
Numbered = list[tuple[int, str]]


class _Lines:
    """Lines one at a time. While none is `pending`, a whole block can be taken instead."""

    def __init__(self, blocks: Iterator[Block]) -> None:
        self.blocks = blocks
        self.pending: Numbered = []  # in reverse

    def open(self, block: Block) -> None:
        """Make a block's lines the pending ones."""
        self.pending = list(numbered([block]))[::-1]

    def __iter__(self) -> Iterator[tuple[int, str]]:
        while True:
            if not self.pending:
                if (block := next(self.blocks, None)) is None:
                    return
                self.open(block)
            yield self.pending.pop()


def _first(items: Iterable[T], size: Callable[[T], int]) -> list[T]:
    """A sample, which very long lines make shorter."""
    taken, total = [], 0
    for item in islice(items, SAMPLE):
        taken.append(item)
        total += size(item)
        if total > SAMPLE_CHARACTERS:
            break
    return taken


def _leading(lines: _Lines, reading: Reading) -> tuple[Numbered, Numbered]:
    """The comments before the first row, and some lines from there on."""
    comments: Numbered = []
    for line, text in lines:
        if text.strip() and not is_comment(text):
            return comments, [(line, text), *_first(lines, lambda item: len(item[1]))]
        reading.skip("comment" if text.strip() else "blank")
        if text.strip():
            comments[20:] = [(line, text)]  # the first ones, and the last
    raise CertifyError("there are no arrivals")


class _Table:
    """A table whose separator, header and plan are settled, from a sample of its first rows."""

    def __init__(self, blocks: Iterator[Block], options: Options, reading: Reading) -> None:
        self.options, self.reading, self.lines = options, reading, _Lines(blocks)
        self.comments, texts = _leading(self.lines, reading)
        given = {"tab": "\t", "space": SPACE}.get(options.separator or "", options.separator)
        if hint := re.fullmatch(r'"?sep=(.)"?', texts[0][1]):  # Excel's
            given = given or hint[1]
            del texts[0]
            reading.skip("separator")
        self.lines.pending += texts[::-1]
        data = [text for _, text in texts if text.strip() and not is_comment(text)]
        separator = given or cells.find_separator(data)
        reading.format = f"text split at {cells.NAMES.get(separator, quote(separator))}"
        self.rows = cells.rows(self.lines, separator, reading)
        if not (sample := _first(self.rows, lambda row: sum(map(len, row[1])))):
            raise CertifyError("there are no arrivals")
        if not given and cells.are_printed_lists(data, sample):
            cause = "this is a printed list; write each arrival as a b, or as JSON"
            raise CertifyError(cause, sample[0][0])
        konect = self._comment(0, r"%\s*(bip|sym|asym)\b")
        reading.layout = options.layout or ("edges" if konect == "bip" else "pairs")

        self.header, skip = find_top(sample, self.comments, separator, options, reading)
        self.sample = list(self._kept(sample[skip:]))
        if not self.sample:
            raise CertifyError("there are no arrivals, only a header; else say --no-header")
        if self.header:
            plan = columns.from_header(self.header, self.sample, options, reading)
        else:
            plan = columns.from_rows(self.sample, options, reading, weighted=bool(konect))
            if not given and cells.could_be_spaces(data, separator):
                reading.warn("spaces were read as parts of names. Settle it with --separator")
        if reading.layout == "edges" and len(plan.neighbors) != 2:
            raise CertifyError("an edge needs two columns: online and offline", reading.header)

        namer = Namer(self.sample, plan.neighbors, options, reading)
        if plan.logged or (self.header and not skip):  # a log, or numpy's header
            namer.usual.add("-1")
        if data[0].startswith('"') and not any('"NA"' in text for text in data):  # R quotes names
            namer.usual.add("NA")
        self.reader = RowReader(plan, namer, self.header, separator, options, reading)

    def _comment(self, index: int, pattern: str) -> str | None:
        found = re.match(pattern, self.comments[index][1]) if index < len(self.comments) else None
        return found[1] if found else None

    def _kept(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Without the header again, as joined files have it, or a rule under it."""
        for line, row in rows:
            if row == self.header:
                self.reading.skip("repeated header")
            elif self.header and all(re.fullmatch(r":?-{2,}:?|", cell) for cell in row):
                self.reading.skip("rule")
            else:
                yield line, row

    def _rest_of_block(self) -> Iterator[Row]:
        while self.lines.pending and (row := next(self.rows, None)):
            yield row

    def batches(self) -> Iterator[Batch]:
        """All arrivals: those of the sample, then the rest, by the fast path where it applies."""
        arrival = self.reader.arrival
        if self.reading.layout == "edges":
            rows = chain(self.sample, self._kept(self.rows))
            yield from batched(grouped(starmap(arrival, rows)))
            return
        yield from batched(starmap(arrival, self.sample))
        while True:
            yield from batched(starmap(arrival, self._kept(self._rest_of_block())))
            if (block := next(self.lines.blocks, None)) is None:
                return
            if batch := self.reader.regular(block):
                yield batch
            else:
                self.lines.open(block)

    def check_size(self, count: int) -> None:
        """Hold the number of arrivals against a line that gives, or may give, the graph's size."""
        announced = self._comment(1, r"%\s*(\d{1,18}) \d+ \d+\s*$")
        if announced and self.reading.layout == "pairs" and int(announced) != count:
            self.reading.warn(f"{announced} rows are announced, and {count} were found")
        (line, first), *rest = self.sample
        if not self.header and self.options.header is None and may_be_size(first, rest, count - 1):
            self.reading.warn(f"line {line} may give the graph's size. {SETTLE}")


def read(blocks: Iterator[Block], options: Options, reading: Reading) -> Iterator[Batch]:
    """The arrivals of a text table. Some warnings come only after the last batch is taken."""
    table = _Table(blocks, options, reading)
    oddities = Oddities(reading)
    count = 0
    for batch in table.batches():
        count += len(batch.lines)
        oddities.watch(batch)
        yield batch
    table.check_size(count)
    oddities.finish()
