"""Fill the templates in templates/.

Braces belong to LaTeX, so its templates write (( value )), ((* statement *)) and ((# comment #)).
"""

from __future__ import annotations

from typing import Any

import jinja2

from .escape import terminal
from .latex_prose import prose

_HTML = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_HTML.filters |= {"text": terminal, "g": "{:g}".format, "prose": prose}
_HTML.tests["instance"] = isinstance
_LATEX = _HTML.overlay(
    autoescape=False,
    block_start_string="((*",
    block_end_string="*))",
    variable_start_string="((",
    variable_end_string="))",
    comment_start_string="((#",
    comment_end_string="#))",
)


def fill(template: str, /, **values: Any) -> str:
    """A template with these values. They are escaped in HTML and SVG, and not in LaTeX."""
    environment = _LATEX if template.endswith(".tex") else _HTML
    return environment.get_template(template).render(values)
