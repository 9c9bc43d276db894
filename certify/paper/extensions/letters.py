"""The letters that the results on every degree share."""

from __future__ import annotations

from ..letters import Letter

DEGREE = Letter(
    "$d$, $q$",
    "the most neighbours that an arrival may have, and $q = 1 - 1/d$",
    ("d", "q"),
)
GAMMA = Letter("$Γ(d)$", "$1 - q^d$, the ratio of Buchbinder, Jain and Naor")
PHASE_BOUND = Letter(
    "$B(d, k)$",
    "$1 - k q^k/d - (d - 1)(1 - q^{k-1})/d^{d+2}$, a bound on the share of $OPT$ that an integral "
    "algorithm gets in $k$ phases",
)

SHARED = (DEGREE, GAMMA, PHASE_BOUND)
