"""The obligations, their witnesses, and that each says what the proof needs it to say."""

import copy
import math
from fractions import Fraction
from pathlib import Path

import oracle
import pytest

from certify import witnesses
from certify.algorithms.half_half import choose
from certify.kernel import exact, lemmas, statements
from certify.kernel.errors import CertifyError, Rejected
from certify.kernel.exact import Exact, parse
from certify.kernel.polynomials import Obligation, check_witness, check_witnesses, constant, unknown
from certify.kernel.statements import OBLIGATIONS, check_identity, check_series, false_claim_11
from certify.kernel.tables import check_table
from certify.report.formulas import polynomial

GOALS = Path(__file__).parents[1] / "samples" / "goals.txt"


def at(poly, point):
    return sum(c * math.prod(point[x] for x in monomial) for monomial, c in poly.terms.items())


def listing():
    owed = [(s, o) for s, obligations in OBLIGATIONS.items() for o in obligations()]
    return "".join(
        f"{statement} | {o.name} | {polynomial(o.goal)} | "
        f"{'; '.join(map(polynomial, o.facts.values()))}\n"
        for statement, o in [*owed, ("false", false_claim_11())]
    )


def test_the_goals_and_hypotheses_are_the_listed_ones():
    """No witness notices a hypothesis that got stronger. Stored certificates need these too."""
    assert listing() == GOALS.read_text(encoding="utf-8")


@pytest.mark.parametrize("statement", OBLIGATIONS)
def test_each_witness_is_accepted_and_needed(statement):
    owed, table = list(OBLIGATIONS[statement]()), witnesses.load(statement)["witnesses"]
    assert len({o.name for o in owed}) == len(owed)
    check_witnesses(owed, table)
    for obligation in owed:
        with pytest.raises(Rejected, match="has no witness"):
            check_witnesses([obligation], {})
        with pytest.raises(Rejected, match="do not add up"):
            check_witnesses([obligation], {obligation.name: [*table[obligation.name], ["1e-30"]]})
        for index in range(len(table[obligation.name])):
            changed = copy.deepcopy(table[obligation.name])
            changed[index][0] += " + 1e-30"
            with pytest.raises(Rejected, match="do not add up"):
                check_witness(obligation, changed)


x = unknown("x")


@pytest.mark.parametrize(
    ("goal", "witness", "detail"),
    [
        (x, [], "do not add up"),
        (x, None, "needs a list"),
        (x, {"1": "x"}, "needs a list"),
        (x * 101, [["1", "x"]] * 101, "at most 100"),
        (x, [[]], "not \\[weight"),
        (constant(1), ["1"], "not \\[weight"),
        (x * x * x * x * x, [["1", *"xxxxx"]], "not \\[weight"),
        (0 - x, [["-1", "x"]], "positive rational"),
        (constant(0), [["0", "x"]], "positive rational"),
        (x, [["1 - 2*eta", "x"]], "positive rational"),
        (x, [["1." + "0" * 99, "x"]], "at most 100 characters"),
        (x, [[1, "x"]], "at most 100 characters"),
        (x, [["1", "y"]], "not a hypothesis"),
        (x, [["1", ["x"]]], "not a hypothesis"),
    ],
)
def test_bad_witnesses(goal, witness, detail):
    with pytest.raises(Rejected, match=detail):
        check_witness(Obligation("goal", goal, {"x": x}), witness)


def test_witnesses_at_the_limits():
    check_witness(
        Obligation("goal", x * x * x * x * 100, {"x": x}), [["1." + "0" * 98, *"xxxx"]] * 100
    )
    with pytest.raises(Rejected, match="no obligation named"):
        check_witnesses([], {"extra": []})
    with pytest.raises(Rejected, match="not a table"):
        check_witnesses([], [])


def test_deficits_are_the_minimum_over_all_splits():
    d = [oracle.ETA]
    for k in range(1, 70):
        gains = [Fraction(2**p + 2 ** (k - 1 - p) - 1, 2 ** (k - 1)) for p in range(k)]
        d.append(max(0, *(d[p] + d[k - 1 - p] - gains[p] for p in range(k))))
    assert [oracle.value(lemmas.deficit(k)) for k in range(70)] == d


def test_every_pair_of_real_levels_meets_the_hypotheses_of_its_kind():
    """So no case is vacuous, and the cases leave no pair out."""
    owed = {o.name.split(":")[0]: o for o in lemmas.obligations("half-half")}
    order = ["0", "1", "2", "spine", "other"]

    def kind(k):
        return str(k) if k < 3 else "spine" if (k + 1) & k == 0 else "other"

    for high in range(40):
        for low in range(high + 1):
            p, q = sorted((high, low), key=lambda k: order.index(kind(k)))
            lower = "lower " * (kind(p) == kind(q) == "spine" and p != q)
            point = {"eta": oracle.ETA}
            for index, k in ("1", p), ("2", q):
                y = Fraction(1, 2**k)
                t = y - oracle.value(lemmas.deficit(k))
                point |= {"y" + index: y, "u" + index: y, "t" + index: t}
            obligation = owed[f"pair {kind(p)}, {lower}{kind(q)}"]
            assert all(at(fact, point) >= 0 for fact in obligation.facts.values())


def test_the_cover_misses_no_case():
    kinds = "0 1 2 spine other other other spine other".split()
    assert list(map(statements.kind_of, range(9))) == kinds
    owed = lemmas.obligations("half-half")
    statements.check_cover(owed)
    cases = {o.name.split(":")[0] for o in owed if o.name.startswith(("kind", "pair"))}
    assert len(cases) == 5 + 15 + 1
    for case in cases:
        with pytest.raises(Rejected, match=f"'{case}'"):
            statements.check_cover(o for o in owed if o.name.split(":")[0] != case)


@pytest.mark.parametrize("eta", ["0.6874", "0.7188"])
def test_the_hypotheses_on_eta_are_checked(monkeypatch, eta):
    monkeypatch.setattr(lemmas, "ETA", parse(eta))
    with pytest.raises(Rejected, match="eta"):
        lemmas.obligations("half-half")


@pytest.mark.parametrize(("error", "first"), [("1e-50", 6), ("-1e-50", 7), ("0.04", 0)])
def test_a_changed_eta_breaks_the_series(monkeypatch, error, first):
    check_series(8)
    monkeypatch.setattr(statements, "ETA", exact.ETA + parse(error))
    with pytest.raises(Rejected, match=f"t_{first} "):
        check_series(first)


def test_the_bounds_on_t_are_closed_and_tight(monkeypatch):
    for eta in "1/2", "3/4":
        monkeypatch.setattr(statements, "ETA", parse(eta))
        check_series(0)
    monkeypatch.setattr(statements, "ETA", parse("0.499"))
    with pytest.raises(Rejected):
        check_series(0)


@pytest.mark.parametrize(
    "wrong",
    [
        lambda free, coin: 0 if free == (False,) and coin else choose(free, coin),
        lambda free, coin: choose(free, False),
        lambda free, coin: choose(free, coin) if all(free) else None,
        lambda free, coin: None if free == (True,) else choose(free, coin),
        lambda free, coin: int(coin) if len(free) == 2 else choose(free, coin),
        lambda free, coin: 0 if free == (False,) else choose(free, coin),
        lambda free, coin: choose(free, coin) if free else 0,
        lambda free, coin: None if free == (False, True) else choose(free, coin),
        lambda free, coin: None if free == (True, False) else choose(free, coin),
    ],
)
def test_the_identity_holds_only_for_half_half(wrong):
    check_identity(choose)
    with pytest.raises(Rejected, match="identity"):
        check_identity(wrong)


def judge_table(ratio, *alphas, table=None):
    try:
        table = witnesses.load("theorem-6")["witnesses"] if table is None else table
        check_table(parse(ratio), list(map(parse, alphas)), table)
    except Rejected as fault:
        return fault.condition, fault.sides and str(fault.sides[1] - fault.sides[0])
    return None


@pytest.mark.parametrize(
    ("table", "verdict"),
    [
        (["1/2"], None),
        (["2/3", "1/3"], None),
        (["0.7", "0.3", "0.6", "0.65"], None),
        (["0.7", "0.3", "0.6"], ("pair (1, 1)", "1/20")),  # past the table's end
        (["0.7", "0.3", "0.61", "0.65"], ("pair (0, 1)", "1/100")),
        (["0.7", "0.31", "0.6", "0.65"], ("pair (0, 0)", "1/100")),
        (["0.7", "0.3", "0.6", "0.65", "0.71"], ("level 4", "1/100")),  # α above R
        (["1/2", "0", "1/4", "1/4"], ("level 3", "1/8")),  # d(3) above 2^-3
        (["1.1"], ("level 0", "1/10")),
        (["eta", "1 - eta", "2 - 2*eta", "11/4 - 3*eta"], ("pair (3, 3)", "8*eta - 367/64")),
    ],
)
def test_alpha_tables(table, verdict):
    assert judge_table(*table) == verdict


def test_an_alpha_table_needs_the_step_lemma():
    assert judge_table("1/2", table={}) == ("witness", None)


def test_limits_of_an_alpha_table():
    table, half = witnesses.load("theorem-6")["witnesses"], Exact(1, 0, 2)
    check_table(half, [half] * 4096, table)
    with pytest.raises(Rejected, match="pair"):
        check_table(half, [Exact(1)] * 599, table)
    for alphas in [half] * 4097, [Exact(1)] * 600, [parse("1e-1500")] * 300:
        with pytest.raises(CertifyError, match="a table may have"):
            check_table(half, alphas, table)


def test_the_limit_on_an_alpha_tables_digits():
    table, ratio = witnesses.load("theorem-6")["witnesses"], Exact(1, 0, 2**499)
    with pytest.raises(Rejected, match="level 1"):
        check_table(ratio, [ratio * 2] * 599, table)
    with pytest.raises(CertifyError, match="a table may have"):
        check_table(ratio, [ratio * 2] * 598 + [ratio / 2], table)
