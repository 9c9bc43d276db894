"""Walk through the instances of one length that start alike, and find the worst of them.

All shorter instances have been searched before, so only a ratio below theirs is of interest. That
allows three cuts:

- More arrivals never lower E|M|, and each adds at most 1 to the optimum. A start is dropped if even
  that would not bring its ratio low enough.
- A last arrival that does not raise the optimum cannot lower the ratio.
- If the rule ignores the order of the neighbours, two vertices that have been in the same arrivals
  so far are interchangeable. An arrival with only one of them takes the first.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..traces.model import Names
from .distribution import BitArrival, Distribution, Stepper
from .faults import RuleError, located
from .space import Space, seen_after

Start = tuple[BitArrival, ...]


class Found(NamedTuple):
    """An instance and its ratio. The least is the worst, and of equally bad ones the smallest."""

    ratio: Fraction
    arrivals: int
    edges: int
    offline: int
    instance: tuple[Names, ...]
    optimum: int


class _Node(NamedTuple):
    """The first arrivals of an instance, and all that later ones need to know of them."""

    instance: tuple[Names, ...]
    seen: int
    distribution: Distribution
    expected: Fraction
    optimum: int
    covers: set[int]  # for each largest matching, the bits of its offline vertices
    twins: int  # the bit of each vertex that is interchangeable with the one before it


class Walk:
    """The search among instances of exactly `length` arrivals, for a ratio `below` a bound."""

    def __init__(self, stepper: Stepper, space: Space, length: int, below: Fraction) -> None:
        self.stepper, self.space, self.length, self.below = stepper, space, length, below

    def starts(self, most: int, start: Start = (), seen: int = 0) -> Iterator[tuple[Start, int]]:
        """Divide the work: starts that lead to about `most` instances or fewer, with that count."""
        count = self.space.count(self.length - len(start), seen)
        if count <= most or len(start) == self.length - 1:
            yield start, count
            return
        for arrival in self.space.arrivals(seen):
            yield from self.starts(most, (*start, arrival), seen_after(seen, arrival))

    def worst(self, start: Start) -> Found | None:
        """The worst instance with this start, if any is below the bound."""
        twins = 0 if self.space.ordered else (1 << self.space.offline) - 2
        root = _Node((), 0, self.stepper.start, Fraction(0), 0, {0}, twins)
        return min(self._below_bound(root, start), default=None)

    def _below_bound(self, node: _Node, start: Start) -> Iterator[Found]:
        done = len(node.instance)
        largest_optimum = min(node.optimum + self.length - done, self.space.offline)
        if node.expected >= self.below * largest_optimum:
            return
        for arrival in start[done : done + 1] or self.space.arrivals(node.seen):
            if (arrival.mask & node.twins) >> 1 & ~arrival.mask:
                continue
            try:
                if done + 1 < self.length:
                    yield from self._below_bound(self._child(node, arrival), start)
                elif found := self._ended(node, arrival):
                    yield found
            except RuleError as fault:
                raise located(fault, (*node.instance, arrival.names)) from fault.__cause__

    def _child(self, node: _Node, arrival: BitArrival) -> _Node:
        distribution, chances = self.stepper.step(node.distribution, arrival)
        # If no largest matching leaves a neighbour free, then their offline ends stay as they are.
        larger = {cover | bit for cover in node.covers for bit in arrival.bits if not cover & bit}
        parted = arrival.mask ^ (arrival.mask << 1)
        return _Node(
            instance=(*node.instance, arrival.names),
            seen=seen_after(node.seen, arrival),
            distribution=distribution,
            expected=sum(chances, node.expected),
            optimum=node.optimum + bool(larger),
            covers=larger or node.covers,
            twins=node.twins & ~parted,
        )

    def _ended(self, node: _Node, arrival: BitArrival) -> Found | None:
        """The instance that ends with this arrival, if it is below the bound."""
        if not any(arrival.mask & ~cover for cover in node.covers):
            return None
        optimum = node.optimum + 1
        ratio = (node.expected + self.stepper.chance_of_match(node.distribution, arrival)) / optimum
        if ratio >= self.below:
            return None
        instance = (*node.instance, arrival.names)
        edges, offline = sum(map(len, instance)), seen_after(node.seen, arrival)
        return Found(ratio, len(instance), edges, offline, instance, optimum)
