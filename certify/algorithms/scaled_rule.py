"""What an audit must know of an algorithm that is played on a fixed scale, and not by levels."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from ..kernel.checked_step import CheckedStep
from ..kernel.exact import Bounds, Exact
from ..kernel.margins import Amount
from ..sentences import Sentence

Played = tuple[Sequence[int], list[Amount], list[Amount], Amount]  # neighbours, flows, new α, and β


class ScaledRule(ABC):
    """One run. Its values are amounts: each is a number times the `scale`."""

    scale: int
    ratio: Exact  # what its own duals reach

    def weigh(self, weights: Sequence[Amount]) -> None:  # noqa: B027, as not every rule has weights
        """Take the weights of the next offline vertices, before they are played."""

    @abstractmethod
    def steps(self, arrivals: Iterable[Sequence[int]], offline: int) -> list[Played]:
        """Play more arrivals, whose neighbours are numbered below `offline`."""

    def expected(self) -> Bounds | None:
        """What it has matched so far, in expectation. None if it pours, so that this is P."""
        return None

    @abstractmethod
    def could_pour(self, vertices: Sequence[int], step: CheckedStep, offline: int) -> bool:
        """Whether the next step of a certificate has this rule's flows."""

    @abstractmethod
    def own_duals(self, step: CheckedStep) -> tuple[list[Amount], Amount]:
        """The new α and the β that it would give, at a step with its flows."""

    # The two methods below word a step for --explain.

    @staticmethod
    @abstractmethod
    def tell_flows(step: CheckedStep) -> list[Sentence]:
        """How it comes to the flows of a step that has neighbours."""

    @staticmethod
    @abstractmethod
    def tell_duals(step: CheckedStep, alphas: list[Sentence]) -> list[Sentence]:
        """How it comes to its own duals. `alphas` state the new α, and belong among the lines."""
