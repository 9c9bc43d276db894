"""Lay out a worked step as plain text, Markdown, LaTeX or HTML."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

from ..kernel.errors import CertifyError
from ..number import as_json
from ..sentences import Sentence
from .grid import padded, width_of
from .latex import Font, Page, on_slides
from .setting import HtmlSetter, LatexSetter, MarkdownSetter, PlainSetter, Setter
from .table import Form
from .worked_parts import Line, Section

if TYPE_CHECKING:
    from .worked import WorkedStep

WIDTH, INDENT = 100, 13
_SLIDE_LINES, _SLIDE_LETTERS = 18, 68


def _joined(line: Line, setter: Setter, gap: str = " ") -> str:
    return gap.join(filter(None, map(setter, line)))


def _plain_lines(section: Section) -> list[str]:
    """Lines of several parts form columns, if those fit. Otherwise each line wraps."""
    rows = [list(map(PlainSetter(), line)) for line in section.lines]
    columns = zip(*(row for row in rows if len(row) > 1), strict=True)
    widths = [max(map(width_of, column)) for column in columns]
    lines = []
    for row in rows:
        if len(row) > 1 and sum(widths) + 2 * (len(widths) - 1) <= WIDTH - INDENT:
            cells = [padded(text, width) for text, width in zip(row, widths, strict=True) if width]
            lines.append("  ".join(cells).rstrip())
        else:
            text = " ".join(filter(None, row))
            room = WIDTH - INDENT - min(40, width_of(text) - len(text))  # wide letters take two
            lines += textwrap.wrap(text, room, subsequent_indent="  ", break_on_hyphens=False)
    return lines


def as_text(worked: WorkedStep) -> str:
    """For a terminal of WIDTH columns."""
    lines = [PlainSetter()(worked.heading), ""]
    for section in worked.sections:
        for index, line in enumerate(_plain_lines(section)):
            lines.append(f"{'' if index else section.title:<{INDENT}}{line}")
    return "\n".join(lines) + "\n"


def as_markdown(worked: WorkedStep) -> str:
    """A list with an item for each section."""
    setter = MarkdownSetter()
    lines = [f"**{setter(worked.heading)}**", ""]
    for section in worked.sections:
        lines.append(f"- **{section.title}**")
        lines += [f"  - {_joined(line, setter)}" for line in section.lines]
    return "\n".join(lines) + "\n"


def _latex_list(heading: Sentence, sections: list[Section], font: Font) -> str:
    setter = LatexSetter()
    lines = [
        rf"\par\begingroup{font.command}\raggedright",
        r"\csname @beginparpenalty\endcsname=10000",  # the heading stays with the list
        rf"\noindent\textbf{{{setter(heading)}}}",
        r"\begin{list}{}{\settowidth{\labelwidth}{\textbf{Primal gain}}\setlength{\labelsep}{.8em}",
        r"  \setlength{\leftmargin}{\labelwidth}\addtolength{\leftmargin}{\labelsep}",
        r"  \setlength{\itemsep}{.2em}\setlength{\parsep}{.2em}\setlength{\topsep}{.3em}}",
    ]
    for section in sections:
        texts = (_joined(line, setter, r"\enskip{} ") for line in section.lines)
        lines.append(rf"\item[\textbf{{{section.title}}}\hfill] " + "\\par\n  ".join(texts))
    return "\n".join([*lines, r"\end{list}", r"\endgroup", ""])


def _slide_lines(section: Section) -> int:
    """Roughly how many lines a section takes on a slide."""
    return sum(1 + len(_joined(line, PlainSetter())) // _SLIDE_LETTERS for line in section.lines)


def as_latex(worked: WorkedStep, page: Page) -> str:
    """A list whose lines wrap, so that it suits any width. It may take more than one slide."""
    if page.name != "slide":
        font = page.fonts[1] if page.name == "column" else page.fonts[0]
        return _latex_list(worked.heading, worked.sections, font)
    slides: list[list[Section]] = [[]]
    for section in worked.sections:
        if slides[-1] and sum(map(_slide_lines, [*slides[-1], section])) > _SLIDE_LINES:
            slides.append([])
        slides[-1].append(section)
    return on_slides([_latex_list(worked.heading, some, page.fonts[-2]) for some in slides])


def as_html(worked: WorkedStep) -> str:
    """A heading and a list of definitions. The page or the notebook supplies the style."""
    setter = HtmlSetter()
    parts = [f'<h3>{setter(worked.heading)}</h3><dl class="worked">']
    for section in worked.sections:
        spans = (_joined(line, setter, "</span> <span>") for line in section.lines)
        lines = (f"<p><span>{text}</span></p>" for text in spans)
        parts.append(f"<dt>{section.title}</dt><dd>{''.join(lines)}</dd>")
    return "".join([*parts, "</dl>"])


def render(worked: WorkedStep, form: Form) -> str:
    """In any format but CSV. LaTeX comes without its opening comment."""
    if form.name == "csv":
        raise CertifyError("a worked step is no table, so it has no CSV; use --steps N-N")
    if form.name == "json":
        return as_json(worked)
    if form.name == "latex":
        return as_latex(worked, form.style.page)
    return as_markdown(worked) if form.name == "markdown" else as_text(worked)
