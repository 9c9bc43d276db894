"""Read a small table of keys and values, in the forms that a trace may have."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Any, NamedTuple

from .. import files
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import parse
from . import documents, values, words
from .formats import holds_values
from .header import TableStart
from .model import BATCH, Reading
from .names import is_list
from .options import Options
from .text import Lines, Text

KeyedRow = tuple[int, Any, Any]  # its line, its key and its value
_NamedCells = tuple[int, Sequence[str], Sequence[Any]]  # a line, its columns' names, its cells


class KeyedTable(NamedTuple):
    """A kind of table.

    `is_header` tells a row of its documented names. `columns` finds the key and the value among the
    names of any header, if it can.
    """

    key: str
    value: str
    is_header: Callable[[Sequence[str]], bool]
    columns: Callable[[Sequence[str]], list[int] | None]

    @property
    def shape(self) -> str:
        """What an error says of a row that does not fit."""
        return f"a row must give {self.key} and {self.value}, under the header {self.header}"

    @property
    def header(self) -> str:
        """Its plainest header."""
        return f"{self.key},{self.value}"

    def rows(self, path: files.Path, encoding: str | None, reading: Reading) -> Iterator[KeyedRow]:
        """The rows of a file. With no header, the key and the value are a row's only two cells."""
        with files.reading(path) as stream:
            text = Text(stream, encoding, reading)
            is_values = holds_values(text, f"save it as CSV, under the header {self.header}")
            found = self._value_rows if is_values else self._table_rows
            for names, some in groupby(found(text, reading), key=itemgetter(1)):
                positions = self.columns(names) if names else [0, 1]
                for position, name in enumerate(names):
                    if name and positions and position not in positions:
                        reading.ignore(f"column {quote(name)}")
                for line, _, row in some:
                    if positions is None or len(row) != (len(names) or 2):
                        raise CertifyError(
                            f"{self.shape}; this has {quote(list(names or row))}", line
                        )
                    yield line, row[positions[0]], row[positions[1]]

    def _table_rows(self, text: Text, reading: Reading) -> Iterator[_NamedCells]:
        table = TableStart(Lines(text.pieces()), Options(), reading, self.is_header)
        if (
            table.names and table.names[0] and _is_a_number(table.names[-1])
        ):  # such as a,1/2 above decimals
            yield reading.header or 1, (), table.names
            table.names, reading.header = [], None
        if table.names and not self.columns(table.names):
            raise CertifyError(f"{self.shape}; this has {quote(table.names)}", reading.header)
        for lines, rows in table.blocks(BATCH, lambda *_: None):
            yield from ((line, table.names, row) for line, row in zip(lines, rows, strict=True))

    def _value_rows(self, text: Text, reading: Reading) -> Iterator[_NamedCells]:
        found, _ = values.opened(text, reading)
        first = list(islice(found, 2))
        numbered: Iterable[tuple[int, Any]] = chain(first, found)
        if len(first) == 1:
            ((_, whole),) = first
            rows = documents.table_rows(whole, self.is_header)
            if rows is None and isinstance(whole, dict) and not self.is_header([*map(str, whole)]):
                rows = list(self._by_key(whole).items())
            numbered = enumerate(rows or [whole], 1)
        for line, value in numbered:
            if isinstance(value, dict):
                yield line, list(map(str, value)), list(value.values())
            else:
                yield line, (), value if is_list(value) else ()

    def _by_key(self, whole: dict[Any, Any]) -> dict[Any, Any]:
        """An object of values by key, which may stand under their name, as pandas writes it."""
        names = self.value, f"{self.value}s"
        inside = [part for key, part in whole.items() if words.plain(str(key)) in names]
        return inside[0] if len(inside) == 1 and isinstance(inside[0], dict) else whole


def _is_a_number(text: str) -> bool:
    try:
        parse(text)
    except CertifyError:
        return False
    return True
