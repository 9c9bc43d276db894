"""Check that a finite table of α values proves a ratio R for Half-Half, at all levels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement

from .errors import CertifyError, Rejected
from .exact import ZERO, Exact
from .obligations import Proof
from .polynomials import unknown
from .rules.half_half import steps, unpaid

MAX_ROWS, MAX_DIPS = 4096, 600  # a dip is a level with α ≠ R
MAX_WORK = MAX_DIPS * MAX_DIPS * 500  # pairs of dips, times the bits of a denominator


class TableFails(Rejected):
    """A table needs `needed` ≤ `allowed` at one level, or at a pair of `levels`, and fails that."""

    def __init__(self, levels: list[int], inequality: str, needed: Exact, allowed: Exact) -> None:
        place = f"level {levels[0]}" if len(levels) == 1 else f"pair {tuple(levels)}"
        super().__init__(place, inequality)
        self.levels, self.needed, self.allowed = levels, needed, allowed


def check_table(ratio: Exact, alphas: Sequence[Exact], witnesses: Mapping[str, object]) -> None:
    """`alphas` is α(1)…α(K); α(0) = 0, and α = R past K. `witnesses` are those of the lemma.

    With d = R − α, the steps are valid for any R once 0 ≤ d(k) ≤ 2^−k. A pair with d(q) = 0 has
    d(p) ≤ 2^−p ≤ ΔP, so only the finitely many pairs of dips are left to compute.
    """
    owed = steps(unknown("R"))
    Proof(owed, {obligation.name: witnesses.get(obligation.name) for obligation in owed})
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
        deficit = deficits[k] if k < len(deficits) else ZERO
        for p, q in splits.get(k, []):
            rest = unpaid(_free(p), deficits[p], _free(q), deficits[q])
            _at_most([p, q], f"d({p}) + d({q}) − ΔP ≤ d({k})", rest, deficit)
        _at_most([k], f"0 ≤ d({k})", ZERO, deficit)
        _at_most([k], f"d({k}) ≤ 2^−{k}", deficit, _free(k))


def _free(level: int) -> Exact:
    return Exact(1, 0, 1 << level)


def _at_most(levels: list[int], inequality: str, needed: Exact, allowed: Exact) -> None:
    if needed > allowed:
        raise TableFails(levels, inequality, needed, allowed)
