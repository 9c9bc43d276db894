"""The top of a table: its comments, its titles, its separator and its header."""

from __future__ import annotations

import contextlib
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from operator import itemgetter

from ..kernel.errors import CertifyError
from . import rows, words
from .model import SAMPLE, Reading
from .names import GAPS
from .options import Options
from .printed import STARTS_A_VALUE
from .rows import NUMBER, SPACE, SPACES, Row
from .text import Lines, is_comment

_MOST_TITLES = 10
_MOST_COMMENTS = 50  # that are kept, of those above the table
_LEAST_LINES = 30  # in a sample, however long they are

IsHeader = Callable[[Sequence[str]], bool]  # whether a row has documented names


class TableStart:
    """A table whose top has been taken. Its rows are still to come from `lines`.

    `names` is empty if it has no header. `sample` has its first rows.
    """

    def __init__(
        self, lines: Lines, options: Options, reading: Reading, is_header: IsHeader
    ) -> None:
        self.lines, self.options, self.reading = lines, options, reading
        self.names: list[str] = []
        self._is_indented = False  # whether the header starts with a space or a quote
        self.comments: list[tuple[int, str]] = []
        self.given = {"tab": "\t", "space": SPACE}.get(options.separator or "", options.separator)
        self._take_comments()
        start = lines.peek(SAMPLE, _LEAST_LINES)
        filled = (text for text in start if not (is_comment(text) or rows.is_rule(text)))
        self.separator = self.given or next(filter(None, map(rows.separator_in, filled)), SPACE)
        has_header = options.header is not False and self._take_documented_header(start, is_header)
        self.sample = self._sampled()
        if not has_header and options.header is not False and self.sample:
            if options.header or _stands_above_numbers(self.sample) or _is_a_pair(self.sample):
                self._take_first_row()
            else:
                self._take_comment_as_header(is_header)
        self._name_the_index()
        kind = rows.SEPARATORS.get(self.separator.replace(SPACES, SPACE), repr(self.separator))
        reading.format = f"text split at {kind}"

    def column(self, *positions: int) -> list[str]:
        """The sample's cells in these columns, without the gaps."""
        held = (row[at] for _, row in self.sample for at in positions if at < len(row))
        return [cell for cell in held if cell not in GAPS]

    def _take_comments(self) -> None:
        while ahead := self.lines.peek(1):
            (text,) = ahead
            if hint := re.fullmatch(r'"?sep=(.)"?', text):  # Excel's
                self.given = self.given or hint[1]
            elif is_comment(text):
                self.comments[_MOST_COMMENTS:] = [(self.lines.number + 1, text)]
            elif text.strip():
                return
            self.reading.skip("comment" if text.strip() else "blank")
            self.lines.skip(1)

    def _take_documented_header(self, start: list[str], is_header: IsHeader) -> bool:
        """Look for a row of documented names, or one above a rule. Those above it are titles."""
        filled = [(at, text) for at, text in enumerate(start) if text.strip()]
        titles: list[str] = []
        for at, text in islice(filled, _MOST_TITLES):
            if is_comment(text) or rows.is_rule(text):
                continue
            is_ruled = any(map(rows.is_rule, start[at + 1 : at + 2]))
            separator = self.given or rows.separator_in(text) or "\t"
            if is_ruled and separator == SPACE and SPACES in start[at + 1].strip():
                separator = SPACES
            names = rows.cells_or_none(text, separator)
            if (is_ruled or is_header(names)) and _are_titles(titles, names, separator):
                blanks = sum(not above.strip() for above in start[:at])
                self.reading.skip("blank", blanks)
                self.reading.skip("title", at - blanks)
                self.lines.skip(at + 1)
                self.separator, self.names, self.reading.header = (
                    separator,
                    names,
                    self.lines.number,
                )
                self._is_indented = text[0] in ' "'
                return True
            titles.append(text)
        return False

    def _take_first_row(self) -> None:
        line, names = self.sample.pop(0)
        self.lines.skip(line - self.lines.number - 1)
        self._is_indented = next(self.lines)[0] in ' "'
        self.reading.header = line
        if not all(map(NUMBER.fullmatch, names)):  # numbers alone are sizes, and name nothing
            self.names = names

    def _take_comment_as_header(self, is_header: IsHeader) -> None:
        """As numpy and SNAP write it. Prose is told from a header by its number of words."""
        widths = {len(cells) for _, cells in self.sample}
        for line, text in reversed(self.comments):
            bare = text.lstrip().lstrip("#%").strip(" ")
            separator = self.given or rows.separator_in(bare) or SPACE
            names = rows.cells_or_none(bare, separator)
            fits = len(names) in widths or all(map(words.say_arrival, names))
            if fits and is_header(names) and "neighbors" not in map(words.role, names):
                self.names, self.reading.header = names, line
                self.reading.skipped -= Counter(comment=1)
                return

    def _name_the_index(self) -> None:
        """pandas and R may write no cell at all above the rows' labels."""
        widths = {len(cells) for _, cells in self.sample}
        if self._is_indented and widths == {len(self.names) + 1}:
            self.names = ["", *self.names]

    def _sampled(self) -> list[Row]:
        start = self.lines.peek(SAMPLE, _LEAST_LINES)
        copy = Lines(iter(["\n".join(start)]), len(start) << 20, self.lines.number)
        sample: list[Row] = []
        with contextlib.suppress(CertifyError):  # it may end inside quotes
            sample.extend(self._rows(copy, copy.number + len(start), lambda *_: None))
        return sample

    def _rows(self, lines: Lines, last: int, skip: Callable[[str, str], None]) -> Iterator[Row]:
        repeats = self.names if any(len(name) > 1 for name in self.names) else None
        while lines.number < last and (text := next(lines, None)) is not None:
            line = lines.number
            if is_comment(text):
                skip("comment", text)
            elif self.reading.header and rows.is_rule(text):
                skip("rule", text)
            else:
                try:
                    cells = rows.split(text, self.separator, lines)
                except CertifyError as error:
                    raise CertifyError(error.cause, line) from None
                if repeats and cells != repeats and sorted(cells) == sorted(repeats):
                    cause = "the header comes again, with its columns in another order"
                    self.reading.doubt("rows", cause, "Give all rows one order", line)
                if cells != repeats and any(cells):
                    yield line, cells
                else:
                    skip("repeated header" if any(cells) else "blank", text)

    def blocks(
        self, size: int, on_comment: Callable[[int, str], None]
    ) -> Iterator[tuple[Sequence[int], Sequence[Sequence[str]]]]:
        """The rows, up to `size` at a time, as their lines and their cells."""

        def skip(kind: str, text: str) -> None:
            self.reading.skip(kind)
            if kind == "comment":
                on_comment(self.lines.number, text)

        while block := self.lines.peek(size):
            first = self.lines.number + 1
            plain = rows.split_plain(block, self.separator)
            if plain and (not self.names or set(self.names).isdisjoint(map(itemgetter(0), plain))):
                self.lines.skip(len(block))
                yield range(first, first + len(block)), plain
            elif found := list(self._rows(self.lines, first + len(block) - 1, skip)):
                yield [line for line, _ in found], [cells for _, cells in found]


def _are_titles(titles: list[str], names: list[str], separator: str) -> bool:
    """A title is not as wide as the header. Above u,v and the like, it cannot be an arrival."""
    filled = [[cell for cell in rows.cells_or_none(title, separator) if cell] for title in titles]
    if all(len(name) <= 1 for name in names):
        return all(len(cells) == 1 and " " in cells[0] for cells in filled)
    return all(len(cells) != len(names) for cells in filled)


def _stands_above_numbers(sample: list[Row]) -> bool:
    """Whether the first row is words, one of them above a column of numbers or lists.

    pandas' own header counts too: an empty cell, and then 0, 1 and so on.
    """
    (_, first), *below = sample
    has_lists = any(STARTS_A_VALUE.match(cells[-1]) for _, cells in below)
    if first[0] == "" and len(words.default_names(first)) == len(first) - 1:
        return len(first) > 2 or has_lists
    if any(NUMBER.fullmatch(cell) or STARTS_A_VALUE.match(cell) for cell in first):
        return False
    for index, name in enumerate(first):
        column = [cells[index] for _, cells in below if index < len(cells)]
        filled = [cell for cell in column if cell not in GAPS and cell != "-1"]
        are_numbers = all(NUMBER.fullmatch(cell) or cell[0] in "[{" for cell in filled)
        if filled and are_numbers and (name not in GAPS or (index, name) == (0, "")):
            return True
    return False


def _is_a_pair(sample: list[Row]) -> bool:
    """Whether the first row is one word with numbers, as in team1,team2, and no vertex has it."""
    first, *below = (cells for _, cells in sample)
    has_a_word = all(len(name) > 3 for name in first) and words.are_numbered(first)
    return (
        bool(below)
        and has_a_word
        and not words.recur(first, chain(*below))
        and not starts_alike(below)
    )


def starts_alike(below: list[list[str]]) -> bool:
    """Whether the second row is numbered too, with a stem of its own, as in a1 a2 above b1 b2."""
    return words.are_numbered(below[0]) and not words.recur(below[0], chain(*below[1:]))
