"""`check --trace` judges what a trace logs just as `audit` does."""

import random
from fractions import Fraction

import oracle
import pytest

import certify

pytestmark = pytest.mark.usefixtures("desk")
SUBJECTS = {
    "half-half": {"algorithm": "half-half"},
    "water-level": {"algorithm": "water-level"},
    "degree 4": {"algorithm": "water-level", "degree": 4},
}


def right_log(arrivals, subject, rng):
    taken = set()
    for step in certify.audit(arrivals, steps="all", **subject).steps:
        record = {"neighbors": step.neighbors, "delta_p": oracle.value(step.delta_p)}
        record["x"] = dict(zip(step.neighbors, map(oracle.value, step.new_x), strict=True))
        if subject["algorithm"] == "half-half":
            free = [name for name in step.neighbors if name not in taken]
            record["matched"] = rng.choice(free or [None])
            taken.add(record["matched"])
        else:
            record["flow"] = dict(zip(step.neighbors, map(oracle.value, step.flow), strict=True))
        yield record


def spoil(record, rng):
    error = rng.choice([1, -1]) * Fraction(1, rng.choice([2, 10**6, 10**15]))
    field = rng.choice(sorted(record.keys() - {"neighbors"}))
    name = rng.choice([*record["neighbors"], "stranger"])
    if field == "matched":
        record[field] = rng.choice([name, None])
    elif field == "delta_p":
        record[field] += error
    else:
        record[field][name] = record[field].get(name, 0) + error


def judged(result):
    failure = result.first_failure
    if failure:
        return failure.step, failure.line, failure.condition, failure.cause
    return result.ratio, result.flow_shortfall, result.largest_miss, result.warnings


@pytest.mark.parametrize("name", SUBJECTS)
def test_both_judge_a_spoiled_log_alike(name):
    subject, conditions = SUBJECTS[name], set()
    for seed in range(60):
        rng = random.Random(seed)
        arrivals = [
            rng.sample("abcdef", rng.randint(1, subject.get("degree", 2))) for _ in range(6)
        ]
        certify.audit(arrivals, certificate="proof", **subject)
        log = list(right_log([each[::-1] for each in arrivals], subject, rng))
        assert certify.check("proof", trace=log).verified
        spoil(rng.choice(log), rng)
        audited = certify.audit(log, **subject)
        assert judged(certify.check("proof", trace=log)) == judged(audited)
        conditions.add(audited.first_failure and audited.first_failure.condition)
    assert len(conditions) >= 5


def test_a_custom_logs_x_is_held_to_its_flows():
    log = [{"neighbors": ["a"], "flow": 0.5, "alpha": alpha, "beta": 0} for alpha in (0.5, 1)]
    certify.audit(log, algorithm="custom", ratio="1/2", certificate="proof")
    assert certify.check("proof", trace=[log[0], log[1] | {"x": 1}]).verified
    failure = certify.check("proof", trace=[log[0], log[1] | {"x": 0.5}]).first_failure
    assert (failure.step, failure.condition) == (2, "x follows the flows")


def test_a_fault_far_into_the_trace_is_found():
    arrivals = [(i, i + 1, i + 2) for i in range(0, 15000, 3)]
    certify.audit(arrivals, algorithm="water-level", certificate="proof")
    log = [*arrivals[:-1], {"neighbors": arrivals[-1], "x": 1}]
    assert certify.check("proof", trace=log).first_failure.step == 5000


def test_rounded_flows_need_a_tolerance_and_cost_the_ratio(cli, write):
    certify.audit([("a", "b"), ("a",)], algorithm="water-level", certificate="proof")
    log = write("i1,i2,flow1,flow2\na,b,0.5,0.5\na,,0.499999,\n", "log")
    command = "check", "proof", "--trace", log
    assert cli(*command).code == 1
    ran = cli(*command, "--tolerance", "1e-6", "--json")
    assert (ran.code, Fraction(ran.json["ratio"]["exact"])) == (0, Fraction("0.7499995"))
    assert cli(*command, "--tolerance", "1e-6", "--ratio", "3/4").code == 1
    assert cli("check", "proof", "--tolerance", "1e-6").code == 2


@pytest.mark.parametrize(
    "log",
    [
        '{"neighbors": ["a", "b"], "flow": 0.5}\n{"neighbors": ["b", "c"]}',
        '{"neighbors": ["a", "b"], "flow": 0.5, "matched": "a"}',
        "i1,i2,flow1,flow2\na,b,0.5,\nb,c,0.25,0.75",
    ],
)
def test_a_log_that_cannot_be_judged_is_an_error_in_that_file(cli, write, log):
    certify.audit("trace", algorithm="water-level", certificate="proof")
    path = write(log, "log")
    audited, checked = (
        cli("audit", path, "--json"),
        cli("check", "proof", "--trace", path, "--json"),
    )
    assert (checked.code, checked.json) == (2, audited.json)


@pytest.mark.parametrize(("x", "verified"), [("0.51", True), ("0.5101", False)])
def test_a_certificate_excuses_no_more_than_rounding(x, verified):
    certify.audit([("a", "b")], tolerance=1000, certificate="proof")
    assert certify.check("proof", trace=[{"neighbors": ["a", "b"], "x": x}]).verified == verified


@pytest.mark.parametrize(("x", "condition"), [("2/3", None), ("1/3", "x follows the rule")])
def test_a_late_x_is_held_to_the_flows_of_lines_that_log_nothing(tmp_path, x, condition):
    plain = [("a", "b", "c"), *[("d",)] * 9000]
    proof = tmp_path / "proof"
    certify.audit([*plain, ("a", "b", "c")], algorithm="water-level", certificate=proof)
    last = {"neighbors": ["a", "b", "c"], "x": x}
    failure = certify.check(proof, trace=[*plain, last]).first_failure
    assert (failure and failure.condition) == condition
