"""Set a table in LaTeX so that it fits its page, with booktabs alone.

The table gets the largest font in which no cell has to wrap. If there is none, it goes without the
columns that it can spare, and its widest columns wrap. A long table is cut into pieces.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..kernel.errors import CertifyError
from .grid import Grid, Need
from .latex import Font, Page, Style, on_slides
from .latex_cells import Typeset, typeset, words

_RULES = 10  # points that the three rules take
_FLOATS_AT_ONCE = 16  # LaTeX can hold back only so many
_NARROWEST = 4  # digits; a column that wraps sooner is hard to read
_SHORT_VALUE = 16  # digits
_WIDEST_GAP, _GAP_ON_A_SLIDE = 10, 6  # points; the second is the least that reads from afar

Row = Sequence[Typeset]


class Around(NamedTuple):
    """The LaTeX above the titles, and below the rows, of each piece of a table."""

    heading: str = ""
    notes: str = ""


class Layout(NamedTuple):
    """A font, and for each column the width in digits at which it wraps, or None."""

    font: Font
    wraps_at: Sequence[float | None]

    def height(self, row: Row, page: Page) -> float:
        """A row's height in points."""
        pairs = zip(row, self.wraps_at, strict=True)
        lines = max((cell.lines(width) for cell, width in pairs if width), default=1)
        return self.font.baseline * (page.stretch + 1.15 * (lines - 1))


def _room(page: Page, font: Font, columns: int) -> float:
    """The width that the gaps leave for the cells, in digits."""
    return (page.width - font.gap * (columns - 1)) / font.digit


def _room_below(style: Style, around: Around) -> float:
    """The height that the rules, a caption, a heading and notes leave for the rows, in points."""
    room = style.page.height - _RULES - (15 if around.heading else 0)
    if around.notes:
        room -= 4 + 10 * math.ceil(len(around.notes) * 4.2 / style.page.width)
    if style.caption:
        letters_in_a_line = style.page.width / 5
        room -= 12 + 13 * math.ceil((len(style.caption) + 9) / letters_in_a_line)
    return room


def _natural(rows: Sequence[Row], style: Style, around: Around) -> Layout | None:
    """A layout in which nothing wraps. A slide takes a smaller font if that saves a second one."""
    page, columns = style.page, len(rows[0])
    needed = sum(max(sum(row[index].pieces) for row in rows) for index in range(columns))
    fonts = [font for font in page.fonts if needed <= _room(page, font, columns)]
    if page.name == "slide":
        lines = _room_below(style, around) / page.stretch / len(rows)
        fonts = [font for font in fonts if font.baseline <= lines] or fonts[-2:]
    if not fonts:
        return None
    font = fonts[0]
    gap = min(_WIDEST_GAP, (page.width - needed * font.digit) / max(1, columns - 1))
    return Layout(font._replace(gap=math.floor(gap)), [None] * columns)


def _wrapped(rows: Sequence[Row], page: Page) -> Layout | None:
    """In the smallest font, hold all columns to the greatest width that lets the table fit.

    A column is no wider than its cells need, so its title may wrap.
    """
    font, columns = page.fonts[-1], list(zip(*rows, strict=True))
    natural = [max(sum(cell.pieces) for cell in column) for column in columns]
    bodies = [max((sum(cell.pieces) for cell in column[1:]), default=0) for column in columns]
    least = [max(max(cell.pieces, default=0) for cell in column) for column in columns]
    for tenths in range(math.ceil(10 * max(natural)), 10 * _NARROWEST - 1, -1):
        limits = zip(least, bodies, strict=True)
        widths = [max(low, min(tenths / 10, high)) for low, high in limits]
        if sum(widths) <= _room(page, font, len(columns)):
            pairs = zip(widths, natural, strict=True)
            return Layout(font, [width if width < full else None for width, full in pairs])
    return None


def _too_big(page: Page, how: str) -> CertifyError:
    return CertifyError(
        f"this table is too {how} for --fit {page.name}; ask for fewer columns or digits, or for "
        "decimals in place of exact values"
    )


def _pieces(rows: Sequence[Row], layout: Layout, style: Style, around: Around) -> list[list[Row]]:
    """The rows below the titles, cut so that each piece fits the page."""
    room = _room_below(style, around) - layout.height(rows[0], style.page)
    pieces: list[list[Row]] = [[]]
    used = 0.0
    for row in rows[1:]:
        if (height := layout.height(row, style.page)) > room:
            raise _too_big(style.page, "tall")
        if used + height > room:
            pieces.append([])
            used = 0.0
        pieces[-1].append(row)
        used += height
    return pieces


def _tabular(titles: Row, rows: list[Row], layout: Layout, page: Page, around: Around) -> str:
    font, kinds, starts = layout.font, "", []
    for width in layout.wraps_at:
        kinds += rf"p{{{width * font.digit / page.width:.4f}\linewidth}}" if width else "l"
        starts.append(r"\raggedright " if width else "")
    end = r" \tabularnewline" if any(starts) else r" \\"

    def line(row: Row) -> str:
        return " & ".join(start + cell.text for start, cell in zip(starts, row, strict=True)) + end

    lines = [
        rf"{font.command}\setlength{{\tabcolsep}}{{{font.gap / 2:g}pt}}"
        rf"\renewcommand{{\arraystretch}}{{{page.stretch}}}",
        rf"\begin{{tabular}}{{@{{}}{kinds}@{{}}}}",
    ]
    if around.heading:
        lines.append(rf"\multicolumn{{{len(titles)}}}{{@{{}}l}}{{{around.heading}}} \\")
    lines += [r"\toprule", line(titles), r"\midrule", *map(line, rows), r"\bottomrule"]
    lines.append(r"\end{tabular}")
    if around.notes:
        lines.append(rf"\par\smallskip{page.fonts[-1].command} {around.notes}\par")
    return "\n".join([*lines, ""])


def _placed(tabular: str, number: int, style: Style) -> str:
    """One piece, centred. Under a caption it is a float, and only the first takes a number."""
    if style.caption is None:
        return f"\\begin{{center}}\n{tabular}\\end{{center}}\n"
    top = rf"\caption{{{style.caption}}}" + (rf"\label{{{style.label}}}" if style.label else "")
    if number > 1:
        which = "" if style.page.name == "slide" else r"~\thetable"
        top = rf"\tablename{which}, continued\par"
    return f"\\begin{{table}}[htbp]\n\\centering\n{top}\n\\smallskip\n{tabular}\\end{{table}}\n"


def _fitted(grid: Grid, style: Style, around: Around) -> tuple[list[Row], Layout, list[str]]:
    """The titles and rows, their layout, and the keys of the columns that had to go."""
    page = style.page
    titles = [words(column.latex) for column in grid.columns]
    whole = [titles, *([typeset(cell, page) for cell in row] for row in grid.rows())]
    layout = _natural(whole, style, around)
    is_cramped = layout and page.name == "slide" and layout.font.gap < _GAP_ON_A_SLIDE
    if layout and not is_cramped:
        return list(whole), layout, []
    choices = [[Need.IF_ROOMY], [Need.IF_ROOMY, Need.IF_POSSIBLE]]
    for dropped in [[], *choices] if page.name == "article" else choices:
        kept = [index for index, column in enumerate(grid.columns) if column.need not in dropped]
        rows: list[Row] = [[row[index] for index in kept] for row in whole]
        if layout := _natural(rows, style, around) or _wrapped(rows, page):
            return rows, layout, [column.key for column in grid.columns if column.need in dropped]
    raise _too_big(page, "wide")


def table(grid: Grid, style: Style, around: Around) -> Iterator[str]:
    """The LaTeX of a table, piece by piece."""
    page = style.page
    try:
        rows, layout, left_out = _fitted(grid, style, around)
        cut = _pieces(rows, layout, style, around)
    except CertifyError:  # the last resort: only short values stay exact
        tight = style._replace(page=page._replace(longest_value=_SHORT_VALUE))
        rows, layout, left_out = _fitted(grid, tight, around)
        cut = _pieces(rows, layout, tight, around)
    pieces = [
        _placed(_tabular(rows[0], piece, layout, page, around), number, style)
        for number, piece in enumerate(cut, 1)
    ]
    if left_out:
        yield f"% Left out, to fit the {page.name}: {', '.join(left_out)}.\n"
    if page.name == "slide":
        yield on_slides(pieces)
        return
    for number, text in enumerate(pieces, 1):
        yield text
        if style.caption and number % _FLOATS_AT_ONCE == 0:
            yield "\\clearpage\n"
