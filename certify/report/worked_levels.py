"""The calculation of a step at degree 2, where the neighbours have levels."""

from __future__ import annotations

from ..algorithms.algorithm import IntegralAlgorithm
from ..algorithms.levels import CAP, DEEP, SURE, x_of
from ..algorithms.moves import Move, paper_move
from ..kernel.exact import parse_cached
from ..replay.departure import departs, distance, leaves_the_rule
from ..replay.judged import LevelJudged, Row
from ..sentences import Sentence, calculate, say
from .worked_parts import INDEX, SOURCES, Line, Section, condition_lines, in_order, section, wrong


def _before(row: Row, judged: LevelJudged) -> list[Line]:
    lines = []
    for index, name, state, alpha in zip(
        INDEX, row.names, judged.move.old, judged.values.old_alpha, strict=False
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


def _rule(judged: LevelJudged) -> list[Sentence]:
    move = judged.move
    if not move.old:
        return [say("Nothing changes.")]
    if len(move.old) == 1:
        return [say("A lone neighbour becomes sure: $x′ = 1$.")]
    return judged.terms.algorithm.tell_primal(move.old[0].level, move.old[1].level)


def _delta_p(judged: LevelJudged) -> Sentence:
    move = judged.move
    if not move.old:
        return say("$ΔP = 0$")
    rises = judged.values.flow
    formula = " + ".join(f"(x′ − x{index})" for index in INDEX[: len(rises)])
    if len(rises) == 1:
        return say("$ΔP = x′ − x₁ {:equals}$", move.delta_p)
    return calculate(f"ΔP = {formula}", say("{:term} + {:term}", *rises), move.delta_p)


def _stated(move: Move) -> list[Sentence]:
    alphas = [say(f"$α′{i} {{:equals}}$", a) for i, a in zip(INDEX, move.alpha, strict=False)]
    return [*alphas, say("$β {:equals}$", move.beta)]


def _duals(judged: LevelJudged) -> list[Section]:
    """The rule's calculation. Duals that differ from it are shown first, as they were given."""
    algorithm, move = judged.terms.algorithm, judged.move
    by_the_rule = paper_move(algorithm, move.old)
    rule = section("Duals", algorithm.tell_duals(by_the_rule) if move.old else [say("$β = 0$")])
    if judged.terms.duals == "paper":
        return [rule]
    source = SOURCES[judged.terms.duals]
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
    given = section("Duals", [say(f"{source}:"), *_stated(move)])
    return [given, Section("Compare", [[comparison], *rule.lines])]


def _delta_d(judged: LevelJudged) -> Sentence:
    move = judged.move
    if not move.old:
        return say("$ΔD = β {:equals}$", move.delta_d)
    rises = [new - old for new, old in zip(move.alpha, judged.values.old_alpha, strict=True)]
    formula = "ΔD = β" + "".join(f" + (α′{i} − α{i})" for i in INDEX[: len(rises)])
    terms = " + ".join(["{:term}"] * (1 + len(rises)))
    return calculate(formula, say(terms, move.beta, *rises), move.delta_d)


def _case(judged: LevelJudged) -> list[Sentence]:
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
        return [*lines, wrong(row.wrong)]
    if lines and isinstance(algorithm, IntegralAlgorithm):
        lines.append(say(f"{algorithm.title} could have done so."))
    elif lines:
        within = ", within the tolerance" if row.needs_tolerance else ""
        lines.append(say(f"So does {algorithm.title}{within}."))
    return lines


def sections(row: Row, judged: LevelJudged) -> list[Section]:
    """The state before, the rule, ΔP, the duals, ΔD, the four conditions, and the case."""
    conditions = [(each, INDEX[each.neighbor or 0]) for each in in_order(judged)]
    return [
        Section("Before", _before(row, judged)),
        section("Rule", _rule(judged)),
        section("Primal gain", [_delta_p(judged)]),
        *_duals(judged),
        section("Dual gain", [_delta_d(judged)]),
        Section("Conditions", condition_lines(judged, conditions)),
        section("Case", _case(judged)),
        section("This run", _logged(row)),
    ]
