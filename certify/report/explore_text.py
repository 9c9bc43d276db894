"""The results of `expect` and `search`, in words."""

from __future__ import annotations

from itertools import islice

from ..explore.faults import instance_text
from ..explore.results import ExpectResult, SearchResult
from ..explore.sampling import CONFIDENCE
from ..instances.known_bounds import LAST_PROVED_DEGREE
from ..notation import expectation_name, plural, rounded, rounded_up
from ..number import Number
from .reading import unweighted
from .summary import Labelled, laid_out

_LONGEST_FRACTION = 60  # characters; --json has the longer ones
_SHOWN, _EDGES = 30, 12  # arrivals whose edges are listed, and edges of each


def _short(value: Number, longest: int = _LONGEST_FRACTION) -> str:
    """The exact value, unless it is very long."""
    return str(value) if len(str(value)) <= longest else f"≈{value.decimal}"


def _value(value: Number) -> str:
    """The same, and then its decimals."""
    if "/" not in _short(value):
        return _short(value)
    is_exact = Number(value.decimal) == value
    return f"{value} = {value.decimal.rstrip('0')}" if is_exact else f"{value} ≈ {value.decimal}"


def _report(rows: Labelled, last_line: str, warnings: list[str]) -> str:
    if warnings:
        last_line += f" See the {plural(len(warnings), 'warning')}."
    return laid_out(rows, [last_line])


def _rounded(value: Number, places: int = 4) -> str:
    """An estimate is never shown as a fraction, which would be taken for the truth."""
    return rounded(value.bounds.low, places)


def _between(low: Number, high: Number) -> str:
    """An interval, rounded outwards."""
    return f"between {rounded(low.bounds.low, 4, down=True)} and {rounded_up(high.bounds.high, 4)}"


def _edge_rows(result: ExpectResult) -> Labelled:
    show = _rounded if result.samples else _short
    what = "the share of the runs in which" if result.samples else "the probability that"
    rows = [("edges", f"{what} each arrival is matched to each neighbour")]
    for step, flows in enumerate(result.flows[:_SHOWN], 1):
        edges = [f"{name}: {show(chance)}" for name, chance in islice(flows.items(), _EDGES)]
        if len(flows) > _EDGES:
            edges.append(f"and {len(flows) - _EDGES:,} more")
        rows.append((f"step {step}", ",  ".join(edges) or "no neighbours"))
    if result.arrivals > _SHOWN:
        rows.append(("", f"and {result.arrivals - _SHOWN:,} more, which -o and --json give"))
    return rows


def _instance(result: ExpectResult) -> str:
    return "this weighted instance" if result.weighted else "this instance"


def _computed(result: ExpectResult) -> tuple[Labelled, str]:
    """The rows of an exact result, and its last line."""
    states = plural(result.states or 1, "state")
    rows = [
        (
            "expected",
            f"{expectation_name(result.weighted)} = {_value(result.expected)}".replace("= ≈", "≈ "),
        ),
        ("optimum", f"OPT = {_short(Number(result.optimum))}"),
        ("ratio", "none, as there is no edge" if result.ratio is None else _value(result.ratio)),
        ("computed", f"exactly, outside the kernel, over every outcome; at most {states} at once"),
    ]
    share = "0" if result.ratio is None else f"{_short(result.ratio, longest=30)} of the optimum"
    return rows, f"COMPUTED: {result.rule} gets {share} in expectation, on {_instance(result)}."


def _estimated(result: ExpectResult, interval: list[Number]) -> tuple[Labelled, str]:
    """The rows of an estimate, and its last line."""
    ratio, share = "none, as there is no edge", "0"
    if result.ratio is not None:
        shares = _between(*(end / result.optimum for end in interval))
        ratio, share = f"≈ {_rounded(result.ratio)}, {shares}", f"{shares} of OPT"
    sure = f"{CONFIDENCE * 100}% confidence"
    mean = expectation_name(result.weighted)
    rows = [
        ("expected", f"{mean} ≈ {_rounded(result.expected)}, {_between(*interval)}"),
        ("optimum", f"OPT = {_short(Number(result.optimum))}"),
        ("ratio", ratio),
        ("estimated", f"from {result.samples:,} runs with seed {result.seed}, at {sure}"),
    ]
    return rows, f"ESTIMATED: {result.rule} gets {share} on {_instance(result)}, with {sure}."


def expectation(result: ExpectResult, more: Labelled) -> str:
    """The report of `expect`, with `more` rows before its last line."""
    reading = result.reading
    rows = [("trace", reading.source), ("read as", reading.describe())]
    if reading.ignored:
        rows.append(("ignored", ", ".join(reading.ignored)))
    size = f"{result.arrivals:,}, on {result.offline:,} offline, of degree at most {result.degree}"
    totals, last_line = (
        _estimated(result, result.interval) if result.interval else _computed(result)
    )
    rows += [("rule", result.rule), ("arrivals", size), *_edge_rows(result), *totals]
    last_line += unweighted(reading, result.weighted)
    if reading.doubts:
        last_line += f" In doubt: {reading.doubts[0].cause}."
    return _report(rows + more, last_line, result.warnings)


def _comparison(result: SearchResult) -> str:
    """How the ratio stands to the best known upper bound."""
    bound, degree = result.known_bound, result.degree
    if degree == 1:
        return "at degree 1, any rule that always matches is optimal, with the ratio 1"
    if degree == 2:
        known = f"η ≈ {bound.decimal} (Theorem 5)"
    else:
        source = f"argued; see `certify table --degrees {degree}`"
        if degree == LAST_PROVED_DEGREE:
            source = "proved; see `certify verify degree-3-bound`"
        known = f"{bound.decimal} ({source})"
    start = f"at degree {degree} no rule beats {known}."
    if result.ratio < bound.low:
        return f"{start} This instance holds the rule below that, so it does not attain that bound"
    return f"{start} This instance does not hold the rule below that, but larger ones may"


def _scope_rows(result: SearchResult) -> Labelled:
    count = plural(result.instances, "instance")
    if result.covered < result.instances:
        count = f"only {result.covered:,} of the {count}"
    if result.tries:
        count += f", by local search from seed {result.seed},"
    size = (
        f"{plural(result.arrivals, 'arrival')}, {result.offline:,} offline and degree "
        f"{result.degree}"
    )
    orders = "in every order" if result.ordered else "in one order, as the rule ignores it"
    return [
        ("searched", f"{count} with at most {size}; neighbours {orders}"),
        (
            "renaming",
            "instances are taken up to renaming: vertices are a, b, c, … as they first appear. A "
            "rule that looks at names may do worse under other names",
        ),
    ]


def worst_instance(result: SearchResult, more: Labelled) -> str:
    """The report of `search`, with `more` rows before its last line."""
    instance = "  ".join(instance_text([tuple(names)]) for names in result.instance)
    rows = [
        ("rule", result.rule),
        *_scope_rows(result),
        ("worst" if result.covered == result.instances else "so far", instance),
        ("expected", f"E|M| = {_value(result.expected)}"),
        ("optimum", f"OPT = {result.optimum}"),
        ("ratio", _value(result.ratio)),
        ("best known", _comparison(result)),
        (
            "computed",
            "exactly, outside the kernel. The ratio is an upper bound on the rule's competitive "
            "ratio, never a guarantee",
        ),
    ]
    claim = f"the competitive ratio of {result.rule} is at most {_short(result.ratio)}."
    if result.complete:
        return _report(rows + more, f"COMPUTED: {claim}", result.warnings)
    word = "COMPUTED" if result.covered == result.instances else "INCOMPLETE"
    last_line = f"{word}: {claim} A worse instance of this size may exist."
    return _report(rows + more, last_line, result.warnings)
