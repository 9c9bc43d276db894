"""The conjecture: its hard instances, their game, Water-Level at any degree, and the reports."""

import itertools
import json
import re
from collections import Counter
from fractions import Fraction
from random import Random

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import certify
from certify.algorithms.scaled_water_level import ScaledWaterLevel, gamma
from certify.instances import generators, shares
from certify.instances.game import game_value
from certify.paper import regenerate
from certify.paper.extensions import EXTENSIONS, integral_degree_d
from certify.paper.extensions.running_water_level import pours

IDS = ["fractional-degree-d", "integral-degree-d", "separation"]


def optimum(instance):
    graph = networkx.Graph((-step, v) for step, arrival in enumerate(instance, 1) for v in arrival)
    arrivals = [vertex for vertex in graph if vertex < 0]
    return len(networkx.bipartite.maximum_matching(graph, arrivals)) // 2


class Deals:
    """Stands in for the random numbers, and deals each row in a given way."""

    def __init__(self, deals):
        self.deals = iter(deals)

    def sample(self, row, count):
        return [row[position] for position in next(self.deals)[:count]]


def best_response(instances):
    """The best online algorithm on equally likely instances, over whole histories."""

    def total(futures, taken):
        by_arrival = {}
        for future in futures:
            if future:
                by_arrival.setdefault(future[0], []).append(future[1:])
        score = 0
        for arrival, rests in by_arrival.items():
            free = [v for v in arrival if v not in taken]
            if len(arrival) == 1:  # each vertex comes alone at most once, so passing gains nothing
                score += len(rests) * len(free) + total(rests, taken)
                continue
            score += max(
                [total(rests, taken), *(len(rests) + total(rests, taken | {v}) for v in free)]
            )
        return score

    return Fraction(total(instances, frozenset()), len(instances) * len(instances[0]))


def every_instance(deals):
    """All that the generator gives for d = 3 and k = 2, up to the order of the last arrivals."""
    last = [(0, 1, 2), (0, 2, 1), (1, 2, 0)]
    ways = itertools.product(deals, deals, deals, last, last)
    return [tuple(generators.lower_bound(2, Deals(way), 3)) for way in ways]


class TestTheHardInstances:
    @pytest.mark.parametrize(("d", "k"), [(2, 4), (3, 1), (3, 2), (3, 4), (4, 3), (5, 4), (7, 2)])
    def test_they_have_a_perfect_matching(self, d, k):
        instance = list(generators.lower_bound(k, Random(d * k), d))
        assert Counter(map(len, instance)) == {d: d**k - (d - 1) ** k, 1: (d - 1) ** k}
        assert optimum(instance) == len(instance) == d**k

    def test_no_algorithm_beats_511_729_on_what_the_generator_writes(self):
        deals = list(itertools.permutations(range(3)))
        assert best_response(every_instance(deals)) == Fraction(511, 729)

    def test_survivors_in_the_order_of_their_labels_would_close_the_gap(self):
        in_order = [(0, 1, 2), (0, 2, 1), (1, 2, 0)]
        assert best_response(every_instance(in_order)) == Fraction(19, 27)

    def test_every_deal_comes_up(self):
        draws = (list(generators.lower_bound(1, Random(seed), 3)) for seed in range(600))
        counts = Counter(tuple(draw[1:]) for draw in draws)
        assert len(counts) == 6
        assert min(counts.values()) > 70

    @pytest.mark.parametrize(("d", "arrivals"), [(2, 4), (3, 9), (4, 64), (5, 625)])
    def test_the_command_takes_the_fewest_phases_that_show_the_gap(self, cli, d, arrivals):
        _, *lines = cli("generate", "lower-bound", "--degree", d).out.splitlines()
        assert optimum([list(map(int, json.loads(x)["neighbors"])) for x in lines]) == arrivals
        k = generators.phases_for_gap(d)
        assert shares.greedy_share(d, k) < gamma(d) <= shares.greedy_share(d, k - 1)

    @pytest.mark.parametrize("family", ["lower-bound --phases 4", "random -n 30 --offline 4"])
    def test_degree_2_is_what_is_written_without_the_option(self, cli, family):
        command = "generate", *family.split(), "--seed", 5
        assert cli(*command, "--degree", 2) == cli(*command)

    def test_random_arrivals_of_a_higher_degree(self, cli):
        out = cli(
            "generate", "random", "-n", 200, "--offline", 9, "--degree", 4, "--format", "plain"
        ).out
        header, *rows = (line.split() for line in out.splitlines())
        assert header == ["#", "i1", "i2", "i3", "i4"]
        assert all(len(set(row)) == len(row) for row in rows)
        assert (len(rows), max(map(len, rows))) == (200, 4)

    @pytest.mark.parametrize("name", ["hard.txt", "hard.jsonl"])
    def test_audit_refuses_them_and_drops_no_neighbour(self, cli, tmp_path, name):
        assert cli("generate", "lower-bound", "--degree", 3, "-o", tmp_path / name).code == 0
        ran = cli("audit", tmp_path / name, "--json")
        assert (ran.code, ran.json["error"]["line"]) == (2, 2)
        assert "'1', '2', '3'" in ran.json["error"]["cause"]

    @pytest.mark.parametrize(
        ("options", "cause"),
        [
            ("lower-bound --degree 1", r"--degree.*\b2\b"),
            ("lower-bound --degree 0 --phases 2", r"--degree.*\b2\b"),
            ("random -n 3 --degree -1", r"--degree.*\b2\b"),
            ("lower-bound --degree 9", r"9\^8.*--phases"),
            ("lower-bound --degree 3 --phases 16", r"--phases.*\b15\b"),
            ("lower-bound --degree 3 --phases 0", r"--phases.*\b1\b"),
            ("lower-bound", "--phases.*--degree"),
            ("path -n 3 --degree 3", "path.*--degree"),
        ],
    )
    def test_bad_options(self, cli, options, cause):
        ran = cli("generate", *options.split())
        assert (ran.code, ran.out) == (2, "")
        assert re.search(cause, ran.err.splitlines()[-1])


@pytest.mark.parametrize(
    ("d", "k", "value"),
    [
        (3, 1, "7/9"),
        (3, 2, "511/729"),
        (3, 3, "29499799/43046721"),
        (4, 2, "11773/16384"),
    ],
)
def test_the_game(d, k, value):
    assert game_value(k, d) == shares.greedy_share(d, k) == Fraction(value)


class TestWaterLevel:
    def test_the_points_of_alpha_at_degree_3(self):
        rule = ScaledWaterLevel(3)
        points = [Fraction(rule.alpha(k * rule.scale // 3), rule.scale) * 27 for k in range(4)]
        assert points == [0, 4, 10, 19]

    @given(
        st.lists(st.fractions(0, 1, max_denominator=40), min_size=1, max_size=9), st.integers(0, 3)
    )
    def test_a_step_is_the_definition_and_covers_its_edges(self, shares, spare):
        rule = ScaledWaterLevel(max(2, len(shares) + spare))
        loads = [int(share * rule.scale) for share in shares]
        rule.loads, rule.alphas = list(loads), list(map(rule.alpha, loads))
        ((_, flows, alphas, beta),) = rule.steps([range(len(loads))], len(loads))
        line = min(rule.loads)
        assert all(
            new - max(old, line) in (0, 1) for old, new in zip(loads, rule.loads, strict=True)
        )
        assert sum(flows) == min(rule.scale, len(loads) * rule.scale - sum(loads))
        assert beta >= 0
        assert min(alphas) + beta >= gamma(rule.degree) * rule.scale - 3 * len(loads)

    @pytest.mark.parametrize("d", [3, 4, 6])
    def test_its_ratio_on_random_instances(self, d):
        for seed in range(30):
            instance = list(generators.random(10, 10, Random(seed), d))
            assert sum(pours(instance, d)) >= gamma(d) * optimum(instance)


@pytest.mark.usefixtures("quick")
class TestTheReports:
    def test_the_extensions_are_apart_and_have_the_same_fields(self, cli):
        output = cli("verify", "--json").json
        assert len(output["statements"]) == 13
        assert [(s["id"], s["status"]) for s in output["extensions"]] == [
            (i, "proved") for i in [*IDS, "degree-3-algorithm", "degree-3-bound", "vertex-weights"]
        ]
        assert output["extensions"][0].keys() == output["statements"][0].keys()
        remarks = [r["status"] for s in output["extensions"] for r in s["remarks"]]
        assert remarks == ["argued"] * 3

    def test_naming_one(self):
        result = certify.verify("separation")
        assert (result.verified, result.statements) == (True, [])
        assert [each.id for each in result.extensions] == ["separation"]
        assert {each.id for each in result.premises} == {"claim-4", *IDS[:2]}
        assert "separation" in repr(result)
        assert re.search("(?s)beyond.*separation.*proved", result._repr_html_())
        assert certify.verify("lemma-9").extensions == []

    def test_the_separation_shows_both_halves_and_nine_vertices(self, cli):
        ran = cli("verify", "separation")
        text = " ".join(ran.out.split())
        assert ran.code == 0
        order = "Beyond.*Buchbinder.*no earlier.*convex.*block.*abc def ghi"
        assert re.search(order, text)
        assert re.search("2/3 52/27 2 .*28/81 112/81 4/3 .*511/81 19/3 share 511/729 19/27", text)
        assert re.match(r"VERIFIED\D*1\D+1\D*beyond", ran.out.splitlines()[-1])

    def test_each_argument_is_shown_once_and_fits_the_width(self, cli):
        out = cli("verify", *IDS).out
        assert " ".join(out.split()).count("n/d^2") == 1
        assert out.count("(argued") == 2
        assert max(map(len, (out + cli("verify", "separation").out).splitlines())) <= 100

    @pytest.mark.parametrize("named", [[], ["separation"]])
    def test_the_document_has_the_proof_in_a_section_of_its_own(self, cli, compiled, named):
        source = cli("verify", *named, "--latex", "-").out
        before, _, beyond = source.partition(r"\section*{Beyond")
        assert r"\Gamma" not in before
        assert all(words in beyond for words in ["convex", "n/d^2", "511/729", "Buchbinder"])
        assert compiled(source) > 1

    def test_the_one_game_above_gamma_is_explained(self, cli):
        assert game_value(2, 4) > gamma(4) > shares.greedy_share(4, 3)
        assert re.search(r"row \$\(4, 2\)\$ lies above", cli("verify", "--latex", "-").out)

    def test_smtlib_has_what_the_separation_rests_on(self, cli, tmp_path):
        assert cli("verify", "separation", "--smtlib", tmp_path).code == 0
        for name in IDS[:2]:
            assert len(list(tmp_path.glob(f"{name}-*"))) == len(EXTENSIONS[name].obligations())


@pytest.mark.usefixtures("quick")
class TestItCanSayNo:
    @pytest.mark.parametrize("name", IDS)
    def test_a_missing_file_refutes_the_run_but_not_the_paper(self, proofs, cli, name):
        (proofs / f"{name}.toml").unlink()
        ran = cli("verify", "--json")
        assert (ran.code, ran.json["verdict"]) == (1, "refuted")
        assert {each["status"] for each in ran.json["statements"]} == {"proved"}
        struck = {each["id"] for each in ran.json["extensions"] if each["status"] == "refuted"}
        assert struck == {name, "separation"}

    @pytest.mark.parametrize("name", IDS[:2])
    def test_all_its_obligations_go_missing(self, proofs, monkeypatch, name):
        monkeypatch.setitem(vars(EXTENSIONS[name]), "sections", list)
        regenerate.find_witnesses(EXTENSIONS[name])
        assert not certify.verify("separation").verified

    def test_a_changed_claim(self, proofs):
        file = proofs / "integral-degree-d.toml"
        file.write_text(file.read_text("utf-8").replace("511/729", "510/729"), "utf-8")
        assert not certify.verify("separation").verified

    def test_a_game_with_another_value(self, monkeypatch):
        monkeypatch.setattr(integral_degree_d, "game_value", lambda k, d: Fraction(19, 27))
        assert not certify.verify("integral-degree-d").verified
