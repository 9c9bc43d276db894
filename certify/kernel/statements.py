"""The obligations of each numbered statement. Only `verify` needs this module."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, product

from . import lemmas
from .errors import require
from .exact import ETA, ONE
from .lemmas import above, eta, kinds, shortfall, spine
from .polynomials import Obligation, Polynomial, between, constant, equation, unknown
from .rules import half_half, half_half_gain


def _claim_4() -> Iterator[Obligation]:
    """For a fractional matching z: r·Σz ≤ Σ z·(α + β) = Σ load·dual ≤ D, term by term."""
    z, alpha, beta, r, load = map(unknown, ("z", "alpha", "beta", "r", "load"))
    yield Obligation("edge", z * (alpha + beta) - z * r, {"z": z, "covered": alpha + beta - r})
    yield Obligation("vertex", alpha - load * alpha, {"dual": alpha, "capacity": 1 - load})


def _claim_7() -> Iterator[Obligation]:
    """F(S) ≤ Π y survives an arrival {a, b}. r is the product over the rest of S."""
    f, r, a, b = map(unknown, ("f", "r", "ya", "yb"))
    facts, y = {"r": r, "ya": a, "yb": b}, half_half(a, b)
    yield Obligation("S holds one", r * y - f / 2, facts | {"hypothesis": r * a * b - f})
    yield Obligation("S holds both", r * y * y, {"r": r, "y": y})
    yield Obligation("new y", y, facts)


def _definition_8() -> Iterator[Obligation]:
    """α = η − d and β = d lie in [0, 1] for every kind of level."""
    for name, kind in kinds("").items():
        facts = kind.facts | lemmas.eta_facts()
        yield Obligation(f"kind {name}: alpha >= 0", eta - kind.d, facts)
        yield Obligation(f"kind {name}: beta <= 1", 1 - kind.d, facts)


def _lemma_9() -> Iterator[Obligation]:
    """The closed form is η − d(2^m − 1), by induction on m. s is its sum, and n = 2^(m−1)."""

    def closed(s: Polynomial, n: Polynomial) -> Polynomial:
        return s + n - (n * 2 - 1) * eta

    s, n, level = unknown("s"), unknown("n"), spine("", constant(1))
    yield from equation("m = 1", closed(constant(0), constant(1)), eta - kinds("")["1"].d, {})
    hypothesis = between("hypothesis", eta - level.d, closed(s, n), eta - level.d)
    longer = s * 2 + level.y * 2 - above(level).y * 2
    yield from equation("m to m + 1", closed(longer, n * 2), eta - above(level).d, hypothesis)


def _claim_10() -> Iterator[Obligation]:
    """ΔP pays for raising both α from spine m − 1 to spine m, for m ≥ 1."""
    old = spine("", constant(1))
    new = above(old)
    t = new.y - new.d
    facts = between("u", 0, new.y, 1) | between("t", new.y * new.y / 4, t, new.y * new.y / 2)
    yield Obligation("beta >= 0", half_half_gain(old.y, old.y) - (old.d - new.d) * 2, facts)


def _claim_11() -> Iterator[Obligation]:
    p, q = spine("1", constant(1, 8)), spine("2", constant(1, 2))
    apart = {"apart": half_half(q.y, q.y) - p.y}
    yield Obligation("m1 > m2 >= 1", 0 - shortfall(p, q), p.facts | q.facts | apart)
    zero = kinds("")["0"]
    yield Obligation("m1 >= 2, m2 = 0", 0 - shortfall(p, zero), p.facts | zero.facts)


def false_claim_11() -> Obligation:
    """Claim 11 at (m1, m2) = (1, 0). No witness for it exists."""
    zero, one = kinds("")["0"], kinds("")["1"]
    return Obligation("m1 = 1, m2 = 0", 0 - shortfall(one, zero), zero.facts)


def _theorem_12() -> Iterator[Obligation]:
    """The first arrival pours x1 ≥ x2. The second sees only the fuller vertex, and pours z."""
    x1, x2, z = map(unknown, ("x1", "x2", "z"))
    facts = {"unit": 1 - x1 - x2, "fuller": x1 - x2, "capacity": 1 - x1 - z}
    yield Obligation("at most 3/2", constant(3, 2) - x1 - x2 - z, facts)


def _theorem_1() -> Iterator[Obligation]:
    yield Obligation(
        "eta <= 3/4 - 1/32", constant(3, 4) - constant(1, 32) - eta, lemmas.eta_facts()
    )


def _lemma_3() -> Iterator[Obligation]:
    """Take m copies, each with optimum n, and e = 1/m. If the wrapped algorithm gets v·m ≥ γ·m·n
    and the shared vertex gives at most 1 ≤ n of it, the mean copy gets (γ − e)·n."""
    v, gamma, n, e = map(unknown, ("v", "gamma", "n", "e"))
    facts = {"guarantee": v - gamma * n, "n": n - 1, "e": e}
    yield Obligation("mean copy", v - e - (gamma - e) * n, facts)


def _theorem_5() -> Iterator[Obligation]:
    """A loser's chance f of staying free in one phase gives f²/2 in the next, as u does."""
    f = unknown("f")
    u = unknown("u")
    yield Obligation("next phase", f * f / 2 - half_half(u, u), {"u": u, "hypothesis": f - u})


OBLIGATIONS: dict[str, Callable[[], Iterator[Obligation] | list[Obligation]]] = {
    "theorem-1": _theorem_1,
    "theorem-2": list,  # it is Theorems 12 and 13 together
    "lemma-3": _lemma_3,
    "claim-4": _claim_4,
    "theorem-5": _theorem_5,
    "theorem-6": lambda: lemmas.obligations("half-half"),
    "claim-7": _claim_7,
    "definition-8": _definition_8,
    "lemma-9": _lemma_9,
    "claim-10": _claim_10,
    "claim-11": _claim_11,
    "theorem-12": _theorem_12,
    "theorem-13": lambda: lemmas.obligations("water-level"),
}


def kind_of(level: int) -> str:
    """Every level has a kind, and the levels 0…4 show each of the five once."""
    return str(level) if level < 3 else "other" if level & (level + 1) else "spine"


def check_cover(owed: Iterable[Obligation]) -> None:
    """Theorem 6's obligations leave out no kind of level, and no pair of kinds. Two levels on the
    spine are equal, or else one is lower."""
    cases, names = {o.name.partition(":")[0] for o in owed}, list(map(kind_of, range(5)))
    pairs = [f"pair {a}, {b}" for a, b in combinations_with_replacement(names, 2)]
    for case in *(f"kind {name}" for name in names), *pairs, "pair spine, lower spine":
        require(case in cases, "cover", f"no obligation is about '{case}'")


def check_series(upto: int) -> None:
    """Tie the η of `numbers` to the t_m of `lemmas`: an error e in η moves t_m by 2^m·e."""
    u, t = ONE, 1 - ETA
    for m in range(upto + 1):
        require(u * u / 4 <= t <= u * u / 2, "eta", f"t_{m} is outside [u²/4, u²/2]")
        u, t = lemmas.climb(u, t)


def check_identity(choose: Callable[[Sequence[bool], bool], int | None]) -> None:
    """Claim 7's identity, for a step function choose(which neighbours are free, coin).

    In every state, the chance that a non-empty set of the neighbours is all free afterwards is
    1/2 if it is one of two free neighbours, and 0 otherwise. Only a free neighbour is taken, so
    the matching's size is the number of vertices that are not free.
    """
    for degree in 0, 1, 2:
        for free in product((False, True), repeat=degree):
            picks = [choose(free, coin) for coin in (False, True)]
            legal = [None, *(i for i in range(degree) if free[i])]
            require(all(pick in legal for pick in picks), "identity", f"illegal move at {free}")
            for held in [(0,), (1,), (0, 1)][: 2**degree - 1]:
                chance = Fraction(sum(all(free[i] and i != p for i in held) for p in picks), 2)
                owed = Fraction(free == (True, True) and len(held) == 1, 2)
                detail = f"at {free}, {held} stays free with chance {chance}, not {owed}"
                require(chance == owed, "identity", detail)
