"""MatrixMarket's coordinate form: each line is a row, a column, and the value that stands there."""

from __future__ import annotations

from collections.abc import Iterator

from ...kernel.errors import CertifyError
from ..dialects import MatrixMarketDialect
from ..model import Batch, Doubt, Recorder
from ..spelling import is_zero
from ..text import Text
from . import entries


def _entries(
    text: Text, dialect: MatrixMarketDialect, recorder: Recorder
) -> Iterator[tuple[int, int, int]]:
    # Some collections call a matrix real and give no values at all, so the first entry decides.
    width = 0
    for line, cells in entries.rows(text, dialect, recorder, "%"):
        i, j = entries.ends(line, cells, dialect)
        if not width:
            width = len(cells)
            if width > 2:
                recorder.ignore("the entries' values")
        if len(cells) != width:
            cause = f"this entry has {len(cells)} fields, and the first has {width}"
            raise CertifyError(f"{cause}; a value is missing, or the file is cut short", line)
        if width > 2 and is_zero(cells[2]) and is_zero(cells[-1]):
            cause = f"line {line}: an entry whose value is 0 was read as an edge"
            remedy = "If zeros are no edges, delete them, as scipy's eliminate_zeros does"
            recorder.doubt(Doubt("graph", cause, remedy, line))
        yield line, i, j


def parse(text: Text, dialect: MatrixMarketDialect, recorder: Recorder) -> Iterator[Batch]:
    """The arrivals of a MatrixMarket file."""
    return entries.arrivals(_entries(text, dialect, recorder), dialect)
