"""Lemma 9: the induction on the level, in its Cases 1, 2 and 3, and that each step is feasible."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import sympy
from sympy import Rational, Sum

from ...algorithms import half_half
from ...algorithms.alpha import Split, alpha_table, split, splits
from ...export.coq import ValueList
from ...kernel.errors import require
from ...kernel.exact import ETA, ZERO
from ...kernel.obligations import Obligation, at_least
from ...kernel.polynomials import unknown
from ...kernel.rules import half_half as rule
from ...notation import decimal, pretty
from ...symbolic import half_half as derived
from ...symbolic.expressions import TWO, eta, from_expression, same, to_expression
from ...symbolic.half_half import A, i, m
from .. import letters
from ..findings import CHECKED, COMPUTED
from ..prose import Erratum, ProseTable
from ..statement import (
    Computation,
    Section,
    Statement,
    from_lemma,
    require_equal,
    require_reproduced,
)
from . import claim_10, claim_11, definition_8
from .definition_8 import pair_cases

SWEEP = 256  # the highest level of the direct cross-check
SEARCH = 40  # the highest level at which a counterexample to the printed proof is sought
CONFIRMED = 15  # the highest level at which Coq confirms the table

# The pairs of kinds that each part of the proof settles.
BASE = [("1", "2"), ("2", "2")]
EQUAL_ON_SPINE = [("spine", "spine")]
TWO_AND_SPINE = [("2", "spine")]
ONE_IS_PAID = [(kind, "other") for kind in ("0", "1", "2", "spine", "other")]

# What the paper prints. These are expectations only: nothing is derived from them.
PRINTED_ALPHA_7 = Rational(367, 64) - 7 * eta
PRINTED_DELTA_P = {  # in the tables for k = 4…7, whose new α is η in every row but (3, 3)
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
PRINTED_RECURRENCE = 2 * A(m) + TWO ** -(TWO**m - 2) - TWO ** -(TWO ** (m + 1) - 2) - eta
PRINTED_CLOSED_FORM = (
    Sum(TWO ** (m - 1 - i) * (TWO ** -(TWO**i - 2) - TWO ** -(TWO ** (i + 1) - 2)), (i, 1, m - 1))
    + TWO ** (m - 1)
    - (TWO**m - 1) * eta
)


def _floors() -> list[Obligation]:
    return [
        Obligation(
            f"floor {name}", "", at_least(rule.eta, kind.d), kind.hypotheses | rule.eta_bounds()
        )
        for name, kind in rule.kinds("").items()
    ]


def _sections() -> list[Section]:
    cases = partial(from_lemma, rule.HalfHalfRule())
    reaches_eta = "$ΔP + α(p) + α(q) - η ≥ η$"
    case_2 = [replace(section, proved_in=claim_11.STATEMENT) for section in claim_11.sections()]
    return [
        Section(
            "Base: the splits $(1, 2)$ and $(2, 2)$",
            "$k = 4, 5$",
            cases(*pair_cases(BASE)),
            to_show=f"{reaches_eta}, so that the new $α$ is $η$.",
            substitution="$α(1) = 1 - η$ and $α(2) = 2 - 2η$. $ΔP$ is $5/8$ and $7/16$.",
            why="Both follow from $η ≤ 23/32$. The other rows of the paper's tables for "
            "$k = 4…7$ are covered by the cases below.",
        ),
        Section(
            "Case 1: equal spine levels",
            "all $m ≥ 2$",
            cases(*pair_cases(EQUAL_ON_SPINE)),
            to_show="$ΔP + 2α(2^m - 1) - η = A(m + 1)$, at the split $p = q = 2^m - 1$ of "
            "$2^{m+1} - 1$.",
            substitution="Put $α(2^m - 1) = η - (u - t)$ and $ΔP = 2u - u^2$. The deficit that is "
            "left is $2(u - t) - ΔP = u^2 - 2t$.",
            why="$u_{m+1} = u^2/2$ and $t_{m+1} = 2t - u^2/2$, so $u^2 - 2t$ is exactly "
            "$u_{m+1} - t_{m+1}$. This is an identity, and needs no hypothesis. By Claim 10 its "
            "value is not negative, so the cap at $η$ does not act.",
        ),
        *case_2,
        Section(
            "Case 3: level 2 and the spine",
            "all $m ≥ 2$",
            cases(*pair_cases(TWO_AND_SPINE)),
            to_show=f"{reaches_eta}, at $p = 2$ and $q = 2^m - 1$.",
            substitution="The deficits are $3η - 2$ and $u - t$, and $ΔP = 1/4 + 3u/4$.",
            why="$3η - 2 ≤ 5/32$ and $u/4 ≤ 1/32$, which together stay below $1/4$.",
        ),
        Section(
            "Case 3: one old $α$ is $η$",
            "all $p$, $q$",
            cases(*pair_cases(ONE_IS_PAID)),
            to_show=f"{reaches_eta}, when $α(q) = η$.",
            substitution="The one deficit is $d(p)$, and $ΔP = y_1 + (1 - y_1) y_2$, with "
            "$y_1 = 2^{-p}$ and $y_2 = 2^{-q}$. There is an obligation for each kind of $p$.",
            why="$d(p) ≤ y_1 ≤ ΔP$.",
        ),
        Section(
            "$α(k)$ is not negative",
            "all $k$",
            _floors(),
            to_show="$α(k) ≥ 0$.",
            substitution="With $α(k) = η - d(k)$, this is $η ≥ d(k)$ for each kind of level.",
            why="$d(0) = η$, and every other $d(k)$ is at most $1/2$.",
        ),
        Section(
            "Feasibility: $ΔP ≥ ΔD$, edges covered, no $α$ falls",
            "all steps",
            cases("step, short", "step, paid", "step"),
            to_show="$ΔP ≥ ΔD$, $α + β ≥ η$ on both new edges, $0 ≤ β ≤ 1$, and no $α$ falls.",
            substitution="The rule makes $β$ and both new deficits $max(0, d_1 + d_2 - ΔP)$. The "
            "step is short if $ΔP ≤ d_1 + d_2$, and paid if $ΔP ≥ d_1 + d_2$.",
            why="$α + β = η$ by construction, and $ΔD = d_1 + d_2 - β ≤ ΔP$. Each neighbour has "
            "$d ≤ y ≤ ΔP$. So $ΔP$ pays for one deficit in full, and what is left is at most the "
            "other.",
        ),
    ]


def _tables() -> list[ProseTable]:
    settled_by = {
        "Definition 8": definition_8.FIRST_PAIRS,
        "base": BASE,
        "Case 1": EQUAL_ON_SPINE,
        "Case 2": claim_11.ABOVE_LEVEL_0 + claim_11.AT_LEVEL_0,
        "Case 3": TWO_AND_SPINE + ONE_IS_PAID,
    }

    def cell(row: str, column: str) -> str:
        pairs = {(row, column), (column, row)}
        if row == column:
            pairs.add((row, f"lower {row}"))
        return " or ".join(case for case, settled in settled_by.items() if pairs & set(settled))

    names = list(rule.kinds(""))
    rows = [[row, *(cell(row, column) for column in names)] for row in names]
    caption = (
        "The argument that settles each pair of kinds. Two spine levels are in Case 1 if they are "
        "equal, and in Case 2 if not."
    )
    return [ProseTable(caption, [["kind", *names], *rows])]


def _rule_is_the_kernels() -> None:
    p, q, d1, d2 = sympy.symbols("p q d1 d2")
    point = {"y1": TWO**-p, "y2": TWO**-q}
    y1, y2 = unknown("y1"), unknown("y2")
    kernels_y = to_expression(rule.half_half_free(y1, y2)).subs(point)
    kernels_rest = to_expression(rule.unpaid(y1, unknown("d1"), y2, unknown("d2"))).subs(point)
    running_y = TWO ** -half_half.new_level(p, q)
    running_rest = eta - half_half.affordable_alpha(eta - d1, eta - d2, derived.delta_p(p, q), eta)
    require(same(running_y, kernels_y), "rule", f"the running code gives y = {running_y}")
    require(same(running_rest, kernels_rest), "rule", f"the running code leaves {running_rest}")


def _base_tables() -> None:
    every_row = derived.tables(half_half.LAST_BASE_CASE).rows
    rows = [row for row in every_row if half_half.new_level(*row.levels) >= 4]
    require_equal("the rows", [row.levels for row in rows], list(PRINTED_DELTA_P))
    for row in rows:
        require_equal(f"ΔP at {row.levels}", row.delta_p, PRINTED_DELTA_P[row.levels])
        printed = PRINTED_ALPHA_7 if row.levels == (3, 3) else eta
        require_equal(f"the new α at {row.levels}", row.alpha, printed)


def _closed_form() -> None:
    recurrence, closed_form, table = derived.recurrence(), derived.closed_form(), alpha_table(SWEEP)
    require(same(recurrence, PRINTED_RECURRENCE), "recurrence", f"derived {recurrence}")
    require(same(closed_form, PRINTED_CLOSED_FORM), "closed form", f"derived {closed_form}")
    for index in range(1, SWEEP.bit_length()):
        value = from_expression(closed_form.subs(m, index).doit())
        require_equal(f"m = {index}", value, table[2**index - 1])


def _cases_by_level() -> None:
    for level in range(half_half.LAST_BASE_CASE + 1, SWEEP + 1):
        require_equal(
            f"the case of {level}", derived.case_by_splits(level), half_half.case_of(level)
        )


def _sweep() -> None:
    """Definition 8's minimum over every split, against the kernel's d(k) and `certify table`."""
    alphas = [ZERO]
    for k in range(1, SWEEP + 1):
        rows = [split(p, k - 1 - p, alphas, ETA) for p in range((k + 1) // 2)]
        alphas.append(min(row.alpha for row in rows))
        require_equal(f"α({k})", alphas[k], ETA - rule.deficit(k))
    require(alphas == alpha_table(SWEEP), "table", "`certify table` differs from the sweep")


def _values() -> list[ValueList]:
    meaning = "(k, v): α(k) = v, as `certify table` prints it."
    return [ValueList("alpha_values", meaning, list(enumerate(alpha_table(CONFIRMED))))]


def _case_3_erratum(between_dips: list[Split]) -> Iterator[Erratum]:
    found = [row for row in between_dips if half_half.case_of(row.k) == "3"]
    require_reproduced(len(found) > 0)
    first, *later = found
    yield Erratum(
        "lemma-9",
        "Case 3",
        f"at $T = {first.k}$, neither old $α$ of the split ${first.levels}$ is $η$",
        printed="In every split of the new level $T$, one of the two old values of $α$ is $η$.",
        counterexample=f"At $T = {first.k}$ the split ${first.levels}$ has "
        f"${pretty(first.old_alpha[0])}$ and ${pretty(first.old_alpha[1])}$, both below $η$. "
        f"The same happens at $T = {', '.join(str(row.k) for row in later)}$, and so on.",
        repair="Treat level 2 beside the spine as a case of its own. $ΔP$ pays both deficits.",
    )


def _level_0_erratum(between_dips: list[Split]) -> Iterator[Erratum]:
    at_zero = PRINTED_CLOSED_FORM.replace(Sum, lambda *_: 0).subs(m, 0)
    found = [row for row in between_dips if row.levels[0] == 0]
    require_reproduced(len(found) > 0 and at_zero != 0)
    yield Erratum(
        "lemma-9",
        "Cases 2 and 3",
        f"the split ${found[0].levels}$ is not covered, nor any $(0, 2^m - 1)$ after it",
        printed="Claim 11 is to cover two levels of the form $2^m - 1$, through the closed "
        "form of Lemma 9.",
        counterexample=f"At $m = 0$ the closed form gives ${at_zero}$, not $α(0) = 0$. So "
        "nothing covers the split $(0, T - 1)$ at "
        f"$T = {', '.join(str(row.k) for row in found)}$, and so on.",
        repair="Treat level 0 beside the spine as a case of its own: $1 - η ≥ 1/8 ≥ u_m$ for "
        "$m ≥ 2$.",
    )


def _case_1_erratum(rows: list[Split]) -> Iterator[Erratum]:
    found = [row for row in rows if half_half.case_of(row.k) == "1" and row.alpha < ETA]
    require_reproduced(len(found) > 0)
    yield Erratum(
        "lemma-9",
        "Case 1",
        "the minimising split is asserted; it is right",
        printed="The minimum is said to lie at the split into equal halves, with no argument.",
        counterexample=f"A gap, not an error. For $8 ≤ T ≤ {SEARCH}$, the only splits in this "
        f"case that end below $η$ are ${', '.join(str(row.levels) for row in found)}$.",
        repair="Every other split of $2^m - 1$ has one $α$ at $η$, so as in Case 3 it ends at "
        "$α = η$.",
    )


def _slips(rows: list[Split]) -> Iterator[Erratum]:
    uncapped = min(
        half_half.affordable_alpha(*row.old_alpha, row.delta_p, ETA) for row in rows if row.k == 10
    )
    require_reproduced(uncapped > ETA)
    yield Erratum(
        "lemma-9",
        "Slips of the pen",
        f"five; without its cap at $η$, Case 3 gives ${decimal(uncapped, 4)}$ at $T = 10$",
        printed="Five small slips, none of which affects the argument.\n\n"
        "1. Case 3 writes $α(T)$ as a minimum over the splits, and leaves out the cap at "
        "$η$.\n\n"
        "2. The paragraph that sets $α(2)$ gives $x = 0$ to the vertex that holds "
        "$α = 1 - η$.\n\n"
        "3. Case 2 says that a split with one $α$ at $η$ is handled as in Case 1.\n\n"
        "4. In the proof of Claim 11, the sum that belongs to $m_2$ is once written with "
        "$m_1$.\n\n"
        "5. In the tables for $k = 5, 6, 7$, the rows of the splits $(2, 2)$, $(2, 3)$, "
        "$(2, 4)$ and $(3, 3)$ show $2^{-p}$ in the columns for $x$.",
        counterexample="Only the first changes a value. Without the cap, the minimum at "
        f"$T = 10$ is ${decimal(uncapped, 6)}$, above $η$.",
        repair="In the same order:\n\n"
        "1. Take the smaller of that minimum and $η$.\n\n"
        "2. That vertex is at level 1, so read $x = 1/2$.\n\n"
        "3. Read Case 3, which is where such a split is handled.\n\n"
        "4. Read $m_2$ throughout that sum.\n\n"
        "5. Read $x = 1 - 2^{-p}$, as in the other rows.",
    )


def _errata() -> Iterator[Erratum]:
    rows = [row for row in splits(alpha_table(SEARCH)) if row.k > half_half.LAST_BASE_CASE]
    between_dips = [row for row in rows if ETA not in row.old_alpha]
    yield from _case_1_erratum(rows)
    yield from _level_0_erratum(between_dips)
    yield from _case_3_erratum(between_dips)
    yield from _slips(rows)


STATEMENT = Statement(
    "lemma-9",
    title="$α(k)$ is feasible, with a closed form",
    scope="all $k$",
    letters=[
        *letters.OF_HALF_HALF,
        letters.DUAL_RULE,
        letters.DEFICIT,
        letters.SPINE,
        letters.LARGEST_DEFICIT,
        letters.KIND,
        letters.LEAST_ALPHA,
        letters.CLOSED_FORM,
        letters.Letter("$T$", "the paper's name for the new level, $p + q + 1$"),
    ],
    rests_on=(definition_8.STATEMENT, claim_10.STATEMENT, claim_11.STATEMENT),
    sections=_sections,
    computations=[
        Computation(
            "The running rule is the kernel's", COMPUTED, "all $p$, $q$", _rule_is_the_kernels
        ),
        Computation("The four tables are as printed", COMPUTED, "$k = 4…7$", _base_tables),
        Computation(
            "The closed form, derived from the rule", COMPUTED, "all $m ≥ 1$", _closed_form
        ),
        Computation(
            "`table` names each level's Case rightly", CHECKED, f"$T ≤ {SWEEP}$", _cases_by_level
        ),
        Computation("Cross-check: a direct sweep of all splits", CHECKED, f"$k ≤ {SWEEP}$", _sweep),
    ],
    values=_values,
    tables=_tables,
    errata=_errata,
)
