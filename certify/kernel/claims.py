"""The first line of a certificate: its version, and what it claims."""

from __future__ import annotations

from typing import Any, NamedTuple

from .errors import CertifyError, quote
from .exact import Exact, parse
from .rules import RULES
from .rules.rule import Rule

FORMAT = "certify-certificate"
LEVELS_VERSION, FLOWS_VERSION = 1, 2
CUSTOM = "custom"  # the name for any algorithm that has no rule here
MAX_CLAIM = 30_000  # characters in the ratio or the tolerance, which every step works with
MAX_DEGREE = 30_000
MAX_SCALE = 10**100
GREEDY_RATIO = Exact(1, 0, 2)
_KEYS = {
    LEVELS_VERSION: ["format", "version", "algorithm", "ratio", "tolerance"],
    FLOWS_VERSION: ["format", "version", "algorithm", "degree", "scale", "ratio", "tolerance"],
}


class Claim(NamedTuple):
    """Version 1: a rule, which the kernel plays itself, has P ≥ ratio·OPT on these arrivals."""

    rule: Rule
    ratio: Exact
    tolerance: Exact

    def required(self) -> Exact:
        """The ratio that must be proved if the reader asks for none: the algorithm's own."""
        return self.rule.ratio


class FlowClaim(NamedTuple):
    """Version 2: the flows in the file are a fractional matching with P ≥ ratio·OPT.

    `algorithm` is what the file says made them. The kernel does not check that.
    """

    algorithm: str
    degree: int | None  # no arrival has more neighbours; None for no bound but MAX_DEGREE
    scale: int  # an integer n in a step stands for n/scale
    ratio: Exact
    tolerance: Exact

    def required(self) -> Exact:
        """As for version 1. A custom algorithm owes what it states, and at least greedy's ratio."""
        if self.algorithm == CUSTOM:
            return max(self.ratio, GREEDY_RATIO)
        return RULES[self.algorithm].ratio_at(self.degree or MAX_DEGREE)


def _count(record: dict[str, Any], key: str, least: int, most: int) -> int:
    value = record[key]
    if type(value) is not int or not least <= value <= most:
        raise CertifyError(f"the {key} {quote(value)} is not an integer from {least} to {most}")
    return value


def read_claim(record: dict[str, Any]) -> Claim | FlowClaim:
    """The claim in a first line of either version."""
    if record.get("format") != FORMAT:
        raise CertifyError("this is not a certificate; `certify audit --certificate` writes one")
    if type(version := record.get("version")) is not int or version not in _KEYS:
        raise CertifyError(f"certificate version {quote(version)} is unknown; this reads 1 and 2")
    if record.keys() != set(_KEYS[version]):
        raise CertifyError(f"the first line needs {', '.join(_KEYS[version])}")
    algorithm = record["algorithm"]
    if algorithm not in list(RULES) and (algorithm, version) != (CUSTOM, FLOWS_VERSION):
        raise CertifyError(f"the algorithm {quote(algorithm)} is unknown")
    ratio, tolerance = parse(record["ratio"], MAX_CLAIM), parse(record["tolerance"], MAX_CLAIM)
    if ratio < 0 or tolerance < 0:
        raise CertifyError("the ratio and the tolerance cannot be negative")
    if version == LEVELS_VERSION:
        return Claim(RULES[algorithm], ratio, tolerance)
    degree = None if record["degree"] is None else _count(record, "degree", 2, MAX_DEGREE)
    return FlowClaim(algorithm, degree, _count(record, "scale", 1, MAX_SCALE), ratio, tolerance)
