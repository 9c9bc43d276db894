"""One step, worked through as on a blackboard. A prime marks a value after the step."""

from __future__ import annotations

from typing import Any, NamedTuple

from .. import algorithms
from ..number import jsonable
from ..replay.explain import in_words
from ..replay.flow_judged import FlowJudged
from ..replay.judged import LevelJudged, Row
from ..replay.results import Step
from ..sentences import Sentence, say
from . import worked_flows, worked_layout, worked_levels
from .table import Form
from .worked_parts import Section, in_order, section


class WorkedStep(NamedTuple):
    """A step with its whole calculation. It prints as text, and is mathematics in a notebook."""

    step: Step
    heading: Sentence
    sections: list[Section]

    def render(
        self, format: str | None = None, *, fit: str | None = None, standalone: bool = False
    ) -> str:
        """The text that --explain prints with the same options: plain, markdown, latex or json."""
        form = Form.of(format, fit, standalone=standalone)
        return "".join(form.finished([worked_layout.render(self, form)]))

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
            for each in in_order(self.step.row().judged)
        ]
        return self.step.to_json() | {"conditions": conditions, "text": self.render().splitlines()}

    def __repr__(self) -> str:
        return self.render().removesuffix("\n")

    def _repr_html_(self) -> str:
        from .notebook import framed

        return framed(worked_layout.as_html(self))


def _result(row: Row) -> Sentence:
    if row.holds and row.needs_tolerance:
        name, size = row.leeway
        return say(f"The step holds only within {name}, ${{:decimal}}$.", size)
    if row.holds:
        return say("The step holds.")
    if row.failed:
        return say("The step FAILS: {:text}.", "; ".join(map(in_words, row.failed)))
    return say("The step FAILS: the kernel did not accept it.")


def work_through(row: Row) -> WorkedStep:
    """The whole calculation of a step, and its result."""
    judged, sections = row.judged, []
    file = "certificate" if judged.terms.duals == "certificate" else "trace"
    subject = algorithms.title_of(judged.terms.algorithm_name)
    if isinstance(judged, LevelJudged):
        sections = worked_levels.sections(row, judged)
    elif isinstance(judged, FlowJudged):
        sections = worked_flows.sections(row, judged)
        subject = "these flows" if file == "certificate" else subject
    sections.append(section("Result", [_result(row)]))
    heading = say(f"Step {row.step} of {subject} ({file} line {row.line})")
    return WorkedStep(Step.of(row), heading, [each for each in sections if each.lines])
