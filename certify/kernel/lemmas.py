"""The obligations behind the paper's duals at every level. A step past the cap cites them.

Half-Half: a vertex at level k has a deficit η − α between 0 and d(k). With u_m = 2^−(2^m − 1)
and t_m = Σ_{j≥1} 2^−j·u_{m+j}, d is u_m − t_m at level 2^m − 1 (the spine), what the split
(0, 1) leaves at level 2, and 0 elsewhere. The series of η says that t_0 = 1 − η.

Water-Level: α = x/2 up to x = 1/2, and x − 1/4 from there on.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

from .errors import require
from .exact import ETA, ONE, ZERO, Exact
from .polynomials import Facts, Obligation, Polynomial, between, constant, equation, unknown
from .rules import N, conditions, half_half, half_half_gain, water_level

eta = unknown("eta")


def eta_facts() -> Facts:
    require(Exact(11, 0, 16) <= ETA <= Exact(23, 0, 32), "eta", "η is not in [11/16, 23/32]")
    return between("eta", constant(11, 16), eta, constant(23, 32))


def climb(u: N, t: N) -> tuple[N, N]:
    """(u_{m+1}, t_{m+1}) from (u_m, t_m): the series of t_m without its first term, doubled."""
    return u * u / 2, t * 2 - u * u / 2


def deficit(level: int) -> Exact:
    """d(level), as a number."""
    if level == 2:
        return deficit(0) + deficit(1) - half_half_gain(ONE, ONE / 2)
    if level & (level + 1):
        return ZERO
    u, t = ONE, 1 - ETA
    for _ in range(level.bit_length()):
        u, t = climb(u, t)
    return u - t


class Kind(NamedTuple):
    """A family of levels: its y, its d, and what is known of the unknowns in them."""

    y: Polynomial
    d: Polynomial
    facts: Facts


def spine(index: str, most: Polynomial) -> Kind:
    """Any spine level with u ≤ most. `_series` proves the bounds on t."""
    u, t = unknown("u" + index), unknown("t" + index)
    facts = between("u" + index, 0, u, most) | between("t" + index, u * u / 4, t, u * u / 2)
    return Kind(u, u - t, facts)


def above(kind: Kind) -> Kind:
    """The spine level after the spine level `kind`."""
    u, t = climb(kind.y, kind.y - kind.d)
    return Kind(u, u - t, {})


def kinds(index: str) -> dict[str, Kind]:
    """Every level is 0, 1, 2, on the spine with m ≥ 2, or else has d = 0, as ∞ has."""
    zero = Kind(constant(1), eta, eta_facts())
    one = above(zero)._replace(facts=zero.facts)
    two = Kind(constant(1, 4), zero.d + one.d - half_half_gain(zero.y, one.y), zero.facts)
    y = unknown("y" + index)
    other = Kind(y, constant(0), between("y" + index, 0, y, 1))
    return {"0": zero, "1": one, "2": two, "spine": spine(index, above(one).y), "other": other}


def _series() -> Iterator[Obligation]:
    """u falls inside [0, 1], and u_m²/4 ≤ t_m ≤ u_m²/2, by induction on the series' terms.

    w is u_{m+1} = u_m²/2, s a partial sum of t_{m+1}, and (w + s)/2 the next one of t_m.
    """
    w, s = unknown("w"), unknown("s")
    unit, after = between("w", 0, w, 1), half_half(w, w)
    yield Obligation("series: u >= 0", after, unit)
    yield Obligation("series: u falls", w - after, unit)
    yield Obligation("series: t >= u^2/4", (w + s) / 2 - w / 2, unit | between("s", 0, s, after))
    yield Obligation("series: t <= u^2/2", w - (w + s) / 2, unit | between("s", 0, s, after))


def shortfall(p: Kind, q: Kind) -> Polynomial:
    """The deficit that ΔP leaves unpaid."""
    return p.d + q.d - half_half_gain(p.y, q.y)


def _pairs() -> Iterator[Obligation]:
    """d(p) + d(q) − ΔP ≤ d(p + q + 1), for every pair of kinds. As d ≥ 0, ≤ 0 is enough."""
    first, second = kinds("1"), kinds("2")
    for name, kind in first.items():
        yield Obligation(f"kind {name}: d >= 0", kind.d, kind.facts)
        yield Obligation(f"kind {name}: d <= y", kind.y - kind.d, kind.facts)
    for a, b in combinations_with_replacement(first, 2):
        p, q, name = first[a], second[b], f"pair {a}, {b}"
        if a == b == "spine":  # unequal levels here, with p the higher; equal ones next
            apart = p.facts | q.facts | {"apart": half_half(q.y, q.y) - p.y}
            yield Obligation("pair spine, lower spine", 0 - shortfall(p, q), apart)
            q = p
        if (a, b) in {("0", "0"), ("0", "1"), ("1", "1"), ("spine", "spine")}:
            target = above(p) if a == b else first["2"]
            yield from equation(f"{name}: level", half_half(p.y, q.y), target.y, {})
            yield from equation(f"{name}: deficit", target.d, shortfall(p, q), {})
        else:
            yield Obligation(name, 0 - shortfall(p, q), p.facts | q.facts)


def _step(
    name: str,
    old: list[Polynomial],
    alpha: Polynomial,
    beta: Polynomial,
    delta_p: Polynomial,
    ratio: Polynomial,
    facts: Facts,
) -> Iterator[Obligation]:
    """What a step owes when it gives every neighbour the same `alpha`."""
    for condition, neighbor, left, right in conditions(
        old, [alpha] * len(old), beta, delta_p, ratio, constant(0)
    ):
        which = "" if neighbor is None else f" ({neighbor + 1})"
        yield Obligation(f"{name}: {condition}{which}", left - right, facts)
    yield Obligation(f"{name}: beta <= 1", 1 - beta, facts)


def half_half_steps(ratio: Polynomial) -> Iterator[Obligation]:
    """The rule d' = β = max(0, d1 + d2 − ΔP) is valid whenever 0 ≤ d ≤ y ≤ 1."""
    vertices = []
    for i in "12":
        y, d = unknown("y" + i), unknown("d" + i)
        vertices.append(Kind(y, d, between("y" + i, 0, y, 1) | between("d" + i, 0, d, y)))
    p, q = vertices
    old, gain, rest = [ratio - p.d, ratio - q.d], half_half_gain(p.y, q.y), shortfall(p, q)
    for name, beta, branch in ("short", rest, rest), ("paid", constant(0), 0 - rest):
        facts = p.facts | q.facts | {name: branch}
        yield from _step(f"step, {name}", old, ratio - beta, beta, gain, ratio, facts)
    yield Obligation("step: delta_p >= d", gain - p.d, p.facts | q.facts)
    yield from _step("step, degree 1", old[:1], ratio, constant(0), p.y, ratio, p.facts)


def _water_level() -> Iterator[Obligation]:
    """Each neighbour is low (x ≤ 1/2) or high. The unit is all poured, or it fills them."""
    half, ratio = constant(1, 2), constant(3, 4)
    for sides in "low", "high", "low low", "low high", "high high":
        ys, old, beta, facts = [], [], constant(0), Facts()
        for i, side in enumerate(sides.split(), 1):
            x = unknown(f"x{i}")
            facts |= between(f"x{i}", 0, x, half) if side == "low" else between(f"x{i}", half, x, 1)
            ys.append(1 - x)
            old.append(x / 2 if side == "low" else x - half / 2)
            beta += (half - x) / 2 if side == "low" else 0
        branches = [(sides, constant(0), facts)]
        if len(ys) == 2:
            y = water_level(*ys)
            branches = [(f"{sides}, poured", y, facts | {"poured": y})]
            branches += [(f"{sides}, filled", constant(0), facts | {"filled": 0 - y})]
        for name, y, known in branches:
            gain = sum((before - y for before in ys), constant(0))
            yield Obligation(f"{name}: x >= 1/2", half - y, known)
            yield from _step(name, old, ratio - y, beta, gain, ratio, known)


def obligations(algorithm: str) -> list[Obligation]:
    if algorithm == "half-half":
        return [*_series(), *_pairs(), *half_half_steps(eta)]
    return list(_water_level())
