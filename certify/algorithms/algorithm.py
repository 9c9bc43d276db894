"""What an audit must know of an algorithm."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol

from ..kernel.exact import Bounds, Exact
from ..sentences import Sentence, say
from .levels import Level, State, x_of
from .scaled_rule import ScaledRule
from .scaled_water_level import ScaledWaterLevel
from .weighted_half_half import WeightedHalfHalf


class Primal(NamedTuple):
    """The level at which an arrival leaves its neighbours, its ΔP, and its case in the analysis."""

    level: Level
    delta_p: Bounds
    case: str


class Duals(NamedTuple):
    """The α that an arrival gives to each neighbour, and its own β."""

    alpha: Exact | None  # None for deep vertices, where the certificate cites the lemma
    beta: Bounds


class Move(NamedTuple):
    """What an arrival does. A certificate states each distinct one once, as a transition."""

    old: tuple[State, ...]
    new: tuple[State, ...]
    alpha: tuple[Bounds, ...]  # of each neighbour, afterwards
    beta: Bounds
    delta_p: Bounds
    delta_d: Bounds

    def record(self, slot: int) -> dict[str, Any]:
        """The certificate's line that declares it as transition number `slot`."""
        return {
            "transition": slot,
            "old": self.old,
            "new": self.new,
            "beta": _written(self.beta),
            "delta_p": _written(self.delta_p),
            "delta_d": _written(self.delta_d),
        }


def _written(value: Bounds) -> str | list[str]:
    return str(value.low) if value.is_exact else [str(value.low), str(value.high)]


class Algorithm(ABC):
    """An online algorithm with its primal and dual updates. Subclass one of the two kinds below."""

    name: str  # on the command line and in files; the kernel's rule has the same
    title: str  # in prose
    ratio: Exact  # what α + β reaches under its own duals
    decision_field: str  # where a trace logs its decisions
    lemma_files: tuple[str, ...] = ()  # the statements whose witnesses a step past the cap cites
    at_degree: type[ScaledWaterLevel] | None = None  # its run on larger arrivals, if it has one
    with_weights: type[WeightedHalfHalf] | None = None  # its run with weights, if it has one
    why_no_weights = "no ratio is proved for it with weights"

    @abstractmethod
    def primal(self, p: Level, q: Level) -> Primal:
        """The step on two neighbours. A lone neighbour becomes sure under every algorithm."""

    @abstractmethod
    def duals(self, old: Sequence[State], primal: Primal) -> Duals:
        """Its own duals for a step, given the states of the 0, 1 or 2 neighbours."""

    def on_a_scale(self, is_weighted: bool) -> type[ScaledRule] | None:
        """Its kind of run on steps that have no levels, if it has one."""
        return self.with_weights if is_weighted else self.at_degree

    def aiming_at(self, ratio: Exact) -> Algorithm:
        """The same algorithm with its dual update set for a lower ratio, if it can be."""
        return self

    # The three methods below word a step for --explain. A subclass can show its calculations.

    def tell_primal(self, p: Level, q: Level) -> list[Sentence]:
        """How two neighbours get their new level, and their new x, which is written x′."""
        level = self.primal(p, q).level
        return [say(f"{self.title} moves both to level {level}: $x′ {{:equals}}$", x_of(level))]

    def tell_duals(self, move: Move) -> list[Sentence]:
        """How its own duals come about, in a move of theirs on one or two neighbours."""
        return [say("$α′ {:equals}$", move.alpha[0]), say("$β {:equals}$", move.beta)]

    def tell_case(self, levels: Sequence[Level], case: str) -> Sentence:
        """The part of the proof that covers a step from these levels."""
        return say("This is the case {:text}.", repr(case))


class FractionalAlgorithm(Algorithm):
    """An algorithm that pours. Its flows are the rise of x, and its matching has the size P."""

    decision_field = "flow"


class Expectation(Protocol):
    """The expected size of a random matching, kept up to date as arrivals come."""

    def add(self, arrivals: Iterable[tuple[int, ...]], offline: int) -> None:
        """Take more arrivals, whose neighbours are numbered below `offline`."""

    def value(self) -> Bounds:
        """E|M| so far."""


class IntegralAlgorithm(Algorithm):
    """An algorithm that matches each arrival to one neighbour or none, by at most one coin."""

    decision_field = "matched"
    expectation_bound: str  # the statement that gives E|M| ≥ P

    @abstractmethod
    def choose(self, free: Sequence[bool], coin: bool) -> int | None:
        """The position of the neighbour to take, given which ones are free."""

    @abstractmethod
    def expectation(self) -> Expectation:
        """A new count of E|M|, before any arrival."""
