"""The algorithms' lemmas are the ones that Coq accepted, and each says what a certificate needs."""

import copy
import math
from fractions import Fraction
from itertools import groupby

import oracle
import pytest
from forge import FRESH, head, lemma, reason, transition

from certify import witnesses
from certify.export import coq
from certify.kernel.errors import Rejected
from certify.kernel.exact import Exact, parse
from certify.kernel.levels import level_of
from certify.kernel.obligations import Proof
from certify.kernel.rules import RULES, half_half, water_level
from certify.kernel.rules.rule import Rule

EACH_RULE = pytest.mark.parametrize("name", ["half-half", "water-level"])


def at(polynomial, point):
    terms = polynomial.terms.items()
    return sum(c * math.prod(point[x] for x in monomial) for monomial, c in terms)


@EACH_RULE
def test_the_lemma_is_made_of_leaves_of_the_coq_proof(name):
    """No witness notices a hypothesis that got stronger, but the export does."""
    shipped = (witnesses.PROOFS / "coq/Generated.v").read_text(encoding="utf-8")
    proof = Proof(RULES[name].lemma(), lemma(name)["lemma"])
    for _, case in groupby(proof.witnesses, lambda witness: witness.obligation.case):
        module = coq.module("case", list(case), [])
        assert module.text.removeprefix("Module Case.").removesuffix("End Case.\n") in shipped
        assert all(definition in shipped for definition in module.rules.values())


@pytest.mark.parametrize(("name", "count"), [("half-half", 62), ("water-level", 60)])
def test_each_witness_is_needed_to_its_last_digit(name, count):
    owed, table = RULES[name].lemma(), lemma(name)["lemma"]
    assert len(table) == len(owed) == count
    for obligation in owed:
        terms = table[obligation.name]
        wrong = [[*terms, ["1e-30"]]]
        for index in range(len(terms)):
            wrong.append(copy.deepcopy(terms))
            wrong[-1][index][0] += " + 1e-30"
        for changed in wrong:
            with pytest.raises(Rejected, match="do not add up"):
                Proof([obligation], {obligation.name: changed})


def test_deficits_are_the_minimum_over_all_splits():
    d = [oracle.ETA]
    for k in range(1, 70):
        gains = [Fraction(2**p + 2 ** (k - 1 - p) - 1, 2 ** (k - 1)) for p in range(k)]
        d.append(max(0, *(d[p] + d[k - 1 - p] - gains[p] for p in range(k))))
    assert [oracle.value(half_half.deficit(k)) for k in range(70)] == d


def test_every_pair_of_real_levels_meets_the_hypotheses_of_its_kind():
    """So no case is vacuous, and the cases leave no pair out."""
    owed = {o.case: o for o in RULES["half-half"].lemma()}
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
                t = y - oracle.value(half_half.deficit(k))
                point |= {"y" + index: y, "u" + index: y, "t" + index: t}
            obligation = owed[f"pair {kind(p)}, {lower}{kind(q)}"]
            assert all(at(each.margin, point) >= 0 for each in obligation.hypotheses.values())


@pytest.mark.parametrize("eta", ["0.6874", "0.7188"])
def test_the_hypotheses_on_eta_are_checked(monkeypatch, eta):
    monkeypatch.setattr(half_half, "ETA", parse(eta))
    with pytest.raises(Rejected, match="eta"):
        RULES["half-half"].lemma()


def test_water_levels_cases_cover_all_loads_and_pour_as_it_does():
    eighths = [Fraction(n, 8) for n in range(9)]
    for x1 in eighths:
        for x2 in (x for x in eighths if x >= x1):
            point = {"x1": x1, "x2": x2}
            loads = {
                at(pouring.load, point)
                for pouring in water_level.pourings()
                if len(pouring.duals.old_alphas) == 2
                and all(at(each.margin, point) >= 0 for each in pouring.hypotheses.values())
            }
            assert loads == {min(1, (x1 + x2 + 1) / 2)}


class FixedRule(Rule):
    """Leaves every pair with the same y, and has no lemma."""

    name, ratio = "fixed", Exact(0)

    def __init__(self, y):
        self.y = parse(y)

    def free_after(self, y1, y2):
        return self.y


@pytest.mark.parametrize(
    ("y", "level", "delta_p", "verdict"),
    [
        ("1/2", 1, "1", None),
        ("3/4", 2, "1/2", "level"),
        ("-1/2", "deep", "3", "level"),
        ("1e-30", "deep", "2 - 2e-30", None),
    ],
)
def test_a_rule_must_end_at_a_level(monkeypatch, y, level, delta_p, verdict):
    monkeypatch.setitem(RULES, "fixed", FixedRule(y))
    move = transition([FRESH] * 2, [[level, "0", "0"]] * 2, "0", delta_p, "0")
    assert (
        reason([head("fixed", "0"), {"names": ["a", "b"]}, move, {"steps": [[0, 1, 0]]}]) == verdict
    )


def test_a_rule_without_a_lemma_has_none_to_cite(monkeypatch):
    monkeypatch.setitem(RULES, "fixed", FixedRule("1/2"))
    assert reason([head("fixed"), {"lemma": {}}]) == "lemma"


def test_a_y_between_two_levels_has_none():
    with pytest.raises(Rejected, match="which no level has"):
        level_of(parse("3/4"))
