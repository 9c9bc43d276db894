"""What `audit` and `check` return. The fields are the keys of the JSON output."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..algorithms.moves import Level, Move, x_of
from ..kernel.certificate import ASSUMPTIONS, Outcome
from ..kernel.exact import Bounds, Exact
from ..number import Number, jsonable
from ..traces.model import Reading


class Record:
    def to_json(self) -> dict[str, Any]:
        """The fields as plain JSON values."""
        return {name: jsonable(value) for name, value in vars(self).items()}


@dataclass(frozen=True)
class Failure(Record):
    """The first thing that does not hold. Steps count from 1."""

    step: int | None
    line: int | None
    condition: str
    explanation: list[str]


@dataclass(frozen=True)
class Step(Record):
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
        level = move.new[0].level if move.new else None
        return Step(
            step,
            line,
            list(names),
            [state.level for state in move.old],
            level,
            move.case,
            None if level is None else Number(x_of(level)),
            Number(move.delta_p),
            Number(move.delta_d),
            [Number(alpha) for alpha in move.alpha],
            Number(move.beta),
        )


@dataclass(frozen=True)
class CheckResult(Record):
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
        return self.verdict == "verified"

    def __bool__(self) -> bool:
        return self.verified


@dataclass(frozen=True)
class AuditResult(CheckResult):
    optimum: int
    expected: Number
    matched: int | Number | None  # a Number for the flows of Water-Level
    flow_shortfall: Number  # how much less than the rule the logged flows pour, edge by edge
    checked: dict[str, bool | str]
    steps: list[Step] | None = field(default=None, repr=False)

    def to_json(self) -> dict[str, Any]:
        output = super().to_json()
        if self.steps is None:
            del output["steps"]
        return output


def shared_fields(outcome: Outcome, failure: Failure | None) -> dict[str, Any]:
    """The one place where the kernel's word becomes a verdict."""

    def optional(value: Bounds | Exact | None, round_down: bool = False) -> Number | None:
        return None if value is None else Number(value, round_down)

    return {
        "verdict": "refuted" if failure or outcome.failure else "verified",
        "algorithm": outcome.claim.algorithm,
        "ratio": Number(outcome.ratio, round_down=outcome.ratio != outcome.claim.ratio),
        "arrivals": outcome.arrivals,
        "offline": outcome.offline,
        "primal": optional(outcome.primal),
        "dual": optional(outcome.dual),
        "first_failure": failure,
        "certified_ratio": optional(outcome.certified_ratio, round_down=True),
        "tolerance": Number(outcome.claim.tolerance),
        "largest_miss": Number(outcome.miss),
        "assumptions": list(ASSUMPTIONS),
    }
