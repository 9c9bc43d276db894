"""What a verdict rests on: what was proved, what was only computed, and what is assumed."""

from __future__ import annotations

from .. import algorithms
from ..algorithms.algorithm import IntegralAlgorithm
from ..algorithms.scaled_water_level import ALLOWANCE
from ..auditing.findings import AuditFindings, CheckFindings
from ..notation import expectation_name
from ..number import Number


def has_only_the_allowance(findings: CheckFindings) -> bool:
    """Whether the tolerance is just the one that an audit on a fixed scale always has."""
    return not findings.has_levels and findings.tolerance == Number(ALLOWANCE)


def _proved(findings: CheckFindings) -> str:
    target = "the ratio times the weight" if findings.weighted else "the ratio"
    proved = f"at every step ΔP ≥ ΔD, α + β ≥ {target}, β ≥ 0, and no α falls"
    if not findings.has_levels:
        proved = f"the flows are a fractional matching, and {proved}"
    if findings.largest_miss > 0:
        leeway = "allowance" if has_only_the_allowance(findings) else "tolerance"
        proved = f"the ratio, from the final duals; within the {leeway}, {proved}"
    if findings.has_biased_coins:
        proved += "; and exactly, that each pair's new y add up to at least the old product"
    return f"by the kernel: {proved}"


def _computed(findings: CheckFindings) -> str:
    algorithm, facts = algorithms.named_or_custom(findings.algorithm), []
    if isinstance(findings, AuditFindings) and (findings.has_levels or findings.has_biased_coins):
        facts.append("the optimum; the expectation")
    elif isinstance(findings, AuditFindings) and findings.weighted:
        facts.append("the optimum")
    elif isinstance(findings, AuditFindings):
        facts.append("the optimum, which a vertex cover of the same size confirms")
    if algorithm and not findings.has_levels:
        facts.append(f"that the certificate's flows are {algorithm.title}'s, rounded to the scale")
    if isinstance(algorithm, IntegralAlgorithm) and findings.checked["decisions"]:
        facts.append(f"that {algorithm.title} could have made each decision")
    elif algorithm and findings.checked["decisions"]:
        within = ", within the tolerance" if findings.tolerance > 0 else ""
        facts.append(f"that the logged flows are {algorithm.title}'s{within}")
    return f"exactly, outside the kernel: {'; '.join(facts)}" if facts else ""


def _not_shown(findings: CheckFindings) -> str:
    algorithm = algorithms.named_or_custom(findings.algorithm)
    if isinstance(algorithm, IntegralAlgorithm) and findings.checked["decisions"]:
        right = "rightly biased" if findings.weighted else "fair"
        return (
            f"that your program is {algorithm.title}. One run cannot prove that its coins were "
            f"{right}, and other algorithms make such decisions too. The guarantee is "
            f"{algorithm.title}'s"
        )
    if algorithm:
        return ""
    if isinstance(findings, AuditFindings):
        return "what the algorithm gets on other arrivals, or that it works online"
    advice = "" if findings.reading else ". With --trace, one that the certificate names is played"
    return f"which algorithm made the flows{advice}"


def basis(findings: CheckFindings) -> dict[str, str]:
    """Those of `proved`, `computed`, `not_shown` and `assumed` that apply. None, if refuted."""
    if not findings.verified:
        return {}
    assumed = "induction, limits and weak duality"
    algorithm = algorithms.named_or_custom(findings.algorithm)
    if findings.has_biased_coins:
        assumed += f"; the statement vertex-weights for {expectation_name(True)} ≥ P"
    elif isinstance(algorithm, IntegralAlgorithm):
        assumed += f"; {algorithm.expectation_bound} for E|M| ≥ P"
    words = {
        "proved": _proved(findings),
        "computed": _computed(findings),
        "not_shown": _not_shown(findings),
        "assumed": assumed,
    }
    return {key: text for key, text in words.items() if text}
