"""The first thing that does not hold, as an audit finds it and as it is reported."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from ..algorithms.levels import CAP
from ..kernel.errors import CertifyError, quote
from ..traces.model import Log, Reading

_PAST_CAP_TOLERANCE = "1e-23"  # more than twice the width of any enclosure in one step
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
    cause: str
    left_rule_at: int | None = None
    run: str | None = None  # if the trace has several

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
            text += f" The duals left the algorithm's own at step {self.left_rule_at}."
        return f"<{text}>" if len(text) < LONGEST_REPR else f"<{text[:LONGEST_REPR]}…>"

    def to_json(self) -> dict[str, Any]:
        """The failure as plain JSON values."""
        return asdict(self)


class Fault(NamedTuple):
    """A failure at a step of the trace, with what the audit needs to rank it among others."""

    step: int
    line: int
    condition: str
    situation: str  # what the arrival finds, and what it does
    cause: str  # the one sentence that says what is wrong
    details: Sequence[str] = ()
    cure: str | None = None  # a tolerance that lets it pass, if rounding alone can cause it
    certain: bool = True  # False if the enclosures are too wide to tell
    left_rule_at: int | None = None  # the first step whose claimed duals are not the paper's
    vertex: str | None = None  # the one that a wrong decision or value is about

    def failure(self, reading: Reading, afterword: Sequence[str] = ()) -> Failure:
        """The failure as it is reported, with `afterword` at the end of its explanation."""
        lines = [self.situation, self.cause, *self.details]
        if self.cure:
            lines.append(
                f"A miss this small can come from rounding alone. With --tolerance {self.cure} "
                "such misses pass. They may lower the ratio, which then needs --ratio too."
            )
        return Failure(
            self.step,
            self.line,
            self.condition,
            [*lines, *afterword],
            self.cause,
            self.left_rule_at,
            reading.run_at(self.line),
        )

    def refuse_if_unsure(self, log: Log, fields: Sequence[str]) -> None:
        """Raise a CertifyError if this is no refutation. The condition rests on these `fields`.

        If one of them holds no number in the step's log, but a word such as n/a, then the input is
        at fault and not the run. And past the cap, the enclosures may leave the condition open.
        """
        for gap in log.gaps:
            if gap.field in fields:
                held = quote(gap.text) if gap.text else "empty"
                cause = (
                    f"{gap.field} is {held}, and without a number there '{self.condition}' fails"
                )
                raise CertifyError(f"{cause}; log the number, even if it is 0", gap.line)
        if not self.certain:
            raise CertifyError(
                f"step {self.step}: '{self.condition}' cannot be decided, since above level {CAP} "
                f"only bounds on x are kept. Say --tolerance {_PAST_CAP_TOLERANCE} or more",
                self.line,
            )
