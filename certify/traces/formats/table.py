"""Plain text, CSV and TSV: a row is an arrival, or one edge."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import starmap

from .. import cells
from ..cells import Row
from ..checks import counts
from ..checks.names import NameCheck
from ..dialects import TableDialect
from ..model import Batch, Recorder, batched
from ..neighbors import grouped
from ..text import Block, Line, Text, numbered
from .table_rows import RowParser


class _Lines:
    """Lines one at a time. While none is `pending`, a whole block can be taken instead."""

    def __init__(self, blocks: Iterator[Block]) -> None:
        self.blocks = blocks
        self.pending: list[Line] = []  # in reverse

    def open(self, block: Block) -> None:
        """Make a block's lines the pending ones."""
        self.pending = list(numbered([block]))[::-1]

    def __iter__(self) -> Iterator[Line]:
        while True:
            if not self.pending:
                if (block := next(self.blocks, None)) is None:
                    return
                self.open(block)
            yield self.pending.pop()


class _Table:
    def __init__(self, text: Text, dialect: TableDialect, recorder: Recorder) -> None:
        self.dialect, self.recorder = dialect, recorder
        self.parser = RowParser(dialect, recorder)
        self.lines = _Lines(text.blocks())
        self.rows = cells.rows(self.lines, dialect.separator, self._skip)
        self.count = 0  # of the rows that were taken

    def _skip(self, kind: str, line: int, text: str) -> None:
        dialect = self.dialect
        if line == dialect.header:
            return
        self.recorder.skip(kind)
        if kind == "blank" and dialect.separator in text.strip():
            self.recorder.note("a row of empty cells is no arrival; write NA in it for degree 0")
        elif kind == "comment" and line > dialect.top:
            width = None if dialect.naming.marked else dialect.plan.width
            row = cells.hidden_row(text, dialect.separator, width)
            is_remark = dialect.naming.numbered and not any(map(str.isdigit, row))
            if row and not is_remark and (row[0][1:], *row[1:]) != dialect.names:
                self.recorder.doubt(cells.hidden_row_doubt(line, text))

    def _data(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Without the top, the header again as joined files have it, or a rule under it."""
        header, start = self.dialect.names, self.dialect.start
        for line, row in rows:
            if line < start:
                continue
            if header and cells.repeats_header(row, header):
                self.recorder.skip("repeated header")
            elif header and cells.is_rule(row):
                self.recorder.skip("rule")
            else:
                self.count += 1
                yield line, row

    def _rest_of_block(self) -> Iterator[Row]:
        while self.lines.pending and (row := next(self.rows, None)):
            yield row

    def batches(self) -> Iterator[Batch]:
        """All arrivals. A block of plain rows is taken at once, and any other row by row."""
        if self.dialect.layout == "edges":
            yield from grouped(starmap(self.parser.arrival, self._data(self.rows)))
            return
        while block := next(self.lines.blocks, None):
            if block[0] >= self.dialect.start and (batch := self.parser.plain_block(block)):
                self.count += len(batch.lines)
                yield batch
            else:
                self.lines.open(block)
                yield from batched(starmap(self.parser.arrival, self._data(self._rest_of_block())))


def parse(text: Text, dialect: TableDialect, recorder: Recorder) -> Iterator[Batch]:
    """The arrivals of a text table. Some doubts come only after the last batch is taken."""
    recorder.skip("separator", int(dialect.has_separator_line))
    recorder.skip("title", dialect.titles)
    table, names = _Table(text, dialect, recorder), NameCheck()
    listed = 0
    for batch in table.batches():
        names.watch(batch)
        if dialect.size_line:
            listed += sum(map(len, batch.neighbors))
        yield batch
    for doubt in (
        *counts.about_announced(dialect.announced, table.count, dialect.once),
        *counts.about_size_line(dialect.size_line, table.count, listed),
        *names.doubts(),
    ):
        recorder.doubt(doubt)
