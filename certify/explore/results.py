"""What `expect` and `search` return. The fields are the keys of the JSON output."""

from __future__ import annotations

from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from ..notation import expectation_name, plural
from ..number import Number, jsonable
from ..rational import to_exact
from ..traces.model import Reading
from .faults import instance_text


def number(value: Fraction) -> Number:
    """A fraction as the library's number."""
    return Number(to_exact(value))


def _as_json(result: ExpectResult | SearchResult) -> dict[str, Any]:
    return {field.name: jsonable(getattr(result, field.name)) for field in fields(result)}


@dataclass(frozen=True, repr=False)
class ExpectResult:
    """A rule's expectation on one instance. `ratio` is None if there is no edge.

    `flows` has, for each arrival, the probability that it is matched to each neighbour. `states` is
    the most that the run could be in after any arrival.

    The `status` is computed, or else estimated. Then the values are means of so many `samples`,
    and the true E|M| is in the `interval`, with that `confidence`.

    If it is `weighted`, then `expected` and `optimum` are weights, and `weights` has each vertex's.
    """

    status: str
    rule: str
    expected: Number
    optimum: int | Number
    ratio: Number | None
    arrivals: int
    offline: int
    degree: int
    flows: list[dict[str, Number]]
    states: int | None
    warnings: list[str]
    reading: Reading
    samples: int | None
    seed: int | None
    confidence: Number | None
    interval: list[Number] | None
    weighted: bool = False
    weights: dict[str, Number] | None = None

    def __repr__(self) -> str:
        mean = expectation_name(self.weighted)
        values = f"{mean} = {self.expected}, OPT = {self.optimum}, ratio {self.ratio}"
        if self.interval:
            low, high = map(float, self.interval)
            values = f"{mean} estimated between {low} and {high}, OPT = {self.optimum}"
        size = f"{plural(self.arrivals, 'arrival')}, {plural(len(self.warnings), 'warning')}"
        return f"<ExpectResult {self.rule}: {values}; {size}>"

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints."""
        return _as_json(self)


@dataclass(frozen=True, repr=False)
class SearchResult:
    """A rule's worst `instance`, whose `ratio` is an upper bound on its competitive ratio.

    `arrivals`, `offline` and `degree` are the size that was searched, and `ordered` says whether in
    every order of the neighbours. It is `complete` if all the `instances` were `covered`. No rule
    has a competitive ratio above `known_bound` at this degree. A local search has its number of
    `tries` and its `seed`, and is never complete.
    """

    status: str
    rule: str
    ratio: Number
    expected: Number
    optimum: int
    instance: list[list[str]]
    complete: bool
    arrivals: int
    offline: int
    degree: int
    ordered: bool
    instances: int
    covered: int
    known_bound: Number
    warnings: list[str]
    tries: int | None
    seed: int | None

    def __repr__(self) -> str:
        instance = instance_text([tuple(names) for names in self.instance])
        extent = "the worst" if self.complete else "incomplete: the worst"
        size = f"{plural(self.covered, 'instance')}, {plural(len(self.warnings), 'warning')}"
        return f"<SearchResult {self.rule}: ratio {self.ratio} on {instance}; {extent} of {size}>"

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints."""
        return _as_json(self)


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` is the worst instance so far."""

    def __init__(self, result: SearchResult) -> None:
        super().__init__(result)
        self.result = result
