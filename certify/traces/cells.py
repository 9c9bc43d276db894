"""Lines to rows of cells: the separator, quotes, comments and blank lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from ..kernel.errors import CertifyError
from . import fields
from .model import Reading
from .text import MAX_LINE, is_comment

Row = tuple[int, list[str]]
MAX_COLUMNS = 1000
SPACE = " "  # as a separator: any run of white space
NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACE: "spaces"}
_ATTRIBUTES = re.compile(r"[\s,;]\{(?:['\"][^\n]*)?\}\s*$")  # networkx: a b {'weight': 1}


def _attributes(line: str) -> int:
    """Where networkx's attributes start, or else the line's length."""
    found = _ATTRIBUTES.search(line) if line.rstrip().endswith("}") else None
    return found.start() if found else len(line)


def _bare(line: str) -> str:
    return re.sub(r'"[^"]*"', "q", line[: _attributes(line)]).strip(" ")


def find_separator(lines: list[str]) -> str:
    """The likeliest separator of these lines, or else SPACE.

    It need not be on every line, since titles and arrivals of degree 1 have none.
    """
    bare = [_bare(line) for line in lines]
    for separator in "\t;,|":
        having = [line for line in bare if separator in line]
        spaced = sum(len(line.split()) > 1 for line in bare if separator not in line)
        if separator == "\t" and spaced and not any(" " in line for line in having):
            continue  # tabs here and spaces there: both are white space
        if separator == "\t" and all("\t" not in line.strip() for line in having):
            continue
        if having and (2 * len(having) >= len(bare) or len(having) > spaced):
            rivals = [s for s in ";,|" if sum(s in line for line in bare) > len(having)]
            return rivals[0] if rivals else separator
    return SPACE


def could_be_spaces(lines: list[str], separator: str) -> bool:
    """Whether spaces, too, would split every line into the same number of cells."""
    bare = [_bare(line) for line in lines]
    inside = all(any(" " in cell.strip() for cell in line.split(separator)) for line in bare)
    return separator != SPACE and inside and len({len(line.split()) for line in bare}) == 1


@lru_cache
def _cell(separator: str, inside: str) -> re.Pattern[str]:
    """The csv module is not used: it cannot tell "a " from a followed by padding."""
    end = r"\s" if separator == SPACE else re.escape(separator)
    if separator == SPACE:
        return re.compile(rf'\s*(?:"({inside})"|(?!")(\S+))(\s|\Z)')
    return re.compile(rf' *+(?:"({inside})" *|(?!")([^{end}]*))({end}|\Z)')


def split(text: str, separator: str) -> list[str] | None:
    """The cells of a row, or None if a quote is left open or stands in the wrong place."""
    if '"' not in text:
        return text.split() if separator == SPACE else [c.strip() for c in text.split(separator)]
    text = text.strip() if separator == SPACE else text
    for inside, escaped in (r'(?:[^"]|"")*+', '""'), (r'(?:[^"\\]|\\.)*+', r"\""):  # CSV's, R's
        cells, at, pattern = [], 0, _cell(separator, inside)
        while match := pattern.match(text, at):
            quoted, bare, ending = match.groups()
            cells.append(bare.strip() if quoted is None else quoted.replace(escaped, '"'))
            if not ending:
                return cells
            at = match.end()
    return None


def is_list(cell: str) -> bool:
    """Whether a cell stands in brackets, as a printed list does: [a, b], (a, b), {a} or c(a, b)."""
    return bool(re.fullmatch(r"\[.*\]|c?\(.*\)|\{.*\}", cell))


def are_printed_lists(lines: list[str], sample: list[Row]) -> bool:
    """Whether lines such as (1, 2) were cut apart, as if the brackets belonged to the names."""
    firsts = (row[0] for _, row in sample)
    if not any(cell.startswith(("(", "[", "{", "c(")) and not is_list(cell) for cell in firsts):
        return False
    printed = [is_list(line.strip(" ,").removeprefix("set")) for line in lines]
    return printed[0] or 2 * sum(printed) > len(printed)


def items(cell: str) -> list[str]:
    """The items in one cell, such as a b, a;b, ['a', 'b'] or R's c(1, 2)."""
    inner = cell.removeprefix("c")[1:-1] if is_list(cell) else cell
    inner = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", inner)  # how numpy prints its scalars
    word = r"[^,;|]+" if re.search("[,;|]", inner) else r"\S+"
    found = re.findall(rf"""\s*(?:'([^']*)'|"([^"]*)"|({word}))""", inner)
    return [single or double or bare.strip() for single, double, bare in found]


def rows(lines: Iterable[tuple[int, str]], separator: str, reading: Reading) -> Iterator[Row]:
    """Each row that has a filled cell, with the line on which it starts.

    Comments, blank lines and networkx's attributes are dropped, and recorded in `reading`. A quoted
    cell may run over several lines.
    """
    lines = iter(lines)
    for line, text in lines:
        if is_comment(text):
            reading.skip("comment")
            continue
        if (end := _attributes(text)) < len(text):
            for key in re.findall(r"['\"]([^'\"]{1,80})['\"]:", text[end:]):
                fields.ignore(reading, "attribute", key)
            text = text[:end]
        if (cells := split(text, separator)) is None:
            cells = split(_joined(text, lines), separator)
        if cells is None:
            raise CertifyError('a quote is not closed; write a quote inside a name as ""', line)
        if len(cells) > MAX_COLUMNS:
            raise CertifyError(f"the row is past the limit of {MAX_COLUMNS} columns", line)
        if any(cells):
            yield line, cells
        else:
            reading.skip("blank")
            if len(cells) > 1 and text.strip():
                reading.note("a row of empty cells is no arrival; write NA in it for degree 0")


def _joined(text: str, lines: Iterator[tuple[int, str]]) -> str:
    """A quoted cell may hold line ends."""
    parts, quotes, size = [text], text.count('"'), len(text)
    while quotes % 2 and size < MAX_LINE and (following := next(lines, None)):
        parts.append(following[1])
        quotes += parts[-1].count('"')
        size += len(parts[-1]) + 1
    return "\n".join(parts)
