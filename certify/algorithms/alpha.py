"""Definition 8: α(k), the least α that Half-Half's dual update leaves on a vertex at level k.

The rows here are the ones that `certify table` prints, and that `certify verify` checks. Their
fields and properties have the names of the table's columns.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ..kernel.errors import CertifyError
from ..kernel.exact import ETA, ZERO, Exact
from . import half_half
from .levels import x_at

MAX_UPTO, MAX_TRANSITIONS_UPTO = 4096, 400


class AlphaRow(NamedTuple):
    """α(k), with the β and the x that go with it, and the paper's case for the level."""

    k: int
    alpha: Exact
    beta: Exact
    x: Exact
    case: str


class Split(NamedTuple):
    """One row of the paper's table for level k: an arrival on the levels p and q."""

    p: int
    q: int
    delta_p: Exact
    old_alpha1: Exact
    old_alpha2: Exact
    alpha: Exact
    beta: Exact

    @property
    def k(self) -> int:
        """The new level."""
        return int(half_half.new_level(self.p, self.q))

    @property
    def case(self) -> str:
        """The paper's case for the new level."""
        return half_half.case_of(self.k)

    @property
    def x1(self) -> Exact:
        """The first neighbour's x, before the arrival."""
        return x_at(self.p)

    @property
    def x2(self) -> Exact:
        """The second neighbour's x, before the arrival."""
        return x_at(self.q)

    @property
    def delta_d(self) -> Exact:
        """ΔD: β, and the rise of both α."""
        return _dual_gain(self.old_alpha1, self.old_alpha2, self.alpha, self.beta)

    @property
    def slack(self) -> Exact:
        """ΔP − ΔD, which must not be negative."""
        return self.delta_p - self.delta_d


@lru_cache(
    maxsize=1024
)  # few rows differ in these values, and a ratio may have thousands of digits
def _dual_gain(old_alpha1: Exact, old_alpha2: Exact, alpha: Exact, beta: Exact) -> Exact:
    return beta + (alpha - old_alpha1) + (alpha - old_alpha2)


def split(p: int, q: int, alphas: list[Exact], ratio: Exact) -> Split:
    """The dual update on two vertices that hold the table's α at the levels p and q."""
    gain = half_half.delta_p(p, q)
    alpha = min(ratio, half_half.affordable_alpha(alphas[p], alphas[q], gain, ratio))
    return Split(p, q, gain, alphas[p], alphas[q], alpha, ratio - alpha)


def alpha_table(upto: int, ratio: Exact = ETA) -> list[Exact]:
    """α(0)…α(upto), for ratio ≤ η. A split with α = ratio on one side ends at α = ratio
    (Lemma 9, "step: delta_p >= d"), so only splits between two dips are tried."""
    if not 0 <= upto <= MAX_UPTO:
        raise CertifyError(f"the level must be between 0 and the limit of {MAX_UPTO}")
    alphas, dips = [ZERO], {0}
    for k in range(1, upto + 1):
        tried = (split(p, k - 1 - p, alphas, ratio).alpha for p in dips if k - 1 - p in dips)
        alphas.append(min(tried, default=ratio))
        if alphas[k] != ratio:
            dips.add(k)
    return alphas


def finite_table(ratio: Exact) -> list[Exact]:
    """The best table for a ratio below η, up to its last dip."""
    alphas = alpha_table(MAX_UPTO, ratio)
    last = max((k for k, alpha in enumerate(alphas) if alpha != ratio), default=0)
    if 2 * last + 1 > MAX_UPTO:
        raise CertifyError(f"the ratio is so near η that its table passes the limit of {MAX_UPTO}")
    return alphas[: max(last, 1) + 1]


def alpha_rows(alphas: list[Exact], ratio: Exact, levels: Iterable[int]) -> list[AlphaRow]:
    """The rows of these levels, from the values of `alpha_table`."""
    return [
        AlphaRow(k, alphas[k], ratio - alphas[k], x_at(k), half_half.case_of(k)) for k in levels
    ]


def splits(alphas: list[Exact], ratio: Exact, levels: Iterable[int]) -> Iterator[Split]:
    """Every split p ≤ q of these levels, from the values of `alpha_table`.

    It takes the same short cut, which saves nearly all arithmetic on a long ratio.
    """
    for k in levels:
        for p in range((k + 1) // 2):
            q = k - 1 - p
            if ratio in (alphas[p], alphas[q]):
                yield Split(p, q, half_half.delta_p(p, q), alphas[p], alphas[q], ratio, ZERO)
            else:
                yield split(p, q, alphas, ratio)
