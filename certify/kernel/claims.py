"""The first line of a certificate: its version, and what it claims."""

from __future__ import annotations

from typing import Any, NamedTuple

from .errors import CertifyError, quote
from .exact import Exact, parse
from .rules import RULES

FORMAT = "certify-certificate"
LEVELS_VERSION, FLOWS_VERSION, WEIGHTS_VERSION = 1, 2, 3
CUSTOM = "custom"  # the name for any algorithm that has no rule here
MAX_CLAIM = 30_000  # characters in the ratio or the tolerance, which every step works with
MAX_DEGREE = 30_000
MAX_SCALE = 10**100
GREEDY_RATIO = Exact(1, 0, 2)
_FLOW_KEYS = ["format", "version", "algorithm", "degree", "scale", "ratio", "tolerance"]
CLAIM_KEYS = {
    LEVELS_VERSION: ["format", "version", "algorithm", "ratio", "tolerance"],
    FLOWS_VERSION: _FLOW_KEYS,
    WEIGHTS_VERSION: _FLOW_KEYS,
}


class Claim(NamedTuple):
    """The steps in the file are a fractional matching with P ≥ ratio·OPT.

    In version 1 they are the `algorithm`'s, whose rule the kernel plays itself. In version 2 the
    file states their flows, and the kernel does not check which algorithm made those. Version 3
    is version 2 with a weight on each offline vertex, so that P and OPT are weights.
    """

    version: int
    algorithm: str
    ratio: Exact
    tolerance: Exact
    degree: int | None = 2  # no arrival has more neighbours; None for no bound but MAX_DEGREE
    scale: int = 1  # an integer n from version 2 on stands for n/scale

    @property
    def is_played(self) -> bool:
        """Whether the kernel plays the algorithm's rule itself, so that the steps have levels."""
        return self.version == LEVELS_VERSION

    @property
    def is_weighted(self) -> bool:
        """Whether the offline vertices have weights."""
        return self.version == WEIGHTS_VERSION

    @property
    def has_biased_coins(self) -> bool:
        """Whether it also claims that coins which the flows give have an expected weight ≥ P."""
        return self.is_weighted and self.algorithm != CUSTOM

    def required(self) -> Exact:
        """The ratio that must be proved if the reader asks for none: the algorithm's own.

        A custom algorithm owes what it states, and at least greedy's ratio.
        """
        if self.algorithm == CUSTOM:
            return max(self.ratio, GREEDY_RATIO)
        rule = RULES[self.algorithm]
        if self.is_weighted and rule.weighted_ratio:
            return rule.weighted_ratio
        return rule.ratio_at(self.degree or MAX_DEGREE)


def _count(record: dict[str, Any], key: str, least: int, most: int) -> int:
    value = record[key]
    if type(value) is not int or not least <= value <= most:
        raise CertifyError(f"the {key} {quote(value)} is not an integer from {least} to {most}")
    return value


def read_claim(record: dict[str, Any]) -> Claim:
    """The claim in a first line of any version."""
    if record.get("format") != FORMAT:
        raise CertifyError("this is not a certificate; `certify audit --certificate` writes one")
    if type(version := record.get("version")) is not int or version not in CLAIM_KEYS:
        raise CertifyError(f"certificate version {quote(version)} is unknown; this reads 1 to 3")
    if record.keys() != set(CLAIM_KEYS[version]):
        raise CertifyError(f"the first line needs {', '.join(CLAIM_KEYS[version])}")
    algorithm = record["algorithm"]
    if algorithm not in list(RULES) and (algorithm != CUSTOM or version == LEVELS_VERSION):
        raise CertifyError(f"the algorithm {quote(algorithm)} is unknown")
    ratio, tolerance = parse(record["ratio"], MAX_CLAIM), parse(record["tolerance"], MAX_CLAIM)
    if ratio < 0 or tolerance < 0:
        raise CertifyError("the ratio and the tolerance cannot be negative")
    if version == LEVELS_VERSION:
        return Claim(version, algorithm, ratio, tolerance)
    degree = None if record["degree"] is None else _count(record, "degree", 2, MAX_DEGREE)
    scale = _count(record, "scale", 1, MAX_SCALE)
    claim = Claim(version, algorithm, ratio, tolerance, degree, scale)
    if claim.has_biased_coins and (degree != 2 or RULES[algorithm].weighted_ratio is None):
        raise CertifyError(f"{algorithm} takes no weights at the degree {quote(degree)}")
    return claim
