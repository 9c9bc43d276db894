"""One value to one arrival: a list of neighbours, or a record. JSON and Python share this."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from .. import algorithms
from ..kernel.claims import MAX_DEGREE
from ..kernel.errors import CertifyError, quote
from . import doubts, printed, words
from .arrivals import Builder, grouped
from .columns import NO_ARRIVAL, Plan, Planner
from .model import SAMPLE, Arrival, Batch, Reading, batched
from .names import ValueNamer, is_gap, is_list
from .options import Options

FORMAT, VERSION = "certify-trace", 1
_HEADER_KEYS = ("format", "version", "algorithm", "seed", "degree_bound")
_MOST_PLANS = 1000  # so that a file with new keys on every line cannot fill memory


def labelled(value: Any) -> Any:
    """A named tuple, or a row of pandas or numpy, as a record if its labels name neighbours."""
    if type(value).__name__ in ("AtlasView", "AdjacencyView"):  # networkx's graph[vertex]
        return list(value)
    labels = getattr(value, "_fields", None) or getattr(getattr(value, "dtype", 0), "names", None)
    if labels is None and hasattr(value, "iloc"):
        labels = list(value.index)
    if labels and words.neighbor_groups(list(map(str, labels))):
        return without_gaps(zip(labels, value, strict=True))
    return value


def without_gaps(items: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    """A frame's row as a record, with None for each kind of missing value."""
    return {key: None if is_gap(item) else item for key, item in items}


class Records:
    """Turns values into arrivals, and tells the reading how."""

    def __init__(self, options: Options, reading: Reading) -> None:
        self.options, self.reading = options, reading
        self.namer = ValueNamer(options, reading)
        self.builder = Builder(reading, self.namer, is_table=False)
        # By a record's keys or a list's length: its plan, and how many neighbours' keys it lacks.
        self.plans: dict[tuple[Any, ...] | int, tuple[Plan, int]] = {}
        self.neighbor_keys = list(options.columns)  # or else those of the first record
        self.are_edges: bool | None = None  # the first arrival settles it
        self.unmet_fields = {column.casefold(): column for _, column in options.field}
        # The fields that are not read, each with its values so far; None once it is judged.
        self.unread: dict[str, list[tuple[Any, Sequence[str]]] | None] = {}

    def batches(
        self,
        values: Iterable[tuple[int, Any]],
        take_plain: Callable[[], Batch | None] | None = None,
    ) -> Iterator[Batch]:
        """The arrivals in (line, value) pairs. `take_plain` may take more between batches."""
        arrivals = filter(None, (self.arrival(value, line) for line, value in values))
        first = list(filter(None, [next(arrivals, None)]))
        if self.are_edges:
            edges = (arrival[:2] for arrival in chain(first, arrivals))
            batches, take_plain = grouped(edges), None
        else:
            batches = batched(chain(first, arrivals))
        for batch in batches:
            self.doubt_unread()
            yield batch
            yield from iter(take_plain, None) if take_plain else ()
        self.refuse_unmet_fields()

    def refuse_unmet_fields(self) -> None:
        """What --field names must be in some record, or a claim would pass unchecked."""
        for column in self.unmet_fields.values():
            raise CertifyError(f"--field names {quote(column)}, which no record has")

    def doubt_unread(self) -> None:
        """Judge each field that is not read, by the values that it has had so far."""
        for name, seen in self.unread.items():
            if seen:
                self.unread[name] = []  # in case this raises, and the caller goes on
                doubts.doubt_unread(self.reading, name, seen)
                self.unread[name] = None

    def arrival(self, value: Any, line: int) -> Arrival | None:
        """None for a header. If the values are edges, the neighbours are (online, offline)."""
        self.namer.line = line
        try:
            if type(value) not in (dict, list, tuple):
                value = labelled(value)
            if not isinstance(value, dict | Mapping):
                return self._list(value, line)
            if "format" in value and not words.neighbor_groups(list(map(str, value))):
                self.take_header(value, line)
                return None
            return self._record(value, line)
        except CertifyError as error:
            error.line = line
            raise

    def take_header(self, record: Mapping[Any, Any], line: int | None) -> None:
        """Take what a trace says of itself. Its other fields are not read."""
        reading = self.reading
        if record.get("format") == "certify-certificate":
            raise CertifyError("this is a certificate, not a trace; give it to `certify check`")
        if record.get("format", FORMAT) != FORMAT:
            raise CertifyError(f"the format {quote(record['format'])} is not {FORMAT}")
        if type(version := record.get("version", VERSION)) is not int or version != VERSION:
            raise CertifyError(f"trace version {quote(version)} is unknown; this reads {VERSION}")
        if (algorithm := record.get("algorithm")) not in (None, algorithms.CUSTOM):
            algorithms.named(algorithm)
        bound = record.get("degree_bound")
        if "degree_bound" in record and not (type(bound) is int and 2 <= bound <= MAX_DEGREE):
            raise CertifyError(f"degree_bound must be an integer from 2 to {MAX_DEGREE}")
        for key, value in ("algorithm", algorithm), ("degree_bound", bound):
            if value is not None and getattr(reading, key) not in (None, value):
                raise CertifyError(f"this header has another {key} than an earlier one")
            setattr(reading, key, value or getattr(reading, key))
        reading.header = reading.header or line
        for key in (str(key) for key in record if key not in _HEADER_KEYS):
            self.leave_out("field", key)

    def leave_out(self, kind: str, name: str) -> None:
        """Name something beside the arrivals that is not read. It must not be named like a log."""
        self.reading.ignore(f"{kind} {quote(name)}", words.speaks_of_weights(name))
        if words.speaks_of_a_log(name) and name not in self.options.ignore:
            cause = f"the {kind} {quote(name)} is not read, but is named like a decision or a dual"
            remedy = f"Log it in each arrival's own record, or say --ignore {name}"
            self.reading.doubt("columns", cause, remedy)

    def _keep(self, key: tuple[Any, ...] | int, plan: Plan, absent: int) -> tuple[Plan, int]:
        if self.are_edges not in (None, plan.are_edges):
            raise CertifyError("some records are edges and some are arrivals; write one kind")
        self.are_edges = plan.are_edges
        for position in range(len(plan.names)):
            self.unmet_fields.pop(plan.label(position).casefold(), None)
        if len(self.plans) < _MOST_PLANS:
            self.plans[key] = plan, absent
        return plan, absent

    def _list(self, value: Any, line: int) -> Arrival:
        if not is_list(value):
            raise CertifyError(f"{quote(value)} is not a list of neighbours or a record")
        row, options = list(value), self.options
        if len(row) == 3 and isinstance(row[2], Mapping):  # networkx's (u, v, attributes)
            for key in row.pop():
                self.leave_out("attribute", str(key))
        plan, _ = self.plans.get(len(row)) or self._keep(len(row), self._list_plan(row, line), 0)
        names = self._names(plan, row)
        if (
            len(set(map(type, row))) > 1
            and not options.columns
            and _mixes_kinds([row[at] for at in plan.neighbors])
        ):
            cause = f"{quote(row)} mixes kinds of value, so some may be no neighbours"
            remedy = "If all are neighbours, say --columns 1-; else name their --columns"
            self.reading.doubt("names", cause, remedy, line)
        return self.builder.arrival(line, plan, row, names)

    def _list_plan(self, row: list[Any], line: int) -> Plan:
        options = self.options
        if not options.names_columns:
            self.reading.columns = self.reading.columns or "each list holds the neighbours"
        if options.layout == "edges" and len(row) != 2 and not options.names_columns:
            raise CertifyError("an edge is two vertices; name them, as in --columns 1,2")
        layout = "edges" if options.layout == "edges" else "lists"
        is_one = len(options.columns) == 1 and not options.first_column
        planner = Planner(options, self.reading, "position", line)
        return planner.plan([""] * len(row), layout, lambda _: is_one)

    def _record_plan(self, record: Mapping[Any, Any], line: int) -> tuple[Plan, int]:
        """A record may leave out a neighbour's key, as R's jsonlite does for NA."""
        if self.options.first_column:
            raise CertifyError("a record has keys and no positions; name them with --columns")
        names, values = list(map(str, record)), list(record.values())
        known = {name.casefold() for name in names}
        absent = [key for key in self.neighbor_keys if key.casefold() not in known]
        is_whole = not self.options.columns and words.neighbor_groups(names)
        if is_whole or len(absent) == len(self.neighbor_keys):
            absent = []

        def holds_lists(position: int) -> bool:
            return position < len(values) and type(values[position]) is list

        planner = Planner(self.options, self.reading, "field", line)
        plan = planner.plan(names + absent, self.options.layout, holds_lists)
        keys = [plan.names[at] for at in plan.neighbors]
        self.neighbor_keys = self.neighbor_keys or keys
        are_documented = all(map(words.neighbor_groups, (keys, self.neighbor_keys)))
        if not (self.options.names_columns or are_documented or set(keys) & {*self.neighbor_keys}):
            cause = (
                f"the neighbours are in {quote(keys)} here, and {quote(self.neighbor_keys)} above"
            )
            self.reading.doubt("columns", cause, NO_ARRIVAL, line)
        doubts.doubt_named_after(self.reading, plan, [values])
        return self._keep(tuple(record), plan, len(absent))

    def _record(self, record: Mapping[Any, Any], line: int) -> Arrival:
        plan, absent = self.plans.get(tuple(record)) or self._record_plan(record, line)
        row = [*record.values(), *[None] * absent]
        names = self._names(plan, row)
        for position in plan.unread:
            name = plan.names[position]
            if name in self.unread or len(self.unread) < _MOST_PLANS:
                seen = self.unread.setdefault(name, [])
                if seen is not None and len(seen) < SAMPLE:
                    seen.append((row[position], names))
        return self.builder.arrival(line, plan, row, names)

    def _names(self, plan: Plan, row: list[Any]) -> list[str]:
        if not plan.is_listed:
            return [self.namer.name(row[position]) for position in plan.neighbors]
        listed = row[plan.neighbors[0]]
        if isinstance(listed, str) and printed.STARTS_A_VALUE.match(listed):  # as from a CSV file
            listed = printed.parse(listed)
        if type(listed) is not list and not is_list(listed):
            raise CertifyError(f"{quote(plan.label(plan.neighbors[0]))} must be a list of names")
        return list(map(self.namer.name, listed))


def _mixes_kinds(items: list[Any]) -> bool:
    """Whether tuples stand beside other names, or among three or more, numbers beside texts."""
    kinds = {type(item) for item in items if not is_gap(item)}
    if len(kinds) < 2:
        return False
    return tuple in kinds or (len(items) > 2 and str in kinds and int in kinds)
