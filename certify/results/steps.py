"""The steps of an audit or a check, as the library gives them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple, SupportsIndex, overload

from ..algorithms.levels import Level
from ..auditing.steps import AuditedStep
from ..kernel.errors import CertifyError
from ..number import Number, as_json, jsonable
from ..report import notebook, step_records, worked_layout
from ..report.formats import Form
from ..report.step_table import StepTable
from ..report.table import finished
from ..report.worked import work_through
from ..report.worked_conditions import in_order


class _KeepsItsRecord:
    """Keeps the audit's record out of a step's `vars` and data frames, and in its copies."""

    __slots__ = ("_audited",)
    _audited: AuditedStep

    def __setstate__(self, state: Any) -> None:
        fields, slots = state if isinstance(state, tuple) else (state, {})
        for name, value in (fields | slots).items():
            object.__setattr__(self, name, value)


@dataclass(frozen=True)
class Step(_KeepsItsRecord):
    """One arrival. `levels` and `old_alpha` are from before it; `level`, `x` and `alpha` after.

    `slack` is ΔP − ΔD, and `cover` is the least α + β − ratio on its edges. It `holds` if the
    kernel accepted it and its logged decision is right. `failed` names the conditions that fail.
    `old_x`, `flow` and `new_x` have a value for each neighbour. Above degree 2, and for a custom
    algorithm, there are no levels and no common `x`. Nor are there with weights. Then `weight` has
    each neighbour's, and Half-Half's `coin` is its chance of taking the second if both are free.
    """

    step: int
    line: int
    neighbors: list[str]
    levels: list[Level]
    level: Level | None
    case: str
    x: Number | None
    delta_p: Number
    delta_d: Number
    alpha: list[Number]
    beta: Number
    old_alpha: list[Number]
    slack: Number
    cover: Number | None
    holds: bool
    failed: list[str]
    old_x: list[Number]
    flow: list[Number]
    new_x: list[Number]
    weight: list[Number] | None = None
    coin: Number | None = None

    @staticmethod
    def of(audited: AuditedStep) -> Step:
        """An audit's record, in the library's numbers."""
        step = Step(**step_records.fields(audited))
        object.__setattr__(step, "_audited", audited)
        return step

    def audited(self) -> AuditedStep:
        """The audit's own record of the step, from which reports are made."""
        if not hasattr(self, "_audited"):
            raise CertifyError("only a step that an audit or a check returned can be shown")
        return self._audited

    def explain(self) -> WorkedStep:
        """The step worked through, as --explain shows it."""
        return WorkedStep(self, work_through(self.audited()))

    def to_json(self) -> dict[str, Any]:
        """The step as plain JSON values."""
        return {key: jsonable(value) for key, value in vars(self).items()}

    def _repr_html_(self) -> str:
        return self.explain()._repr_html_()


class WorkedStep(NamedTuple):
    """A step with its whole calculation. It prints as text, and is mathematics in a notebook."""

    step: Step
    work: worked_layout.Worked

    def in_form(self, form: Form) -> str:
        """In any format but CSV. LaTeX comes without what `finished` adds."""
        if form.name == "csv":
            raise CertifyError("a worked step is no table, so it has no CSV; use --steps N-N")
        if form.name == "json":
            return as_json(self)
        if form.name == "latex":
            return worked_layout.as_latex(self.work, form.style)
        if form.name == "markdown":
            return worked_layout.as_markdown(self.work)
        return worked_layout.as_text(self.work)

    def render(
        self, format: str | None = None, *, fit: str | None = None, standalone: bool = False
    ) -> str:
        """The text that --explain prints with the same options: plain, markdown, latex or json."""
        form = Form.of(format, fit, standalone=standalone)
        return "".join(finished([self.in_form(form)], form))

    def to_json(self) -> dict[str, Any]:
        """The step, each of its conditions with both sides, and the lines of the plain text."""
        conditions = [
            {
                "condition": each.name,
                "neighbor": None if each.neighbor is None else self.step.neighbors[each.neighbor],
                "left": jsonable(each.left),
                "right": jsonable(each.right),
                "margin": jsonable(each.margin),
                "holds": each.holds,
            }
            for each in in_order(self.step.audited().checked)
        ]
        return self.step.to_json() | {"conditions": conditions, "text": self.render().splitlines()}

    def __repr__(self) -> str:
        return self.render().removesuffix("\n")

    def _repr_html_(self) -> str:
        return notebook.framed([worked_layout.as_html(self.work)])


class Steps(list[Step]):
    """A list of steps that is also a table."""

    def table(self, exact: bool = False, digits: int | None = None) -> StepTable:
        """The steps as a table to `render`. `exact` shows values in place of the margins."""
        return StepTable(lambda: map(Step.audited, self), exact, digits)

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    @overload
    def __getitem__(self, index: SupportsIndex) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Steps: ...
    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return Steps(found) if isinstance(index, slice) else found
