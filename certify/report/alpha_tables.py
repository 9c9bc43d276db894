"""The table of α(k), and the paper's tables of the transitions that lead to each level k.

This only sets the rows of `algorithms/alpha.py`, each of which `certify verify` checks.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any

from ..algorithms.alpha import AlphaRow, Split, alpha_rows, splits
from ..kernel.exact import Exact
from ..notation import decimal
from ..number import Number
from .formats import Form
from .grid import Approximate, Cell, Column, Grid
from .table import RecordTable, grid_pieces

LevelRow = AlphaRow | Split  # has an attribute for the key of each column
_DECIMAL = "_decimal"  # ends the key of the column that shows another one in decimals
_K, _CASE = Column("k", "k", "$k$"), Column("case", "case", "case")


def _in_both_forms(key: str, title: str, latex: str, rounded: str = "") -> list[Column]:
    """A value's exact column, and the one in decimals, whose plain title may be `rounded`."""
    return [
        Column(key, title, latex),
        Column(key + _DECIMAL, rounded or f"{title} ≈", latex.removesuffix("$") + r"\approx$"),
    ]


class TableByLevel(RecordTable):
    """A table over some levels k. `values` are α(0), α(1), … up to the last of them."""

    def __init__(
        self,
        values: list[Exact],
        ratio: Exact,
        levels: Sequence[int],
        show: Sequence[str] | None = None,
        digits: int | None = None,
    ) -> None:
        super().__init__(show, digits)
        self.values, self.ratio, self.levels = values, ratio, levels
        self._number = lru_cache(maxsize=1 << 12)(self._number_json)

    def _grid(self, keys: Sequence[str], entries: Callable[[], Sequence[LevelRow]]) -> Grid:
        return Grid(
            self._columns(keys),
            lambda: ([self._cell(entry, key) for key in keys] for entry in entries()),
        )

    def _cell(self, entry: LevelRow, key: str) -> Cell:
        value: int | str | Exact = getattr(entry, key.removesuffix(_DECIMAL))
        if not isinstance(value, Exact):
            return value
        return Approximate(Number(value), self.digits) if key.endswith(_DECIMAL) else Number(value)

    def _number_json(self, value: Exact) -> dict[str, str | None]:
        record = Number(value).to_json()
        if self.digits:
            record["decimal"] = decimal(value, self.digits)
        return record

    def _json(self, entry: LevelRow, keys: Sequence[str]) -> dict[str, Any]:
        record: dict[str, Any] = {}
        for key in keys:
            value = record[key] = getattr(entry, key.removesuffix(_DECIMAL))
            if isinstance(value, Exact):
                number = self._number(value)
                record[key] = number["decimal"] if key.endswith(_DECIMAL) else dict(number)
        return record


class Alphas(TableByLevel):
    """α(k), β = ratio − α(k) and the paper's case."""

    COLUMNS = (
        _K,
        *_in_both_forms("alpha", "α(k)", r"$\alpha(k)$", "α in decimals"),
        *_in_both_forms("beta", "β", r"$\beta$", "β in decimals"),
        *_in_both_forms("x", "x", "$x$", "x in decimals"),
        _CASE,
    )
    _USUAL = "k alpha alpha_decimal beta beta_decimal case"
    _BY_FORMAT = (
        ("plain", "k case alpha_decimal beta_decimal alpha beta"),  # the long values come last
        ("latex", "k alpha alpha_decimal beta_decimal case"),
    )

    def _entries(self) -> list[AlphaRow]:
        return alpha_rows(self.values, self.ratio, self.levels)

    def grid(self, form: Form) -> Grid:
        """The columns that were asked for, or else those that suit the format."""
        usual = dict(self._BY_FORMAT).get(form.name, self._USUAL)
        return self._grid(self.show or usual.split(), self._entries)

    def _records(self) -> Iterator[dict[str, Any]]:
        keys = self.show or ["k", "alpha", "beta", "case"]
        return (self._json(entry, keys) for entry in self._entries())


class Transitions(TableByLevel):
    """For each k, every pair of levels p ≤ q that leads to it, and the dual update on that pair."""

    COLUMNS = (
        _K,
        Column("p", "p", "$p$"),
        Column("q", "q", "$q$"),
        *_in_both_forms("x1", "x1", "$x_1$"),
        *_in_both_forms("x2", "x2", "$x_2$"),
        *_in_both_forms("delta_p", "ΔP", r"$\Delta P$"),
        *_in_both_forms("old_alpha1", "old α1", r"old $\alpha_1$"),
        *_in_both_forms("old_alpha2", "old α2", r"old $\alpha_2$"),
        *_in_both_forms("alpha", "new α", r"new $\alpha$"),
        *_in_both_forms("beta", "β", r"$\beta$"),
        _CASE,
        *_in_both_forms("delta_d", "ΔD", r"$\Delta D$"),
        *_in_both_forms("slack", "ΔP - ΔD", r"$\Delta P - \Delta D$"),
    )
    _AS_IN_THE_PAPER = ("x1", "x2", "delta_p", "old_alpha1", "old_alpha2", "alpha", "beta")

    @cached_property
    def _entries(self) -> list[Split]:
        return list(splits(self.values, self.ratio, self.levels))

    def _usual_keys(self, form: Form) -> list[str]:
        """The columns between k and the case. CSV and LaTeX have only those of the paper."""
        ending = _DECIMAL if self.digits else ""
        keys = ["p", "q", *(key + ending for key in self._AS_IN_THE_PAPER)]
        if form.name in ("csv", "latex"):
            return keys
        return [*keys, "delta_d" + ending, "slack" + _DECIMAL]

    def grid(self, form: Form) -> Grid:
        """All levels in one table. With `digits`, the usual columns are in decimals."""
        keys = self.show or ["k", *self._usual_keys(form), "case"]
        return self._grid(keys, lambda: self._entries)

    def pieces(self, form: Form) -> Iterator[str]:
        """As in the paper, each k has a table of its own, unless the author asks for more."""
        one_table = self.show or form.style.caption or form.style.page.name != "article"
        if one_table or form.name in ("csv", "json"):
            yield from super().pieces(form)
            return
        for k, some in groupby(self._entries, key=lambda entry: entry.k):
            entries = list(some)
            case = "base case" if entries[0].case == "base" else f"Case {entries[0].case}"
            if k != self.levels[0]:
                yield "\n"
            if form.name != "latex":
                yield f"k = {k} ({case})\n\n"
            grid = self._grid(self._usual_keys(form), entries.copy)
            yield from grid_pieces(grid, form, f"$k = {k}$ ({case})")

    def _records(self) -> Iterator[dict[str, Any]]:
        for entry in self._entries:
            if self.show:
                yield self._json(entry, self.show)
                continue
            values = self._json(entry, [*self._AS_IN_THE_PAPER[2:], "delta_d", "slack"])
            yield {
                "k": entry.k,
                "levels": [entry.p, entry.q],
                "delta_p": values["delta_p"],
                "old_alpha": [values["old_alpha1"], values["old_alpha2"]],
                "alpha": values["alpha"],
                "beta": values["beta"],
                "case": entry.case,
                "delta_d": values["delta_d"],
                "slack": values["slack"],
            }
