"""The printed steps that need repair. Each is reported only if its computation confirms it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

import sympy

from ..algorithms import WATER_LEVEL, half_half
from ..algorithms.alpha import alpha_table, splits
from ..algorithms.moves import State, paper_move
from ..instances import game
from ..kernel.exact import ETA, Exact
from ..notation import decimal, pretty
from ..symbolic import derive
from . import exhaustive, printed
from .computations import to_exact
from .results import Erratum

SEARCH = 40  # the highest level at which a counterexample is sought


def _seen_first_score(phases: int) -> Fraction:
    """The share of OPT that "take the free neighbour seen first" gets on the printed graph. Two
    neighbours seen together have uniformly permuted labels, so choosing between them is a coin."""
    law, seen = exhaustive.Law({0: 1}), dict[int, int]()
    for step, arrival in enumerate(printed.hard_graph(phases)):
        times = [seen.setdefault(vertex, step) for vertex in arrival]

        def choose(free: Sequence[bool], coin: bool, times: list[int] = times) -> int | None:
            ranks = {i: (times[i], i != coin) for i, is_free in enumerate(free) if is_free}
            return min(ranks, key=ranks.__getitem__, default=None)

        law = exhaustive.after(law, arrival, choose)
    return exhaustive.mean_size(law) / (1 << phases)


def _theorem_5() -> Iterator[Erratum]:
    scores = [_seen_first_score(phases) for phases in (1, 2, 3)]
    if scores[-1] > game.eta_partial(3):
        yield Erratum(
            "theorem-5",
            "Theorem 5",
            f"a simple rule scores ${scores[-1]}$ on the printed distribution",
            "The hard distribution applies a uniform permutation to the offline labels of one "
            "graph.",
            "The order of the arrivals gives each survivor away. Taking the free neighbour that "
            f"was seen first scores ${', '.join(map(str, scores))}$ for $k = 1, 2, 3$, where the "
            f"proof needs ${game.eta_partial(2)}$ at $k = 2$ and ${game.eta_partial(3)}$ at "
            "$k = 3$.",
            "Let a fresh coin name each survivor after its arrival, and pair the survivors in the "
            "next phase. The printed count is then right.",
        )


def _last_gains(text: str) -> tuple[Fraction, Fraction]:
    """What the last arrival adds to E|M| and to P."""
    instance = [tuple(ord(letter) - ord("a") for letter in word) for word in text.split()]
    whole, before = (exhaustive.mean_size(exhaustive.law_of(x)) for x in (instance, instance[:-1]))
    return whole - before, exhaustive.primal(instance) - exhaustive.primal(instance[:-1])


def _claim_7() -> Iterator[Erratum]:
    (a, b), (c, d) = _last_gains("ab ab ab"), _last_gains("ab ac bc ad bd")
    if a < b and c < d:
        yield Erratum(
            "claim-7",
            "Claim 7",
            f"the last arrival of ab ab ab adds ${a}$, but $ΔP = {b}$",
            "Each arrival adds at least $ΔP$ to the expected size of the matching.",
            f"The last arrival of ab ab ab adds ${a}$, with $ΔP = {b}$. The last of ab ac bc ad bd "
            f"adds ${c}$, with $ΔP = {d}$.",
            "Compare running totals. By induction, any set of vertices is all free with "
            "probability at most the product of its $1 - x_i$. This gives $E|M| ≥ P$ after every "
            "arrival.",
        )


def _cases() -> Iterator[Erratum]:
    alphas = alpha_table(SEARCH)
    rows = [row for row in splits(alphas) if row.k > half_half.LAST_BASE_CASE]
    dips = [row for row in rows if ETA not in row.old_alpha]
    if found := [row for row in dips if half_half.case_of(row.k) == "3"]:
        first = found[0]
        yield Erratum(
            "theorem-6",
            "Case 3",
            f"at $T = {first.k}$, neither old $α$ of the split ${first.levels}$ is $η$",
            "In every split of $T$, one of the two old values of $α$ is $η$.",
            f"At $T = {first.k}$ the split ${first.levels}$ has ${pretty(first.old_alpha[0])}$ and "
            f"${pretty(first.old_alpha[1])}$, both below $η$. The same happens at "
            f"$T = {', '.join(str(row.k) for row in found[1:])}$, and so on.",
            "Treat level 2 beside the spine as a kind of its own. $ΔP$ pays both deficits.",
        )
    at_zero = printed.CLOSED_FORM.replace(sympy.Sum, lambda *_: 0).subs(derive.m, 0)
    if (found := [row for row in dips if row.levels[0] == 0]) and at_zero != 0:
        yield Erratum(
            "theorem-6",
            "Cases 2 and 3",
            f"the split ${found[0].levels}$ is not covered, nor any $(0, 2^m - 1)$ after it",
            "Claim 11 is to cover two levels of the form $2^m - 1$, through the closed form of "
            "Lemma 9.",
            f"At $m = 0$ the closed form gives ${at_zero}$, not $α(0) = 0$. So nothing covers the "
            f"split $(0, T - 1)$ at $T = {', '.join(str(row.k) for row in found)}$, and so on.",
            "Treat level 0 beside the spine as a kind of its own: $1 - η ≥ 1/8 ≥ u_m$ for $m ≥ 2$.",
        )
    if found := [row for row in rows if half_half.case_of(row.k) == "1" and row.alpha < ETA]:
        yield Erratum(
            "theorem-6",
            "Case 1",
            "the minimising split is asserted; it is right",
            "The minimum is said to lie at the split into equal halves, with no argument.",
            f"A gap, not an error. Up to $T = {SEARCH}$, the only splits in this case that end "
            f"below $η$ are ${', '.join(str(row.levels) for row in found)}$.",
            "Every other split of $2^m - 1$ is of a kind that ends at $α = η$.",
        )
    gain, owed = half_half.delta_p(1, 0), 2 * ETA - alphas[1] - alphas[0]
    if gain < owed:
        yield Erratum(
            "claim-11",
            "Claim 11",
            "the last inequality is asserted, and is false at $(m_1, m_2) = (1, 0)$",
            "The last expression of the proof is said to be at least 0, with no argument.",
            f"At $(m_1, m_2) = (1, 0)$, $ΔP = {gain}$ is below "
            f"${pretty(owed)} = {decimal(owed, 6)}$. The paper never uses that pair, but it shows "
            "that an argument is needed.",
            "For $m_2 ≥ 1$ the claim reads $t_1 + t_2 ≥ u_1 u_2$, and $t_2 ≥ u_2^2/4 ≥ u_1 u_2$.",
        )


def _lemma_3() -> Iterator[Erratum]:
    one, two = (exhaustive.reduction_value([(0,)], copies) for copies in (1, 2))
    if to_exact(two) < ETA:
        yield Erratum(
            "lemma-3",
            "Lemma 3",
            f"the reduction loses $1/m$: 2 copies of one edge give ${two}$",
            "The reduction from degree at most 2 to degree exactly 2 keeps the ratio.",
            f"Around Half-Half, on a single edge, it matches ${one}$ with one copy and ${two}$ "
            "with two, both below $η$. It gives $γ - 1/m$, and by another algorithm, so it says "
            "nothing of Half-Half itself on degree 1.",
            "Give degree 1 its own rule: $x = 1$, $α = η$ and $β = 0$.",
        )


def _theorem_13() -> Iterator[Erratum]:
    step = paper_move(WATER_LEVEL, (State(),))
    if step.beta.low > 0:
        yield Erratum(
            "theorem-13",
            "Theorem 13",
            f"degree 1 is missing; an untouched neighbour leaves $β = {step.beta}$",
            "The proof has three cases, each with two neighbours.",
            "None covers an arrival with one neighbour. On an untouched vertex it has "
            f"$ΔP = {step.delta_p}$, $α = {step.alpha[0]}$ and $β = {step.beta}$.",
            f"Add that case: $x = 1$, with $β = {step.beta}$ if the vertex was untouched, and else "
            "0.",
        )


def _slips() -> Iterator[Erratum]:
    uncapped: Exact = min(
        half_half.affordable_alpha(*row.old_alpha, row.delta_p, ETA)
        for row in splits(alpha_table(10))
        if row.k == 10
    )
    if uncapped > ETA:
        yield Erratum(
            "theorem-6",
            "Slips of the pen",
            f"five; without its cap at $η$, Case 3 gives ${decimal(uncapped, 4)}$ at $T = 10$",
            "The minimum in Case 3 has no cap. Setting $α(2)$ has $x = 0$. Case 2 refers to "
            "Case 1. One sum in Claim 11 has $m_1$. The table rows $(2, 2)$, $(2, 3)$, $(2, 4)$ "
            "and $(3, 3)$ show $2^{-p}$.",
            f"Without the cap, the minimum at $T = 10$ is ${decimal(uncapped, 6)}$, above $η$.",
            "Read, in that order: the minimum with $η$; $x = 1/2$; Case 3; "
            "$m_2$; and $x = 1 - 2^{-p}$.",
        )


def confirmed() -> list[Erratum]:
    return [*_theorem_5(), *_claim_7(), *_cases(), *_lemma_3(), *_theorem_13(), *_slips()]
