"""Logged values may miss by 10⁻¹², and a log that misses nothing is as exact as without that."""

import json
import re
from fractions import Fraction
from pathlib import Path

import oracle
import pytest

import certify

pytestmark = pytest.mark.usefixtures("desk")
DEFAULT = Fraction(1, 10**12)
LOGS = {  # each is right if `miss` is 0
    "beta": lambda miss: {"neighbors": ["a"], "alpha": 0, "beta": 1 + miss},
    "flow": lambda miss: {"neighbors": ["a"], "flow": 1 - miss},
    "x": lambda miss: {"neighbors": ["a"], "x": 1 + miss},
    "delta_p": lambda miss: {"neighbors": ["a"], "delta_p": 1 - miss},
}
SUBJECTS = [{"algorithm": "water-level"}, {"algorithm": "water-level", "degree": 3}]


@pytest.mark.parametrize("subject", SUBJECTS)
@pytest.mark.parametrize("field", LOGS)
def test_the_default_ends_at_ten_to_the_minus_twelve(field, subject):
    log = [LOGS[field](DEFAULT)]
    result = certify.audit(log, certificate="proof", steps="all", explain=1, **subject)
    for each in result, certify.check("proof", trace=log):
        assert (each.verified, each.tolerance, each.largest_miss) == (True, DEFAULT, DEFAULT)
    assert "yes*" in result.steps.table().render()
    assert "1.0e-12" in str(result.worked_step).splitlines()[-1]
    assert not certify.audit(log, tolerance=0, **subject).verified
    assert not certify.audit([LOGS[field](DEFAULT + DEFAULT**2)], **subject).verified


@pytest.mark.parametrize("subject", [*SUBJECTS, {"algorithm": "custom", "ratio": 1}])
def test_a_log_that_misses_nothing_gives_what_it_does_with_no_tolerance(subject):
    log = [{"neighbors": ["a"], "flow": 1, "alpha": 0.25, "beta": 0.75, "x": 1}]
    default = certify.audit(log, certificate="default", **subject)
    exact = certify.audit(log, certificate="exact", tolerance=0, **subject)
    assert default.verified
    assert default.to_json() == exact.to_json()
    assert Path("default").read_bytes() == Path("exact").read_bytes()


@pytest.mark.parametrize("idle", [0, 3, 5000])
def test_arrivals_with_no_neighbour_may_come_before_the_first_duals(idle):
    log = [*[()] * idle, LOGS["beta"](DEFAULT)]
    assert certify.audit(log).verified
    auditor = certify.Auditor()
    steps = [auditor.add(record).step for record in log[-4:]]
    assert (auditor.verified, steps) == (True, list(range(1, len(log[-4:]) + 1)))
    assert auditor.result().arrivals == len(steps)


def in_doubles(arrivals):
    """Half-Half's duals, as a program computes them in floating point."""
    eta, level, alpha = float(oracle.ETA), {}, {}
    for u, v in arrivals:
        p, q = level.get(u, 0), level.get(v, 0)
        gain = 0.5**p + 0.5**q - 0.5 ** (p + q)
        new = min(eta, gain + alpha.get(u, 0) + alpha.get(v, 0) - eta)
        level[u] = level[v] = min(p + q + 1, 1000)
        alpha[u] = alpha[v] = new
        yield {"neighbors": [u, v], "alpha": new, "beta": eta - new, "delta_p": gain}


def test_a_long_run_in_doubles_is_verified_and_says_its_largest_miss(cli):
    arrivals = [
        each for each in oracle.instance(1, arrivals=900, vertices=400) if len(set(each)) == 2
    ]
    Path("log").write_text(json.dumps(list(in_doubles(arrivals))))
    result = certify.audit("log", certificate="proof")
    assert result.verified
    assert 0 < result.largest_miss < 1e-14
    assert certify.Number("eta") - result.ratio < DEFAULT
    for command in ["audit", "log"], ["check", "proof", "--trace", "log"]:
        (said,) = re.findall(r"\d\.\de-\d+", cli(*command).out.splitlines()[-1])
        assert result.largest_miss <= Fraction(said) < result.largest_miss * Fraction(11, 10)


@pytest.mark.parametrize("form", ["plain", "markdown", "csv", "latex"])
def test_a_float_is_shown_as_it_was_written(cli, form):
    log = list(in_doubles(oracle.words("ab ac")))
    log[1]["beta"] = -5.551115123125783e-17
    Path("log").write_text(json.dumps(log))
    explain = [] if form == "csv" else ["--explain", 2]
    ran = cli("audit", "log", "--steps", "all", "--exact", "--format", form, *explain)
    text = (ran.out + ran.err).replace("\\allowbreak ", "")
    assert not re.search(r"\d{10}(/|\}\{)\d{10}", text)
    assert repr(log[0]["alpha"]) in text
    assert "-5.551115123125783e-17" in text


def test_doubles_past_the_level_cap_reach_the_ratio_that_is_asked_for():
    steps = certify.audit(oracle.path(90), algorithm="water-level", steps="all").steps
    log = [
        {"neighbors": step.neighbors, "flow": list(map(float, step.flow))}
        | {"alpha": list(map(float, step.alpha)), "beta": float(step.beta)}
        for step in steps
    ]
    assert certify.audit(log, ratio="3/4").verified
