"""A student's own log needs no editing: --field, --ignore, --runs and --encoding."""

import json
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest
from reading import graph, refusal

import certify
from certify.traces import arrivals

VERDICTS = Path(__file__).parents[1] / "verdicts"
OWN = {"p": "a", "q": "b", "partner": "b", "y_p": "1 - eta", "y_q": "1 - eta", "z": "2*eta - 1"}
ROLES = {"i1": "p", "i2": "q", "matched": "partner", "alpha1": "y_p", "alpha2": "y_q", "beta": "z"}


def condition(result):
    return result.first_failure and result.first_failure.condition


@pytest.mark.parametrize("form", ["csv", "json", "frame"])
@pytest.mark.parametrize(
    ("change", "failed"),
    [({}, None), ({"partner": "c"}, "matched is a neighbour"), ({"y_q": 1}, "delta_p >= delta_d")],
)
def test_fields_under_other_names_are_checked(write, form, change, failed):
    frame = pd.DataFrame([OWN | change])
    source = {"csv": frame.to_csv(), "json": json.dumps(OWN | change)}.get(form)
    result = certify.audit(write(source) if source else frame, field=ROLES)
    assert (condition(result), result.checked) == (failed, {"decisions": True, "duals": "claimed"})


def test_the_command_takes_several_fields_and_columns_by_number(cli, write):
    ran = cli(
        "audit",
        write("7 a b b 1\n"),
        "--field",
        "matched=4",
        "--field",
        "beta=5",
        "--ignore",
        "1",
        "--json",
    )
    assert (ran.code, ran.json["matched"], ran.json["checked"]["duals"]) == (0, 1, "claimed")
    assert certify.audit([("a", "b", "b")], field={"matched": 3}).matched == 1


def test_an_auditor_takes_them_too():
    auditor = certify.Auditor(field="matched=partner", ignore="chosen")
    for _ in range(2):
        auditor.add({"neighbors": ["a", "b"], "partner": "a", "chosen": 0})
    assert condition(auditor) == "matched is free"


@pytest.mark.parametrize(("x", "failed"), [("0.5", None), ("0.9", "x follows the rule")])
@pytest.mark.parametrize("header", ["u,v,x_u,x_v", "i1,i2,x1,x2"])
def test_x_is_named_after_the_neighbours_as_alpha_is(write, header, x, failed):
    assert condition(certify.audit(write(f"{header}\na,b,0.5,{x}\n"))) == failed


def test_a_column_with_a_logs_name_can_be_ignored(write):
    path = write("u,v,alpha\na,b,0.05\n")
    assert not certify.audit(path).verified
    assert certify.audit(path, ignore="alpha").checked["duals"] == "paper"


def test_runs_have_vertices_of_their_own(tmp_path):
    trials, proof = VERDICTS / "trials.csv", tmp_path / "proof"
    result = certify.audit(trials, runs="trial", certificate=proof)
    assert (result.verified, result.offline, result.optimum, result.matched) == (True, 6, 4, 4)
    assert result.primal == 2 * certify.audit([("a", "b"), ("a", "c")]).primal
    assert certify.check(proof, trace=trials, runs="trial").verified
    assert "--runs" in refusal(trials).cause


def test_a_failure_names_its_run(cli, write):
    log = write("seed,u,v,matched\n7,a,b,a\n8,a,b,a\n7,a,c,c\n8,a,c,a\n")
    failure = cli("audit", log, "--runs", "seed", "--json").json["first_failure"]
    assert (failure["step"], failure["line"], failure["run"]) == (4, 5, "8")
    assert "run 8" in certify.audit(log, runs="seed").first_failure.place


@pytest.mark.parametrize("pair", [("a", "b"), (9, 10)])
def test_the_tosses_of_all_runs_are_pooled(pair):
    log = [
        {"run": run, "neighbors": pair[:: 1 if run % 2 else -1], "matched": pair[0]}
        for run in range(40)
    ]
    assert condition(certify.audit(log, runs="run")) == "coins are fair"
    assert certify.audit(log[:10], runs="run").verified


def test_the_smaller_number_is_seen_across_runs():
    pairs = [[(9, 10), (10, 9), (1, 2), (2, 1)][run % 4] for run in range(40)]
    log = [{"run": run, "neighbors": each, "matched": min(each)} for run, each in enumerate(pairs)]
    assert condition(certify.audit(log, runs="run")) == "coins are fair"


def test_no_two_runs_share_a_vertex_whatever_their_names():
    log = [{"r": "1", "neighbors": ["x: a"]}, {"r": "1: x", "neighbors": ["a"]}]
    assert certify.audit(log, runs="r").offline == 2


def test_runs_of_single_edges(write):
    edges = write("day,online,offline\n1,j,a\n1,j,b\n2,j,a\n")
    assert certify.audit(edges, runs="day").expected == Fraction(2)


def test_another_encoding(write):
    path = write("from,to\nŁódź,Gdańsk\n".encode("iso8859-2"))
    assert graph(path, encoding="iso8859-2") == "Łódź Gdańsk"
    assert refusal(path, encoding="utf-8").line == 2


@pytest.mark.parametrize("source", ["u,v,z\na,b,1\n", '{"u": "a", "v": "b", "z": 1}'])
@pytest.mark.parametrize(
    "options",
    [
        {"field": "matched=absent"},
        {"field": "colour=z"},
        {"field": "matched"},
        {"runs": "absent"},
        {"columns": "u,absent", "ignore": "u"},
        {"encoding": "no-such"},
        {"encoding": "hex"},
        {"once": "yes"},
        {"strict": 1},
        {"once": True, "layout": "edges"},
        {"once": True, "field": "beta=z"},
    ],
    ids=str,
)
def test_options_that_do_not_fit_are_refused(write, source, options):
    assert refusal(write(source), **options).cause


def test_an_unknown_argument_is_a_type_error():
    with pytest.raises(TypeError, match="colums"):
        certify.audit([(1, 2)], colums="1,2")


@pytest.mark.parametrize("layout", ["pairs", "edges"])
def test_the_limit_on_the_vertices(monkeypatch, layout):
    monkeypatch.setattr(arrivals, "MAX_VERTICES", 3)
    assert certify.audit([(1, 0), (2, 0)], layout=layout).verified
    with pytest.raises(certify.CertifyError, match="limit"):
        certify.audit([(1, 0), (2, 0), (3, 0), (4, 0)], layout=layout)
