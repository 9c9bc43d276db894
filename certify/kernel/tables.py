"""Check a finite α table for a ratio R, for all levels. Only `verify` needs this module."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement

from .errors import CertifyError, Rejected
from .exact import ZERO, Bounds, Exact
from .lemmas import half_half_steps
from .polynomials import check_witness, unknown
from .rules import half_half_gain

MAX_ROWS, MAX_DIPS = 4096, 600
MAX_WORK = MAX_DIPS * MAX_DIPS * 500


def check_table(ratio: Exact, alphas: Sequence[Exact], witnesses: dict[str, object]) -> None:
    """`alphas` is α(1)…α(K); α(0) = 0, and α = R past K. `witnesses` are Theorem 6's.

    With d = R − α, the steps are valid for any R once 0 ≤ d(k) ≤ 2^−k. A pair with d(q) = 0 has
    d(p) ≤ 2^−p ≤ ΔP, so only the finitely many pairs of levels with d > 0 are left to compute.
    """
    for obligation in half_half_steps(unknown("R")):
        check_witness(obligation, witnesses.get(obligation.name))
    deficits = [ratio, *(ratio - alpha for alpha in alphas)]
    dips = [k for k, value in enumerate(deficits) if value != 0]
    work = len(dips) * sum(deficits[k].den.bit_length() for k in dips)
    if len(alphas) > MAX_ROWS or len(dips) > MAX_DIPS or work > MAX_WORK:
        limit = f"{MAX_ROWS} rows, {MAX_DIPS} of them with α ≠ R (fewer past 150 digits each)"
        raise CertifyError(f"a table may have {limit}")
    splits: dict[int, list[tuple[int, int]]] = {}
    for p, q in combinations_with_replacement(dips, 2):
        splits.setdefault(p + q + 1, []).append((p, q))
    for k in sorted({*dips, *splits}):
        allowed = deficits[k] if k < len(deficits) else ZERO
        for p, q in splits.get(k, []):
            left = deficits[p] + deficits[q] - half_half_gain(_free(p), _free(q))
            _at_least(allowed, left, f"pair ({p}, {q})", f"d({p}) + d({q}) − ΔP ≤ d({k})")
        _at_least(allowed, ZERO, f"level {k}", f"0 ≤ d({k})")
        _at_least(_free(k), allowed, f"level {k}", f"d({k}) ≤ 2^−{k}")


def _free(level: int) -> Exact:
    return Exact(1, 0, 1 << level)


def _at_least(left: Exact, right: Exact, place: str, inequality: str) -> None:
    if left < right:
        raise Rejected(place, inequality, (Bounds(left), Bounds(right)))
