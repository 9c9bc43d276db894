"""`verify`: the statuses, the errata, and that it can say no."""

import itertools
import os
import re
from dataclasses import replace
from fractions import Fraction

import oracle
import pytest
import z3

import certify
from certify.algorithms import half_half
from certify.export import smtlib
from certify.export.names import unknowns_in
from certify.instances.game import game_value
from certify.kernel import exact
from certify.kernel.errors import Rejected
from certify.kernel.obligations import Obligation, at_least
from certify.kernel.rules import RULES
from certify.kernel.rules import half_half as half_half_rule
from certify.paper import exhaustive, regenerate
from certify.paper.extensions import every_statement
from certify.paper.statement import Statement, with_premises
from certify.paper.statements import STATEMENTS, claim_7
from certify.symbolic import search

EVERY = every_statement()
IDS = [
    "theorem-1",
    "theorem-2",
    "lemma-3",
    "claim-4",
    "theorem-5",
    "theorem-6",
    "claim-7",
    "definition-8",
    "lemma-9",
    "claim-10",
    "claim-11",
    "theorem-12",
    "theorem-13",
]


@pytest.fixture(scope="module")
def whole():
    return certify.verify()


def refuted(result):
    return {statement.id for statement in result.statements if statement.status == "refuted"}


def failures(statement):
    return [check.failure for check in statement.checks if check.failure]


def test_statuses(whole):
    output = whole.to_json()
    assert (output["verdict"], output["formal"], output["axioms"]) == ("verified", False, [])
    assert [(s["id"], s["status"]) for s in output["statements"]] == [(i, "proved") for i in IDS]
    assert any("Coq accepts" in assumption for assumption in output["assumptions"])


def test_the_report_fits_a_screen_and_says_what_was_checked(cli):
    ran = cli("verify")
    lines = ran.out.splitlines()
    assert ran.code == 0
    assert re.findall(r"VERIFIED|\d+", lines[-1]) == ["VERIFIED", "13", "13", "6", "6"]
    assert str(sum(len(each.obligations()) for each in EVERY.values())) in lines[-3]
    assert "`make formal`" in lines[-2]
    assert len(lines) <= 50
    assert re.search(r"(?s)Case 1.*Case 2.*Case 3.*Base.*theorem_6.*separation.*Assumed", ran.out)


def test_every_report_fits_the_width_and_names_its_coq_theorem(cli):
    short, out = cli("verify", *IDS).out, cli("verify", "--witnesses").out
    assert max(map(len, (short + out + cli("verify").out).splitlines())) <= 100
    assert all(f"`{name.replace('-', '_')}_holds`" in out for name in EVERY)
    assert "0 ≥ 0" not in out
    assert not re.search("_holds|The kernel accepted:|Appendix", short)


def test_every_pair_of_kinds_has_its_case(whole):
    (lemma,) = (statement for statement in whole.statements if statement.id == "lemma-9")
    (table,) = lemma.tables
    assert [len(list(filter(None, row))) for row in table.rows] == [6] * 6


@pytest.mark.parametrize("statement", EVERY.values(), ids=list(EVERY))
def test_every_unknown_is_explained(statement):
    owed = [obligation for section in statement.sections() for obligation in section.obligations]
    sides = [side for o in owed for each in [o.goal, *o.hypotheses.values()] for side in each]
    explained = {unknown for letter in statement.letters for unknown in letter.unknowns}
    assert set(unknowns_in(sides)) <= explained


def test_each_statement_comes_after_its_premises_and_is_registered():
    seen = set()
    for statement in with_premises(EVERY.values()):
        assert {premise.id for premise in statement.rests_on} <= seen
        assert EVERY[statement.id] is statement
        seen.add(statement.id)


def test_each_obligation_has_one_home_and_the_lemmas_are_all_filed():
    names = [owed.name for statement in EVERY.values() for owed in statement.obligations()]
    assert len(names) == len(set(names))
    assert {owed.name for rule in RULES.values() for owed in rule.lemma()} <= set(names)


@pytest.mark.parametrize(
    ("where", "kind", "facts"),
    [
        ("Theorem 5", "error", ["3/4, 3/4, 3/4", "prove.*depth first.*phase.*computed"]),
        ("Claim 7", "error", [r"\b0\b.*ΔP = 15/64", "1/8.*ΔP = 23/128"]),
        ("Case 3", "error", [r"T = 10.*\(2, 7\)", "18, 34"]),
        ("Case 1", "gap", [r"\(7, 7\), \(15, 15\)"]),
        ("Claim 11", "gap", ["m_2 = 0", "holds wherever the paper uses it"]),
        ("Lemma 3", "gap", ["paper derives.*1/m"]),
        ("Theorem 13", "gap", ["β = 1/4"]),
        ("Slips of the pen", "slip", [r"0\.7353"]),
    ],
)
def test_errata(whole, where, kind, facts):
    errata = whole.to_json()["errata"]
    (erratum,) = [e for e in errata if e["where"] == where]
    assert (erratum["kind"], len(errata)) == (kind, 8)
    assert all(re.search(fact, " ".join(erratum.values())) for fact in facts)


def test_the_exhaustive_search_against_brute_force():
    found = list(exhaustive.instances(3, 4))
    for instance, law in found:
        assert exhaustive.mean_size(law) == oracle.expected(instance)
        assert exhaustive.primal(instance) == oracle.primal(instance)

    def shape(instance):
        renamings = itertools.permutations(range(4))
        return min(
            [sorted(names[v] for v in arrival) for arrival in instance] for names in renamings
        )

    arrivals = [c for size in (1, 2) for c in itertools.combinations(range(4), size)]
    everything = {str(shape(instance)) for instance in itertools.product(arrivals, repeat=3)}
    assert {str(shape(instance)) for instance, _ in found if len(instance) == 3} == everything


def best_response(phases):
    """The game over whole histories: every instance of the distribution, and every move."""

    def instances(vertices):
        if len(vertices) == 1:
            yield (vertices,)
            return
        pairs = tuple(zip(vertices[::2], vertices[1::2], strict=True))
        for survivors in itertools.product(*pairs):
            yield from (pairs + rest for rest in instances(survivors))

    def total(futures, taken):
        score = 0
        for arrival in {future[0] for future in futures if future}:
            rests = [future[1:] for future in futures if future[0] == arrival]
            takes = [len(rests) + total(rests, taken | {v}) for v in arrival if v not in taken]
            score += max([total(rests, taken), *takes])
        return score

    everything = list(instances(tuple(range(2**phases))))
    return Fraction(total(everything, set()), len(everything) * 2**phases)


def test_the_game():
    values = list(map(Fraction, ["3/4", "23/32", "735/1024", "376319/524288"]))
    assert [game_value(k) for k in (1, 2, 3, 4)] == values
    assert [best_response(k) for k in (1, 2, 3)] == values[:3]


@pytest.mark.usefixtures("quick")
class TestItCanSayNo:
    def test_a_changed_witness_takes_down_what_rests_on_it(self, proofs, cli):
        file = proofs / "claim-4.toml"
        file.write_text(file.read_text().replace('[["1",', '[["2",', 1))
        assert refuted(certify.verify()) == {
            "claim-4",
            "theorem-6",
            "theorem-13",
            "theorem-1",
            "theorem-2",
            "lemma-3",
        }
        ran = cli("verify")
        assert ran.code == 1
        assert re.search(r"'edge'.*add up", ran.out)

    def test_a_failed_premise_is_named(self, proofs, cli):
        (proofs / "claim-4.toml").unlink()
        ran = cli("verify", "theorem-13")
        assert ran.code == 1
        assert re.search(r"Claim 4.*proofs/claim-4\.toml", ran.out)

    def test_a_missing_witness(self, proofs):
        file = proofs / "lemma-9.toml"
        file.write_text(re.sub(r'(?s)"pair 2, spine" = \[.*?\n\]\n', "", file.read_text()))
        (statement,) = certify.verify("lemma-9").statements
        (failed,) = [check for check in statement.checks if check.failure]
        assert {owed.case for owed in failed.section.obligations} == {"pair 2, spine"}

    @pytest.mark.parametrize("name", ["claim-4", "theorem-2"])
    def test_a_witness_that_nothing_asks_for(self, proofs, name):
        file = proofs / f"{name}.toml"
        file.write_text(file.read_text() + "spare = []\n")
        assert refuted(certify.verify(name)) == {name}

    def test_a_kind_that_the_kernel_forgets(self, monkeypatch, cli):
        honest = half_half_rule.kinds
        monkeypatch.setattr(half_half_rule, "kinds", lambda i: dict(list(honest(i).items())[:-1]))
        ran = cli("verify", "lemma-9")
        assert ran.code == 1
        assert "'pair 0, other'" in ran.out

    @pytest.mark.parametrize("name", [name for name in IDS if name != "theorem-2"])
    def test_all_its_obligations_go_missing(self, proofs, monkeypatch, name):
        monkeypatch.setitem(vars(STATEMENTS[name]), "sections", list)
        regenerate.find_witnesses(STATEMENTS[name])
        assert refuted(certify.verify(name)) == {name}

    def test_no_obligations_and_no_premises(self, monkeypatch):
        empty = Statement("theorem-2", STATEMENTS["theorem-2"].title, "all", letters=[])
        monkeypatch.setitem(STATEMENTS, "theorem-2", empty)
        (statement,) = certify.verify("theorem-2").statements
        assert statement.status == "refuted"
        assert "premise" in statement.checks[0].failure

    def test_a_section_cited_from_what_is_no_premise(self, monkeypatch):
        lemma = STATEMENTS["lemma-9"]
        monkeypatch.setitem(STATEMENTS, "lemma-9", replace(lemma, rests_on=lemma.rests_on[:-1]))
        (statement,) = certify.verify("lemma-9").statements
        assert statement.status == "refuted"
        assert any("Claim 11" in each and "premise" in each for each in failures(statement))

    def test_a_changed_scope(self, monkeypatch):
        monkeypatch.setitem(vars(STATEMENTS["claim-11"]), "scope", "all $m_1 > m_2$")
        assert refuted(certify.verify("claim-11")) == {"claim-11"}

    def test_an_erratum_that_does_not_reproduce(self, monkeypatch):
        monkeypatch.setattr(claim_7, "_last_gains", lambda words: (1, 1))
        (statement,) = certify.verify("claim-7").statements
        (failed,) = [check for check in statement.checks if check.failure]
        assert "errata" in failed.label

    def test_a_changed_claim(self, proofs, cli):
        file = proofs / "theorem-6.toml"
        text = file.read_text()
        file.write_text(text.replace("Half-Half is an", "Half-Half  is\nan"))
        assert certify.verify("theorem-6").verified
        file.write_text(text.replace("≥ η · OPT", "≥ 0.99 · OPT"))
        assert refuted(certify.verify()) == {"theorem-6", "theorem-1", "lemma-3"}
        (failure,) = failures(certify.verify("theorem-6").statements[0])
        assert "Spec.v" in failure and "0.99" in failure
        assert " ".join(failure.split()) in " ".join(cli("verify").out.split())

    @pytest.mark.parametrize("name", IDS)
    def test_a_missing_file(self, proofs, name):
        (proofs / f"{name}.toml").unlink()
        assert refuted(certify.verify(name)) == {name}

    def test_a_damaged_file(self, proofs, cli):
        file = proofs / "claim-4.toml"
        file.write_text(file.read_text() + "when = 2025-01-01\n")
        assert cli("verify", "claim-4").code == 1
        file.write_text(file.read_text().replace('[["1",', '[["one",', 1))
        error = cli("verify", "claim-4", "--json").json["error"]
        assert error["file"] == str(file)
        assert "'edge'" in error["cause"] and "'one'" in error["cause"]
        file.write_text("= =")
        assert cli("verify", "claim-4").code == 2

    def test_a_changed_delta_p(self, monkeypatch):
        honest = half_half.delta_p
        monkeypatch.setattr(half_half, "delta_p", lambda *a, **k: honest(*a, **k) * 99 / 100)
        assert {"theorem-6", "lemma-9"} <= refuted(certify.verify())

    @pytest.mark.parametrize("error", [1, -1])
    def test_a_changed_eta(self, monkeypatch, error):
        honest = exact.eta_floor
        monkeypatch.setattr(
            exact, "eta_floor", lambda bits: honest(bits) + (error << bits) // 2**60
        )
        assert "theorem-6" in refuted(certify.verify())

    def test_an_algorithm_with_no_coin(self, monkeypatch):
        honest = half_half.HalfHalf.choose
        monkeypatch.setattr(half_half.HalfHalf, "choose", lambda it, f, coin: honest(it, f, False))
        assert {"claim-7", "theorem-6"} <= refuted(certify.verify())

    @pytest.mark.parametrize(
        "ratio", ["eta", "1/2", "0.71777153013681527226993908229885", "eta - 1e-900"]
    )
    def test_ratios_up_to_eta(self, cli, ratio):
        assert cli("verify", "--ratio", ratio).code == 0

    @pytest.mark.parametrize(
        ("ratio", "phases"),
        [
            ("0.8", 1),
            ("0.72", 2),
            ("0.717772", 4),
            ("0.71777153014", 5),
            ("eta + 1e-40", 6),
            ("eta + 1e-300", 9),
        ],
    )
    def test_ratios_above_eta(self, cli, ratio, phases):
        ran = cli("verify", "--ratio", ratio, "--json")
        evidence = ran.json["ratio_check"]
        assert (ran.code, ran.json["verdict"], evidence["phases"]) == (1, "refuted", phases)
        instance = evidence["instance"]
        assert Fraction(evidence["value"]["exact"]) == oracle.primal(instance) / oracle.optimum(
            instance
        )

    def test_eta_rounded_up_is_explained(self, cli):
        out = cli("verify", "--ratio", "0.717772").out
        assert re.search(r"rounded up.*\b6\b", out)
        assert "376319/524288" in out

    @pytest.mark.parametrize("ratio", ["0.4", "2/3", "0.7177", "0.71777153013681527226"])
    def test_the_best_table_is_accepted(self, cli, write, ratio):
        table = write(cli("table", "--ratio", ratio, "--format", "csv").out)
        ran = cli("verify", "--ratio", ratio, "--alpha", table)
        assert ran.code == 0
        assert re.search(r"'alpha_decimal'.*'beta'", ran.out)

    def test_a_table_that_fails_names_the_pair_and_the_shortfall(self, cli, write):
        table = write("Alpha;K\n0,2823;1\n0,5646;2\n0,5969;3\n")
        ran = cli("verify", "--ratio", "0.7177", "--alpha", table)
        assert ran.code == 1
        assert "(3, 3)" in ran.out and "0.007225" in ran.out
        answer = cli("verify", "--ratio", "0.7177", "--alpha", table, "--json").json["table_check"]
        assert answer["levels"] == [3, 3]
        assert Fraction(answer["shortfall"]["exact"]) == Fraction("0.007225")

    @pytest.mark.parametrize(
        ("text", "line", "token"),
        [
            ("k,alpha\n1,0.3\n3,0.6\n", None, "k = 2"),
            ("k,alpha\n1,0.3\n1,0.3\n", 3, "k = 1"),
            ("k,alpha\n0,0.1\n", 2, "α(0)"),
            ("k,alpha\n0-1,9\n", 2, "'0-1'"),
            ("k,alpha\n99999999,0\n", 2, "4096"),
            ("k,alpha\n1,exit()\n", 2, "'exit()'"),
            ("k,beta\n1,0\n", 1, "k,alpha"),
            ("", None, "k = 1"),
        ],
    )
    def test_unreadable_tables(self, cli, write, text, line, token):
        ran = cli("verify", "--ratio", "0.7", "--alpha", write(text), "--json")
        assert (ran.code, ran.json["error"]["line"]) == (2, line)
        assert token in ran.json["error"]["cause"]

    def test_a_table_needs_a_ratio(self, cli, write):
        ran = cli("verify", "--alpha", write("k,alpha\n1,0\n"))
        assert ran.code == 2 and "--ratio" in ran.err


def solve(text):
    solver = z3.SolverFor("QF_NRA")
    solver.from_string(text)
    return solver.check()


@pytest.mark.usefixtures("quick")
def test_z3_confirms_every_obligation_and_none_is_vacuous(cli, tmp_path):
    assert cli("verify", "--smtlib", tmp_path).code == 0
    texts = [file.read_text() for file in tmp_path.glob("*.smt2")]
    assert len(texts) == sum(len(each.obligations()) for each in EVERY.values())
    for text in texts:
        assert solve(text) == z3.unsat, text
        assert solve(re.sub(r"\(assert \(< .*", "", text)) == z3.sat, text


def test_smtlib_for_one_statement_includes_what_it_rests_on(cli, tmp_path):
    assert cli("verify", "theorem-13", "--smtlib", tmp_path).code == 0
    assert {"claim-4-edge.smt2", "theorem-13-low-beta-ge-0.smt2"} <= set(os.listdir(tmp_path))


def test_claim_11_at_1_0_has_a_model_and_no_witness():
    kinds = half_half_rule.kinds("")
    zero, one = kinds["0"], kinds["1"]
    goal = at_least(0, half_half_rule.unpaid(one.y, one.d, zero.y, zero.d))
    false_claim = Obligation("m1 = 1, m2 = 0", "", goal, zero.hypotheses)
    assert solve(smtlib.script("claim-11", false_claim)) == z3.sat
    assert search.find(false_claim) is None


def test_the_search_finds_the_same_witnesses_again(proofs, quick):
    for file in proofs.glob("*.toml"):
        file.write_text(file.read_text().partition(regenerate.MARK)[0] + regenerate.MARK)
    assert not certify.verify().verified
    for statement in EVERY.values():
        regenerate.find_witnesses(statement)
    assert certify.verify().verified


choose = half_half.HalfHalf().choose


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
def test_claim_7s_identity_holds_only_for_half_half(wrong, monkeypatch):
    claim_7.check_choices()
    monkeypatch.setattr(half_half.HalfHalf, "choose", staticmethod(wrong))
    with pytest.raises(Rejected) as caught:
        claim_7.check_choices()
    assert caught.value.condition == "identity"
