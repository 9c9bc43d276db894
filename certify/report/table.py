"""What all tables share: the formats, and the options that go with LaTeX alone."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple, SupportsIndex

from ..kernel.errors import CertifyError, quote
from . import latex
from .grid import Grid, as_csv, as_text
from .latex import Style

FORMATS = ("plain", "markdown", "latex", "csv", "json")
MAX_DIGITS = 100


def count(option: str, value: object, limit: int, least: int = 1) -> int:
    """An option's value, which must be an integer from `least` to a limit."""
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise CertifyError(f"--{option} takes an integer, not {quote(value)}")
    if not least <= operator.index(value) <= limit:
        raise CertifyError(f"--{option} must be between {least} and the limit of {limit}")
    return operator.index(value)


def checked_digits(digits: object) -> int | None:
    """The value of --digits, if it was given."""
    return None if digits is None else count("digits", digits, MAX_DIGITS)


class Form(NamedTuple):
    """A format, with what an author asked of LaTeX."""

    name: str = "plain"
    style: Style = Style()
    standalone: bool = False

    @staticmethod
    def of(
        name: str | None = None,
        fit: str | None = None,
        caption: str | None = None,
        label: str | None = None,
        standalone: bool = False,
    ) -> Form:
        """From a user's options. With no format named, any of the others means LaTeX."""
        given = {"standalone": standalone or None, "fit": fit, "caption": caption, "label": label}
        for_latex = [option for option, value in given.items() if value is not None]
        if name is not None and name not in FORMATS:
            raise CertifyError(f"the format is one of {', '.join(FORMATS)}; not {quote(name)}")
        if for_latex and name not in (None, "latex"):
            raise CertifyError(f"--{for_latex[0]} goes with --format latex")
        name = name or ("latex" if for_latex else "plain")
        return Form(name, Style.of(fit, caption, label), standalone)

    def finished(self, pieces: Iterable[str]) -> Iterable[str]:
        """Output as it is printed: LaTeX gets a comment on what it needs, or a whole document."""
        if self.name != "latex":
            return pieces
        body = "".join(pieces)
        return [latex.document(body, self.style.page) if self.standalone else latex.NEEDS + body]


class Table(ABC):
    """A table that can be had in every format. It shows as mathematics in a notebook."""

    @abstractmethod
    def grid(self, form: Form) -> Grid:
        """The columns and rows that this format shows."""

    @abstractmethod
    def json_pieces(self) -> Iterator[str]:
        """The table as JSON."""

    def pieces(self, form: Form) -> Iterator[str]:
        """The text in order, a little at a time. LaTeX comes without its opening comment."""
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
        return "".join(form.finished(self.pieces(form)))

    def __repr__(self) -> str:
        return self.render().removesuffix("\n")

    def _repr_html_(self) -> str:
        from .html_math import html_table

        return html_table(self.grid(Form("markdown")))


def grid_pieces(grid: Grid, form: Form, heading: str = "", notes: str = "") -> Iterator[str]:
    """One grid in any format but JSON. LaTeX puts `heading` above it, and `notes` below."""
    if form.name == "latex":
        from . import latex_table

        return latex_table.table(grid, form.style, latex_table.Around(heading, notes))
    return as_csv(grid) if form.name == "csv" else as_text(grid, markdown=form.name == "markdown")
