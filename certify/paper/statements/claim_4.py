"""Claim 4: weak duality. Duals that cover every edge bound the optimum."""

from __future__ import annotations

from ...kernel.obligations import Obligation, at_least
from ...kernel.polynomials import unknown
from .. import letters
from ..letters import Letter
from ..statement import Section, Statement


def _sections() -> list[Section]:
    z, alpha, beta, r, load = map(unknown, ("z", "alpha", "beta", "r", "load"))
    on_edge = {"z": at_least(z, 0), "covered": at_least(alpha + beta, r)}
    on_vertex = {"dual": at_least(alpha, 0), "capacity": at_least(1, load)}
    return [
        Section(
            "Each term of the sum",
            "all instances",
            [
                Obligation("edge", "", at_least(z * (alpha + beta), z * r), on_edge),
                Obligation("vertex", "", at_least(alpha, load * alpha), on_vertex),
            ],
            to_show="$r Σ z ≤ Σ (α + β) z ≤ D$, with sums over the edges.",
            substitution="Compare the first two sums edge by edge, and the last two vertex by "
            "vertex. At an arrival, read $β$ for $α$.",
            why="Each inequality is a hypothesis, multiplied by a number that is at least 0.",
        )
    ]


STATEMENT = Statement(
    "claim-4",
    title="weak duality: $P ≥ r · OPT$",
    scope="all instances",
    letters=[
        letters.OPTIMUM,
        letters.PRIMAL,
        letters.DUAL,
        Letter("$r$", "any real number; it is the ratio that the duals reach", ("r",)),
        Letter("$z$", "the weight of an edge in a fractional matching", ("z",)),
        Letter(
            "$ℓ$", "a vertex's load: the sum of $z$ over its edges, which is at most 1", ("load",)
        ),
    ],
    sections=_sections,
)
