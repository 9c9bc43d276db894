"""DIMACS: a letter says what each line is. Edges are 'e u v', arcs 'a u v', and vertices 'n u'."""

from __future__ import annotations

from collections.abc import Iterator

from ...kernel.errors import CertifyError, quote
from ..dialects import DimacsDialect
from ..model import Batch, Recorder
from ..spelling import COUNT
from ..text import Text
from . import entries


def _entries(
    text: Text, dialect: DimacsDialect, recorder: Recorder
) -> Iterator[tuple[int, int, int]]:
    sources: set[int] = set()  # in an assignment problem, the 'n' lines declare one side
    for line, cells in entries.rows(text, dialect, recorder, "c"):
        if cells[0] == "n":
            recorder.skip("node")
            if dialect.is_assignment and len(cells) > 1 and COUNT.fullmatch(cells[1]):
                sources.add(int(cells[1]))
            continue
        if cells[0] in ("e", "a"):
            del cells[0]
        elif len(cells) != 2:
            raise CertifyError(f"{quote(' '.join(cells))} is not an edge, 'e u v'", line)
        i, j = entries.ends(line, cells, dialect)
        if sources and (i not in sources or j in sources):
            cause = f"the arc from {i} to {j} must lead from a vertex that an 'n' line declares"
            raise CertifyError(f"{cause} to one that none does; mend the arc or those lines", line)
        if len(cells) > 2:
            recorder.ignore("the entries' values")
        yield line, i, j


def parse(text: Text, dialect: DimacsDialect, recorder: Recorder) -> Iterator[Batch]:
    """The arrivals of a DIMACS graph."""
    return entries.arrivals(_entries(text, dialect, recorder), dialect)
