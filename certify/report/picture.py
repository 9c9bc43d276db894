"""A drawing as SVG or as TikZ."""

from __future__ import annotations

import os
from typing import NamedTuple

from .. import files
from ..kernel.errors import CertifyError
from ..notation import power_of_ten
from . import escape
from .drawing import INK, Drawing, Label
from .formats import Style
from .latex_prose import math, prose
from .templating import fill

_POINTS = 0.66  # in a pixel, before the picture is scaled down to fit its page


def is_tikz(path: files.Path) -> bool:
    """Whether a picture's file is to be TikZ rather than SVG. Any other ending is refused."""
    ending = os.path.splitext(path)[1].lower()
    if ending not in (".svg", ".tex"):
        raise CertifyError(
            "a picture's name must end in .svg, or .tex for TikZ", file=os.fspath(path)
        )
    return ending == ".tex"


def _tikz_text(label: Label) -> str:
    if label.kind == "name":
        return escape.latex(label.text)
    if label.kind in ("math", "amount"):
        return (
            "$"
            + math(power_of_ten(label.text)).replace(":", r"\colon ").replace(", ", r",\ ")
            + "$"
        )
    return prose(label.text.replace("–", "--"))


class Picture(NamedTuple):
    """A picture of the graph. A notebook shows it."""

    drawing: Drawing

    def svg(self, inline: bool = False) -> str:
        """An SVG file; or, if `inline`, an element for an HTML page."""
        return fill(
            "picture.svg", drawing=self.drawing, inline=inline, width=self.drawing.width, ink=INK
        )

    def tikz(self, fit: str | None = None) -> str:
        """A file that compiles by itself, and that a document with tikz can also \\input.

        It is scaled down as far as needed to `fit` an article, a column or a slide.
        """
        drawing = self.drawing
        colours = {stroke.colour for stroke in drawing.strokes}
        colours |= {colour for dot in drawing.dots for colour in (dot.outline, dot.fill)}
        colours |= {label.colour for label in drawing.labels}
        room_across, room_down = Style.of(fit).page.points
        width, height = drawing.width * _POINTS, drawing.height * _POINTS
        scale = min(1, (room_across - 1) / width, room_down / height)
        return fill(
            "picture.tex",
            drawing=drawing,
            width=drawing.width,
            points=_POINTS,
            scale=scale,
            paper=f"{width * scale + 24:.0f}pt,{height * scale + 24:.0f}pt",
            colours=colours,
            at="({:g},{:g})".format,
            text_of=_tikz_text,
        )

    def __repr__(self) -> str:
        return f"<Picture: {self.drawing.caption}>"

    def _repr_svg_(self) -> str:
        return self.svg()
