"""The checks that run outside the kernel. Each raises Rejected when it finds a difference."""

from __future__ import annotations

from fractions import Fraction
from math import prod
from random import Random

from ..algorithms import half_half, water_level
from ..algorithms.alpha import alpha_table, split
from ..instances import game
from ..instances.generators import lower_bound
from ..kernel.errors import require
from ..kernel.exact import ETA, ONE, ZERO, Exact
from ..kernel.lemmas import Kind, deficit, kinds
from ..kernel.polynomials import Polynomial
from ..kernel.statements import kind_of
from ..replay.optimum import Optimum
from ..symbolic import derive
from . import exhaustive, printed

SWEEP = 256
PHASES = 4
CLAIM_7_SIZE = 5, 6  # arrivals, offline vertices
REDUCTION_SIZE, COPIES = (3, 3), 3


def to_exact(value: Fraction) -> Exact:
    return Exact(value.numerator, 0, value.denominator)


def _equal(what: str, derived: object, expected: object) -> None:
    require(derived == expected, what, f"derived {derived}, expected {expected}")


def base_value(k: int) -> None:
    alpha = derive.tables(k)[0][k]
    _equal(f"α({k})", alpha, printed.ALPHA[k])
    _equal(f"α({k}) in the kernel", derive.to_exact(alpha), ETA - deficit(k))


def base_tables() -> None:
    rows = [row for row in derive.tables(half_half.LAST_BASE_CASE)[1] if sum(row.levels) >= 3]
    _equal("the rows", [row.levels for row in rows], list(printed.DELTA_P))
    for levels, gain, alpha in rows:
        _equal(f"ΔP at {levels}", gain, printed.DELTA_P[levels])
        _equal(
            f"the new α at {levels}", alpha, printed.ALPHA[7] if levels == (3, 3) else derive.eta
        )


def recurrence() -> None:
    derived = derive.recurrence()
    require(derive.same(derived, printed.RECURRENCE), "recurrence", f"derived {derived}")


def closed_form() -> None:
    derived, table = derive.closed_form(), alpha_table(SWEEP)
    require(derive.same(derived, printed.CLOSED_FORM), "closed form", f"derived {derived}")
    for m in range(1, SWEEP.bit_length()):
        _equal(f"m = {m}", derive.to_exact(derived.subs(derive.m, m).doit()), table[2**m - 1])


def cases() -> None:
    for derived, expected in derive.spine_sums():
        require(derive.same(derived, expected), "cases", f"derived the level {derived}")
    for level in range(half_half.LAST_BASE_CASE + 1, SWEEP + 1):
        _equal(f"the case of {level}", derive.case_by_splits(level), half_half.case_of(level))


def _fits_its_kind(level: int, kind: Kind) -> None:
    """A real level has the y and the d of its kind, and meets all that is assumed of that kind."""
    y, d = 1 - half_half.x_at(level), deficit(level)
    point = {"eta": ETA, "y": y, "u": y, "t": y - d}

    def at(polynomial: Polynomial) -> Exact:
        terms = polynomial.terms.items()
        return sum((prod(map(point.__getitem__, m), start=to_exact(c)) for m, c in terms), ZERO)

    fits = (at(kind.y), at(kind.d)) == (y, d) and all(at(f) >= 0 for f in kind.facts.values())
    require(fits, "kind", f"level {level} does not fit the kind '{kind_of(level)}'")


def sweep() -> None:
    """Definition 8's minimum over every split, against the kernel's d(k) and `certify table`."""
    for name, kind in kinds("").items():
        for level in (k for k in range(SWEEP + 1) if kind_of(k) == name):
            _fits_its_kind(level, kind)
    alphas = [ZERO]
    for k in range(1, SWEEP + 1):
        rows = [split(p, k - 1 - p, alphas, ETA) for p in range((k + 1) // 2)]
        alphas.append(min(row.alpha for row in rows))
        _equal(f"α({k})", alphas[k], ETA - deficit(k))
    require(alphas == alpha_table(SWEEP), "table", "`certify table` differs from the sweep")


def claim_7() -> None:
    for instance, law in exhaustive.instances(*CLAIM_7_SIZE):
        holds = exhaustive.mean_size(law) >= exhaustive.primal(instance)
        require(holds, "E|M| ≥ P", f"it fails on {instance}" if not holds else "")


def optimum(instance: list[exhaustive.Arrival]) -> int:
    best = Optimum()
    best.add(instance, max(map(max, instance)) + 1)
    return best.size


def reduction() -> None:
    for instance, _ in exhaustive.instances(*REDUCTION_SIZE):
        for copies in range(1, COPIES + 1):
            value = to_exact(exhaustive.reduction_value(instance, copies))
            holds = value >= (ETA - ONE / copies) * optimum(instance)
            require(holds, "reduction", f"{copies} copies of {instance} give only {value}")


def game_values() -> None:
    for phases in range(1, PHASES + 1):
        _equal(f"the game with {phases} phases", game.game_value(phases), game.eta_partial(phases))


def half_half_attains() -> None:
    for phases in range(1, PHASES + 1):
        instance = list(lower_bound(phases, Random(phases)))
        _equal("the optimum", optimum(instance), 2**phases)
        share = exhaustive.mean_size(exhaustive.law_of(instance)) / 2**phases
        _equal(f"Half-Half on {phases} phases", share, game.eta_partial(phases))


def lower_bound_count() -> None:
    for derived, expected in derive.lower_bound_count():
        require(derive.same(derived, expected), "count", f"derived {derived}")


def water_level_attains() -> None:
    half = water_level.pour([ZERO, ZERO])
    _equal("Water-Level on ab, a", half + water_level.pour([half]), Exact(3, 0, 2))
