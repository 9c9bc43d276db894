"""The table of a replay's steps, in every format. Rows are made one at a time, as they are read."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, SupportsIndex, overload

from ..algorithms.levels import CAP
from ..kernel.conditions import EDGE_COVERED, PRIMAL_PAYS
from ..notation import pretty
from ..number import Number
from ..replay.judged import Judged, Row
from ..replay.results import Step
from ..sentences import Sentence, say
from ..traces.model import NO_LOG
from . import escape, short
from .grid import Cell, Column, Formula, Grid, Name, Need, csv_text, padded, width_of
from .latex_cells import BREAK
from .latex_prose import prose
from .setting import HtmlSetter, LatexSetter, PlainSetter
from .table import Form, Table, grid_pieces

WIDTH = 100  # of the plain table
_STEP = Column("step", "step", "step")
_NAMES = [
    Column("neighbor1", "vertex 1", "$i_1$", Need.IF_POSSIBLE),
    Column("neighbor2", "vertex 2", "$i_2$", Need.IF_POSSIBLE),
]
_LEVELS = Column("levels", "levels", "levels", Need.IF_POSSIBLE)
_CASE = Column("case", "case", "case", Need.IF_ROOMY)
_HOLDS = Column("holds", "holds", "holds")
_VALUES = [
    Column("delta_p", "ΔP", r"$\Delta P$"),
    Column("delta_d", "ΔD", r"$\Delta D$"),
    Column("alpha1", "α1", r"$\alpha_1$"),
    Column("alpha2", "α2", r"$\alpha_2$"),
    Column("beta", "β", r"$\beta$"),
]
_CSV_KEYS = (
    "step neighbor1 neighbor2 case delta_p delta_d alpha1 alpha2 beta "
    "level1 level2 level old_alpha1 old_alpha2 slack cover holds failed line"
)
_by_move = lru_cache(maxsize=1 << 13)  # most steps repeat a few moves


def _two(cells: Iterable[Cell]) -> list[Cell]:
    """One cell for each of two neighbours; None for one that is absent."""
    return [*cells, None, None][:2]


def _levels(judged: Judged) -> Formula:
    move = judged.move
    if not move.old:
        return Formula("")
    return Formula(f"{','.join(str(state.level) for state in move.old)} → {move.new[0].level}")


@_by_move
def _margins(judged: Judged, places: int) -> tuple[Formula, ...]:
    """The levels; then ΔP ≥ ΔD and α + β ≥ ratio in decimals, each with its margin."""
    payment, edge = judged.payment, judged.weakest_edge
    gains = (short.decimals(side, places) for side in (payment.left, payment.right))
    cells = [f" {payment.relation} ".join(gains), short.margin(payment.margin, places), "", ""]
    if edge:
        ratio = short.ratio_name(judged.terms.ratio)
        cells[2] = f"{short.decimals(edge.left, places)} {edge.relation} {ratio}"
        cells[3] = short.margin(edge.margin, places)
    return (_levels(judged), *map(Formula, cells))


@_by_move
def _values(judged: Judged) -> tuple[Cell, ...]:
    move = judged.move
    alphas = _two(map(Number, move.alpha))
    return (Number(move.delta_p), Number(move.delta_d), *alphas, Number(move.beta))


@_by_move
def _csv_cells(judged: Judged) -> tuple[str, ...]:
    move, edge = judged.move, judged.weakest_edge
    cells = [
        move.case,
        *_values(judged),
        *_two(state.level for state in move.old),
        move.new[0].level if move.new else None,
        *_two(map(Number, judged.old_alpha)),
        Number(judged.payment.margin),
        None if edge is None else Number(edge.margin),
    ]
    return tuple(map(csv_text, cells))


@_by_move
def _json_members(judged: Judged) -> str:
    """The end of a step's JSON object, from "levels" on, if its log has nothing wrong."""
    record = Step.of(Row(0, 0, (), judged, NO_LOG, None)).to_json()
    for key in "step", "line", "neighbors":
        del record[key]
    return json.dumps(record).removeprefix("{")


def _json(row: Row) -> str:
    if row.wrong:
        return json.dumps(Step.of(row).to_json())
    place = f'"step": {row.step}, "line": {row.line}, "neighbors": {json.dumps(row.names)}'
    return f"{{{place}, {_json_members(row.judged)}"


def _mark(row: Row) -> str:
    if not row.holds:
        return "FAILS"
    return "yes*" if row.judged.needs_tolerance else "yes"


def _unseen_failures(row: Row) -> list[str]:
    """The conditions that fail, other than the two whose sides the row shows."""
    return [name for name in row.failed if name not in (PRIMAL_PAYS, EDGE_COVERED)]


class StepTable(Table):
    """The steps that `rows` gives, afresh at each call. `exact` shows values, not margins."""

    def __init__(self, rows: Callable[[], Iterable[Row]], exact: bool = False) -> None:
        self.rows, self.exact = rows, exact

    def _margin_columns(self) -> list[Column]:
        first = next(iter(self.rows()), None)
        ratio = short.ratio_name(first.judged.terms.ratio) if first else "R"
        return [
            _LEVELS,
            Column("payment", "ΔP ≥ ΔD", r"$\Delta P \ge$ $\Delta D$"),
            Column("slack", "margin", "margin"),
            Column("edge", f"α + β ≥ {ratio}", prose(f"$α + β ≥$ ${ratio}$"), Need.IF_ROOMY),
            Column("cover", "margin", prose("$α + β$") + BREAK + prose(f"${{}}− {ratio}$")),
        ]

    def grid(self, form: Form) -> Grid:
        """CSV has every value, exactly. The other formats are for reading."""
        if form.name == "csv":
            columns = [Column(key, key, key) for key in _CSV_KEYS.split()]
            return Grid(columns, lambda: map(_csv_row, self.rows()))
        places = {"column": 3, "slide": 4}.get(form.style.page.name, 6)
        if form.name == "latex":
            places = min(places, 4)

        def cells(row: Row) -> list[Cell]:
            judged, mark = row.judged, _mark(row)
            if form.name == "latex" and not row.holds:
                mark = r"\textbf{fails}"
            elif form.name != "latex" and (unseen := _unseen_failures(row)):
                mark += f": {'; '.join(unseen)}"
            middle = (_levels(judged), *_values(judged)) if self.exact else _margins(judged, places)
            return [row.step, *_two(map(Name, row.names)), judged.move.case, *middle, mark]

        middle = [_LEVELS, *_VALUES] if self.exact else self._margin_columns()
        return Grid([_STEP, *_NAMES, _CASE, *middle, _HOLDS], lambda: map(cells, self.rows()))

    def json_pieces(self) -> Iterator[str]:
        """A list, with a line for each step."""
        opening = "["
        for row in self.rows():
            yield f"{opening}\n    {_json(row)}"
            opening = ","
        yield "[]\n" if opening == "[" else "\n  ]\n"

    def pieces(self, form: Form) -> Iterator[str]:
        """Below a table for reading come notes on its signs."""
        if form.name in ("csv", "json"):
            yield from super().pieces(form)
        elif form.name == "latex":
            notes = " ".join(map(LatexSetter(), self.notes()))
            yield from grid_pieces(self.grid(form), form, notes=notes)
        elif form.name == "markdown":
            yield from super().pieces(form)
            yield from (f"\n{escape.markdown(PlainSetter()(note))}\n" for note in self.notes())
        else:
            yield from super().pieces(form) if self.exact else self._plain()
            yield from (f"{PlainSetter()(note)}\n" for note in self.notes())

    def notes(self) -> list[Sentence]:
        """What R, * and ≈ mean, for those that the table has."""
        notes: dict[Sentence, None] = {}
        for judged in self._moves():
            ratio = judged.terms.ratio
            if short.ratio_name(ratio) == "R" and not self.exact:
                form = "" if len(pretty(ratio)) < 40 else ":decimal"
                notes[say(f"$R$ is the ratio, ${{{form}}}$.", ratio)] = None
            if judged.accepted and judged.needs_tolerance:
                notes[say("* holds only within the tolerance.")] = None
            if judged.cites_lemma or not judged.move.delta_p.is_exact:
                words = f"Above level {CAP} only rigorous bounds are kept; $≈0$ has 0 between them."
                notes[say(words)] = None
        return list(notes)

    def _repr_html_(self) -> str:
        notes = (f"<p>{HtmlSetter()(note)}</p>" for note in self.notes())
        return super()._repr_html_() + "".join(notes)

    def _moves(self) -> Iterator[Judged]:
        """The rows' moves, most of them only once."""
        seen: set[Judged] = set()
        for row in self.rows():
            if row.judged not in seen:
                if len(seen) > 1 << 13:
                    seen.clear()
                seen.add(row.judged)
                yield row.judged

    def _plain(self) -> Iterator[str]:
        """At most WIDTH columns. The names get what is left, and the case only what they leave."""
        titles = ["step", "neighbours", "case"]
        titles += [*(column.title for column in self._margin_columns()), "holds"]
        widths = list(map(len, titles))
        for row in self.rows():
            widths[0] = max(widths[0], len(str(row.step)))
            widths[1] = max(widths[1], width_of(escape.terminal(", ".join(row.names))))
        for judged in self._moves():
            texts = judged.move.case, *_margins(judged, 6)
            widths[2:-1] = map(max, widths[2:-1], map(len, texts))
        with_case = sum(widths) + 2 * (len(widths) - 1) <= WIDTH
        if not with_case:
            del titles[2], widths[2]
            widths[1] -= max(0, sum(widths) + 2 * (len(widths) - 1) - WIDTH)
            titles[1] = titles[1] if widths[1] >= len(titles[1]) else "to"

        @_by_move
        def middle(judged: Judged) -> str:
            cells = (judged.move.case, *_margins(judged, 6)) if with_case else _margins(judged, 6)
            return "  ".join(map(str.ljust, cells, widths[2:]))

        yield "  ".join(map(str.ljust, titles, widths)).rstrip() + "\n"
        yield "  ".join("-" * width for width in widths) + "\n"
        for row in self.rows():
            names = padded(short.names(row.names, widths[1]), widths[1])
            yield f"{row.step:<{widths[0]}}  {names}  {middle(row.judged)}  {_mark(row)}\n"
            for name in () if row.holds else _unseen_failures(row):
                yield f"{'':{widths[0]}}  ^ fails: {name}\n"


def _csv_row(row: Row) -> Sequence[Cell]:
    holds, failed = ("true", "") if row.holds else ("false", "; ".join(row.failed))
    names = [*map(escape.spreadsheet, row.names), "", ""][:2]
    return (str(row.step), *names, *_csv_cells(row.judged), holds, failed, str(row.line))


class Steps(list[Step]):
    """A list of steps that is also a table."""

    def table(self, exact: bool = False) -> StepTable:
        """The steps as a table to `render`. `exact` shows values in place of the margins."""
        return StepTable(lambda: map(Step.row, self), exact)

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    @overload
    def __getitem__(self, index: SupportsIndex) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Steps: ...
    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return Steps(found) if isinstance(index, slice) else found
