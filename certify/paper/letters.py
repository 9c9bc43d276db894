"""The letters that several statements use, each defined once."""

from __future__ import annotations

from typing import NamedTuple


class Letter(NamedTuple):
    """A symbol and its meaning. `unknowns` are the obligations' unknowns that it explains."""

    symbol: str
    meaning: str
    unknowns: tuple[str, ...] = ()


HALF_HALF = Letter(
    "Half-Half", "the algorithm that takes a free neighbour, by a fair coin if both are free"
)
WATER_LEVEL = Letter(
    "Water-Level",
    "the fractional algorithm that pours one unit into an arrival's neighbours, always into the "
    "lowest, and none past 1",
)
OPTIMUM = Letter("$OPT$", "the number of edges in a largest matching of the instance")
EXPECTATION = Letter("$E|M|$", "the expected number of edges in the algorithm's matching $M$")
RATIO = Letter(
    "competitive",
    "an algorithm is $r$-competitive if it gets at least $r · OPT$ on every instance",
)
ETA = Letter(
    "$η$, $η_k$",
    "$η_k = 1 - Σ_{i=1}^{k} 2^{-(2^i + i - 1)}$, which falls to the limit $η$. Definition 8's "
    "proof gives $11/16 ≤ η ≤ 23/32$",
    ("eta",),
)
PRIMAL = Letter(
    "$x$, $P$",
    "an offline vertex's primal value, which starts at 0; and the sum of all these",
)
DUAL = Letter(
    "$α$, $β$, $D$",
    "the dual value of an offline vertex, which starts at 0; that of an arrival; and the sum of "
    "all these. An edge is covered if its $α + β$ reaches the ratio",
    ("alpha", "beta"),
)
GAINS = Letter("$ΔP$, $ΔD$", "what one arrival adds to $P$ and to $D$")
LEVEL = Letter(
    "level, $y$",
    "under Half-Half, a vertex at level $p$ has $x = 1 - y$ with $y = 2^{-p}$. An arrival on the "
    "levels $p$ and $q$, a split of $p + q + 1$, moves both to that level. With their values "
    "$y_1$ and $y_2$, it has $ΔP = y_1 + y_2 - y_1 y_2$",
    ("y", "y1", "y2"),
)
DUAL_RULE = Letter(
    "dual update",
    "an arrival raises its neighbours' values $α_1$ and $α_2$ both to "
    "$min(η, ΔP + α_1 + α_2 - η)$, and takes the rest of $η$ as its $β$",
)
DEFICIT = Letter(
    "deficit",
    "$η - α$, which is what a vertex's $α$ lacks to cover its edges alone. $d_1$ and $d_2$ are "
    "the deficits of an arrival's neighbours",
    ("d1", "d2"),
)
SPINE = Letter(
    "spine, $u_m$, $t_m$",
    "the spine is the levels $2^m - 1$. There $y$ is $u_m = 2^{-(2^m - 1)}$, so that "
    "$u_{m+1} = u_m^2/2$. And $t_m = Σ_{j ≥ 1} 2^{-j} u_{m+j} = 2^m (η_m - η)$ is the rest of "
    "$η$'s series, so that $t_0 = 1 - η$ and $t_{m+1} = 2 t_m - u_{m+1}$. Definition 8's proof "
    "gives $u_m^2/4 ≤ t_m ≤ u_m^2/2$. In an obligation, $u$ and $t$ are these values at some $m$. "
    "Where two spine levels meet, $u_1$, $t_1$ are short for those at $m_1$, and $u_2$, $t_2$ at "
    "$m_2$",
    ("u", "t", "u1", "t1", "u2", "t2"),
)
LARGEST_DEFICIT = Letter(
    "$d(k)$",
    "$u_m - t_m$ at $k = 2^m - 1$, and $3η - 2$ at $k = 2$, and 0 at every other level. Lemma 9 "
    "shows that this is the largest deficit at level $k$",
)
KIND = Letter(
    "kind",
    "each level is of one of five kinds: 0, 1, 2, spine (with $m ≥ 2$), or other (with $d(k) = 0$)",
)
LEAST_ALPHA = Letter(
    "$α(k)$", "the least $α$ that Half-Half's dual update leaves at level $k$ (Definition 8)"
)
CLOSED_FORM = Letter(
    "$A(m)$, $S_m$",
    "the paper's closed form for $α(2^m - 1)$. $A(0) = 0$, and for $m ≥ 1$, "
    "$A(m) = S_m + 2^{m-1} - (2^m - 1)η$, where "
    "$S_m = Σ_{i=1}^{m-1} 2^{m-1-i} (2^{-(2^i - 2)} - 2^{-(2^{i+1} - 2)})$",
)

OF_HALF_HALF = (ETA, PRIMAL, DUAL, GAINS, LEVEL)  # every step of its analysis needs these
SHARED = (
    HALF_HALF,
    WATER_LEVEL,
    OPTIMUM,
    EXPECTATION,
    RATIO,
    *OF_HALF_HALF,
    DUAL_RULE,
    DEFICIT,
    SPINE,
    LARGEST_DEFICIT,
    KIND,
    LEAST_ALPHA,
    CLOSED_FORM,
)
