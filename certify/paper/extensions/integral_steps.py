"""The arithmetic of the proof that no online algorithm for integral matching reaches Γ(d)."""

from __future__ import annotations

from ...kernel.obligations import Hypotheses, Obligation, at_least, between, equation
from ...kernel.polynomials import Polynomial, constant, formula, unknown
from ..letters import Letter
from ..statement import Section
from ..statements.theorem_5 import score

LETTERS = [
    Letter(
        "$n$, $k$, $p$",
        "the number of offline vertices; the number of phases; and a number of phases that are "
        "still to come",
        ("p",),
    ),
    Letter(
        "worth, $w$",
        "what a free vertex counts for, until it is dropped. With $p$ phases to come, that is "
        "$w = q^p$, its chance of surviving them all. So in phase $j$ it is $w_j = q^{k+1-j}$",
        ("w",),
    ),
    Letter("column", "the $d$ vertices that a block's rows deal to one pile: a row of phase 2"),
    Letter("score", "the number of edges in the matching so far, plus the worths"),
    Letter("$c$", "1 if an arrival is matched, and 0 if it passes", ("c",)),
    Letter(
        "$f$, $f_1$",
        "how many vertices of a row are free, earlier and later",
        ("f", "f1"),
    ),
    Letter("$s$", "how many free vertices have been dealt to a column so far", ("s",)),
    Letter(
        "$h$, $h_1$",
        "the chance that an arrival will find all its neighbours taken, earlier and later. For a "
        "whole row it is 1 if all are taken and 0 if not. For a column with $r$ vertices still to "
        "be dealt, it is 0 if the column has a free vertex, and $d^{-r}$ if not",
        ("h", "h1"),
    ),
    Letter(
        "$V(w, f, h)$",
        "$w f + (1 - w)(1 - h)$, the value of a row or a column: the worths of its $f$ free "
        "vertices, and what its arrival can add to the score",
    ),
    Letter(
        "$g(p)$",
        "$1 - q^p - p q^p/d$. The last $p$ phases add at most this to the expected score, for "
        "each vertex that enters them",
    ),
    Letter(
        "$L$",
        "$q (1 - q)(1 - q^{k-1}) d^{-d}$, what a block loses for each of its $d^2$ vertices. So "
        "$B(d, k) = 1 - k q^k/d - L$",
    ),
]


@formula
def arrival_value(w: Polynomial, f: Polynomial, h: Polynomial) -> Polynomial:
    """V: f free vertices of worth w, and an arrival that finds none free with the chance h."""
    return w * f + (1 - w) * (1 - h)


@formula
def dealt_column(
    d: Polynomial, w: Polynomial, s: Polynomial, h: Polynomial, f: Polynomial
) -> Polynomial:
    """A column's values, summed over d deals, of which f give it a free vertex."""
    return f * arrival_value(w, s + 1, constant(0)) + (d - f) * arrival_value(w, s, h)


@formula
def first_row_value(d: Polynomial, q: Polynomial, w: Polynomial) -> Polynomial:
    """One edge, and d − 1 free vertices in phase 1, when w is the worth in phase 2."""
    return 1 + (d - 1) * q * w


@formula
def all_deals(d: Polynomial, mean: Polynomial) -> Polynomial:
    """A sum over the d deals, from its mean."""
    return d * mean


@formula
def later_gain(q: Polynomial, p: Polynomial, w: Polynomial) -> Polynomial:
    """g(p), when w = q^p."""
    return 1 - w - p * w * (1 - q)


@formula
def one_more_phase(q: Polynomial, w: Polynomial, later: Polynomial) -> Polynomial:
    """For each vertex: what a phase of worth w adds, and what its survivors add later."""
    return (1 - q) * (1 - w) + q * later


@formula
def first_two_phases(
    q: Polynomial, w: Polynomial, column: Polynomial, later: Polynomial
) -> Polynomial:
    """For each vertex: the rows, the columns of worth w, and what the survivors add later."""
    return (1 - q) + q * q * w + q * (1 - q) * column + q * q * later


@formula
def block_loss(q: Polynomial, w: Polynomial, h: Polynomial) -> Polynomial:
    """L, when w = q^(k−1) and h = d^−d."""
    return q * (1 - q) * (1 - w) * h


@formula
def phase_share(q: Polynomial, k: Polynomial, w: Polynomial, h: Polynomial) -> Polynomial:
    """B(d, k), when w = q^(k−1) and h = d^−d."""
    return 1 - k * q * w * (1 - q) - block_loss(q, w, h)


def _not_negative(*names: str) -> Hypotheses:
    return {f"{name} low": at_least(unknown(name), 0) for name in names}


def _one_row() -> Section:
    c, d, f, f1, h, h1, q, w = map(unknown, ["c", "d", "f", "f1", "h", "h1", "q", "w"])
    on_w, value = between("w", 0, w, 1), arrival_value(w, f, h)
    answered = on_w | {"only if free": at_least(1 - h, c), "one fewer": at_least(f - c, f1)}
    dealt = _not_negative("w", "f1") | {"q low": at_least(d * q, d - 1)}
    waited = on_w | {"never freed": at_least(f, f1), "stays taken": at_least(h1, h)}
    return Section(
        "A row and its deal",
        "all algorithms",
        [
            Obligation("one deal", "", at_least(d * q * w * f1, (d - 1) * w * f1), dealt),
            Obligation("one arrival", "", at_least(value, score(c, f1, w)), answered),
            Obligation("value falls", "", at_least(value, arrival_value(w, f1, h1)), waited),
        ],
        to_show="On average over the deals, a row of worth $w$ and its arrival leave at most "
        "$V(w, f, h)$ in the score. So the arrival adds at most $1 - w$, and nothing if all of "
        "the row is taken.",
        substitution="The arrival adds $c$ edges and leaves $f_1$ vertices free. Each survives "
        "$d - 1$ of the $d$ deals, so a worth $w$ after the deal is a worth $q w$ before it. At "
        "the row's own worth $w$, the average is then $c + w f_1$.",
        why="The arrival can match only a free vertex, so $c ≤ 1 - h$ and $f_1 ≤ f - c$. While "
        "a row waits for its turn, $f$ can only fall and $h$ only rise, so $V$ does not rise.",
    )


def _one_block() -> Section:
    c, d, f1, h, q, s, w = map(unknown, ["c", "d", "f1", "h", "q", "s", "w"])
    one_edge, rise = {"c high": at_least(1, c)}, (d - 1) * w + 1 - c
    on_column = between("w", 0, w, 1) | between("h", 0, d * h, 1) | one_edge
    on_column |= {"one fewer": at_least(d - c, f1)}
    on_row = _not_negative("w") | {"d low": at_least(d, 1), "q low": at_least(d * q, d - 1)}
    column = at_least(d * arrival_value(w, s, h) + rise, dealt_column(d, w, s, d * h, f1))
    row = at_least(all_deals(d, first_row_value(d, q, w)), d * c + (d - 1) * rise)
    return Section(
        "A block",
        "all algorithms",
        [
            Obligation("one column", "", column, on_column),
            Obligation("first row", "", row, on_row | one_edge),
        ],
        to_show="In place of the argument's pointers, each column carries its chance $h$ of "
        "ending all taken. Let $w$ be the worth in phase 2. On average over the deals, a row of "
        "phase 1 adds at most $1 + (d - 1) q w$ to the matching and the values of its block's "
        "$d - 1$ columns together, whether its arrival is matched or passes.",
        substitution="A column has the value $V(w, s, h)$. Of the $d$ deals, $f_1$ give it a free "
        "vertex and the value $V(w, s + 1, 0)$. The others give it a taken one and "
        "$V(w, s, d h)$. Both obligations are sums over the $d$ deals.",
        why="As $f_1 ≤ d - c$, each column's sum passes $d V(w, s, h)$ by at most "
        "$(d - 1) w + 1 - c$. So passing gains at most 1 in each of $d - 1$ columns, and it loses "
        "an edge in each of $d$ deals.",
    )


def _the_count() -> Section:
    h, p, q, w = map(unknown, "hpqw")
    later = later_gain(q, p, w)
    one_more = one_more_phase(q, q * w, later)
    in_all = first_two_phases(q, q * w, arrival_value(q * w, constant(0), h), later)
    return Section(
        "The count of the phases",
        "all $k ≥ 2$",
        [
            *equation("later phase", "value", later_gain(q, p + 1, q * w), one_more, {}),
            *equation("all phases", "value", phase_share(q, p + 2, q * w, h), in_all, {}),
        ],
        to_show="The expected score ends at no more than $n B(d, k)$.",
        substitution="Count for each vertex that enters, with $w = q^p$ and $1/d = 1 - q$. A "
        "phase before the last $p$ has $1 - q$ arrivals, each adding at most $1 - q w$, and $q$ "
        "survivors. For the whole instance put $p = k - 2$ and $h = d^{-d}$. The rows of phase 1 "
        "give $1 - q + q^3 w$, there are $q (1 - q)$ columns that start at $V(q w, 0, h)$, and "
        "$q^2$ vertices survive both phases.",
        why="The last arrivals add nothing to the score, and $g(0) = 0$. The first total is "
        "identically $g(p + 1)$, and the second is identically $B(d, k)$.",
    )


def _the_gap() -> Section:
    d, h, q, w = map(unknown, "dhqw")
    loss, two_thirds = block_loss(q, w, h), constant(2, 3)
    at_d = _not_negative("q", "w") | {"q high": at_least(d - 1, d * q)}
    on_loss = between("q", constant(1, 2), q, 1)
    on_loss |= {"w high": at_least(q, w), "h low": at_least((1 - q) * h, 0)}
    nine = phase_share(two_thirds, constant(2), two_thirds, constant(1, 27))
    return Section(
        "The gap below $Γ(d)$",
        "all $d ≥ 2$",
        [
            Obligation("main term", "", at_least(1 - q * w - loss, phase_share(q, d, w, h)), at_d),
            Obligation("least loss", "", at_least(loss, (1 - q) * (1 - q) * h / 2), on_loss),
            *equation("nine vertices", "value", nine, constant(511, 729), {}),
        ],
        to_show="$B(d, d) ≤ Γ(d) - d^{-(d+2)}/2$, and $B(3, 2) = 511/729$.",
        substitution="Put $k = d$, $w = q^{d-1}$ and $h = d^{-d}$, so that $Γ(d) = 1 - q w$. For "
        "$B(3, 2)$, put $q = w = 2/3$ and $h = 1/27$.",
        why="As $d (1 - q) = 1$, the main term of $B(d, d)$ is $Γ(d)$. And $d ≥ 2$ gives "
        "$q ≥ 1/2$ and $w ≤ q$, so $L ≥ (1 - q)^2 h/2$.",
    )


def sections() -> list[Section]:
    """The obligations, in the order in which the argument needs them."""
    return [_one_row(), _one_block(), _the_count(), _the_gap()]
