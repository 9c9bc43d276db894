"""From the start of a file and the user's options to a frozen dialect, and its doubts.

All guessing is done in this package. It returns what it found, and imports no parser.
"""

from __future__ import annotations

from ..dialects import Dialect
from ..model import Options
from ..text import Text
from . import signatures


def sniff(text: Text, options: Options, file_name: str) -> Dialect:
    """The dialect of a file. Its content decides; `file_name` can only raise a doubt."""
    signatures.refuse_other_formats(text.head)
    if dialect := signatures.values_dialect(text.head, options):
        return dialect
    # The other sniffers load only when needed, so that small jobs start fast.
    if signatures.MATRIX_MARKET.match(text.head):
        from .size_lines import matrix_market

        return matrix_market(text.sample(), options)
    if signatures.DIMACS.match(text.head):
        from .size_lines import dimacs

        return dimacs(text.head, options)
    from .table import table

    return table(text.sample(), options, file_name)
