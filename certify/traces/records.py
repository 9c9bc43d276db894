"""One JSON value or Python object to one arrival."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import chain
from typing import Any, NamedTuple

from ..algorithms import RATIO
from ..kernel.errors import CertifyError, quote
from ..number import to_text
from . import fields, logs
from .edges import grouped
from .model import NO_LOG, Arrival, Log, Names, Options, Reading, Values, distinct

FORMAT, VERSION = "certify-trace", 1
_REMEDY = "If only two of these are neighbours, name them with --columns"


class Numeral(str):
    """A JSON number with a point or an exponent, kept as it was written."""


class _Plan(NamedTuple):
    neighbors: list[Any]  # the keys that hold them
    logged: dict[str, Any]  # role -> key


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


class Records:
    def __init__(self, options: Options, reading: Reading) -> None:
        self.options, self.reading = options, reading
        self.plans: dict[tuple[Any, ...], _Plan] = {}
        self.objects: dict[str, object] = {}  # names that are neither text nor numbers
        reading.layout = options.layout or "pairs"

    def read(self, values: Iterable[tuple[int, Any]]) -> Iterator[Arrival]:
        arrivals = filter(None, (self.arrival(value, line) for line, value in values))
        if first := next(arrivals, None):  # the first record settles the layout
            whole = chain([first], arrivals)
            yield from grouped(whole) if self.reading.layout == "edges" else whole

    def arrival(self, value: Any, line: int) -> Arrival | None:
        """None for a header. In the edges layout the neighbours are (online, offline)."""
        try:
            if isinstance(value, dict | Mapping):
                return self._header(value, line) if "format" in value else self._record(value, line)
            if not _is_list(value):
                raise CertifyError(f"{quote(value)} is not a list of neighbours or a record")
            self.reading.columns = self.reading.columns or "each list holds the neighbours"
            return line, self._neighbors(list(map(self.name, self._chosen(value))), line), NO_LOG
        except CertifyError as error:
            error.line = line
            raise

    def name(self, value: Any) -> str:
        """A vertex's name as text; empty for a gap."""
        if type(value) is str:
            return "" if value in (self.options.missing or ()) else value
        if value is None:
            return ""
        if isinstance(value, Numeral | float):
            text = str(value)
            if text.lower() == "nan":
                return ""
            if re.fullmatch(r"-?\d{1,15}\.0*|-?\d\.\d{1,20}e\+(0\d|1[0-4])", text):
                whole, rest = divmod(Decimal(text), 1)
                return text if rest else self.name(int(whole))
            return text
        if isinstance(value, bool | list | dict | set):
            raise CertifyError(f"{quote(value)} cannot be the name of a vertex")
        text = to_text(value)
        if text == "-1" and self.options.missing is None:
            self.reading.warn("-1 was read as no vertex. Settle it with --missing=-1 or --missing=")
            return ""
        plain = isinstance(value, str) or hasattr(value, "__index__")
        if not plain and self.objects.setdefault(text, value) != value:
            raise CertifyError(f"two different vertices are both written {quote(text)}")
        return self.name(text)

    def _chosen(self, value: Iterable[Any]) -> list[Any]:
        items = list(value)
        if columns := self.options.columns:
            if not all(str(c) in map(str, range(1, len(items) + 1)) for c in columns):
                raise CertifyError(f"--columns must be positions from 1 to {len(items)} here")
            self.reading.columns = f"neighbours in positions {columns[0]} and {columns[1]}"
            for position in set(range(1, len(items) + 1)) - set(map(int, columns)):
                self.reading.ignore(f"position {position}")
            return [items[int(column) - 1] for column in columns]
        if len(items) == 3 and isinstance(items[2], Mapping):  # networkx's (u, v, attributes)
            for key in items.pop():
                fields.ignore(self.reading, "attribute", str(key))
        return items

    def _neighbors(self, names: list[str], line: int) -> Names:
        if self.reading.layout == "pairs":
            return distinct(names, line, _REMEDY)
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
        if algorithm not in (None, *RATIO):
            raise CertifyError(f"the algorithm {quote(algorithm)} is not {' or '.join(RATIO)}")
        if algorithm and self.reading.algorithm not in (None, algorithm):
            raise CertifyError("this header names another algorithm than the first one does")
        self.reading.algorithm = algorithm or self.reading.algorithm

    def _plan(self, record: Mapping[Any, Any]) -> _Plan:
        keys, reading = list(record), self.reading
        names = list(map(str, keys))
        positions = fields.neighbor_positions(names)
        if columns := self.options.columns:
            if not set(map(str, columns)) <= set(names):
                raise CertifyError(f"--columns must name two of the keys {quote(names)}")
            positions = [names.index(str(column)) for column in columns]
        if not positions:
            raise CertifyError(
                f"none of the keys {quote(names)} holds the neighbours; call one 'neighbors', "
                "or name two with --columns"
            )
        if [fields.role(names[p]) for p in positions] == ["online", "offline"]:
            if _is_list(record[keys[positions[1]]]):
                del positions[0]
            elif not self.options.layout:
                if not self.plans and not reading.columns:
                    reading.layout = "edges"
                if reading.layout != "edges":
                    raise CertifyError("this record is an edge, but those before it are arrivals")
        logged: dict[str, Any] = {}
        for position, name in enumerate(names):
            role = fields.role(name)
            if position in positions:
                continue
            if role in logged:
                raise CertifyError(f"{quote(name)} and {quote(logged[role])} mean the same")
            if role in fields.LOG_ROLES and reading.layout == "pairs":
                logged[role] = keys[position]
            else:
                fields.ignore(reading, "field", name)
        holders = " and ".join(quote(names[p]) for p in positions)
        reading.columns = reading.columns or f"neighbours in {holders}"
        return _Plan([keys[p] for p in positions], logged)

    def _record(self, record: Mapping[Any, Any], line: int) -> Arrival:
        if (plan := self.plans.get(keys := tuple(record))) is None:
            plan = self._plan(record)
            if len(self.plans) < 1000:
                self.plans[keys] = plan
        items = [record[key] for key in plan.neighbors]
        if len(items) == 1:
            if not (type(items[0]) is list or _is_list(items[0])):
                raise CertifyError(f"{quote(plan.neighbors[0])} must be a list of names")
            items = items[0]
        names = list(map(self.name, items))
        neighbors = self._neighbors(names, line)
        if not plan.logged:
            return line, neighbors, NO_LOG
        given = {role: record[key] for role, key in plan.logged.items()}
        return line, neighbors, self._log(given, names, neighbors)

    def _log(self, given: dict[str, Any], names: list[str], neighbors: Names) -> Log:
        strangers: list[tuple[str, str, str]] = []

        def each(field: str) -> Values | None:
            if f"{field}1" in given or f"{field}2" in given:
                if field in given:
                    raise CertifyError(f"{field} is given twice: whole, and for each neighbour")
                value = [given.get(f"{field}{i + 1}") for i in range(len(names))]
            elif field in given:
                value = given[field]
            else:
                return None
            if isinstance(value, dict | Mapping):
                pairs = [(self.name(name), _text(field, item)) for name, item in value.items()]
                strangers.extend(
                    (field, n, text) for n, text in pairs if text and n not in neighbors
                )
                return logs.aligned(field, neighbors, [p for p in pairs if p[0] in neighbors])
            if not _is_list(value):
                return (_text(field, value),) * len(neighbors)
            texts = [_text(field, item) for item in value]
            owners = names if len(texts) == len(names) else neighbors
            if len(texts) != len(owners):
                raise CertifyError(f"{field} has {len(texts)} values for {len(names)} neighbours")
            return logs.aligned(field, neighbors, zip(owners, texts, strict=True))

        matched = None
        if "matched" in given:
            choice = given["matched"]
            if isinstance(choice, bool):
                raise CertifyError("matched must be the neighbour that was taken, or null")
            no_match = not _is_list(choice) and str(choice) in ("-1", "-1.0") and "-1" not in names
            matched = "" if no_match else self.name(choice)
        beta = (_text("beta", given["beta"]) or "0") if "beta" in given else None
        flow, alpha, x = each("flow"), each("alpha"), each("x")
        delta_p = _text("delta_p", given.get("delta_p"))
        return Log(matched, flow, alpha, beta, x, delta_p, tuple(strangers))


def _text(field: str, value: Any) -> str | None:
    if value is None:
        return None
    if (text := to_text(value)).lower() == "nan":
        raise CertifyError(f"{field} is NaN, which is not a number; write null for no value")
    return logs.value(field, text)
