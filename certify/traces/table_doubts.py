"""The doubts that only a table can raise: about its first row, its comments and its counts."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from itertools import chain

from ..kernel.errors import quote
from . import rows, words
from .columns import Plan, is_header
from .doubts import are_times
from .header import TableStart, starts_alike
from .model import SAMPLE
from .names import whole
from .rows import NUMBER, SPACE

_OTHER_EXTENSION = re.compile(r"\.(mtx|adjlist|adj|lgl|graph|metis|g6|s6|tgf)(\.(gz|bz2|xz))?$")
_ANNOUNCED = re.compile(
    r"(?i)\b(?:edges|arcs|links) *[:=] *(\d{1,18})\b(?![.,]\d)"
    r"|\d (?:nodes|vertices),? (?:and )?(\d{1,18}) edges|^% *(\d{1,18}) \d+ \d+ *$"
)
_LEAST_ROWS = 5  # below a line of sizes, for its count to be no accident
SAY_LISTS = (
    "If every cell is a neighbour, say --layout lists, and in an audit --algorithm water-level"
)
_SAY_HEADER = (
    "Say --header if it names the columns, or --no-header if it arrives. Start a title with #"
)


def doubt_the_format(table: TableStart, file_name: str) -> None:
    """A table must not have the extension of another format, or networkx's mark of one."""
    extension = _OTHER_EXTENSION.search(os.path.basename(file_name).lower())
    is_marked = any(text.startswith("# GMT ") for _, text in table.comments[:2])
    if (extension or is_marked) and not table.options.separator:
        sign = f"name ends in .{extension[1]}" if extension else "comments are an adjacency list's"
        remedy = "If it is a table, say which --separator; else write it as a list of edges"
        table.reading.doubt("format", f"the file is read as a table, but its {sign}", remedy)


def doubt_the_top(table: TableStart, plan: Plan) -> None:
    """The first row must plainly be a header, or plainly an arrival."""
    reading, sample = table.reading, [cells for _, cells in table.sample]
    if table.options.header is not None:
        return
    if table.names:
        is_a_row = all(line != reading.header for line, _ in table.comments)
        could_arrive = is_a_row and len(plan.neighbors) == len(plan.names)
        if could_arrive and words.recur(table.names, chain(*sample)):
            cause = f"{quote(table.names)} is read as a header, but such names are vertices below"
            reading.doubt("rows", cause, _SAY_HEADER, reading.header)
        return
    if reason := _why_unlike_the_rest(table, sample):
        cause = f"{quote(sample[0])} is read as an arrival, but {reason}"
        reading.doubt("rows", cause, _SAY_HEADER, table.sample[0][0])
    for index, (line, cells) in enumerate(table.sample[1:10], 1):
        others = chain(*sample[:index], *sample[index + 1 :])
        is_in_words = all(len(cell) > 1 for cell in cells)
        if is_in_words and is_header(cells, table.options) and not words.recur(cells, others):
            remedy = "Start the lines above it with #, or say --no-header"
            reading.doubt("rows", f"{quote(cells)} may be a header", remedy, line)


def _why_unlike_the_rest(table: TableStart, sample: list[list[str]]) -> str | None:
    first, *below = sample
    if not below:
        return None
    if table.separator != SPACE and len(words.default_names(first)) == len(first) > 1:
        return "pandas writes such a header"
    if words.are_numbered(first) and not (starts_alike(below) or words.recur(first, chain(*below))):
        return "only its names are numbered, as a header's are"
    lines = [line for line, _ in table.sample]
    is_set_off = not table.lines.peek(2, 2)[1].strip() and lines[-1] - lines[1] == len(below) - 1
    return "a blank line sets it off, as a title" if is_set_off and len(below) > 1 else None


def doubt_a_comment(table: TableStart, vertices: set[str], line: int, text: str) -> None:
    """A comment must not be a row whose first name starts with # or %."""
    bare = text.strip()
    cells = rows.cells_or_none(bare, table.separator)
    width = max(2, len(table.names), len(table.sample[0][1]))
    is_spaced = bare[1:2].isspace()
    is_row = not is_spaced and len(cells) <= width and not vertices.isdisjoint(cells)
    is_split = table.separator != SPACE and len(cells) == width and " " not in bare
    is_heading = is_spaced and bare[2:] in vertices  # as in LGL, above the vertex's neighbours
    if line != table.reading.header and (is_row or is_split or is_heading):
        remedy = "If it is a row, put its first name in quotes; else delete it, or say --no-strict"
        table.reading.doubt("rows", f"{quote(bare)} may be a row, and no comment", remedy, line)


def doubt_extra_columns(table: TableStart, plan: Plan) -> None:
    """With no header, only times, attributes and one column of weights may be left unread."""
    vertices = table.column(*plan.neighbors)
    among_numbers = (plan.is_listed or any(map(whole, vertices))) and not plan.are_edges
    has_weights = False
    for position in plan.unread:
        if plan.is_listed and position < plan.neighbors[0]:  # it labels the row
            continue
        cells = table.column(position)
        if are_times(cells, vertices) or all(c[0] == "{" for c in cells):
            continue
        if _are_weights(cells, among_numbers) and not has_weights:
            has_weights = True
            continue
        cause = f"with no header, column {position + 1} may hold neighbours, decisions or duals"
        remedy = (
            "Name the neighbours' columns, as in --columns 1,2 or --columns 2,3, with --header if "
            f"the first row is one. Or give a role, as in --field matched={position + 1}. "
            f"{SAY_LISTS}"
        )
        table.reading.doubt("columns", cause, remedy, table.sample[0][0])


def note_unused_weights(table: TableStart, plan: Plan) -> None:
    """After the neighbours, a column with no name may hold weights, as numbers or attributes."""
    vertices = table.column(*plan.neighbors)
    for position in plan.unread:
        if not plan.names[position] and position > max(plan.neighbors, default=0):
            cells = table.column(position)
            are_numbers = all(map(NUMBER.fullmatch, cells)) and not are_times(cells, vertices)
            is_named = any(words.WEIGHT in cell.lower() for cell in cells)
            table.reading.ignore(f"column {position + 1}", are_numbers or is_named)


def doubt_lists_of_one(table: TableStart, plan: Plan, names: Sequence[Sequence[str]]) -> None:
    """Lists of one name each, beside a first column that repeats, may be single edges."""
    if plan.is_listed and plan.neighbors != [0] and not (plan.logged or table.options.layout):
        labels = [cells[0] for _, cells in table.sample]
        repeats = 1 < len(set(labels)) < len(labels)
        if repeats and plan.run != 0 and max(map(len, names)) == 1:
            cause = "each list has one name and column 1 repeats, so a row may be one edge"
            remedy = (
                f"If column 1 arrives, say --layout edges --columns 1,{plan.neighbors[0] + 1}; "
                "else --layout pairs"
            )
            table.reading.doubt("graph", cause, remedy, table.sample[0][0])


def doubt_a_second_log(table: TableStart, plan: Plan) -> None:
    """A log whose header comes again may be several runs that were appended to one file."""
    if plan.logged and plan.run is None and table.reading.skipped["repeated header"]:
        remedy = "Give the runs a column, and name it with --runs. For one run, say --no-strict"
        table.reading.doubt("rows", "the header comes again, as a new run's would", remedy)


def _are_weights(cells: list[str], among_numbers: bool) -> bool:
    """Numbers that cannot be vertices: beside words, all 1, or some that are no counts."""
    if not all(map(NUMBER.fullmatch, cells)):
        return False
    integers = [whole(cell) or "" for cell in cells]
    are_counts = all(each.isdecimal() or each == "-1" for each in integers)
    return not (among_numbers and are_counts) or (len(cells) > 1 and set(integers) == {"1"})


def doubt_the_counts(table: TableStart, count: int) -> None:
    """Of a table with `count` rows: what it announces is met, and its first row counts nothing."""
    options, reading = table.options, table.reading
    comments = (text for _, text in table.comments)
    announced = [int("".join(groups)) for text in comments for groups in _ANNOUNCED.findall(text)]
    is_met = count in announced or (options.once and count / 2 in announced)
    if announced and not is_met and options.layout != "lists":
        remedy = "If the file is cut short, copy it again; else mend its count"
        if count == 2 * announced[0]:
            remedy = "If each edge is listed both ways, say --once"
        reading.doubt("counts", f"{announced[0]} rows are announced, and {count} are there", remedy)
    if not reading.header and options.header is None and _starts_with_sizes(table.sample, count):
        line, cells = table.sample[0]
        cause = f"{quote(cells)} is read as an arrival, but may give the graph's size"
        reading.doubt("counts", cause, "Start the lines of sizes with #, or say --no-header", line)


def _starts_with_sizes(sample: Sequence[rows.Row], count: int) -> bool:
    """Whether the numbers at the top count the rows below them, and else the vertices or edges."""
    cells = [row for _, row in sample]
    height = 2 if [len(row) for row in cells[:2]] == [1, 1] else 1
    top = list(chain(*cells[:height]))
    below = [name for row in cells[height:] for name in row[:2]]
    is_lone = len(cells[0]) == 1
    least = 2 if len(top) > 2 else _LEAST_ROWS
    if count - height < least or (is_lone and min(map(len, cells[height:]), default=0) < 2):
        return False
    if count > SAMPLE // 2:
        return str(count - height) in top
    largest = max((int(name) for name in below if re.fullmatch("[0-9]{1,18}", name)), default=0)
    facts = count - height, len(set(below)), largest, largest + 1, len(below) // 2
    is_a_count = str(count - height) in top or (is_lone and top[0] not in below)
    if not (is_a_count and all(re.fullmatch("[0-9]{1,18}", size) for size in top)):
        return False
    return all(size in facts or (size > largest and len(top) == 2) for size in map(int, top))
