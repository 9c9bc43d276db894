"""One JSON value or Python object to one arrival."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple

from .. import algorithms
from ..kernel.errors import CertifyError, quote
from ..number import to_text
from . import fields
from .edges import grouped
from .logs import Given, Logs
from .model import NO_LOG, Arrival, Names, Options, Reading, distinct
from .values import ValueNamer, is_list, labelled

FORMAT, VERSION = "certify-trace", 1
_REMEDY = "If only two of these are neighbours, name them with --columns"


class _KeyRoles(NamedTuple):
    """What each key of a record is for."""

    neighbors: list[Any]  # the keys that hold them
    logged: dict[str, Any]  # role -> key
    unknown: list[Any]


class Records:
    """Turns JSON values and Python objects into arrivals, and notes in `reading` how."""

    def __init__(self, options: Options, reading: Reading) -> None:
        self.options, self.reading = options, reading
        self.plans: dict[tuple[Any, ...], _KeyRoles] = {}
        self.name = ValueNamer(options, reading).name
        self.logs = Logs(reading, strict=True)
        self.filled: Counter[Any] = Counter()  # for each unknown key: how often it has a value,
        self.echoes: Counter[Any] = Counter()  # and how often that is one of the neighbours
        reading.layout = options.layout or "pairs"

    def read(self, values: Iterable[tuple[int, Any]]) -> Iterator[Arrival]:
        """The arrivals in (line, value) pairs. In the edges layout, several values make one."""
        arrivals = filter(None, (self.arrival(value, line) for line, value in values))
        if first := next(arrivals, None):  # the first record settles the layout
            whole = chain([first], arrivals)
            yield from grouped(whole) if self.reading.layout == "edges" else whole
        self.warn_of_echoes()

    def warn_of_echoes(self) -> None:
        """An unknown field that keeps naming one of its arrival's neighbours is a decision."""
        for key, count in self.echoes.items():
            if 4 * count >= 3 * self.filled[key]:
                fields.ignore(self.reading, "field", str(key), suspect=True)

    def arrival(self, value: Any, line: int) -> Arrival | None:
        """None for a header. In the edges layout the neighbours are (online, offline)."""
        try:
            if type(value) not in (dict, list, tuple):
                value = labelled(value)
            if isinstance(value, dict | Mapping):
                return self._header(value, line) if "format" in value else self._record(value, line)
            if not is_list(value):
                raise CertifyError(f"{quote(value)} is not a list of neighbours or a record")
            self.reading.columns = self.reading.columns or "each list holds the neighbours"
            names = list(map(self.name, self._chosen(value)))
            if line == 1 and len(names) == 2 and fields.named_groups(names):
                self.reading.warn(f"{quote(names)} looks like a header, but was read as an arrival")
            return line, self._neighbors(names, line), NO_LOG
        except CertifyError as error:
            error.line = line
            raise

    def _chosen(self, value: Iterable[Any]) -> list[Any]:
        items = list(value)
        if columns := self.options.columns:
            if not all(c in map(str, range(1, len(items) + 1)) for c in columns):
                raise CertifyError(f"--columns must be positions from 1 to {len(items)} here")
            self.reading.columns = f"neighbours in positions {columns[0]} and {columns[1]}"
            for position in set(range(1, len(items) + 1)) - set(map(int, columns)):
                self.reading.ignore(f"position {position}")
            return [items[int(column) - 1] for column in columns]
        if len(items) == 3 and isinstance(items[2], Mapping):  # networkx's (u, v, attributes)
            for key in items.pop():
                fields.ignore(self.reading, "attribute", str(key))
        if len(items) == 2 and isinstance(items[0], tuple) != isinstance(items[1], tuple):
            self.reading.warn("a tuple beside a plain name was read as one vertex, not as two")
        return items

    def _neighbors(self, names: list[str], line: int) -> Names:
        if self.reading.layout == "pairs":
            return distinct(names, line, self.reading, _REMEDY)
        if len(names) != 2:
            raise CertifyError("an edge is an online vertex and an offline vertex")
        return tuple(names)

    def _header(self, record: Mapping[Any, Any], line: int) -> Arrival | None:
        if record["format"] == "certify-certificate":
            raise CertifyError("this is a certificate, not a trace; give it to `certify check`")
        if fields.neighbor_positions(list(map(str, record))):
            return self._record(record, line)
        if record["format"] != FORMAT:
            raise CertifyError(f"the format {quote(record['format'])} is not {FORMAT}")
        if type(version := record.get("version", VERSION)) is not int or version != VERSION:
            raise CertifyError(f"trace version {quote(version)} is unknown; this reads {VERSION}")
        self.declare(record.get("algorithm"))
        self.reading.header = self.reading.header or line
        for key in record.keys() - {"format", "version", "algorithm", "seed"}:
            fields.ignore(self.reading, "header field", str(key))
        return None

    def declare(self, algorithm: Any) -> None:
        """Note the algorithm that a header names, if it names one."""
        if algorithm is not None:
            algorithms.named(algorithm)
        if algorithm and self.reading.algorithm not in (None, algorithm):
            raise CertifyError("this header names another algorithm than the first one does")
        self.reading.algorithm = algorithm or self.reading.algorithm

    def _plan(self, record: Mapping[Any, Any]) -> _KeyRoles:
        keys, reading = list(record), self.reading
        names = list(map(str, keys))
        positions = fields.neighbor_positions(names, None if self.options.columns else reading)
        if columns := self.options.columns:
            if not set(columns) <= set(names):
                raise CertifyError(f"--columns must name two of the keys {quote(names)}")
            positions = [names.index(column) for column in columns]
        if not positions:
            raise CertifyError(
                f"none of the keys {quote(names)} holds the neighbours; call one 'neighbors', "
                "or name two with --columns"
            )
        if [fields.role(names[p]) for p in positions] == ["online", "offline"]:
            if is_list(record[keys[positions[1]]]):
                del positions[0]
            elif not self.options.layout:
                if not self.plans and not reading.columns:
                    reading.layout = "edges"
                if reading.layout != "edges":
                    raise CertifyError("this record is an edge, but those before it are arrivals")
        logged: dict[str, Any] = {}
        unknown = []
        for position, (name, role) in enumerate(
            zip(names, fields.roles(names, positions), strict=True)
        ):
            if position in positions:
                continue
            if role in logged:
                raise CertifyError(f"{quote(name)} and {quote(logged[role])} mean the same")
            if role in fields.LOG_ROLES and reading.layout == "pairs":
                logged[role] = keys[position]
            else:
                fields.ignore(reading, "field", name)
                if role is None and len(self.plans) < 100:
                    unknown.append(keys[position])
                if isinstance(inner := record[keys[position]], Mapping):
                    for key in filter(fields.looks_logged, map(str, inner)):
                        fields.ignore(reading, "field", f"{name}.{key}", suspect=True)
        holders = " and ".join(quote(names[p]) for p in positions)
        reading.columns = reading.columns or f"neighbours in {holders}"
        return _KeyRoles([keys[p] for p in positions], logged, unknown)

    def _record(self, record: Mapping[Any, Any], line: int) -> Arrival:
        if (plan := self.plans.get(keys := tuple(record))) is None:
            plan = self._plan(record)
            if len(self.plans) < 1000:
                self.plans[keys] = plan
        items = [record[key] for key in plan.neighbors]
        if len(items) == 1:
            if not (type(items[0]) is list or is_list(items[0])):
                raise CertifyError(f"{quote(plan.neighbors[0])} must be a list of names")
            items = items[0]
        names = [self.name(item) for item in items]
        neighbors = self._neighbors(names, line)
        for key in plan.unknown:
            if isinstance(item := record[key], str | int) and item not in ("", -1):
                self.filled[key] += 1
                if to_text(item) in neighbors:
                    self.echoes[key] += 1
        if not plan.logged:
            return line, neighbors, NO_LOG
        given = {role: record[key] for role, key in plan.logged.items()}
        matched = self._decision(given.pop("matched"), names) if "matched" in given else None
        texts = {role: self._given(value) for role, value in given.items()}
        return line, neighbors, self.logs.log(matched, texts, names, neighbors)

    def _decision(self, choice: Any, names: list[str]) -> str:
        if choice is None or (type(choice) is str and choice in names):
            return choice or ""
        if isinstance(choice, bool):
            raise CertifyError("matched must be the neighbour that was taken, or null")
        minus_one = not is_list(choice) and to_text(choice) in ("-1", "-1.0")
        return "" if minus_one and "-1" not in names else self.name(choice)

    def _given(self, value: Any) -> Given:
        if isinstance(value, str):
            return value
        if isinstance(value, dict | Mapping):
            named = {self.name(name): _text(item) for name, item in value.items()}
            if len(named) != len(value):
                raise CertifyError("two keys of a logged value name the same vertex")
            return named
        return list(map(_text, value)) if is_list(value) else _text(value)


def _text(value: Any) -> str:
    return value if isinstance(value, str) else "" if value is None else to_text(value)
