"""A run whose coin is plainly unfair is refuted, and a fair one is not."""

import json
import math
import random
from fractions import Fraction

import pytest

import certify
from certify.auditing.coins import REFUTATION, WARNING, two_sided

UNFAIR = "coins are fair"
PAIRS = [(2 * i, 2 * i + 1) if i % 3 else (2 * i + 1, 2 * i) for i in range(40)]


def first(pair):
    return pair[0]


def run(pick, tosses=40):
    return [{"neighbors": pair, "matched": pick(pair)} for pair in PAIRS[:tosses]]


def chance(few, tosses):
    return Fraction(2 * sum(math.comb(tosses, k) for k in range(few + 1)), 2**tosses)


@pytest.mark.parametrize("pick", [first, min, max])
def test_no_coin_is_refuted_with_the_probability(pick, tmp_path):
    certify.audit(PAIRS, certificate=tmp_path / "proof")
    auditor = certify.Auditor()
    for record in run(pick):
        auditor.add(record)
    for subject in (
        auditor,
        certify.audit(run(pick)),
        certify.check(tmp_path / "proof", trace=run(pick)),
    ):
        assert (subject.verified, subject.first_failure.condition) == (False, UNFAIR)
        assert "1.8e-12" in subject.first_failure.cause


@pytest.mark.parametrize(
    ("tosses", "verified", "warnings"),
    [(17, True, 0), (18, True, 1), (30, True, 1), (31, False, 0)],
)
def test_where_the_warning_and_the_refutation_start(tosses, verified, warnings):
    result = certify.audit(run(first, tosses))
    assert (result.verified, len(result.warnings)) == (verified, warnings)


def test_fair_runs_pass_with_no_warning():
    for seed in range(200):
        result = certify.audit(run(random.Random(seed).choice))
        assert (result.verified, result.warnings) == (True, [])


def test_a_custom_algorithm_owes_no_coin():
    log = [record | {"alpha": {record["matched"]: 0.5}, "beta": 0.5} for record in run(first)]
    assert certify.audit(log, algorithm="custom", ratio="1/2").verified


@pytest.mark.parametrize(("few", "tosses"), [(0, 1), (3, 20), (950, 2000), (1, 2000)])
def test_the_probability_is_a_close_upper_bound(few, tosses):
    assert 1 <= Fraction(two_sided(few, tosses)) / chance(few, tosses) < 1 + Fraction(1, 10**20)


@pytest.mark.parametrize("alarm", [WARNING, REFUTATION])
def test_the_shortcut_hides_no_alarm(alarm):
    for tosses in [*range(1, 300), 1000, 3000]:
        few = min(k for k in range(tosses) if (tosses - 2 * k) ** 2 <= alarm.spread * tosses)
        assert chance(few, tosses) >= Fraction(alarm.chance)


@pytest.mark.parametrize("form", ["json", "csv"])
def test_ignoring_the_decisions_audits_the_arrivals_alone(cli, write, form):
    rows = "".join(f"{u},{v},{u}\n" for u, v in PAIRS)
    log = write(json.dumps(run(first)) if form == "json" else f"i1,i2,Matched\n{rows}")
    assert cli("audit", log).code == 1
    ran = cli("audit", log, "--ignore", "matched", "--strict", "--json")
    assert (ran.code, ran.json["checked"]["decisions"], ran.json["arrivals"]) == (0, False, 40)
    assert len(ran.json["reading"]["ignored"]) == 1


@pytest.mark.parametrize(
    ("text", "name"), [("i1,i2\na,b", "i1"), ("i1,i2\na,b", "z"), ("a b", "z")]
)
def test_only_a_column_beside_the_neighbours_can_be_ignored(cli, write, text, name):
    assert cli("audit", write(text), "--ignore", name).code == 2
