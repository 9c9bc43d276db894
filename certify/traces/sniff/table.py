"""The dialect of a text table. Its separator, header, columns and names are settled in turn."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...kernel.errors import CertifyError, quote
from .. import cells, roles
from ..cells import SPACE, Row
from ..dialects import SizeLine, TableDialect
from ..model import Doubt, Options
from ..spelling import COUNT
from ..text import Line, Sample
from . import columns, ragged, signatures, vertices
from .contents import Column
from .header import Top, about_second_header, find_top
from .separator import NAMES, about_separator, find_separator

_KONECT = re.compile(r"%\s*(bip|sym|asym)\b\s*(\w*)")
_KONECT_SIZE = re.compile(r"%\s*(\d{1,18}) \d+ \d+\s*$")
_KONECT_LISTS = Doubt(
    "graph",
    "each row was read as a list of neighbours, but in KONECT's files a row is one edge",
    "Leave out --layout lists",
)
_EDGE_COUNT = re.compile(
    r"(?i)\b(?:edges|arcs|links|arrivals)\s*[:=]\s*(\d{1,18})(?![.,]\d|\w)"
    r"|\d (?:nodes|vertices),? (?:and )?(\d{1,18}) edges"
)


def separator_of(sample: Sample, options: Options) -> tuple[str | None, Sample]:
    """The separator that the user or Excel's line sep=; gives, and the sample without that line."""
    given = {"tab": "\t", "space": SPACE}.get(options.separator or "", options.separator)
    if sample.lines and (hint := re.fullmatch(r'"?sep=(.)"?', sample.lines[0][1])):
        return given or hint[1], sample._replace(lines=sample.lines[1:])
    return given, sample


def _rows(sample: Sample, separator: str) -> list[Row]:
    rows: list[Row] = []
    try:
        for row in cells.rows(sample.lines, separator, lambda *_: None):
            rows.append(row)
    except CertifyError:
        if sample.is_whole or len(rows) < 2:  # else the sample may just end inside quotes
            raise
    if not rows:
        raise CertifyError("there are no arrivals")
    return rows


def _data(rows: list[Row], top: Top) -> list[Row]:
    """The rows that are arrivals, without networkx's attributes."""
    names = top.names
    return [
        (line, row[:-1] if len(row) > len(names) and cells.ends_in_attributes(row) else row)
        for line, row in rows[top.rows :]
        if not (names and (cells.repeats_header(row, names) or cells.is_rule(row)))
    ]


def _announced(comments: list[Line]) -> int | None:
    """The number of rows that KONECT's second line, or a comment such as SNAP's, gives."""
    if len(comments) > 1 and (size := _KONECT_SIZE.match(comments[1][1])):
        return int(size[1])
    counts = [int(a or b) for _, text in comments for a, b in _EDGE_COUNT.findall(text)]
    return counts[0] if len(counts) == 1 else None


def _size_line(data: list[Row], held: Sequence[int]) -> SizeLine | None:
    """The numbers at the top, if one of them is large enough to count the vertices below."""
    two_lines = len(data) > 2 and len(data[0][1]) == len(data[1][1]) == 1
    top, below = data[: 1 + two_lines], data[1 + two_lines :]
    numbers = [cell for _, row in top for cell in row]
    if not all(map(COUNT.fullmatch, numbers)):
        return None
    sizes = list(map(int, numbers))
    largest = max(map(int, filter(COUNT.fullmatch, Column.of(below, *held).values)), default=0)
    lines, names = tuple(line for line, _ in top), sum(len(set(row)) for _, row in top)
    if len(top[0][1]) == 1 and all(len(row) > 1 for _, row in below) and max(sizes) >= largest:
        return SizeLine(lines, names, counts=frozenset())  # lone numbers need count nothing more
    if len(sizes) == 1:
        mostly_pairs = 2 * sum(len(row) > 1 for _, row in below) > len(below)
        return SizeLine(lines, names, frozenset(sizes)) if mostly_pairs else None
    # In a short trace an arrival fits by chance, so only the usual order counts there.
    orders = [sizes, sizes[::-1]] if len(below) >= 20 else [sizes]
    counts = frozenset(order[-1] for order in orders if order[0] >= largest)
    return SizeLine(lines, names, counts) if counts else None


def _about_comments(sample: Sample, top: Top, data: list[Row], separator: str) -> Iterator[Doubt]:
    """Above the table, a comment is taken for a row only if it names one of the vertices."""
    width = max(len(row) for _, row in data)
    known = Column.of(data, *range(min(width, 2))).values
    for line, text in sample.comments:
        if line != top.line and not known.isdisjoint(cells.hidden_row(text, separator, width)):
            yield cells.hidden_row_doubt(line, text)


def _usual_gaps(sample: Sample, top: Top, is_log: bool) -> set[str]:
    """The words that surely mean no vertex, given who wrote the file."""
    usual = set()
    if is_log or (top.names and not top.rows):  # numpy writes its header as a comment
        usual.add("-1")
    lines = sample.filled()
    if lines[0].startswith('"') and not any('"NA"' in text for text in lines):  # R quotes names
        usual.add("NA")
    return usual


def table(whole_sample: Sample, options: Options, file_name: str) -> TableDialect:
    """The dialect of a table, from its first rows. Every later row is held to it."""
    given, sample = separator_of(whole_sample, options)
    konect = _KONECT.match(sample.comments[0][1]) if sample.comments else None
    separator = given or find_separator(sample.filled())
    if konect and not given and separator == "\t":
        separator = SPACE  # KONECT allows any run of white space
    rows = _rows(sample, separator)
    top = find_top(rows, sample.comments, separator, options)
    if not (data := _data(rows, top)):
        raise CertifyError("there are no arrivals, only a header; else say --no-header")

    for name in options.ignore:
        if name.casefold() not in map(str.casefold, top.names):
            known = (
                f"the header has {quote(list(top.names))}" if top.names else "there is no header"
            )
            raise CertifyError(f"--ignore {quote(name)} names no column; {known}", top.line)
    layout = options.layout or ("edges" if konect and konect[1] == "bip" else "pairs")
    doubts = [*top.doubts, *_about_comments(sample, top, data, separator)]
    if layout == "lists":
        choice = ragged.as_lists(top, data, options, separator)
        doubts += [_KONECT_LISTS] if konect else []
    elif top.names:
        choice = columns.by_header(top.names, top.line, data, options, layout)
        doubts += about_second_header(data, options)
    else:
        choice = columns.by_position(data, options, layout, weighted=bool(konect))
        if not given and not Column.of(data, 0).share_in(Column.of(data, 1)):
            doubts += about_separator(sample.filled(), separator)
    plan = choice.plan
    if choice.layout == "edges" and len(plan.neighbors) != 2:
        raise CertifyError("an edge needs two columns: online and offline", top.line)
    if (
        konect
        and konect[2] == "positive"
        and plan.width > 2
        and not (options.columns or options.layout)
    ):
        plan = plan._replace(repeats=2 if choice.layout == "pairs" else None)

    usual_gaps = _usual_gaps(sample, top, is_log=bool(plan.logged))
    naming, naming_doubts = vertices.find_naming(data, plan, options, usual_gaps)
    doubts += choice.doubts + naming_doubts
    names = ("",) * (plan.width - len(top.names)) + top.names if top.names else ()
    if plan.unbounded:
        says_arrivals = roles.say_arrival(top.names[plan.rest :])
    else:
        says_arrivals = bool(names) and roles.say_arrival(names[i] for i in plan.neighbors)
    if choice.layout != "edges":
        settled = bool(options.columns or given) or says_arrivals
        doubts += vertices.about_names(data, plan, naming, settled)
        if plan.listed and not options.layout:
            doubts += vertices.about_repeated_ids(data, plan, names)
    else:
        doubts += vertices.about_order(data, plan)
    if not given:
        doubts[:0] = signatures.about_table(sample, file_name)

    may_give_size = not top.line and options.header is None
    return TableDialect(
        format=f"text split at {NAMES.get(separator, quote(separator))}",
        layout=choice.layout,
        columns=choice.described,
        header=top.line,
        ignored=tuple(choice.ignored),
        notes=("floats such as 2.0 were read as integers",) if naming.floats else (),
        doubts=tuple(doubts),
        says_arrivals=says_arrivals or bool(options.layout),
        ends_are_alike=bool(konect or roles.numbered_groups(names)),
        separator=separator,
        separator_is_given=bool(options.separator),
        columns_are_given=bool(options.columns),
        names=top.names,
        top=rows[0][0],
        start=rows[top.rows][0],
        titles=top.titles,
        has_separator_line=sample is not whole_sample,
        plan=plan,
        naming=naming,
        announced=_announced(sample.comments) if top.announced is None else top.announced,
        once=options.once,
        size_line=_size_line(data, plan.neighbors if plan.unbounded else (0, 1))
        if may_give_size
        else None,
        is_wide=layout == "lists" or columns.has_third_neighbor(data, plan.neighbors),
    )
