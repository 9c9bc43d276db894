"""The parts of a worked step that tell how an algorithm comes to its flows and its duals."""

from __future__ import annotations

from collections.abc import Mapping

from ..algorithms.algorithm import Algorithm
from ..algorithms.levels import CAP
from ..auditing.departure import departs, distance, leaves_the_rule, own_move
from ..auditing.steps import AuditedStep, case_of
from ..kernel.checked_step import CheckedStep
from ..kernel.exact import exact
from ..kernel.margins import value_of
from ..sentences import Sentence, calculate, say
from .worked_layout import Part, part

_SOURCES = {"claimed": "The log claims", "certificate": "The certificate has"}


def primal_rule(step: CheckedStep, algorithm: Algorithm | None) -> list[Sentence]:
    """How the neighbours get their new loads, if an algorithm is known to have made them."""
    if algorithm is None:
        return []
    if not step.amounts.flows:
        return [say("Nothing changes.")] if step.levels else []
    if not step.levels:
        return _water_line(step)
    if len(step.levels.old) == 1:
        return [say("A lone neighbour becomes sure: $x′ = 1$.")]
    return algorithm.tell_primal(*step.levels.old)


def _water_line(step: CheckedStep) -> list[Sentence]:
    """How Water-Level comes to its flows on a scale."""
    amounts, scale = step.amounts, step.claim.scale
    raised = [position for position, flow in enumerate(amounts.flows) if flow > 0]
    lines = [say("Water-Level pours one unit, always into the lowest, and none past 1.")]
    if not raised:
        return [*lines, say("Every neighbour is full.")]
    if min(amounts.loads) == scale:
        return [*lines, say("That fills every neighbour: the water line is $ℓ = 1$.")]
    held = sum(amounts.old_loads[position] for position in raised)
    line = value_of(exact(scale + held) / len(raised), scale)
    with_values = say(f"(1 + {{}})/{len(raised)}", value_of(held, scale))
    lowest = "lowest neighbour" if len(raised) == 1 else f"{len(raised):,} lowest neighbours"
    lines.append(say(f"It raises the {lowest} to the water line:"))
    lines.append(calculate(f"ℓ = (1 + Σ x)/{len(raised)}", with_values, line))
    if len({amounts.loads[position] for position in raised}) > 1:
        lines.append(say("That is not on the scale, so each is raised to a point next to it."))
    return lines


def duals(audited: AuditedStep, shown: Mapping[int, str]) -> list[Part]:
    """The rule's calculation, or the duals as they were given, or both if the two differ."""
    step, origin, values = audited.checked, audited.origin, audited.checked.values
    alphas = [say(f"$α′{index} {{:equals}}$", values.alphas[i]) for i, index in shown.items()]
    if origin.duals == "paper":
        if step.levels and origin.algorithm:
            return [part("Duals", _own_duals(step, origin.algorithm))]
        return [part("Duals", _water_levels_duals(step, alphas))]
    source = _SOURCES[origin.duals]
    given = part("Duals", [say(f"{source}:"), *alphas, say("$β {:equals}$", values.beta)])
    if not (step.levels and (algorithm := origin.algorithm)):
        return [given]
    own, gap = _own_duals(step, algorithm), distance(algorithm, step)
    if gap == 0:
        return [part("Duals", [*own, say(f"{source} just these values.")])]
    comparison = "From the same state, the paper's rule gives:"
    if not leaves_the_rule(algorithm, step):
        comparison = "They are within rounding of what the paper's rule gives:"
    elif not departs(algorithm, step):
        comparison = "They follow the paper's rule for the ratio to prove. As printed, it gives:"
    return [given, part("Compare", [say(comparison), *own])]


def _own_duals(step: CheckedStep, algorithm: Algorithm) -> list[Sentence]:
    move = own_move(algorithm, step)
    return algorithm.tell_duals(move) if move.old else [say("$β = 0$")]


def _water_levels_duals(step: CheckedStep, alphas: list[Sentence]) -> list[Sentence]:
    values = step.values
    rest = say("{} − {:term}", values.delta_p, step.payment.right - values.beta)
    return [
        say(f"$α$ is linear in $x$ between the points $x = k/d$, for $d = {step.claim.degree}$."),
        say("There $α = q^d · (1/q^k − 1)$, with $q = 1 − 1/d$."),
        *alphas,
        calculate("β = ΔP − Σ (α′ − α)", rest, values.beta),
    ]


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
