"""Ordinary files read right with no options, and doubtful ones never pass in silence."""

import io
import json
import random

import networkx as nx
import numpy as np
import oracle
import pandas as pd
import pytest

import certify
from certify.traces.model import Options
from certify.traces.reader import read


def graph(source, **options):
    """The arrivals as 'a b|b c', and the warnings."""
    batches, reading = read(source, Options.of(**options))
    return "|".join(" ".join(names) for b in batches for names in b.neighbors), reading.warnings


@pytest.mark.parametrize(
    ("text", "arrivals"),
    [
        ("a b\nb\nc c\n", "a b|b|c"),
        ("a\tb\nb c\n", "a b|b c"),
        ("a, b\nb, c\n", "a b|b c"),
        ("v1 v2\nv2 v3\n", "v1 v2|v2 v3"),
        ("i1 i2\ni3 i4\n", "i1 i2|i3 i4"),
        ("u v\nv w\n", "u v|v w"),
        ("u,v\nv1,v2\nv2,v3\n", "v1 v2|v2 v3"),
        ("u,v\nalice,bob\nbob,carol\n", "alice bob|bob carol"),
        ("i,j\nalice,bob\nbob,carol\n", "alice bob|bob carol"),
        ("server1,server2\ns1,s2\ns2,s3\n", "s1 s2|s2 s3"),
        ("job,server_a,server_b\n1,x,y\n2,y,z\n", "x y|y z"),
        ("Arrivals of May,\nu,v\n1,2\n2,3\n", "1 2|2 3"),
        ("sep=;\nTO;Time;FROM\nb;1;a\nc;2;b\n", "a b|b c"),
        ("| i1 | i2 |\n|---|---|\n| a | b |\n", "a b"),
        ("1E+00,2\n2E+00,10\n1E+01,1\n", "1 2|2 10|10 1"),
        ("u,v\n#N/A,1\n1,#N/A\n2,n/a\n#Nodes: 2\n", "1|1|2"),
        ("hub a 3\nhub b 1\nhub c 1\n", "hub a|hub b|hub c"),
        ("i1,i2\na,b\ni1,i2\nb,c\n", "a b|b c"),
        ('i1,i2\n"a\nz",b\nb,c\n', "a\nz b|b c"),
        ("u,v,w\n1,2,0.5\n2,3,1\n", "1 2|2 3"),
        ("1 2 1\n2 3 1\n3 4 1\n", "1 2|2 3|3 4"),
        ("a b 1700000000\nb 1700000001\n", "a b|b"),
        ("Sunflower,Rose,2020-01-01\nRose,Iris,2020-01-02\n", "Sunflower Rose|Rose Iris"),
        ("a b {}\nb c {'weight': 1, 'k': 2}\n", "a b|b c"),
        (",0,1\n0,5,6\n1,6,7\n", "5 6|6 7"),
        ('"","V1","V2"\n"1","a","b"\n"2","b",NA\n', "a b|b"),
        ('"V1" "V2"\n"1" "a" "x \\"y"\n"2" "b" "a"\n', 'a x "y|b a'),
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
        ('{"j0": ["a", "b"], "j1": ["b"]}', "a b|b"),
        ('{"online": 1, "offline": 1}\n{"online": 1, "offline": 2}\n', "1 2"),
    ],
)
def test_read_with_no_options(write, text, arrivals):
    assert graph(write(text)) == (arrivals, [])


def test_windows_1252(write):
    assert graph(write("from,to\nZürich,Šibenik\n".encode("cp1252"))) == ("Zürich Šibenik", [])


@pytest.mark.parametrize(
    ("text", "words", "options", "settled"),
    [
        ("0,1\n5,6\n6,7\n", "--header", {"header": True}, "5 6|6 7"),
        ("home,away\nAjax,Bern\nBern,Lyon\n", "--header", {"header": True}, "Ajax Bern|Bern Lyon"),
        ("from to\nto be\n", "--no-header", {"header": False}, "from to|to be"),
        ("x9 y\n1 2\n", "--no-header", {"header": False}, "x9 y|1 2"),
        ("Experiment 1\n\na b\nb c\n", "--header", {"header": True}, "a b|b c"),
        ("4 3\n1 2\n2 3\n3 4\n", "size", {"header": True}, "1 2|2 3|3 4"),
        ("1 2 5\n2 3 2\n3 1 9\n", "--columns", {"columns": (1, 2)}, "1 2|2 3|3 1"),
        ("a b 0,5\nb c 1,5\n", "--separator", {"separator": "space"}, "a b|b c"),
        ("US,NA\nUS,CA\n", "--missing", {"missing": []}, "US NA|US CA"),
        ("1 -1\n1 2\n", "--missing", {"missing": ["-1"]}, "1|1 2"),
        ("from,to\np,a\np,b\nq,b\nq,c\nr,c\nr,d\n", "--layout", {"layout": "edges"}, "a b|b c|c d"),
        (
            "arrival,neighbor\n1,a\n1,b\n2,a\n",
            "--layout",
            {"layout": "edges", "columns": (1, 2)},
            "a b|a",
        ),
        ("from,to,u,v\n9:00,9:30,a,b\n", "--columns", {"columns": ["u", "v"]}, "a b"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n",
            "--layout",
            {"layout": "edges"},
            "2",
        ),
    ],
)
def test_two_readings_get_a_warning_and_an_option(write, text, words, options, settled):
    assert words in " ".join(graph(write(text))[1])
    arrivals, warnings = graph(write(text), **options)
    assert arrivals == settled
    assert words not in " ".join(warnings)


LONG = "".join(f"{i},{i + 1}\n" for i in range(9000))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("u,v,chosen\na,b,a\nb,c,c\n", "'chosen' looks like a decision"),
        ("i1,i2,out\na,b,a\nb,c,c\n", "'out' looks like a decision"),
        ("u,v,y_u,y_v\na,b,0.9,0.9\n", "'y_u' looks like a decision or a dual"),
        ("a b a\nb c c\n", "looks like the run's decisions"),
        ("1 2 0.5 0.5\n2 3 0.9 0.1\n", "may hold flows or duals"),
        ("online,offline,matched\n1,a,1\n", "'matched' looks like a decision"),
        ('[["a", "b", "a"]]', "third place"),
        ('{"neighbors": ["a", "b"], "action": "a"}', "'action' looks like a decision"),
        ('{"neighbors": ["a", "b"], "log": {"alpha": 9}}', "'log.alpha' looks like"),
        ("i1,i2,alpha,beta\na,b,nan,1\n", "NaN"),
        ("i1,i2,other\na,b,c\nc,d,a\n", "third neighbour"),
        ('0,"[1, 2]"\n1,"[2, 3]"\n', "was read as one name"),
        ("u,v,f1,f2\na,b,0.9,0.9\n", "may hold flows or duals"),
        ("from,to\na,b\nTotal,1\n", "line 3 looks like a total"),
        ("a->b\nb->c\n", "was read as one name"),
        ("u=1 v=2\nu=2 v=3\n", "was read as one name"),
        ("x #tag\n#tag y\n", "skipped as comments"),
        ("from,to\nOld\u00a0Town,b\nOld Town,b\n", "two vertices"),
        ("% sym unweighted\n% 5 3 3\n1 2\n", "5 rows are announced"),
        ("2\n1 None\n7 3\n", "may give the graph's size"),
        ("20 30\n" + "".join(f"{i} {i + 1}\n" for i in range(20)), "may give the graph's size"),
        ("3 2\nv1 v2\nv2 v3\n", "may give the graph's size"),
        ("j,i\n0,5\n0,1\n1,1\n1,2\n2,2\n2,0\n", "look like edges"),
        ("o1 j1\no1 j2\no1 j3\no2 j1\no3 j2\no4 j3\no4 j4\n", "look like edges"),
        ("100 1\n100 2\n1 101\n1 102\n101 3\n2 102\n", "look like edges"),
        (LONG + "Total,9000\n", "line 9001: 'Total'"),
        (LONG + "3.0,4\n", "line 9001: '3.0'"),
    ],
    ids=lambda text: text[:30],
)
def test_warned(write, text, words):
    assert words in " ".join(graph(write(text))[1])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a b c\nd e f\n", "line 1: .*three neighbours"),
        (LONG + "1 2\n", "line 9001: .*one name or several"),
        (LONG + "1,2,3\n", "line 9001: .*three neighbours"),
        (LONG.replace("\n", ",\n") + "1,2,3\n", "line 9001: .*three neighbours"),
        ("a b 0.5\nb c 0.7\n" * 4000 + "a b c\n", "line 8001: .*three neighbours"),
        ("e 1 2\ne 2 3\n", "--columns 2,3"),
        (",a,b,c\nj1,1,1,0\nj2,0,1,1\n", "matrix"),
        ("arrival 0: 8 7\narrival 1: 7 9\n", "--columns 3,4"),
        ("job j0 8 7\njob j1 7 9\njob j2 1 9\n", "--columns 3,4"),
        ("1,2\n#REF!,3\n", "line 2: #REF! is a spreadsheet's error"),
        ("a\nv1 v2\nb c\n", "line 2: this looks like a header"),
        ("a,b\nb,c\nc d\nd,e\n", "line 3: .*one name or several"),
        ('i1,i2\n"a,b\n', "line 2: a quote is not closed"),
        ("id neighbors\n1 a b\n2 b c\n", "line 2: .*three neighbours"),
        ("i1,i2\n", "only a header"),
        ("i1,i2,matched,Matched\na,b,a,b\n", "two columns mean"),
        ("i1,i2,matched\na,b,True\n", "not true or false"),
        ("i1,i2,beta\na,b,1/0\n", "line 2: beta: .*zero"),
        ("i1,i2,flow1,flow2\na,a,5,-4\n", "do not agree"),
        ('{"neighbors": ["a"], "flow1": 1, "flow2": 1}', "absent neighbour"),
        ('{"neighbors": [], "flow": 1}', "absent neighbour"),
        ('{"neighbors": ["a"], "beta": NaN}', "NaN"),
        ('{"neighbors": ["a"], "alpha": [1, 2]}', "2 values for 1"),
        ('{"neighbors": ["a"], "neighbors": ["b"]}', "appears twice"),
        ('{"neighbors": "ab"}', "must be a list"),
        ('{"neighbors": [true]}', "cannot be the name"),
        ('{"who": 1}\n{"who": 2}', "none of the keys"),
        ('[["a", "b"]] x', "text follows"),
        ('{"format": "certify-trace", "version": 2}', "version 2"),
        ('{"format": "certify-certificate"}', "certify check"),
        ("p edge 2 1\ne 1 3\n", "line 2: .*outside"),
        ("%%MatrixMarket matrix array real general\n1 1\n1\n", "coordinate"),
        ("<?xml version='1.0'?>", "edge list"),
        (b"PK\x03\x04abcd", "spreadsheet"),
        (b"alice bob\nbob carol\ncarol \x00\n", "line 3: .*zero byte"),
        ("é b\n".encode() + b"\xe9 c\n", "line 2: .*not UTF-8"),
        (b"\x1f\x8b\x08\x00\x00\x00", "damaged or cut short"),
    ],
    ids=lambda text: str(text[:30]),
)
def test_refused(write, content, words):
    with pytest.raises(certify.CertifyError, match=words):
        graph(write(content))


def test_rows_that_end_where_their_neighbours_do(write):
    assert graph(write("0 8 7\n1 9\n2\n3 7 9\n"), columns="2,3") == ("8 7|9||7 9", [])
    with pytest.raises(certify.CertifyError, match=r"line 3: .*cut short"):
        graph(write("0 8 7\n1 9 8\n2 7"), columns="2,3")


def test_an_empty_row_is_noted_and_na_is_degree_0(write):
    result = certify.audit(write('"i1","i2"\n"a","b"\n,\nNA,NA\n'))
    assert (result.arrivals, result.offline, result.warnings) == (2, 2, [])
    assert "write NA in it for degree 0" in result.reading.describe()


@pytest.mark.parametrize("arrivals", [30, 300, 3000])
def test_random_traces_with_no_header_raise_no_doubt(write, arrivals):
    for seed in range(20):
        for offline in arrivals // 3, arrivals, arrivals * 100:
            rng = random.Random(seed)
            rows = [rng.sample(range(offline), 2) for _ in range(arrivals)]
            assert graph(write("".join(f"{a} {b}\n" for a, b in rows)))[1] == []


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
    with pytest.raises(certify.CertifyError, match=r"line 8001: .*three neighbours"):
        certify.audit(write("\n".join([*lines[:8000], '{"neighbors": [1, 2, 3]}'])))


def test_a_json_list_on_one_long_line(write):
    rows = [[f"left{i}", f"right{i}"] for i in range(60_000)]
    assert graph(write(json.dumps(rows)))[0] == "|".join(map(" ".join, rows))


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
