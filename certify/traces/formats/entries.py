"""What MatrixMarket and DIMACS share: numbered entries, held against the size that is announced."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...kernel.errors import CertifyError, quote
from ..cells import Row
from ..dialects import EntriesDialect
from ..model import NO_LOG, Arrival, Batch, Recorder, batched
from ..neighbors import grouped
from ..spelling import COUNT
from ..text import Text, is_comment


def rows(text: Text, dialect: EntriesDialect, recorder: Recorder, mark: str) -> Iterator[Row]:
    """The rows below the size line. A line that starts with `mark` is a comment too."""
    for line, content in text.lines():
        cells = content.split()
        if not cells:
            recorder.skip("blank")
        elif not cells[0].isdigit() and (cells[0].startswith(mark) or is_comment(content)):
            if line != dialect.banner:
                recorder.skip("comment")
        elif line != dialect.header:
            yield line, cells


def ends(line: int, cells: list[str], dialect: EntriesDialect) -> tuple[int, int]:
    """An entry's two vertex numbers, which must lie within the announced size."""
    if len(cells) < 2 or not (COUNT.fullmatch(cells[0]) and COUNT.fullmatch(cells[1])):
        raise CertifyError(f"{quote(' '.join(cells))} is not two vertex numbers", line)
    i, j = int(cells[0]), int(cells[1])
    if not (1 <= i <= dialect.height and 1 <= j <= dialect.width):
        size = f"{dialect.height} × {dialect.width}"
        raise CertifyError(f"({i}, {j}) is outside the announced {size}", line)
    if len(cells) > 2 + dialect.values:
        cause = f"there are {len(cells)} fields, and at most {2 + dialect.values} fit"
        raise CertifyError(cause, line)
    return i, j


def _counted(entries: Iterable[tuple[int, int, int]], dialect: EntriesDialect) -> Iterator[Arrival]:
    found = 0
    for line, i, j in entries:
        found += 1
        if i == j and dialect.layout == "pairs":
            yield line, (str(i),), NO_LOG
        else:
            yield line, (str(j), str(i)) if dialect.swapped else (str(i), str(j)), NO_LOG
    if found != dialect.entries:
        cause = f"{dialect.entries} entries announced, {found} found"
        raise CertifyError(f"{cause}; the file is cut short or miscounted", dialect.header)


def arrivals(entries: Iterable[tuple[int, int, int]], dialect: EntriesDialect) -> Iterator[Batch]:
    """The arrivals of entries (line, i, j): one for each entry, or one for each i."""
    pairs = _counted(entries, dialect)
    return grouped(pairs, order=int) if dialect.layout == "edges" else batched(pairs)
