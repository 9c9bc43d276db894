"""Weighted Half-Half and its duals, in integers. docs/weights.md explains both."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..kernel.checked_step import CheckedStep
from ..kernel.exact import NOTHING, Bounds, Exact, exact
from ..kernel.margins import Amount, plus_amounts, product_over, value_of
from ..sentences import Sentence, calculate, say
from .free_chances import FreeChances
from .scaled_rule import Played, ScaledRule
from .weighted_split import Y_SCALE, is_allowed, split

WEIGHTED_RATIO = Exact(717771530136, 0, 10**12)  # η, less room for the rounding
WEIGHTED_SCALE = Y_SCALE**2  # a weight with up to 24 decimals, times a y, is whole on this scale


def whole_weights(one: Amount, other: Amount) -> tuple[int, int]:
    """Two integers in the ratio of two weights."""
    if type(one) is type(other) is int:
        return one, other
    return exact(one).a * exact(other).den, exact(other).a * exact(one).den


def _target(weight: Amount) -> Amount:
    """r·w, which α + β must reach."""
    return product_over(weight, WEIGHTED_RATIO.a, WEIGHTED_RATIO.den)


def _new_beta(deficits: Amount, delta_p: Amount) -> Amount:
    """What ΔP leaves unpaid of the neighbours' deficits r·w − α. It becomes their new deficit."""
    return max(0, deficits - delta_p)


class WeightedHalfHalf(ScaledRule):
    """One run. A vertex's load is x = 1 − y."""

    scale, ratio = WEIGHTED_SCALE, WEIGHTED_RATIO

    def __init__(self) -> None:
        self.weights: list[Amount] = []  # by the vertex's number
        self.targets: list[Amount] = []
        self.deficits: list[Amount] = []
        self.ys: list[int] = []  # in units of 1/Y_SCALE
        self.chances = FreeChances()

    def weigh(self, weights: Sequence[Amount]) -> None:
        """A new vertex has y = 1 and α = 0."""
        targets = list(map(_target, weights))
        self.weights += weights
        self.targets += targets
        self.deficits += targets
        self.ys += [Y_SCALE] * len(weights)
        self.chances.add_vertices(len(weights))

    def _new_ys(self, vertices: Sequence[int]) -> Sequence[int]:
        if len(vertices) < 2:
            for vertex in vertices:
                self.chances.take(vertex)
            return [0] * len(vertices)
        u, v = vertices
        new = split(*whole_weights(self.weights[u], self.weights[v]), self.ys[u], self.ys[v])
        self.chances.toss(u, v, *new)
        return new

    def steps(self, arrivals: Iterable[Sequence[int]], offline: int) -> list[Played]:
        """Each arrival has at most two neighbours, which were weighed."""
        ys, deficits, steps = self.ys, self.deficits, []
        for vertices in arrivals:
            flows, delta_p, old_deficits = [], 0, 0
            for vertex, y in zip(vertices, self._new_ys(vertices), strict=True):
                fall, ys[vertex] = ys[vertex] - y, y
                flows.append(fall * Y_SCALE)
                delta_p += product_over(self.weights[vertex], fall, Y_SCALE)
                old_deficits += deficits[vertex]
            beta = _new_beta(old_deficits, delta_p)
            for vertex in vertices:
                deficits[vertex] = beta
            alphas = [self.targets[vertex] - beta for vertex in vertices]
            steps.append((vertices, flows, alphas, beta))
        return steps

    def expected(self) -> Bounds:
        """The expected weight of the matched vertices, enclosed unless no chance was rounded."""

        def matched_weight(free_chances: list[int]) -> Bounds:
            pairs = zip(self.weights, free_chances, strict=True)
            terms = [product_over(weight, Y_SCALE - free, Y_SCALE) for weight, free in pairs]
            return plus_amounts(NOTHING, terms, self.scale)

        return Bounds(
            matched_weight(self.chances.highs).low, matched_weight(self.chances.lows).high
        )

    def could_pour(self, vertices: Sequence[int], step: CheckedStep, offline: int) -> bool:
        """Any split that the theorem covers will do, as root-finders differ."""
        amounts = step.amounts
        loads = [*amounts.old_loads, *amounts.loads]
        ys = [exact(self.scale - load) / Y_SCALE for load in loads]
        if any(y.den != 1 for y in ys):
            return False
        if len(vertices) < 2:
            return all(load == self.scale for load in amounts.loads)
        y1, y2, a, b = (y.a for y in ys)
        return is_allowed(*whole_weights(*amounts.weights), y1, y2, (a, b))

    def own_duals(self, step: CheckedStep) -> tuple[list[Amount], Amount]:
        """They depend on the step's old α."""
        amounts = step.amounts
        targets = list(map(_target, amounts.weights))
        beta = _new_beta(sum(targets) - sum(amounts.old_alphas), amounts.delta_p)
        return [target - beta for target in targets], beta

    @staticmethod
    def tell_flows(step: CheckedStep) -> list[Sentence]:
        """The split of y₁·y₂."""
        amounts, scale = step.amounts, step.claim.scale
        if len(amounts.flows) == 1:
            return [say("A lone neighbour is surely matched: $x′ = 1$.")]
        y1, y2 = (scale - load for load in amounts.old_loads)
        product = value_of(product_over(y1, y2, scale), scale)
        lines = [
            say("With $y = 1 − x$, Half-Half splits $y₁ · y₂ {:equals}$ into the new $y$.", product)
        ]
        if amounts.weights[0] == amounts.weights[1]:
            return [*lines, say("The weights are equal, so each gets half.")]
        balance = "Up to rounding, $w₁ · δ(y′₁) = w₂ · δ(y′₂)$, where $δ(y) ≈ y · (1 − y/4)$."
        return [*lines, say(balance)]

    @staticmethod
    def tell_duals(step: CheckedStep, alphas: list[Sentence]) -> list[Sentence]:
        """β is what ΔP leaves unpaid."""
        amounts, values = step.amounts, step.values
        deficits = sum(map(_target, amounts.weights)) - sum(amounts.old_alphas)
        unpaid = say("max(0, {} − {})", value_of(deficits, step.claim.scale), values.delta_p)
        return [
            say("For the ratio $R$, a vertex has the deficit $R · w − α$. Each new one is $β$."),
            calculate("β = max(0, Σ (R · w − α) − ΔP)", unpaid, values.beta),
            *alphas,
        ]
