"""Lemma 9: the induction on the level, in its Cases 1, 2 and 3, and that each step is feasible."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import sympy
from sympy import Sum

from ...algorithms import half_half
from ...algorithms.alpha import alpha_table
from ...kernel.errors import require
from ...kernel.obligations import Obligation, at_least
from ...kernel.polynomials import unknown
from ...kernel.rules import half_half as rule
from ...symbolic import half_half as derived
from ...symbolic.expressions import TWO, eta, from_expression, same, to_expression
from ...symbolic.half_half import A, i, m
from .. import letters
from ..findings import COMPUTED
from ..prose import ProseTable
from ..statement import Computation, Section, Statement, from_lemma, require_equal
from . import claim_10, claim_11, definition_8, lemma_9_tables
from .definition_8 import pair_cases
from .lemma_9_cases import BASE_CASES, CASE_1, CASE_2, CASE_3, FEASIBILITY, errata

SUMMED = 8  # the highest m at which the closed form is summed and held against the table

# The pairs of kinds that each part of the proof settles.
BASE = [("1", "2"), ("2", "2")]
EQUAL_ON_SPINE = [("spine", "spine")]
TWO_AND_SPINE = [("2", "spine")]
ONE_IS_PAID = [(kind, "other") for kind in ("0", "1", "2", "spine", "other")]

# What the paper prints. These are expectations only: nothing is derived from them.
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
    case_2 = [
        replace(section, proved_in=claim_11.STATEMENT, cases=(CASE_2.id,))
        for section in claim_11.sections()
    ]
    return [
        Section(
            "Case 1: two equal spine levels $2^m - 1$",
            "all $m ≥ 2$",
            cases(*pair_cases(EQUAL_ON_SPINE)),
            to_show="$ΔP + 2α(2^m - 1) - η = A(m + 1)$, at the split $p = q = 2^m - 1$ of "
            "$2^{m+1} - 1$.",
            substitution="Put $α(2^m - 1) = η - (u - t)$ and $ΔP = 2u - u^2$. The deficit that is "
            "left is $2(u - t) - ΔP = u^2 - 2t$.",
            why="$u_{m+1} = u^2/2$ and $t_{m+1} = 2t - u^2/2$, so $u^2 - 2t$ is exactly "
            "$u_{m+1} - t_{m+1}$. This is an identity, and needs no hypothesis. By Claim 10 its "
            "value is not negative, so the cap at $η$ does not act.",
            cases=(CASE_1.id,),
        ),
        *case_2,
        Section(
            "Case 3: level 2 and the spine",
            "all $m ≥ 2$",
            cases(*pair_cases(TWO_AND_SPINE)),
            to_show=f"{reaches_eta}, at $p = 2$ and $q = 2^m - 1$.",
            substitution="The deficits are $3η - 2$ and $u - t$, and $ΔP = 1/4 + 3u/4$.",
            why="$3η - 2 ≤ 5/32$ and $u/4 ≤ 1/32$, which together stay below $1/4$.",
            cases=(CASE_3.id,),
        ),
        Section(
            "Every case: one old $α$ is $η$",
            "all $p$, $q$",
            cases(*pair_cases(ONE_IS_PAID)),
            to_show=f"{reaches_eta}, when $α(q) = η$.",
            substitution="The one deficit is $d(p)$, and $ΔP = y_1 + (1 - y_1) y_2$, with "
            "$y_1 = 2^{-p}$ and $y_2 = 2^{-q}$. There is an obligation for each kind of $p$.",
            why="$d(p) ≤ y_1 ≤ ΔP$.",
            cases=(CASE_1.id, CASE_2.id, CASE_3.id, BASE_CASES.id),
        ),
        Section(
            "Base: the splits $(1, 2)$ and $(2, 2)$",
            "$k = 4, 5$",
            cases(*pair_cases(BASE)),
            to_show=f"{reaches_eta}, so that the new $α$ is $η$.",
            substitution="$α(1) = 1 - η$ and $α(2) = 2 - 2η$. $ΔP$ is $5/8$ and $7/16$.",
            why="Both follow from $η ≤ 23/32$.",
            cases=(BASE_CASES.id,),
        ),
        Section(
            "$α(k)$ is not negative",
            "all $k$",
            _floors(),
            to_show="$α(k) ≥ 0$.",
            substitution="With $α(k) = η - d(k)$, this is $η ≥ d(k)$ for each kind of level.",
            why="$d(0) = η$, and every other $d(k)$ is at most $1/2$.",
            cases=(FEASIBILITY.id,),
        ),
        Section(
            "Feasibility: $ΔP ≥ ΔD$, edges covered, no $α$ falls",
            "all steps",
            cases("step, short", "step, paid", "step"),
            to_show="$ΔP ≥ ΔD$, $α + β ≥ η$ on both new edges, $0 ≤ β ≤ 1$, and no $α$ falls.",
            substitution="The update makes $β$ and both new deficits $max(0, d_1 + d_2 - ΔP)$. The "
            "step is short if $ΔP ≤ d_1 + d_2$, and paid if $ΔP ≥ d_1 + d_2$.",
            why="$α + β = η$ by construction, and $ΔD = d_1 + d_2 - β ≤ ΔP$. Each neighbour has "
            "$d ≤ y ≤ ΔP$. So $ΔP$ pays for one deficit in full, and what is left is at most the "
            "other.",
            cases=(FEASIBILITY.id,),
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
        "The induction shows that $α(k) = η - d(k)$. A split of $k$ leaves the deficit "
        "$d(p) + d(q) - ΔP$, if that is positive. This must be at most $d(k)$ for every split, and "
        "equal to it for some split if $d(k) > 0$. There are infinitely many splits, but only five "
        "kinds of level, and each pair of kinds needs one polynomial inequality. The table names "
        "the Case whose argument settles it. Two spine levels are in Case 1 if they are equal, "
        "and in Case 2 if not."
    )
    return [ProseTable(caption, [["kind", *names], *rows], "How the obligations cover every split")]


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


def _closed_form() -> None:
    recurrence, closed_form = derived.recurrence(), derived.closed_form()
    require(same(recurrence, PRINTED_RECURRENCE), "recurrence", f"derived {recurrence}")
    require(same(closed_form, PRINTED_CLOSED_FORM), "closed form", f"derived {closed_form}")
    table = alpha_table(2**SUMMED - 1)
    for index in range(1, SUMMED + 1):
        value = from_expression(closed_form.subs(m, index).doit())
        require_equal(f"m = {index}", value, table[2**index - 1])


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
    ],
    rests_on=(definition_8.STATEMENT, claim_10.STATEMENT, claim_11.STATEMENT),
    sections=_sections,
    computations=[
        Computation(
            "The running update is the kernel's", COMPUTED, "all $p$, $q$", _rule_is_the_kernels
        ),
        Computation(
            "The closed form, derived from the rule, is the paper's",
            COMPUTED,
            "all $m ≥ 1$",
            _closed_form,
        ),
        *lemma_9_tables.COMPUTATIONS,
    ],
    values=lemma_9_tables.values,
    tables=_tables,
    errata=errata,
    cases=(CASE_1, CASE_2, CASE_3, BASE_CASES, FEASIBILITY),
)
