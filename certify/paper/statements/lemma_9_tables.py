"""Lemma 9's tables: hold the rows that `certify table` prints against the paper and the kernel."""

from __future__ import annotations

from ...algorithms.alpha import (
    MAX_TRANSITIONS_UPTO,
    MAX_UPTO,
    AlphaRow,
    Split,
    alpha_rows,
    alpha_table,
    splits,
)
from ...export.coq import Datum, ValueList
from ...kernel.errors import Rejected
from ...kernel.exact import ETA, ONE, ZERO, Exact, parse
from ...kernel.rules import half_half as rule
from ...notation import pretty
from ...symbolic import half_half as derived
from ..findings import CHECKED, COMPUTED
from ..statement import Computation, require_equal

LEVELS, SPLIT_LEVELS = MAX_UPTO, MAX_TRANSITIONS_UPTO  # every row that `table` can print for η
OTHER_RATIO, OTHER_LEVELS = "0.7177", 40  # a table for a lower ratio, which ends at level 7
CONFIRMED = 15  # the highest level at which Coq confirms α(k)

# The paper's tables for k = 4…7, as printed. These are expectations: nothing is derived from them.
_COLUMNS = ("x1", "x2", "delta_p", "old_alpha1", "old_alpha2", "alpha", "beta")
_IN_THE_PAPER = {
    (0, 3): "0, 7/8, 1, 0, 11/4 - 3η, η, 0",
    (1, 2): "1/2, 3/4, 5/8, 1 - η, 2 - 2η, η, 0",
    (0, 4): "0, 15/16, 1, 0, η, η, 0",
    (1, 3): "1/2, 7/8, 9/16, 1 - η, 11/4 - 3η, η, 0",
    (2, 2): "1/4, 1/4, 7/16, 2 - 2η, 2 - 2η, η, 0",
    (0, 5): "0, 31/32, 1, 0, η, η, 0",
    (1, 4): "1/2, 15/16, 17/32, 1 - η, η, η, 0",
    (2, 3): "1/4, 1/8, 11/32, 2 - 2η, 11/4 - 3η, η, 0",
    (0, 6): "0, 63/64, 1, 0, η, η, 0",
    (1, 5): "1/2, 31/32, 33/64, 1 - η, η, η, 0",
    (2, 4): "1/4, 1/16, 19/64, 2 - 2η, η, η, 0",
    (3, 3): "1/8, 1/8, 15/64, 11/4 - 3η, 11/4 - 3η, 367/64 - 7η, 8η - 367/64",
}
SLIPS_IN_X = ((2, 2), (2, 3), (2, 4), (3, 3))  # the rows that show 1 − x in place of x

ByColumn = dict[str, Exact | int | str]  # a row's values


def splits_of(*levels: int) -> list[Split]:
    """The rows of `table --transitions` for these levels."""
    return list(splits(alpha_table(max(levels)), ETA, levels))


def _compare(what: str, row: AlphaRow | Split, expected: ByColumn) -> None:
    for column, value in expected.items():
        if (shown := getattr(row, column)) != value:
            raise Rejected(what, f"`certify table` has {column} = {shown}, and not {value}")


def _agree_with_the_paper() -> None:
    rows = splits_of(4, 5, 6, 7)
    require_equal("the rows", [(row.p, row.q) for row in rows], list(_IN_THE_PAPER))
    for row, (levels, text) in zip(rows, _IN_THE_PAPER.items(), strict=True):
        printed = dict(zip(_COLUMNS, map(parse, text.split(", ")), strict=True))
        if levels in SLIPS_IN_X:
            printed |= {"x1": 1 - printed["x1"], "x2": 1 - printed["x2"]}
        _compare(f"the paper's row {levels}", row, dict(printed))


def _swept_deficit(k: int, rows: list[Split], deficits: list[Exact], ratio: Exact) -> Exact:
    """Check the rows of level k by the kernel's rule, and give the largest deficit among them."""
    every_split = [(p, k - 1 - p) for p in range(k) if 2 * p < k]
    require_equal(f"the splits of {k}", [(row.p, row.q) for row in rows], every_split)
    largest, case = ZERO, derived.case_by_splits(k)
    for row in rows:
        y1, y2 = ONE / 2**row.p, ONE / 2**row.q
        d1, d2, gain = deficits[row.p], deficits[row.q], rule.half_half_gain(y1, y2)
        unpaid = d1 + d2 - gain
        left = max(ZERO, unpaid)
        expected: ByColumn = {
            "k": k,
            "case": case,
            "x1": 1 - y1,
            "x2": 1 - y2,
            "delta_p": gain,
            "old_alpha1": ratio - d1,
            "old_alpha2": ratio - d2,
            "alpha": ratio - left,
            "beta": left,
            "delta_d": d1 + d2 - left,
            "slack": left - unpaid,
        }
        _compare(f"the split ({row.p}, {row.q}) for the ratio {pretty(ratio)}", row, expected)
        largest = max(largest, left)
    return largest


def _check_alpha_rows(deficits: list[Exact], ratio: Exact) -> None:
    levels = range(1, len(deficits))
    rows = alpha_rows(alpha_table(levels[-1], ratio), ratio, levels)
    require_equal("the number of rows", len(rows), len(levels))
    for k, row in zip(levels, rows, strict=True):
        expected: ByColumn = {
            "k": k,
            "alpha": ratio - deficits[k],
            "beta": deficits[k],
            "x": 1 - ONE / 2**k,
            "case": derived.case_by_splits(k),
        }
        _compare(f"the level {k} for the ratio {pretty(ratio)}", row, expected)


def _sweep(upto: int, ratio: Exact) -> list[Exact]:
    """Definition 8 with no short cut: the deficits up to a level, from every split."""
    alphas, deficits = alpha_table(upto, ratio), [ratio]
    for k in range(1, upto + 1):
        deficits.append(_swept_deficit(k, list(splits(alphas, ratio, [k])), deficits, ratio))
    return deficits


def _transitions() -> None:
    for k, deficit in enumerate(_sweep(SPLIT_LEVELS, ETA)):
        require_equal(f"the largest deficit at level {k}", deficit, rule.deficit(k))


def _alphas() -> None:
    _check_alpha_rows([rule.deficit(k) for k in range(LEVELS + 1)], ETA)


def _for_another_ratio() -> None:
    ratio = parse(OTHER_RATIO)
    _check_alpha_rows(_sweep(OTHER_LEVELS, ratio), ratio)


def values() -> list[ValueList]:
    """The first values of α(k), for Coq to confirm."""
    rows = alpha_rows(alpha_table(CONFIRMED), ETA, range(CONFIRMED + 1))
    pairs: list[tuple[Datum, Datum]] = [(row.k, row.alpha) for row in rows]
    return [ValueList("alpha_values", "(k, v): α(k) = v, as `certify table` prints it.", pairs)]


COMPUTATIONS = [
    Computation(
        "The paper's four tables are right, but for a slip in the columns for $x$",
        COMPUTED,
        "$k = 4…7$",
        _agree_with_the_paper,
    ),
    Computation(
        "Every row of `table --transitions` follows the kernel's update",
        CHECKED,
        f"$k ≤ {SPLIT_LEVELS}$",
        _transitions,
    ),
    Computation("Every row of `table` has the proved values", CHECKED, f"$k ≤ {LEVELS}$", _alphas),
    Computation(
        f"Both tables are right for the ratio ${OTHER_RATIO}$ too",
        CHECKED,
        f"$k ≤ {OTHER_LEVELS}$",
        _for_another_ratio,
    ),
]
