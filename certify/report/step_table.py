"""The table of an audit's steps, in every format. Rows are made as they are read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from markupsafe import Markup

from ..algorithms.levels import CAP
from ..auditing.explain import in_words
from ..auditing.failure import Failure
from ..auditing.step_cache import once_for_each_transition
from ..auditing.steps import AuditedStep, case_of
from ..kernel.checked_step import CheckedStep
from ..kernel.conditions import EDGE_COVERED, PRIMAL_PAYS
from ..kernel.exact import Bounds
from ..notation import pretty
from ..number import Number
from ..sentences import Sentence, say
from . import abbreviate, escape, step_records
from .formats import WIDTH, Form, checked_digits
from .grid import Cell, Column, Grid, MathText, Name, in_groups, text_lines, width_of
from .latex_prose import prose
from .sentence_formats import HtmlSetter, LatexSetter, PlainSetter
from .step_records import first_two
from .table import Table, grid_pieces

_PLACES = 6
_STEP, _HOLDS = Column("step", "step", "step"), Column("holds", "holds", "holds")
_WITH_LEVELS = [
    Column("neighbor1", "vertex 1", "$i_1$"),
    Column("neighbor2", "vertex 2", "$i_2$"),
    Column("case", "case", "case"),
    Column("levels", "levels", "levels"),
]
_WITH_FLOWS = [
    Column("neighbors", "neighbours", "neighbours"),
    Column("into", "get a flow", "get a flow"),
]
_COIN = Column("coin", "coin", "coin")
_NAMES_WIDTH = {"latex": 16, "markdown": 40, "plain": 30}  # of the column of all neighbours
_GAINS = [Column("delta_p", "ΔP", r"$\Delta P$"), Column("delta_d", "ΔD", r"$\Delta D$")]
_BOTH_ALPHAS = [Column("alpha1", "α1", r"$\alpha_1$"), Column("alpha2", "α2", r"$\alpha_2$")]
_LEAST_ALPHA = [Column("alpha", "least α", r"least $\alpha$")]
_BETA = Column("beta", "β", r"$\beta$")


def _target(step: CheckedStep) -> str:
    """What α + β must reach."""
    return abbreviate.ratio_name(step.claim.ratio) + ("·w" if step.claim.is_weighted else "")


def _change(step: CheckedStep) -> MathText:
    """The levels before and after; or a biased coin; or else how many neighbours get a flow."""
    if not (flows := step.amounts.flows):
        return MathText("")
    if step.levels:
        return MathText(f"{','.join(map(str, step.levels.old))} → {step.levels.new}")
    if step.claim.has_biased_coins:
        return MathText("" if step.coin is None else abbreviate.decimals(Bounds(step.coin), 4))
    return MathText(f"{sum(flow > 0 for flow in flows)} of {len(flows)}")


@once_for_each_transition
def _margins(step: CheckedStep, places: int) -> tuple[MathText, ...]:
    """The change; then ΔP ≥ ΔD and α + β ≥ ratio in decimals, each with its margin."""
    payment, edge = step.payment, step.weakest_edge
    gains = (abbreviate.decimals(side, places) for side in (payment.left, payment.right))
    sign = abbreviate.relation(payment)
    cells = [f" {sign} ".join(gains), abbreviate.margin(payment.margin, places), "", ""]
    if edge:
        ratio, sign = _target(step), abbreviate.relation(edge)
        cells[2] = f"{abbreviate.decimals(edge.left, places)} {sign} {ratio}"
        cells[3] = abbreviate.margin(edge.margin, places)
    return (_change(step), *map(MathText, cells))


@once_for_each_transition
def _values(step: CheckedStep) -> tuple[Cell, ...]:
    """The change; then ΔP, ΔD, both α or else the least, and β."""
    numbers = list(map(Number, step.values.alphas))
    alphas = first_two(numbers) if step.levels else [min(numbers, default=None)]
    gains = Number(step.payment.left), Number(step.payment.right)
    return (_change(step), *gains, *alphas, Number(step.values.beta))


def _mark(audited: AuditedStep) -> str:
    if not audited.holds:
        return "FAILS"
    return "yes*" if audited.needs_tolerance else "yes"


class StepTable(Table):
    """The steps that `steps` gives, afresh at each call.

    `exact` shows values in place of margins, and `digits` sets the places of those. A `failure` of
    the whole audit gets a note, unless a row shows it.
    """

    def __init__(
        self,
        steps: Callable[[], Iterable[AuditedStep]],
        exact: bool = False,
        digits: int | None = None,
        failure: Failure | None = None,
    ) -> None:
        self.steps, self.exact, self.failure = steps, exact, failure
        self.digits = checked_digits(digits)

    @cached_property
    def _first(self) -> CheckedStep | None:
        return next((audited.checked for audited in self.steps()), None)

    @property
    def _has_levels(self) -> bool:
        return self._first is None or self._first.levels is not None

    def _columns(self) -> list[Column]:
        arrival = _WITH_LEVELS if self._has_levels else _WITH_FLOWS
        if self._first and self._first.claim.has_biased_coins:
            arrival = [arrival[0], _COIN]
        if self.exact:
            alphas = _BOTH_ALPHAS if self._has_levels else _LEAST_ALPHA
            return [_STEP, *arrival, *_GAINS, *alphas, _BETA, _HOLDS]
        ratio = _target(self._first) if self._first else "R"
        margins = [
            Column("payment", "ΔP ≥ ΔD", r"$\Delta P \ge \Delta D$"),
            Column("slack", "margin", "margin"),
            Column("edge", f"α + β ≥ {ratio}", prose(f"$α + β$ $≥ {ratio}$")),
            Column("cover", "margin", "margin"),
        ]
        return [_STEP, *arrival, *margins, _HOLDS]

    def _unseen_failures(self, audited: AuditedStep) -> list[str]:
        """Why a step fails, in words, other than by inequalities whose sides the row shows."""
        if not audited.failed:
            return ["it cites the lemma, which is for a lower ratio"]
        shown = () if self.exact else (PRIMAL_PAYS, EDGE_COVERED)
        return [in_words(name) for name in audited.failed if name not in shown]

    def grid(self, form: Form) -> Grid:
        """CSV has every value, exactly. The other formats are for reading."""
        if form.name == "csv":
            keys = step_records.CSV_KEYS + ([] if self._has_levels else step_records.CSV_LISTS)
            if self._first and self._first.claim.is_weighted:
                keys += step_records.CSV_WEIGHTED
            columns = [Column(key, key, key) for key in keys]
            return Grid(columns, lambda: map(step_records.csv_row, self.steps()))
        places = self.digits or _PLACES
        if form.name == "latex":
            places = self.digits or (3 if form.style.page.name == "column" else 4)

        def cells(audited: AuditedStep) -> list[Cell]:
            step, mark = audited.checked, _mark(audited)
            if not audited.holds:
                reasons = "; ".join(self._unseen_failures(audited))
                if form.name == "latex":
                    mark, reasons = r"\textbf{fails}", prose(reasons)
                mark += f": {reasons}" if reasons else ""
            if step.levels:
                arrival = [*first_two(map(Name, audited.names)), case_of(step)]
            else:
                arrival = [Name(abbreviate.names(audited.names, _NAMES_WIDTH[form.name]))]
            middle = _values(step) if self.exact else _margins(step, places)
            return [audited.number, *arrival, *middle, mark]

        return Grid(self._columns(), lambda: map(cells, self.steps()))

    def json_pieces(self) -> Iterator[str]:
        """A list, with a line for each step."""
        opening = "["
        for audited in self.steps():
            yield f"{opening}\n    {step_records.json_line(audited)}"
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
            yield from (
                super().pieces(form) if self.exact else map(self._plain, in_groups(self.steps()))
            )
            yield from (f"{PlainSetter()(note)}\n" for note in self.notes())

    def notes(self) -> list[Sentence]:
        """What R, * and ≈ mean, for those that the table has; and a failure that no row shows."""
        has_bounds, leeway, failure = False, "", self.failure
        for audited in self.steps():
            if levels := audited.checked.levels:
                has_bounds |= levels.cites_lemma or not audited.checked.values.delta_p.is_exact
            if not leeway and audited.holds and audited.needs_tolerance:
                leeway, _ = audited.leeway
            if failure and failure.step == audited.number and not audited.holds:
                failure = None
        notes = []
        if self._first and abbreviate.ratio_name(ratio := self._first.claim.ratio) == "R":
            form = "" if len(pretty(ratio)) < 40 else ":decimal"
            notes += [] if self.exact else [say(f"$R$ is the ratio, ${{{form}}}$.", ratio)]
        if self._first and self._first.claim.is_weighted and not self.exact:
            notes.append(say("$w$ is the weight of the neighbour with the least margin."))
        if self._first and self._first.claim.has_biased_coins:
            notes.append(
                say("The coin is the chance of taking the second neighbour if both are free.")
            )
        if has_bounds:
            words = f"Above level {CAP} only rigorous bounds are kept; $≈0$ has 0 between them."
            notes.append(say(words))
        if leeway:
            notes.append(say(f"* holds only within {leeway}."))
        if failure:
            words = "The verdict is REFUTED at {:text}. {:text}"
            notes.append(say(words, failure.place, failure.cause))
        return notes

    def html_notes(self) -> list[str]:
        """The notes, with their mathematics."""
        return [Markup(HtmlSetter()(note)) for note in self.notes()]

    def _plain(self, steps: list[AuditedStep]) -> str:
        """At most WIDTH columns. The names get what is left, and the case only what they leave."""
        titles = ["step", "neighbours", "case", *(column.title for column in self._columns()[-6:])]
        rows = []
        for audited in steps:
            names, step = escape.terminal(", ".join(audited.names)), audited.checked
            margins = _margins(step, self.digits or _PLACES)
            rows.append([str(audited.number), names, case_of(step), *margins, _mark(audited)])
        widths = [max(map(width_of, set(column))) for column in zip(titles, *rows, strict=True)]
        excess = sum(widths) + 2 * (len(widths) - 1) - WIDTH
        if excess > 0 or not self._has_levels:
            room = max(4, widths[1] - max(0, excess - widths[2] - 2))  # only --digits can need more
            titles[1:3] = ["neighbours" if room >= len("neighbours") else "to"]
            for row, audited in zip(rows, steps, strict=True):
                row[1:3] = [abbreviate.names(audited.names, room)]
        title_line, rule, *lines = text_lines(titles, rows)
        for index, audited in enumerate(steps):
            for words in () if audited.holds else self._unseen_failures(audited):
                lines[index] += f"\n{'':{widths[0]}}  ^ {words}"
        return "\n".join([title_line, rule, *lines, ""])
