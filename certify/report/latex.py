"""The kinds of page that LaTeX output is made for, and what an author asks of a fragment."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..kernel.errors import CertifyError, quote

LONGEST_EXACT = 130  # digits; a longer value is rounded
NEEDS = "% A fragment to \\input; it needs booktabs and amsmath. --standalone gives a document.\n"


class Font(NamedTuple):
    """A size of type. All lengths are in points."""

    size: int
    digit: float  # the width of one in Computer Modern; Times is narrower
    gap: float  # between two columns

    @property
    def baseline(self) -> float:
        """The distance between two lines."""
        return round(self.size * 1.2, 1)

    @property
    def command(self) -> str:
        """What selects it, whatever the document's own size is."""
        return rf"\fontsize{{{self.size}}}{{{self.baseline}}}\selectfont"


class Page(NamedTuple):
    """The room for a table, in points, and the fonts to try, largest first."""

    name: str
    width: float
    height: float
    fonts: tuple[Font, ...]
    places: int  # of a decimal, unless the author says
    longest_name: int  # in letters
    stretch: float = 1.35  # of a row's height, which keeps fractions apart
    longest_value: int = LONGEST_EXACT


_TEN, _NINE = Font(10, 5.0, 10), Font(9, 4.63, 10)
_EIGHT, _SEVEN = Font(8, 4.25, 6), Font(7, 3.99, 4)
# The widths are those of the standard classes. A slide leaves room for a title and a foot line.
PAGES = {
    "article": Page("article", 345, 500, (_NINE, _EIGHT), places=9, longest_name=40),
    "column": Page("column", 229, 480, (_NINE, _EIGHT, _SEVEN), places=6, longest_name=10),
    "slide": Page(
        "slide", 307, 215, (_TEN, _NINE, _EIGHT, _SEVEN), places=6, longest_name=10, stretch=1.2
    ),
}


class Style(NamedTuple):
    """The page that a fragment must fit. With a caption, which is LaTeX, a table is a float."""

    page: Page = PAGES["article"]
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


# \certifypick takes its first argument in a frame with overlays, and its second in a frame with
# allowframebreaks or outside any. It has no # and no unpaired \if, as a frame can hold neither.
_PICK = r"""\expandafter\let\expandafter\certifypick\csname @secondoftwo\endcsname
\expandafter\ifx\csname ifbeamer@inframe\expandafter\endcsname\csname iftrue\endcsname
  \ifnum\csname beamer@autobreakcount\endcsname=0
    \expandafter\let\expandafter\certifypick\csname @firstoftwo\endcsname\fi\fi
"""


def on_slides(pieces: list[str]) -> str:
    """Some LaTeX for one beamer frame, with each piece on a slide of its own."""
    if len(pieces) == 1:
        return pieces[0]
    parts = [f"% This takes {len(pieces)} slides of one frame.\n", _PICK]
    for number, piece in enumerate(pieces, 1):
        overlay, new_page = (
            rf"\only<{number}|handout:{number}>",
            r"\pagebreak" if number > 1 else "",
        )
        parts.append(f"\\certifypick{{{overlay}}}{{{new_page}}}{{%\n{piece}}}%\n")
    return "".join(parts)


def document(body: str, page: Page = PAGES["article"]) -> str:
    """A whole document around `body`, ready for pdflatex."""
    opening = "\\documentclass{article}\n\\usepackage[margin=1in]{geometry}\n"
    if page.name == "column":
        opening = "\\documentclass[twocolumn]{article}\n"
    if page.name == "slide":
        opening, body = "\\documentclass{beamer}\n", f"\\begin{{frame}}\n{body}\\end{{frame}}\n"
    return (
        f"{opening}\\usepackage{{amsmath,booktabs}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
