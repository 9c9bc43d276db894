"""The results of `audit` and `check`, in words."""

from __future__ import annotations

from typing import TypeGuard

from .. import algorithms
from ..algorithms.algorithm import IntegralAlgorithm
from ..notation import plural, pretty, rounded
from ..number import Number
from ..replay.results import AuditResult, CheckResult
from .escape import terminal
from .reading import caveat, reading_rows

Rows = list[tuple[str, str]]  # of a report: a label, and its text
_COVERS = {  # by whether decisions were logged, and whose the duals are
    (False, "paper"): "only the paper's duals on your arrivals",
    (True, "paper"): "your decisions, and the paper's duals",
    (False, "claimed"): "your duals; no decisions were checked",
    (True, "claimed"): "your decisions and your duals",
}


def _proved(result: CheckResult) -> Number:
    """Under a tolerance, the verdict states what the values prove in place of the bound."""
    certified = result.certified_ratio
    return certified if result.tolerance > 0 and certified is not None else result.ratio


def _poured_less(result: CheckResult) -> TypeGuard[AuditResult]:
    return isinstance(result, AuditResult) and result.flow_shortfall > 0


def _ratio(result: CheckResult) -> str:
    ratio = _proved(result)
    text = pretty(ratio.bounds.low)
    if ratio.round_down or len(text) > 30:
        return rounded(ratio.bounds.low, 12, down=True)
    return f"({text})" if " " in text else text


def _covers(result: CheckResult) -> str:
    if not isinstance(result, AuditResult):
        arrivals = "the given trace" if result.reading else "its own arrivals"
        return f"the certificate's duals, on {arrivals}"
    return _COVERS[bool(result.checked["decisions"]), str(result.checked["duals"])]


def verdict(result: CheckResult) -> str:
    """One line: the verdict, and what it covers."""
    if failure := result.first_failure:
        places = {"step": failure.step, "line": failure.line}
        place = ", ".join(f"{word} {number}" for word, number in places.items() if number)
        condition = f"The condition that fails: {failure.condition}."
        return f"REFUTED at {place or 'the end'}. {condition}{caveat(result)}"
    size = plural(result.arrivals, "arrival")
    title = algorithms.named(result.algorithm).title
    subject = "this run pours" if _poured_less(result) else f"{title} has P"
    claim = f"{subject} ≥ {_ratio(result)}·OPT on {size}"
    if result.ratio.round_down:
        claim += ", which falls short of the bound on α + β, as misses passed"
    return f"VERIFIED: {claim}. This covers {_covers(result)}.{caveat(result)}"


def _run_size(result: AuditResult, matched: int | Number) -> str:
    if isinstance(matched, Number):
        return _value(matched)
    if result.verified and result.ratio * result.optimum > matched:
        return f"{matched}  (one run may fall below the guarantee)"
    return str(matched)


def _value(number: Number) -> str:
    if number.exact is None:
        return f"{number.decimal}  (enclosed)"
    text = pretty(number.bounds.low)
    return f"{number.decimal}  = {text}" if len(text) <= 40 else number.decimal


def _chain(result: AuditResult) -> Rows:
    if not (result.verified and result.primal is not None and result.dual is not None):
        return []
    links = []
    if isinstance(algorithms.named(result.algorithm), IntegralAlgorithm):
        links.append(("E|M|", result.expected))
    links.append(("P", result.primal))
    if result.tolerance == 0:
        links.append(("D", result.dual))
    links.append((f"{_ratio(result)}·OPT", _proved(result) * result.optimum))
    return [
        ("chain", " ≥ ".join(name for name, _ in links)),
        ("", " ≥ ".join(f"{v:.6f}" for _, v in links)),
    ]


def value_rows(result: CheckResult) -> Rows:
    """The sizes, the totals and the ratios."""
    rows = [("size", f"{plural(result.arrivals, 'arrival')}, {result.offline:,} offline")]
    if isinstance(result, AuditResult):
        rows += [("optimum", str(result.optimum)), ("expected", _value(result.expected))]
        if result.matched is not None:
            rows.append(("this run", _run_size(result, result.matched)))
    if result.primal is not None and result.dual is not None:
        rows += [("primal P", _value(result.primal)), ("dual D", _value(result.dual))]
    if result.verified and result.certified_ratio is not None:
        share = "(P − the flows' shortfall)/D" if _poured_less(result) else "P/D"
        rows.append(
            ("certified", f"{result.certified_ratio.decimal}  (least α + β, times {share})")
        )
    if result.tolerance > 0:
        allowed, worst = (f"{v:.2e}" if v else "0" for v in (result.tolerance, result.largest_miss))
        misses = f"{allowed}; the duals' largest miss is {worst}"
        if _poured_less(result):
            misses += f"; the flows' shortfall is {result.flow_shortfall:.2e} in all"
        rows.append(("tolerance", misses))
    return rows + (_chain(result) if isinstance(result, AuditResult) else [])


def basis_rows(result: CheckResult) -> Rows:
    """What was proved, what was only computed, and what is assumed."""
    if not result.verified:
        return []
    proved = "at every step ΔP ≥ ΔD, α + β ≥ the ratio, β ≥ 0, and no α falls"
    if result.largest_miss > 0:
        proved = "the ratio above, from the final duals; the steps hold only within the tolerance"
    rows = [("proved", f"by the kernel: {proved}")]
    if isinstance(result, AuditResult):
        logged = ""
        if result.checked["decisions"]:
            logged = ", and that the decisions are the algorithm's"
        if isinstance(result.matched, Number) and result.tolerance > 0:
            logged += " within the tolerance"
        rows.append(
            ("computed", f"exactly, outside the kernel: the optimum, the expectation{logged}")
        )
    assumed, algorithm = "induction, limits and weak duality", algorithms.named(result.algorithm)
    if isinstance(algorithm, IntegralAlgorithm):
        assumed += f"; {algorithm.expectation_bound} for E|M| ≥ P"
    return [*rows, ("assumed", assumed)]


def render(result: CheckResult, more: Rows) -> str:
    """The report for a terminal, with `more` rows before the verdict."""
    rows = reading_rows(result) + value_rows(result) + basis_rows(result) + more
    lines = [f"{label:<12}{text}" for label, text in rows]
    lines += ["", verdict(result)]
    if result.first_failure:
        lines += [f"  {line}" for line in result.first_failure.explanation]
    return "".join(f"{terminal(line)}\n" for line in lines)
