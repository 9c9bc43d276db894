"""What each statement rests on, and which checks make up its proof."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from .. import witnesses
from ..algorithms import half_half
from ..algorithms.alpha import alpha_table
from ..instances.game import eta_partial
from ..kernel.errors import Rejected, require
from ..kernel.polynomials import check_witnesses
from ..kernel.statements import OBLIGATIONS, check_cover, check_identity, check_series
from ..notation import pretty
from . import computations as compute
from .computations import CLAIM_7_SIZE, COPIES, PHASES, REDUCTION_SIZE, SWEEP
from .results import ARGUED, CHECKED, COMPUTED, PROVED, Check, Witness

SERIES_TERMS = 10


def run(label: str, kind: str, scope: str, action: Callable[[], object]) -> Check:
    try:
        action()
    except Rejected as rejection:
        return Check(label, kind, scope, str(rejection))
    return Check(label, kind, scope)


def prove(statement: str, label: str, scope: str, names: str | None = None) -> Check:
    """Have the kernel check the obligations whose names match, or else the whole file."""
    try:
        owed, table = list(OBLIGATIONS[statement]()), witnesses.load(statement)["witnesses"]
        if names:
            owed = [obligation for obligation in owed if re.match(names, obligation.name)]
            require(owed, "cover", f"no obligation is about '{names}'")
            table = {o.name: table[o.name] for o in owed if o.name in table}
        check_witnesses(owed, table)
    except Rejected as rejection:
        return Check(label, PROVED, scope, f"{statement}: {rejection.detail}")
    return Check(label, PROVED, scope, None, [Witness(o, table[o.name]) for o in owed])


def _cover() -> None:
    owed = list(OBLIGATIONS["theorem-6"]())
    check_cover(owed)
    check_witnesses(owed, witnesses.load("theorem-6")["witnesses"])


def _theorem_6() -> Iterator[Check]:
    part = partial(prove, "theorem-6")
    for k, alpha in enumerate(alpha_table(3)[1:], 1):
        label = f"Base: $α({k}) = {pretty(alpha)}$, as printed"
        yield run(label, COMPUTED, f"$k = {k}$", partial(compute.base_value, k))
    yield run("Base: the four tables, as printed", COMPUTED, "$k = 4…7$", compute.base_tables)
    yield part("Base: the pairs of levels 0, 1 and 2", "$p, q ≤ 2$", "pair [012], [012]")
    yield part("The bounds $u_m^2/4 ≤ t_m ≤ u_m^2/2$", "all $m ≥ 0$", "series")
    yield run("Each $T$ is in Case 1, 2 or 3", CHECKED, f"$T ≤ {SWEEP}$", compute.cases)
    yield part("Case 1: equal spine levels (Claim 10)", "all $m ≥ 1$", "pair spine, spine")
    yield part(
        "Case 2: unequal ones (Claim 11)", "all $m_1 > m_2 ≥ 1$", "pair (1,|spine, lower) spine"
    )
    yield part("Case 2: level 0 and the spine", "all $m ≥ 2$", "pair 0, spine")
    yield part("Case 3: level 2 and the spine", "all $m ≥ 2$", "pair 2, spine")
    yield part("Case 3: one old $α$ is $η$", "all $p, q$", r"pair \w+, other")
    yield part("No $α$ falls, $β$ in $[0, 1]$, $ΔP ≥ ΔD$, edges covered", "all steps", "kind|step")
    yield run("These kinds cover every pair of levels", PROVED, "all $p, q$", _cover)
    yield run("Cross-check: a direct sweep of all pairs", CHECKED, f"$k ≤ {SWEEP}$", compute.sweep)


def _definition_8() -> Iterator[Check]:
    induction = prove("theorem-6", "The induction of Theorem 6 gives $α(k) = η - d(k)$", "all $k$")
    yield Check(induction.label, PROVED, induction.scope, induction.failure)
    yield prove("definition-8", "$α$ and $β$ lie in $[0, 1]$", "all $k$")
    series = partial(check_series, SERIES_TERMS)
    yield run("The digits of $η$ fit the bounds on $t_m$", CHECKED, f"$m ≤ {SERIES_TERMS}$", series)


def _lemma_9() -> Iterator[Check]:
    yield run("The recurrence, derived from the rules", COMPUTED, "all $m ≥ 1$", compute.recurrence)
    yield run("The closed form, derived from it", COMPUTED, "all $m ≥ 1$", compute.closed_form)
    yield prove("lemma-9", "The closed form is $η - d(2^m - 1)$", "all $m ≥ 1$")


def _claim_7() -> Iterator[Check]:
    identity = partial(check_identity, half_half.choose)
    yield run("The three-way identity, on the step function", PROVED, "all states", identity)
    yield prove("claim-7", "$F(S) ≤ Π y$ survives an arrival", "all $S$")
    scope = "up to {} arrivals, {} vertices".format(*CLAIM_7_SIZE)
    yield run("Cross-check: every instance, every coin", CHECKED, scope, compute.claim_7)


def _theorem_5() -> Iterator[Check]:
    values = ", ".join(str(eta_partial(k)) for k in range(1, PHASES + 1))
    yield run(f"The game's value is ${values}$", CHECKED, f"$k ≤ {PHASES}$", compute.game_values)
    yield run("Half-Half attains it", CHECKED, f"$k ≤ {PHASES}$", compute.half_half_attains)
    yield run(
        "The count of free losers, symbolically", COMPUTED, "all $k$", compute.lower_bound_count
    )
    yield prove("theorem-5", "From one phase to the next", "all $k$")


def _lemma_3() -> Iterator[Check]:
    yield prove("lemma-3", "The mean copy loses at most $1/m$", "all $m ≥ 1$")
    scope = "$m ≤ {}$, up to {} arrivals, {} vertices".format(COPIES, *REDUCTION_SIZE)
    yield run("The reduction, built around Half-Half", CHECKED, scope, compute.reduction)


def _theorem_12() -> Iterator[Check]:
    yield prove("theorem-12", "Two arrivals get at most $3/2$", "all real $x$")
    yield run("Water-Level attains it", COMPUTED, "one instance", compute.water_level_attains)


class Plan(NamedTuple):
    title: str
    best: str  # the status when every check passes
    scope: str
    rests_on: tuple[str, ...]
    checks: Callable[[], Iterator[Check]] | str  # text: the label of its one check, the witnesses


PLANS = {
    "theorem-1": Plan(
        "$η$ is the best integral ratio, and $η < 3/4$",
        PROVED,
        "as Theorems 5 and 6",
        ("theorem-5", "theorem-6"),
        "The separation $η < 3/4$",
    ),
    "theorem-2": Plan(
        "$3/4$ is the best fractional ratio",
        PROVED,
        "all instances",
        ("theorem-12", "theorem-13"),
        "Theorems 12 and 13 together",
    ),
    "lemma-3": Plan(
        "degree 1 reduces to degree 2, losing $1/m$",
        ARGUED,
        f"checked to $m = {COPIES}$, {REDUCTION_SIZE[0]} arrivals",
        (),
        _lemma_3,
    ),
    "claim-4": Plan(
        "weak duality: $D ≥ r · OPT$", PROVED, "all instances", (), "Each term of the sum"
    ),
    "theorem-5": Plan(
        "no online algorithm beats $η$", ARGUED, f"game solved to {PHASES} phases", (), _theorem_5
    ),
    "theorem-6": Plan(
        "Half-Half is $η$-competitive",
        PROVED,
        "all instances, all $k$",
        ("claim-4", "claim-7", "definition-8", "lemma-9", "claim-10", "claim-11"),
        _theorem_6,
    ),
    "claim-7": Plan("$E|M| ≥ P$", PROVED, "all instances", (), _claim_7),
    "definition-8": Plan("$α(k)$ and $β$ lie in $[0, 1]$", PROVED, "all $k$", (), _definition_8),
    "lemma-9": Plan("the closed form of $α(k)$", PROVED, "all $k$", ("definition-8",), _lemma_9),
    "claim-10": Plan("Case 1 has $β ≥ 0$", PROVED, "all $m ≥ 1$", ("lemma-9",), "$β ≥ 0$"),
    "claim-11": Plan(
        "Case 2 reaches $α = η$",
        PROVED,
        "all $m_1 > m_2$ but $(1, 0)$",
        ("lemma-9",),
        "$ΔP$ pays both deficits",
    ),
    "theorem-12": Plan(
        "no fractional algorithm beats $3/4$", PROVED, "all real $x$", (), _theorem_12
    ),
    "theorem-13": Plan(
        "Water-Level is $3/4$-competitive",
        PROVED,
        "all real $x$, degree 1 too",
        ("claim-4",),
        "Every kind of step is valid",
    ),
}
