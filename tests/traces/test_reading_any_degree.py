"""Arrivals of any degree: every source delivers them, and a matrix is refused."""

import json
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import arrivals, opened, refusal, table

from certify import CertifyError
from certify.traces.arrivals import MAX_DEGREE, refuse_above

LISTS = {"layout": "lists"}
ROWS = [["a", "b", "c"], ["b"], ["c", "d", "e", "a"]]
EDGES = [(f"j{j}", name) for j, row in enumerate(ROWS) for name in row]


def json_lines(values):
    return "".join(json.dumps(value) + "\n" for value in values)


def bipartite():
    graph = nx.Graph()
    graph.add_nodes_from("abcde", bipartite=1)
    graph.add_nodes_from(["j0", "j1", "j2"], bipartite=0)
    graph.add_edges_from(EDGES)
    return graph


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (json.dumps(ROWS), {}),
        (json_lines(ROWS), {}),
        (json_lines(ROWS), LISTS),
        (json_lines({"neighbors": row} for row in ROWS), {}),
        (json_lines({f"i{n}": v for n, v in enumerate(row, 1)} for row in ROWS), {}),
        (json_lines([0.5, *row] for row in ROWS), {"columns": "2-"}),
        (json.dumps(dict(zip(["j1", "j2", "j3"], ROWS, strict=True))), LISTS),
        ("".join(f"{row}\n" for row in ROWS), {}),
        ("id,neighbors\n" + "".join(f'{n},"{row}"\n' for n, row in enumerate(ROWS)), {}),
        ("id,neighbors\n1,a b c\n2,b\n3,c d e a\n", LISTS),
        ("neighbors\n" + table(ROWS), {}),
        ("# i1 i2 i3 i4\n" + table(ROWS), {}),
        ("# i1 i2 i3 i4 i5 i6\n" + table(ROWS), {}),
        ("i1,i2,i3,i4\na,b,c,\nb,,,\nc,d,e,a\n", {}),
        (",0,1,2,3\n0,a,b,c,\n1,b,,,\n2,c,d,e,a\n", {}),
        ("i2,i1,t,i3,i4\nb,a,1,c,\n,b,2,,\nd,c,3,e,a\n", {}),
        ("p,q,r,s,kind\na,b,c,,x\nb,,,,y\nc,d,e,a,x\n", {"columns": "p,q,r,s"}),
        ("7 a b c\n8 b\n9 c d e a\n", {"columns": "2,3,4,5"}),
        (table(ROWS), LISTS),
        (table(ROWS, ", "), LISTS),
        (table(ROWS, "\t"), LISTS),
        ("a;b;c;\nb;;;\nc;d;e;a\n", LISTS),
        ("a b c\nb ? b\n\nc d e a\n", {**LISTS, "missing": "?"}),
        ("# each row lists neighbours\n" + table(ROWS), LISTS),
        ("# i1 i2\n" + table(ROWS), LISTS),
        ("id neighbors\n1 a b c\n2 b\n3 c d e a\n", LISTS),
        ("online offline\nj a b c\nk b\nl c d e a\n", LISTS),
        ("j1: a b c\nj2: b\nj3: c d e a\n", {"columns": "2-"}),
        (table(EDGES), {"layout": "edges"}),
        (table([("online", "offline"), *EDGES], ","), {}),
        (json.dumps(EDGES), {"layout": "edges"}),
        ("% bip unweighted\n" + table(EDGES), {}),
    ],
    ids=lambda value: str(value)[:40],
)
def test_every_form_of_one_graph(write, text, options):
    assert arrivals(write(text), **options) == ROWS


def test_objects_in_memory():
    assert arrivals(ROWS) == arrivals(map(tuple, ROWS)) == ROWS
    padded = [row + [None] * (4 - len(row)) for row in ROWS]
    assert arrivals(pd.DataFrame(padded)) == arrivals(pd.DataFrame({"neighbors": ROWS})) == ROWS
    assert arrivals(pd.DataFrame(padded[1:])) == ROWS[1:]
    assert arrivals(np.array([[4, 1, 2], [2, 3, 5]])) == [["4", "1", "2"], ["2", "3", "5"]]
    assert arrivals(bipartite(), ["j0", "j1", "j2"]) == ROWS


def test_node_link_data_whose_links_start_offline(write):
    path = write(json.dumps(nx.node_link_data(bipartite(), edges="edges")))
    assert list(map(set, arrivals(path, layout="edges"))) == list(map(set, ROWS))
    with pytest.raises(CertifyError, match="say --layout edges"):
        opened(path, **LISTS)


MATRIX = "%%MatrixMarket matrix coordinate pattern general\n2 5 4\n2 1\n1 5\n2 3\n2 4\n"


def test_matrices_and_assignment_problems(write):
    assert arrivals(write(MATRIX)) == [["5"], ["1", "3", "4"]]
    assert arrivals(write("p asn 4 3\nn 1\na 1 2 9\na 1 3 9\na 1 4 9\n")) == [["2", "3", "4"]]


def test_lists_of_integers_with_gaps_and_floats(write):
    assert arrivals(write("4,7,2.0\n7,1,\nNA\n2,4,1.0\n"), **LISTS) == [
        ["4", "7", "2"],
        ["7", "1"],
        [],
        ["2", "4", "1"],
    ]


@pytest.mark.parametrize("degree", [3, 5, 12])
@pytest.mark.parametrize("size", [(30, 20), (300, 15), (9000, 5000)])
def test_what_generate_writes_raises_no_doubt(cli, write, degree, size):
    command = "generate", "random", "-n", size[0], "--offline", size[1], "--degree", degree
    plain, native = cli(*command, "--format", "plain").out, cli(*command).out
    rows = [line.split() for line in plain.splitlines()[1:]]
    assert arrivals(write(plain)) == arrivals(write(native)) == rows
    assert arrivals(write(table(rows)), **LISTS) == arrivals(write(json.dumps(rows))) == rows


def test_structured_lists_raise_no_doubt(cli, write):
    hard = cli("generate", "lower-bound", "--degree", 3, "--phases", 3, "--format", "plain").out
    triangle = table(range(first, 12) for first in range(12))
    windows = table(range(first, first + 3) for first in range(12))
    for text in hard.partition("\n")[2], triangle, windows:
        assert arrivals(write(text), **LISTS) == [line.split() for line in text.splitlines()]


@pytest.mark.parametrize(
    "rows",
    [
        [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
        [[0, 0, 3, 7], [2, 0, 0, 5], [0, 4, 6, 0]],
        [[1, 2, 3, 2], [4, 2, 5, 5], [6, 1, 3, 6]],
        [[1, 2, 0.5], [2, 3, 1.5]],
        [[1, 2, "buy"], [2, 3, "sell"]],
        [[n, n + 1, 1] for n in range(2, 9)],
    ],
)
def test_lists_that_hold_something_else_are_refused(write, rows):
    assert "--columns" in refusal(write(json_lines(rows))).cause
    assert "--columns" in refusal(write(table(rows)), **LISTS).cause


@pytest.mark.parametrize(
    "text", ["a b c\nd e f\n", "a b\nb c\na c d\n", "a b c\nb c d\na\nc d e f\n", "i1,i2\na,b,c\n"]
)
def test_a_plain_row_of_three_is_refused_and_lists_are_offered(write, text):
    with pytest.raises(CertifyError, match=r"--layout lists, .* --algorithm water-level"):
        opened(write(text))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a b c\n", {"layout": "edges", "columns": "1,2,3"}),
        ("i1,i2,i3\na,b,c\na,b,c,d\n", {}),
        ("a,b,c\nb,c\nc d\n", LISTS),
        ("online,offline\n1,a\n1,b\n", LISTS),
        ("% bip\n1 5\n1 6\n", LISTS),
        (MATRIX, LISTS),
        ('{"neighbors": [1, 2, 3]}', {"columns": "2-"}),
        ('{"neighbors": [1, 2], "flow1": 0, "flow2": 0, "flow3": 1}', {}),
    ],
)
def test_refused(write, text, options):
    assert refusal(write(text), **options).cause


@pytest.mark.parametrize(
    "text",
    [
        '{"neighbors": ["a", "b", "c"], "flow": [0.1, 0.2, 0.3], "alpha": 0.5}',
        '{"neighbors": ["a", "b", "c"], "flow": {"c": 0.3, "a": 0.1, "b": 0.2}, "alpha": 0.5}',
        '{"neighbors": ["a", "b", "c"], "flow1": 0.1, "flow2": 0.2, "flow3": 0.3, "alpha": 0.5}',
        "i1,i2,i3,i4,flow1,flow2,flow3,flow4,alpha\na,,b,c,0.1,,0.2,0.3,0.5\n",
        "i0,i1,i2,flow0,flow1,flow2,alpha0,alpha1,alpha2\na,b,c,0.1,0.2,0.3,0.5,0.5,0.5\n",
        "i1,i2,i3,flow_i3,flow_i2,flow_i1,alpha\na,b,c,0.3,0.2,0.1,0.5\n",
        'flow,alpha,i1,i2,i3,i4\n"[0.1, 0.2, 0.3, 0]",0.5,a,b,c\n',
        'neighbors,flow,alpha\na;b;c,"[0.1, 0.2, 0.3]",0.5\n',
    ],
)
def test_logged_values_line_up_with_three_neighbours(write, text):
    (batch,), reading = opened(write(text))
    assert (list(batch.neighbors), reading.doubts) == ([("a", "b", "c")], ())
    assert (batch.logs[0].flow, batch.logs[0].alpha) == (("0.1", "0.2", "0.3"), ("0.5",) * 3)


def test_columns_past_the_ninth_and_a_decision(write):
    header = [f"{field}{n}" for field in ("i", "alpha") for n in range(1, 13)]
    row = [*"abcdefghijkl", *map(str, range(12))]
    (batch,), _ = opened(write(table([[*header, "matched"], [*row, "k"]], ",")))
    assert batch.neighbors[0] == tuple(row[:12])
    assert (batch.logs[0].alpha, batch.logs[0].matched) == (tuple(row[12:]), "k")


def test_a_header_may_name_a_custom_algorithm(write):
    text = '{"format": "certify-trace", "algorithm": "custom"}\n{"neighbors": [1]}\n'
    assert opened(write(text))[1].algorithm == "custom"


@pytest.mark.parametrize("form", ["lists", "header", "json", "edges", "cell"])
def test_the_limit_on_the_degree(write, form):
    def star(degree):
        names = [f"v{n}" for n in range(degree)]
        text, options = {
            "lists": (table([names]), LISTS),
            "header": (table([["#", *(f"i{n + 1}" for n in range(degree))], names]), {}),
            "json": (json_lines([{"neighbors": names, "flow": dict.fromkeys(names[::-1], 0)}]), {}),
            "edges": (table(("j", name) for name in names), {"layout": "edges"}),
            "cell": ("neighbors\n" + f'"{names}"\n', {}),
        }[form]
        return arrivals(write(text), **options) == [names]

    assert star(MAX_DEGREE)
    with pytest.raises(CertifyError, match=r"30001 neighbours .* past the limit of 30000"):
        star(MAX_DEGREE + 1)


@pytest.mark.parametrize("separator", [" ", ",", None])
def test_long_files_read_right_on_the_fast_path(write, separator):
    rng = random.Random(3)
    rows = [[f"v{rng.randrange(90)}" for _ in range(rng.randint(1, 6))] for _ in range(20_000)]
    rows[9000], rows[14_000] = ["a.b", "c-d", "é"], ["v1", "?", "v2"]
    text = table(rows, separator) if separator else json_lines({"neighbors": r} for r in rows)
    batches, _ = opened(write(text), **({"columns": "1-", "missing": "?"} if separator else {}))
    rows[14_000] = ["v1", "v2"] if separator else rows[14_000]
    found = [(line, names) for batch in batches for line, names, _ in batch.arrivals()]
    assert found == [(line, tuple(dict.fromkeys(row))) for line, row in enumerate(rows, 1)]


@pytest.mark.parametrize(
    ("text", "line", "named"),
    [
        ("i1,i2,i3\na,b,\na,b,c\n", 3, "'c'"),
        ("[1, 2]\n[1, 2, 3, 4, 5]\n", 2, "'4'"),
        ("% bip\n2 1\n7 1\n7 2\n7 3\n", 3, "'7'"),
    ],
)
def test_refuse_above(write, text, line, named):
    (batch,), _ = opened(write(text))
    refuse_above(batch, 5, "too many")
    with pytest.raises(CertifyError, match=f"line {line}: .*{named}"):
        refuse_above(batch, 2, "too many")


def test_refuse_above_names_the_vertex_of_a_graph():
    (batch,), _ = opened(bipartite(), ["j1", "j0", "j2"])
    with pytest.raises(CertifyError, match="line 3: online vertex 'j2' has 4 neighbours"):
        refuse_above(batch, 3, "too many")
