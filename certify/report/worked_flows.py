"""The calculation of a step above degree 2, or of a custom algorithm. f is the flow on an edge."""

from __future__ import annotations

from collections.abc import Sequence

from ..algorithms import CUSTOM
from ..kernel.conditions import ALPHA_DOES_NOT_FALL, EDGE_COVERED
from ..kernel.exact import Bounds, exact, parse_cached
from ..notation import is_rounding_residue, plural
from ..replay.flow_judged import FlowJudged
from ..replay.judged import Inequality, Row
from ..sentences import Sentence, calculate, say
from .worked_parts import INDEX, SOURCES, Line, Section, condition_lines, in_order, section, wrong

MOST_NEIGHBORS = 6  # that are shown one by one

Shown = dict[int, str]  # the index of each neighbour that is shown, by its position


def _before(row: Row, shown: Shown) -> list[Line]:
    values, lines = row.judged.values, []
    for position, index in shown.items():
        lines.append(
            [
                say("vertex {:name}:", row.names[position]),
                say(f"$x{index} {{:equals}}$,", values.old_x[position]),
                say(f"$α{index} {{:equals}}$", values.old_alpha[position]),
            ]
        )
    if others := len(row.names) - len(shown):
        lines.append([say(f"and {plural(others, 'other')}, which the sums below include.")])
    return lines or [[say("The arrival has no neighbour.")]]


def _water_line(judged: FlowJudged) -> list[Sentence]:
    """How Water-Level comes to its flows."""
    raised = [position for position, flow in enumerate(judged.step.flows) if flow > 0]
    lines = [say("Water-Level pours one unit, always into the lowest, and none past 1.")]
    if not raised:
        return [*lines, say("Every neighbour is full.")]
    if min(judged.loads) == judged.terms.scale:
        return [*lines, say("That fills every neighbour: the water line is $ℓ = 1$.")]
    held = sum(judged.old_loads[position] for position in raised)
    line = judged.value(exact(judged.terms.scale + held) / len(raised))
    with_values = say(f"(1 + {{}})/{len(raised)}", judged.value(held))
    lowest = "lowest neighbour" if len(raised) == 1 else f"{len(raised):,} lowest neighbours"
    lines.append(say(f"It raises the {lowest} to the water line:"))
    lines.append(calculate(f"ℓ = (1 + Σ x)/{len(raised)}", with_values, line))
    if len({judged.loads[position] for position in raised}) > 1:
        lines.append(say("That is not on the scale, so each is raised to a point next to it."))
    return lines


def _flows(judged: FlowJudged, shown: Shown) -> list[Line]:
    values = judged.values
    return [
        [
            say(f"$f{index} {{:equals}}$,", values.flow[position]),
            say(f"$x′{index} {{:equals}}$", values.new_x[position]),
        ]
        for position, index in shown.items()
    ]


def _sum(formula: str, terms: Sequence[Bounds], total: Bounds) -> Sentence:
    """A sum, with its terms put in if they are few and short."""
    if not 1 < len(terms) <= MOST_NEIGHBORS + 1 or any(is_rounding_residue(t.low) for t in terms):
        return say(f"${formula} {{:equals}}$", total)
    return calculate(formula, say(" + ".join(["{:term}"] * len(terms)), *terms), total)


def _duals(judged: FlowJudged, shown: Shown) -> list[Sentence]:
    values, terms = judged.values, judged.terms
    alphas = [say(f"$α′{index} {{:equals}}$", values.alpha[i]) for i, index in shown.items()]
    if terms.duals != "paper":
        return [say(f"{SOURCES[terms.duals]}:"), *alphas, say("$β {:equals}$", values.beta)]
    rule = [
        say(f"$α$ is linear in $x$ between the points $x = k/d$, for $d = {terms.degree}$."),
        say("There $α = q^d · (1/q^k − 1)$, with $q = 1 − 1/d$."),
    ]
    rise = values.delta_d - values.beta
    rest = say("{} − {:term}", values.delta_p, rise)
    return [*rule, *alphas, calculate("β = ΔP − Σ (α′ − α)", rest, values.beta)]


def _conditions(judged: FlowJudged, shown: Shown) -> list[Line]:
    """Each edge's cover is shown. Of any other kind: those that miss, or else the closest."""
    by_name: dict[str, list[Inequality]] = {}
    for each in in_order(judged):
        if each.neighbor is None or each.neighbor in shown:
            by_name.setdefault(each.name, []).append(each)
    chosen = []
    for name, kind in by_name.items():
        if name in (EDGE_COVERED, ALPHA_DOES_NOT_FALL) and len(kind) <= 3:
            chosen += kind
        else:
            missing = [each for each in kind if each.margin.low < 0]
            chosen += missing or [min(kind, key=lambda each: each.margin.low)]
    lines = condition_lines(judged, [(each, shown.get(each.neighbor or 0, "")) for each in chosen])
    printed = set(chosen)
    if others := [each for each in judged.inequalities if each not in printed]:
        failing = sum(not each.holds for each in others)
        more = plural(len(others), "more condition")
        failures = plural(failing, "failure") if failing else "no failure"
        lines.append([say(f"Not listed: {more} of these kinds, with {failures}.")])
    return lines


def _logged(row: Row, shown: Shown) -> list[Sentence]:
    """The run's own decision, and what is wrong with anything that it logs besides the duals."""
    log, terms, lines = row.log, row.judged.terms, []
    if log.matched is not None:
        taken = say("It takes {:name}, which is a flow of 1.", log.matched)
        lines.append(taken if log.matched else say("It takes none."))
    if log.flow is not None and terms.algorithm_name != CUSTOM:
        for position in shown:
            flow = parse_cached(log.flow[position] or "0")
            lines.append(say("It pours ${}$ into {:name}.", flow, row.names[position]))
        if shown and not row.wrong:
            within = f", within {row.leeway[0]}" if row.needs_tolerance else ""
            lines.append(say(f"So does {terms.algorithm.title}{within}."))
    return [*lines, wrong(row.wrong)] if row.wrong else lines


def sections(row: Row, judged: FlowJudged) -> list[Section]:
    """The state before, any rule, the flows, ΔP, the duals, ΔD, and the conditions."""
    values = judged.values
    shown = dict(zip(judged.telling(MOST_NEIGHBORS), INDEX, strict=False))
    by_rule = judged.terms.algorithm_name != CUSTOM and bool(shown)
    rises = [new - old for new, old in zip(values.alpha, values.old_alpha, strict=True)]
    delta_d = _sum("ΔD = β + Σ (α′ − α)", [values.beta, *rises], values.delta_d)
    return [
        Section("Before", _before(row, shown)),
        section("Rule", _water_line(judged) if by_rule else []),
        Section("Flows", _flows(judged, shown)),
        section("Primal gain", [_sum("ΔP = Σ f", values.flow, values.delta_p)]),
        section("Duals", _duals(judged, shown)),
        section("Dual gain", [delta_d]),
        Section("Conditions", _conditions(judged, shown)),
        section("This run", _logged(row, shown)),
    ]
