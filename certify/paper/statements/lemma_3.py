"""Lemma 3: degree exactly 2 allows the same ratios as degree at most 2. It is a corollary here."""

from __future__ import annotations

from collections.abc import Iterator

from ...kernel.obligations import Obligation, at_least
from ...kernel.polynomials import unknown
from .. import letters
from ..letters import Letter
from ..prose import GAP, Erratum
from ..statement import Section, Statement
from . import theorem_5, theorem_6


def _sections() -> list[Section]:
    c, e, eta, n, v = map(unknown, ("c", "e", "eta", "n", "v"))
    on_tree = {"guarantee": at_least(v, c * (n - 1)), "hard": at_least(n * e, v)}
    on_any = {"guarantee": at_least(v, eta * n), "ratio": at_least(eta, c), "n": at_least(n, 0)}
    return [
        Section(
            "Degree exactly 2 allows no more than $η$",
            "all $k$",
            [Obligation("no last arrival", "", at_least(c, (c - e) * n), on_tree)],
            to_show="$(c - η_k) 2^k ≤ c$ for every $k$, which forces $c ≤ η$.",
            substitution="On the tree without its last arrival, put $n = 2^k$ and $e = η_k$.",
            why="$c(n - 1) ≤ v ≤ n e$.",
        ),
        Section(
            "Half-Half reaches any such ratio",
            "all instances",
            [Obligation("lower ratio", "", at_least(v, c * n), on_any)],
            to_show="$E|M| ≥ c · OPT$ for Half-Half, if $c ≤ η$.",
            substitution="Now $n = OPT$, on any instance of degree at most 2.",
            why="Theorem 6 gives $v ≥ η n$.",
        ),
    ]


def _errata() -> Iterator[Erratum]:
    yield Erratum(
        "lemma-3",
        "Lemma 3",
        GAP,
        "the reduction only approaches the ratio, and with a new algorithm",
        printed="A reduction plays $m$ copies of the instance, and gives each arrival of "
        "degree 1 a shared second neighbour. The paper derives the ratio $γ - 1/m$ for it, and "
        "lets $m$ grow.",
        counterexample="The step to $γ$ itself, which no fixed $m$ is shown to reach. The "
        "reduction also makes a new algorithm, so Theorem 6 still needs a step for Half-Half on an "
        "arrival of degree 1.",
        repair="In Theorem 6, give degree 1 its own step: $x = 1$, $α = η$ and $β = 0$. The "
        "lemma is then true as stated, as a corollary of Theorems 5 and 6.",
    )


STATEMENT = Statement(
    "lemma-3",
    title="degree exactly 2 allows the same ratios",
    scope="all ratios",
    letters=[
        letters.HALF_HALF,
        letters.OPTIMUM,
        letters.EXPECTATION,
        letters.RATIO,
        letters.ETA,
        Letter("$c$", "a competitive ratio", ("c",)),
        Letter("$v$", "$E|M|$ on the instance at hand", ("v",)),
        Letter("$n$, $e$", "a size and a share, as each substitution says", ("n", "e")),
    ],
    rests_on=(theorem_5.STATEMENT, theorem_6.STATEMENT),
    sections=_sections,
    errata=_errata,
)
