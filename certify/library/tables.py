"""`certify.alpha` and `certify.table`: from an author's choice of rows and columns to a table."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from functools import partial
from typing import overload

from ..algorithms.alpha import MAX_TRANSITIONS_UPTO, MAX_UPTO, alpha_table, finite_table
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import ETA, Exact
from ..number import Number, checked_integer
from ..report.alpha_tables import Alphas, TableByLevel, Transitions
from ..report.degree_table import MAX_DEGREE, Degrees
from ..report.formats import checked_digits
from .arguments import positive_number

Selection = str | int | Iterable[int]


def alpha(k: int) -> Number:
    """α(k) of Definition 8, exactly."""
    if isinstance(k, bool) or not hasattr(k, "__index__"):
        raise CertifyError(f"the level {quote(k)} is not an integer")
    return Number(alpha_table(operator.index(k))[-1])


@overload
def table(
    upto: int | None = None,
    *,
    transitions: bool = False,
    ratio: object = None,
    rows: Selection | None = None,
    digits: int | None = None,
    show: str | Iterable[str] | None = None,
    degrees: None = None,
) -> TableByLevel: ...


@overload
def table(
    *, degrees: Selection, digits: int | None = None, show: str | Iterable[str] | None = None
) -> Degrees: ...


def table(
    upto: int | None = None,
    *,
    transitions: bool = False,
    ratio: object = None,
    rows: Selection | None = None,
    digits: int | None = None,
    show: str | Iterable[str] | None = None,
    degrees: Selection | None = None,
) -> TableByLevel | Degrees:
    """The table of α(k), or of the `transitions` to each level. Its `render` gives any format.

    `rows` are levels, a text such as '1-3,7', or 'spine'. `show` names the columns, and `digits`
    the decimal places. With a `ratio` below η, it is the best table for that ratio. With `degrees`,
    such as '2-10', it is the table of the fractional and the integral bound at each degree.
    """
    if degrees is None:
        return _level_table(
            upto, transitions, positive_number("ratio", ratio) or ETA, rows, digits, show
        )
    about_levels = {"upto": upto, "transitions": transitions or None, "ratio": ratio, "rows": rows}
    for name, value in about_levels.items():
        if value is not None:
            raise CertifyError(f"--{name} does not go with --degrees")
    listed = _listed("degrees", degrees, range(2, MAX_DEGREE + 1), "a list such as 2-10,100")
    return Degrees(listed, _columns(show), checked_digits(digits))


def _listed(option: str, given: Selection, allowed: range, expected: str) -> list[int]:
    """The numbers of a text such as 1-3,7,15, or some integers, in rising order.

    `expected` tells the user what the option takes.
    """
    checked = partial(checked_integer, option, limit=allowed[-1], least=allowed[0])
    numbers: set[int] = set()
    if isinstance(given, str):
        for part in given.split(","):
            span = re.fullmatch(r" *([0-9]{1,18})(?: *- *([0-9]{1,18}))? *", part)
            if not span or int(span[1]) > int(span[2] or span[1]):
                raise CertifyError(f"--{option} is {expected}; not {quote(given)}")
            first, last = checked(int(span[1])), checked(int(span[2] or span[1]))
            numbers.update(range(first, last + 1))
    else:
        several = given if isinstance(given, Iterable) else [given]
        numbers.update(map(checked, several))
    if not numbers:
        raise CertifyError(f"--{option} names no row")
    return sorted(numbers)


def _columns(show: str | Iterable[str] | None) -> list[str] | None:
    if show is None:
        return None
    if not isinstance(show, Iterable):
        raise CertifyError(f"--show takes columns such as k,alpha; not {quote(show)}")
    keys = [str(key).strip() for key in (show.split(",") if isinstance(show, str) else show)]
    if not keys or len(set(keys)) < len(keys):
        raise CertifyError("--show must name at least one column, and none twice")
    return keys


def _level_table(
    upto: int | None,
    transitions: bool,
    ratio: Exact,
    rows: Selection | None,
    digits: int | None,
    show: str | Iterable[str] | None,
) -> TableByLevel:
    if ratio > ETA:
        raise CertifyError("no table proves a ratio above η; `certify verify --ratio` shows why")
    limit = MAX_TRANSITIONS_UPTO if transitions else MAX_UPTO
    upto = None if upto is None else checked_integer("upto", upto, limit)
    digits = checked_digits(digits)
    last_dip = None if ratio == ETA else len(finite_table(ratio)) - 1
    is_spine = isinstance(rows, str) and rows == "spine"
    if rows is None or is_spine:
        usual = min(last_dip, limit) if last_dip else 7 if transitions else 16
        levels = list(range(1, (upto or usual) + 1))
        if is_spine:
            levels = [k for k in levels if (k + 1).bit_count() == 1]
    else:
        levels = _listed("rows", rows, range(1, limit + 1), "spine, or levels such as 1-3,7,15")
        if upto and levels[-1] > upto:
            raise CertifyError(f"--rows names k = {levels[-1]}, which is past --upto {upto}")
    kind = Transitions if transitions else Alphas
    table = kind(alpha_table(levels[-1], ratio), ratio, levels, _columns(show), digits)
    if last_dip and levels[-1] < last_dip:
        table.notes.append(f"this table is cut short: its last dip is at k = {last_dip}")
    return table
