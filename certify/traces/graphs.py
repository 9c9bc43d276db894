"""MatrixMarket and DIMACS: formats that announce their size, which is then held against them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ..kernel.errors import CertifyError, quote
from .edges import grouped
from .model import NO_LOG, Arrival, Options, Reading, distinct
from .text import is_comment

Lines = Iterable[tuple[int, str]]
MATRIX_MARKET = re.compile(r"\s*(```.*\n\s*)?%+ ?MatrixMarket\b", re.IGNORECASE)
DIMACS = re.compile(r"(?:[ \t]*(?:[c#%`][^\n]*)?\n)*+[ \t]*p[ \t]+[A-Za-z]+[ \t]+\d+[ \t]+\d+\s")


def _rows(lines: Lines, reading: Reading, comment: str = "%") -> Iterator[tuple[int, list[str]]]:
    for line, text in lines:
        cells = text.split()
        if not cells or cells[0].startswith(comment) or is_comment(text):
            reading.skip("comment" if cells else "blank")
        else:
            yield line, cells


def _integers(cells: list[str], count: int, line: int, what: str) -> list[int]:
    if len(cells) < count or not all(re.fullmatch(r"[0-9]{1,18}", cell) for cell in cells[:count]):
        raise CertifyError(f"{quote(' '.join(cells))} is not {what}", line)
    return list(map(int, cells[:count]))


def _entries(
    rows: Iterable[tuple[int, list[str]]], size: list[int], values: int, reading: Reading
) -> Iterator[Arrival]:
    """Rows of two indices and at most `values` numbers, within `size`: rows, columns, entries."""
    height, width, announced = size
    found = 0
    for line, cells in rows:
        i, j = _integers(cells, 2, line, "two vertex numbers")
        if not (1 <= i <= height and 1 <= j <= width):
            raise CertifyError(f"({i}, {j}) is outside the announced {height} × {width}", line)
        if len(cells) > 2 + values:
            raise CertifyError(f"there are {len(cells)} fields, and at most {2 + values} fit", line)
        if len(cells) > 2:
            reading.ignore("the entries' values")
            if re.fullmatch(r"-?0+(\.0*)?(e[+-]?\d+)?", cells[2]) and values == 1:
                reading.warn("entries whose value is 0 were read as edges; delete any that are not")
        found += 1
        yield line, (str(i), str(j)), NO_LOG
    if found != announced:
        cause = f"{announced} entries announced, {found} found; the file is cut short or miscounted"
        raise CertifyError(cause, reading.header)


def _arrivals(entries: Iterator[Arrival], options: Options, reading: Reading) -> Iterator[Arrival]:
    if options.columns:
        if sorted(options.columns) != ["1", "2"]:
            raise CertifyError("--columns can only be 1,2 or 2,1 in this format")
        if options.columns[0] == "2":
            entries = ((line, names[::-1], log) for line, names, log in entries)
    if reading.layout == "edges":
        swapped = options.columns and options.columns[0] == "2"
        reading.columns = f"index {2 if swapped else 1} arrives, in numerical order"
        return grouped(entries, order=int)
    reading.columns = "each entry is an arrival between its two indices"
    return ((line, distinct(names, line, reading), log) for line, names, log in entries)


def matrix_market(lines: Lines, options: Options, reading: Reading) -> Iterator[Arrival]:
    """The arrivals of a MatrixMarket file in coordinate form.

    In a square matrix each entry is an arrival between its two indices. In any other, each row that
    has entries arrives, and its columns are the neighbours. --layout overrides this.
    """
    lines = iter(lines)
    line, banner = next((line, text) for line, text in lines if "%" in text)
    words = banner.lower().split()
    reading.format = "MatrixMarket"
    if "coordinate" not in words:
        raise CertifyError("only MatrixMarket's coordinate form lists edges; save it sparse", line)
    rows = _rows(lines, reading)
    reading.header, cells = next(rows, (line, []))
    size = _integers(cells, 3, reading.header, "a size line: rows, columns, entries")
    square = size[0] == size[1]
    reading.layout = options.layout or ("pairs" if square else "edges")
    if "general" not in words and reading.layout == "edges":
        raise CertifyError("a symmetric matrix stores half its edges; save it as general", line)
    if "general" in words and square and not options.layout:
        reading.warn(
            "a square matrix that is not symmetric was read with one arrival for each entry. "
            "Say --layout pairs if that is meant, or --layout edges if its rows arrive"
        )
    if "pattern" in words:
        values = 0
    elif "complex" in words:
        values = 2
    else:
        values = 1
    return _arrivals(_entries(rows, size, values, reading), options, reading)


def dimacs(lines: Lines, options: Options, reading: Reading) -> Iterator[Arrival]:
    """The arrivals of a DIMACS graph.

    Each edge is an arrival between its two ends. In an assignment problem, "p asn", the first ends
    are the online vertices instead. --layout overrides this.
    """
    rows = _rows(lines, reading, comment="c")
    reading.format = "DIMACS"
    reading.header, problem = next(rows)
    vertices, count = _integers(problem[2:], 2, reading.header, "a size: vertices, edges")
    reading.layout = options.layout or ("edges" if problem[1] == "asn" else "pairs")

    def edges() -> Iterator[tuple[int, list[str]]]:
        for line, cells in rows:
            if cells[0] == "n":
                reading.skip("node")
            elif cells[0] in ("e", "a"):
                yield line, cells[1:]
            elif len(cells) == 2:
                yield line, cells
            else:
                raise CertifyError(f"{quote(' '.join(cells))} is not an edge, 'e u v'", line)

    return _arrivals(_entries(edges(), [vertices, vertices, count], 3, reading), options, reading)
