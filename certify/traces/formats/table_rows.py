"""A table's rows to arrivals, by a plan that every row must fit."""

from __future__ import annotations

import re
from itertools import chain
from operator import eq

from ...kernel.errors import CertifyError, quote
from ...kernel.records import MAX_NAME
from .. import cells, printed
from ..cells import ALIGNED, SPACE, Quoted
from ..checks.counts import StepNumbers
from ..checks.unused import leave_out
from ..dialects import TableDialect
from ..logs import Given, Logs
from ..model import NO_LOG, Arrival, Batch, Doubt, Names, Recorder
from ..naming import ONLY_SIGNS, CellNamer
from ..neighbors import MAX_DEGREE, NAME_COLUMNS, SAY_LISTS, Distinct, refuse_third
from ..spelling import NONE_WORDS, NUMBER, TIME
from ..text import Block

_SEVERAL = re.compile(r"[\s,;]")  # in a row of one cell, a sign of another separator
_NOT_PLAIN = ('"', "#", "%", "//", "`", "{", "}", "--", "==")
_CLOSED = re.compile(r"\([^\[\]()\n]*+\)|\[[^\[\]()\n]*+\]")
_ONLY_SIGNS = re.compile(rf"\n{ONLY_SIGNS}\n")
_KEY = re.compile(r"""['"]([^'"]{1,80})['"]:""")


class RowParser:
    """Applies a table's dialect to its rows: a plain block at once, or else one row at a time."""

    def __init__(self, dialect: TableDialect, recorder: Recorder) -> None:
        self.dialect, self.plan, self.recorder = dialect, dialect.plan, recorder
        self.namer = CellNamer(dialect.naming, recorder)
        self.distinct = Distinct(recorder, dialect.is_wide)
        self.special = dialect.naming.gaps.union(dialect.names)  # cells that are no plain names
        self.logs = Logs(recorder, refuse_nan=False)
        self.steps = StepNumbers(self.plan.step[0], recorder) if self.plan.step else None
        self.used = {*self.plan.neighbors, *(index for _, index in self.plan.logged)}
        self.attributes: set[str] = set()  # those that were reported

    # The fast path

    def plain_block(self, block: Block) -> Batch | None:
        """A block whose rows hold plain names. None for any other."""
        first, lines = block
        plan, dialect = self.plan, self.dialect
        if plan.logged or plan.timed or plan.empty:
            return None
        if dialect.naming.floats or dialect.separator == ALIGNED:
            return None
        if plan.rest is not None:
            return self._plain_lists(first, lines, plan.rest)
        if len(plan.neighbors) != 2:
            return None
        if max(map(len, lines)) > MAX_NAME or not (columns := self._columns(lines)):
            return None
        left, right = (columns[index] for index in plan.neighbors)
        if not all("".join(side).encode().replace(b"_", b"a").isalnum() for side in (left, right)):
            left, right = list(map(str.strip, left)), list(map(str.strip, right))
            if self._has_odd_names("\n".join(["", *left, *right, ""])):
                return None
        if not (self.special.isdisjoint(left) and self.special.isdisjoint(right)):
            return None
        if not all(all(map(NUMBER.fullmatch, set(columns[index]))) for index in plan.numeric):
            return None
        if plan.repeats is not None and set(columns[plan.repeats]) != {"1"}:
            for line, count in enumerate(columns[plan.repeats], first):
                self._watch_repeats(line, count)
        if self.steps and plan.step:
            self.steps.watch_all(first, columns[plan.step[1]])
        pairs: list[Names] = list(zip(left, right, strict=True))
        if any(map(eq, left, right)):
            pairs = [pair[:1] if pair[0] == pair[1] else pair for pair in pairs]
        return Batch(range(first, first + len(lines)), pairs)

    def _plain_lists(self, first: int, lines: list[str], start: int) -> Batch | None:
        """A block whose rows are plain names from the column `start` on. None for any other."""
        plan, sign = self.plan, self.dialect.separator
        if sign == SPACE:
            rows = list(map(tuple, map(str.split, lines)))
        else:
            rows = [
                tuple(line.rstrip(sign).replace(f"{sign} ", sign).split(sign)) for line in lines
            ]
        widths, flat = set(map(len, rows)), list(chain.from_iterable(rows))
        if min(widths) <= start or max(widths) > (MAX_DEGREE if plan.unbounded else plan.width):
            return None
        if max(map(len, lines)) > MAX_NAME and max(map(len, flat)) > MAX_NAME:
            return None
        if max(widths) > MAX_DEGREE or not (
            self.special.isdisjoint(flat) and self._are_plain(flat)
        ):
            return None
        if self.steps and plan.step:
            self.steps.watch_all(first, [row[plan.step[1]] for row in rows])
        if start:
            rows = [row[start:] for row in rows]
        return Batch(range(first, first + len(lines)), self.distinct.of_all(rows, first))

    def _are_plain(self, names: list[str]) -> bool:
        """Whether each of the cells is a name just as it stands."""
        text = "".join(names)
        if text.encode().replace(b"_", b"a").isalnum():
            return True
        if _SEVERAL.search(text) or _has_brackets(text) or any(m in text for m in _NOT_PLAIN):
            return False
        return not self._has_odd_names("\n".join(["", *names, ""]))

    def _columns(self, lines: list[str]) -> list[list[str]] | None:
        """The lines by column, if all have the table's width, or are a name or two."""
        sign, width = self.dialect.separator, self.plan.width
        separator = None if sign == SPACE else sign
        # All lines are split at once. No text has a zero byte, so one can mark where each ends.
        text = f"{sign}\0{sign}".join(lines)
        if any(mark[0] in text and mark in text for mark in _NOT_PLAIN):  # one letter is found fast
            return None
        flat = text.split(separator)
        if ("(" in text or "[" in text) and _has_brackets(_CLOSED.sub("", "\n".join(flat))):
            return None
        ends = flat[width :: width + 1]
        if len(flat) + 1 == len(lines) * (width + 1) and ends.count("\0") == len(ends):
            return [flat[index :: width + 1] for index in range(width)]
        rows = [line.split(separator) for line in lines]
        if width != 2 or not set(map(len, rows)) <= {1, 2}:
            return None
        if any(_SEVERAL.search(row[0]) for row in rows if len(row) == 1):
            return None
        return [[row[0] for row in rows], [row[-1] for row in rows]]  # a lone name stands twice

    def _has_odd_names(self, names: str) -> bool:
        """Whether one of the names, each between line ends, needs the namer."""
        if "e+" in names or "\nnp." in names or "\ntensor(" in names or _ONLY_SIGNS.search(names):
            return True
        return (")" in names or "]" in names) and _has_brackets(_CLOSED.sub("", names))

    # One row

    def arrival(self, line: int, row: list[str]) -> Arrival:
        """One row as an arrival. A row that does not fit the plan is refused, with its line.

        In the edges layout the neighbours are (online, offline).
        """
        try:
            if row[-1][-1:] == "}":
                row = self._without_attributes(row)
            return self._arrival(line, self._fitted(line, row))
        except CertifyError as error:
            error.line = line
            raise

    def _without_attributes(self, row: list[str]) -> list[str]:
        if len(row) - 1 in self.used or self.plan.unbounded or not cells.ends_in_attributes(row):
            return row
        for key in _KEY.findall(row[-1]):
            if key not in self.attributes and len(self.attributes) < 1000:
                self.attributes.add(key)
                leave_out(self.recorder, "attribute", key)
        return row[:-1] if len(row) > len(self.dialect.names) else row

    def _fitted(self, line: int, row: list[str]) -> list[str]:
        """The row at the plan's width, if that loses nothing and leaves no doubt."""
        plan, width = self.plan, self.plan.width
        if plan.timed:
            if not TIME.fullmatch(row[-1]):
                raise CertifyError("the other rows end in a time, and this one does not")
            row = row[:-1]
        if plan.rest is not None and (plan.unbounded or len(row) < width):
            return self._ragged(row, plan.rest)
        if width > max(2, len(row)) and len(parted := self._parted(row)) == width:
            row = parted
        elif len(row) < width:
            row = self._padded(row)
        elif any(row[width:]) and (self.dialect.names or not self.dialect.columns_are_given):
            return self._shortened(line, row)
        for index in plan.numeric + plan.empty:
            fits = index in plan.numeric and NUMBER.fullmatch(row[index])
            if not fits and row[index] not in NONE_WORDS:
                refuse_third([row[0], row[1], row[index]], line)
        return row

    def _ragged(self, row: list[str], start: int) -> list[str]:
        """A row that ends where its neighbours do. Only the cells before them are filled in."""
        if not self.plan.unbounded and len(parted := self._parted(row)) == self.plan.width:
            return parted
        self._refuse_unsplit(row)
        return row + [""] * (start - len(row))

    def _parted(self, row: list[str]) -> list[str]:
        """The row, if brackets that stand in two cells, as :( and :) do, had not joined those."""
        separator = None if self.dialect.separator == SPACE else self.dialect.separator
        parts: list[str] = []
        for cell in row:
            is_whole = isinstance(cell, Quoted) or printed.looks_printed(cell) or not cell
            parts += [cell] if is_whole else map(str.strip, cell.split(separator))
        return parts

    def _shortened(self, line: int, row: list[str]) -> list[str]:
        """A row that is too long is allowed only if it lists a neighbour twice, or is one list."""
        width = self.plan.width
        if width == 1 and self.plan.listed and not any(map(printed.looks_printed, row)):
            return [repr(list(map(str, row)))]
        if width == 2:
            remedy = NAME_COLUMNS
            if any(cell.startswith("#") for cell in row):
                remedy += ". A comment needs a line of its own"
            refuse_third(list(dict.fromkeys(filter(None, row))), line, remedy)
            names = self.distinct.of(row, line)
            if not self.dialect.names:
                return [*names, ""]
        cause = f"{len(row)} columns here, {width} elsewhere; mend the row"
        raise CertifyError(cause if self._has_other_columns() else f"{cause}. {SAY_LISTS}")

    def _has_other_columns(self) -> bool:
        """Whether the file or the user says that some cells are no neighbours."""
        dialect = self.dialect
        is_said = bool(dialect.names) and len(self.plan.neighbors) < self.plan.width
        return is_said or dialect.columns_are_given or dialect.layout != "pairs"

    def _padded(self, row: list[str]) -> list[str]:
        """A row that is too short is allowed if it is clear which cells are empty."""
        plan, dialect = self.plan, self.dialect
        shifted = dialect.separator in (SPACE, ALIGNED)
        if dialect.columns_are_given and not plan.logged:
            shifted = False
        if plan.width > 2 and not plan.ragged and (shifted or len(row) <= max(plan.neighbors)):
            cause = f"{len(row)} of {plan.width} columns are here; is it cut short?"
            remedy = "" if self._has_other_columns() else f". {SAY_LISTS}"
            raise CertifyError(f"{cause} If not, write NA in each empty cell{remedy}")
        self._refuse_unsplit(row)
        return row + [""] * (plan.width - len(row))

    def _refuse_unsplit(self, row: list[str]) -> None:
        """Refuse a row of one cell that another separator would split."""
        is_tuple = printed.looks_printed(row[0]) and "," in row[0]  # and no footer, as (2 rows) is
        lone = len(row) == 1 and not (self.dialect.separator_is_given or is_tuple)
        if lone and _SEVERAL.search(row[0]):
            raise CertifyError(
                f"{quote(row[0])} could be one name or several. Start a remark with #, or say "
                "which --separator the file uses"
            )

    def _watch_repeats(self, line: int, count: str) -> None:
        if count != "1" and count not in NONE_WORDS:
            cause = f"line {line}: in KONECT's 'positive' files, column 3 may count repeated edges"
            remedy = "Each row was read as one arrival. Repeat the rows, or say --columns 1,2"
            self.recorder.doubt(Doubt("columns", cause, remedy, line))

    def _arrival(self, line: int, row: list[str]) -> Arrival:
        plan, namer = self.plan, self.namer
        if plan.listed:
            names = namer.listed(row[plan.neighbors[0]])
        else:
            held = plan.neighbors if plan.rest is None else range(plan.rest, len(row))
            names = [namer.name(row[index], index, line) for index in held]
            if plan.logged:  # a list of values has one for each column, filled or not
                names += [""] * (0 if plan.unbounded else len(plan.neighbors) - len(names))
        if self.dialect.layout == "edges":
            return line, tuple(names), NO_LOG
        neighbors = self.distinct.of(names, line)
        if self.steps and plan.step:
            self.steps.watch(line, row[plan.step[1]])
        if plan.repeats is not None:
            self._watch_repeats(line, row[plan.repeats])
        if not plan.logged:
            return line, neighbors, NO_LOG
        logged = {role: row[index] for role, index in plan.logged}
        matched = namer.decision(logged.pop("matched"), neighbors) if "matched" in logged else None
        given = {role: self._given(cell) for role, cell in logged.items()}
        return line, neighbors, self.logs.log(line, matched, given, names, neighbors)

    def _given(self, cell: str) -> Given:
        if not printed.looks_printed(cell):
            return cell if self.dialect.separator == "," else cell.replace(",", ".")
        value = printed.parse(cell)
        if isinstance(value, dict):
            return {name: printed.number_of(item) for name, item in value.items()}
        if isinstance(value, printed.Items):
            return list(map(printed.number_of, value))
        return printed.number_of(value)


def _has_brackets(text: str) -> bool:
    return any(bracket in text for bracket in "()[]")
