"""The results of `audit` and `check`, in words."""

from __future__ import annotations

import re

from .. import algorithms
from ..algorithms.algorithm import IntegralAlgorithm
from ..kernel.wording import at_most
from ..notation import is_rounding_residue, plural, pretty
from ..number import Number, ratio_text
from ..replay.results import AuditResult, CheckResult
from . import flow_text
from .escape import terminal
from .reading import caveat, reading_rows
from .short import decimals

Rows = list[tuple[str, str]]  # of a report: a label, and its text
WIDTH, _INDENT = 100, 12
_PAPER_ONLY = "This covers only the paper's duals."


def _has_coins(result: CheckResult) -> bool:
    return isinstance(algorithms.ALGORITHMS.get(result.algorithm), IntegralAlgorithm)


def _poured_less(result: CheckResult) -> bool:
    return bool(result.flow_shortfall)


def _covers(result: CheckResult) -> str:
    if result.is_about_flows:
        return flow_text.covers(result)
    is_claimed = result.checked["duals"] == "claimed"
    duals = "your duals" if is_claimed else "the paper's duals"
    if not isinstance(result, AuditResult):
        arrivals = "the given trace" if result.reading else "its own arrivals"
        duals = f"the certificate's duals, on {arrivals}"
    algorithm = algorithms.named(result.algorithm)
    if result.checked["decisions"] and isinstance(algorithm, IntegralAlgorithm):
        return f"This covers {duals}, and that {algorithm.title} could have made your decisions."
    if result.checked["decisions"]:
        return f"This covers {duals}, and your flows."
    if not isinstance(result, AuditResult):
        return f"This covers {duals}."
    return f"This covers {duals}; no decisions were checked." if is_claimed else _PAPER_ONLY


def _misses(result: CheckResult) -> str:
    """After a space, a sentence on the largest miss; or "" if there is nothing to tell."""
    if result.largest_miss == 0:
        return ""
    largest = at_most(result.largest_miss.bounds.high)
    if not flow_text.has_only_the_allowance(result):
        return f" Values miss by up to {largest}, within the tolerance."
    is_lowered = result.ratio != result.target_ratio
    return f" Rounding makes steps miss by up to {largest}." if is_lowered else ""


def verdict(result: CheckResult) -> str:
    """One line: the verdict, and what it covers or what went wrong."""
    if failure := result.first_failure:
        return f"REFUTED at {failure.place}. {failure.cause}{caveat(result)}"
    size = plural(result.arrivals, "arrival")
    if _poured_less(result):
        subject = "this run pours"
    elif result.algorithm == algorithms.CUSTOM:
        subject = "this log has P" if isinstance(result, AuditResult) else "these flows have P"
    else:
        subject = f"{algorithms.title_of(result.algorithm)} has P"
    claim = f"{subject} ≥ {result.stated_ratio}·OPT on {size}.{_misses(result)}"
    return f"VERIFIED: {claim} {_covers(result)}{caveat(result)}"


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
    is_telling = len(text) <= 40 and not is_rounding_residue(number.bounds.low)
    return f"{number.decimal}  = {text}" if is_telling else number.decimal


def _chain(result: AuditResult) -> Rows:
    if not (result.verified and result.primal is not None and result.dual is not None):
        return []
    links = []
    if _has_coins(result):
        links.append(("E|M|", result.expected))
    links.append(("P", result.primal))
    if result.largest_miss == 0:
        links.append(("D", result.dual))
    links.append((f"{result.stated_ratio}·OPT", result.ratio * result.optimum))
    return [
        ("chain", " ≥ ".join(name for name, _ in links)),
        ("", " ≥ ".join(f"{v:.6f}" for _, v in links)),
    ]


def _tolerance_row(result: CheckResult) -> tuple[str, str]:
    """How much was allowed to miss, and how much did."""
    worst = at_most(result.largest_miss.bounds.high) if result.largest_miss else "0"
    text = f"{result.tolerance:.2e}; the largest miss is {worst}"
    if result.overflow > 1:
        text += f"; the largest load or pour is 1 + {result.overflow - 1:.2e}"
    if _poured_less(result):
        text += f"; the flows' shortfall is {result.flow_shortfall:.2e} in all"
    if flow_text.has_only_the_allowance(result):
        return "rounding", f"to a fixed scale, with an allowance of {text}"
    return "tolerance", text


def value_rows(result: CheckResult) -> Rows:
    """The sizes, the totals and the ratios."""
    rows = [("size", f"{plural(result.arrivals, 'arrival')}, {result.offline:,} offline")]
    if result.is_about_flows:
        rows.append(("degree", flow_text.degree(result)))
    if isinstance(result, AuditResult):
        rows.append(("optimum", str(result.optimum)))
        if not result.is_about_flows:
            rows.append(("expected", _value(result.expected)))
        if result.matched is not None and result.algorithm != algorithms.CUSTOM:
            rows.append(("this run", _run_size(result, result.matched)))
    if result.primal is not None and result.dual is not None:
        rows += [("primal P", _value(result.primal)), ("dual D", _value(result.dual))]
    if result.verified and result.certified_ratio is not None:
        share = "(P − the flows' shortfall)/D" if _poured_less(result) else "P/D"
        if result.overflow > 1:
            share += ", over the largest load or pour"
        rows.append(
            ("certified", f"{result.certified_ratio.decimal}  (least α + β, times {share})")
        )
    if result.verified and result.target_ratio and result.ratio != result.target_ratio:
        target = result.target_ratio.bounds
        price = decimals(target - result.ratio.bounds, 3)
        rows.append(("ratio", f"the misses take {price} from {ratio_text(target.low)}"))
    if result.tolerance > 0:
        rows.append(_tolerance_row(result))
    return rows + (_chain(result) if isinstance(result, AuditResult) else [])


def _computed_rows(result: AuditResult) -> Rows:
    computed = "exactly, outside the kernel: the optimum, the expectation"
    if not result.checked["decisions"]:
        return [("computed", computed)]
    algorithm = algorithms.named(result.algorithm)
    title = algorithm.title
    if not isinstance(algorithm, IntegralAlgorithm):
        within = ", within the tolerance" if result.tolerance > 0 else ""
        return [("computed", f"{computed}, and that the flows are {title}'s{within}")]
    not_shown = (
        f"that your program is {title}. One run cannot prove that its coins were fair, and other "
        f"rules make such decisions too. The guarantee is {title}'s"
    )
    return [
        ("computed", f"{computed}, and that {title} could have made each decision"),
        ("not shown", not_shown),
    ]


def basis_rows(result: CheckResult) -> Rows:
    """What was proved, what was only computed, and what is assumed."""
    if not result.verified:
        return []
    if result.is_about_flows:
        return flow_text.basis_rows(result)
    proved = "at every step ΔP ≥ ΔD, α + β ≥ the ratio, β ≥ 0, and no α falls"
    if result.largest_miss > 0:
        proved = "the ratio above, from the final duals; the steps hold only within the tolerance"
    rows = [("proved", f"by the kernel: {proved}")]
    if isinstance(result, AuditResult):
        rows += _computed_rows(result)
    assumed, algorithm = "induction, limits and weak duality", algorithms.named(result.algorithm)
    if isinstance(algorithm, IntegralAlgorithm):
        assumed += f"; {algorithm.expectation_bound} for E|M| ≥ P"
    return [*rows, ("assumed", assumed)]


def wrapped(label: str, text: str) -> list[str]:
    """A row within WIDTH columns, if it has spaces to break at. A file's name stays whole."""
    lines = [f"{label:<{_INDENT}}"]
    if label in ("trace", "certificate", "report", "picture"):
        return [lines[0] + text]
    for word in re.findall(r"\S+\s*", terminal(text)):
        if len(lines[-1]) > _INDENT and len(lines[-1] + word.rstrip()) > WIDTH:
            lines.append(" " * _INDENT)
        lines[-1] += word
    return [line.rstrip() for line in lines]


def render(result: CheckResult, more: Rows) -> str:
    """The report for a terminal, with `more` rows before the verdict."""
    rows = reading_rows(result) + value_rows(result) + basis_rows(result) + more
    lines = [line for label, text in rows for line in wrapped(label, text)]
    lines += ["", verdict(result)]
    if failure := result.first_failure:
        lines += [f"  {line}" for line in failure.background]
    return "".join(f"{terminal(line)}\n" for line in lines)
