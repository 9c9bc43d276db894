"""Settle what is played on a trace: the algorithm, and the bound on the degree."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from .. import algorithms
from ..algorithms.algorithm import Algorithm
from ..algorithms.scaled_rule import ScaledRule
from ..kernel.claims import CUSTOM, MAX_DEGREE, Claim
from ..kernel.errors import CertifyError
from ..kernel.exact import Exact
from ..number import checked_integer
from ..traces.arrivals import refuse_above
from ..traces.model import Batch, Reading
from ..traces.reader import Trace
from .first_pass import TwoPasses

WITH_WEIGHTS = (
    f"With weights, say --algorithm {algorithms.DEFAULT.name} and --ignore any flows; or log duals "
    f"of your own, and say --algorithm {CUSTOM}"
)


class Subject(NamedTuple):
    """What is audited: an algorithm, or None for a custom one, and any bound on the degree."""

    algorithm: Algorithm | None
    degree: int | None
    is_weighted: bool = False

    @staticmethod
    def of(claim: Claim) -> Subject:
        """What a certificate names."""
        return Subject(algorithms.named_or_custom(claim.algorithm), claim.degree, claim.is_weighted)

    @property
    def has_levels(self) -> bool:
        """Whether the algorithm is played as in the paper, and not on a fixed scale."""
        return self.algorithm is not None and self.degree == 2 and not self.is_weighted

    @property
    def name(self) -> str:
        """The algorithm's name, as the command line and the files have it."""
        return self.algorithm.name if self.algorithm else CUSTOM

    def scaled_rule(self) -> ScaledRule | None:
        """A new run of the algorithm on a fixed scale, if it has such a run."""
        algorithm = self.algorithm
        if algorithm and self.is_weighted:
            return algorithm.with_weights() if algorithm.with_weights else None
        if algorithm and algorithm.at_degree and self.degree:
            return algorithm.at_degree(self.degree)
        return None

    def own_ratio(self) -> Exact | None:
        """What the algorithm's own duals reach at this degree. None for a custom algorithm."""
        rule = self.scaled_rule() or self.algorithm
        return rule.ratio if rule else None


def pick_algorithm(wanted: str | None, reading: Reading, first: Batch) -> Algorithm | None:
    """The one asked for, or else the one that the trace names or whose flows it logs.

    None stands for a custom one.
    """
    if wanted is not None:
        algorithm = algorithms.named_or_custom(wanted)
        if reading.algorithm not in (None, wanted) and algorithm:
            reading.warn(f"the trace names {reading.algorithm}, and {wanted} was asked for")
        return algorithm
    if reading.algorithm is not None:
        return algorithms.named_or_custom(reading.algorithm)
    if any(log.flow is not None for log in first.logs or ()):
        return algorithms.logging_decisions_as("flow")
    return algorithms.DEFAULT


def checked_degree(degree: object) -> int | None:
    """The bound on the degree that a user gave, if any."""
    return None if degree is None else checked_integer("degree", degree, MAX_DEGREE, least=2)


def _offer(is_weighted: bool) -> str:
    if is_weighted:
        return f"For any degree, log your own duals and say --algorithm {CUSTOM}"
    return f"For any degree, say --algorithm {algorithms.for_any_degree().name}"


def subject_of(algorithm: Algorithm | None, degree: int | None, is_weighted: bool) -> Subject:
    """An algorithm under a bound on the degree. That is 2 unless one is given, or it is custom."""
    if algorithm is None:
        return Subject(None, degree, is_weighted)
    if is_weighted and not algorithm.with_weights:
        raise CertifyError(
            f"{algorithm.title} takes no weights: {algorithm.why_no_weights}. {WITH_WEIGHTS}"
        )
    if degree not in (None, 2) and not algorithm.at_degree:
        cause = f"--degree is {degree}, and {algorithm.title} takes at most two neighbours"
        raise CertifyError(f"{cause}. {_offer(is_weighted)}")
    return Subject(algorithm, degree or 2, is_weighted)


def refuse_larger_arrivals(batch: Batch, subject: Subject) -> None:
    """Refuse a batch in which an arrival has more neighbours than the subject takes."""
    algorithm, degree, is_weighted = subject
    if algorithm and not algorithm.at_degree:
        refuse_above(batch, 2, f"and {algorithm.title} takes at most two. {_offer(is_weighted)}")
    elif degree:
        refuse_above(batch, degree, f"and the bound on the degree is {degree}")


def open_subject(
    trace: Trace, wanted: str | None, degree: int | None, passes: TwoPasses
) -> tuple[Subject, Iterator[Batch]]:
    """What is to be played on a trace, and all its batches.

    An algorithm whose duals depend on the degree takes a first pass, unless `degree` or the
    trace's header gives the bound.
    """
    opening = trace.opening()
    if not opening:
        raise CertifyError("there are no arrivals")
    algorithm = pick_algorithm(wanted, trace.reading, opening[0])
    batches: Iterator[Batch] = chain(opening, trace.batches)
    is_weighted = opening[-1].weights is not None
    if algorithm and algorithm.at_degree and not is_weighted:
        degree = degree or trace.reading.degree_bound
        if degree is None:
            largest, batches = passes.largest_degree(batches)
            degree = max(2, largest)
    return subject_of(algorithm, degree, is_weighted), batches
