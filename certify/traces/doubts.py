"""Signs, in a table's first rows, that it can be read in two ways. Each warns or refuses."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise

from ..kernel.errors import CertifyError, quote
from .cells import Row, is_list
from .header import NUMBER
from .logs import NONE_WORDS
from .model import Reading, too_many

REMEDY = "If only two columns hold neighbours, name them, as in --columns 1,2"
TIME = re.compile(r"\d{9,19}(\.\d+)?|\d{1,4}([-/.])\d\d?\2\d{1,4}([T ]\d.*)?|\d\d?:\d\d(:[\d.]+)?")
_WHOLE = re.compile(r"\d{1,30}(\.0*)?|\d\.\d+e\+\d\d")


def column(sample: list[Row], index: int) -> list[str]:
    """The filled cells of one column. Short rows and words for "none", such as NA, are left out."""
    return [c[index] for _, c in sample if index < len(c) and c[index] not in NONE_WORDS]


def nature(cells: list[str]) -> str:
    """What all of a column's cells are: "empty", "time", "whole", "number" or else "text".

    A -1 may stand for none, and counts only if there is nothing else.
    """
    cells = [cell for cell in cells if not re.fullmatch(r"-1(\.0*(e\+00)?)?", cell)] or cells
    if not cells:
        return "empty"
    if all(map(TIME.fullmatch, cells)):
        return "time"
    if all(_WHOLE.fullmatch(cell) and float(cell).is_integer() for cell in cells):
        return "whole"
    return "number" if all(map(NUMBER.fullmatch, cells)) else "text"


def _rises(wholes: list[str]) -> bool:
    return all(float(a) <= float(b) for a, b in pairwise(wholes))


def counts_up(wholes: list[str]) -> bool:
    """Whether each whole number is one more than the one before, as row numbers are."""
    return all(float(a) + 1 == float(b) for a, b in pairwise(wholes))


def _shared(some: list[str], others: list[str]) -> float:
    """The share of the distinct cells in `some` that are also in `others`."""
    return len(set(some) & set(others)) / max(len(set(some)), 1)


def _are_fractions(cells: list[str]) -> bool:
    """Whether a column holds numbers from -1 to 1, and not only whole ones."""
    if nature(cells) != "number":
        return False
    return all(abs(float(cell.replace(",", "."))) <= 1 for cell in cells)


def about_fractions(sample: list[Row], ignored: list[int], reading: Reading) -> None:
    """Warn if two or more ignored columns hold fractions from -1 to 1, as flows and duals do."""
    fractional = [index for index in ignored if _are_fractions(column(sample, index))]
    if len(fractional) > 1:
        reading.warn(
            "the ignored columns may hold flows or duals, which were NOT checked. To check them, "
            "call them flow1, flow2, alpha1, alpha2 or beta in a header"
        )


def echoes(sample: list[Row], index: int, neighbors: list[int]) -> bool:
    """Whether a column keeps naming one of its own row's neighbours, as a decision does."""
    rows = [c for _, c in sample if len(c) > max(index, *neighbors)]
    rows = [c for c in rows if c[index] not in NONE_WORDS and not c[index].startswith("-1")]
    hits = sum(c[index] in [c[n] for n in neighbors] for c in rows)
    return hits > 0 and 4 * hits >= 3 * len(rows)


def refuse_matrix(sample: list[Row], indices: list[int]) -> None:
    """Refuse several rows that hold only 0 and 1 in these columns: they look like a matrix."""
    values = {cell for index in indices for cell in column(sample, index)}
    if len(sample) > 1 and values <= {"0", "1"}:
        cause = "this looks like a matrix of 0 and 1; list each arrival's neighbours by name"
        raise CertifyError(f"{cause}. {REMEDY}", sample[0][0])


def _are_labels(cells: list[str]) -> bool:
    return bool(cells) and all(cell.endswith(":") for cell in cells)


def _first_stands_apart(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether, of three columns, the last two look more like the neighbours than the first two."""
    first_kind, second_kind, third_kind = nature(first), nature(second), nature(third)
    if not first_kind == second_kind == third_kind:
        if first_kind == second_kind or "empty" in (first_kind, second_kind):
            return False
        return second_kind == third_kind or first_kind in ("time", "number")

    only_last_two_share = not _shared(first, second + third) and _shared(third, second) > 0
    if first_kind != "whole":
        return only_last_two_share

    # Among whole numbers, only a column that rises can be a clock or a row number.
    if len(set(first)) <= 1 or not _rises(first):
        return False
    second_is_nearer_third = _shared(second, third) > _shared(second, first)
    is_path = first[1:] == second[:-1]
    is_counter = len(first) > 2 and counts_up(first) and not is_path and len(set(third)) > 1
    return only_last_two_share or second_is_nearer_third or is_counter


def refuse_leading_labels(sample: list[Row]) -> None:
    """Refuse a first column of times, row numbers or line types, with the neighbours after it."""
    first, second, third = (column(sample, index) for index in range(3))
    # A word and then a number may lead each row, as in: arrival 7: 1 2
    is_word = nature(first) == "text" and len(first) > 2 and len(set(first)) == 1
    numbered = is_word and len(set(second)) == len(second) and bool(column(sample, 3))
    two_labels = numbered or _are_labels(second)
    if two_labels or _are_labels(first) or _first_stands_apart(first, second, third):
        after = 3 if two_labels else 2
        raise CertifyError(
            "column 1 looks like a time or a label, and not like a neighbour. Say which columns "
            f"hold the neighbours: --columns {after},{after + 1} or --columns 1,2",
            sample[0][0],
        )


def about_extra_column(sample: list[Row], index: int, reading: Reading) -> None:
    """Judge a column past the second, with no header, which could hold a third neighbour.

    It is refused if it reads like names of vertices, and passes in silence if it is plainly
    something else, such as weights or times. Otherwise there is a warning.
    """
    cells, vertices = column(sample, index), column(sample, 0) + column(sample, 1)
    kind, usual, shared = nature(cells), nature(vertices), _shared(cells, vertices)
    if kind == "text" and usual != "text":
        reading.warn(f"column {index + 1} holds text and was ignored. {REMEDY}")
        return
    unit_weights = len(cells) > 1 and set(cells) == {"1"}
    unlike_vertices = kind != usual and (not shared or kind == "number")
    if unit_weights or kind == "empty" or unlike_vertices:
        return
    triples = [(line, [c[0], c[1], c[index]]) for line, c in sample]
    triples = [(line, names) for line, names in triples if len(set(names) - NONE_WORDS) == 3]
    clock = kind == "whole" and len(cells) > 1 and _rises(cells)
    like_names = kind == "whole" and not clock and len(triples) == len(cells) and shared >= 0.5
    if triples and (kind == "text" or like_names):
        line, names = triples[0]
        raise too_many(names, line, REMEDY)
    surely_clock = clock and usual == "whole" and float(cells[0]) > 2 * max(map(float, vertices))
    if not surely_clock:
        reading.warn(f"column {index + 1} was ignored, but may hold a third neighbour. {REMEDY}")


def about_named_column(
    sample: list[Row], index: int, name: str, neighbors: list[int], reading: Reading
) -> None:
    """Warn if most values of an unused column also occur as neighbours: it may hold a third."""
    cells = column(sample, index)
    vertices = [cell for i in neighbors for cell in column(sample, i)]
    kind = nature(cells)
    harmless = kind == "whole" and (counts_up(cells) or name.lower() in ("w", "label", "type"))
    if _shared(cells, vertices) > 0.5 and not harmless:
        reading.warn(f"column {quote(name)} may hold a third neighbour. {REMEDY}")


def about_repeated_ids(
    sample: list[Row], index: int, name: str, held: int, reading: Reading
) -> None:
    """Warn if a row may be one edge, and not one arrival.

    The sign is that ids repeat in column `index`, while the column of neighbours, `held`, never
    lists more than one name.
    """
    ids = column(sample, index)
    single = not any(is_list(cell) or re.search(r"[\s,;|]", cell) for cell in column(sample, held))
    if single and len(set(ids)) < len(ids):
        reading.warn(
            f"each row was read as one arrival, but {quote(name)} repeats. If a row is one edge, "
            f"say --layout edges --columns {index + 1},{held + 1}"
        )


def _holds_several(cell: str) -> bool:
    """Whether a cell is a list, with or without brackets. A number such as 1,5 is not one."""
    return is_list(cell) or bool(re.search(r"\D[,;]|[,;]\D|,.*,", cell))


def _only_second_has_lists(columns: list[list[str]]) -> bool:
    """Whether there are two columns, with no list in the first and mostly lists in the second."""
    if len(columns) != 2:
        return False
    first, second = columns
    lists = [cell for cell in second if _holds_several(cell)]
    return not any(map(_holds_several, first)) and 2 * len(lists) > len(second)


def _share_a_key(cells: list[str]) -> bool:
    """Whether all cells start with the same key, as u=1 and u=2 do."""
    keys = {cell.partition("=")[0] if "=" in cell else "" for cell in cells}
    return len(keys) == 1 and keys != {""}


def about_cells(sample: list[Row], neighbors: list[int], reading: Reading) -> None:
    """Warn of cells that hold more than one name: a->b, u=1, or a list in one column only."""
    columns = [cells for index in neighbors if (cells := column(sample, index))]
    if not columns:
        return
    if len(columns) == 1:
        joined = all(re.fullmatch(r"\w+(->|--|[-:=/>])\w+", c) or is_list(c) for c in columns[0])
    else:
        joined = _only_second_has_lists(columns) or all(map(_share_a_key, columns))
    if joined:
        reading.warn(
            f"a cell such as {quote(columns[-1][0])} was read as one name. If it lists neighbours, "
            "give each a column, or put the list under the header 'neighbors'"
        )


def about_pair(
    sample: list[Row], neighbors: list[int], may_be_edges: bool, reading: Reading
) -> None:
    """Warn if two columns may not be the two neighbours of one arrival."""
    about_cells(sample, neighbors, reading)
    first, second = (column(sample, index) for index in neighbors)
    if not may_be_edges or reading.layout == "edges" or not first or not second:
        return
    if [nature(first), nature(second)].count("time") == 1 and len(sample) > 1:
        reading.warn("one column looks like times, but was read as vertices. Say --columns 1,2")
    if _may_be_edges(sample, neighbors):
        reading.warn(
            "each row was read as one arrival, but the rows look like edges, two for each online "
            "vertex. Settle it with --layout pairs, or --layout edges with the online column first"
        )


def _may_be_edges(sample: list[Row], neighbors: list[int]) -> bool:
    """Whether one side of the rows looks like online vertices: most twice, and none more often."""
    if len({tuple(cells) for _, cells in sample}) < len(sample):
        return False
    first, second = (column(sample, index) for index in neighbors)
    sides, separate = [first, second], False
    if len(first) == len(second):  # networkx puts either end first, so sort each row's two names
        rows = [sorted(pair, key=_order) for pair in zip(first, second, strict=True)]
        low, high = ([row[end] for row in rows] for end in (0, 1))
        separate = max(map(_order, low)) < min(map(_order, high))
        if separate:
            sides = [low, high]
    for side in sides:
        counts = Counter(side)
        twice = sum(count == 2 for count in counts.values())
        if twice >= 3 and max(counts.values()) == 2:
            together = sum(a == b for a, b in pairwise(side)) == twice
            mostly_twice = 2 * twice > len(counts)
            if separate or (mostly_twice and (together or not _shared(*sides))):
                return True
    return False


def _order(name: str) -> tuple[str, int, str]:
    """By its letters and then by its number, so that j2 < j10 < o1."""
    return name.rstrip("0123456789"), len(name), name
