"""Which columns hold the neighbours, and what the others are for. A record's keys count alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..kernel.errors import CertifyError, quote
from . import words
from .model import Reading
from .options import Options
from .rows import NUMBER

NO_ARRIVAL = "Start a line that is no arrival with #"


class Plan(NamedTuple):
    """What stands at each position of a row."""

    names: Sequence[str]  # as the source has them; "" for a column with none
    neighbors: list[int]
    are_edges: bool  # whether a row is one edge, from an online to an offline vertex
    is_listed: bool  # whether one cell lists all the neighbours
    is_open: bool  # whether any cells past the last column are neighbours too
    are_said: bool  # whether the names or the user call these columns neighbours
    logged: dict[str, int]  # by a role such as beta or alpha2
    weights: dict[str, int]  # likewise, by weight or weight2
    counters: dict[int, str]  # the columns that must keep an order, each with its role
    run: int | None
    unread: list[int]  # but for those that the user ignores

    def label(self, position: int) -> str:
        """A column as an option would name it."""
        return self.names[position] or str(position + 1)


def is_header(names: Sequence[str], options: Options) -> bool:
    """Whether a row has documented names for its columns, or those of --columns."""
    wanted = {name.casefold() for name in options.columns if not name[:1].isdecimal()}
    if wanted and wanted <= {name.casefold() for name in names}:
        return True
    if any(map(NUMBER.fullmatch, names)):
        return False
    groups = words.neighbor_groups(names)
    if options.layout == "lists":  # in a long list of letters, u and v mean nothing
        return any(len(names[group[0]]) > 1 for group in groups)
    logged = {name.casefold() for _, name in options.field} | set(words.LOGGED) - {"x"}
    return bool(groups) or (len(names) > 2 and any(name.casefold() in logged for name in names))


class Planner:
    """Makes plans. `kind` is "column" in a table, "position" in a list, or "field" in a record."""

    def __init__(self, options: Options, reading: Reading, kind: str, line: int | None) -> None:
        self.options, self.reading, self.kind, self.line = options, reading, kind, line

    def _find(self, option: str, wanted: str, names: Sequence[str]) -> int | None:
        """The position of a column that an option names. Records may differ, so one may lack it."""
        if self.kind != "field" and wanted in map(str, range(1, len(names) + 1)):
            return int(wanted) - 1
        matches = [at for at, name in enumerate(names) if name == wanted]
        matches = matches or [at for at, n in enumerate(names) if n.casefold() == wanted.casefold()]
        may_lack = {"column": (), "position": ("ignore",), "field": ("field", "ignore")}[self.kind]
        if len(matches) == 1 or option in may_lack:
            return matches[0] if matches else None
        known = quote(list(names)) if any(names) else f"the numbers 1 to {len(names)}"
        cause = f"--{option} {quote(wanted)} must name one {self.kind}; there are {known}"
        raise CertifyError(cause, self.line)

    def _positions(self, option: str, wanted: Sequence[str], names: Sequence[str]) -> list[int]:
        found = (self._find(option, each, names) for each in wanted)
        return [position for position in found if position is not None]

    def plan(
        self,
        names: Sequence[str],
        layout: str | None,
        lists: Callable[[int], bool],
        is_bare: Callable[[int], bool] = lambda _: False,
    ) -> Plan:
        """The plan for columns with these names.

        `lists` tells whether a column holds lists, and `is_bare` that it surely has no brackets.
        """
        options, meant = self.options, list(names)
        for role, column in options.field:
            for position in self._positions("field", [column], names):
                meant[position] = role
        runs = self._positions("runs", [options.runs] if options.runs else [], names)
        ignored = self._positions("ignore", options.ignore, names)
        free = [position for position in range(len(names)) if position not in runs + ignored]
        for position in runs + ignored:
            meant[position] = ""
        neighbors = self._neighbors(names, meant, free, layout, lists)
        if [words.role(meant[position]) for position in neighbors] == ["online", "offline"]:
            if lists(neighbors[1]) and layout != "edges":  # an online vertex has all in one row
                del neighbors[0]
            elif layout == "lists":
                raise CertifyError("each row is one edge; leave out --layout lists", self.line)
            elif not layout:
                layout = "edges"
        if layout == "edges" and len(neighbors) != 2:
            raise CertifyError("an edge needs two columns; name them with --columns", self.line)
        others = sorted(set(free) - set(neighbors))
        is_listed = len(neighbors) == 1 and (layout != "lists" or bool(names[neighbors[0]]))
        is_listed = is_listed or (len(neighbors) == 1 and lists(neighbors[0]))
        read = {} if layout == "edges" else self._logged(meant, neighbors, others, is_listed)
        if words.WEIGHT in read and is_bare(read[words.WEIGHT]):  # then it is no vertex's
            del read[words.WEIGHT]
        logged = {role: at for role, at in read.items() if not role.startswith(words.WEIGHT)}
        roles = {position: words.role(meant[position]) or "" for position in others}
        ordered = ("step", "run", "round") if logged else ("step", "run")
        is_last = neighbors[-1:] == [len(names) - 1]
        are_chosen = bool(options.columns) and options.first_column in (None, 1)
        plan = Plan(
            names,
            neighbors,
            are_edges=layout == "edges",
            is_listed=is_listed,
            is_open=is_last and (is_listed or layout == "lists"),
            are_said=are_chosen or any(words.say_arrival(meant[at]) for at in neighbors[:1]),
            logged=logged,
            weights={role: at for role, at in read.items() if role not in logged},
            counters={at: role for at, role in roles.items() if role in ordered},
            run=runs[0] if runs else None,
            unread=[position for position in others if position not in read.values()],
        )
        self._describe(plan, ignored)
        return plan

    def _neighbors(
        self,
        names: Sequence[str],
        meant: list[str],
        free: list[int],
        layout: str | None,
        lists: Callable[[int], bool],
    ) -> list[int]:
        options = self.options
        unnamed = [position for position in free if not words.is_role(meant[position])]
        if options.first_column:
            return [position for position in unnamed if position + 1 >= options.first_column]
        if options.columns:
            chosen = self._positions("columns", options.columns, names)
            if len(set(chosen) & set(free)) < len(chosen):
                raise CertifyError("the options name one column twice", self.line)
            return chosen
        if groups := words.neighbor_groups(meant):
            if len(groups) > 1:
                one, other = (quote([names[at] for at in group]) for group in groups[:2])
                cause = f"the neighbours may be in {one} or in {other}"
                self.reading.doubt("columns", cause, "Name them with --columns", self.line)
            return groups[0]
        unnamed = [position for position in unnamed if not words.role(meant[position])]
        if any(names):  # a column with no name then holds the rows' labels
            unnamed = [position for position in unnamed if names[position]]
        if self.kind != "field" and len(listed := list(filter(lists, unnamed))) == 1:
            return listed
        if not any(names):
            return unnamed if layout == "lists" else unnamed[:2]
        return words.default_names(meant) or self._undocumented(meant, unnamed, free, layout)

    def _undocumented(
        self, names: list[str], unnamed: list[int], free: list[int], layout: str | None
    ) -> list[int]:
        """Among other words, the neighbours are a pair such as team1 and team2, or the only two."""
        pairs = [
            group
            for stem, group in words.numbered_groups(names).items()
            if stem not in (*words.FOR_EACH_NEIGHBOR, words.WEIGHT)
        ]
        if len(pairs) == 1:
            return pairs[0]
        if layout == "lists" and self.kind == "column":
            return unnamed
        chosen = free if len(free) == 2 and layout == "edges" else unnamed
        if len(chosen) != 2:
            cause = f"none of the {self.kind}s {quote(names)} is documented to hold the neighbours"
            remedy = "Name them with --columns, and say --layout edges if a row is one edge"
            raise CertifyError(f"{cause}. {remedy}. {NO_ARRIVAL}", self.line)
        if not layout and not any(words.role(name) in words.LOGGED for name in names):
            cause = f"{quote([names[at] for at in chosen])} may be two kinds of vertex"
            remedy = (
                "Say --layout edges if the first arrives and each row is an edge, or --layout "
                f"pairs if each row is an arrival. {NO_ARRIVAL}"
            )
            self.reading.doubt("columns", cause, remedy, self.line)
        return chosen

    def _logged(
        self, names: list[str], neighbors: list[int], others: list[int], is_listed: bool
    ) -> dict[str, int]:
        """The columns of a log and of weights. One neighbour's has its place, as alpha2 does."""
        spelled = {words.plain(names[position]) for position in others}
        places = {}
        for field in (*words.FOR_EACH_NEIGHBOR, words.WEIGHT):
            first = 0 if f"{field}0" in spelled else 1
            for place in range(1, len(others) + len(neighbors) + 1):
                places[f"{field}{place - 1 + first}"] = f"{field}{place}"
            for place, position in enumerate(neighbors, 1):
                owner = words.plain(names[position])
                if owner and not (is_listed or owner.isdecimal()):
                    places[field + owner] = f"{field}{place}"
                    if field != "x":  # source_x is a place on a map
                        places[owner + field] = f"{field}{place}"
        logged: dict[str, int] = {}
        for position in others:
            name = names[position]
            role = places.get(words.plain(name), words.role(name))
            if is_listed and name.startswith(("flow.", "alpha.", "x.", "weight.")):  # by name
                role = name
            elif words.is_weight(name):
                role = words.WEIGHT
            elif role not in words.LOGGED and words.plain(name) not in places:
                continue
            if role is None or role in logged:
                cause = f"two {self.kind}s mean {quote(role)}; rename one, or --ignore it"
                raise CertifyError(cause, self.line)
            logged[role] = position
        return logged

    def _describe(self, plan: Plan, ignored: list[int]) -> None:
        reading = self.reading
        labels = [quote(plan.names[at]) if plan.names[at] else str(at + 1) for at in plan.neighbors]
        labels = labels if len(labels) <= 3 else [*labels[:2], "…", labels[-1]]
        if plan.is_open and not plan.is_listed and not any(plan.names):
            where = f"every {self.kind} from {labels[0]} on"
        else:
            kind = f"{self.kind}s " if len(labels) > 1 else f"{self.kind} "
            where = ("" if any(plan.names) else kind) + " and ".join(labels)
        reading.columns = reading.columns or f"neighbours in {where}"
        reading.layout = "edges" if plan.are_edges else self.options.layout or "pairs"
        are_named = bool(plan.neighbors) and words.say_arrival(plan.names[plan.neighbors[0]])
        reading.says_arrivals |= are_named or plan.is_listed or bool(plan.logged)
        reading.says_neighbors |= plan.are_said or plan.is_listed
        for position in sorted(plan.unread + ignored):
            name = plan.names[position]
            label = f"{self.kind} {quote(name) if name else position + 1}"
            reading.ignore(label, words.speaks_of_weights(name))
