"""Definition 8: α(k), the least α that Half-Half's dual rule leaves on a vertex at level k."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..kernel.errors import CertifyError
from ..kernel.exact import ETA, ZERO, Exact
from . import half_half

MAX_UPTO, MAX_TRANSITIONS_UPTO = 4096, 400


class Split(NamedTuple):
    """One row of the paper's table for level k."""

    k: int
    levels: tuple[int, int]
    delta_p: Exact
    old_alpha: tuple[Exact, Exact]
    alpha: Exact
    beta: Exact


def split(p: int, q: int, alphas: list[Exact], ratio: Exact) -> Split:
    """The dual rule on two vertices that hold the table's α at the levels p and q."""
    gain = half_half.delta_p(p, q)
    alpha = min(ratio, half_half.affordable_alpha(alphas[p], alphas[q], gain, ratio))
    return Split(p + q + 1, (p, q), gain, (alphas[p], alphas[q]), alpha, ratio - alpha)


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


def splits(alphas: list[Exact], ratio: Exact = ETA) -> Iterator[Split]:
    """Every split p ≤ q of every level in the table, each by the dual rule itself."""
    for k in range(1, len(alphas)):
        for p in range((k + 1) // 2):
            yield split(p, k - 1 - p, alphas, ratio)


def splits_to_print(alphas: list[Exact], ratio: Exact, levels: Iterable[int]) -> Iterator[Split]:
    """The same for some levels, with the short cut of `alpha_table`.

    It saves nearly all arithmetic on a long ratio. It leans on Lemma 9, so no check of that lemma
    may use it.
    """
    for k in levels:
        for p in range((k + 1) // 2):
            q = k - 1 - p
            if ratio in (alphas[p], alphas[q]):
                yield Split(k, (p, q), half_half.delta_p(p, q), (alphas[p], alphas[q]), ratio, ZERO)
            else:
                yield split(p, q, alphas, ratio)
