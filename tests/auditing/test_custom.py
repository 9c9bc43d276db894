"""`audit --algorithm custom`: anyone's flows or decisions, with their duals."""

import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import oracle
import pytest

import certify

pytestmark = pytest.mark.usefixtures("desk")
EXAMPLES = Path(__file__).parents[2] / "examples"
FIRST = {
    "neighbors": ["a", "b", "c"],
    "flow": [0.4, 0.3, 0.3],
    "alpha": [0.2, 0.15, 0.15],
    "beta": 0.5,
}
DIFFERS = 1, "the certificate is about the trace"
TAKES_A = {"neighbors": ["a", "b", "c"], "matched": "a", "alpha": {"a": 0.5}, "beta": 0.5}


def audit(log, ratio="1/2", **options):
    return certify.audit(log, algorithm="custom", ratio=ratio, **options)


def step(neighbors, **log):
    return {"neighbors": list(neighbors), "beta": 0, **log}


def example(name, arrivals):
    text = "".join(" ".join(arrival) + "\n" for arrival in arrivals)
    command = [sys.executable, EXAMPLES / name]
    Path("log").write_text(subprocess.check_output(command, input=text, text=True))
    return "log"


@pytest.mark.parametrize("seed", range(3))
def test_greedy_is_certified_at_one_half(seed):
    arrivals = oracle.wide_instance(seed, 6)
    result = audit(example("greedy.py", arrivals), certificate="proof")
    assert (result.verified, result.ratio, result.degree, result.warnings) == (True, 0.5, 6, [])
    assert result.matched == result.primal == result.dual
    assert result.optimum == oracle.optimum(arrivals)
    checked = certify.check("proof", trace="log")
    assert (checked.verified, checked.degree, checked.warnings) == (True, 6, [])
    assert not audit("log", "0.51").verified


@pytest.mark.parametrize("seed", range(3))
def test_water_filling_in_floats_needs_only_the_default_tolerance(cli, seed):
    log = example("water_filling.py", oracle.wide_instance(seed, 8, arrivals=60, vertices=40))
    result = audit(log, "0.632", certificate="proof")
    assert (result.verified, result.ratio, result.arrivals) == (True, Fraction("0.632"), 60)
    assert 0 < result.overflow - 1 <= result.largest_miss < result.tolerance
    assert cli("check", "proof", "--trace", log, "--ratio", "0.632").code == 0
    assert not audit(log, "0.632", tolerance=0).verified
    assert not audit(log, "0.64").verified


def test_an_overflow_divides_the_certified_ratio():
    log = [step("a", flow=1, alpha=1), step("a", flow="1/4", alpha="5/4")]
    result = audit(log, 1, tolerance="1/4")
    assert (result.primal, result.overflow) == (Fraction(5, 4), Fraction(5, 4))
    assert (result.certified_ratio, result.ratio) == (1, 1)  # 5/4 · (5/4)/(5/4), over 5/4
    result = audit([step("abc", flow=0.5, alpha=0, beta=1.5)], "3/2", tolerance=0.5)
    assert (result.ratio, result.optimum, result.verified) == (1, 1, False)


@pytest.mark.parametrize(
    ("first", "second", "condition", "cause", "background"),
    [
        (
            FIRST,
            step("ba", flow=[0, 0.7], alpha=0.5),
            "flow is within capacity",
            ["'a'", "1.1"],
            ["[Ss]tep 1"],
        ),
        (FIRST, step("bc", flow=0.6, alpha=0.5), "pour is at most 1", ["1.2"], []),
        (FIRST, step("ab", flow=[-0.1, 0.7], alpha=0.5), "flow >= 0", ["'a'", "-0.1"], []),
        (FIRST, step("a", flow=0.6, alpha=0.7, beta=-0.1), "beta >= 0", ["β = -0.1"], []),
        (
            FIRST,
            step("a", flow=0.6, alpha=-0.1, beta=0.6),
            "alpha does not fall",
            ["'a'", "0.2", "-0.1"],
            [r"[Ss]tep 1.*α \+ β.*0\.4"],
        ),
        (
            FIRST,
            step("a", flow=0.2, alpha=0.5),
            "delta_p >= delta_d",
            ["ΔD = 0.3", "ΔP = 0.2"],
            [r"'a'.*x = 0\.4.*0\.2", r"[Ss]tep 1.*'a'.*α = 0\.2"],
        ),
        (
            FIRST,
            step("ab", flow=0.1, beta=0.2),
            "alpha + beta >= ratio",
            ["'a'", "α + β = 0.4"],
            ["[Nn]o α"],
        ),
        (
            FIRST,
            step("a", flow={"a": 0.3, "z": 0.1}, alpha=0.5),
            "flow goes to a neighbour",
            ["'z'", "0.1"],
            [],
        ),
        (
            FIRST,
            step("a", flow=0.3, alpha=0.5, x=0.3),
            "x follows the flows",
            ["'a'", "0.3", "0.7"],
            [],
        ),
        (FIRST, step("a", flow=0.3, alpha=0.5, delta_p=1), "delta_p follows the flows", [], []),
        (TAKES_A, step("a", matched="a", alpha=0.5), "matched is free", ["'a'", "step 1"], []),
        (TAKES_A, step("a", matched="z", alpha=0.5), "matched is a neighbour", ["'z'"], []),
        (TAKES_A, step("b", matched=None, alpha=0), "alpha + beta >= ratio", ["'b'"], []),
    ],
)
def test_each_fault_is_refuted_and_explained(first, second, condition, cause, background):
    result = audit([first, second], certificate="proof", steps="all", explain=2)
    failure = result.first_failure
    assert (failure.step, failure.condition, failure.left_rule_at) == (2, condition, None)
    assert failure.cause in failure.explanation
    assert all(token in failure.cause for token in cause)
    assert all(re.search(pattern, "\n".join(failure.background)) for pattern in background)
    assert [each.holds for each in result.steps] == [True, False]
    assert condition in result.steps[1].failed
    assert "FAILS" in str(result.worked_step).splitlines()[-1]
    assert "FAILS" in result.steps.table().render()
    assert not Path("proof").exists()


def test_no_tolerance_lets_a_vertex_be_taken_twice():
    result = audit([TAKES_A, TAKES_A], tolerance=5)
    assert result.first_failure.condition == "matched is free"


@pytest.mark.parametrize(
    ("log", "missing"),
    [
        ([("a", "b", "c")], ["flow", "alpha", "beta"]),
        ([{"neighbors": ["a"], "alpha": 1, "beta": 0}], ["flow"]),
        ([{"neighbors": ["a"], "flow": 1, "alpha": 1}], ["beta"]),
        ([{"neighbors": ["a"], "flow": 1, "beta": 1}], ["alpha"]),
    ],
)
def test_a_log_that_lacks_a_field(log, missing):
    with pytest.raises(certify.CertifyError) as caught:
        audit(log)
    assert re.findall(r"\bno (flow|alpha|beta)", caught.value.cause) == missing


@pytest.mark.parametrize(
    ("log", "line", "tokens"),
    [
        ([FIRST, {"neighbors": ["a"]}], 2, ["no flow"]),
        ([FIRST | {"matched": "a"}], 1, ["matched", "flow"]),
        ([FIRST, step("a", flow="eta - 1/2", alpha=0.5)], 2, ["'a'", "η"]),
        ([FIRST, step("a", flow=0.3, alpha={"a": 0.5, "b": 0.2})], 2, ["alpha", "'b'"]),
        ([FIRST, step("a", flow="n/a", alpha=0.5)], 2, ["flow", "'n/a'"]),
        ([FIRST, step(range(1200), flow=0, alpha="0." + "3" * 3900)], 2, ["4194304"]),
        (
            [FIRST, step(range(25), flow=0, alpha=[f"1/{10**1000 + n}" for n in range(25)])],
            2,
            ["step 2", "denominator"],
        ),
    ],
)
def test_a_log_that_cannot_be_judged(log, line, tokens):
    with pytest.raises(certify.CertifyError) as caught:
        audit(log)
    assert caught.value.line == line
    assert all(token in caught.value.cause for token in tokens)


def test_it_needs_a_ratio_and_cannot_be_run(cli):
    header = {"format": "certify-trace", "version": 1, "algorithm": "custom"}
    Path("log").write_text(f"{json.dumps(header)}\n{json.dumps(FIRST)}\n")
    ran = cli("audit", "log")
    assert ran.code == 2 and "--ratio" in ran.err
    assert cli("audit", "log", "--ratio", "0.65").code == 0
    ran = cli("run", "log")
    assert ran.code == 2 and "custom" in ran.err and "--ratio" not in ran.err
    ran = cli("audit", "log", "--ratio", "1/2", "--degree", "2", "--json")
    assert (ran.code, ran.json["error"]["line"]) == (2, 2)
    assert re.search(r"degree.*\b2\b", ran.json["error"]["cause"])


def test_values_off_the_scale_stay_exact():
    thirds = step("abc", flow="1/3", alpha="eta/3 - 1/6", beta="3/2 - eta")
    result = audit([thirds], "0.8", certificate="proof", steps="all")
    assert (result.verified, result.primal, result.dual, result.overflow) == (True, 1, 1, 1)
    assert (
        certify.check("proof", trace=[thirds], steps="all").steps[0].alpha == result.steps[0].alpha
    )


def test_a_water_level_run_at_degree_2_is_a_custom_log_too(cli):
    cli("run", "trace", "--algorithm", "water-level", "--duals", "-o", "log")
    result = audit("log", "3/4")
    assert (result.verified, result.algorithm, result.warnings) == (True, "custom", [])
    assert result.primal == certify.audit("log").primal


@pytest.mark.parametrize(
    ("trace", "agrees"),
    [
        ([FIRST | {"flow": [0.3, 0.4, 0.3]}], False),
        ([TAKES_A], False),
        ([FIRST | {"flow": {"a": 0.4, "b": 0.3, "c": 0.3, "z": 5}}], False),
        ([FIRST | {"alpha": [0.2, 0.15, None]}], False),
        ([FIRST | {"beta": 0.4}], False),
        ([("c", "a", "b")], True),
        ([{key: value[::-1] if key != "beta" else value for key, value in FIRST.items()}], True),
    ],
)
def test_check_compares_the_certificate_with_the_log(trace, agrees):
    audit([FIRST], certificate="proof")
    failure = certify.check("proof", trace=trace).first_failure
    assert (failure and (failure.step, failure.condition)) == (None if agrees else DIFFERS)


def test_check_refuses_a_log_with_both_kinds_of_decision():
    audit([FIRST], certificate="proof")
    with pytest.raises(certify.CertifyError, match=r"matched.*flow") as caught:
        certify.check("proof", trace=[FIRST | {"matched": "b"}])
    assert caught.value.line == 1


def test_flows_that_add_up_to_less_than_nothing_are_refuted():
    result = audit([step("a", flow=-0.5, alpha=0)], tolerance=0.5, certificate="proof")
    assert (result.first_failure.condition, Path("proof").exists()) == ("primal >= 0", False)
    worked = audit([step("ab", flow=[-0.5, 1], alpha=0)], explain=1).worked_step
    assert "1 ≥ Σ max(0, f):" in str(worked)


def test_the_first_arrivals_need_not_have_every_field():
    idle = [step([], matched=None)] * 5000
    assert audit([*idle, TAKES_A]).verified
    auditor = certify.Auditor("custom", ratio="1/2")
    assert auditor.add(idle[0]).holds
    assert auditor.add(["a"], matched="a", beta=0.5).holds


def test_a_ratio_below_greedys_must_be_asked_for():
    assert audit([FIRST], "0.1", certificate="proof").verified
    assert certify.check("proof").required_ratio == Fraction(1, 2)
    assert not certify.check("proof").verified
    assert certify.check("proof", ratio="0.1").verified


def test_the_auditor_has_no_bound_unless_it_is_given_one():
    auditor = certify.Auditor("custom", ratio="1/2")
    assert auditor.add([]).holds
    assert auditor.add(range(50), matched=7, alpha={7: 0.5}, beta=0.5).flow[7] == 1
    assert not auditor.add([7], matched=7, alpha={7: 0.5}, beta=0.5).holds
    assert auditor.first_failure.condition == "matched is free"
    assert auditor.result().degree == 50
    with pytest.raises(certify.CertifyError, match="--ratio"):
        certify.Auditor("custom")
