"""Definition 8: α(k), the three values that the paper sets first, and the bounds on η's series."""

from __future__ import annotations

from functools import partial

from sympy import Rational

from ...export.coq import Datum, ValueList
from ...kernel import exact
from ...kernel.errors import require
from ...kernel.exact import ETA, ONE
from ...kernel.rules.half_half import HalfHalfRule, deficit, kinds, next_t, next_u
from ...symbolic import half_half as derived
from ...symbolic.expressions import eta, from_expression
from .. import letters
from ..findings import CHECKED, COMPUTED
from ..letters import Letter
from ..statement import Computation, Section, Statement, from_lemma, require_equal

PRINTED = {1: 1 - eta, 2: 2 - 2 * eta, 3: Rational(11, 4) - 3 * eta}
FIRST_PAIRS = [("0", "0"), ("0", "1"), ("0", "2"), ("1", "1")]  # of kinds: the splits of 1, 2, 3
SERIES_TERMS = 10
# Bits of η to which Coq confirms the kernel's digits. No number within the limits on input comes
# near needing the last.
PRECISIONS = [2**6, 2**8, 2**12, 2**16, 2**20]


def pair_cases(pairs: list[tuple[str, str]]) -> list[str]:
    """What Half-Half's lemma calls these pairs of kinds."""
    return [f"pair {first}, {second}" for first, second in pairs]


def _sections() -> list[Section]:
    cases = partial(from_lemma, HalfHalfRule())
    return [
        Section(
            "The rest of $η$'s series",
            "all $m ≥ 0$",
            cases("series"),
            to_show="$u_m$ falls within $[0, 1]$, and $u_m^2/4 ≤ t_m ≤ u_m^2/2$.",
            substitution="Put $w = u_{m+1} = u_m^2/2$. If $s$ is a partial sum of $t_{m+1}$, then "
            "$(w + s)/2$ is the next partial sum of $t_m$, and it must lie in $[w/2, w]$.",
            why="Induct on the number of terms, for all $m$ at once. The hypothesis gives "
            "$0 ≤ s ≤ w^2/2 ≤ w$. The bounds then hold for the limit too. At $m = 1$ they say "
            "that $11/16 ≤ η ≤ 23/32$, which is all that any obligation assumes of $η$.",
        ),
        Section(
            "$d(k)$ lies between 0 and $2^{-k}$",
            "all $k$",
            cases(*(f"kind {name}" for name in kinds(""))),
            to_show="$0 ≤ d(k) ≤ 2^{-k}$.",
            substitution="The pair $(2^{-k}, d(k))$ is $(1, η)$, $(1/2, 2η - 1)$ and "
            "$(1/4, 3η - 2)$ for the kinds 0, 1 and 2. On the spine it is $(u, u - t)$, and "
            "elsewhere $(y_1, 0)$ for some $y_1$.",
            why="The first three follow from the bounds on $η$. On the spine, $0 ≤ t ≤ u^2/2 ≤ u$.",
        ),
        Section(
            "Setting $α(1)$, $α(2)$ and $α(3)$",
            "$k ≤ 3$",
            cases(*pair_cases(FIRST_PAIRS)),
            to_show="$α(k) = η - d(k)$ for $k = 1, 2, 3$.",
            substitution="A split $(p, q)$ leaves the deficit $d(p) + d(q) - ΔP$, if that is "
            "positive. The splits are $(0, 0)$ for $k = 1$, $(0, 1)$ for $k = 2$, and $(0, 2)$ and "
            "$(1, 1)$ for $k = 3$.",
            why="$(0, 0)$, $(0, 1)$ and $(1, 1)$ leave exactly $d(k)$. The split $(0, 2)$ has "
            "$ΔP = 1$, which pays both deficits, $η + (3η - 2)$.",
        ),
    ]


def _as_printed() -> None:
    alphas = derived.first_alphas(max(PRINTED))
    for k, printed in PRINTED.items():
        require_equal(f"α({k})", alphas[k], printed)
        require_equal(f"α({k}) in the kernel", from_expression(alphas[k]), ETA - deficit(k))


def _digits_fit_the_series() -> None:
    """An error e in the kernel's η moves its t_m by 2^m·e."""
    u, t = ONE, 1 - ETA
    for m in range(SERIES_TERMS + 1):
        require(u * u / 4 <= t <= u * u / 2, "eta", f"t_{m} is outside [u²/4, u²/2]")
        u, t = next_u(u), next_t(u, t)


def _values() -> list[ValueList]:
    enclosures: list[tuple[Datum, Datum]] = []
    for bits in PRECISIONS:
        digits = format((1 << bits) - 1 - exact.eta_floor(bits), f"0{bits}b")
        places = [place for place, digit in enumerate(digits, 1) if digit == "1"]
        enclosures.append((bits, places))
    meaning = (
        "(bits, places): with s the sum of 2^-e over the e in places, 1 - s - 2^-bits < η < 1 - s. "
        "These are the binary digits of η by which the kernel decides every sign."
    )
    return [ValueList("eta_enclosures", meaning, enclosures, scope="N")]


STATEMENT = Statement(
    "definition-8",
    title="$α(k)$, and its first three values",
    scope="all $k$",
    letters=[
        *letters.OF_HALF_HALF,
        letters.DEFICIT,
        letters.SPINE,
        letters.LARGEST_DEFICIT,
        letters.KIND,
        Letter("$w$, $s$", "$u_{m+1}$, and a partial sum of the series $t_{m+1}$", ("w", "s")),
    ],
    sections=_sections,
    computations=[
        Computation(
            "The values, derived from the updates, are as printed", COMPUTED, "$k ≤ 3$", _as_printed
        ),
        Computation(
            "The digits of $η$ fit the bounds on $t_m$",
            CHECKED,
            f"$m ≤ {SERIES_TERMS}$",
            _digits_fit_the_series,
        ),
    ],
    values=_values,
)
