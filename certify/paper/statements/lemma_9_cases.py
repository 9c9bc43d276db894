"""Lemma 9 as a referee reads it: its cases in the paper's terms, and their errata.

The words here use only the letters that the argument in proofs/lemma-9.toml defines.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ...algorithms import half_half
from ...algorithms.alpha import Split
from ...kernel.exact import ETA
from ...notation import decimal, pretty, rounded
from ..prose import ERROR, GAP, SLIP, Case, Erratum, ProseTable
from ..statement import require_reproduced
from .lemma_9_tables import SLIPS_IN_X, splits_of

SEARCH = 40  # the highest level at which a counterexample to the printed proof is sought
_SLIPS = "Slips of the pen"


def _example(*levels: int) -> ProseTable:
    rows = [["split", "$ΔP$", "$α(p)$", "$α(q)$", "new $α$", "$β$", "$ΔD$", "$ΔP - ΔD$"]]
    for row in splits_of(*levels):
        old_alphas = row.old_alpha1, row.old_alpha2
        values = row.delta_p, *old_alphas, row.alpha, row.beta, row.delta_d, row.slack
        cells = ["η" if value == ETA else rounded(value, 6) for value in values]
        rows.append([f"${cell}$" for cell in (f"({row.p}, {row.q})", *cells)])
    listed = ",".join(map(str, levels))
    command = f"`certify table --transitions --rows {listed}`"
    return ProseTable(f"Every split of $T = {listed}$, to six places. {command} is exact.", rows)


CASE_1 = Case(
    "case-1",
    "Case 1: $T = 2^m - 1$",
    "all $m ≥ 4$",
    claim="$α(T) = A(m)$, and $β ≥ 0$.",
    argument="The minimum lies at $p = q = 2^{m-1} - 1$, since every other split has one old $α$ "
    "at $η$. Write $u$ and $t$ for $u_{m-1}$ and $t_{m-1}$. Then $ΔP = 2u - u^2$, so the new $α$ "
    "is $ΔP + 2A(m - 1) - η = η - u^2 + 2t$. That is $A(m)$, because $u_m = u^2/2$ and "
    "$t_m = 2t - u^2/2$. It leaves $β = u_m - t_m ≥ 0$, which is Claim 10.",
    errata=("Case 1",),
    example=partial(_example, 15),
)
CASE_2 = Case(
    "case-2",
    "Case 2: $T = 2^{m_1} + 2^{m_2} - 1$",
    "all $m_1 > m_2 ≥ 0$ with $T ≥ 8$",
    claim="$α(T) = η$, with $β = 0$.",
    argument="Only the split into $2^{m_2} - 1$ and $2^{m_1} - 1$ has no old $α$ at $η$. It needs "
    "$ΔP ≥ 2η - A(m_1) - A(m_2)$, which is Claim 11. Write $u = u_{m_1}$, $t = t_{m_1}$, "
    "$v = u_{m_2}$ and $s = t_{m_2}$. Then $ΔP = u + v - u v$, so the claim reads $t + s ≥ u v$. "
    "If $m_2 ≥ 1$, then $u ≤ v^2/2 ≤ v/4$, and so $u v ≤ v^2/4 ≤ s$. If $m_2 = 0$, then $v = 1$ "
    "and $s = 1 - η ≥ 9/32$, while $u ≤ 1/8$.",
    errata=("Claim 11", _SLIPS),
    example=partial(_example, 9),
)
CASE_3 = Case(
    "case-3",
    "Case 3: $T$ is of neither form",
    "all other $T ≥ 8$",
    claim="$α(T) = η$, with $β = 0$.",
    argument="Every split has one old $α$ at $η$, but for $(2, 2^m - 1)$ at $T = 2^m + 2$. There "
    "the two $α$ lack $3η - 2$ and $u_m - t_m$, and $ΔP = 1/4 + 3u_m/4$. That pays for both, since "
    "$3η - 2 ≤ 5/32$ and $u_m/4 ≤ 1/32$.",
    errata=("Case 3", _SLIPS),
    example=partial(_example, 10),
)
BASE_CASES = Case(
    "base-cases",
    "Base cases: the paper's four tables",
    "$T = 4…7$",
    claim="$α(4) = α(5) = α(6) = η$, and $α(7) = A(3)$.",
    argument="The splits $(1, 2)$ and $(2, 2)$ have $ΔP = 5/8$ and $7/16$, which is enough as "
    "$η ≤ 23/32$. The arguments of Cases 1, 2 and 3 cover the other rows. To see them all, with "
    "$ΔD$, run `certify table --transitions`.",
    errata=(_SLIPS,),
    example=partial(_example, 4, 5, 6, 7),
)
FEASIBILITY = Case(
    "feasibility",
    "Feasibility of a step",
    "all steps",
    claim="$ΔP ≥ ΔD$, $α + β ≥ η$, $0 ≤ β ≤ 1$, and no $α$ falls or is negative.",
    argument="The dual update makes $α + β = η$, and spends at most $ΔP$. Neither old $α$ lacks "
    "more than $ΔP$ of $η$. So $ΔP$ pays for either one in full, and the new $α$ lacks no more "
    "than the other did. That lack is $β$.",
)


def _pairs(rows: list[Split]) -> str:
    return ", ".join(f"({row.p}, {row.q})" for row in rows)


def _case_1_erratum(rows: list[Split]) -> Erratum:
    found = [row for row in rows if row.case == "1" and row.alpha < ETA]
    require_reproduced(len(found) > 0 and all(row.p == row.q for row in found))
    return Erratum(
        "lemma-9",
        "Case 1",
        GAP,
        "the minimising split is right, but comes with no argument",
        printed="The minimum is said to lie at the split into equal halves.",
        counterexample=f"The reason. As a check: for $8 ≤ T ≤ {SEARCH}$, the only splits in this "
        f"case that end below $η$ are ${_pairs(found)}$.",
        repair="For $m ≥ 3$, every other split of $2^m - 1$ has one $α$ at $η$, so as in Case 3 it "
        "ends at $α = η$.",
    )


def _case_3_erratum(rows: list[Split]) -> Erratum:
    found = [row for row in rows if row.case == "3" and ETA not in (row.old_alpha1, row.old_alpha2)]
    require_reproduced(len(found) > 0 and all(row.alpha == ETA for row in found))
    first, *later = found
    return Erratum(
        "lemma-9",
        "Case 3",
        ERROR,
        f"at $T = {first.k}$, neither old $α$ of the split ${_pairs([first])}$ is $η$",
        printed="In every split of the new level $T$, one of the two old values of $α$ is $η$.",
        counterexample=f"At $T = {first.k}$ the split ${_pairs([first])}$ has "
        f"${pretty(first.old_alpha1)}$ and ${pretty(first.old_alpha2)}$, both below $η$. "
        f"The same happens at $T = {', '.join(str(row.k) for row in later)}$, and so on.",
        repair="Treat the splits $(2, 2^m - 1)$ apart. $ΔP$ still raises both $α$ to $η$, so the "
        "conclusion is as printed. The other splits need $η - α ≤ 1 - x$. We take that from the "
        "induction, where the paper appeals to the limit of $α(T)$.",
    )


def _slips(rows: list[Split]) -> Erratum:
    uncapped = min(
        half_half.affordable_alpha(row.old_alpha1, row.old_alpha2, row.delta_p, ETA)
        for row in rows
        if row.k == 10
    )
    require_reproduced(uncapped > ETA)
    return Erratum(
        "lemma-9",
        _SLIPS,
        SLIP,
        "five misprints, none of which affects the argument",
        printed="Five small slips, none of which affects the argument.\n\n"
        "1. Case 3 writes $α(T)$ as a minimum over the splits, and leaves out the cap at "
        "$η$.\n\n"
        "2. The paragraph that sets $α(2)$ gives $x = 0$ to the vertex that holds "
        "$α = 1 - η$.\n\n"
        "3. Case 2 says that a split with one $α$ at $η$ is handled as in Case 1.\n\n"
        "4. In the proof of Claim 11, the bracket that belongs to $m_2$ is once written with "
        "$m_1$.\n\n"
        f"5. In the tables, the rows of the splits ${', '.join(map(str, SLIPS_IN_X))}$ show "
        "$2^{-p}$ in the columns for $x$.",
        counterexample="Only the first changes a value of $α$. Without the cap, the minimum at "
        f"$T = 10$ is ${decimal(uncapped, 6)}$, above $η$.",
        repair="In the same order:\n\n"
        "1. Take the smaller of that minimum and $η$.\n\n"
        "2. That vertex is at level 1, so read $x = 1/2$.\n\n"
        "3. Read Case 3, which is where such a split is handled.\n\n"
        "4. Read $m_2$ throughout that bracket.\n\n"
        "5. Read $x = 1 - 2^{-p}$, as in the other rows.",
    )


def errata() -> Iterator[Erratum]:
    """The errata of the lemma's own proof. That of Case 2 is with Claim 11."""
    rows = splits_of(*range(half_half.LAST_BASE_CASE + 1, SEARCH + 1))
    yield _case_1_erratum(rows)
    yield _case_3_erratum(rows)
    yield _slips(rows)
