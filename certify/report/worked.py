"""One step, worked through as on a blackboard. A prime marks a value after the step."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from .. import algorithms
from ..algorithms.algorithm import IntegralAlgorithm
from ..algorithms.levels import CAP, DEEP, SURE
from ..auditing.explain import in_words, telling_neighbors
from ..auditing.steps import AuditedStep
from ..kernel.checked_step import CheckedStep
from ..kernel.exact import Bounds, parse_cached
from ..kernel.flows import gains
from ..kernel.margins import value_of
from ..notation import is_rounding_residue, plural
from ..sentences import Sentence, alarm, calculate, say
from . import worked_rules
from .worked_conditions import condition_lines
from .worked_layout import Line, Part, Worked, part

MOST_NEIGHBORS = 6  # that are shown one by one
_INDICES = "₁₂₃₄₅₆"
_SPECIAL_LEVELS = {DEEP: f"deep (above level {CAP})", SURE: "sure"}


def _before(audited: AuditedStep, shown: Mapping[int, str]) -> list[Line]:
    step, lines = audited.checked, []
    for position, index in shown.items():
        line = [say("vertex {:name}:", audited.names[position])]
        if step.levels:
            level = step.levels.old[position]
            line.append(say(_SPECIAL_LEVELS.get(str(level), f"level {level}") + ","))
        if step.values.weights:
            line.append(say(f"$w{index} {{:equals}}$,", step.values.weights[position]))
        line.append(say(f"$x{index} {{:equals}}$,", step.values.old_loads[position]))
        lines.append([*line, say(f"$α{index} {{:equals}}$", step.values.old_alphas[position])])
    if others := len(audited.names) - len(shown):
        lines.append([say(f"and {plural(others, 'other')}, which the sums below include.")])
    return lines or [[say("The arrival has no neighbour.")]]


def _flows(audited: AuditedStep, shown: Mapping[int, str]) -> list[Line]:
    """f is the flow on an edge. With levels, the algorithm has given the common new load instead.

    A neighbour that is not `shown` is still named if it gets a flow, with all that get as much.
    """
    step, names = audited.checked, audited.names
    if step.levels:
        return []
    lines = [
        [
            say("into {:name}:", names[position]),
            say(f"$f{index} {{:equals}}$,", step.values.flows[position]),
            say(f"$x′{index} {{:equals}}$", step.values.loads[position]),
        ]
        for position, index in shown.items()
    ]
    names_by_flow = defaultdict(list)
    for position, flow in enumerate(step.amounts.flows):
        if flow != 0 and position not in shown:
            names_by_flow[flow].append(names[position])
    for flow, alike in names_by_flow.items():
        listed = "each of " * (len(alike) > 1) + ", ".join(["{:name}"] * len(alike))
        value = value_of(flow, step.claim.scale)
        lines.append([say(f"into {listed}: $f {{:equals}}$", *alike, value)])
    return lines


def _coin(audited: AuditedStep) -> list[Sentence]:
    if (coin := audited.checked.coin) is None:
        return []
    return [
        say("If both are free, take {:name} with the chance", audited.names[1]),
        say("$(1 − x′₁)/(2 − x′₁ − x′₂) {:equals}$", coin),
    ]


def _sum(formula: str, terms: Sequence[Bounds], total: Bounds) -> Sentence:
    """A sum, with its terms put in if they are few and short."""
    if not 1 < len(terms) <= MOST_NEIGHBORS + 1 or any(is_rounding_residue(t.low) for t in terms):
        return say(f"${formula} {{:equals}}$", total)
    return calculate(formula, say(" + ".join(["{:term}"] * len(terms)), *terms), total)


def _gains(step: CheckedStep) -> tuple[Sentence, Sentence]:
    """ΔP and ΔD. With levels there are at most two neighbours, and the sums are written out."""
    values, primal, dual = step.values, "ΔP = Σ f", "ΔD = β + Σ (α′ − α)"
    if step.levels:
        indices = _INDICES[: len(values.flows)]
        primal = ["ΔP", "ΔP = x′ − x₁", "ΔP = (x′ − x₁) + (x′ − x₂)"][len(indices)]
        dual = "ΔD = β" + "".join(f" + (α′{index} − α{index})" for index in indices)
    if step.claim.is_weighted:
        primal = "ΔP = Σ w · f"
    terms = gains(step.amounts.flows, step.amounts.weights, step.claim.scale)
    rises = [new - old for new, old in zip(values.alphas, values.old_alphas, strict=True)]
    delta_d = _sum(dual, [values.beta, *rises], step.payment.right)
    return _sum(
        primal, [value_of(term, step.claim.scale) for term in terms], values.delta_p
    ), delta_d


def _logged(audited: AuditedStep, shown: Mapping[int, str]) -> list[Sentence]:
    """The run's own decision, and what is wrong with anything that it logs besides the duals."""
    log, algorithm, lines = audited.log, audited.origin.algorithm, []
    if log.matched is not None:
        takes = "It takes {:name}." if algorithm else "It takes {:name}, which is a flow of 1."
        lines.append(say(takes, log.matched) if log.matched else say("It takes none."))
    if log.flow is not None and algorithm:
        for position, text in enumerate(log.flow):
            if (flow := parse_cached(text or "0")) != 0 or position in shown:
                lines.append(say("It pours ${}$ into {:name}.", flow, audited.names[position]))
    if wrong := audited.wrong:
        lines.append(alarm("WRONG: {:text}", " ".join([wrong.cause, *wrong.details])))
    elif lines and isinstance(algorithm, IntegralAlgorithm):
        lines.append(say(f"{algorithm.title} could have done so."))
    elif lines and algorithm:
        within = f", within {audited.leeway[0]}" if audited.needs_tolerance else ""
        lines.append(say(f"So does {algorithm.title}{within}."))
    return lines


def _result(audited: AuditedStep) -> Sentence:
    if audited.holds and audited.needs_tolerance:
        name, size = audited.leeway
        unit = " of its largest weight" if audited.checked.claim.is_weighted else ""
        return say(f"The step holds only within {name}, ${{:decimal}}${unit}.", size)
    if audited.holds:
        return say("The step holds.")
    if audited.failed:
        return alarm("The step FAILS: {:text}.", "; ".join(map(in_words, audited.failed)))
    return alarm(
        "The step FAILS: it cites the lemma, which reaches only the algorithm's own ratio."
    )


def work_through(audited: AuditedStep) -> Worked:
    """The state before, the rule, ΔP, the duals, ΔD, the conditions, and the result."""
    step, algorithm = audited.checked, audited.origin.algorithm
    shown = dict(zip(telling_neighbors(step, MOST_NEIGHBORS), _INDICES, strict=False))
    delta_p, delta_d = _gains(step)
    parts = [
        Part("Before", _before(audited, shown)),
        part("Update", worked_rules.primal_rule(step, algorithm)),
        Part("Flows", _flows(audited, shown)),
        part("Coin", _coin(audited)),
        part("Primal gain", [delta_p]),
        *worked_rules.duals(audited, shown),
        part("Dual gain", [delta_d]),
        Part("Conditions", condition_lines(step, audited.names, shown)),
        part("Case", worked_rules.covering_case(step, algorithm)),
        part("This run", _logged(audited, shown)),
        part("Result", [_result(audited)]),
    ]
    file, subject = "trace", algorithms.title_of(audited.origin.algorithm_name)
    if audited.origin.duals == "certificate":
        file, subject = "certificate", subject if algorithm else "these flows"
    heading = say(f"Step {audited.number} of {subject} ({file} line {audited.line})")
    return Worked(heading, [each for each in parts if each.lines])
