"""The results of `audit` and `check`, in words."""

from __future__ import annotations

import re

from .. import algorithms
from ..algorithms.algorithm import IntegralAlgorithm
from ..auditing.findings import AuditFindings, CheckFindings
from ..kernel.wording import at_most
from ..notation import decimal, expectation_name, is_rounding_residue, plural, pretty
from ..number import Number, UpperBound, ratio_text, show
from ..producers.subject import Subject
from .abbreviate import decimals
from .basis import basis, has_only_the_allowance
from .escape import terminal
from .formats import WIDTH
from .reading import caveat, reading_rows

Labelled = list[tuple[str, str]]  # the rows of a report: a label, and its text
_INDENT = 12


def _poured_less(result: CheckFindings) -> bool:
    return bool(result.flow_shortfall)


def _covers(result: CheckFindings) -> str:
    """The sentence after the claim, in the verdict."""
    algorithm, whose = algorithms.named_or_custom(result.algorithm), result.checked["duals"]
    if whose == "certificate":
        stated = "duals" if result.has_levels else "flows and duals"
        arrivals = "the given trace" if result.reading else "its own arrivals"
        duals = f"the certificate's {stated}, on {arrivals}"
    elif algorithm is None:
        return "This covers this one run, and no other of the algorithm."
    else:
        own = "the paper's duals" if result.has_levels else "the algorithm's own duals"
        duals = "your duals" if whose == "claimed" else own
    if result.checked["decisions"] and isinstance(algorithm, IntegralAlgorithm):
        return f"This covers {duals}, and that {algorithm.title} could have made your decisions."
    if result.checked["decisions"] and algorithm:
        return f"This covers {duals}, and your flows."
    if whose == "certificate":
        return f"This covers {duals}."
    if whose == "paper" and result.has_levels:
        return f"This covers only {duals}."
    return f"This covers {duals}; no decisions were checked."


def _misses(result: CheckFindings) -> str:
    """After a space, a sentence on the largest miss; or "" if there is nothing to tell."""
    if result.largest_miss == 0:
        return ""
    largest = at_most(result.largest_miss.bounds.high)
    if not has_only_the_allowance(result):
        unit = " of a step's largest weight" if result.weighted else ""
        return f" Values miss by up to {largest}{unit}, within the tolerance."
    is_lowered = result.ratio != result.target_ratio
    return f" Rounding makes steps miss by up to {largest}." if is_lowered else ""


def verdict(result: CheckFindings) -> str:
    """One line: the verdict, and what it covers or what went wrong."""
    if failure := result.first_failure:
        return f"REFUTED at {failure.place}. {failure.cause}{caveat(result)}"
    size = plural(result.arrivals, "arrival") + (", with weights" if result.weighted else "")
    if _poured_less(result):
        subject = "this run pours"
    elif result.algorithm == algorithms.CUSTOM:
        subject = "this log has P" if isinstance(result, AuditFindings) else "these flows have P"
    else:
        subject = f"{algorithms.title_of(result.algorithm)} has P"
    claim = f"{subject} ≥ {result.stated_ratio}·OPT on {size}.{_misses(result)}"
    return f"VERIFIED: {claim} {_covers(result)}{caveat(result)}"


def _value(number: Number) -> str:
    if number.low.decimal != number.high.decimal:
        low, high = Number(number.bounds.low, round_down=True), UpperBound(number.bounds)
        return f"between {low.decimal} and {high.decimal}"
    if number.exact is None:
        return f"{number.decimal}  (enclosed)"
    text = pretty(number.bounds.low)
    is_telling = len(text) <= 40 and not is_rounding_residue(number.bounds.low)
    return f"{number.decimal}  = {text}" if is_telling else number.decimal


def _total(value: int | Number) -> str:
    """A count of vertices, or their weight."""
    return f"{value:,}" if isinstance(value, int) else show(value.bounds)


def _link(value: Number) -> str:
    """A value in the chain. Of an enclosure, that is the lower end."""
    return decimal(value.bounds.low, 6)


def _size_rows(result: CheckFindings) -> Labelled:
    """The instance, and any logged run."""
    size = f"{plural(result.arrivals, 'arrival')}, {result.offline:,} offline"
    if not result.has_levels:
        size += f", degree at most {result.degree:,}"
    if not isinstance(result, AuditFindings):
        return [("size", size)]
    rows, matched = [("size", f"{size}, OPT = {_total(result.optimum)}")], result.matched
    if matched is not None and (result.weighted or isinstance(matched, int)):
        is_below = result.verified and (result.ratio * result.optimum - matched).low > 0
        remark = "  (one run may fall below the guarantee)" if is_below else ""
        what = "a weight of " if result.weighted else ""
        rows.append(("this run", f"{what}{_total(matched)} matched{remark}"))
    return rows


def _chain(result: CheckFindings) -> Labelled:
    """The inequalities that give the guarantee, above their values."""
    if not (result.verified and result.primal is not None and result.dual is not None):
        return []
    bound = f"{result.stated_ratio}·OPT"
    links = {"P": _link(result.primal), "D": _link(result.dual), bound: bound}
    if result.largest_miss > 0:
        del links["D"]
    if isinstance(result, AuditFindings):
        links[bound] = _link(result.ratio * result.optimum)
        if isinstance(algorithms.named_or_custom(result.algorithm), IntegralAlgorithm):
            links = {expectation_name(result.weighted): _link(result.expected), **links}
    return [("chain", " ≥ ".join(links)), ("", " ≥ ".join(links.values()))]


def _tolerance_row(result: CheckFindings) -> tuple[str, str]:
    """How much was allowed to miss, and how much did."""
    worst = at_most(result.largest_miss.bounds.high) if result.largest_miss else "0"
    text = f"{result.tolerance:.2e}; the largest miss is {worst}"
    if result.overflow > 1:
        text += f"; the largest load or pour is 1 + {result.overflow - 1:.2e}"
    if _poured_less(result):
        text += f"; the flows' shortfall is {result.flow_shortfall:.2e} in all"
    if has_only_the_allowance(result):
        return "rounding", f"to a fixed scale, with an allowance of {text}"
    return "tolerance", text


def detail_rows(result: CheckFindings) -> Labelled:
    """All that the page and a notebook say: the totals, the ratios and what they rest on."""
    rows = _size_rows(result)
    algorithm = algorithms.named_or_custom(result.algorithm)
    own_ratio = None if result.weighted else Subject(algorithm, result.degree).own_ratio()
    if own_ratio is not None and not result.has_levels:
        rows.append((f"Γ({result.degree})", Number(own_ratio, round_down=True).decimal))
    if isinstance(result, AuditFindings):
        if result.has_levels or result.has_biased_coins:
            rows.append(("expected", _value(result.expected)))
        if isinstance(result.matched, Number) and algorithm and not result.weighted:
            rows.append(("this run", _value(result.matched)))
    if result.primal is not None and result.dual is not None:
        rows += [("primal P", _value(result.primal)), ("dual D", _value(result.dual))]
    if result.verified and result.certified_ratio is not None:
        share = "(P − the flows' shortfall)/D" if _poured_less(result) else "P/D"
        if result.overflow > 1:
            share += ", over the largest load or pour"
        cover = "(α + β)/w" if result.weighted else "α + β"
        rows.append(
            ("certified", f"{result.certified_ratio.decimal}  (least {cover}, times {share})")
        )
    if result.verified and result.target_ratio and result.ratio != result.target_ratio:
        target = result.target_ratio.bounds
        price = decimals(target - result.ratio.bounds, 3)
        rows.append(("ratio", f"the misses take {price} from {ratio_text(target.low)}"))
    if result.tolerance > 0:
        rows.append(_tolerance_row(result))
    rests_on = [(key.replace("_", " "), text) for key, text in basis(result).items()]
    return rows + _chain(result) + rests_on


def _wrapped(label: str, text: str) -> list[str]:
    """A row within WIDTH columns, if it has spaces to break at. A file's name stays whole."""
    lines = [f"{label:<{_INDENT}}"]
    if label in ("trace", "certificate", "report", "picture"):
        return [lines[0] + text]
    for word in re.findall(r"\S+\s*", terminal(text)):
        if len(lines[-1]) > _INDENT and len(lines[-1] + word.rstrip()) > WIDTH:
            lines.append(" " * _INDENT)
        lines[-1] += word
    return [line.rstrip() for line in lines]


def laid_out(rows: Labelled, closing: list[str]) -> str:
    """A report for a terminal: its rows, a blank line, and the lines of its verdict."""
    lines = [line for label, text in rows for line in _wrapped(label, text)]
    return "".join(f"{terminal(line)}\n" for line in [*lines, "", *closing])


def render(result: CheckFindings, more: Labelled) -> str:
    """The short report for a terminal, with `more` rows before the verdict."""
    rows = reading_rows(result) + _size_rows(result) + _chain(result) + more
    background = result.first_failure.background if result.first_failure else []
    return laid_out(rows, [verdict(result), *(f"  {line}" for line in background)])
