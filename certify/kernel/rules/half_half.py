"""Half-Half: its step, its ratio η, and the lemma that its duals are valid at every level.

A vertex's *deficit* is η − α. At the level k it lies between 0 and d(k), which is defined as
follows. The *spine* is the levels 2^m − 1. Let u_m = 2^−(2^m − 1) be the y there, and let
t_m = Σ_{j≥1} 2^−j·u_{m+j}, so that t_0 = 1 − η by the series of η. Then

    d(2^m − 1) = u_m − t_m,    d(2) = 3η − 2,    and d(k) = 0 at every other level.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from ..conditions import DualStep, step_obligations
from ..errors import require
from ..exact import ETA, ONE, ZERO, Bounds, Exact
from ..levels import FREE, Level
from ..obligations import Hypotheses, Obligation, at_least, between, equation
from ..polynomials import Polynomial, Real, constant, formula, from_exact, unknown
from .rule import RuleWithLemma

eta = unknown("eta")


@formula
def half_half_free(y1: Real, y2: Real) -> Real:
    """The new y of both neighbours: the levels p and q become p + q + 1."""
    return y1 * y2 / 2


@formula
def half_half_gain(y1: Real, y2: Real) -> Real:
    """ΔP: how far y falls, over both neighbours."""
    return y1 + y2 - half_half_free(y1, y2) * 2


@formula
def unpaid(y1: Real, d1: Real, y2: Real, d2: Real) -> Real:
    """What ΔP leaves of the deficits d1 and d2. If it is negative, ΔP pays for both."""
    return d1 + d2 - half_half_gain(y1, y2)


@formula
def next_u(u: Real) -> Real:
    """u_{m+1}, from u_m."""
    return u * u / 2


@formula
def next_t(u: Real, t: Real) -> Real:
    """t_{m+1}, from u_m and t_m: the series of t_m without its first term, doubled."""
    return t * 2 - next_u(u)


@formula
def next_deficit(u: Real, t: Real) -> Real:
    """d at the next level of the spine, from u_m and t_m."""
    return next_u(u) - next_t(u, t)


def deficit(level: int) -> Exact:
    """d(level), as a number."""
    if level == 2:
        return ETA * 3 - 2
    if (level + 1).bit_count() > 1:  # off the spine
        return ZERO
    u, t = ONE, 1 - ETA
    for _ in range(level.bit_length()):
        u, t = next_u(u), next_t(u, t)
    return u - t


def eta_bounds() -> Hypotheses:
    """All that any obligation assumes of η."""
    low, high = Exact(11, 0, 16), Exact(23, 0, 32)
    require(low <= ETA <= high, "eta", f"η is not in [{low}, {high}]")
    return between("eta", from_exact(low), eta, from_exact(high))


class Kind(NamedTuple):
    """A family of levels: their y, their d, and what is known of the unknowns in these two."""

    y: Polynomial
    d: Polynomial
    hypotheses: Hypotheses


def kinds(index: str) -> dict[str, Kind]:
    """Every level is 0, 1, 2, on the spine with m ≥ 2, or else has d = 0, as a sure vertex has.

    The unknowns' names end in `index`, which tells two neighbours apart.
    """
    u, t, y = unknown("u" + index), unknown("t" + index), unknown("y" + index)
    on_spine = between("u" + index, 0, u, constant(1, 8))
    on_spine |= between("t" + index, u * u / 4, t, u * u / 2)
    return {
        "0": Kind(constant(1), eta, eta_bounds()),
        "1": Kind(constant(1, 2), eta * 2 - 1, eta_bounds()),
        "2": Kind(constant(1, 4), eta * 3 - 2, eta_bounds()),
        "spine": Kind(u, u - t, on_spine),
        "other": Kind(y, constant(0), between("y" + index, 0, y, 1)),
    }


def _series() -> list[Obligation]:
    """u falls inside [0, 1], and u_m²/4 ≤ t_m ≤ u_m²/2, by induction on the series' terms.

    w is u_{m+1} = u_m²/2, s is a partial sum of t_{m+1}, and (w + s)/2 is the next one of t_m.
    """
    w, s = unknown("w"), unknown("s")
    on_w = between("w", 0, w, 1)
    on_both = on_w | between("s", 0, s, next_u(w))
    return [
        Obligation("series", "u >= 0", at_least(next_u(w), 0), on_w),
        Obligation("series", "u falls", at_least(w, next_u(w)), on_w),
        Obligation("series", "t >= u^2/4", at_least((w + s) / 2, w / 2), on_both),
        Obligation("series", "t <= u^2/2", at_least(w, (w + s) / 2), on_both),
    ]


def _ranges() -> list[Obligation]:
    """0 ≤ d ≤ y for every kind of level."""
    owed = []
    for name, kind in kinds("1").items():
        case = f"kind {name}"
        owed.append(Obligation(case, "d >= 0", at_least(kind.d, 0), kind.hypotheses))
        owed.append(Obligation(case, "d <= y", at_least(kind.y, kind.d), kind.hypotheses))
    return owed


def _is_paid(case: str, p: Kind, q: Kind, more: Hypotheses) -> Obligation:
    """ΔP pays both deficits."""
    goal = at_least(0, unpaid(p.y, p.d, q.y, q.d))
    return Obligation(case, "", goal, p.hypotheses | q.hypotheses | more)


def _leads_to(case: str, p: Kind, q: Kind, y: Polynomial, d: Polynomial) -> list[Obligation]:
    """The new level is the one with this y, and ΔP leaves exactly its d."""
    return [
        *equation(case, "level", half_half_free(p.y, q.y), y, {}),
        *equation(case, "deficit", d, unpaid(p.y, p.d, q.y, q.d), {}),
    ]


def _climbs(case: str, p: Kind) -> list[Obligation]:
    """Two vertices at one level of the spine lead to its next level."""
    t = p.y - p.d
    return _leads_to(case, p, p, next_u(p.y), next_deficit(p.y, t))


def _pairs() -> list[Obligation]:
    """d(p) + d(q) − ΔP ≤ d(p + q + 1), for every pair of kinds. As d ≥ 0, ≤ 0 is enough."""
    first, second = kinds("1"), kinds("2")
    owed = []
    for names in combinations_with_replacement(first, 2):
        case = f"pair {names[0]}, {names[1]}"
        p, q = first[names[0]], second[names[1]]
        if names in [("0", "0"), ("1", "1")]:
            owed += _climbs(case, p)
        elif names == ("0", "1"):
            owed += _leads_to(case, p, q, first["2"].y, first["2"].d)
        elif names == ("spine", "spine"):  # q is lower than p, or else they are the same level
            apart = {"apart": at_least(next_u(q.y), p.y)}
            owed.append(_is_paid("pair spine, lower spine", p, q, apart))
            owed += _climbs(case, p)
        else:
            owed.append(_is_paid(case, p, q, {}))
    return owed


def steps(ratio: Polynomial) -> list[Obligation]:
    """The dual update is valid for any ratio, as long as 0 ≤ d ≤ y ≤ 1 at each neighbour.

    The rule gives β, and both neighbours' new deficit, the value max(0, unpaid).
    """
    y1, d1, y2, d2 = unknown("y1"), unknown("d1"), unknown("y2"), unknown("d2")
    on_first = between("y1", 0, y1, 1) | between("d1", 0, d1, y1)
    on_both = on_first | between("y2", 0, y2, 1) | between("d2", 0, d2, y2)
    old_alphas = [ratio - d1, ratio - d2]
    gain, rest, zero = half_half_gain(y1, y2), unpaid(y1, d1, y2, d2), constant(0)
    short = DualStep(old_alphas, [ratio - rest, ratio - rest], rest, gain)
    paid = DualStep(old_alphas, [ratio, ratio], zero, gain)
    alone = DualStep([ratio - d1], [ratio], zero, y1)
    return [
        *step_obligations("step, short", short, ratio, on_both | {"short": at_least(rest, 0)}),
        *step_obligations("step, paid", paid, ratio, on_both | {"paid": at_least(0, rest)}),
        Obligation("step", "delta_p >= d", at_least(gain, d1), on_both),
        *step_obligations("step, degree 1", alone, ratio, on_first),
    ]


class HalfHalfRule(RuleWithLemma):
    """Take a free neighbour, by a fair coin if both are free."""

    name = "half-half"
    ratio = ETA
    weighted_ratio = Exact(717771530136, 0, 10**12)  # a little below η, as it runs in integers

    def free_after(self, y1: Exact, y2: Exact) -> Exact:
        """Half the product of the two."""
        return half_half_free(y1, y2)

    def lemma(self) -> list[Obligation]:
        """The pairs keep each deficit within d(k), which the ranges keep within y for the steps."""
        return [*_series(), *_ranges(), *_pairs(), *steps(from_exact(self.ratio))]

    def covered_alphas(self, level: Level) -> Bounds:
        """Any α whose deficit is between 0 and d(level)."""
        if isinstance(level, int):
            return Bounds(self.ratio - deficit(level), self.ratio)
        return Bounds(self.ratio)

    def cited_beta(self, old_levels: Sequence[Level], new_level: Level) -> Bounds:
        """β is the new deficit, so it lies between 0 and the new y."""
        return FREE[new_level]
