"""One value to one arrival: a list of neighbours, or a record. JSON and Python share it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Any, NamedTuple

from ... import algorithms
from ...kernel.errors import CertifyError, quote
from ...number import to_text
from .. import printed, roles
from ..checks.counts import StepNumbers
from ..checks.unused import leave_out
from ..logs import Given, Logs
from ..model import NO_LOG, Arrival, Batch, Doubt, Names, Options, Recorder, batched
from ..naming import ValueNamer, has_three, is_gap, is_list
from ..neighbors import MAX_DEGREE, Distinct, grouped
from ..sniff import fields
from ..sniff.contents import is_matrix
from ..sniff.lists import about_lists
from ..spelling import Numeral
from ..text import SAMPLE_ROWS

FORMAT, VERSION = "certify-trace", 1
REMEDY = "If only two of these are neighbours, name them with --columns"
_LOOK_AHEAD = 20  # records in which to find the keys that the first one leaves out
_MATRIX_ROWS = 200
_SAMPLE_NAMES = 100_000


class _Keys(NamedTuple):
    """What each key of a record is for."""

    neighbors: list[Any]  # the keys that hold them. A record may leave one out
    logged: dict[str, Any]  # role -> key
    step: Any
    unknown: list[Any]
    are_vague: bool  # keys such as 0, 1, 2 or V1, V2, V3 may hold more than neighbours


def labelled(value: Any) -> Any:
    """A named tuple, or a row of pandas or numpy, as a record if its labels name neighbours."""
    if type(value).__name__ in ("AtlasView", "AdjacencyView"):  # networkx's graph[vertex]
        return list(value)
    labels = getattr(value, "_fields", None)
    if not labels:
        dtype = getattr(value, "dtype", None)
        labels = getattr(dtype, "names", None)
    if labels is None and hasattr(value, "iloc"):
        labels = list(value.index)
    if labels and roles.neighbor_positions(list(map(str, labels))):
        return {
            key: None if is_gap(item) else item for key, item in zip(labels, value, strict=True)
        }
    return value


class Records:
    """Turns values into arrivals, and tells the recorder how."""

    def __init__(self, options: Options, recorder: Recorder) -> None:
        self.options, self.recorder = options, recorder
        # "pairs" if a value is an arrival, or "edges". Else the first record settles it.
        self.layout = None if options.layout == "lists" else options.layout
        self.layout_is_given = bool(self.layout)
        self.lists_are_neighbors = bool(options.columns)
        self.first_column = options.first_column
        self.distinct = Distinct(recorder, wide=options.layout == "lists")
        self.sample: list[list[str]] = []  # the first lists that nothing calls neighbours
        self.sampled = 0  # how many names those have
        self.left_out: str | None = None  # an unknown key beside vague ones
        self.namer = ValueNamer(options.missing, recorder)
        self.name = self.namer.name
        self.logs = Logs(recorder, refuse_nan=True)
        self.plans: dict[tuple[Any, ...], _Keys] = {}
        self.full_keys: list[Any] = []  # of the first record that has a key for each neighbour
        self.steps: dict[Any, StepNumbers] = {}
        self.filled: Counter[Any] = Counter()  # for each unknown key: how often it has a value,
        self.echoes: Counter[Any] = Counter()  # and how often that is one of the neighbours
        self.wide_rows: list[list[str]] = []  # the first that list more than two names
        self.count = 0
        self.described = False
        self.has_header = False
        self.algorithm: str | None = None
        self.degree_bound: int | None = None

    def read(self, values: Iterable[tuple[int, Any]]) -> Iterator[Batch]:
        """The arrivals in (line, value) pairs. In the edges layout, several values make one."""
        values = self._with_full_keys(iter(values))
        arrivals = filter(None, (self.arrival(value, line) for line, value in values))
        if first := next(arrivals, None):
            whole = self._judged(chain([first], arrivals), first[0])
            if self.layout == "edges":
                self.recorder.found(layout="edges")
                yield from grouped(whole)
            else:
                self.recorder.found(layout=self.options.layout or "pairs")
                yield from batched(whole, REMEDY)

    def _judged(self, arrivals: Iterator[Arrival], first_line: int) -> Iterator[Arrival]:
        """The same arrivals. After the last, what only all of them can show is judged."""
        yield from arrivals
        all_are_wide = len(self.wide_rows) == min(self.count, _MATRIX_ROWS)
        if all_are_wide and not self.first_column and is_matrix(self.wide_rows):
            raise CertifyError(f"{fields.MATRIX}. {REMEDY}", first_line)
        if self.distinct.wide:
            for doubt in about_lists(self.sample):
                self.recorder.doubt(doubt)
            if self.left_out is not None:
                self.recorder.doubt(fields.about_left_out("field", self.left_out))
        self.doubt_echoes()

    def _keep(self, items: list[Any], names: list[str]) -> None:
        """Add a list to the sample. Floats stay as written, since 2.0 hints at a weight."""
        if self.sampled < _SAMPLE_NAMES:
            self.sampled += len(names)
            are_floats = (isinstance(item, float | Numeral) for item in items)
            written = zip(items, names, are_floats, strict=True)
            self.sample.append(
                [str(i) if name and is_float else name for i, name, is_float in written]
            )

    def _with_full_keys(self, values: Iterator[tuple[int, Any]]) -> Iterator[tuple[int, Any]]:
        """The same values. If the first record leaves a neighbour's key out, the next ones tell."""
        seen = []
        for line, value in islice(values, _LOOK_AHEAD):
            seen.append((line, value))
            if type(value) is not dict or "format" in value:
                break
            if self._positions(list(map(str, value))):
                self.full_keys = list(value)
                break
        return chain(seen, values)

    def doubt_echoes(self) -> None:
        """An unknown field that keeps naming one of its arrival's neighbours is a decision."""
        for key, count in self.echoes.items():
            if fields.is_echo(count, self.filled[key]):
                leave_out(self.recorder, "field", str(key), echoes=True)

    def arrival(self, value: Any, line: int) -> Arrival | None:
        """None for a header. In the edges layout the neighbours are (online, offline)."""
        try:
            if type(value) not in (dict, list, tuple):
                value = labelled(value)
            if isinstance(value, dict | Mapping):
                return self._header(value, line) if "format" in value else self._record(value, line)
            if not is_list(value):
                raise CertifyError(f"{quote(value)} is not a list of neighbours or a record")
            return self._list(list(value), line)
        except CertifyError as error:
            error.line = line
            raise

    def _describe(self, columns: str) -> None:
        if not self.described:
            self.described = True
            self.recorder.found(columns=columns)

    def _list(self, items: list[Any], line: int) -> Arrival:
        self.layout = self.layout or "pairs"
        if first := self.first_column:
            self._describe(f"neighbours from position {first} on")
            for position in range(1, first):
                self.recorder.ignore(f"position {position}")
            items = items[first - 1 :]
        elif columns := self.options.columns:
            if not set(columns) <= set(map(str, range(1, len(items) + 1))):
                raise CertifyError(f"--columns must be positions from 1 to {len(items)} here")
            self._describe(f"neighbours in positions {fields.series(columns)}")
            for position in set(range(1, len(items) + 1)) - set(map(int, columns)):
                self.recorder.ignore(f"position {position}")
            items = [items[int(column) - 1] for column in columns]
        else:
            self._describe("each list holds the neighbours")
            if len(items) == 3 and _are_attributes(items[2]):
                for key in items.pop():
                    leave_out(self.recorder, "attribute", str(key))
            if len(items) == 2 and isinstance(items[0], tuple) != isinstance(items[1], tuple):
                self.namer.doubt_compound(next(item for item in items if isinstance(item, tuple)))
        names = list(map(self.name, items))
        if self.count < SAMPLE_ROWS and not self.lists_are_neighbors:
            self._keep(items, names)
        if not self.count and _looks_like_header(names):
            cause = f"{quote(names)} looks like a header, but was read as an arrival"
            self.recorder.doubt(Doubt("rows", cause, "If it is one, remove it", line))
        return line, self._neighbors(names, line), NO_LOG

    def _neighbors(self, names: list[str], line: int) -> Names:
        self.count += 1
        if self.layout == "pairs":
            if len(names) > 2 and len(self.wide_rows) < _MATRIX_ROWS:
                self.wide_rows.append(names[:1000])
            return self.distinct.of(names, line)
        if len(names) != 2:
            raise CertifyError("an edge is an online vertex and an offline vertex")
        return tuple(names)

    def _header(self, record: Mapping[Any, Any], line: int) -> Arrival | None:
        if record["format"] == "certify-certificate":
            raise CertifyError("this is a certificate, not a trace; give it to `certify check`")
        if roles.neighbor_positions(list(map(str, record))):
            return self._record(record, line)
        if record["format"] != FORMAT:
            raise CertifyError(f"the format {quote(record['format'])} is not {FORMAT}")
        if type(version := record.get("version", VERSION)) is not int or version != VERSION:
            raise CertifyError(f"trace version {quote(version)} is unknown; this reads {VERSION}")
        self.declare(record.get("algorithm"))
        if "degree_bound" in record:
            self._declare_bound(record["degree_bound"])
        if not self.has_header:
            self.has_header = True
            self.recorder.found(header=line)
        for key in record:
            if key not in ("format", "version", "algorithm", "seed", "degree_bound"):
                leave_out(self.recorder, "header field", str(key))
        return None

    def _declare_bound(self, bound: Any) -> None:
        if type(bound) is not int or not 2 <= bound <= MAX_DEGREE:
            raise CertifyError(f"degree_bound must be an integer from 2 to {MAX_DEGREE}")
        if self.degree_bound not in (None, bound):
            raise CertifyError("this header has another degree_bound than an earlier one")
        self.degree_bound = bound
        self.recorder.found(degree_bound=bound)

    def declare(self, algorithm: Any) -> None:
        """Note the algorithm that a header names, if it names one."""
        if algorithm is None:
            return
        if algorithm != algorithms.CUSTOM:
            algorithms.named(algorithm)
        if self.algorithm not in (None, algorithm):
            raise CertifyError("this header names another algorithm than the first one does")
        self.algorithm = algorithm
        self.recorder.found(algorithm=algorithm)

    def _positions(self, names: list[str]) -> list[int]:
        """Which keys hold the neighbours; empty if not all of them are here."""
        if columns := self.options.columns:
            return list(map(names.index, columns)) if set(columns) <= set(names) else []
        return roles.neighbor_positions(names)

    def _completed(self, keys: list[Any]) -> list[Any]:
        """A record's keys, with any neighbour's key that it leaves out, as R's jsonlite does."""
        full = self.full_keys
        holders = [full[position] for position in self._positions(list(map(str, full)))]
        if len(holders) > 1 and all(key in full or roles.role(str(key)) for key in keys):
            return [*keys, *(key for key in holders if key not in keys)]
        names = quote(list(map(str, keys)))
        if self.options.columns:
            raise CertifyError(f"--columns must name two of the keys {names}, or more")
        remedy = "call one 'neighbors', or name two with --columns"
        raise CertifyError(f"none of the keys {names} holds the neighbours; {remedy}")

    def _plan(self, record: Mapping[Any, Any]) -> _Keys:
        if self.first_column:
            raise CertifyError("a record has keys and no positions; name them with --columns")
        keys = list(record)
        if not self._positions(list(map(str, keys))):
            keys = self._completed(keys)
        self.full_keys = self.full_keys or keys
        names = list(map(str, keys))
        positions = self._positions(names)
        if not self.options.columns:
            held = [record.get(keys[position]) for position in positions]
            if self.distinct.wide or (len(held) > 2 and has_three(held)):
                positions = roles.counted_on(names, positions)
            for doubt in fields.about_rivals(names):
                self.recorder.doubt(doubt)
        if fields.are_edge_ends(names, positions):
            if is_list(record.get(keys[positions[1]])):
                del positions[0]
            elif not self.layout_is_given:
                if self.layout == "pairs":
                    raise CertifyError("this record is an edge, but those before it are arrivals")
                self.layout = "edges"
        self.layout = self.layout or "pairs"
        others = fields.assign(names, positions, self.layout, "field", self.options)
        self._describe(fields.described(names, positions))
        for position in others.ignored:
            self.recorder.ignore(f"field {quote(names[position])}")
        for position in others.unused:
            leave_out(self.recorder, "field", names[position])
            if isinstance(inner := record[keys[position]], Mapping):
                for key in filter(roles.looks_logged, map(str, inner)):
                    leave_out(self.recorder, "field", f"{names[position]}.{key}", echoes=True)
        step = None if others.step is None or len(self.steps) > 10 else keys[others.step]
        if step is not None and step not in self.steps:
            self.steps[step] = StepNumbers(str(step), self.recorder)
        unknown = [keys[p] for p in others.unused if not roles.role(names[p])]
        are_said = self.options.columns or roles.say_arrival(names[p] for p in positions)
        if (are_vague := len(positions) > 2 and not are_said) and unknown:
            self.left_out = str(unknown[0])
        return _Keys(
            [keys[position] for position in positions],
            {role: keys[position] for role, position in others.logged},
            step,
            unknown if len(self.plans) < 100 else [],
            are_vague,
        )

    def _record(self, record: Mapping[Any, Any], line: int) -> Arrival:
        if (plan := self.plans.get(keys := tuple(record))) is None:
            plan = self._plan(record)
            if len(self.plans) < 1000:
                self.plans[keys] = plan
        items = [record.get(key) for key in plan.neighbors]
        if len(items) == 1:
            items = self._listed(plan.neighbors[0], items[0])
        names = [self.name(item) for item in items]
        if plan.are_vague and self.count < SAMPLE_ROWS:
            self._keep(items, names)
        neighbors = self._neighbors(names, line)
        if plan.step is not None:
            self.steps[plan.step].watch(line, _text(record[plan.step]))
        for key in plan.unknown:
            if isinstance(item := record[key], str | int) and item not in ("", -1):
                self.filled[key] += 1
                if to_text(item) in neighbors:
                    self.echoes[key] += 1
        if not plan.logged:
            return line, neighbors, NO_LOG
        given = {role: record[key] for role, key in plan.logged.items()}
        matched = self._decision(given.pop("matched"), names) if "matched" in given else None
        texts = {role: self._given(value, names) for role, value in given.items()}
        return line, neighbors, self.logs.log(line, matched, texts, names, neighbors)

    def _listed(self, key: Any, value: Any) -> Any:
        """A list of names. A data frame that came from a CSV file has it as printed text."""
        if type(value) is list or is_list(value):
            return value
        is_printed = isinstance(value, str) and printed.is_collection(value)
        if is_printed and isinstance(items := printed.parse(value), printed.Items):
            return items
        raise CertifyError(f"{quote(key)} must be a list of names")

    def _decision(self, choice: Any, names: list[str]) -> str:
        if choice is None or (type(choice) is str and choice in names):
            return choice or ""
        if isinstance(choice, bool):
            raise CertifyError("matched must be the neighbour that was taken, or null")
        minus_one = not is_list(choice) and to_text(choice) in ("-1", "-1.0")
        name = "" if minus_one and "-1" not in names else self.name(choice)
        if type(choice) is list and len(choice) > 1 and name not in names:
            raise CertifyError(f"matched must be one neighbour, not the list {quote(choice)}")
        return name

    def _given(self, value: Any, names: list[str]) -> Given:
        if isinstance(value, str):
            if not printed.looks_printed(value):
                return value
            value = printed.parse(value)
        elif hasattr(value, "iloc") and list(value.index) != list(range(len(value))):
            by_label = value.to_dict()  # a series with labels of its own
            value = by_label if set(map(self.name, by_label)) <= set(names) else value
        if isinstance(value, dict | Mapping):
            named = {self.name(name): _text(item) for name, item in value.items()}
            if len(named) != len(value):
                raise CertifyError("two keys of a logged value name the same vertex")
            return named
        return list(map(_text, value)) if is_list(value) else _text(value)


def _looks_like_header(names: list[str]) -> bool:
    """Whether a first list names columns, as ["source", "target", "weight"] does."""
    if len(names) != 2 and len(set(names) - {""}) <= 2:
        return False
    return bool(roles.named_groups(names))


def _are_attributes(value: Any) -> bool:
    """Whether a third item is the dict in networkx's (u, v, attributes)."""
    return isinstance(value, Mapping) or (isinstance(value, printed.Items) and value.text == "{}")


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, printed.Wrapped):
        return printed.number_of(value)
    return "" if value is None else to_text(value)
