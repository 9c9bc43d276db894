"""Claim 10: on the spine, the closed form leaves β ≥ 0."""

from __future__ import annotations

from ...kernel.obligations import Obligation, at_least, between, equation
from ...kernel.polynomials import Polynomial, constant, formula, unknown
from ...kernel.rules.half_half import eta, half_half_gain, kinds, next_deficit, next_u
from .. import letters
from ..letters import Letter
from ..statement import Section, Statement
from . import definition_8


@formula
def closed_value(s: Polynomial, n: Polynomial, eta: Polynomial) -> Polynomial:
    """A(m), from its sum s = S_m and from n = 2^(m−1)."""
    return s + n - (n * 2 - 1) * eta


@formula
def next_sum(s: Polynomial, u: Polynomial) -> Polynomial:
    """S_{m+1}, from S_m and u_m: every term doubles, and there is one more."""
    return s * 2 + u * 2 - next_u(u) * 2


def _sections() -> list[Section]:
    s, n, u, t = map(unknown, ("s", "n", "u", "t"))
    first = closed_value(constant(0), constant(1), eta)
    following = closed_value(next_sum(s, u), n * 2, eta)
    induction = between("hypothesis", eta - (u - t), closed_value(s, n, eta), eta - (u - t))
    alpha_rise = (u - t) - next_deficit(u, t)
    bounds = between("u", 0, u, 1) | {"t high": at_least(u * u / 2, t)}
    return [
        Section(
            "The closed form, by the rest of $η$'s series",
            "all $m ≥ 0$",
            [
                *equation("closed form, start", "value", first, eta - kinds("")["1"].d, {}),
                *equation(
                    "closed form, step", "value", following, eta - next_deficit(u, t), induction
                ),
            ],
            to_show="$A(m) = η - (u_m - t_m)$.",
            substitution="Put $s = S_m$ and $n = 2^{m-1}$, so that $A(m) = s + n - (2n - 1)η$. "
            "From $m$ to $m + 1$, $s$ becomes $2s + 2u - u^2$ and $n$ becomes $2n$, while $u - t$ "
            "becomes $u^2 - 2t$.",
            why="Both sides are 0 at $m = 0$, and $1 - η$ at $m = 1$. After that, the equation "
            "for $m + 1$ is twice the equation for $m$.",
        ),
        Section(
            "$β ≥ 0$",
            "all $m ≥ 1$",
            [
                *equation(
                    "beta", "value", half_half_gain(u, u), alpha_rise * 2 + next_deficit(u, t), {}
                ),
                Obligation("beta >= 0", "", at_least(u - t, 0), bounds),
            ],
            to_show="$ΔP - 2(A(m) - A(m - 1)) ≥ 0$.",
            substitution="With $ΔP = 2 u_{m-1} - u_{m-1}^2$ and the values of $A$ above, the left "
            "side is identically $u_m - t_m$. Call that $u - t$.",
            why="$t ≤ u^2/2 ≤ u$, since $u ≤ 1$.",
        ),
    ]


STATEMENT = Statement(
    "claim-10",
    title="Case 1 has $β ≥ 0$",
    scope="all $m ≥ 1$",
    letters=[
        *letters.OF_HALF_HALF,
        letters.SPINE,
        letters.LEAST_ALPHA,
        letters.CLOSED_FORM,
        Letter("$s$, $n$", "$S_m$ and $2^{m-1}$", ("s", "n")),
    ],
    rests_on=(definition_8.STATEMENT,),
    sections=_sections,
)
