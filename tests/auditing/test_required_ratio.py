"""VERIFIED needs the required ratio, in `audit`, `check`, the `Auditor` and the kernel alike."""

import json
import random
import re
import shlex
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import certify
from certify.kernel.__main__ import main as kernel
from certify.kernel.flow_checker import FlowChecker

pytestmark = pytest.mark.usefixtures("desk")
TOO_LOW = "ratio >= required ratio"
ZEROS = [{"neighbors": ["a", "b"], "alpha": 0, "beta": 0}]


def proving(ratio):
    """A log whose step misses any higher ratio, and whose duals certify just this one."""
    return [
        {
            "neighbors": ["a", "b"],
            "alpha": str(1 - certify.Number(ratio)),
            "beta": str(2 * certify.Number(ratio) - 1),
        }
    ]


def condition(subject):
    return subject.first_failure and subject.first_failure.condition


@pytest.fixture
def verdicts(cli):
    shutil.copytree(Path(__file__).parents[1] / "verdicts", ".", dirs_exist_ok=True)
    certify.audit([("a", "b"), ("a", "c")], certificate="abac.cert")
    certify.audit([("a", "b")], algorithm="water-level", certificate="water.cert")
    return lambda command: cli(*command.split(), "--json")


@pytest.mark.parametrize(
    ("command", "failed"),
    [
        ("check ratio-zero.cert", TOO_LOW),
        ("check tolerance-one.cert", TOO_LOW),
        ("audit matches-nothing.jsonl --algorithm custom --ratio 0.9 --tolerance 1", TOO_LOW),
        ("audit under.jsonl --ratio 0.717 --tolerance 0.01", TOO_LOW),
        ("audit doubles.csv", None),
        ("audit doubles.csv --ratio eta", None),
        ("audit doubles.csv --tolerance 0", "alpha + beta >= ratio"),
        ("check abac.cert --trace taken-twice.jsonl", "matched is free"),
        ("check water.cert --trace negative-flow.jsonl", "flow is within capacity"),
        ("check abac.cert --trace wrong-x.jsonl", "x follows the rule"),
    ],
)
def test_commands(verdicts, command, failed):
    ran = verdicts(command)
    failure = ran.json["first_failure"]
    assert (ran.code, failure and failure["condition"]) == (1 if failed else 0, failed)


@pytest.mark.parametrize(
    ("proved", "asked", "verified"),
    [
        ("eta - 1e-5", None, True),
        ("eta - 1e-5 - 1e-30", None, False),
        ("0.7 - 1e-12", "0.7", True),
        ("0.7 - 1e-12 - 1e-30", "0.7", False),
    ],
)
def test_what_a_tolerance_may_cost(proved, asked, verified):
    options = {"ratio": asked, "tolerance": "0.01"}
    result = certify.audit(proving(proved), certificate="proof", **options)
    assert (result.verified, result.ratio, result.warnings) == (
        verified,
        certify.Number(proved),
        [],
    )
    assert Path("proof").exists() == verified
    auditor = certify.Auditor(**options)
    auditor.add(*proving(proved))
    assert auditor.verified == auditor.result().verified == verified
    assert condition(auditor) == condition(result) == (None if verified else TOO_LOW)


def test_check_allows_the_cost_only_for_a_default_ratio():
    certify.audit(proving("eta - 1e-5"), tolerance="0.01", certificate="proof")
    for asked, code in (None, 0), ("eta", 1), ("eta - 1e-5", 0), ("eta - 1e-5 + 1e-99", 1):
        assert certify.check("proof", ratio=asked).verified == (code == 0)
        assert kernel(["proof", *(["--ratio", asked] if asked else [])]) == code


@pytest.mark.parametrize("ratio", ["1/2", "eta - 1e-20"])
def test_a_certificate_for_a_lower_ratio_must_be_asked_for(ratio):
    assert certify.audit("trace", ratio=ratio, certificate="proof").verified
    result = certify.check("proof")
    assert (condition(result), result.required_ratio.exact, kernel(["proof"])) == (
        TOO_LOW,
        "eta",
        1,
    )
    assert certify.check("proof", ratio=ratio).verified


def test_no_ratio_is_so_small_that_0_would_do():
    assert condition(certify.audit(ZEROS, ratio="1e-13", tolerance=1)) == TOO_LOW


def test_a_bare_trace_gets_no_default_tolerance():
    auditor = certify.Auditor(ratio="eta + 1e-13")
    auditor.add(["a", "b"])
    for subject in auditor, certify.audit("trace", ratio="eta + 1e-13"):
        assert condition(subject) == "alpha + beta >= ratio"


@pytest.mark.parametrize(
    "command",
    [
        "check weak",
        "check good --ratio 0.717771530137",
        "audit under.jsonl --tolerance 0.01",
        "audit doubles.csv --ratio 0.72 --tolerance 0.01",
        "audit under.jsonl --algorithm custom --ratio 0.9 --tolerance 1",
    ],
)
def test_a_refutation_says_how_to_ask_for_what_is_proved(cli, verdicts, command):
    refuted = verdicts(command).json
    option = shlex.split(refuted["first_failure"]["explanation"][-1])[-2:]
    assert 0 <= certify.Number(refuted["ratio"]["exact"]) - certify.Number(option[1]) < 1e-12
    assert cli(*command.split(), *option).code == 0


@pytest.mark.parametrize(
    "command",
    [
        "audit trace",
        "audit trace --tolerance 0.1",
        "audit trace --ratio 2/3+1e-40",
        "audit doubles.csv",
        "audit under.jsonl --ratio 0.7 --tolerance 0.1",
        "audit under.jsonl --algorithm custom --ratio 0.6321205588285577",
        "audit trace --algorithm water-level --degree 11",
        "check good --trace trace",
    ],
)
def test_the_verdicts_line_has_the_ratio_of_the_json(cli, verdicts, command):
    line, ratio = cli(*command.split()).out.splitlines()[-1], verdicts(command).json["ratio"]
    (stated,) = re.findall(r"≥ (\S+)·OPT", line)
    assert stated == ratio["decimal"] or certify.Number(stated).exact == ratio["exact"]
    assert certify.Number(stated) <= certify.Number(ratio["exact"])


def test_another_failure_comes_first():
    assert condition(certify.check("cut", ratio=1)) == "end"
    assert "trace" in condition(certify.check("weak", ratio=1, trace=[("x",)]))


def test_a_failure_is_headed_by_its_cause(cli):
    log = [{"neighbors": ["a"], "alpha": alpha, "beta": 0} for alpha in (1, "0.9")]
    Path("log").write_text(json.dumps(log))
    failure = certify.audit("log").first_failure
    (line,) = [line for line in cli("audit", "log").out.splitlines() if "REFUTED" in line]
    assert failure.condition == "alpha does not fall"
    for heading in line, repr(certify.audit("log")):
        assert "α of 'a' falls" in heading
        assert failure.condition not in heading


def noisy_greedy(seed, arrivals, noise):
    """Greedy's log, with each dual off by up to `noise`."""
    rng, taken = random.Random(seed), set()
    for _ in range(arrivals):
        neighbors = rng.sample(range(arrivals), 3)
        choice = next((vertex for vertex in neighbors if vertex not in taken), None)
        taken.add(choice)
        alpha, beta = (Fraction(1, 2) + noise * rng.randint(-9, 9) / 9 for _ in range(2))
        duals = (
            {"alpha": {}, "beta": 0} if choice is None else {"alpha": {choice: alpha}, "beta": beta}
        )
        yield {"neighbors": neighbors, "matched": choice, **duals}


def test_the_auditor_agrees_with_its_result_after_every_step():
    seen = set()
    for seed in range(30):
        auditor = certify.Auditor("custom", ratio="1/2", tolerance="1e-9")
        for record in noisy_greedy(seed, 12, Fraction(seed, 10**13)):
            auditor.add(record)
            assert auditor.verified == auditor.result().verified
            seen.add(auditor.verified)
    assert seen == {True, False}


def test_the_auditor_takes_no_pass_over_the_vertices_for_a_log_in_doubles(monkeypatch):
    monkeypatch.setattr(FlowChecker, "_totals", None)
    auditor = certify.Auditor("custom", ratio="1/2")
    for record in noisy_greedy(0, 300, Fraction(1, 10**16)):
        auditor.add(record)
        assert auditor.verified
