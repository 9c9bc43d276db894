"""Open and write the files of level tables. The kernel's reader says what their format is."""

from __future__ import annotations

import json
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from .. import files, witnesses
from ..kernel.level_tables import reading
from ..kernel.level_tables.model import LevelTable, Positions, TableRow, subsets, word
from ..notation import rounded
from ..rational import to_exact

_DECIMAL_PLACES = 20  # a number that needs more is written as a fraction
_read_once = lru_cache(maxsize=2)(reading.read)  # `verify` asks for its table several times


def read_level_table(path: files.Path) -> LevelTable:
    """The table in a file, whose conditions are not yet checked."""
    with files.named(path), files.reading(path) as stream:
        return _read_once(stream.read(reading.MAX_BYTES + 1))


def shipped_path() -> files.Path:
    """Where the table of the statement degree-3-algorithm is."""
    return witnesses.PROOFS / witnesses.LEVEL_TABLE


def number_text(value: Fraction) -> str:
    """A number, exactly: as a decimal if it is a short one."""
    if 10**_DECIMAL_PLACES % value.denominator:
        return str(value)
    return rounded(to_exact(value), _DECIMAL_PLACES).rstrip("0").rstrip(".")


def _texts(numbers: Mapping[Any, Fraction]) -> dict[str, str]:
    return {str(key): number_text(value) for key, value in numbers.items()}


def _row(row: TableRow) -> dict[str, Any]:
    sets: list[Positions] = subsets(range(len(row.before)), least=1)
    chances = dict(row.law)
    law = {word(each): chances[each] for each in sets if each in chances}
    return {
        "before": row.before,
        **({"law": _texts(law)} if law else {}),
        "after": row.after,
        "pick": {
            word(free): [number_text(row.pick[free][at]) for at in sorted(free)]
            for free in sets
            if len(free) > 1
        },
        "cover": {word(kept): _texts(row.cover[kept]) for kept in sets[:-1]},
    }


def as_text(table: LevelTable) -> str:
    """The file of a table, with one line for each level and for each row."""
    head = {
        "format": reading.FORMAT,
        "version": reading.VERSION,
        "degree": table.degree,
        "ratio": number_text(table.ratio),
        "clean_levels": table.clean_levels,
    }
    lists = {
        "levels": [_texts(values._asdict()) for values in table.levels],
        "rows": list(map(_row, table.rows)),
    }
    fields = [f'"{key}": {json.dumps(value)}' for key, value in head.items()]
    for key, items in lists.items():
        lines = ",\n".join(f"  {json.dumps(item)}" for item in items)
        fields.append(f'"{key}": [\n{lines}\n]')
    return "{\n" + ",\n".join(fields) + "\n}\n"
