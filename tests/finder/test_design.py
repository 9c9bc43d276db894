"""`design`: it reaches the known ratios, plays the rule it was given, and writes only proofs."""

import json
import random
from fractions import Fraction
from functools import cache

import pytest

import certify
from certify.finder import exact_table
from certify.kernel.level_tables import reading

designed = cache(certify.design)


def squares(ys):
    return [y * y for y in ys]


def first(ys):
    return [1] + [0] * (len(ys) - 1)


def weakest(ys):
    return (1 / y for y in ys)


@pytest.mark.parametrize(
    ("degree", "levels", "pick", "least", "most"),
    [
        (2, 8, None, "0.71777", "0.7177716"),
        (2, 8, "uniform", "0.71777", "0.7177716"),
        (3, 9, None, "0.67", "0.684132"),
        (3, 9, "uniform", "0.62", "49/72"),
        (4, 4, None, "0.5", "0.670829"),
        (2, 8, squares, "0.69", "0.7177716"),  # the solver takes its smallest bounds for 0
        (2, 4, first, "0.4999", "1/2"),  # it leaves a fresh vertex surely free
        (3, 7, weakest, "0.5", "0.684132"),
    ],
)
def test_the_ratio_is_proved_and_no_instance_contradicts_it(
    write, degree, levels, pick, least, most
):
    result = designed(degree, levels, pick)
    assert Fraction(least) <= result.ratio <= Fraction(most) and result.levels <= levels
    assert result.verified
    path = write(result.text, "table.json")
    assert certify.verify(levels=path).levels_check.evidence["ratio"] == result.ratio
    assert certify.search(path, 3, offline=4, degree=degree, cores=1).ratio >= result.ratio


def test_the_table_has_the_rule_s_own_probabilities():
    table = reading.read(designed(3, 6, squares).text.encode())
    for row in table.rows:
        for free, chances in row.pick.items():
            weights = {at: table.levels[row.before[at]].y ** 2 for at in free}
            if all(weights.values()):
                total = sum(weights.values())
                assert all(abs(chances[at] - weights[at] / total) < 1e-8 for at in free)


def test_a_table_for_the_uniform_rule_is_that_rule(write):
    path = write(designed(3, 9, "uniform").text, "uniform.json")
    instance = ["abc", "cde", "aef", "bd", "fc", "abf", "e"]
    by_table, by_name = (certify.expect(list(map(tuple, instance)), r) for r in (path, "uniform"))
    assert by_table.flows == by_name.flows


def test_the_command(cli, write, tmp_path):
    picks = write("def mine(ys):\n    print('noise')\n    return ys\n", "picks.py")
    path, size = tmp_path / "mine.json", ["--degree", 2, "--levels", 4]
    ran = cli("design", *size, "--pick", f"{picks}:mine", "-o", path)
    assert ran.code == 0 and "noise" not in ran.out
    assert "3 of 4 levels" in ran.err and "4 of 4 levels" in ran.err
    assert "lower bound, which may not be the pick's best" in " ".join(ran.out.split())
    assert f"E|M| ≥ {json.loads(path.read_text())['ratio']}·OPT" in ran.out
    piped = cli("design", *size, "--pick", f"{picks}:mine")
    assert piped.out == path.read_text() and "VERIFIED" in piped.err
    as_json = cli("design", *size, "-o", path, "--json").json
    assert as_json == certify.design(2, 4, output=tmp_path / "again").to_json()
    assert (tmp_path / "again").read_text() == path.read_text()


def test_it_stops_when_levels_no_longer_help():
    tried = []
    result = certify.design(2, 64, first, progress=lambda levels, ratio: tried.append(levels))
    assert result.levels < max(tried) <= 13


def test_what_the_kernel_refuses_is_not_written(cli, write, monkeypatch):
    rounded = exact_table.rounded
    monkeypatch.setattr(
        exact_table, "rounded", lambda *found: rounded(*found)._replace(ratio=Fraction(3, 4))
    )
    path = write("what was there", "table.json")
    ran = cli("design", "--degree", 2, "--levels", 3, "-o", path)
    assert (ran.code, ran.out, path.read_text()) == (2, "", "what was there")
    assert "the kernel refuses" in ran.err


@pytest.mark.parametrize(
    ("pick", "cause"),
    [
        (lambda ys: [1], r"returned \[1\]"),
        (lambda ys: [-1, 2], "at least 0"),
        (lambda ys: [0, 0], "not all of them 0"),
        (lambda ys: [float("nan"), 1], "finite"),
        (lambda ys: [10**400, 1], "finite"),
        (lambda ys: None, "returned None"),
        (lambda ys: {0: 1, 1: 1}, "must return a list"),
        (lambda ys: "11", "must return a list"),
        (lambda ys: [1 / 0], "raised ZeroDivisionError"),
        (lambda neighbors, free, memory, rng: None, "raised TypeError.*takes one argument"),
        (lambda ys: [random.random() for _ in ys], "different weights"),
        ("ranking", "'ranking' is not a pick"),
        ("table.json", "'table.json' is not a pick"),
        ("absent.py:mine", "cannot read it"),
    ],
)
def test_a_bad_pick(pick, cause):
    with pytest.raises(certify.CertifyError, match=cause):
        certify.design(2, 3, pick)


@pytest.mark.parametrize(
    ("degree", "levels", "cause"),
    [(1, 3, "--degree"), (6, 3, "--degree"), (2, 2, "--levels"), (4, 21, "limit of 20")],
)
def test_the_limits(cli, degree, levels, cause):
    ran = cli("design", "--degree", degree, "--levels", levels)
    assert (ran.code, ran.out) == (2, "") and cause in ran.err


def test_the_pick_s_file_is_never_replaced(cli, write):
    picks = write("def mine(ys):\n    return ys\n", "picks.py")
    ran = cli("design", "--degree", 2, "--levels", 3, "--pick", f"{picks}:mine", "-o", picks)
    assert ran.code == 2 and picks.read_text().startswith("def mine")
