"""Decide what each column of a table holds: from its header, or else from its first rows."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

from ..kernel.errors import CertifyError, quote
from . import doubts, fields
from .cells import Row
from .doubts import REMEDY, column, nature
from .model import Options, Reading


@dataclass
class Plan:
    """What each column of a table holds, and so what every row must fit. Columns count from 0."""

    width: int
    neighbors: list[int]
    logged: dict[str, int] = field(default_factory=dict)
    numeric: list[int] = field(default_factory=list)  # ignored only because they hold numbers
    empty: list[int] = field(default_factory=list)  # ignored only because they hold nothing
    listed: bool = False  # one column holds all the neighbours
    timed: bool = False  # rows of any length end in a time
    ragged: bool = False  # the neighbours come last, and a row ends where they do


def _chosen(options: Options, names: list[str], width: int) -> list[int]:
    positions = []
    for wanted in options.columns or ():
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


def _has_row_labels(names: list[str], sample: list[Row], reading: Reading) -> bool:
    """R and pandas may write no name at all above the row numbers."""
    if fields.role(names[0]) in ("other", "online") and fields.role(names[-1]) == "neighbors":
        return False  # the extra cell is a second neighbour
    labels = [cells[0] for _, cells in sample]
    if any(len(cells) != len(names) + 1 for _, cells in sample) or nature(labels) != "whole":
        return False
    if len(set(labels)) == len(labels) and not doubts.counts_up(labels):
        reading.warn("the header is one name short, so column 1 was read as row numbers")
    return len(set(labels)) == len(labels)


def _neighbors(names: list[str], options: Options, reading: Reading) -> list[int]:
    if found := _chosen(options, names, len(names)) or fields.neighbor_positions(names, reading):
        return found
    free = [
        i
        for i, name in enumerate(names)
        if fields.role(name) not in (*fields.LOG_ROLES, "other", "online")
    ]
    free_names = [name if i in free else "" for i, name in enumerate(names)]
    for candidates in (free, *fields.numbered_groups(free_names, r"\D+?")):
        if len(candidates) == min(len(names), 2):
            return candidates
    cause = f"it is not clear which of the columns {quote(names)} hold the neighbours"
    raise CertifyError(f"{cause}; name two with --columns", reading.header)


def from_header(header: list[str], sample: list[Row], options: Options, reading: Reading) -> Plan:
    """The plan of a table whose columns have names.

    Unused columns and doubts go into `reading`. So does the edges layout, if the columns are named
    online and offline and the user chose no layout.
    """
    names = ["", *header] if _has_row_labels(header, sample, reading) else header
    neighbors = _neighbors(names, options, reading)
    roles = fields.roles(names, neighbors)
    held = [roles[i] for i in neighbors]
    if held == ["online", "offline"] and not options.layout:
        reading.layout = "edges"
    plan = Plan(len(names), neighbors, listed=held == ["neighbors"])
    taken = {names[i].casefold() for i in neighbors} - {""}
    for index, (name, role) in enumerate(zip(names, roles, strict=True)):
        if index in neighbors:
            continue
        if role in plan.logged or name.casefold() in taken:
            raise CertifyError(f"two columns mean {quote(name)}; rename one", reading.header)
        if role in fields.LOG_ROLES and reading.layout == "pairs":
            plan.logged[role] = index
            continue
        vague = name.lower() in ("w", "label", "type")
        nameless = not name and index > 0  # a first column with no name holds row labels
        unknown = role != "other" or vague or nameless
        echoes = unknown and role != "online" and doubts.echoes(sample, index, neighbors)
        if name or echoes:
            fields.ignore(reading, "column", name or str(index + 1), suspect=echoes)
        else:
            reading.ignore(f"column {index + 1} (no name)")
        if unknown and not (echoes or options.columns or role == "online"):
            doubts.about_named_column(sample, index, name, neighbors, reading)
        if plan.listed and role in ("online", "other") and index < neighbors[0]:
            doubts.about_repeated_ids(sample, index, name, neighbors[0], reading)
    unnamed = [i for i, role in enumerate(roles) if role is None and i not in neighbors]
    unsuspected = [i for i in unnamed if not fields.looks_logged(names[i])]
    doubts.about_fractions(sample, unsuspected, reading)
    if not options.columns and len(neighbors) > 2:
        doubts.refuse_matrix(sample, neighbors)
    if len(neighbors) == 2:
        weak = not fields.numbered_groups(names) and not plan.logged
        doubts.about_pair(sample, neighbors, weak and not options.layout, reading)
    elif not plan.listed:
        doubts.about_cells(sample, neighbors, reading)
    reading.columns = "neighbours in " + " and ".join(quote(names[i]) for i in neighbors)
    return plan


def from_rows(sample: list[Row], options: Options, reading: Reading, weighted: bool) -> Plan:
    """The plan of a table with no header: the neighbours come first, unless --columns is given.

    `weighted` means that the file itself says that columns past the second are no vertices.
    """
    widths = Counter(len(cells) for _, cells in sample)
    width = max(*widths, 2)
    settled = bool(options.columns) or weighted
    plan = Plan(width, _chosen(options, [], width) or [0, 1])
    reading.columns = "neighbours in columns " + " and ".join(str(i + 1) for i in plan.neighbors)
    short = any(len(cells) < width for _, cells in sample[:-1])  # the last may be cut short
    plan.ragged = short and bool(options.columns) and plan.neighbors == [width - 2, width - 1]
    if width > 2 and len(widths) > 1 and not settled:
        return _ragged(sample, widths, reading)
    if width > 2 and not settled:
        doubts.refuse_matrix(sample, list(range(width)))
        doubts.refuse_leading_labels(sample)
    if not settled:
        doubts.about_pair(sample, plan.neighbors, not options.layout, reading)
    others = sorted(set(range(width)) - set(plan.neighbors))
    for index in others:
        kind = nature(column(sample, index))
        label = f"column {index + 1}"
        if kind == "time":
            label += " (times)"
        reading.ignore(label)
        varied = len(set(column(sample, index))) > 1 or kind == "text"
        if not weighted and varied and doubts.echoes(sample, index, plan.neighbors):
            reading.warn(
                f"column {index + 1} looks like the run's decisions, but was NOT checked. "
                "To check it, give it the header 'matched'"
            )
        elif not settled:
            doubts.about_extra_column(sample, index, reading)
            if kind in ("whole", "number"):
                plan.numeric.append(index)
            elif kind == "empty":
                plan.empty.append(index)
    if not weighted:
        doubts.about_fractions(sample, others, reading)
    return plan


def _ragged(sample: list[Row], widths: Counter[int], reading: Reading) -> Plan:
    width = max(widths)
    ends_in_times = nature([cells[-1] for _, cells in sample]) == "time"
    if width == 3 and ends_in_times and nature(column(sample, 0)) != "time":
        reading.ignore("the time at the end of each row")
        return Plan(2, [0, 1], timed=True)
    if min(widths) > 2 or 2 * widths[width] > len(sample) > 2:
        line, cells = next(row for row in sample if len(row[1]) != width)
        raise CertifyError(f"{len(cells)} columns here, {width} elsewhere. {REMEDY}", line)
    return Plan(2, [0, 1])  # the first longer row is refused when it is reached
