"""Decide what each column of a table holds: from its header, or else from its first rows."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from ..kernel.errors import CertifyError, quote
from . import fields
from .cells import Row
from .header import NUMBER
from .logs import NONE_WORDS
from .model import Options, Reading, too_many

REMEDY = "If only two columns hold neighbours, name them, as in --columns 1,2"
TIME = re.compile(r"\d{9,19}(\.\d+)?|\d{1,4}([-/.])\d\d?\2\d{1,4}([T ]\d.*)?|\d\d?:\d\d(:[\d.]+)?")
_WHOLE = re.compile(r"\d+(\.0*)?|\d\.\d+e\+\d\d")


@dataclass
class Plan:
    width: int
    neighbors: list[int]
    logged: dict[str, int] = field(default_factory=dict)
    numeric: list[int] = field(default_factory=list)  # ignored only because they hold numbers
    listed: bool = False  # one column holds all the neighbours
    timed: bool = False  # rows of any length end in a time


def column(sample: list[Row], index: int) -> list[str]:
    return [c[index] for _, c in sample if index < len(c) and c[index] not in NONE_WORDS]


def _nature(cells: list[str]) -> str:
    cells = [cell for cell in cells if not re.fullmatch(r"-1(\.0*(e\+00)?)?", cell)] or cells
    if not cells:
        return "empty"
    if all(map(TIME.fullmatch, cells)):
        return "time"
    if all(_WHOLE.fullmatch(c) and float(c).is_integer() for c in cells):
        return "whole"
    return "number" if all(map(NUMBER.fullmatch, cells)) else "text"


def _rises(cells: list[str]) -> bool:
    return all(float(a) <= float(b) for a, b in pairwise(cells))


def _shared(some: list[str], others: list[str]) -> float:
    return len(set(some) & set(others)) / max(len(set(some)), 1)


def _chosen(options: Options, names: list[str], width: int) -> list[int]:
    positions = []
    for wanted in map(str, options.columns or ()):
        matches = [i for i, name in enumerate(names) if name.casefold() == wanted.casefold()]
        if re.fullmatch(r"[0-9]{1,6}", wanted) and 1 <= int(wanted) <= width:
            matches = [int(wanted) - 1]
        if len(matches) != 1:
            known = f" or the names {quote(names)}" if names else ""
            raise CertifyError(f"--columns {quote(wanted)}: use the numbers 1 to {width}{known}")
        positions += matches
    if len(set(positions)) != len(positions):
        raise CertifyError("--columns names one column twice")
    return positions


def _echoes(sample: list[Row], index: int, neighbors: list[int]) -> bool:
    """Whether a column keeps naming one of its own row's neighbours, as a decision does."""
    rows = [c for _, c in sample if len(c) > max(index, *neighbors)]
    rows = [c for c in rows if c[index] not in NONE_WORDS and not c[index].startswith("-1")]
    hits = sum(c[index] in [c[n] for n in neighbors] for c in rows)
    return hits > 0 and 4 * hits >= 3 * len(rows)


def _warn_echo(label: str, reading: Reading) -> None:
    reading.warn(
        f"column {label} looks like the run's decisions, but was NOT checked. "
        "To check it, give it the header 'matched'"
    )


def from_header(names: list[str], sample: list[Row], options: Options, reading: Reading) -> Plan:
    if sample and all(len(cells) == len(names) + 1 for _, cells in sample):
        labels = [cells[0] for _, cells in sample]
        if all(map(str.isdigit, labels)) and labels[0] == "1" and len(set(labels)) == len(labels):
            names.insert(0, "")  # R writes no name above its row numbers
            if labels != [str(i + 1) for i in range(len(labels))]:
                del names[0]
    roles = [fields.role(name) for name in names]
    neighbors = _chosen(options, names, len(names)) or fields.neighbor_positions(names)
    if not neighbors:
        neighbors = [
            i for i, r in enumerate(roles) if r not in (*fields.LOG_ROLES, "other", "online")
        ]
        if len(neighbors) != 2 and not (len(neighbors) == 1 == len(names)):
            raise CertifyError(
                f"it is not clear which of the columns {quote(names)} hold the neighbours; "
                "name two with --columns",
                reading.header,
            )
    held = [roles[i] for i in neighbors]
    if held == ["online", "offline"] and not options.layout:
        reading.layout = "edges"
    plan = Plan(len(names), neighbors, listed=held == ["neighbors"])
    vertices = [cell for i in neighbors for cell in column(sample, i)]
    for index, (name, role) in enumerate(zip(names, roles, strict=True)):
        if index in neighbors:
            continue
        if role in plan.logged or (
            name and name.casefold() in [names[i].casefold() for i in neighbors]
        ):
            raise CertifyError(f"two columns mean {quote(name)}; rename one", reading.header)
        if role in fields.LOG_ROLES and role != "flow" and reading.layout == "pairs":
            plan.logged[role] = index
        elif not name:
            reading.ignore(f"column {index + 1} (no name)")
        else:
            fields.ignore(reading, "column", name)
        if role is None or role in ("first", "second", "third") or (not name and index):
            if _echoes(sample, index, neighbors):
                _warn_echo(quote(name), reading)
            elif not options.columns and _shared(column(sample, index), vertices) > 0.5:
                reading.warn(f"column {quote(name)} may hold a third neighbour. {REMEDY}")
    if "alpha" in plan.logged and {"alpha1", "alpha2"} & set(plan.logged):
        raise CertifyError("alpha is given twice: whole, and for each neighbour", reading.header)
    reading.columns = "neighbours in " + " and ".join(quote(names[i]) for i in neighbors)
    return plan


def from_rows(sample: list[Row], options: Options, reading: Reading, weighted: bool) -> Plan:
    """A table with no header. `weighted`: it says that columns past the second are no vertices."""
    widths = Counter(len(cells) for _, cells in sample)
    width = max(widths)
    plan = Plan(width, _chosen(options, [], width) or [0, 1])
    reading.columns = "neighbours in columns " + " and ".join(str(i + 1) for i in plan.neighbors)
    if width <= 2:
        plan.width = 2
        if not options.columns:
            _judge_pair(sample, options, reading)
        return plan
    if len(widths) > 1 and not options.columns and not weighted:
        plan.timed = width == 3 and _nature([cells[-1] for _, cells in sample]) == "time"
        plan.timed = plan.timed and _nature(column(sample, 0)) != "time"
        if not plan.timed:
            plan.width = 2  # the first longer row is refused when it is reached
            if min(widths) > 2 or (widths[width] > len(sample) / 2 and len(sample) > 2):
                line, cells = next(row for row in sample if len(row[1]) != width)
                raise CertifyError(f"{len(cells)} columns here, {width} elsewhere. {REMEDY}", line)
            return plan
        reading.ignore("the time at the end of each row")
        return plan
    if not options.columns and not weighted:
        _judge_first(sample)
    for index in sorted(set(range(width)) - set(plan.neighbors)):
        nature = _nature(column(sample, index))
        reading.ignore(f"column {index + 1}" + " (times)" * (nature == "time"))
        if weighted:
            continue
        if _echoes(sample, index, plan.neighbors) and len(set(column(sample, index))) > 1:
            _warn_echo(str(index + 1), reading)
        elif not options.columns:
            _judge_extra(sample, index, plan, reading)
    if (
        not options.columns
        and sum(_nature(column(sample, i)) == "number" for i in range(2, width)) > 2
    ):
        reading.warn("the ignored columns may hold duals, which were NOT checked; add a header")
    return plan


def _judge_first(sample: list[Row]) -> None:
    """Refuse a table whose first column looks like times, row numbers or line types."""
    first, second, third = (column(sample, index) for index in range(3))
    a, b, c = map(_nature, (first, second, third))
    if a == "whole" == b == c and _rises(first) and len(set(first)) > 1:
        counts = first == [str(i + int(float(first[0]))) for i in range(len(first))]
        is_path = counts and first[1:] == second[:-1]
        nearer = _shared(second, third) > _shared(second, first) or (
            not _shared(first, second + third) and _shared(third, second) > 0
        )
        suspect = nearer or (counts and len(first) > 2 and not is_path)
    else:
        suspect = a not in (b, "empty") and (b == c or a in ("time", "number"))
        suspect = suspect or (
            a == b == "text"
            and c == "text"
            and not _shared(first, second + third)
            and _shared(third, second) > 0
        )
    if suspect:
        raise CertifyError(
            "column 1 looks like a time or a label, and not like a neighbour. Say which columns "
            "hold the neighbours: --columns 2,3 or --columns 1,2",
            sample[0][0],
        )


def _judge_extra(sample: list[Row], index: int, plan: Plan, reading: Reading) -> None:
    """Refuse, or warn about, a further column that could hold a third neighbour."""
    cells, vertices = column(sample, index), column(sample, 0) + column(sample, 1)
    nature, usual = _nature(cells), _nature(vertices)
    if nature in ("whole", "number", "empty"):
        plan.numeric.append(index)
    shared = _shared(cells, vertices)
    if (
        nature == "empty"
        or (nature != usual and not shared)
        or (nature, usual) == ("number", "whole")
    ):
        if nature == "text":
            reading.warn(f"column {index + 1} holds text and was ignored. {REMEDY}")
        return
    rows = [(line, c) for line, c in sample if len({c[0], c[1], c[index]} - NONE_WORDS) == 3]
    varied = len(set(cells)) > 1 or len(cells) == 1
    like_names = len(rows) == len(cells) and varied and shared >= 0.5 and nature == "whole"
    if rows and (nature == "text" or (like_names and not _rises(cells))):
        line, row = rows[0]
        raise too_many([row[0], row[1], row[index]], line, REMEDY)
    clock = nature == "whole" and len(cells) > 2 and _rises(cells) and not shared
    if not clock or max(map(float, cells)) <= 2 * max(
        map(float, filter(NUMBER.fullmatch, vertices))
    ):
        reading.warn(f"column {index + 1} was ignored, but may hold a third neighbour. {REMEDY}")


def _judge_pair(sample: list[Row], options: Options, reading: Reading) -> None:
    """Warn about two columns that may not be the two neighbours of one arrival."""
    first, second = column(sample, 0), column(sample, 1)
    if options.layout or reading.layout == "edges" or not second:
        return
    if [_nature(first), _nature(second)].count("time") == 1 and len(sample) > 1:
        reading.warn("one column looks like times, but was read as vertices. Say --columns 1,2")
    counts = Counter(first)
    twice = sum(count == 2 for count in counts.values())
    fresh = len({tuple(cells) for _, cells in sample}) == len(sample)
    if twice >= 3 and fresh and max(counts.values()) == 2 and 2 * twice > len(counts):
        adjacent = sum(a == b for a, b in pairwise(first))
        if adjacent == twice or not _shared(first, second):
            reading.warn(
                "each row was read as one arrival, but column 1 looks like online vertices. "
                "Settle it with --layout pairs or --layout edges"
            )
