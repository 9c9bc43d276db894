"""The table of a replay's steps, in every format. Rows are made one at a time, as they are read."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import islice, takewhile
from typing import Any, SupportsIndex, overload

from ..algorithms.levels import CAP
from ..kernel.conditions import EDGE_COVERED, PRIMAL_PAYS
from ..kernel.wording import readable
from ..notation import pretty
from ..number import Number
from ..replay.explain import in_words
from ..replay.flow_judged import FlowJudged
from ..replay.judged import Judged, LevelJudged, Row
from ..replay.results import Failure, Step
from ..sentences import Sentence, say
from ..traces.model import NO_LOG
from . import escape, short
from .grid import Cell, Column, Formula, Grid, Name, Need, csv_text, padded, width_of
from .latex_cells import BREAK
from .latex_prose import prose
from .setting import HtmlSetter, LatexSetter, PlainSetter
from .table import Form, Table, checked_digits, grid_pieces

WIDTH, _PLACES = 100, 6  # of the plain table, and of its decimals
_MOST_REASONS = 3  # for failing rows, below a LaTeX table
_STEP = Column("step", "step", "step")
_NAMES = [
    Column("neighbor1", "vertex 1", "$i_1$", Need.IF_POSSIBLE),
    Column("neighbor2", "vertex 2", "$i_2$", Need.IF_POSSIBLE),
]
_NEIGHBORS = Column("neighbors", "neighbours", "neighbours", Need.IF_POSSIBLE)
_NAMES_WIDTH = {"latex": 16, "markdown": 40, "plain": 30}  # of that one column
_INTO = Column("into", "pours into", "pours into", Need.IF_ROOMY)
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
_FLOW_VALUES = [*_VALUES[:2], Column("alpha", "least α", r"least $\alpha$"), _VALUES[-1]]
_CSV_LISTS = (
    "neighbors old_x flow new_x old_alpha alpha"  # after the others, if there are no levels
)
_CSV_KEYS = (
    "step neighbor1 neighbor2 case delta_p delta_d alpha1 alpha2 beta "
    "level1 level2 level old_alpha1 old_alpha2 slack cover holds failed line"
)
_by_move = lru_cache(maxsize=1 << 13)  # most steps repeat a few moves


def _two(cells: Iterable[Cell]) -> list[Cell]:
    """One cell for each of two neighbours; None for one that is absent."""
    return [*cells, None, None][:2]


def _levels(judged: Judged) -> Formula:
    """The levels before and after; or, if there are none, how many neighbours get a flow."""
    if isinstance(judged, FlowJudged):
        flows = judged.step.flows
        return Formula(f"{sum(flow > 0 for flow in flows)}/{len(flows)}" if flows else "")
    if not isinstance(judged, LevelJudged) or not (move := judged.move).old:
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
    values = judged.values
    alphas = _two(map(Number, values.alpha[:2]))
    return (Number(values.delta_p), Number(values.delta_d), *alphas, Number(values.beta))


def _flow_values(judged: Judged) -> tuple[Cell, ...]:
    values = judged.values
    least_alpha = min(map(Number, values.alpha), default=None)
    return (Number(values.delta_p), Number(values.delta_d), least_alpha, Number(values.beta))


@_by_move
def _csv_cells(judged: Judged) -> tuple[str, ...]:
    edge, levels = judged.weakest_edge, list[Cell]([None] * 3)
    if isinstance(judged, LevelJudged) and judged.levels:
        levels = [*_two(judged.levels), judged.move.new[0].level]
    cells = [
        judged.case,
        *_values(judged),
        *levels,
        *_two(map(Number, judged.values.old_alpha[:2])),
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
    return "yes*" if row.needs_tolerance else "yes"


def _unseen_failures(row: Row) -> list[str]:
    """What fails, in words, other than the two inequalities whose sides the row shows."""
    return [in_words(name) for name in row.failed if name not in (PRIMAL_PAYS, EDGE_COVERED)]


class StepTable(Table):
    """The steps that `rows` gives, afresh at each call.

    `exact` shows values in place of margins, and `digits` sets the places of those. A `failure` of
    the whole replay gets a note, unless a row shows it.
    """

    def __init__(
        self,
        rows: Callable[[], Iterable[Row]],
        exact: bool = False,
        digits: int | None = None,
        failure: Failure | None = None,
    ) -> None:
        self.rows, self.exact, self.failure = rows, exact, failure
        self.digits = checked_digits(digits)

    @cached_property
    def _has_levels(self) -> bool:
        first = next(iter(self.rows()), None)
        return first is None or isinstance(first.judged, LevelJudged)

    def _margin_columns(self) -> list[Column]:
        first = next(iter(self.rows()), None)
        ratio = short.ratio_name(first.judged.terms.ratio) if first else "R"
        return [
            _LEVELS if self._has_levels else _INTO,
            Column("payment", "ΔP ≥ ΔD", r"$\Delta P \ge$ $\Delta D$"),
            Column("slack", "margin", "margin"),
            Column("edge", f"α + β ≥ {ratio}", prose(f"$α + β ≥$ ${ratio}$"), Need.IF_ROOMY),
            Column("cover", "margin", prose("$α + β$") + BREAK + prose(f"${{}}− {ratio}$")),
        ]

    def grid(self, form: Form) -> Grid:
        """CSV has every value, exactly. The other formats are for reading."""
        if form.name == "csv":
            keys = _CSV_KEYS if self._has_levels else f"{_CSV_KEYS} {_CSV_LISTS}"
            columns = [Column(key, key, key) for key in keys.split()]
            return Grid(columns, lambda: map(_csv_row, self.rows()))
        places = self.digits or _PLACES
        if form.name == "latex":
            places = self.digits or (3 if form.style.page.name == "column" else 4)

        values = _values if self._has_levels else _flow_values

        def cells(row: Row) -> list[Cell]:
            judged, mark = row.judged, _mark(row)
            if form.name == "latex" and not row.holds:
                mark = r"\textbf{fails}"
            elif form.name != "latex" and (unseen := _unseen_failures(row)):
                mark += f": {'; '.join(unseen)}"
            if self._has_levels:
                arrival = [*_two(map(Name, row.names)), judged.case]
            else:
                arrival = [Name(short.names(row.names, _NAMES_WIDTH[form.name]))]
            middle = (_levels(judged), *values(judged)) if self.exact else _margins(judged, places)
            return [row.step, *arrival, *middle, mark]

        if self._has_levels:
            arrival, exact = [*_NAMES, _CASE], [_LEVELS, *_VALUES]
        else:
            arrival, exact = [_NEIGHBORS], [_INTO, *_FLOW_VALUES]
        middle = exact if self.exact else self._margin_columns()
        return Grid([_STEP, *arrival, *middle, _HOLDS], lambda: map(cells, self.rows()))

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
            notes = " ".join(map(LatexSetter(), self._reasons() + self.notes()))
            yield from grid_pieces(self.grid(form), form, notes=notes)
        elif form.name == "markdown":
            yield from super().pieces(form)
            yield from (f"\n{escape.markdown(PlainSetter()(note))}\n" for note in self.notes())
        else:
            yield from super().pieces(form) if self.exact else self._plain()
            yield from (f"{PlainSetter()(note)}\n" for note in self.notes())

    def notes(self) -> list[Sentence]:
        """What R, * and ≈ mean, for those that the table has; and a failure that no row shows."""
        notes: dict[Sentence, None] = {}
        for judged in self._moves():
            ratio = judged.terms.ratio
            if short.ratio_name(ratio) == "R" and not self.exact:
                form = "" if len(pretty(ratio)) < 40 else ":decimal"
                notes[say(f"$R$ is the ratio, ${{{form}}}$.", ratio)] = None
            if not self._has_levels:
                break
            if judged.cites_lemma or not judged.values.delta_p.is_exact:
                words = f"Above level {CAP} only rigorous bounds are kept; $≈0$ has 0 between them."
                notes[say(words)] = None
        tolerant = (row for row in self._tolerant_rows() if row.holds and row.needs_tolerance)
        if row := next(tolerant, None):
            notes[say(f"* holds only within {row.leeway[0]}.")] = None
        failure = self.failure
        if failure and not any(row.step == failure.step and not row.holds for row in self.rows()):
            words = "The verdict is REFUTED at {:text}. {:text}"
            notes[say(words, failure.place, failure.cause)] = None
        return list(notes)

    def _tolerant_rows(self) -> Iterator[Row]:
        """The rows, if there is a tolerance."""

        def is_tolerant(row: Row) -> bool:
            return row.judged.terms.tolerance > 0 or row.judged.terms.log_tolerance > 0

        return takewhile(is_tolerant, self.rows())

    def _reasons(self) -> list[Sentence]:
        """Why the first rows fail that do not show it, where there is no room beside them."""
        failing = ((row.step, _unseen_failures(row)) for row in self.rows() if not row.holds)
        unexplained = ((step, words) for step, words in failing if words)
        return [
            say(f"Step {step} fails: {{:text}}.", "; ".join(words))
            for step, words in islice(unexplained, _MOST_REASONS)
        ]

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
        places = self.digits or _PLACES
        titles = ["step", "neighbours", "case"]
        titles += [*(column.title for column in self._margin_columns()), "holds"]
        widths = list(map(len, titles))
        for row in self.rows():
            widths[0] = max(widths[0], len(str(row.step)))
            widths[1] = max(widths[1], width_of(escape.terminal(", ".join(row.names))))
        for judged in self._moves():
            texts = judged.case, *_margins(judged, places)
            widths[2:-1] = map(max, widths[2:-1], map(len, texts))
        with_case = self._has_levels and sum(widths) + 2 * (len(widths) - 1) <= WIDTH
        if not with_case:
            del titles[2], widths[2]
            excess = max(0, sum(widths) + 2 * (len(widths) - 1) - WIDTH)
            widths[1] = max(4, widths[1] - excess)  # only more --digits can make that too wide
            titles[1] = titles[1] if widths[1] >= len(titles[1]) else "to"

        @_by_move
        def middle(judged: Judged) -> str:
            cells = (
                (judged.case, *_margins(judged, places)) if with_case else _margins(judged, places)
            )
            return "  ".join(map(str.ljust, cells, widths[2:]))

        yield "  ".join(map(str.ljust, titles, widths)).rstrip() + "\n"
        yield "  ".join("-" * width for width in widths) + "\n"
        for row in self.rows():
            names = padded(short.names(row.names, widths[1]), widths[1])
            yield f"{row.step:<{widths[0]}}  {names}  {middle(row.judged)}  {_mark(row)}\n"
            for words in () if row.holds else _unseen_failures(row):
                yield f"{'':{widths[0]}}  ^ {words}\n"


def _csv_row(row: Row) -> Sequence[Cell]:
    holds, failed = ("true", "") if row.holds else ("false", "; ".join(row.failed))
    names = [*map(escape.spreadsheet, row.names[:2]), "", ""][:2]
    cells = (str(row.step), *names, *_csv_cells(row.judged), holds, failed, str(row.line))
    return cells if isinstance(row.judged, LevelJudged) else (*cells, *_csv_lists(row))


def _csv_lists(row: Row) -> list[str]:
    """A JSON list in each cell, with an item for each neighbour."""
    values = row.judged.values
    numbers = values.old_x, values.flow, values.new_x, values.old_alpha, values.alpha
    lists = [row.names, *(list(map(readable, each)) for each in numbers)]
    return list(map(escape.json_list, lists))


class Steps(list[Step]):
    """A list of steps that is also a table."""

    def table(self, exact: bool = False, digits: int | None = None) -> StepTable:
        """The steps as a table to `render`. `exact` shows values in place of the margins."""
        return StepTable(lambda: map(Step.row, self), exact, digits)

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    @overload
    def __getitem__(self, index: SupportsIndex) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Steps: ...
    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return Steps(found) if isinstance(index, slice) else found
