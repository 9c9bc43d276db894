"""Lay out a worked step as plain text, Markdown, LaTeX or HTML."""

from __future__ import annotations

import textwrap
from typing import NamedTuple

from tabulate import tabulate

from ..sentences import Sentence
from .formats import WIDTH, Style
from .grid import width_of
from .sentence_formats import HtmlSetter, LatexSetter, MarkdownSetter, PlainSetter
from .templating import fill

_INDENT = 13
_SLIDE_LINES, _SLIDE_LETTERS = 18, 68

Line = list[Sentence]  # its sentences line up with those of the other lines in the part


class Part(NamedTuple):
    """Some of the work, under a short title."""

    title: str
    lines: list[Line]


def part(title: str, sentences: list[Sentence]) -> Part:
    """A part with a line for each sentence."""
    return Part(title, [[sentence] for sentence in sentences])


class Worked(NamedTuple):
    """A step's whole calculation, before it has a format."""

    heading: Sentence
    parts: list[Part]


def _plain_lines(part: Part) -> list[str]:
    """Lines of several sentences form columns, if those fit. Otherwise each line wraps."""
    rows = [list(map(PlainSetter(), line)) for line in part.lines]
    columns = filter(any, zip(*(row for row in rows if len(row) > 1), strict=True))
    aligned = tabulate(zip(*columns, strict=True), tablefmt="plain", disable_numparse=True)
    in_columns = aligned.splitlines()
    fits = all(width_of(line) <= WIDTH - _INDENT for line in in_columns)
    lines = []
    for row in rows:
        if len(row) > 1 and fits:
            lines.append(in_columns.pop(0))
        else:
            text = " ".join(filter(None, row))
            room = WIDTH - _INDENT - min(40, width_of(text) - len(text))  # wide letters take two
            lines += textwrap.wrap(text, room, subsequent_indent="  ", break_on_hyphens=False)
    return lines


def as_text(worked: Worked) -> str:
    """For a terminal of WIDTH columns."""
    lines = [PlainSetter()(worked.heading), ""]
    for each in worked.parts:
        for index, line in enumerate(_plain_lines(each)):
            lines.append(f"{'' if index else each.title:<{_INDENT}}{line}")
    return "\n".join(lines) + "\n"


def as_markdown(worked: Worked) -> str:
    """A list with an item for each part."""
    setter = MarkdownSetter()
    lines = [f"**{setter(worked.heading)}**", ""]
    for each in worked.parts:
        lines.append(f"- **{each.title}**")
        lines += [f"  - {setter.line(line)}" for line in each.lines]
    return "\n".join(lines) + "\n"


def _slide_lines(part: Part) -> int:
    """Roughly how many lines a part takes on a slide."""
    return sum(1 + len(PlainSetter().line(line)) // _SLIDE_LETTERS for line in part.lines)


def as_latex(worked: Worked, style: Style) -> str:
    """A list whose lines wrap, so that it suits any width. It may take more than one slide."""
    pieces: list[list[Part]] = [[]]
    for each in worked.parts:
        is_full = sum(map(_slide_lines, [*pieces[-1], each])) > _SLIDE_LINES
        if style.page.is_slide and pieces[-1] and is_full:
            pieces.append([])
        pieces[-1].append(each)
    values = {"heading": worked.heading, "pieces": pieces, "setter": LatexSetter()}
    return fill("worked_step.tex", style=style, **values)


def as_html(worked: Worked) -> str:
    """A heading and a list of definitions. The page or the notebook supplies the style."""
    return fill("worked_step.html", worked=worked, setter=HtmlSetter())
