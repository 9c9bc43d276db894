"""A level table as the rule of `expect` and `search`."""

import gzip
import json
from fractions import Fraction

import pytest
from level_tables import SHIPPED, changed, half_half

import certify
from certify.paper.extensions import table_runs
from certify.traces.level_tables import read_level_table


def test_the_worst_small_instance_of_the_table_that_ships(cli):
    found = cli("search", "--rule", "levels", "-n", 4, "--degree", 3, "--unordered", "--json").json
    assert ["".join(names) for names in found["instance"]] == ["abc", "abd", "ab", "a"]
    assert found["ratio"]["exact"] == "838889/1200000"
    assert found["known_bound"]["exact"] == "422570085080605/617673396283947"


def test_the_rule_gets_the_values_that_coq_confirms():
    for instance, size in table_runs.expected_sizes(read_level_table(SHIPPED))[:8]:
        assert certify.expect(instance, "levels").expected == size


def test_the_special_steps():
    flows = certify.expect([tuple("abc"), tuple("dae")], "levels").flows
    assert set(flows[0].values()) == {Fraction(1, 3)}
    assert flows[1] == {"d": Fraction(4, 9), "a": Fraction(1, 9), "e": Fraction(4, 9)}


def test_samples_on_a_long_instance():
    instance = [(n, n + 1, n + 2) for n in range(1500)] + [()]
    assert certify.expect(instance, "levels", samples=3).ratio > Fraction("0.6817")


def test_a_packed_table_with_a_colon_in_its_name(write):
    path = write(gzip.compress(json.dumps(half_half()).encode()), "a:b.JSON.gz")
    assert certify.expect([("a", "b"), ("a",)], str(path)).expected == Fraction(3, 2)


def test_a_table_plays_even_if_it_proves_nothing(write):
    table = changed(half_half(), {"rows 0 pick ab": ["1/4", "3/4"]})
    path = write(json.dumps(table), "table.json")
    assert certify.expect([("a", "b"), ("a",)], path).expected == Fraction(7, 4)
    assert not certify.verify(levels=path)


def test_a_table_that_lacks_a_row_does_not_play(write):
    path = write(json.dumps(changed(half_half(), {"rows 5": ...})), "table.json")
    with pytest.raises(
        certify.CertifyError, match=r"table\.json: .*no row for the levels \[2, 2\]"
    ):
        certify.expect([("a", "b")], path)


@pytest.mark.parametrize("more", [[], ["--samples", 2]])
def test_an_arrival_above_the_table_s_degree(cli, write, more):
    trace = write('["a", "b"]\n["c", "d", "e", "f"]\n', "trace.jsonl")
    ran = cli("expect", trace, "--rule", "levels", *more)
    assert ran.code == 2 and "line 2" in ran.err and "4 neighbours" in ran.err
    searched = cli("search", "--rule", "levels", "-n", 1, "--degree", 4)
    assert searched.code == 2 and "lower --degree" in searched.err


def test_the_table_is_never_replaced_by_an_output(cli, write):
    path = write(json.dumps(half_half()), "table.json")
    assert cli("search", "--rule", path, "-n", 2, "-o", path).code == 2
    assert json.loads(path.read_text()) == half_half()
