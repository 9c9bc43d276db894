"""The formats of output, and what an author may ask of them."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..kernel.errors import CertifyError, quote
from ..number import checked_integer

FORMATS = ("plain", "markdown", "latex", "csv", "json")
WIDTH = 100  # of plain text, in columns
MAX_DIGITS = 100


class PageKind(NamedTuple):
    """A kind of page for LaTeX, and what reads well on it."""

    name: str
    characters: int  # in a line of a table, before its cells are broken
    lines: int  # of a table's rows, before it goes on in another piece
    room: float  # the share of the text's height that such a piece may take
    places: int  # of a decimal, unless the author says
    longest_name: int  # in letters
    points: tuple[int, int]  # the width and height for a picture, in the standard classes

    @property
    def is_slide(self) -> bool:
        """Whether it is a beamer frame."""
        return self.name == "slide"


PAGES = {
    "article": PageKind("article", 88, 31, 0.9, places=9, longest_name=40, points=(345, 500)),
    "column": PageKind("column", 64, 31, 0.9, places=6, longest_name=16, points=(229, 480)),
    "slide": PageKind("slide", 84, 16, 0.78, places=6, longest_name=16, points=(307, 215)),
}


class Style(NamedTuple):
    """The page that a fragment must fit. With a caption, which is LaTeX, a table is a float."""

    page: PageKind = PAGES["article"]
    caption: str | None = None
    label: str | None = None

    @staticmethod
    def of(fit: str | None = None, caption: str | None = None, label: str | None = None) -> Style:
        """From the values that an author gave. Those that cannot compile are refused."""
        if fit is not None and fit not in list(PAGES):
            raise CertifyError(f"--fit is article, column or slide, not {quote(fit)}")
        if caption is not None:
            _check_caption(caption)
        if label is not None and caption is None:
            raise CertifyError("--label needs --caption: only a table with a caption has a number")
        if label is not None and not (isinstance(label, str) and _LABEL.fullmatch(label)):
            raise CertifyError(f"--label takes a key such as tab:alpha, not {quote(label)}")
        return Style(PAGES[fit or "article"], caption, label)


_LABEL = re.compile(r"[\w:.+/ -]+", re.ASCII)


def _check_caption(caption: object) -> None:
    if not isinstance(caption, str) or not caption.strip():
        raise CertifyError(f"--caption takes some LaTeX text, not {quote(caption)}")
    signs = re.sub(r"(?s)\\.", "", caption)  # without those that are escaped
    if "%" in signs:
        raise CertifyError(r"--caption is LaTeX, where % starts a comment; write \%")
    while re.search(r"\{[^{}]*\}", signs):
        signs = re.sub(r"\{([^{}]*)\}", r"\1", signs)
    if re.search(r"[{}\\]", signs) or signs.count("$") % 2:
        raise CertifyError("--caption is LaTeX, and has a brace, $ or backslash that is not closed")


def checked_digits(digits: object) -> int | None:
    """The value of --digits, if it was given."""
    return None if digits is None else checked_integer("digits", digits, MAX_DIGITS)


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
