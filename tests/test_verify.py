"""`verify`: the statuses, the errata, and that it can say no."""

import itertools
import re
from fractions import Fraction

import oracle
import pytest
import z3

import certify
from certify.algorithms import half_half
from certify.instances.game import game_value
from certify.kernel import exact, lemmas, rules
from certify.kernel.statements import OBLIGATIONS, false_claim_11
from certify.paper import computations, exhaustive
from certify.report.formulas import smtlib
from certify.symbolic import search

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


@pytest.fixture
def quick(monkeypatch):
    """Smaller cross-checks, for the tests that are not about them."""
    monkeypatch.setattr(computations, "CLAIM_7_SIZE", (2, 3))
    monkeypatch.setattr(computations, "SWEEP", 16)
    monkeypatch.setattr(computations, "PHASES", 2)


def refuted(result):
    return {statement.id for statement in result.statements if statement.status == "refuted"}


def test_statuses(whole):
    output = whole.to_json()
    assert output["verdict"] == "verified"
    assert [statement["id"] for statement in output["statements"]] == IDS
    weaker = {s["id"]: s["status"] for s in output["statements"] if s["status"] != "proved"}
    assert weaker == dict.fromkeys(["theorem-1", "lemma-3", "theorem-5"], "argued")
    assert any("induction" in assumption for assumption in output["assumptions"])


def test_the_report_fits_a_screen_and_labels_finite_checks(cli):
    ran = cli("verify")
    lines = ran.out.splitlines()
    assert (ran.code, lines[-1]) == (0, "VERIFIED: 10 proved, 3 argued, none refuted.")
    assert len(lines) <= 50
    assert max(map(len, lines)) <= 100
    assert re.search(r"checked +Cross-check.*k ≤ 256", ran.out)
    assert re.search(r"(?s)Base.*Case 1:.*all m ≥ 1.*Case 2:.*Case 3:.*Assumed", ran.out)


def test_one_statement_in_detail(cli):
    out = cli("verify", "claim-11").out
    assert all(
        part in out for part in ("Status: proved", "m1 > m2 >= 1: t1 + t2 - u1·u2 =", "Repair:")
    )
    assert cli("verify", "lemma-99").code == 2


@pytest.mark.parametrize(
    ("where", "facts"),
    [
        ("Theorem 5", ["3/4, 3/4, 3/4"]),
        ("Claim 7", ["adds 0, with ΔP = 15/64", "adds 1/8, with ΔP = 23/128"]),
        ("Case 3", ["T = 10 the split (2, 7)", "18, 34"]),
        ("Cases 2 and 3", ["gives 1/2", "8, 16, 32"]),
        ("Case 1", ["(7, 7), (15, 15)"]),
        ("Claim 11", ["ΔP = 1 is below 3η - 1"]),
        ("Lemma 3", ["1/2 with one copy and 5/8 with two"]),
        ("Theorem 13", ["β = 1/4"]),
        ("Slips of the pen", ["0.7353"]),
    ],
)
def test_errata(whole, where, facts):
    (erratum,) = [e for e in whole.to_json()["errata"] if e["where"] == where]
    assert all(fact in erratum["counterexample"] for fact in facts)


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
        }
        ran = cli("verify")
        assert ran.code == 1
        assert "the terms of 'edge' do not add up" in ran.out

    def test_a_missing_kind_of_pair(self, proofs):
        file = proofs / "theorem-6.toml"
        file.write_text(re.sub(r'(?s)"pair 2, spine" = \[.*?\n\]\n', "", file.read_text()))
        (statement,) = certify.verify("theorem-6").statements
        failed = [check for check in statement.checks if check.failure]
        assert [check.label for check in failed] == [
            "Case 3: level 2 and the spine",
            "These kinds cover every pair of levels",
        ]

    def test_a_kind_that_the_kernel_forgets(self, monkeypatch):
        honest = lemmas.kinds
        monkeypatch.setattr(lemmas, "kinds", lambda index: dict(list(honest(index).items())[:-1]))
        (statement,) = certify.verify("theorem-6").statements
        failures = {check.label: check.failure for check in statement.checks}
        assert "'kind other'" in failures["These kinds cover every pair of levels"]
        assert "no obligation" in failures["Case 3: one old $α$ is $η$"]

    def test_a_kind_that_assumes_too_much(self, monkeypatch):
        honest = lemmas.spine
        monkeypatch.setattr(lemmas, "spine", lambda index, most: honest(index, most / 2))
        (statement,) = certify.verify("theorem-6").statements
        assert "level 3 does not fit the kind 'spine'" in statement.checks[-1].failure

    def test_a_changed_claim(self, proofs, cli):
        file = proofs / "theorem-6.toml"
        text = file.read_text()
        file.write_text(text.replace("Half-Half is $η$", "Half-Half  is\n$η$"))
        assert certify.verify("theorem-6").verified
        file.write_text(text.replace("Half-Half is $η$", "Half-Half is $0.99$"))
        assert refuted(certify.verify()) == {"theorem-6", "theorem-1"}
        assert "states another claim" in cli("verify").out

    @pytest.mark.parametrize("name", IDS)
    def test_a_missing_file(self, proofs, name):
        (proofs / f"{name}.toml").unlink()
        assert refuted(certify.verify(name)) == {name}

    def test_a_damaged_file(self, proofs, cli):
        file = proofs / "claim-4.toml"
        file.write_text(file.read_text() + "when = 2025-01-01\n")
        assert cli("verify", "claim-4").code == 1
        file.write_text(file.read_text().replace('[["1",', '[["one",', 1))
        assert "claim-4.toml: in 'edge', 'one' is not a number" in cli("verify", "claim-4").err
        file.write_text("= =")
        assert cli("verify", "claim-4").code == 2

    def test_a_changed_delta_p(self, monkeypatch):
        honest = half_half.delta_p
        monkeypatch.setattr(half_half, "delta_p", lambda *a, **k: honest(*a, **k) * 99 / 100)
        assert {"theorem-6", "lemma-9"} <= refuted(certify.verify())

    def test_a_changed_delta_p_in_the_kernel(self, monkeypatch):
        monkeypatch.setattr(
            lemmas, "half_half_gain", lambda a, b: rules.half_half_gain(a, b) * 99 / 100
        )
        assert "theorem-6" in refuted(certify.verify())

    @pytest.mark.parametrize("error", [1, -1])
    def test_a_changed_eta(self, monkeypatch, error):
        honest = exact.eta_floor
        monkeypatch.setattr(
            exact, "eta_floor", lambda bits: honest(bits) + (error << bits) // 2**60
        )
        assert "theorem-6" in refuted(certify.verify())

    def test_an_algorithm_with_no_coin(self, monkeypatch):
        honest = half_half.choose
        monkeypatch.setattr(half_half, "choose", lambda free, coin: honest(free, False))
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
        assert "η rounded up to 6 places" in out
        assert "376319/524288" in out

    @pytest.mark.parametrize("ratio", ["0.4", "2/3", "0.7177", "0.71777153013681527226"])
    def test_the_best_table_is_accepted(self, cli, write, ratio):
        table = write(cli("table", "--ratio", ratio, "--format", "csv").out)
        ran = cli("verify", "--ratio", ratio, "--alpha", table)
        assert ran.code == 0
        assert "Not checked: column 'alpha_decimal', column 'beta'" in ran.out

    def test_a_table_that_fails_names_the_pair_and_the_shortfall(self, cli, write):
        table = write("Alpha;K\n0,2823;1\n0,5646;2\n0,5969;3\n")
        ran = cli("verify", "--ratio", "0.7177", "--alpha", table)
        assert ran.code == 1
        assert "pair (3, 3)" in ran.out
        assert "The shortfall is 0.007225." in ran.out

    @pytest.mark.parametrize(
        ("text", "cause"),
        [
            ("k,alpha\n1,0.3\n3,0.6\n", "no row for k = 2"),
            ("k,alpha\n1,0.3\n1,0.3\n", "line 3: k = 1 is given twice"),
            ("k,alpha\n0,0.1\n", "α(0) must be 0"),
            ("k,alpha\n0-1,9\n", "not a level"),
            ("k,alpha\n99999999,0\n", "limit"),
            ("k,alpha\n1,exit()\n", "line 2: 'exit()' is not a number"),
            ("k,beta\n1,0\n", "k,alpha"),
            ("", "no row for k = 1"),
        ],
    )
    def test_unreadable_tables(self, cli, write, text, cause):
        ran = cli("verify", "--ratio", "0.7", "--alpha", write(text))
        assert ran.code == 2
        assert cause in ran.err

    def test_a_table_needs_a_ratio(self, cli, write):
        assert "--alpha needs --ratio" in cli("verify", "--alpha", write("k,alpha\n1,0\n")).err


def solve(text):
    solver = z3.SolverFor("QF_NRA")
    solver.from_string(text)
    return solver.check()


@pytest.mark.usefixtures("quick")
def test_z3_confirms_every_obligation_and_none_is_vacuous(cli, tmp_path):
    assert cli("verify", "--smtlib", tmp_path).code == 0
    texts = [file.read_text() for file in tmp_path.glob("*.smt2")]
    assert len(texts) == sum(len(list(owed())) for owed in OBLIGATIONS.values())
    for text in texts:
        assert solve(text) == z3.unsat, text
        assert solve(re.sub(r"\(assert \(< .*", "", text)) == z3.sat, text


def test_the_false_variant_of_claim_11_has_a_model_and_no_witness():
    assert solve(smtlib("claim-11", false_claim_11())) == z3.sat
    assert search.find(false_claim_11()) is None


def test_the_search_finds_witnesses_again(proofs, quick):
    for file in proofs.glob("*.toml"):
        file.write_text(file.read_text().partition(search.MARK)[0] + search.MARK)
    assert not certify.verify().verified
    assert search.main() == 0
    assert certify.verify().verified
