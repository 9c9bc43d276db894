"""What all tables share: each can be had in every format."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..kernel.errors import CertifyError, quote
from ..number import with_numbers
from .formats import Form
from .grid import Column, Grid, as_csv, as_text
from .html_table import as_html
from .latex_table import as_latex
from .templating import fill

_NEEDS = "% A fragment to \\input; it needs booktabs and amsmath. --standalone gives a document.\n"


def finished(pieces: Iterable[str], form: Form) -> Iterable[str]:
    """Output as it is printed: LaTeX gets what it needs at its top, or a whole document."""
    if form.name != "latex":
        return pieces
    body = "".join(pieces)
    if r"\certifyfit" in body:
        body = fill("shrink.tex") + body
    return [
        fill("document.tex", page=form.style.page, body=body) if form.standalone else _NEEDS + body
    ]


class Table(ABC):
    """A table that can be had in every format. It shows as mathematics in a notebook."""

    @abstractmethod
    def grid(self, form: Form) -> Grid:
        """The columns and rows that this format shows."""

    @abstractmethod
    def json_pieces(self) -> Iterator[str]:
        """The table as JSON."""

    def pieces(self, form: Form) -> Iterator[str]:
        """The text in order, a little at a time. LaTeX comes without what `finished` adds."""
        if form.name == "json":
            return self.json_pieces()
        return grid_pieces(self.grid(form), form)

    def render(
        self,
        format: str | None = None,
        *,
        fit: str | None = None,
        caption: str | None = None,
        label: str | None = None,
        standalone: bool = False,
    ) -> str:
        """The text that the command line prints with the same options."""
        form = Form.of(format, fit, caption, label, standalone)
        return "".join(finished(self.pieces(form), form))

    def __repr__(self) -> str:
        return self.render().removesuffix("\n")

    def html_notes(self) -> list[str]:
        """What stands below the table in a notebook."""
        return []

    def _repr_html_(self) -> str:
        return as_html(self.grid(Form("markdown")), self.html_notes())


def grid_pieces(grid: Grid, form: Form, heading: str = "", notes: str = "") -> Iterator[str]:
    """One grid in any format but JSON. LaTeX puts `heading` above it, and `notes` below."""
    if form.name == "latex":
        return iter([as_latex(grid, form.style, heading, notes)])
    return as_csv(grid) if form.name == "csv" else as_text(grid, markdown=form.name == "markdown")


class RecordTable(Table):
    """A table whose columns an author may choose, and whose JSON is one object for each row.

    `show` holds the keys of the chosen columns, and `digits` the decimal places.
    """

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

    def html_notes(self) -> list[str]:
        """The notes."""
        return [f"Note: {note}" for note in self.notes_on(Form("markdown"))]

    def _columns(self, keys: Sequence[str]) -> list[Column]:
        columns = {column.key: column for column in self.COLUMNS}
        return [columns[key] for key in keys]

    @abstractmethod
    def _records(self) -> Iterator[dict[str, Any]]:
        """Each row as plain JSON values."""

    def __iter__(self) -> Iterator[dict[str, Any]]:
        """Each row, with the keys of its JSON. Its values are Numbers where they can be."""
        return map(with_numbers, self._records())

    def to_json(self) -> list[dict[str, Any]]:
        """What `--format json` prints, as plain JSON values."""
        return list(self._records())

    def json_pieces(self) -> Iterator[str]:
        """A list, with a line for each row."""
        for index, record in enumerate(self._records()):
            yield (",\n  " if index else "[\n  ") + json.dumps(record)
        yield "\n]\n"
