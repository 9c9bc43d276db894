"""Weights from a file, a mapping or the trace's own records, and weights that are not used."""

import gzip
import io
import json
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import certify

WEIGHTS = {"a": 1, "b": Fraction(5, 2), "c": 1200}
ARRIVALS = [("a", "b"), ("b", "c")]
SERIES = pd.Series({"a": 1, "b": 2.5, "c": 1200})
FRAME = pd.DataFrame({"vertex": SERIES.index, "weight": SERIES.values})


def weights_read(source, **options):
    steps = certify.audit(source, steps="all", **options).steps
    return {
        name: weight
        for step in steps
        for name, weight in zip(step.neighbors, step.weight, strict=True)
    }


@pytest.mark.parametrize(
    "content",
    [
        "a,1\nb,2.5\nc,1200\n",
        "b,5/2\na,1\nc,1.2e3\n",
        "# prices\na 1\n\nb 2.5\nc 1200\nb 2.50\nunused 7",
        "Weight;Name\r\n1;a\r\n2,5;b\r\n1200;c\r\n".encode("utf-16"),
        "My weights\nvertex,weight\na,1\nb,2.5\nc,1200\n",
        "Vertex weights,\nvertex,weight\na,1\nb,2.5\nc,1200\n",
        "[('a', {'weight': 1}), ('b', {'weight': 2.5}), ('c', {'weight': 1200})]",
        "seller,weight\na,1\nb,2.5\nc,1200\n",
        "vertex\tprice\na\t1\nb\t2.5\nc\t1200\n",
        "id,vertex,colour,weight\n1,a,red,1\n2,b,red,2.5\n3,c,red,1200\n",
        "online,offline,weight\n1,a,1\n1,b,2.5\n2,b,2.5\n2,c,1200\n",
        '"","x"\n"a",1\n"b",2.5\n"c",1200\n',
        gzip.compress(b"a,1\nb,2.5\nc,1200\n", mtime=0),
        SERIES.to_csv(),
        SERIES.to_json(),
        SERIES.rename("weight").to_frame().to_json(),
        FRAME.to_csv(),
        FRAME.to_markdown(),
        FRAME.to_json(),
        FRAME.to_json(orient="records", lines=True),
        repr(WEIGHTS),
        repr(list(SERIES.to_dict().items())),
        '[["a", 1], ["b", "5/2"], ["c", 1200]]',
    ],
)
def test_a_file_as_people_save_it(write, content):
    assert weights_read(ARRIVALS, weights=write(content)) == WEIGHTS


@pytest.mark.parametrize("content", ["a;1,125\nb;2,5", "a;1.125\nb;2.5", "a,1.125\nb,5/2"])
def test_a_mark_before_three_digits_is_settled_by_the_file(write, content):
    assert weights_read([("a", "b")], weights=write(content)) == {"a": 1.125, "b": 2.5}


def test_the_report_shows_the_first_weights(write):
    reading = certify.audit(ARRIVALS, weights=write("a,1\nb,0.1\nc,3\nd,4")).reading
    assert reading.describe().endswith("('a' = 1, 'b' = 0.1, 'c' = 3, …)")


def test_numbered_vertices_as_numpy_saves_them(write):
    text = io.StringIO()
    np.savetxt(text, [[0, 0.5], [1, 2]])
    assert weights_read([(0, 1)], weights=write(text.getvalue())) == {"0": 0.5, "1": 2}


@pytest.mark.parametrize(
    "given", [SERIES, {"a": np.int64(1), "b": Decimal("2.5"), "c": certify.Number(1200)}]
)
def test_a_mapping(given):
    assert weights_read(ARRIVALS, weights=given) == WEIGHTS


def test_a_networkx_graph():
    graph = nx.Graph([("u", (0, 0)), ("u", 7)])
    nx.set_node_attributes(graph, {(0, 0): 0.1, 7: 3}, "weight")
    found = weights_read(graph, order=["u"], weights=nx.get_node_attributes(graph, "weight"))
    assert found == {"(0, 0)": Fraction(1, 10), "7": 3}
    pairs = graph.subgraph([(0, 0), 7]).nodes(data="weight")
    assert weights_read(graph, order=["u"], weights=pairs) == found
    assert "weights are not used" in repr(certify.audit(graph, order=["u"]))


RECORDS = [
    {"neighbors": list(each), "weight": {v: SERIES[v].item() for v in each}} for each in ARRIVALS
]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("\n".join(map(json.dumps, RECORDS)), {}),
        (pd.DataFrame(RECORDS).to_csv(index=False), {}),
        (pd.json_normalize(RECORDS).to_csv(index=False), {}),
        ('{"u":"a","v":"b","weights":[1,2.5]}\n{"u":"b","v":"c","weights":[null,1200]}', {}),
        ('{"neighbors":["a","b"],"weight":{"a":1,"b":2.5,"c":1200}}\n{"neighbors":["b","c"]}', {}),
        ('{"neighbors":["a","b"],"weight":[1,2.5]}\n{"neighbors":["c"],"weight":1200}', {}),
        ("i1,i2,weight1,weight2\na,b,1,2.5\nc,,1200,\n", {}),
        ("u;v;weight_u;weight_v\na;b;1;2,5\nb;c;2,5;1200\n", {}),
        ("u,v,p,q\na,b,1,2.5\nb,c,2.5,1200\n", {"field": "weight1=p,weight2=q"}),
        ('{"u":"a","v":"b","p":[1,2.5]}\n{"u":"b","v":"c","p":[2.5,1200]}', {"field": "weight=p"}),
    ],
)
def test_weights_in_the_trace(write, content, options):
    assert weights_read(write(content), **options) == WEIGHTS
    assert weights_read(write(content), weights=WEIGHTS, **options) == WEIGHTS


def test_each_run_has_the_file_s_weights_or_its_own(write):
    trace = write("run,i1,i2\n1,a,b\n2,a,b\n")
    assert certify.audit(trace, runs="run", weights=WEIGHTS).optimum == 5
    trace = write("run,i1,i2,weight1,weight2\n1,a,b,1,2\n2,a,b,5,3\n")
    assert certify.audit(trace, runs="run").optimum == 7


def test_weights_with_once_and_after_many_empty_arrivals(write):
    assert certify.audit(write("a b\nb a\n"), once=True, weights=WEIGHTS).arrivals == 1
    late = [*[{"neighbors": []}] * 5000, {"neighbors": ["a"], "weight": [3]}]
    assert certify.audit(late).optimum == 3
    with pytest.raises(certify.CertifyError, match="line 1: 'b' has no weight"):
        certify.audit([{"neighbors": ["b"]}, *late])


@pytest.mark.parametrize("command", [["audit"], ["run"], ["expect", "--rule", "greedy"]])
@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a,1\nb,2\n", "trace, line 2: 'c' has no weight in"),
        ("vertex,weight\n", "trace, line 1: 'a' has no weight in"),
        ("a,1\nb,0\nc,1\n", "weights, line 2: the weight of 'b' is '0'"),
        ("a,1\nb,-2\nc,1\n", "weights, line 2: the weight of 'b' is '-2'"),
        ("a,1\nb,\nc,1\n", "weights, line 2: the weight of 'b' is missing"),
        ("a,1\nb,NA\nc,1\n", "weights, line 2: the weight of 'b' is missing"),
        ("a,1\nb,2\nc,1\nb,2.5\n", "weights, line 4: 'b' is given two weights, 2 and 5/2"),
        ("a,1\nb,eta\nc,1\n", "line 2: the weight of 'b' is 'eta'; write a number above 0"),
        ("a,1\nb,inf\nc,1\n", "line 2: the weight of 'b' is 'inf'; write a number above 0"),
        ("a,1\nb,1e100\nc,1\n", "line 2: the weight of 'b', as a fraction, is past the limit"),
        ('a,1\nb,"1,200"\nc,1\n', "line 2: the weight of 'b', 1,200, may be 1200 or"),
        ("a;950\nb;1.200\nc;1\n", "line 2: the weight of 'b', 1.200, may be 1200 or"),
        ("a\t2,5\nb\t1.200\nc\t1\n", "line 2: the weight of 'b', 1.200, may be"),
        (",seller,weight\n0,b,1\n1,a,2\n", "line 1: a row must give vertex and weight"),
        ("id,seller,weight\n0,b,1\n1,a,2\n", "this has ['id', 'seller', 'weight']"),
        ("vertex,log_weight,price\na,1,2\n", "line 1: a row must give vertex and weight"),
        ("A,1\nB,2\n", "weights ('A' = 1, 'B' = 2); each vertex"),
        ("a,1\n,2\nc,1\n", "line 2: the weight '2' has no vertex"),
        ("a,1,2\nb,2,2\n", "line 1: a row must give vertex and weight"),
        ("price,seller\n1,a\n2,b\n", "line 1: a row must give vertex and weight"),
        ('{"a": 1, "b": 2, "a": 3}', "'a' appears twice"),
    ],
)
def test_a_bad_file(cli, write, command, content, words):
    ran = cli(*command, write("a b\nb c\n"), "--weights", write(content, "weights"))
    assert (ran.code, ran.out) == (2, "") and words in ran.err


@pytest.mark.parametrize(
    ("weight", "words"),
    [
        ({"b": 3, "c": 1}, "line 2: 'b' is given two weights, 2 and 3"),
        ([2, 0], "line 2: the weight of 'c' is '0'"),
        ([2, -1], "line 2: the weight of 'c' is '-1'"),
        ([2, True], "line 2: the weight of 'c'"),
        ([2, float("nan")], "line 2: 'c' has no weight"),
        ({}, "line 2: 'c' has no weight"),
        ([1, 2, 3], "line 2: weight has 3 values for 2 neighbours"),
    ],
)
def test_a_bad_record(weight, words):
    log = [{"neighbors": ["a", "b"], "weight": [1, 2]}, {"neighbors": ["b", "c"], "weight": weight}]
    with pytest.raises(certify.CertifyError, match=words):
        certify.audit(log)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("a;b;1,5;20\nb;c;20;1.200\n", "line 3: the weight of 'c', 1.200, may be 1200"),
        ("a;b;950;1.200\n", "line 2: the weight of 'b', 1.200, may be 1200"),
        ("a;b;1;20\nTotal;;1;20\n", "line 3: weight '20' is given for an absent neighbour"),
    ],
)
def test_bad_columns_of_weights(write, rows, words):
    with pytest.raises(certify.CertifyError, match=words):
        certify.audit(write(f"i1;i2;weight1;weight2\n{rows}"))


@pytest.mark.parametrize(
    "rows", ["a;b;1,5;1,250\na;;1,5;0\n", "a;b;1.5;1.250\na;;1.5;NA\n", "a;b;1.5;5/4\na;;;-1\n"]
)
def test_columns_of_weights_that_show_their_decimal_mark(write, rows):
    assert certify.audit(write(f"i1;i2;weight1;weight2\n{rows}")).optimum == 2.75


def test_weights_that_are_all_gaps_or_against_the_file():
    with pytest.raises(certify.CertifyError, match="'a' has no weight"):
        certify.audit([{"neighbors": ["a"], "weight": {"a": None}}])
    with pytest.raises(certify.CertifyError, match="'a' is given two weights, 1 and 9"):
        certify.audit([{"neighbors": ["a"], "weight": [9]}], weights=WEIGHTS)


@pytest.mark.parametrize("given", [[1, 2], 5, "", FRAME, pd.Series([1, 2], ["a", "a"])])
def test_weights_that_are_no_mapping(given):
    with pytest.raises(certify.CertifyError, match="the weights"):
        certify.audit(ARRIVALS, weights=given)


def test_no_output_replaces_the_weights(cli, write):
    trace, weights = write("a b\n"), write("a,1\nb,2\n", "weights")
    for command in "audit --certificate", "audit --report", "run -o", "expect --rule greedy -o":
        name, *options = command.split()
        ran = cli(name, trace, "--weights", weights, *options, weights)
        assert ran.code == 2 and "also the input" in ran.err
    with pytest.raises(certify.CertifyError, match="also the input"):
        certify.audit(trace, weights=weights, certificate=weights)
    assert weights.read_text() == "a,1\nb,2\n"
    assert "both be standard input" in cli("audit", "-", "--weights", "-").err


@pytest.mark.parametrize(
    ("content", "options", "label"),
    [
        ("source,target,weight\na,b,2\n", [], "column 'weight'"),
        ("online,offline,w\n1,a,2\n1,b,3\n", [], "column 'w'"),
        ("a b 0.5\nb c 2\n", [], "column 3"),
        ("1 2 7\n2 3 5\n", ["--columns", "1,2"], "column 3"),
        ("a b {'weight': 2}\n", [], "column 3"),
        ("% sym weighted\n1 2 3\n2 3 1\n", [], "column 3"),
        ('{"u": "a", "v": "b", "weight": 2}', [], "field 'weight'"),
        ('{"neighbors": ["a"], "weight": [2]}', ["--ignore", "weight"], "field 'weight'"),
        ('[["a", "b", {"weight": 2}]]', [], "attribute 'weight'"),
        (
            '{"nodes": [{"id": 1, "weight": 2}], "edges": [{"source": 1, "target": 2}]}',
            [],
            "attribute 'weight'",
        ),
        (
            "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 0.5\n",
            [],
            "the entries' values",
        ),
    ],
)
def test_the_verdict_names_weights_that_are_not_used(cli, write, content, options, label):
    trace = write(content)
    for command in ["audit"], ["expect", "--rule", "greedy"]:
        ran = cli(*command, trace, *options)
        assert ran.code == 0
        assert ran.out.splitlines()[-1].endswith(f" The claim is unweighted: it ignores {label}.")
    assert cli("audit", trace, *options, "--json").json["weighted"] is False


@pytest.mark.parametrize(
    "content", ["a b\n", "1 2 1700000000\n2 3 1700000001\n", "u,v,note\na,b,1\n"]
)
def test_other_columns_are_no_weights(cli, write, content):
    assert "unweighted" not in cli("audit", write(content)).out


def test_an_edge_s_weight_is_not_read_beside_the_vertices(cli, write):
    trace = write("source,target,weight\na,b,7\n")
    ran = cli("audit", trace, "--weights", write("a,1\nb,2\n", "weights"))
    assert "OPT = 2" in ran.out and "ignored     column 'weight'" in ran.out
    assert "with weights" in ran.out and "unweighted" not in ran.out
