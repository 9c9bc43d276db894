"""The audit's values against brute force, and certificates from end to end."""

import gzip
import random

import oracle
import pytest
from oracle import encloses, value

import certify
from certify.algorithms import ALGORITHMS, half_half

BOTH = pytest.mark.parametrize("algorithm", ["half-half", "water-level"])


@BOTH
def test_small_instances_against_brute_force(algorithm):
    for seed in range(150):
        arrivals = oracle.instance(seed)
        result = certify.audit(arrivals, algorithm=algorithm, steps="all")
        assert result.verified
        assert result.optimum == oracle.optimum(arrivals)
        mean = (
            oracle.expected(arrivals)
            if algorithm == "half-half"
            else oracle.primal(arrivals, algorithm)
        )
        assert encloses(result.expected, mean)
        assert mean >= value(result.primal.low) >= value(result.ratio) * result.optimum
        for step, truth in zip(result.steps, oracle.replay(arrivals, algorithm), strict=True):
            assert encloses(step.delta_p, truth[0])
            assert encloses(step.delta_d, truth[1])
            assert all(encloses(alpha, truth[2]) for alpha in step.alpha)
            assert encloses(step.beta, truth[3])


@pytest.mark.parametrize("offline", [4000, 9000, 20_000])
def test_the_optimum_across_batches(offline):
    rng = random.Random(offline)
    arrivals = [rng.sample(range(offline), rng.choice((1, *[2] * 20))) for _ in range(6000)]
    assert certify.audit(arrivals).optimum == oracle.optimum(arrivals)


@BOTH
def test_steps_past_the_cap_have_rigorous_bounds(algorithm):
    arrivals = [*oracle.path(90), ("v90", "v89"), ("v88",)]
    result = certify.audit(arrivals, algorithm=algorithm, steps="80-92")
    assert [step.step for step in result.steps] == list(range(80, 93))
    assert [step.alpha[0].exact is None for step in result.steps[:2]] == [False, True]
    for step, truth in zip(result.steps, oracle.replay(arrivals, algorithm)[79:], strict=True):
        assert all(map(encloses, (step.delta_p, step.delta_d, step.alpha[0], step.beta), truth))


def test_the_expectation_past_the_cap():
    path = oracle.path(200)
    assert encloses(certify.audit(path).expected, oracle.primal(path))
    assert certify.audit(oracle.words("ab") * 200).expected == 2


def test_cases_are_the_papers():
    steps = certify.audit([*oracle.path(15), ("x",), (), ("x", "y")], steps="7-18").steps
    assert [step.case for step in steps] == ["base", *"22323331", "degree 1", "degree 0", "sure"]


@BOTH
@pytest.mark.parametrize("name", ["proof.jsonl", "proof.jsonl.gz"])
def test_a_certificate_checks_and_stays_small(cli, write, tmp_path, algorithm, name):
    trace, proof = write("".join(f"{i} {i + 1}\n" for i in range(10_000))), tmp_path / name
    audited = cli("audit", trace, "--algorithm", algorithm, "--certificate", proof, "--json").json
    checked = cli("check", proof, "--trace", trace, "--json").json
    for key in [
        "verdict",
        "algorithm",
        "ratio",
        "arrivals",
        "offline",
        "primal",
        "dual",
        "first_failure",
    ]:
        assert checked[key] == audited[key]
    assert checked["verdict"] == "verified"
    content = proof.read_bytes()
    assert len(gzip.decompress(content) if name.endswith("gz") else content) < 64 * 10_000


@pytest.mark.parametrize(
    ("other", "step"),
    [("ab cd", 3), ("ab cd bd d", 4), ("ab ce bd", 2), ("cd ab bd", 1), ("ab cd b", 3)],
)
def test_a_certificate_for_another_trace(tmp_path, other, step):
    certify.audit(oracle.words("ab cd bd"), certificate=tmp_path / "c")
    assert certify.check(tmp_path / "c", trace=oracle.words("ba cd bd")).verified
    result = certify.check(tmp_path / "c", trace=oracle.words(other))
    assert (result.verdict, result.first_failure.step) == ("refuted", step)


def test_a_certificate_carries_the_users_duals(tmp_path):
    mine = [{"neighbors": ["a", "b"], "alpha": {"a": "1/8"}, "beta": "3/4"}]
    certify.audit(mine, certificate=tmp_path / "mine")
    certify.audit([("a", "b")], certificate=tmp_path / "papers")
    assert certify.check(tmp_path / "mine", trace=mine).dual == 0.875
    assert not certify.check(tmp_path / "papers", trace=mine).verified


def test_check_warns_of_an_x_for_a_non_neighbour(tmp_path):
    certify.audit([("a",)], certificate=tmp_path / "c")
    log = [{"neighbors": ["a"], "x": {"z": 1}}]
    assert certify.check(tmp_path / "c", trace=log).warnings == certify.audit(log).warnings != []


def test_a_certificate_for_other_duals_or_another_algorithm(tmp_path):
    def trace(held):
        rows = [{"neighbors": [v], "alpha": {v: "1/8"}, "beta": "3/4"} for v in "ab"]
        rows[1]["alpha"] |= held
        return rows

    def fails_at(source):
        found = certify.check(tmp_path / "c", trace=source).first_failure
        return found and found.step

    certify.audit(trace({}), certificate=tmp_path / "c")
    assert fails_at(trace({"a": 0.125, "z": 0})) is None
    assert fails_at(trace({"a": 0})) == fails_at(trace({"z": 1})) == 2
    assert fails_at([row | {"matched": row["neighbors"][0]} for row in trace({})]) is None
    assert fails_at([row | {"flow": 1} for row in trace({})]) == 1


def test_more_distinct_transitions_than_fit_at_once(tmp_path, monkeypatch):
    monkeypatch.setattr("certify.producers.level_producer.MAX_TRANSITIONS", 5000)
    rows = [{"neighbors": [i], "alpha": f"{i % 4500}/18000", "beta": "3/4"} for i in range(9000)]
    result = certify.audit(rows, certificate=tmp_path / "c")
    assert certify.check(tmp_path / "c").dual == result.dual == 6750 + 4499 / 4


def test_verified_is_only_the_kernels_word(monkeypatch, tmp_path):
    honest = half_half.delta_p
    monkeypatch.setattr(half_half, "delta_p", lambda p, q: honest(p, q) * 2)
    monkeypatch.setitem(ALGORITHMS, "half-half", half_half.HalfHalf())  # with nothing cached
    result = certify.audit([("a", "b")], algorithm="half-half", certificate=tmp_path / "c")
    assert (result.verdict, result.first_failure.condition) == ("refuted", "delta_p")
    assert list(tmp_path.iterdir()) == []


def test_a_missing_witness_refutes_a_trace_that_needs_it(proofs):
    (proofs / "theorem-6.toml").unlink()
    assert certify.audit(oracle.path(80)).verified
    assert certify.audit(oracle.path(81)).first_failure.condition == "witness"


def test_the_json_keys(cli, write):
    output = cli("audit", write("a b\n"), "--steps", "1", "--json").json
    assert output["ratio"] == {"exact": "eta", "decimal": "0.717771530137"}
    assert output["checked"] == {"decisions": False, "duals": "paper"}
    assert [output[key] for key in ("optimum", "matched", "warnings", "first_failure")] == [
        1,
        None,
        [],
        None,
    ]
    assert output["steps"][0].keys() >= {
        "step",
        "neighbors",
        "case",
        "delta_p",
        "delta_d",
        "alpha",
        "beta",
    }
    assert "steps" not in cli("audit", write("a b\n"), "--json").json
    assert cli("audit", write(""), "--json").json["verdict"] == "error"


def test_a_ratio_that_the_duals_do_not_reach(cli, write):
    assert cli("audit", write("a b\n"), "--ratio", "0.7177").code == 0
    assert cli("audit", write("a b\n"), "--ratio", "0.717772").code == 1
    ran = cli("audit", write("a b\n"), "--ratio", "0.717772", "--tolerance", "1e-6", "--json")
    assert (ran.code, ran.json["ratio"]["exact"]) == (1, "eta")
