"""The parts of a worked step that tell how an algorithm comes to its flows and its duals."""

from __future__ import annotations

from collections.abc import Mapping

from ..algorithms.algorithm import Algorithm
from ..algorithms.levels import CAP
from ..auditing.departure import departs, distance, leaves_the_rule, own_move
from ..auditing.steps import AuditedStep, case_of
from ..kernel.checked_step import CheckedStep
from ..sentences import Sentence, say
from .worked_layout import Part, part

_SOURCES = {"claimed": "The log claims", "certificate": "The certificate has"}


def primal_rule(step: CheckedStep, algorithm: Algorithm | None) -> list[Sentence]:
    """How the neighbours get their new loads, if an algorithm is known to have made them."""
    if algorithm is None:
        return []
    if not step.amounts.flows:
        return [say("Nothing changes.")] if step.levels else []
    if not step.levels:
        rule = algorithm.on_a_scale(step.claim.is_weighted)
        return rule.tell_flows(step) if rule else []
    if len(step.levels.old) == 1:
        return [say("A lone neighbour becomes sure: $x′ = 1$.")]
    return algorithm.tell_primal(*step.levels.old)


def duals(audited: AuditedStep, shown: Mapping[int, str]) -> list[Part]:
    """The rule's calculation, or the duals as they were given, or both if the two differ."""
    step, origin, values = audited.checked, audited.origin, audited.checked.values
    alphas = [say(f"$α′{index} {{:equals}}$", values.alphas[i]) for i, index in shown.items()]
    if origin.duals == "paper" and origin.algorithm:
        if not step.levels and (rule := origin.algorithm.on_a_scale(step.claim.is_weighted)):
            return [part("Duals", rule.tell_duals(step, alphas))]
        return [part("Duals", _own_duals(step, origin.algorithm))]
    source = _SOURCES[origin.duals]
    given = part("Duals", [say(f"{source}:"), *alphas, say("$β {:equals}$", values.beta)])
    if not (step.levels and (algorithm := origin.algorithm)):
        return [given]
    own, gap = _own_duals(step, algorithm), distance(algorithm, step)
    if gap == 0:
        return [part("Duals", [*own, say(f"{source} just these values.")])]
    comparison = "From the same state, the paper gives:"
    if not leaves_the_rule(algorithm, step):
        comparison = "They are within rounding of what the paper gives:"
    elif not departs(algorithm, step):
        comparison = "They are the paper's, for the ratio to prove. As printed, it gives:"
    return [given, part("Compare", [say(comparison), *own])]


def _own_duals(step: CheckedStep, algorithm: Algorithm) -> list[Sentence]:
    move = own_move(algorithm, step)
    return algorithm.tell_duals(move) if move.old else [say("$β = 0$")]


def covering_case(step: CheckedStep, algorithm: Algorithm | None) -> list[Sentence]:
    """The part of the paper's proof that covers a step with levels."""
    if not (step.levels and algorithm):
        return []
    lines = [algorithm.tell_case(step.levels.old, case_of(step))]
    if step.levels.cites_lemma:
        lines.append(
            say(
                f"Above level {CAP} only bounds are kept, so the step cites the lemma that the "
                "paper's duals are valid at every level. The kernel has checked that lemma."
            )
        )
    elif leaves_the_rule(algorithm, step):
        lines.append(say("That is about the paper's duals. These differ, and stand on their own."))
    return lines
