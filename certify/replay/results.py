"""What `audit` and `check` return. The fields are the keys of the JSON output."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..algorithms.levels import Level, x_of
from ..algorithms.moves import Move
from ..kernel.certificate import ASSUMPTIONS, Outcome
from ..kernel.exact import ZERO, Bounds, Exact
from ..number import Number, jsonable
from ..rational import to_exact, to_fraction
from ..traces.model import Reading


@dataclass(frozen=True)
class Failure:
    """The first thing that does not hold. Steps count from 1."""

    step: int | None
    line: int | None
    condition: str
    explanation: list[str]

    def to_json(self) -> dict[str, Any]:
        """The failure as plain JSON values."""
        return {
            "step": self.step,
            "line": self.line,
            "condition": self.condition,
            "explanation": list(self.explanation),
        }


@dataclass(frozen=True)
class Step:
    """One arrival. `levels` are those before it; `level`, `x` and `alpha` those after it."""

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

    @staticmethod
    def of(step: int, line: int, names: tuple[str, ...], move: Move) -> Step:
        """The step that made this move on the vertices with these names."""
        level = move.new[0].level if move.new else None
        return Step(
            step=step,
            line=line,
            neighbors=list(names),
            levels=[state.level for state in move.old],
            level=level,
            case=move.case,
            x=None if level is None else Number(x_of(level)),
            delta_p=Number(move.delta_p),
            delta_d=Number(move.delta_d),
            alpha=[Number(alpha) for alpha in move.alpha],
            beta=Number(move.beta),
        )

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
        }


@dataclass(frozen=True)
class CheckResult:
    """`ratio` is the bound on α + β. If misses passed under a tolerance, it is no more than
    `certified_ratio`, so a verified result always means P ≥ ratio·OPT."""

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

    @property
    def verified(self) -> bool:
        """Whether the claim holds. This is also the result's truth value."""
        return self.verdict == "verified"

    def __bool__(self) -> bool:
        return self.verified

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints, as plain JSON values."""
        return {
            "verdict": self.verdict,
            "algorithm": self.algorithm,
            "ratio": jsonable(self.ratio),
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
        }


@dataclass(frozen=True)
class AuditResult(CheckResult):
    """The kernel's word on a trace, and what was computed beside it."""

    optimum: int
    expected: Number
    matched: int | Number | None  # a Number for the flows of a fractional algorithm
    flow_shortfall: Number  # how much less than the rule the logged flows pour, edge by edge
    checked: dict[str, bool | str]
    steps: list[Step] | None = field(default=None, repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. It has "steps" only if they were asked for."""
        output = super().to_json() | {
            "optimum": self.optimum,
            "expected": jsonable(self.expected),
            "matched": jsonable(self.matched),
            "flow_shortfall": jsonable(self.flow_shortfall),
            "checked": dict(self.checked),
        }
        if self.steps is not None:
            output["steps"] = jsonable(self.steps)
        return output


def _ratios(outcome: Outcome, shortfall: Exact) -> tuple[Exact, Exact | None]:
    """The ratio and the certified ratio of a run that poured `shortfall` less than the rule.

    The kernel's are about the rule's P. On each edge, take the smaller of the run's flow and the
    rule's. That is a fractional matching within the run, of size at least P − shortfall.
    """
    if shortfall == 0 or outcome.primal is None or outcome.certified_ratio is None:
        return outcome.ratio, outcome.certified_ratio
    share_poured = max(ZERO, 1 - shortfall * to_exact(1 / to_fraction(outcome.primal.low)))
    certified = outcome.certified_ratio * share_poured
    return min(outcome.ratio, certified), certified


def shared_fields(
    outcome: Outcome, failure: Failure | None, shortfall: Exact = ZERO
) -> dict[str, Any]:
    """The one place where the kernel's word becomes a verdict. Other checks can only weaken it."""

    def optional(value: Bounds | Exact | None, round_down: bool = False) -> Number | None:
        return None if value is None else Number(value, round_down)

    is_refuted = failure is not None or outcome.failure is not None
    ratio, certified = _ratios(outcome, ZERO if is_refuted else shortfall)
    return {
        "verdict": "refuted" if is_refuted else "verified",
        "algorithm": outcome.claim.rule.name,
        "ratio": Number(ratio, round_down=ratio != outcome.claim.ratio),
        "arrivals": outcome.arrivals,
        "offline": outcome.offline,
        "primal": optional(outcome.primal),
        "dual": optional(outcome.dual),
        "first_failure": failure,
        "certified_ratio": optional(certified, round_down=True),
        "tolerance": Number(outcome.claim.tolerance),
        "largest_miss": Number(outcome.miss),
        "assumptions": list(ASSUMPTIONS),
    }
