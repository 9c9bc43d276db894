"""MatrixMarket and DIMACS: numbered entries, held to the size that the file announces."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator

from ..kernel.errors import CertifyError, quote
from .arrivals import grouped
from .model import NO_LOG, Batch, Reading, batched
from .options import Options
from .text import Lines, Text, is_comment

MATRIX_MARKET = re.compile(r"\s*(```.*\n\s*)?%+ ?MatrixMarket\b", re.IGNORECASE)
DIMACS = re.compile(r"(?:[ \t]*(?:[c#%`].*)?\n)*+[ \t]*p[ \t]+[a-zA-Z]+[ \t]+\d+[ \t]+\d+\s")
_MOST_DIGITS = 50  # in the numbers of one line
_VALUES = {"pattern": 0, "complex": 2}  # of an entry; any other kind has one

Entry = tuple[int, int, int]  # its line, and its two numbers


def _filled(text: Text, reading: Reading, mark: str) -> Iterator[tuple[int, str]]:
    """The lines that are neither blank nor comments. One that starts with `mark` is a comment."""
    for line, content in enumerate(Lines(text.pieces()).rest(), 1):
        if content[:1].isdecimal() or content.startswith("e "):
            yield line, content
        elif not content.strip():
            reading.skip("blank")
        elif "matrixmarket" in content[:15].lower():
            continue
        elif is_comment(content) or content.lstrip().startswith(mark):
            reading.skip("comment")
        else:
            yield line, content


def _counts(cells: list[str], many: int, line: int, what: str) -> list[int]:
    digits = "".join(wanted := cells[:many])
    if len(wanted) < many or not digits.isdecimal() or len(digits) > _MOST_DIGITS:
        raise CertifyError(f"{quote(' '.join(cells))} is not {what}", line)
    return list(map(int, wanted))


def _refuse_miscount(announced: int, found: int, line: int) -> None:
    if found != announced:
        cause = f"{announced} entries are announced, and {found} are there"
        raise CertifyError(f"{cause}; copy the file again, or mend its line of sizes", line)


def _arrivals(entries: Iterable[Entry], options: Options, reading: Reading) -> Iterator[Batch]:
    """One arrival for each entry, or in the edges layout one for each first number."""
    if options.layout == "lists" or options.field or options.runs:
        raise CertifyError("each line of this format is one edge; say --layout edges or pairs")
    if options.columns not in ((), ("1", "2"), ("2", "1")):
        raise CertifyError("--columns can only be 1,2 or 2,1 in this format")
    if is_swapped := options.columns == ("2", "1"):
        entries = ((line, j, i) for line, i, j in entries)
    if reading.layout == "edges":
        reading.columns = f"index {2 if is_swapped else 1} arrives, in numerical order"
        return grouped(((line, (str(i), str(j))) for line, i, j in entries), order=int)
    reading.columns = "each entry is an arrival between its two indices"
    return batched((n, (str(i), str(j)) if i != j else (str(i),), NO_LOG) for n, i, j in entries)


def read_matrix_market(text: Text, options: Options, reading: Reading) -> Iterator[Batch]:
    """In a square matrix each entry is an arrival. In any other, the rows arrive."""
    reading.format = "MatrixMarket"
    banner = re.search(r"coordinate\s+(\w+)\s+([\w-]+)", text.start(200).lower())
    if not banner:
        raise CertifyError("only MatrixMarket's coordinate form lists edges; save it sparse", 1)
    kind, is_mirrored = banner[1], banner[2] != "general"
    filled = _filled(text, reading, "%")
    reading.header, sizes = next(filled, (1, ""))
    what = "a line of sizes; write the counts of rows, columns and entries above the entries"
    height, width, announced = _counts(sizes.split(), 3, reading.header, what)
    lines, body = [], io.StringIO()
    for line, content in filled:
        if len(content.split()) != 2 + _VALUES.get(kind, 1):
            cause = f"{quote(content)} is no entry of a matrix that the first line calls {kind}"
            raise CertifyError(f"{cause}; mend the one or the other", line)
        lines.append(line)
        body.write(f"{content}\n")
    _refuse_miscount(announced, len(lines), reading.header)
    reading.layout = options.layout or ("pairs" if height == width else "edges")
    if height == width and not (is_mirrored or options.layout or options.once):
        remedy = (
            "Say --layout edges if its rows arrive, --layout pairs if each entry does, or --once "
            "if it is symmetric"
        )
        reading.doubt("graph", "a square 'general' matrix can be read in three ways", remedy)
    # As 'general', so that scipy gives the entries that are written and no others.
    top = f"%%MatrixMarket matrix coordinate {kind} general\n{height} {width} {announced}\n"
    entries = _matrix_entries(top + body.getvalue(), lines, reading)
    if is_mirrored and reading.layout == "edges":
        entries = (each for n, i, j in entries for each in ((n, i, j), (n, j, i)))
    return _arrivals(entries, options, reading)


def _matrix_entries(source: str, lines: list[int], reading: Reading) -> Iterator[Entry]:
    from scipy.io import mmread

    try:
        matrix = mmread(io.BytesIO(source.encode()))
    except (ValueError, OverflowError) as error:
        place = re.match(r"Line (\d+): (.*)", str(error))
        line = lines[int(place[1]) - 3] if place and 3 <= int(place[1]) < len(lines) + 3 else None
        raise CertifyError(
            f"this is not MatrixMarket: {place[2] if place else error}", line
        ) from None
    if "pattern" not in source[:50]:
        reading.ignore("the entries' values", may_be_weights=True)
    if not matrix.data.all():
        remedy = (
            "Delete the zeros, as scipy's eliminate_zeros does; --no-strict takes them as edges"
        )
        line = lines[int((matrix.data == 0).argmax())]
        reading.doubt("graph", "an entry whose value is 0 may be no edge", remedy, line)
    return zip(lines, (matrix.row + 1).tolist(), (matrix.col + 1).tolist(), strict=True)


def read_dimacs(text: Text, options: Options, reading: Reading) -> Iterator[Batch]:
    """Each edge is an arrival. In an assignment problem, "p asn", the first ends arrive instead."""
    reading.format = "DIMACS"
    filled = _filled(text, reading, "c")
    header, problem = next(filled)
    _, kind, *sizes = problem.split()
    vertices, announced = _counts(sizes, 2, header, "the counts of vertices and edges")
    reading.header, reading.layout = (
        header,
        options.layout or ("edges" if kind == "asn" else "pairs"),
    )

    def entries() -> Iterator[Entry]:
        found, sources = 0, set()  # in an assignment problem, the 'n' lines declare one side
        for line, content in filled:
            cells = content.split()
            if cells[0] in ("n", "d", "v", "x"):
                reading.skip("node" if cells[0] == "n" else "descriptor")
                if kind == "asn" and cells[0] == "n":
                    sources.update(_counts(cells[1:], 1, line, "a vertex's number"))
                continue
            ends = cells[1:] if cells[0] in ("e", "a") else cells
            i, j = _counts(ends, 2, line, "an edge, as in 'e 1 2'")
            if not (1 <= i <= vertices and 1 <= j <= vertices):
                raise CertifyError(f"({i}, {j}) is outside the {vertices} announced vertices", line)
            if sources and (i not in sources or j in sources):
                cause = "an arc must lead from a vertex with an 'n' line to one without"
                raise CertifyError(f"{cause}; mend the arc or those lines", line)
            if len(ends) > 2:
                reading.ignore("the entries' values", may_be_weights=True)
            found += 1
            yield line, i, j
        _refuse_miscount(announced, found, header)

    return _arrivals(entries(), options, reading)
