"""The dialects of MatrixMarket and DIMACS, which state them in their first lines."""

from __future__ import annotations

from ...kernel.errors import CertifyError, quote
from ..dialects import DimacsDialect, MatrixMarketDialect
from ..model import Doubt, Options
from ..spelling import COUNT
from ..text import Sample
from .signatures import DIMACS

_SQUARE = Doubt(
    "graph",
    "a square matrix that is stored as 'general' was read with one arrival for each entry",
    "Say --layout pairs if that is meant, --once if it is symmetric, or --layout edges if its rows "
    "arrive",
)


def _sizes(cells: list[str], count: int, line: int, what: str) -> list[int]:
    if len(cells) < count or not all(map(COUNT.fullmatch, cells[:count])):
        raise CertifyError(f"{quote(' '.join(cells))} is not a size line: {what}", line)
    return list(map(int, cells[:count]))


def _is_swapped(options: Options) -> bool:
    if options.layout == "lists":
        raise CertifyError("each line of this format is one entry; say --layout edges or pairs")
    if options.columns not in (None, ("1", "2"), ("2", "1")):
        raise CertifyError("--columns can only be 1,2 or 2,1 in this format")
    return options.columns == ("2", "1")


def _described(layout: str, swapped: bool) -> str:
    if layout == "edges":
        return f"index {2 if swapped else 1} arrives, in numerical order"
    return "each entry is an arrival between its two indices"


def matrix_market(sample: Sample, options: Options) -> MatrixMarketDialect:
    """In a square matrix each entry is an arrival. In any other, the rows arrive."""
    line, banner = next((line, text) for line, text in sample.comments if "%" in text)
    words = banner.lower().split()
    if "coordinate" not in words:
        raise CertifyError("only MatrixMarket's coordinate form lists edges; save it sparse", line)
    header, size = sample.lines[0] if sample.lines else (line, "")
    height, width, entries = _sizes(size.split(), 3, header, "rows, columns, entries")
    layout = options.layout or ("pairs" if height == width else "edges")
    if "general" not in words and layout == "edges":
        raise CertifyError("a symmetric matrix stores half its edges; save it as general", line)
    unsettled = "general" in words and height == width and not (options.layout or options.once)
    swapped = _is_swapped(options)
    return MatrixMarketDialect(
        format="MatrixMarket",
        layout=layout,
        columns=_described(layout, swapped),
        header=header,
        doubts=(_SQUARE,) if unsettled else (),
        says_arrivals=bool(options.layout),
        ends_are_alike=True,
        banner=line,
        height=height,
        width=width,
        entries=entries,
        values=next((n for field, n in (("pattern", 0), ("complex", 2)) if field in words), 1),
        swapped=swapped,
    )


def dimacs(head: str, options: Options) -> DimacsDialect:
    """Each edge is an arrival. In an assignment problem, "p asn", the first ends arrive instead."""
    if not (problem := DIMACS.match(head)):
        raise CertifyError("there is no problem line, such as 'p edge 5 4'")
    header = head.count("\n", 0, problem.start(1)) + 1
    _, kind, *size = problem[1].split()
    vertices, entries = _sizes(size, 2, header, "vertices, edges")
    layout = options.layout or ("edges" if kind == "asn" else "pairs")
    swapped = _is_swapped(options)
    return DimacsDialect(
        format="DIMACS",
        layout=layout,
        columns=_described(layout, swapped),
        header=header,
        says_arrivals=bool(options.layout),
        ends_are_alike=True,
        height=vertices,
        width=vertices,
        entries=entries,
        values=3,
        swapped=swapped,
        is_assignment=kind == "asn",
    )
