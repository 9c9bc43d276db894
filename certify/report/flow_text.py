"""What the report says differently when the kernel judged stated flows, and played no rule."""

from __future__ import annotations

from .. import algorithms
from ..algorithms import CUSTOM
from ..algorithms.scaled_water_level import ALLOWANCE
from ..number import Number
from ..replay.results import AuditResult, CheckResult


def has_only_the_allowance(result: CheckResult) -> bool:
    """Whether the tolerance is just the one that an audit on a fixed scale always has."""
    return result.is_about_flows and result.tolerance == Number(ALLOWANCE)


def degree(result: CheckResult) -> str:
    """The bound on the degree, and the ratio that belongs to it."""
    bound = f"at most {result.degree:,}"
    if result.algorithm == CUSTOM or not (rule := algorithms.named(result.algorithm).at_degree):
        return bound
    gamma = Number(rule(result.degree).ratio, round_down=True)
    return f"{bound}, and Γ({result.degree}) ≈ {gamma.decimal}"


def covers(result: CheckResult) -> str:
    """The sentence after the claim, in the verdict."""
    if not isinstance(result, AuditResult):
        arrivals = "the given trace" if result.reading else "its own arrivals"
        is_compared = result.checked["decisions"] and result.algorithm != CUSTOM
        logged = ", and your flows" if is_compared else ""
        return f"This covers the certificate's flows and duals, on {arrivals}{logged}."
    if result.algorithm == CUSTOM:
        return "This covers this one run, and no other of the algorithm."
    duals = "your duals" if result.checked["duals"] == "claimed" else "the rule's duals"
    if result.checked["decisions"]:
        return f"This covers {duals}, and your flows."
    return f"This covers {duals}; no decisions were checked."


def _computed(result: CheckResult) -> list[str]:
    facts = []
    if isinstance(result, AuditResult):
        facts.append("the optimum, which a vertex cover of the same size confirms")
    if result.algorithm != CUSTOM:
        title = algorithms.title_of(result.algorithm)
        facts.append(f"that the flows are {title}'s, rounded to the scale")
        if result.checked["decisions"]:
            facts.append("that the log has them too, within the tolerance")
    return facts


def basis_rows(result: CheckResult) -> list[tuple[str, str]]:
    """What was proved, what was only computed, and what is assumed, of a verified result."""
    proved = (
        "the flows are a fractional matching, and at every step ΔP ≥ ΔD, α + β ≥ the ratio, "
        "β ≥ 0, and no α falls"
    )
    if result.largest_miss > 0:
        leeway = "allowance" if has_only_the_allowance(result) else "tolerance"
        proved = f"the ratio above, from the final duals; within the {leeway}, {proved}"
    rows = [("proved", f"by the kernel: {proved}")]
    if facts := _computed(result):
        rows.append(("computed", f"exactly, outside the kernel: {'; '.join(facts)}"))
    if result.algorithm == CUSTOM:
        unknown = "what the algorithm gets on other arrivals, or that it works online"
        if not isinstance(result, AuditResult):
            unknown = "which algorithm made the flows"
            if not result.reading:
                unknown += ". With --trace, one that the certificate names is played again"
        rows.append(("not shown", unknown))
    return [*rows, ("assumed", "induction, limits and weak duality")]
