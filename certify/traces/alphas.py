"""Read an author's table of k and α(k), as a spreadsheet or `certify table` saves it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from .. import files
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Exact, parse
from ..kernel.tables import MAX_ROWS
from . import cells, text
from .model import Reading


def _rows(path: files.Path, reading: Reading) -> Iterator[tuple[int, str, str]]:
    """(line, k, α). With no header, those are the only two columns."""
    with files.reading(path) as stream:
        lines = text.numbered(text.blocks(text.chunks(stream, reading)))
        head = list(islice(lines, 50))
        data = [line for _, line in head if line.strip() and not text.is_comment(line)]
        separator = cells.find_separator(data)
        columns: list[int] | None = None
        width, titles = 2, 0
        for line, row in cells.rows(chain(head, lines), separator, reading):
            names = [cell.lower().replace("α", "alpha").removesuffix("(k)") for cell in row]
            is_header = names.count("k") == names.count("alpha") == 1
            is_title = columns is None and not row[0][:1].isdigit() and not any(row[1:])
            k_column = columns[0] if columns else 0
            if is_header:
                columns, width = [names.index("k"), names.index("alpha")], len(row)
                for index, name in enumerate(row):
                    if name and index not in columns:
                        reading.ignore(f"column {quote(name)}")
            elif is_title and titles < 3:
                titles += 1
            elif len(row) != width or not row[k_column][:1].isdigit():
                raise CertifyError("a row must give k and alpha, under the header k,alpha", line)
            else:
                columns = columns or [0, 1]
                level, alpha = (row[index] for index in columns)
                yield line, level, alpha if separator == "," else alpha.replace(",", ".")


def read_table(path: files.Path, reading: Reading) -> list[Exact]:
    """α(1), α(2), ... up to the last k in the file.

    The rows may come in any order, but each k must be there once. A row for k = 0 is allowed if its
    α is 0, and is not returned.
    """
    table: dict[int, Exact] = {}
    for line, level, value in _rows(path, reading):
        try:
            k, alpha = parse(level), parse(value)
            if k.b or k.den != 1 or not 0 <= k.a <= MAX_ROWS:
                raise CertifyError(f"k = {quote(level)} is not a level up to the limit, {MAX_ROWS}")
            if k.a in table:
                raise CertifyError(f"k = {k} is given twice")
            if k == 0 and alpha != 0:
                raise CertifyError("α(0) must be 0")
        except CertifyError as error:
            raise CertifyError(error.cause, line) from None
        table[k.a] = alpha
    levels = range(1, max([1, *table]) + 1)
    if missing := [k for k in levels if k not in table]:
        raise CertifyError(f"there is no row for k = {missing[0]}; give every k from 1 to the last")
    return [table[k] for k in levels]
