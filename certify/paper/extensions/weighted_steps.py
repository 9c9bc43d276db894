"""The arithmetic of weighted Half-Half.

The series s is no polynomial, so each of its values is an unknown of its own.
"""

from __future__ import annotations

from ...kernel.conditions import dual_gain
from ...kernel.obligations import Obligation, at_least, between
from ...kernel.polynomials import constant, unknown
from ..letters import Letter
from ..statement import Section

LETTERS = [
    Letter(
        "$w$, $y$",
        "a vertex's weight; and a number that starts at 1, and bounds the probability that the "
        "vertex is free. An arrival's neighbours have $w_1$, $y_1$ and $w_2$, $y_2$",
        ("w1", "w2"),
    ),
    Letter(
        "$a$, $b$, $θ$",
        "the neighbours' new $y$; and the coin $a/(a + b)$, the probability of leaving the first "
        "free if both are. In an obligation, $m = y_1 y_2$",
        ("a", "b", "m", "theta"),
    ),
    Letter(
        "$s(y)$, $δ(y)$",
        "$s(y) = Σ_{j ≥ 1} 2^{-(2^j + j - 1)} y^{2^j}$, so that $s(1) = 1 - η$; and "
        "$δ(y) = y - s(y)$. In an obligation, $s_1$, $s_2$, $s_a$ and $s_b$ are $s$ at $y_1$, "
        "$y_2$, $a$ and $b$",
        ("s1", "s2", "sa", "sb"),
    ),
    Letter(
        "$p$, $q$, $h$",
        "the squares of two numbers in $[0, 1]$; and $s(q/2)$, or $s(q/2) - s(p/2)$",
        ("p", "q", "h"),
    ),
    Letter(
        "$z$, $t$, $T$",
        "$a = z(1 + t)$ and $b = z(1 - t)$, where $a ≥ b$; and $T = t^2$",
        ("z", "t", "T"),
    ),
    Letter(
        "$u$, $v$, $c$",
        "for a power $n ≥ 1$, $u = a^n + b^n$, $v = a^n - b^n$ and $c = a^n + b^n - 2z^n$",
        ("u", "v", "c"),
    ),
    Letter("$A$, $B$, $Z$", "$s(a)/a$, $s(b)/b$ and $s(z)/z$, each 0 at 0", ("A", "B", "Z")),
    Letter(
        "$r$, $e$, $d$, $g$, $k$",
        "the ratio; a vertex's deficit $e = r w - α$; its bound $d = w δ(y)$; $g = ΔP$; and the "
        "first neighbour's new bound $k = w_1 δ(a)$",
        ("r", "e1", "e2", "d1", "d2", "g", "k"),
    ),
]


def _coin() -> Section:
    theta, a, b, m = map(unknown, ("theta", "a", "b", "m"))
    hypotheses = {
        "theta low": at_least(theta, 0),
        "coin": at_least(a, theta * (a + b)),
        "split": at_least(a + b, m),
    }
    return Section(
        "The biased coin",
        "all splits",
        [Obligation("coin", "", at_least(a, theta * m), hypotheses)],
        to_show="If $a + b ≥ y_1 y_2$, then $θ y_1 y_2 ≤ a$ and $(1 - θ) y_1 y_2 ≤ b$.",
        substitution="The second is the first, with the neighbours exchanged.",
        why="$θ(a + b) = a$, and $θ ≥ 0$.",
    )


def _series() -> Section:
    p, q, h = map(unknown, "pqh")
    small = between("q", 0, q, 1) | {"rest": at_least(q * q / 14, h)}
    ordered = between("p", 0, p, q) | {"q high": at_least(1, q)}
    ordered["rest"] = at_least((q * q - p * p) / 12, h)
    return Section(
        "The series",
        "all $y$",
        [
            Obligation("size of s", "", at_least(2 * q / 7, (q / 2 + h) / 2), small),
            Obligation("slope of s", "", at_least((q - p) / 3, ((q - p) / 2 + h) / 2), ordered),
        ],
        to_show="$s(y) ≤ 2y^2/7$. For $x ≤ y$, $s(y) - s(x) ≤ (y^2 - x^2)/3$.",
        substitution="With $q = y^2$, the series has $s(y) = (q/2 + s(q/2))/2$. Use induction on "
        "the number of its terms.",
        why="No coefficient of $s$ is negative, so $s$ is at least 0 and never falls. The slope of "
        "$δ$ then lies between $1/3$ and 1, and exactly one split is balanced.",
    )


def _powers() -> Section:
    z, t, u, v, c = map(unknown, "ztuvc")
    on_z, t_low = between("z", 0, z, constant(1, 2)), {"t low": at_least(t, 0)}
    on_u, on_v, on_c = between("u", 0, u, 1), between("v", 0, v, t), between("c", 0, c, t * t)
    bounds = {
        "sum": (z * (u + t * v), constant(1), on_u | on_v | between("t", 0, t, 1)),
        "difference": (z * (v + t * u), t, on_u | on_v | t_low),
        "excess": (z * (c + t * v), t * t, on_c | on_v | t_low),
    }
    owed = []
    for name, (value, bound, known) in bounds.items():
        owed.append(Obligation(f"next {name}", "at least 0", at_least(value, 0), on_z | known))
        owed.append(Obligation(f"next {name}", "at most", at_least(bound, value), on_z | known))
    return Section(
        "One power",
        "all $n$",
        owed,
        to_show="$0 ≤ u ≤ 1$, $0 ≤ v ≤ t$ and $0 ≤ c ≤ t^2$, for every power $n ≥ 1$.",
        substitution="The first power has $2z$, $2z t$ and 0, where $z ≤ 1/2$ as $a + b ≤ 1$. The "
        "next has $z(u + t v)$, $z(v + t u)$ and $z(c + t v)$.",
        why="$s(y)/y$ is a sum of such powers, with positive coefficients that add up to "
        "$s(1) < 3/10$. So $A$, $B$ and $Z$ lie in $[0, 3/10]$, and $2Z ≤ A + B ≤ 2Z + 3T/10$ and "
        "$(A - B)^2 ≤ 9T/100$.",
    )


def _key_inequality() -> Section:
    first, second, middle, square = map(unknown, "ABZT")
    total, product, slack = first + second, first * second, 9 * square / 400
    rest, lost = 1 - middle, 129 * square / 400
    z_low, t_low = {"Z low": at_least(middle, 0)}, {"T low": at_least(square, 0)}
    close = z_low | {
        "sum low": at_least(total, 2 * middle),
        "difference": at_least(9 * square / 100, (first - second) * (first - second)),
    }
    least_product = at_least(product, middle * middle - slack)
    known = {"product": least_product}
    sum_high = {"sum high": at_least(2 * middle + 3 * square / 10, total)}
    goals = {
        "product": (least_product, close),
        "right side": (at_least((1 - first) * (1 - second), rest * rest - lost), known | sum_high),
        "left side": (at_least((1 + middle) * (rest + slack), 1 - product), known | z_low | t_low),
        "core": (
            at_least(rest * rest - lost, (1 - square) * (rest + slack) * (rest + slack)),
            between("Z", 0, middle, constant(3, 10)) | between("T", 0, square, 1),
        ),
    }
    return Section(
        "The key inequality",
        "all splits",
        [Obligation(name, "", goal, hypotheses) for name, (goal, hypotheses) in goals.items()],
        to_show="If $a + b = y_1 y_2$, then $s(y_1) δ(b) + s(y_2) δ(a) ≥ a b - s(a) s(b)$.",
        substitution="Both sides are at least 0, so compare their squares. By the arithmetic and "
        "the geometric mean, term by term, the first square is at least "
        "$4 s(x)^2 δ(a) δ(b)$, where $x^2 = y_1 y_2 = 2z$. By the recursion of $s$, "
        "$2 s(x) = z + s(z)$. Up to the factor $z^2 a b$, it remains to show "
        "$(1 - T)(1 - A B)^2 ≤ (1 + Z)^2 (1 - A)(1 - B)$.",
        why="The last step gives $A B ≥ Z^2 - 9T/400$. So $1 - A B ≤ (1 + Z)(1 - Z + 9T/400)$, and "
        "$(1 - A)(1 - B) ≥ (1 - Z)^2 - 129T/400$. That is at least $(1 - T)(1 - Z + 9T/400)^2$, "
        "as $(1 - Z)^2 ≥ 49/100$.",
    )


def _balance() -> Section:
    w1, w2, a, b = map(unknown, ("w1", "w2", "a", "b"))
    s1, s2, sa, sb = map(unknown, ("s1", "s2", "sa", "sb"))
    delta_a, delta_b = a - sa, b - sb
    hypotheses = {
        "w1 low": at_least(w1, 0),
        "s falls": at_least(s2, sb),
        "balance": at_least(w2 * delta_b, w1 * delta_a),
        "key": at_least(s1 * delta_b + s2 * delta_a, a * b - sa * sb),
    }
    fall = w1 * (s1 - sa) + w2 * (s2 - sb)
    return Section(
        "The balanced split",
        "all weights",
        [Obligation("balance", "", at_least(delta_b * fall, delta_b * w1 * delta_a), hypotheses)],
        to_show="If $w_1 δ(a) = w_2 δ(b) = k$, then $ΔP ≥ d_1 + d_2 - k$.",
        substitution="With $y = δ(y) + s(y)$, this says that $Σ w s(y)$ falls by at least $k$. The "
        "obligation has both sides times $δ(b)$. If that is 0, then so is $k$, and no $s(y)$ "
        "rises.",
        why="It is the key inequality times $w_1$, plus the balance times $s(y_2) - s(b)$. That is "
        "at least 0, as $b ≤ y_2$.",
    )


def _duals() -> Section:
    r, w1, w2, beta, gain, new_bound = map(unknown, ("r", "w1", "w2", "beta", "g", "k"))
    e1, e2, d1, d2 = map(unknown, ("e1", "e2", "d1", "d2"))
    unpaid = e1 + e2 - gain
    second_bounded = {"e2": at_least(d2, e2)}
    paid = {"e1": at_least(d1, e1), "paid": at_least(gain, d1 + d2 - new_bound)}
    old_alphas, new_alphas = r * (w1 + w2) - e1 - e2, r * (w1 + w2) - 2 * beta
    return Section(
        "The duals",
        "all weights",
        [
            Obligation(
                "deficit", "stays bounded", at_least(new_bound, unpaid), second_bounded | paid
            ),
            Obligation(
                "deficit",
                "does not rise",
                at_least(e1, unpaid),
                second_bounded | {"gain": at_least(gain, d2)},
            ),
            Obligation(
                "primal pays",
                "",
                at_least(gain, dual_gain(beta, old_alphas, new_alphas)),
                {"beta": at_least(beta, unpaid)},
            ),
        ],
        to_show="With $β = max(0, e_1 + e_2 - ΔP)$ as both new deficits, $e ≤ w δ(y)$ still holds, "
        "no $α$ falls, and $ΔP ≥ ΔD$.",
        substitution="The balanced split has $ΔP ≥ d_1 + d_2 - k$. As $δ$ rises and $a ≤ y_1$, "
        "$k ≤ d_1$, and so $ΔP ≥ d_2$. The second neighbour is like the first.",
        why="Each follows by adding its hypotheses.",
    )


def sections() -> list[Section]:
    """In the order of the argument."""
    return [_coin(), _series(), _powers(), _key_inequality(), _balance(), _duals()]
