"""Plain text, CSV and TSV to arrivals. The first rows settle a plan that every row must fit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from operator import eq, itemgetter

from ..kernel.errors import CertifyError, quote
from . import cells, columns, logs
from .cells import SPACE, Row
from .edges import grouped
from .header import NUMBER, find_top
from .model import (
    NO_LOG,
    Arrival,
    Batch,
    Log,
    Names,
    Options,
    Reading,
    Values,
    batched,
    distinct,
    too_many,
)
from .names import Namer
from .text import Block, is_comment, numbered

SAMPLE = 2000  # rows


class _Lines:
    """Lines one at a time, or a whole block where none of it has been taken yet."""

    def __init__(self, blocks: Iterator[Block]) -> None:
        self.blocks = blocks
        self.pending: list[tuple[int, str]] = []  # in reverse

    def open(self, block: Block) -> None:
        self.pending = list(numbered([block]))[::-1]

    def __iter__(self) -> Iterator[tuple[int, str]]:
        while self.pending or (block := next(self.blocks, None)):
            if not self.pending and block:
                self.open(block)
            yield self.pending.pop()


class Table:
    def __init__(self, blocks: Iterator[Block], options: Options, reading: Reading) -> None:
        self.options, self.reading, self.lines = options, reading, _Lines(blocks)
        comments, texts = self._leading()
        data = [text for _, text in texts if text.strip() and not is_comment(text)]
        named = {"tab": "\t", "space": SPACE}.get(options.separator or "", options.separator)
        if data and (hint := re.fullmatch(r'"?sep=(.)"?', data[0])):  # Excel's
            named = named or hint[1]
            del texts[0], data[0]
            reading.skip("separator")
        self.separator = named or cells.find_separator(data)
        reading.format = f"text split at {cells.NAMES.get(self.separator, quote(self.separator))}"
        self.lines.pending += texts[::-1]
        self.rows = cells.rows(self.lines, self.separator, reading)
        sample = list(islice(self.rows, SAMPLE))
        if not sample:
            raise CertifyError("there are no arrivals")
        if re.match(r"[(\[]", data[0]) and re.search(r"[)\]],?\s*$", data[0]) and "," in data[0]:
            if not named:
                raise CertifyError("this is a printed tuple; write 'a b' or JSON", sample[0][0])
        konect = re.match(r"%\s*(bip|sym|asym)\b", comments[0][1]) if comments else None
        reading.layout = options.layout or ("edges" if konect and konect[1] == "bip" else "pairs")
        self.header, skip = find_top(sample, comments, self.separator, options, reading)
        self.sample = [row for row in sample[skip:] if not self._is_furniture(row[1])]
        if not self.sample:
            raise CertifyError("there are no arrivals, only a header; else say --no-header")
        if self.header:
            self.plan = columns.from_header(list(self.header), self.sample, options, reading)
        else:
            self.plan = columns.from_rows(self.sample, options, reading, weighted=bool(konect))
            if not named and cells.could_be_spaces(data, self.separator):
                reading.warn("spaces were read as parts of names. Settle it with --separator")
        if reading.layout == "edges" and len(self.plan.neighbors) != 2:
            raise CertifyError("an edge needs two columns: online and offline", reading.header)
        self.namer = Namer(self.sample, self.plan.neighbors, options, reading)
        self.namer.logged = bool(self.plan.logged) or (bool(self.header) and not skip)
        size = (
            re.match(r"%\s*(\d{1,18}) \d+ \d+", comments[1][1]) if konect and comments[1:] else None
        )
        self.announced = int(size[1]) if size else None
        self.marked = ""  # a name that starts as a comment does

    def _leading(self) -> tuple[list[tuple[int, str]], list[tuple[int, str]]]:
        """The comments before the first row, and some lines from there on."""
        comments: list[tuple[int, str]] = []
        for line, text in self.lines:
            if text.strip() and not is_comment(text):
                return comments, [(line, text), *islice(self.lines, SAMPLE)]
            self.reading.skip("comment" if text.strip() else "blank")
            if text.strip():
                comments[20:] = [(line, text)]  # the first ones, and the last
        return comments, []

    def _is_furniture(self, row: list[str]) -> bool:
        """The header again, as in joined files, or a rule under it."""
        repeated = row == self.header
        if repeated or (self.header and all(re.fullmatch(r":?-{2,}:?|", cell) for cell in row)):
            self.reading.skip("repeated header" if repeated else "rule")
            return True
        return False

    def batches(self) -> Iterator[Batch]:
        if self.reading.layout == "edges":
            yield from batched(grouped(self._arrivals(chain(self.sample, self._kept(self.rows)))))
            return
        count = 0
        for batch in self._pairs():
            count += len(batch.lines)
            yield batch
        self._look_back(count)

    def _look_back(self, count: int) -> None:
        """The doubts that only the whole file can raise."""
        warn, (line, first) = self.reading.warn, self.sample[0]
        if self.announced not in (None, count):
            warn(f"{self.announced} rows are announced, and {count} were found")
        if self.reading.skipped["comment"] and self.marked:
            warn(
                f"{quote(self.marked)} is a vertex, but lines that start with "
                f"{self.marked[0]} were "
                "skipped as comments. Put such names in quotes"
            )
        numbers = [cell for _, row in self.sample for cell in row[:2]]
        if self.header or self.options.header is not None or first[-1] != str(count - 1):
            return
        if count > 3 and all(re.fullmatch(r"[0-9]{1,18}", cell) for cell in numbers):
            if len(first) == 1 or int(first[0]) >= max(map(int, numbers[2:])):
                warn(
                    f"line {line} may give the graph's size. Settle it with --header or --no-header"
                )

    def _pairs(self) -> Iterator[Batch]:
        yield from batched(self._arrivals(self.sample))
        while True:
            yield from batched(self._arrivals(self._kept(self._rest_of_block())))
            if (block := next(self.lines.blocks, None)) is None:
                return
            if batch := self._regular(block):
                yield batch
            else:
                self.lines.open(block)

    def _rest_of_block(self) -> Iterator[Row]:
        while self.lines.pending and (row := next(self.rows, None)):
            yield row

    def _kept(self, rows: Iterable[Row]) -> Iterator[Row]:
        return (row for row in rows if not self._is_furniture(row[1]))

    def _regular(self, block: Block) -> Batch | None:
        """The fast path: a block of full rows with two plain names each. None for any other."""
        (first, lines), plan = block, self.plan
        text, separator = "\n".join(lines), None if self.separator == SPACE else self.separator
        if plan.logged or plan.timed or self.namer.floats or len(plan.neighbors) != 2:
            return None
        if any(sign in text for sign in ('"', "#", "%", "//", "{", "--")):
            return None
        rows = [line.split(separator) for line in lines]
        if set(map(len, rows)) != {plan.width}:
            return None
        left, right = (list(map(itemgetter(index), rows)) for index in plan.neighbors)
        if separator:
            left, right = list(map(str.strip, left)), list(map(str.strip, right))
        special = self.namer.gaps.union(self.header or ())
        if not (special.isdisjoint(left) and special.isdisjoint(right)):
            return None
        if not all(all(map(NUMBER.fullmatch, set(map(itemgetter(i), rows)))) for i in plan.numeric):
            return None
        pairs: list[Names] = list(zip(left, right, strict=True))
        if any(map(eq, left, right)):
            pairs = [pair[:1] if pair[0] == pair[1] else pair for pair in pairs]
        return Batch(range(first, first + len(lines)), pairs)

    def _arrivals(self, rows: Iterable[Row]) -> Iterator[Arrival]:
        for line, row in rows:
            try:
                yield self._arrival(line, self._fitted(line, row))
            except CertifyError as error:
                error.line = line
                raise

    def _fitted(self, line: int, row: list[str]) -> list[str]:
        """The row at the plan's width, if that loses nothing and leaves no doubt."""
        plan = self.plan
        if plan.timed:
            if not columns.TIME.fullmatch(row[-1]):
                raise CertifyError("the other rows end in a time, and this one does not")
            row = row[:-1]
        width = 2 if plan.timed else plan.width
        if any(row[width:]) and not (self.options.columns and not self.header):
            if width == 2 and len(set(filter(None, row))) > 2:
                comment = " A comment needs a line of its own." if "#" in row else ""
                raise too_many(list(filter(None, row)), line, f"{columns.REMEDY}.{comment}")
            if self.header or width > 2:
                raise CertifyError(f"{len(row)} columns here, {width} elsewhere; mend the row")
            return list(dict.fromkeys(filter(None, row))) + [""]
        if len(row) < width:
            shifted = self.separator == SPACE and not (self.options.columns and not plan.logged)
            if width > 2 and (shifted or len(row) <= max(plan.neighbors)):
                raise CertifyError(f"{len(row)} columns here, {width} elsewhere; is it cut short?")
            if len(row) == 1 and not self.options.separator and re.search(r"[\s,;]", row[0]):
                raise CertifyError(
                    f"{quote(row[0])} could be one name or several. Start a remark with #, or say "
                    "which --separator the file uses"
                )
            row = row + [""] * (width - len(row))
        for index in plan.numeric:
            if row[index] not in logs.NONE_WORDS and not NUMBER.fullmatch(row[index]):
                raise too_many([row[0], row[1], row[index]], line, columns.REMEDY)
        return row

    def _arrival(self, line: int, row: list[str]) -> Arrival:
        plan, name = self.plan, self.namer.name
        if plan.listed:
            names = [name(item, -1) for item in _listed(row[plan.neighbors[0]])]
        else:
            names = [name(row[index], index) for index in plan.neighbors]
        for text in names:
            if text.startswith(("#", "%")):
                self.marked = text
        if self.reading.layout == "edges":
            return line, tuple(names), NO_LOG
        neighbors = distinct(names, line)
        if not plan.logged:
            return line, neighbors, NO_LOG
        given = {role: row[index] for role, index in plan.logged.items()}
        matched = (
            self.namer.decision(given.pop("matched"), neighbors) if "matched" in given else None
        )
        if self.separator != ",":
            given = {role: text.replace(",", ".") for role, text in given.items()}

        def each(field: str) -> Values | None:
            if field in given:
                return (logs.value(field, given[field]),) * len(neighbors)
            if f"{field}1" not in given and f"{field}2" not in given:
                return None
            values = given.get(f"{field}1"), given.get(f"{field}2")
            return logs.aligned(field, neighbors, zip([*names, "", ""], values, strict=False))

        beta = (logs.value("beta", given["beta"]) or "0") if "beta" in given else None
        delta_p = logs.value("delta_p", given.get("delta_p"))
        return line, neighbors, Log(matched, each("flow"), each("alpha"), beta, each("x"), delta_p)


def _listed(cell: str) -> list[str]:
    """The names in one cell, such as a b, a;b or ['a', 'b']."""
    inner = cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "()", "{}") else cell
    word = r"[^,;|]+" if re.search("[,;|]", inner) else r"\S+"
    found = re.findall(rf"""\s*(?:'([^']*)'|"([^"]*)"|({word}))""", inner)
    return [single or double or bare.strip() for single, double, bare in found]
