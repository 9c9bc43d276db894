"""The results of `audit` and `check`, in words."""

from __future__ import annotations

from typing import TypeGuard

from ..algorithms import HALF_HALF, TITLE
from ..notation import pretty, rounded
from ..number import Number
from ..replay.results import AuditResult, CheckResult
from .escape import terminal

Facts = list[tuple[str, str]]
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


def _plural(count: int, word: str) -> str:
    return f"{count:,} {word}{'s' * (count != 1)}"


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
        return f"REFUTED at {place or 'the end'}. The condition that fails: {failure.condition}."
    size = _plural(result.arrivals, "arrival")
    subject = "this run pours" if _poured_less(result) else f"{TITLE[result.algorithm]} has P"
    claim = f"{subject} ≥ {_ratio(result)}·OPT on {size}"
    if result.ratio.round_down:
        claim += ", which falls short of the bound on α + β, as misses passed"
    doubts = f" See the {_plural(len(result.warnings), 'warning')}." if result.warnings else ""
    return f"VERIFIED: {claim}. This covers {_covers(result)}.{doubts}"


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


def _chain(result: AuditResult) -> Facts:
    if not (result.verified and result.primal is not None and result.dual is not None):
        return []
    links = [("E|M|", result.expected)] * (result.algorithm == HALF_HALF) + [("P", result.primal)]
    links += [("D", result.dual)] * (result.tolerance == 0)
    links.append((f"{_ratio(result)}·OPT", _proved(result) * result.optimum))
    return [
        ("chain", " ≥ ".join(name for name, _ in links)),
        ("", " ≥ ".join(f"{v:.6f}" for _, v in links)),
    ]


def reading_facts(result: CheckResult) -> Facts:
    if not (reading := result.reading):
        return []
    facts = [("trace", reading.source), ("read as", reading.describe())]
    return facts + [("ignored", ", ".join(reading.ignored))] * bool(reading.ignored)


def value_facts(result: CheckResult) -> Facts:
    facts = [("size", f"{_plural(result.arrivals, 'arrival')}, {result.offline:,} offline")]
    if isinstance(result, AuditResult):
        facts += [("optimum", str(result.optimum)), ("expected", _value(result.expected))]
        if result.matched is not None:
            facts.append(("this run", _run_size(result, result.matched)))
    if result.primal is not None and result.dual is not None:
        facts += [("primal P", _value(result.primal)), ("dual D", _value(result.dual))]
    if result.verified and result.certified_ratio is not None:
        share = "(P − the flows' shortfall)/D" if _poured_less(result) else "P/D"
        facts.append(
            ("certified", f"{result.certified_ratio.decimal}  (least α + β, times {share})")
        )
    if result.tolerance > 0:
        allowed, worst = (f"{v:.2e}" if v else "0" for v in (result.tolerance, result.largest_miss))
        misses = f"{allowed}; the duals' largest miss is {worst}"
        if _poured_less(result):
            misses += f"; the flows' shortfall is {result.flow_shortfall:.2e} in all"
        facts.append(("tolerance", misses))
    return facts + (_chain(result) if isinstance(result, AuditResult) else [])


def basis_facts(result: CheckResult) -> Facts:
    """What was proved, what was only computed, and what is assumed."""
    if not result.verified:
        return []
    proved = "at every step ΔP ≥ ΔD, α + β ≥ the ratio, β ≥ 0, and no α falls"
    if result.largest_miss > 0:
        proved = "the ratio above, from the final duals; the steps hold only within the tolerance"
    facts = [("proved", f"by the kernel: {proved}")]
    if isinstance(result, AuditResult):
        logged = ", and that the decisions are the algorithm's" * bool(result.checked["decisions"])
        if isinstance(result.matched, Number) and result.tolerance > 0:
            logged += " within the tolerance"
        facts.append(
            ("computed", f"exactly, outside the kernel: the optimum, the expectation{logged}")
        )
    claim_7 = "; Claim 7 for E|M| ≥ P" * (result.algorithm == HALF_HALF)
    return [*facts, ("assumed", f"induction, limits and weak duality{claim_7}")]


def render(result: CheckResult, more: Facts) -> str:
    facts = reading_facts(result) + value_facts(result) + basis_facts(result) + more
    lines = [f"{label:<12}{text}" for label, text in facts]
    lines += ["", verdict(result)]
    if result.first_failure:
        lines += [f"  {line}" for line in result.first_failure.explanation]
    return "".join(f"{terminal(line)}\n" for line in lines)
