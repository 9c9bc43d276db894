"""What `audit` and `check` return. The fields are the keys of the JSON output."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..algorithms.levels import Level, x_of
from ..kernel.claims import CUSTOM, FLOWS_VERSION, LEVELS_VERSION
from ..kernel.errors import CertifyError
from ..notation import plural
from ..number import Number, jsonable, ratio_text
from ..traces.model import Reading
from .judged import LevelJudged, Row

if TYPE_CHECKING:
    from ..report.picture import Picture
    from ..report.step_table import Steps
    from ..report.worked import WorkedStep

LONGEST_REPR = 235  # pytest cuts the middle out of a longer one


@dataclass(frozen=True)
class Failure:
    """The first thing that does not hold. Steps count from 1.

    `cause` is the sentence of the explanation that says what is wrong. If claimed duals fail,
    `left_rule_at` is the first step at which they differ from the paper's by more than rounding.
    """

    step: int | None
    line: int | None
    condition: str
    explanation: list[str]
    cause: str = field(default="", compare=False)
    left_rule_at: int | None = field(default=None, compare=False)
    run: str | None = field(default=None, compare=False)  # if the trace has several

    @property
    def place(self) -> str:
        """Where it is, as in "step 4, line 5"."""
        places = {"step": self.step, "line": self.line}
        place = ", ".join(f"{word} {n}" for word, n in places.items() if n) or "the end"
        return place if self.run is None else f"{place}, in run {self.run}"

    @property
    def background(self) -> list[str]:
        """The explanation without the `cause`, for a place that is headed by that."""
        return [line for line in self.explanation if line != self.cause]

    def summary(self, owner: str) -> str:
        """The failure in one short line, as the repr of an object of the class `owner`."""
        text = f"{owner} refuted at {self.place}: {self.cause}"
        if self.left_rule_at not in (None, self.step):
            text += f" The duals left the paper's rule at step {self.left_rule_at}."
        return f"<{text}>" if len(text) < LONGEST_REPR else f"<{text[:LONGEST_REPR]}…>"

    def to_json(self) -> dict[str, Any]:
        """The failure as plain JSON values."""
        return {
            "step": self.step,
            "line": self.line,
            "condition": self.condition,
            "explanation": list(self.explanation),
            "cause": self.cause,
            "left_rule_at": self.left_rule_at,
            "run": self.run,
        }


class _FromRow:
    """Keeps a step's row out of its fields, `vars` and data frames, and in its copies."""

    __slots__ = ("_row",)
    _row: Row

    def __setstate__(self, state: Any) -> None:
        fields, slots = state if isinstance(state, tuple) else (state, {})
        for name, value in (fields | slots).items():
            object.__setattr__(self, name, value)


@dataclass(frozen=True)
class Step(_FromRow):
    """One arrival. `levels` and `old_alpha` are from before it; `level`, `x` and `alpha` after.

    `slack` is ΔP − ΔD, and `cover` is the least α + β − ratio on its edges. It `holds` if the
    kernel accepted it and its logged decision is right. `failed` names the conditions that fail.
    `old_x`, `flow` and `new_x` have a value for each neighbour. Above degree 2, and for a custom
    algorithm, there are no levels and no common `x`.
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
    old_alpha: list[Number] = field(default_factory=list)
    slack: Number | None = None
    cover: Number | None = None
    holds: bool = False
    failed: list[str] = field(default_factory=list)
    old_x: list[Number] = field(default_factory=list, compare=False)
    flow: list[Number] = field(default_factory=list, compare=False)
    new_x: list[Number] = field(default_factory=list, compare=False)

    @staticmethod
    def of(row: Row) -> Step:
        """A replay's row, in the library's numbers."""
        judged, values = row.judged, row.judged.values
        levels, level = list[Level](), None
        if isinstance(judged, LevelJudged) and judged.levels:
            levels, level = list(judged.levels), judged.move.new[0].level
        step = Step(
            step=row.step,
            line=row.line,
            neighbors=list(row.names),
            levels=levels,
            level=level,
            case=values.case,
            x=None if level is None else Number(x_of(level)),
            delta_p=Number(values.delta_p),
            delta_d=Number(values.delta_d),
            alpha=[Number(alpha) for alpha in values.alpha],
            beta=Number(values.beta),
            old_alpha=[Number(alpha) for alpha in values.old_alpha],
            slack=Number(judged.payment.margin),
            cover=None if judged.weakest_edge is None else Number(judged.weakest_edge.margin),
            holds=row.holds,
            failed=row.failed,
            old_x=[Number(x) for x in values.old_x],
            flow=[Number(flow) for flow in values.flow],
            new_x=[Number(x) for x in values.new_x],
        )
        object.__setattr__(step, "_row", row)
        return step

    def row(self) -> Row:
        """The replay's own record of the step, from which reports are made."""
        if not hasattr(self, "_row"):
            raise CertifyError("only a step that an audit or a check returned can be shown")
        return self._row

    def explain(self) -> WorkedStep:
        """The step worked through, as --explain shows it."""
        from ..report.worked import work_through

        return work_through(self.row())

    def to_json(self) -> dict[str, Any]:
        """The step as plain JSON values."""
        return {
            "step": self.step,
            "line": self.line,
            "neighbors": list(self.neighbors),
            "levels": list(self.levels),
            "level": self.level,
            "case": self.case,
            "x": jsonable(self.x),
            "delta_p": jsonable(self.delta_p),
            "delta_d": jsonable(self.delta_d),
            "alpha": jsonable(self.alpha),
            "beta": jsonable(self.beta),
            "old_alpha": jsonable(self.old_alpha),
            "slack": jsonable(self.slack),
            "cover": jsonable(self.cover),
            "holds": self.holds,
            "failed": list(self.failed),
            "old_x": jsonable(self.old_x),
            "flow": jsonable(self.flow),
            "new_x": jsonable(self.new_x),
        }

    def _repr_html_(self) -> str:
        return self.explain()._repr_html_()


@dataclass(frozen=True, repr=False)
class CheckResult:
    """`ratio` is the bound on α + β. If misses passed under a tolerance, it is no more than
    `certified_ratio`, so a verified result always means P ≥ ratio·OPT.

    `target_ratio` is the bound before any such lowering. `required_ratio` is what the caller of
    `check` demanded, or what a refuted result falls short of. `steps`, `worked_step` and `picture`
    are None unless asked for.
    No arrival has more than `degree` neighbours. `overflow` is the largest load or pour if a
    tolerance let one pass above 1, and otherwise 1.
    """

    verdict: str
    algorithm: str
    ratio: Number
    arrivals: int
    offline: int
    primal: Number | None
    dual: Number | None
    first_failure: Failure | None
    certified_ratio: Number | None
    tolerance: Number
    largest_miss: Number
    assumptions: list[str]
    warnings: list[str]
    reading: Reading | None
    target_ratio: Number | None = field(default=None, kw_only=True, compare=False)
    required_ratio: Number | None = field(default=None, kw_only=True, compare=False)
    degree: int = field(default=2, kw_only=True, compare=False)
    certificate_version: int = field(default=LEVELS_VERSION, kw_only=True, compare=False)
    overflow: Number = field(default=Number(1), kw_only=True, compare=False)
    # How much less than the rule the logged flows pour, edge by edge.
    flow_shortfall: Number = field(kw_only=True)
    checked: dict[str, bool | str] = field(kw_only=True)
    worked_step: WorkedStep | None = field(default=None, kw_only=True, compare=False)
    picture: Picture | None = field(default=None, kw_only=True, compare=False)
    # As a field, `steps` would come before an AuditResult's own, and shift its arguments.
    certificate_steps: Steps | None = field(default=None, kw_only=True)

    @property
    def steps(self) -> Steps | None:
        """The steps that were asked for."""
        return self.certificate_steps

    @property
    def verified(self) -> bool:
        """Whether the claim holds. This is also the result's truth value."""
        return self.verdict == "verified"

    @property
    def was_read_whole(self) -> bool:
        """False if the kernel stopped at a line of a certificate that it could not take."""
        return self.primal is not None

    @property
    def is_about_flows(self) -> bool:
        """Whether the kernel judged stated flows, and did not play an algorithm's rule itself."""
        return self.certificate_version == FLOWS_VERSION

    @property
    def stated_ratio(self) -> str:
        """`ratio` as a factor in a verdict: its exact text if that is short, or its decimals."""
        text = ratio_text(self.ratio.bounds.low)
        return f"({text})" if " " in text else text

    def __bool__(self) -> bool:
        return self.verified

    def __repr__(self) -> str:
        if self.first_failure:
            return self.first_failure.summary(type(self).__name__)
        size = f"{plural(self.arrivals, 'arrival')}, {plural(len(self.warnings), 'warning')}"
        subject = "these flows have" if self.algorithm == CUSTOM else f"{self.algorithm} has"
        claim = f"{subject} P ≥ {self.stated_ratio}·OPT"
        return f"<{type(self).__name__} {self.verdict}: {claim}; {size}>"

    def _repr_html_(self) -> str:
        from ..report import notebook

        return notebook.result(self)

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. It has "worked_step" and "steps" only if they were asked for."""
        asked = {"worked_step": self.worked_step, "steps": self.steps}
        return self._facts() | {key: jsonable(v) for key, v in asked.items() if v is not None}

    def _facts(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "algorithm": self.algorithm,
            "ratio": jsonable(self.ratio),
            "target_ratio": jsonable(self.target_ratio),
            "required_ratio": jsonable(self.required_ratio),
            "arrivals": self.arrivals,
            "offline": self.offline,
            "primal": jsonable(self.primal),
            "dual": jsonable(self.dual),
            "first_failure": jsonable(self.first_failure),
            "certified_ratio": jsonable(self.certified_ratio),
            "tolerance": jsonable(self.tolerance),
            "largest_miss": jsonable(self.largest_miss),
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
            "reading": jsonable(self.reading),
            "degree": self.degree,
            "certificate_version": self.certificate_version,
            "overflow": jsonable(self.overflow),
            "flow_shortfall": jsonable(self.flow_shortfall),
            "checked": dict(self.checked),
        }


@dataclass(frozen=True, repr=False)
class AuditResult(CheckResult):
    """The kernel's word on a trace, and what was computed beside it."""

    optimum: int
    expected: Number
    matched: int | Number | None  # a Number for the flows of a fractional algorithm
    steps: Steps | None = None

    def _facts(self) -> dict[str, Any]:
        return super()._facts() | {
            "optimum": self.optimum,
            "expected": jsonable(self.expected),
            "matched": jsonable(self.matched),
        }
