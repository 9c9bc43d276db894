"""A drawing as SVG or as TikZ."""

from __future__ import annotations

import html
import os
from typing import NamedTuple

from .. import files
from ..kernel.errors import CertifyError
from ..notation import power_of_ten
from . import escape
from .drawing import INK, WIDTH, Drawing, Label
from .latex import Style
from .latex_prose import math

_POINTS = 0.66  # in a pixel, before the picture is scaled down to fit its page
_ANCHORS = {"start": "west", "middle": "center", "end": "east"}


def is_tikz(path: files.Path) -> bool:
    """Whether a picture's file is to be TikZ rather than SVG. Any other ending is refused."""
    ending = os.path.splitext(path)[1].lower()
    if ending not in (".svg", ".tex"):
        raise CertifyError(
            "a picture's name must end in .svg, or .tex for TikZ", file=os.fspath(path)
        )
    return ending == ".tex"


def _svg_label(label: Label) -> str:
    x, y = label.at
    attributes = f'x="{x:g}" y="{y + 4:g}"'
    if label.anchor != "start":
        attributes += f' text-anchor="{label.anchor}"'
    if label.colour != INK:
        attributes += f' fill="#{label.colour}"'
    if label.kind == "name":
        attributes += ' font-family="monospace" font-weight="bold"'
    return f"<text {attributes}>{html.escape(label.text, quote=False)}</text>"


def _tikz_text(label: Label) -> str:
    if label.kind == "name":
        return escape.latex(label.text.replace("…", "..."), longest=26)
    if label.kind == "math":
        return (
            "$"
            + math(power_of_ten(label.text)).replace(":", r"\colon ").replace(", ", r",\ ")
            + "$"
        )
    return label.text.replace("–", "--")


class Picture(NamedTuple):
    """A picture of the graph. A notebook shows it."""

    drawing: Drawing

    def svg(self, inline: bool = False) -> str:
        """An SVG file; or, if `inline`, an element for an HTML page."""
        drawing = self.drawing
        namespace = "" if inline else ' xmlns="http://www.w3.org/2000/svg"'
        lines = [
            f'<svg{namespace} class="graph" width="{WIDTH}" height="{drawing.height:g}" '
            f'viewBox="0 0 {WIDTH} {drawing.height:g}" role="img" fill="#{INK}" font-size="11.5" '
            'font-family="Helvetica, Arial, sans-serif">',
            f"<title>{html.escape(drawing.caption, quote=False)}</title>",
            '<rect width="100%" height="100%" fill="#fff"/>',
        ]
        for (x1, y1), (x2, y2), colour, width, dashed in drawing.strokes:
            dashes = ' stroke-dasharray="4 3"' if dashed else ""
            lines.append(
                f'<path d="M{x1:g} {y1:g}L{x2:g} {y2:g}" stroke="#{colour}" '
                f'stroke-width="{width:g}"{dashes}/>'
            )
        for (x, y), radius, outline, fill in drawing.dots:
            lines.append(
                f'<circle cx="{x:g}" cy="{y:g}" r="{radius:g}" stroke="#{outline}" fill="#{fill}"/>'
            )
        return "\n".join([*lines, *map(_svg_label, drawing.labels), "</svg>", ""])

    def tikz(self, fit: str | None = None) -> str:
        """A file that compiles by itself, and that a document with tikz can also \\input.

        It is scaled down as far as needed to `fit` an article, a column or a slide.
        """
        drawing = self.drawing
        colours = {stroke.colour for stroke in drawing.strokes}
        colours |= {colour for dot in drawing.dots for colour in (dot.outline, dot.fill)}
        colours |= {label.colour for label in drawing.labels}
        page = Style.of(fit).page
        width, height = WIDTH * _POINTS, drawing.height * _POINTS
        scale = min(1, (page.width - 1) / width, page.height / height)
        paper = f"{width * scale + 24:.0f}pt,{height * scale + 24:.0f}pt"
        lines = [
            r"% Run pdflatex on this file, or \input it in a document that uses tikz.",
            r"\expandafter\ifx\csname @nodocument\endcsname\relax\def\certifyend{}\else",
            r"  \documentclass{article}\usepackage{tikz}\pagestyle{empty}\parindent=0pt",
            rf"  \usepackage[papersize={{{paper}}},margin=8pt]{{geometry}}",
            # Spelled out, the next line would mislead a beamer frame in which the file is pasted.
            r"  \def\certifyend{\csname end\endcsname{document}}\csname begin\endcsname{document}",
            r"\fi",
            rf"\noindent\begin{{tikzpicture}}[x={_POINTS}pt, y=-{_POINTS}pt, inner sep=0pt,",
            rf"    scale={scale:.3f}, transform shape, font=\fontsize{{8}}{{9}}\selectfont]",
            *(rf"  \definecolor{{c{each}}}{{HTML}}{{{each.upper()}}}" for each in sorted(colours)),
            rf"  \useasboundingbox (0,0) rectangle ({WIDTH},{drawing.height:g});",
        ]
        for (x1, y1), (x2, y2), colour, pixels, dashed in drawing.strokes:
            style = f"c{colour}, line width={pixels * _POINTS * scale:.2f}pt"
            style += ", dashed" if dashed else ""
            lines.append(rf"  \draw[{style}] ({x1:g},{y1:g}) -- ({x2:g},{y2:g});")
        for (x, y), radius, outline, fill in drawing.dots:
            circle = f"({x:g},{y:g}) circle[radius={radius * _POINTS:.2f}pt]"
            lines.append(rf"  \draw[draw=c{outline}, fill=c{fill}] {circle};")
        for label in drawing.labels:
            style, (x, y) = f"anchor={_ANCHORS[label.anchor]}, text=c{label.colour}", label.at
            lines.append(rf"  \node[{style}] at ({x:g},{y:g}) {{\strut{{}}{_tikz_text(label)}}};")
        return "\n".join([*lines, r"\end{tikzpicture}%", r"\certifyend", ""])

    def __repr__(self) -> str:
        return f"<Picture: {self.drawing.caption}>"

    def _repr_svg_(self) -> str:
        return self.svg()
