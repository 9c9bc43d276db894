"""A table whose columns an author may choose, and whose JSON is one object for each row."""

from __future__ import annotations

import json
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any

from ..kernel.errors import CertifyError, quote
from .grid import Column
from .table import Form, Table


class RecordTable(Table):
    """`show` holds the keys of the chosen columns, and `digits` the decimal places."""

    COLUMNS: Sequence[Column]  # all that can be shown

    def __init__(self, show: Sequence[str] | None, digits: int | None) -> None:
        self.show, self.digits = show, digits
        self.notes: list[str] = []  # for the user, beside the table
        known = [column.key for column in self.COLUMNS]
        for key in show or ():
            if key not in known:
                raise CertifyError(
                    f"--show has no column {quote(key)}; pick from {','.join(known)}"
                )

    def notes_on(self, form: Form) -> list[str]:
        """What the user should know of the table as this format shows it."""
        return self.notes

    def _repr_html_(self) -> str:
        import html

        notes = self.notes_on(Form("markdown"))
        return super()._repr_html_() + "".join(f"<p>Note: {html.escape(n)}</p>" for n in notes)

    def _columns(self, keys: Sequence[str]) -> list[Column]:
        columns = {column.key: column for column in self.COLUMNS}
        return [columns[key] for key in keys]

    @abstractmethod
    def _records(self) -> Iterator[dict[str, Any]]:
        """Each row as plain JSON values."""

    def to_json(self) -> list[dict[str, Any]]:
        """What `--format json` prints, as plain JSON values."""
        return list(self._records())

    def json_pieces(self) -> Iterator[str]:
        """A list, with a line for each row."""
        for index, record in enumerate(self._records()):
            yield (",\n  " if index else "[\n  ") + json.dumps(record)
        yield "\n]\n"
