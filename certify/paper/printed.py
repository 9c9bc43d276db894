"""What the paper prints. These are expectations only: nothing is derived from them."""

from __future__ import annotations

from sympy import Rational, Sum

from ..symbolic.derive import TWO, A, eta, i, m

ALPHA = {
    1: 1 - eta,
    2: 2 - 2 * eta,
    3: Rational(11, 4) - 3 * eta,
    7: Rational(367, 64) - 7 * eta,
}

# The tables for k = 4…7. The new α is η in every row but (3, 3).
DELTA_P = {
    (0, 3): Rational(1),
    (1, 2): Rational(5, 8),
    (0, 4): Rational(1),
    (1, 3): Rational(9, 16),
    (2, 2): Rational(7, 16),
    (0, 5): Rational(1),
    (1, 4): Rational(17, 32),
    (2, 3): Rational(11, 32),
    (0, 6): Rational(1),
    (1, 5): Rational(33, 64),
    (2, 4): Rational(19, 64),
    (3, 3): Rational(15, 64),
}

RECURRENCE = 2 * A(m) + TWO ** -(TWO**m - 2) - TWO ** -(TWO ** (m + 1) - 2) - eta

CLOSED_FORM = (
    Sum(TWO ** (m - 1 - i) * (TWO ** -(TWO**i - 2) - TWO ** -(TWO ** (i + 1) - 2)), (i, 1, m - 1))
    + TWO ** (m - 1)
    - (TWO**m - 1) * eta
)


def hard_graph(phases: int) -> list[tuple[int, ...]]:
    """The graph of Theorem 5 as printed, before its offline labels are permuted."""
    n = 2**phases
    pairs = [
        (n - n // 2 ** (j - 1) + index, n - n // 2**j + index)
        for j in range(1, phases + 1)
        for index in range(1, n // 2**j + 1)
    ]
    return [*pairs, (n,)]
