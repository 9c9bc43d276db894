"""`expect` with weights on the offline vertices."""

from fractions import Fraction
from functools import partial
from pathlib import Path

import oracle
import pytest
import weighted

import certify

EXAMPLES = Path(__file__).parents[2] / "examples"
expect = partial(certify.expect, rechecks=0)


def heaviest(neighbors, free, memory, rng, weights):
    return max(free, key=weights.get, default=None)


def test_the_ratio_is_by_weight(cli, write):
    command = "expect", write("a b\n"), "--rule", "greedy"
    assert cli(*command, "--json").json["ratio"]["exact"] == "1"
    command += ("--weights", write("a,1\nb,100\n", "weights"))
    result = cli(*command, "--json").json
    assert [result[key]["exact"] for key in ("expected", "optimum", "ratio")] == [
        "1",
        "100",
        "1/100",
    ]
    assert result["weighted"] is True
    assert (
        "gets 1/100 of the optimum in expectation, on this weighted instance" in cli(*command).out
    )


@pytest.mark.parametrize("seed", range(14))
def test_against_brute_force(seed):
    arrivals, weights = weighted.instance(seed)
    result = expect(arrivals, "uniform", weights=weights)
    assert result.expected == weighted.expected(arrivals, weights, [Fraction(1, 2)] * 9)
    assert result.optimum == weighted.optimum(arrivals, weights)
    audited = certify.audit(arrivals, weights=weights).expected
    assert audited.low <= expect(arrivals, "half-half", weights=weights).expected <= audited.high
    assert expect(arrivals, "half-half").expected == expect(arrivals, "uniform").expected


def test_the_proportional_coin_falls_short_in_fresh_processes_too():
    given = {"source": EXAMPLES / "eight.txt", "weights": EXAMPLES / "weights.csv"}
    obvious = certify.expect(rule=f"{EXAMPLES}/rules.py:proportional", **given)
    assert round(obvious.ratio, 6) == Fraction("0.716730") and not obvious.warnings
    assert certify.expect(rule="half-half", **given).ratio > certify.Number("eta")


@pytest.mark.parametrize("samples", [None, 3])
def test_a_rule_sees_the_weights_so_far_and_no_more(samples):
    """The first and the last arrival are alike, and so is the rule's memory at both."""
    weights = {"a": 1, "b": "1/3", "c": 5, "never": 9}

    def late(neighbors, free, memory, rng, *, weights):
        assert "never" not in weights and ("c" in weights) == (len(weights) == 3)
        assert dict(weights).items() >= {("a", 1), ("b", Fraction(1, 3))}
        with pytest.raises(TypeError):
            weights["a"] = 2
        return free[0] if "c" in weights else None

    result = expect(oracle.words("ab c ab"), late, weights=weights, samples=samples)
    assert [sum(flows.values()) for flows in result.flows] == [0, 1, 1]


def test_without_weights_the_parameter_needs_a_default():
    for call in partial(expect, [("a",)]), partial(certify.search, arrivals=1):
        with pytest.raises(certify.CertifyError, match="only `expect --weights` fills"):
            call(heaviest)
    assert expect([("a", "b")], partial(heaviest, weights={"a": 1, "b": 2})).flows[0]["b"] == 1


@pytest.mark.parametrize("unit", [1, Fraction(1, 10**12)])
def test_an_interval_allows_for_a_heavy_vertex_that_no_sample_took(unit):
    def rarely(neighbors, free, memory, rng):
        return rng.choices(free, [1000, 1000, 1])[0]

    given = {"weights": {"a": unit, "b": 2 * unit, "c": 10**6 * unit}}
    truth = expect([tuple("abc")], rarely, **given).expected
    result = expect([tuple("abc")], rarely, samples=100, **given)
    low, high = result.interval
    assert (
        result.flows[0]["c"] == 0 and low <= result.expected < truth <= high < result.optimum / 10
    )


def test_the_written_flows_keep_their_weights(cli, write):
    trace, flows = write('{"neighbors": ["a", "b"], "weight": [1, "7/3"]}'), write("", "flows")
    assert cli("expect", trace, "--rule", "uniform", "-o", flows).code == 0
    assert expect(flows, heaviest).expected == Fraction(7, 3)


def test_a_parameter_of_another_name_gets_a_warning():
    def misnamed(neighbors, free, memory, rng, w=None):
        return free[0]

    (warning,) = expect([("a",)], misnamed, weights={"a": 2}).warnings
    assert "called `weights`" in warning and not expect([("a",)], misnamed).warnings
