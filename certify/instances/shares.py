"""Formulas for the share of OPT that an integral algorithm gets on the hard distribution."""

from __future__ import annotations

from fractions import Fraction

from ..rational import divided_up


def eta_partial(phases: int) -> Fraction:
    """η_k for k = `phases`: the series for η, cut off after k terms. These fall to η."""
    terms = (Fraction(1, 2 ** (2**i + i - 1)) for i in range(1, phases + 1))
    return 1 - sum(terms, Fraction(0))


def phase_bound(degree: int, phases: int) -> Fraction:
    """B(d, k): the bound that is proved for every degree d ≥ 2 and k ≥ 2 phases."""
    q = Fraction(degree - 1, degree)
    if_all_are_matched = 1 - phases * q**phases / degree
    loss = (degree - 1) * (1 - q ** (phases - 1)) / Fraction(degree) ** (degree + 2)
    return if_all_are_matched - loss


def free_chances(degree: int, phases: int) -> list[Fraction]:
    """y_0, …, y_k: the chance that a greedy algorithm leaves a vertex of phase j free after it.

    The denominator of y_k has about d^k digits, so this is for small cases.
    """
    chances = [Fraction(1)]
    for _ in range(phases):
        free = chances[-1]
        chances.append(free - (1 - (1 - free) ** degree) / degree)
    return chances


def greedy_share(degree: int, phases: int) -> Fraction:
    """η_k(d), which every greedy algorithm gets: it loses the dropped vertices that are free."""
    q = Fraction(degree - 1, degree)
    chances = free_chances(degree, phases)
    lost = (q ** (j - 1) * chances[j] / degree for j in range(1, phases + 1))
    return 1 - sum(lost, Fraction(0))


def _power(base: int, exponent: int, bits: int, upward: bool) -> int:
    """A power of a number in [0, 1], in units of 2^−bits, with each product rounded one way."""
    carry = (1 << bits) - 1 if upward else 0
    result = 1 << bits
    for digit in f"{exponent:b}":
        result = (result * result + carry) >> bits
        if digit == "1":
            result = (result * base + carry) >> bits
    return result


def limit_share(degree: int, bits: int) -> tuple[Fraction, Fraction]:
    """A lower and an upper bound on the limit of η_k(d), from arithmetic in units of 2^−bits.

    The map from y_(j−1) to y_j is increasing, so it takes bounds to bounds. The phases after j lose
    at most q^j·y_j together, because the y_j fall. They soon fall doubly exponentially.
    """
    one = 1 << bits
    free_low = free_high = one  # around y_j
    alive_low = alive_high = one  # around q^j, the share of the vertices that are not dropped
    lost_low = lost_high = 0  # around Σ q^(j−1)·y_j, in units of 2^(−2·bits)
    while free_high > degree:  # each phase lowers it, until rounding is all that is left
        matched_high = one - _power(one - free_low, degree, bits, upward=False)
        matched_low = one - _power(one - free_high, degree, bits, upward=True)
        free_low = max(0, free_low - divided_up(matched_high, degree))
        free_high -= matched_low // degree
        lost_low += alive_low * free_low
        lost_high += alive_high * free_high
        alive_low = alive_low * (degree - 1) // degree
        alive_high = divided_up(alive_high * (degree - 1), degree)
    lost_high += degree * alive_high * free_high
    scale = degree * one * one
    return 1 - Fraction(lost_high, scale), 1 - Fraction(lost_low, scale)
