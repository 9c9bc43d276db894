"""What an audit or a check has found. The fields are the keys of the JSON output."""

from __future__ import annotations

from dataclasses import dataclass

from ..number import Number, ratio_text
from ..traces.model import Reading
from .failure import Failure


@dataclass(frozen=True, repr=False, kw_only=True)
class CheckFindings:
    """`ratio` is the bound on α + β. If misses passed under a tolerance, it is no more than
    `certified_ratio`, so a verified result always means P ≥ ratio·OPT.

    `target_ratio` is the bound before any such lowering. `required_ratio` is what the caller of
    `check` demanded, or what a refuted result falls short of. No arrival has more than `degree`
    neighbours. `overflow` is the largest load or pour if a tolerance let one pass above 1, and
    otherwise 1. If it is `weighted`, then P, D and OPT are weights, and α + β ≥ ratio·weight.
    """

    verdict: str
    algorithm: str
    ratio: Number
    target_ratio: Number
    required_ratio: Number | None
    arrivals: int
    offline: int
    primal: Number | None
    dual: Number | None
    first_failure: Failure | None
    certified_ratio: Number | None
    tolerance: Number
    largest_miss: Number
    assumptions: list[str]
    warnings: list[str]
    reading: Reading | None
    degree: int
    certificate_version: int
    has_levels: bool  # whether the kernel played the algorithm's rule, and not stated flows
    overflow: Number
    flow_shortfall: Number  # how much less than the rule the logged flows pour, edge by edge
    weighted: bool
    has_biased_coins: bool  # whether the kernel checked that the flows give coins with E ≥ P
    checked: dict[str, bool | str]

    @property
    def verified(self) -> bool:
        """Whether the claim holds. This is also the result's truth value."""
        return self.verdict == "verified"

    @property
    def was_read_whole(self) -> bool:
        """False if the kernel stopped at a line of a certificate that it could not take."""
        return self.primal is not None

    @property
    def stated_ratio(self) -> str:
        """`ratio` as a factor in a verdict: its exact text if that is short, or its decimals."""
        text = ratio_text(self.ratio.bounds.low)
        return f"({text})" if " " in text else text

    def __bool__(self) -> bool:
        return self.verified


@dataclass(frozen=True, repr=False, kw_only=True)
class AuditFindings(CheckFindings):
    """The kernel's word on a trace, and what was computed beside it."""

    optimum: int | Number  # a Number if there are weights
    expected: Number
    matched: int | Number | None  # a Number for a weight, or a fractional algorithm's flows
