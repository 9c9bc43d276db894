"""One step, worked through as on a blackboard. A prime marks a value after the step."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..algorithms.algorithm import IntegralAlgorithm
from ..algorithms.levels import CAP, DEEP, SURE, x_of
from ..algorithms.moves import Move, flows, paper_move
from ..kernel.conditions import ALPHA_DOES_NOT_FALL, BETA_NOT_NEGATIVE, EDGE_COVERED, PRIMAL_PAYS
from ..kernel.exact import Bounds, Exact, parse_cached
from ..number import jsonable
from ..replay.departure import departs, distance, leaves_the_rule
from ..replay.explain import in_words
from ..replay.judged import Inequality, Judged, Row
from ..replay.results import Step
from ..sentences import Sentence, calculate, say
from . import worked_layout
from .short import ratio_name
from .table import Form

Line = list[Sentence]  # its parts line up with those of the other lines in the section
_INDEX = "₁₂"
_CONDITIONS = {  # in the order in which they are shown; i and R are filled in
    PRIMAL_PAYS: "ΔP ≥ ΔD",
    EDGE_COVERED: "α′i + β ≥ R",
    BETA_NOT_NEGATIVE: "β ≥ 0",
    ALPHA_DOES_NOT_FALL: "α′i ≥ αi",
}


class Section(NamedTuple):
    """A part of the work, under a short title."""

    title: str
    lines: list[Line]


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
            for each in _in_order(self.step.row().judged)
        ]
        return self.step.to_json() | {"conditions": conditions, "text": self.render().splitlines()}

    def __repr__(self) -> str:
        return self.render().removesuffix("\n")

    def _repr_html_(self) -> str:
        from .notebook import framed

        return framed(worked_layout.as_html(self))


def _before(row: Row) -> list[Line]:
    lines = []
    for index, name, state, alpha in zip(
        _INDEX, row.names, row.judged.move.old, row.judged.old_alpha, strict=False
    ):
        level = {DEEP: f"deep (above level {CAP})", SURE: "sure"}.get(str(state.level))
        lines.append(
            [
                say("vertex {:name}:", name),
                say(f"{level or f'level {state.level}'},"),
                say(f"$x{index} {{:equals}}$,", x_of(state.level)),
                say(f"$α{index} {{:equals}}$", alpha),
            ]
        )
    return lines or [[say("The arrival has no neighbour.")]]


def _rule(judged: Judged) -> list[Sentence]:
    move = judged.move
    if not move.old:
        return [say("Nothing changes.")]
    if len(move.old) == 1:
        return [say("A lone neighbour becomes sure: $x′ = 1$.")]
    return judged.terms.algorithm.tell_primal(move.old[0].level, move.old[1].level)


def _delta_p(judged: Judged) -> Sentence:
    move = judged.move
    if not move.old:
        return say("$ΔP = 0$")
    rises = flows(judged.terms.algorithm, tuple(state.level for state in move.old))
    formula = " + ".join(f"(x′ − x{index})" for index in _INDEX[: len(rises)])
    if len(rises) == 1:
        return say("$ΔP = x′ − x₁ {:equals}$", move.delta_p)
    return calculate(f"ΔP = {formula}", say("{:term} + {:term}", *rises), move.delta_p)


def _stated(move: Move) -> list[Sentence]:
    alphas = [say(f"$α′{i} {{:equals}}$", a) for i, a in zip(_INDEX, move.alpha, strict=False)]
    return [*alphas, say("$β {:equals}$", move.beta)]


def _duals(judged: Judged) -> list[Section]:
    """The rule's calculation. Duals that differ from it are shown first, as they were given."""
    algorithm, move = judged.terms.algorithm, judged.move
    by_the_rule = paper_move(algorithm, move.old)
    rule = _section("Duals", algorithm.tell_duals(by_the_rule) if move.old else [say("$β = 0$")])
    whose = {"claimed": "The log claims", "certificate": "The certificate has"}
    if judged.terms.duals == "paper":
        return [rule]
    source = whose[judged.terms.duals]
    gap = distance(algorithm, move)
    if move.new == by_the_rule.new and gap == 0:
        return [rule._replace(lines=[*rule.lines, [say(f"{source} just these values.")]])]
    comparison = say("From the same state, the paper's rule gives:")
    if gap > 0 and not leaves_the_rule(algorithm, move):
        comparison = say("They are within rounding of what the paper's rule gives:")
    elif gap > 0 and not departs(algorithm, judged.terms.ratio, move):
        comparison = say(
            "They follow the paper's rule for the ratio to prove. As printed, it gives:"
        )
    given = _section("Duals", [say(f"{source}:"), *_stated(move)])
    return [given, Section("Compare", [[comparison], *rule.lines])]


def _delta_d(judged: Judged) -> Sentence:
    move = judged.move
    if not move.old:
        return say("$ΔD = β {:equals}$", move.delta_d)
    rises = [new - old for new, old in zip(move.alpha, judged.old_alpha, strict=True)]
    formula = "ΔD = β" + "".join(f" + (α′{i} − α{i})" for i in _INDEX[: len(rises)])
    terms = " + ".join(["{:term}"] * (1 + len(rises)))
    return calculate(formula, say(terms, move.beta, *rises), move.delta_d)


def _in_order(judged: Judged) -> list[Inequality]:
    return sorted(judged.inequalities, key=lambda each: list(_CONDITIONS).index(each.name))


def _condition(each: Inequality, judged: Judged) -> Line:
    ratio = judged.terms.ratio
    formula = _CONDITIONS[each.name].replace("i", _INDEX[each.neighbor or 0])
    formula = formula.replace("R", ratio_name(ratio))
    shortfall = Bounds(Exact(0)) - each.margin
    if judged.cites_lemma and each.margin.low >= 0:
        outcome = say("holds, by the lemma")
    elif each.margin.is_exact and each.margin.low == 0:
        outcome = say("holds, with equality")
    elif each.relation == "≥":
        outcome = say("holds, by ${:decimal}$", each.margin)
    elif each.holds:
        outcome = say("may miss by ${:decimal}$, which is tolerated", shortfall.high)
        if each.margin.is_exact:
            outcome = say("misses by ${:decimal}$, which is tolerated", shortfall)
    elif each.margin.high + judged.terms.tolerance >= 0:
        outcome = say("UNDECIDED past the level cap")
    else:
        outcome = say("FAILS, by ${:decimal}$", shortfall)
    exactly = say("")
    if each.left.is_exact and each.right.is_exact:
        exactly = say(f"${{}} {each.relation} {{}}$,", each.left, each.right)
    roughly = say(f"${{:decimal}} {each.relation} {{:decimal}}$,", each.left, each.right)
    return [say(f"${formula}$:"), exactly, roughly, outcome]


def _conditions(judged: Judged) -> list[Line]:
    lines = [_condition(each, judged) for each in _in_order(judged)]
    if not judged.move.old:
        lines.append([say("There is no edge to cover, and no $α$ that could fall.")])
    elif ratio_name(judged.terms.ratio) == "R":
        lines.append([say("Here $R$ is the ratio to prove: $R {:equals}$.", judged.terms.ratio)])
    return lines


def _case(judged: Judged) -> list[Sentence]:
    algorithm, move = judged.terms.algorithm, judged.move
    lines = [algorithm.tell_case([state.level for state in move.old], move.case)]
    if judged.cites_lemma:
        lines.append(
            say(
                f"Above level {CAP} only bounds are kept, so the step cites the lemma that the "
                "paper's duals are valid at every level. The kernel has checked that lemma."
            )
        )
    elif leaves_the_rule(algorithm, move):
        lines.append(say("That is about the paper's duals. These differ, and stand on their own."))
    return lines


def _logged(row: Row) -> list[Sentence]:
    """The run's own decision, and what is wrong with anything that it logs besides the duals."""
    algorithm, log, lines = row.judged.terms.algorithm, row.log, []
    if log.matched is not None:
        lines.append(
            say("It takes {:name}.", log.matched) if log.matched else say("It takes none.")
        )
    for name, text in zip(row.names, log.flow or (), strict=False):
        lines.append(say("It pours ${}$ into {:name}.", parse_cached(text or "0"), name))
    if row.wrong:
        words = [row.wrong.cause, *row.wrong.details]
        return [*lines, say("WRONG: {:text}", " ".join(words))]
    if lines and isinstance(algorithm, IntegralAlgorithm):
        lines.append(say(f"{algorithm.title} could have done so."))
    elif lines:
        within = ", within the tolerance" if row.needs_tolerance else ""
        lines.append(say(f"So does {algorithm.title}{within}."))
    return lines


def _result(row: Row) -> Sentence:
    if row.holds and row.needs_tolerance:
        return say(
            "The step holds only within the tolerance, ${:decimal}$.", row.judged.terms.tolerance
        )
    if row.holds:
        return say("The step holds.")
    if row.failed:
        return say("The step FAILS: {:text}.", "; ".join(map(in_words, row.failed)))
    return say("The step FAILS: the kernel did not accept it.")


def _section(title: str, sentences: list[Sentence]) -> Section:
    return Section(title, [[sentence] for sentence in sentences])


def work_through(row: Row) -> WorkedStep:
    """The state before, the rule, ΔP, the duals, ΔD, the four conditions, and the case."""
    judged = row.judged
    file = "certificate" if judged.terms.duals == "certificate" else "trace"
    heading = say(f"Step {row.step} of {judged.terms.algorithm.title} ({file} line {row.line})")
    sections = [
        Section("Before", _before(row)),
        _section("Rule", _rule(judged)),
        _section("Primal gain", [_delta_p(judged)]),
        *_duals(judged),
        _section("Dual gain", [_delta_d(judged)]),
        Section("Conditions", _conditions(judged)),
        _section("Case", _case(judged)),
        _section("This run", _logged(row)),
        _section("Result", [_result(row)]),
    ]
    return WorkedStep(Step.of(row), heading, [each for each in sections if each.lines])
