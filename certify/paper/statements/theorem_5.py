"""Theorem 5: no online algorithm for integral matching beats η."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random

from ...instances.game import game_value
from ...instances.generators import lower_bound
from ...instances.shares import eta_partial
from ...kernel.obligations import Obligation, at_least, between, equation
from ...kernel.polynomials import Polynomial, constant, formula, unknown
from ...kernel.rules.half_half import HalfHalfRule, next_u
from ...notation import pretty
from .. import exhaustive, letters
from ..findings import CHECKED
from ..letters import Letter
from ..prose import ERROR, Erratum
from ..statement import Computation, Section, Statement, require_equal, require_reproduced

PHASES = 4  # up to which the game is solved


@formula
def score(size: Polynomial, free: Polynomial, w: Polynomial) -> Polynomial:
    """The edges that are matched, and the weight w for a survivor that is free."""
    return size + w * free


@formula
def tilt(w: Polynomial, f: Polynomial) -> Polynomial:
    """What one subtree's survivor is worth if free, when the other's is free to the extent f."""
    return 1 - (1 - w / 2) * f


@formula
def next_size(g: Polynomial, u: Polynomial) -> Polynomial:
    """g_{k+1}, from g_k and u_k: two subtrees, and an arrival that finds a survivor free."""
    return g * 2 + u * 2 - u * u


def _sections() -> list[Section]:
    a, b, c, f, g, u, w = map(unknown, "abcfguw")
    on_w, on_f, on_u = between("w", 0, w, 1), between("f", 0, f, 1), between("u", 0, u, 1)
    only_if_free = on_w | {"matched": at_least(a + b - a * b, c)}
    never_freed = on_w | between("b", 0, b, 1) | {"never freed": at_least(f, a)}
    mean_over_survivors = score(c, (a + b - c) / 2, w)
    at_root, seen_earlier = score(a, b, tilt(w, a)), score(f, b, tilt(w, f))
    after_second, as_first_sees_it = score(f, u, tilt(w, f)), score(u, f, tilt(w, u))
    both_subtrees = score(g * 2 + u, u, tilt(w, u))
    deeper = score(next_size(g, u), next_u(u), w)
    with_last_arrival = score(next_size(g, u), next_u(u), constant(1))
    return [
        Section(
            "The arrival at the root",
            "all algorithms",
            [
                Obligation("root", "", at_least(at_root, mean_over_survivors), only_if_free),
                Obligation("earlier state", "", at_least(seen_earlier, at_root), never_freed),
            ],
            to_show="On average over the two survivors, the root's arrival adds at most "
            "$f + h(f) b$ to the score.",
            substitution="The arrival adds $c$ edges and leaves $a + b - c$ of the two vertices "
            "free. So the average is $c + w(a + b - c)/2$.",
            why="It can match only if a neighbour is free, so $c ≤ a + b - a b$, and the average "
            "is then at most $a + h(a) b$. That rises with $a$, and $a ≤ f$ because a matched "
            "vertex stays matched.",
        ),
        Section(
            "From one depth to the next",
            "all $k$",
            [
                Obligation("depth 0", "", at_least(w, w * f), on_w | on_f),
                Obligation("new weight", "at least 0", at_least(tilt(w, f), 0), on_w | on_f),
                Obligation("new weight", "at most 1", at_least(1, tilt(w, f)), on_w | on_f),
                Obligation("new u", "at least 0", at_least(next_u(u), 0), on_u),
                Obligation("new u", "at most 1", at_least(1, next_u(u)), on_u),
                *equation("exchange", "value", after_second, as_first_sees_it, {}),
                Obligation("next depth", "", at_least(deeper, both_subtrees), {}),
            ],
            to_show="Some tree of depth $k$ holds the expected score to $g_k + E[w] u_k$.",
            substitution="Choose the second subtree for the weight $h(f)$. It and the root then "
            "give at most $g + f + h(f) u$, which equals $g + u + h(u) f$. Choose the first "
            "subtree for the weight $h(u)$. In all, that is $2g + u + h(u) u$.",
            why="A tree of depth 0 is one vertex, and scores at most $w$. Both new weights lie in "
            "$[0, 1]$, and each is known before its subtree starts. The total is identically "
            "$g_{k+1} + w u_{k+1}$.",
        ),
        Section(
            "The count",
            "all $k$",
            equation("count", "value", with_last_arrival, (g + u) * 2 - next_u(u), {}),
            to_show="$g_k + u_k = 2^k η_k$.",
            substitution="$g_{k+1} + u_{k+1}$ is identically $2(g_k + u_k) - u_{k+1}$.",
            why="Both sides are 1 at $k = 0$, and $2^{k+1} η_{k+1} = 2 · 2^k η_k - u_{k+1}$.",
        ),
    ]


def _game_values() -> None:
    for phases in range(1, PHASES + 1):
        require_equal(f"the game with {phases} phases", game_value(phases), eta_partial(phases))


def _half_half_attains() -> None:
    for phases in range(1, PHASES + 1):
        instance = list(lower_bound(phases, Random(phases)))
        require_equal("the optimum", exhaustive.optimum(instance), 2**phases)
        share = exhaustive.expected_size(instance) / 2**phases
        require_equal(f"Half-Half on {phases} phases", share, eta_partial(phases))


def _printed_graph(phases: int) -> list[tuple[int, ...]]:
    """The graph of Theorem 5 as printed, before its offline labels are permuted."""
    n = 2**phases
    pairs = [
        (n - n // 2 ** (j - 1) + index, n - n // 2**j + index)
        for j in range(1, phases + 1)
        for index in range(1, n // 2**j + 1)
    ]
    return [*pairs, (n,)]


def _seen_first_score(phases: int) -> Fraction:
    """The share of OPT that "take the free neighbour seen first" gets on the printed graph. Two
    neighbours seen together have uniformly permuted labels, so choosing between them is a coin."""
    law, seen = exhaustive.Law({0: 1}), dict[int, int]()
    for step, arrival in enumerate(_printed_graph(phases)):
        times = [seen.setdefault(vertex, step) for vertex in arrival]

        def choose(free: Sequence[bool], coin: bool, times: list[int] = times) -> int | None:
            ranks = {i: (times[i], i != coin) for i, is_free in enumerate(free) if is_free}
            return min(ranks, key=ranks.__getitem__, default=None)

        law = exhaustive.after(law, arrival, choose)
    return exhaustive.mean_size(law) / (1 << phases)


def _errata() -> Iterator[Erratum]:
    scores = [_seen_first_score(phases) for phases in (1, 2, 3)]
    require_reproduced(scores[-1] > eta_partial(3))
    yield Erratum(
        "theorem-5",
        "Theorem 5",
        ERROR,
        f"an algorithm scores ${scores[-1]}$ on the printed distribution",
        printed="The hard distribution applies a uniform permutation to the offline labels of "
        "one graph, whose arrivals come in $k$ phases. (The proof's first sentence, on all "
        "isomorphic graphs, could also allow other orders of the arrivals.)",
        counterexample="In that graph, the order of the arrivals gives away which neighbour "
        "will come again. Taking the free neighbour that was seen first loses only in phase 1, "
        f"whatever $k$ is. It scores ${', '.join(map(str, scores))}$ of $OPT$ for $k = 1, 2, 3$, "
        f"where the proof needs ${eta_partial(2)}$ at $k = 2$ and ${eta_partial(3)}$ at $k = 3$.",
        repair="Choose which neighbour will come again, the survivor, only after each arrival. We "
        "prove the printed bound by another induction, on the same tree played depth first, where "
        "each survivor is the one that is worse for the algorithm. For the paper's order, phase by "
        "phase with a fresh coin for each survivor, that bound is computed up to "
        f"$k = {PHASES}$, and is not proved by machine.",
    )


STATEMENT = Statement(
    "theorem-5",
    title=f"no online algorithm beats ${pretty(HalfHalfRule.ratio)}$",
    scope="all algorithms",
    letters=[
        letters.HALF_HALF,
        letters.OPTIMUM,
        letters.EXPECTATION,
        letters.ETA,
        Letter(
            "$g_k$, $u_k$",
            "$g_0 = 0$, $u_0 = 1$, $g_{k+1} = 2 g_k + 2 u_k - u_k^2$ and $u_{k+1} = u_k^2/2$. They "
            "are what Half-Half matches in a tree of depth $k$, and its chance of leaving the "
            "survivor free. In an obligation they are $g$ and $u$",
            ("g", "u"),
        ),
        Letter("$w$", "a weight in $[0, 1]$, with the expected value $E[w]$", ("w",)),
        Letter(
            "$h(f)$",
            "$1 - (1 - w/2) f$, the weight that a subtree's survivor inherits. If the other "
            "survivor is taken, a free one is worth a whole edge, 1. If the other is free too, it "
            "only leaves a free vertex behind, which survives half the time: $w/2$",
        ),
        Letter(
            "$f$, $a$, $b$",
            "each is 1 if a survivor is free and 0 if not. $f$ is for the first subtree's, when "
            "that subtree ends. $a$ and $b$ are for the first and the second, when the root's "
            "arrival comes",
            ("f", "a", "b"),
        ),
        Letter("$c$", "1 if the root's arrival is matched, and 0 if not", ("c",)),
    ],
    sections=_sections,
    computations=[
        Computation(
            "Cross-check: with coins and phases, the game's value is $η_k$",
            CHECKED,
            f"$k ≤ {PHASES}$",
            _game_values,
        ),
        Computation("Half-Half attains it", CHECKED, f"$k ≤ {PHASES}$", _half_half_attains),
    ],
    errata=_errata,
)
