"""Plain text, CSV, TSV and Markdown: a row is an arrival, or one edge."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from operator import itemgetter

from ..kernel.claims import MAX_DEGREE
from ..kernel.errors import CertifyError, quote
from . import doubts, printed, table_doubts
from .arrivals import Builder, grouped
from .columns import Planner, is_header
from .header import TableStart
from .model import BATCH, Arrival, Batch, Reading, batched
from .names import CellNamer, whole
from .options import Options
from .text import Lines, Text

MAX_COLUMNS = 100_000
_KONECT = re.compile(r"%\s*(bip|sym|asym)\b\s*(\w*)")
_R_RANGE = re.compile(r"([0-9]{1,18}):([0-9]{1,18})")
_R_VECTORS = ("c(", "integer(")
_NAME_THE_COLUMNS = "Name the neighbours' columns, as in --columns 1,2"
_MEND_THE_HEADER = "Give each column a name in the header, or save the table as CSV"

Rows = Sequence[Sequence[str]]


def read(text: Text, file_name: str, options: Options, reading: Reading) -> Iterator[Batch]:
    """The arrivals of a table. Some doubts come only after the last batch is taken."""
    table = TableStart(Lines(text.pieces()), options, reading, partial(is_header, options=options))
    table_doubts.doubt_the_format(table, file_name)
    if not table.sample:
        next(table.blocks(BATCH, lambda *_: None), None)  # for the error in its first row, if any
        hint = ", only a header; if that is one, say --no-header" if reading.header else ""
        raise CertifyError(f"there are no arrivals{hint}")
    reader = _Reader(table)
    yield from reader.batches()
    table_doubts.doubt_the_counts(table, reader.count)


class _Reader:
    """Plans a table from its sample, and then holds every row to that plan."""

    def __init__(self, table: TableStart) -> None:
        options, reading = table.options, table.reading
        self.table, self.count = table, 0  # the rows that were taken
        self.sample = [cells for _, cells in table.sample]
        self.widest = max(map(len, self.sample))
        if self.widest > MAX_COLUMNS:
            raise CertifyError(
                f"a row is past the limit of {MAX_COLUMNS} cells", table.sample[0][0]
            )
        self.konect = _KONECT.match(table.comments[0][1]) if table.comments else None
        layout = options.layout or ("edges" if self.konect and self.konect[1] == "bip" else None)
        if self.konect and layout == "lists":
            raise CertifyError("in KONECT's files a row is one edge; leave out --layout lists")
        planner = Planner(options, reading, "column", reading.header or table.sample[0][0])
        names = table.names or [""] * self._width()
        self.plan = planner.plan(names, layout, self._holds_lists, self._is_bare)
        held = self.plan.neighbors
        is_run_of_cells = bool(held) and held == list(range(held[0], len(self.plan.names)))
        self.rest = held[0] if is_run_of_cells else None  # where the neighbours end the row
        columns = range(self.widest) if self.plan.is_open else held
        is_sure = bool(options.separator or table.names)
        self.namer = CellNamer(options, reading, set(filter(self._holds_floats, columns)), is_sure)
        self.builder = Builder(reading, self.namer, is_table=True)
        self.has_sides = self.plan.are_edges or (len(held) == 2 and self._is_said_to_be_pairs())
        lists = self.table.column(held[0]) if self.plan.is_listed else []
        self.has_ranges = any(cell.startswith(_R_VECTORS) for cell in lists)
        bare = "".join(cell for cell in lists if not printed.STARTS_A_VALUE.match(cell))
        self.list_separator = next((sign for sign in ";,|" if sign in bare), None)
        self.usual_signs = set("".join("".join(row) for row in self.sample if len(row) > 1))

    def _is_said_to_be_pairs(self) -> bool:
        return self.plan.are_said or self.table.options.layout == "pairs"

    def _width(self) -> int:
        """Of a table with no header. Rows of one or two names make a table of two columns."""
        options = self.table.options
        if options.columns and not options.first_column:
            return self.widest
        if options.layout == "lists" and not (options.field or options.ignore or options.runs):
            return options.first_column or 1
        if self.widest == 1 and self._holds_lists(0):
            return 1
        return max([2, *(at + 1 for at in range(len(self.sample[0])) if self.table.column(at))])

    def _holds_lists(self, position: int) -> bool:
        if self.table.options.layout == "lists" and self.widest > len(self.table.names) > 0:
            return position == len(self.table.names) - 1
        cells = self.table.column(position)
        return bool(cells) and all(re.match(r"\[|\{(?![^,]*:|\})|[\w.]+\([\[{)]", c) for c in cells)

    def _is_bare(self, position: int) -> bool:
        return not any(map(printed.STARTS_A_VALUE.match, self.table.column(position)))

    def _holds_floats(self, position: int) -> bool:
        cells = self.table.column(position)
        are_floats = (whole(cell) and not cell.removeprefix("-").isdecimal() for cell in cells)
        return bool(cells) and all(are_floats)

    def _doubt_the_sample(self) -> set[str]:
        """Raise the doubts that the first rows show, and return their vertices."""
        table, plan, reading = self.table, self.plan, self.table.reading
        table_doubts.doubt_the_top(table, plan)
        if not (table.names or table.options.columns or self.konect):
            table_doubts.doubt_extra_columns(table, plan)
        table_doubts.note_unused_weights(table, plan)
        lines = [line for line, _ in table.sample]
        names = self._names(lines, self.sample)
        table_doubts.doubt_lists_of_one(table, plan, names)
        doubts.doubt_named_after(reading, plan, self.sample)
        for position in plan.unread:
            cells = ["".join(row[position : position + 1]) for row in self.sample]
            may_be_decisions = plan.is_listed and not all(map(whole, cells))
            if plan.names[position] or may_be_decisions or any(cell[:1] == "{" for cell in cells):
                doubts.doubt_unread(
                    reading, plan.label(position), list(zip(cells, names, strict=True))
                )
        matched = plan.logged.get("matched")
        if (
            matched is not None
            and len(lines) > 1
            and not any(map(itemgetter(matched), self.sample))
        ):
            cause = f"the column {quote(plan.label(matched))} is empty"
            raise CertifyError(f"{cause}; write NA for no match, or --ignore it", lines[0])
        vertices = set(chain(*names)) - {""}
        for line, text in table.comments:
            table_doubts.doubt_a_comment(table, vertices, line, text)
        return vertices

    def _fitted(self, line: int, row: Sequence[str]) -> Sequence[str]:
        """A row may end where its neighbours do. Under --columns, unread cells may come and go."""
        plan, width = self.plan, len(self.plan.names)
        is_free = bool(self.table.options.columns)
        absent = set(range(len(row), width))
        if len(row) > width and not plan.is_open:
            if not any(row[width:]) or (is_free and not self.table.names):
                return row[:width]
        elif absent <= set(() if plan.are_edges else plan.neighbors) or (
            is_free and absent <= set(plan.unread)
        ):
            return row
        if len(row) < width:
            cause = f"this row has {len(row)} of {width} cells, so it may be cut short"
            raise CertifyError(f"{cause}. Mend it, or say the --separator or the --columns", line)
        cause = f"this row has {len(row)} cells, and the table has {width} columns"
        remedy = _MEND_THE_HEADER if self.table.names else _NAME_THE_COLUMNS
        raise CertifyError(f"{cause}. {remedy}. {table_doubts.SAY_LISTS}", line)

    def _names(self, lines: Sequence[int], rows: Rows) -> Sequence[Sequence[str]]:
        """Each row's names, with "" for a gap."""
        plan, rest, widths = self.plan, self.rest, set(map(len, rows))
        may_be_short = rest is not None and not plan.are_edges and min(widths) >= rest
        if widths != {len(plan.names)} and not (may_be_short and max(widths) <= len(plan.names)):
            rows = list(map(self._fitted, lines, rows))
        picked: Sequence[Sequence[str]]
        if len(plan.neighbors) > 1 and widths == {len(plan.names)} and rest != 0:
            picked = list(map(itemgetter(*plan.neighbors), rows))
        elif rest is not None:
            picked = list(map(itemgetter(slice(rest, None)), rows)) if rest else rows
        else:
            more = slice(len(plan.names), None if plan.is_open else 0)
            picked = [
                [*(row[at] for at in plan.neighbors if at < len(row)), *row[more]] for row in rows
            ]
        cells = list(filter(None, chain.from_iterable(picked)))
        if not plan.is_listed and self.namer.are_plain(cells, min(widths) > 1):
            return picked
        return list(map(self._row_names, lines, picked))

    def _row_names(self, line: int, cells: Sequence[str]) -> list[str]:
        plan, namer = self.plan, self.namer
        namer.line = line
        try:
            if plan.is_listed:
                return [name for cell in cells for name in self._listed(cell)]
            if len(cells) == 1 and not self.table.options.separator:
                namer.doubt_unsplit(cells[0], self.usual_signs)
            columns = chain(plan.neighbors, range(len(plan.names), MAX_COLUMNS))
            return [
                namer.cell_name(cell, column, side=column if self.has_sides else 0)
                for cell, column in zip(cells, columns, strict=False)
            ]
        except CertifyError as error:
            error.line = line
            raise

    def _listed(self, cell: str) -> list[str]:
        """The names in a cell that lists them, such as a b, a;b, ['a', 'b'] or c(1, 2)."""
        if printed.STARTS_A_VALUE.match(cell):
            value = printed.parse(cell)
            is_several = isinstance(value, list | tuple) or value == {}
            return list(map(self.namer.name, value if is_several else [value]))
        if ends := _R_RANGE.fullmatch(cell):
            first, last = int(ends[1]), int(ends[2])
            if self.has_ranges:
                step = 1 if first < last else -1
                return list(map(str, range(first, last + step, step)[: MAX_DEGREE + 1]))
            cause = f"{quote(cell)} may be one name, or a range of R"
            self.table.reading.doubt("names", cause, "Write it as a list, in brackets")
        parts = cell.split(self.list_separator)
        return [self.namer.cell_name(part.strip(), column=-1, side=0) for part in parts]

    def _blocks(self) -> Iterator[tuple[Sequence[int], Rows, Sequence[Sequence[str]]]]:
        on_comment = partial(table_doubts.doubt_a_comment, self.table, self._doubt_the_sample())
        for lines, rows in self.table.blocks(BATCH, on_comment):
            self.count += len(lines)
            self._doubt_konect(lines, rows)
            table_doubts.doubt_a_second_log(self.table, self.plan)
            yield lines, rows, self._names(lines, rows)

    def _doubt_konect(self, lines: Sequence[int], rows: Rows) -> None:
        """In these kinds of file, a third cell other than 1 repeats or removes an edge."""
        kinds = ("dynamic",) if self.plan.are_edges else ("dynamic", "positive")
        if self.konect and self.konect[2] in kinds and not self.table.options.columns:
            for line, row in zip(lines, rows, strict=True):
                if len(row) > 2 and row[2] not in ("1", "+1"):
                    cause = (
                        f"in a {self.konect[2]} file, {quote(row[2])} may repeat or remove an edge"
                    )
                    remedy = "To take each row once, say --columns 1,2"
                    self.table.reading.doubt("graph", cause, remedy, line)

    def _arrivals(
        self, lines: Sequence[int], rows: Rows, names: Sequence[Sequence[str]]
    ) -> Iterator[Arrival]:
        for line, row, each in zip(lines, rows, names, strict=True):
            self.namer.line = line
            try:
                yield self.builder.arrival(line, self.plan, row, list(each))
            except CertifyError as error:
                error.line = line
                raise

    def _edges(self) -> Iterator[tuple[int, Sequence[str]]]:
        for lines, rows, names in self._blocks():
            if self.plan.run is None:
                yield from zip(lines, names, strict=True)
            else:
                yield from (edge[:2] for edge in self._arrivals(lines, rows, names))

    def batches(self) -> Iterator[Batch]:
        """All the arrivals."""
        plan = self.plan
        if plan.are_edges:
            yield from grouped(self._edges())
            return
        for lines, rows, names in self._blocks():
            if plan.logged or plan.weights or plan.run is not None:
                yield from batched(self._arrivals(lines, rows, names))
                continue
            for position, role in plan.counters.items():
                texts = [row[position] if position < len(row) else "" for row in rows]
                self.builder.order.watch_all(plan.label(position), role, lines, texts)
            yield self.builder.plain_batch(lines, names, plan.are_said)
