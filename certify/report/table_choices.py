"""Turn an author's choice of rows, digits and columns into a table of levels."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from typing import SupportsIndex

from ..algorithms import alpha
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import ETA, Exact
from .alpha_tables import Alphas, LevelTable, Transitions

MAX_DIGITS = 100
Rows = str | int | Iterable[int]


def _count(option: str, value: object, limit: int) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise CertifyError(f"--{option} takes an integer, not {quote(value)}")
    if not 1 <= operator.index(value) <= limit:
        raise CertifyError(f"--{option} must be between 1 and the limit of {limit}")
    return operator.index(value)


def _listed_levels(rows: Rows, limit: int) -> list[int]:
    """The levels of a text such as 1-3,7,15, or of some integers, in rising order."""
    levels: set[int] = set()
    if isinstance(rows, str):
        for part in rows.split(","):
            span = re.fullmatch(r" *([0-9]{1,18})(?: *- *([0-9]{1,18}))? *", part)
            if not span or int(span[1]) > int(span[2] or span[1]):
                raise CertifyError(
                    f"--rows is spine, or levels such as 1-3,7,15; not {quote(rows)}"
                )
            first, last = (_count("rows", int(end), limit) for end in (span[1], span[2] or span[1]))
            levels.update(range(first, last + 1))
    else:
        levels.update(
            _count("rows", k, limit) for k in (rows if isinstance(rows, Iterable) else [rows])
        )
    if not levels:
        raise CertifyError("--rows names no level")
    return sorted(levels)


def _columns(show: str | Iterable[str] | None) -> list[str] | None:
    if show is None:
        return None
    if not isinstance(show, Iterable):
        raise CertifyError(f"--show takes columns such as k,alpha; not {quote(show)}")
    keys = [str(key).strip() for key in (show.split(",") if isinstance(show, str) else show)]
    if not keys or len(set(keys)) < len(keys):
        raise CertifyError("--show must name at least one column, and none twice")
    return keys


def level_table(
    upto: int | None,
    transitions: bool,
    ratio: Exact,
    rows: Rows | None,
    digits: int | None,
    show: str | Iterable[str] | None,
) -> LevelTable:
    """The table that `certify table` prints with these options."""
    if ratio > ETA:
        raise CertifyError("no table proves a ratio above η; `certify verify --ratio` shows why")
    limit = alpha.MAX_TRANSITIONS_UPTO if transitions else alpha.MAX_UPTO
    upto = None if upto is None else _count("upto", upto, limit)
    digits = None if digits is None else _count("digits", digits, MAX_DIGITS)
    last_dip = None if ratio == ETA else len(alpha.finite_table(ratio)) - 1
    is_spine = isinstance(rows, str) and rows == "spine"
    if rows is None or is_spine:
        usual = min(last_dip, limit) if last_dip else 7 if transitions else 16
        levels = list(range(1, (upto or usual) + 1))
        if is_spine:
            levels = [k for k in levels if (k + 1).bit_count() == 1]
    else:
        levels = _listed_levels(rows, limit)
        if upto and levels[-1] > upto:
            raise CertifyError(f"--rows names k = {levels[-1]}, which is past --upto {upto}")
    kind = Transitions if transitions else Alphas
    table = kind(alpha.alpha_table(levels[-1], ratio), ratio, levels, _columns(show), digits)
    if last_dip and levels[-1] < last_dip:
        table.notes.append(f"this table is cut short: its last dip is at k = {last_dip}")
    return table
