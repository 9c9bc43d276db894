"""Each documented form is read rightly with no option, and a file in none of them is refused."""

import io
import json
from pathlib import Path

import networkx as nx
import numpy as np
import oracle
import pandas as pd
import pytest
from reading import graph, opened, refusal

import certify
from certify.traces import values
from certify.traces.options import Options
from certify.traces.reader import read

LONG = "".join(f"{i},{i + 1}\n" for i in range(1, 9001))


@pytest.mark.parametrize(
    ("text", "arrivals"),
    [
        ("a b\nb\nc c\n", "a b|b|c"),
        ("a, b\nb, c\n", "a b|b c"),
        ("v1 v2\nv2 v3\n", "v1 v2|v2 v3"),
        ("u,v\nv1,v2\nv2,v3\n", "v1 v2|v2 v3"),
        ("u,v\nalice,bob\nbob,carol\n", "alice bob|bob carol"),
        ("i,j\nalice,bob\nbob,carol\n", "alice bob|bob carol"),
        ("server1,server2\ns1,s2\ns2,s3\n", "s1 s2|s2 s3"),
        ("job,server_a,server_b\n1,x,y\n2,y,z\n", "x y|y z"),
        ("Arrivals of May,\nu,v\n1,2\n2,3\n", "1 2|2 3"),
        ("sep=;\nTO;Time;FROM\nb;1;a\nc;2;b\n", "a b|b c"),
        ("| i1 | i2 |\n|---|---|\n| a | b |\n", "a b"),
        ("    u    v\n--  ---  ---\n 0  a    b\n", "a b"),
        ("j1 ['a', 'b']\nj2 ['b']\n", "a b|b"),
        ("1E+00,2\n2E+00,10\n1E+01,1\n", "1 2|2 10|10 1"),
        ("u,v\n#N/A,1\n1,#N/A\n2,n/a\n#Nodes: 2\n", "1|1|2"),
        ("hub a 3\nhub b 1\nhub c 1\n", "hub a|hub b|hub c"),
        ("i1,i2\na,b\ni1,i2\nb,c\n", "a b|b c"),
        ('i1,i2\n"a\nz",b\nb,c\n', "a\nz b|b c"),
        ("u,v,w\n1,2,0.5\n2,3,1\n", "1 2|2 3"),
        ("1 2 1\n2 3 1\n3 4 1\n", "1 2|2 3|3 4"),
        ("Sunflower,Rose,2020-01-01\nRose,Iris,2020-01-02\n", "Sunflower Rose|Rose Iris"),
        ("a b {}\nb c {'weight': 1, 'k': 2}\n", "a b|b c"),
        (",0,1\n0,5,6\n1,6,7\n", "5 6|6 7"),
        ('"","V1","V2"\n"1","a","b"\n"2","b",NA\n', "a b|b"),
        ("source;target\n1;2,0\n2;3,0\n3;\n", "1 2|2 3|3"),
        ("# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n", "0 1|1 2"),
        ("% sym weighted\n% 2 3 3\n1 2 3\n2 3 1\n", "1 2|2 3"),
        ("% bip unweighted\n% 3 2 2\n1 1 \n1 2 \n2 2 \n", "1 2|2"),
        ("offline,online\na,1\nb,2\nc,1\na,1\n", "a c|b"),
        ('id,neighbors\n1,"[1.0, np.int64(2)]"\n2,"c(2, 3)"\n3,3 4\n4,[]\n', "1 2|2 3|3 4|"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 3\n2 1 1\n1 2 1\n2 3 1\n", "2|1 3"),
        ("c---\np sp 3 2\na 1 2 7\na 2 3 7\n", "1 2|2 3"),
        ('["a", "b"]\n[]\n[1.0, null]\n', "a b||1"),
        ('{\n "neighbors": ["a", "b"]\n}\n{"neighbors": ["b"]}', "a b|b"),
        ("[1e+05, 2E+00]\n[100000, 2.0E+00]\n", "100000 2|100000 2"),
        ("(1, 2)\n(2, 3)\n", "1 2|2 3"),
        ("()\n(1, 2)\n(2,)\n", "|1 2|2"),
        ("set()\n{'a'}\n{'a', 'b'}\n", "|a|a b"),
        ("[]\n['a', 'b']\n", "|a b"),
        ('{"arrivals": [["a", "b"], ["b"]]}', "a b|b"),
        ('{"u": [1, 2], "v": [2, 3]}', "1 2|2 3"),
        ('{"online": 1, "offline": 1}\n{"online": 1, "offline": 2}\n', "1 2"),
        ("a\nb\na\n", "a|b|a"),
        ("10.0.0.1\n10.0.0.2\n", "10.0.0.1|10.0.0.2"),
        ("Gate 1\tGate 2\nGate 2\tGate 3\n", "Gate 1 Gate 2|Gate 2 Gate 3"),
        ("from,to\nParis (TX),Rome\nRome,a;b\n", "Paris (TX) Rome|Rome a;b"),
        ('"7",a\n"?","b,c"\n', "7 a|? b,c"),
        ("a1 a2\nb1 b2\na1 b1\n", "a1 a2|b1 b2|a1 b1"),
        ("node3 node4\nnode1 node2\n", "node3 node4|node1 node2"),
        ("team1,team2\nAjax,Bern\nBern,Lyon\n", "Ajax Bern|Bern Lyon"),
        ("team1,team2\nteam2,team3\n", "team1 team2|team2 team3"),
        ("a b\nNA\nb -1\n", "a b||b"),
        ("0 1\n1 2\n", "0 1|1 2"),
        ("-2 3\n3 -4\n", "-2 3|3 -4"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0) (0, 1)|(0, 1) (1, 1)"),
        ("t,u,v\n9,a,b\n3,b,c\n", "a b|b c"),
        ("# the neighbours\na b\n#a remark\nb c\n", "a b|b c"),
        ("neighbors\na;b\nNew York\n", "a b|New York"),
        ("t neighbors\n0 frozenset({'a', 'b'})\n1 frozenset()\n", "a b|"),
        ("neighbors\n2:1\n2:3\ninteger(0)\n", "2 1|2 3|"),
        ('online,offline\np,"[1, 2]"\nq,[2]\n', "1 2|2"),
        ('0,"[1, 2]"\n1,"[2, 3]"\n', "1 2|2 3"),
        ("c(1, 2)\nc(2, NA)\n", "1 2|2"),
        ("[a, b]\n[b, null]\n[c, nil]\n", "a b|b|c"),
        ("array([[0, 1],\n       [1, 2]])\n", "0 1|1 2"),
        ("{'neighbors': ('a', 'b')}\n{'neighbors': ('b',)}\n", "a b|b"),
        ('[{"u": 1, "v": 2}, {"v": 3}, {"u": 2}]', "1 2|3|2"),
        ('[[1, 2, {"weight": 3}], [2, 3, {}]]', "1 2|2 3"),
    ],
)
def test_read_with_no_option(write, text, arrivals):
    assert graph(write(text)) == arrivals


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("a b\nb c\na c d\n", 3),
        (LONG + "1,2,3\n", 9001),
        (LONG.replace("\n", ",\n") + "1,2,3\n", 9001),
        ("u,v,weight\na,b,1\nb,c\n", 3),
        ('i1,i2\n"a,b\n', 2),
        ("i1,i2\n", None),
        ("i1,i2,matched,Matched\na,b,a,b\n", 1),
        ("i1,i2,matched\na,b,True\n", 2),
        ("i1,i2,matched\na,b,\nb,c,\n", 2),
        ("i1,i2,beta\na,b,1/0\n", 2),
        ("i1,i2,flow1,flow2\na,a,5,-4\n", 2),
        ("job,left_shoe,right_shoe,hat\n1,2,3,4\n", 1),
        ('{"neighbors": ["a"], "flow1": 1, "flow2": 1}', 1),
        ('{"neighbors": [], "flow": 1}', 1),
        ('{"neighbors": ["a"], "beta": NaN}', 1),
        ('{"neighbors": ["a"], "alpha": [1, 2]}', 1),
        ('{"neighbors": ["a"], "neighbors": ["b"]}', 1),
        ('{"neighbors": "ab"}', 1),
        ('{"neighbors": [true]}', 1),
        ('{"who": 1}\n{"who": 2}', 1),
        ('{"neighbors": [1]}\n{"online": 1, "offline": 2}', 2),
        ('[["a", "b"]] x', 1),
        ("[[0 1]\n ...\n [2 3]]\n", 1),
        ('{"a": ["b", "c"], "b": ["a"], "c": ["a"]}', None),
        ('{"format": "certify-trace", "version": 2}', 1),
        ('{"format": "certify-certificate"}', 1),
        ("p edge 2 1\ne 1 3\n", 2),
        ("p edge 2 2\ne 1 2\n", 1),
        ("%%MatrixMarket matrix array real general\n1 1\n1\n", 1),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 2\n%\n1 1\n1 4\n", 5),
        ("<?xml version='1.0'?>", None),
        (b"PK\x03\x04abcd", 1),
        (b"SQLite format 3\x00", 1),
        (b"alice bob\nbob carol\ncarol \x00\n", 3),
        (LONG.encode() * 4 + b"1,\xe9\n", 36001),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refused_even_if_not_strict(write, content, line):
    assert refusal(write(content), strict=False).line == line


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16", "utf-32", "utf-16-le"])
def test_the_documented_encodings(write, encoding):
    assert graph(write("from,to\nZürich,Šibenik\n".encode(encoding))) == "Zürich Šibenik"


def test_a_letter_that_is_cut_by_the_first_look_is_still_utf_8(write):
    for shift in "", "a", "aa":
        assert graph(write(f"{shift}東京 大阪\n" + "東京 大阪\n" * 30_000)).endswith("|東京 大阪")


def test_rows_that_end_where_their_neighbours_do(write):
    assert graph(write("0 8 7\n1 9\n2\n3 7 9\n"), columns="2,3") == "8 7|9||7 9"


def test_a_row_of_empty_cells_is_blank_and_na_is_degree_0(write):
    assert graph(write('"i1","i2"\n"a","b"\n,\nNA,NA\n"NA",b\n')) == "a b||NA b"


def test_a_list_that_is_too_long_to_hold_is_streamed(write, monkeypatch):
    rows = [{"neighbors": [i, i + 1], "beta": 0.1, "alpha": {i: 1e-7}} for i in range(300)]
    path = write(json.dumps(rows, indent=1))
    (whole,), _ = opened(path)
    monkeypatch.setattr(values, "MAX_VALUE", 1000)
    (streamed,), _ = opened(path)
    assert (streamed.neighbors, streamed.logs[-1].beta) == (whole.neighbors, "0.1")
    assert certify.Number(streamed.logs[-1].alpha[0]) == certify.Number("1e-7")
    for damage in json.dumps(rows)[:-1], json.dumps(rows).replace('"alpha"', '"beta"'):
        assert refusal(write(damage)).file


def test_the_account_of_a_reading(cli):
    reading = cli("audit", Path(__file__).parents[1] / "inputs/excel.csv", "--json").json["reading"]
    assert (reading["encoding"], reading["header"], reading["skipped"]) == (
        "UTF-8",
        1,
        {"blank": 1},
    )
    assert ["Weight" in label for label in reading["ignored"]] == [True]


@pytest.mark.parametrize("algorithm", ["half-half", "water-level"])
@pytest.mark.parametrize("names", ["abcde", "01234"])
def test_a_normalized_log(cli, write, tmp_path, algorithm, names):
    arrivals = [[names["abcde".index(v)] for v in word] for word in oracle.words("ab cd bd de e")]
    run = cli("run", write(json.dumps(arrivals)), "--algorithm", algorithm, "--duals").out
    records = list(map(json.loads, run.splitlines()[1:]))
    frame = pd.json_normalize(records)
    frame.to_csv(tmp_path / "log.csv", index=False)
    for source in frame, tmp_path / "log.csv":
        result = certify.audit(source, steps="all")
        assert result.verified
        assert (result.checked["duals"], result.dual) == ("claimed", certify.audit(records).dual)
    frame.loc[2, f"alpha.{names[3]}"] = "0"
    assert certify.audit(frame).first_failure.step == 3


def test_a_long_file_reads_the_same_on_the_fast_and_the_slow_path(write):
    rows = [(str(i % 977), str(i % 1013)) for i in range(30_000)]
    rows[::7] = [row[:1] for row in rows[::7]]
    lines = [" ".join(row) for row in rows]
    lines[20_000:20_000] = ["# a remark", ""]
    batches, reading = read(write("\n".join(lines)))
    found = [arrival for batch in batches for arrival in batch.arrivals()]
    assert [names for _, names, _ in found] == [tuple(dict.fromkeys(row)) for row in rows]
    assert (found[-1][0], reading.skipped) == (30_002, {"comment": 1, "blank": 1})


def test_json_lines_read_the_same_on_the_fast_and_the_slow_path(write):
    rows = [[i % 977, str(i % 1013)] for i in range(60_000)]
    rows[::7] = [row[:1] for row in rows[::7]]
    for at, odd in enumerate([[], ['a"b', "é"], [1.0, None], ["", "x"], [5, "5", 6]], 1):
        rows[9000 * at] = odd
    lines = [json.dumps({"neighbors": row}) for row in rows]
    lines[55_000:55_000] = ["# a remark", ""]

    def found(text, **options):
        batches, _ = read(write(text), Options.of(**options))
        return [arrival for batch in batches for arrival in batch.arrivals()]

    assert found("\n".join(lines)) == found("\n ".join(lines))
    assert found("\n".join(lines))[-1][:2] == (60_002, ("402", "232"))
    assert not any("232" in names for _, names, _ in found("\n".join(lines), missing="232"))
    with pytest.raises(certify.CertifyError, match="line 8001: "):
        certify.audit(write("\n".join([*lines[:8000], '{"neighbors": [1, 2, 3]}'])))


def test_a_json_list_on_one_long_line(write):
    rows = [[f"left{i}", f"right{i}"] for i in range(60_000)]
    assert graph(write(json.dumps(rows))) == "|".join(map(" ".join, rows))


FRAME = pd.DataFrame(
    {"source": [1, 2, 3, 1], "target": [2, 3, None, 3], "matched": [1, 3, None, None]}
)


@pytest.mark.parametrize(
    "save",
    [
        pd.DataFrame.to_csv,
        lambda frame: frame.to_csv(index=False, quoting=1),
        lambda frame: frame.to_csv(sep=";", decimal=",", na_rep="NA"),
        lambda frame: frame[["matched", "target", "source"]].to_csv(sep="\t"),
        lambda frame: frame.to_string(),
        lambda frame: frame.to_json(orient="records", lines=True),
        *(lambda f, o=o: f.to_json(orient=o) for o in ("records", "columns", "index", "split")),
        lambda frame: json.dumps(frame.to_dict("records")),
    ],
)
def test_what_pandas_writes(write, save):
    result = certify.audit(write(save(FRAME)))
    assert (result.verified, result.offline, result.matched, result.warnings) == (True, 3, 2, [])


@pytest.mark.parametrize(
    "rows",
    [
        FRAME,
        FRAME.astype("Int64").itertuples(),
        FRAME.to_records(),
        [r for _, r in FRAME.iterrows()],
    ],
)
def test_pandas_in_memory(rows):
    result = certify.audit(rows)
    assert (result.verified, result.offline, result.matched, result.warnings) == (True, 3, 2, [])


@pytest.mark.parametrize("options", [{}, {"delimiter": ","}, {"fmt": "%.1f"}])
@pytest.mark.parametrize("none", [-1, np.nan])
def test_what_numpy_writes(write, options, none):
    text = io.StringIO()
    np.savetxt(text, FRAME.fillna(none).to_numpy(), header="i1 i2 matched", **options)
    result = certify.audit(write(text.getvalue()))
    assert (result.verified, result.offline, result.matched, result.warnings) == (True, 3, 2, [])


def test_what_networkx_writes(write):
    cycle = nx.cycle_graph(7)
    nx.set_edge_attributes(cycle, 0.5, "weight")
    texts = (
        "\n".join(nx.generate_edgelist(cycle)),
        json.dumps(nx.node_link_data(cycle, edges="edges")),
    )
    for source in *map(write, texts, "ab"), cycle.edges, cycle.edges(data=True):
        result = certify.audit(source)
        assert (result.expected, result.warnings) == (oracle.expected(list(cycle.edges)), [])
