"""The files in tests/misread/. Each stands for a kind, so each has a second member here."""

import io
import json
import pickle
import tarfile
from pathlib import Path

import pytest
from test_reading import graph

import certify

MISREAD = Path(__file__).parent / "misread"
SEVEN = 7, 7, 7, "6.0312"
ONE = 1, 2, 1, "1.0000"


def figures(result):
    assert result.verified
    return result.arrivals, result.offline, result.optimum, f"{result.primal:.4f}"


@pytest.mark.parametrize(
    ("name", "options", "right"),
    [
        ("sets-in-last-column.tsv", {}, SEVEN),
        ("sets.csv", {}, (8, 7, 7, "6.0312")),
        ("numpy-arrays.csv", {}, SEVEN),
        ("tensors.csv", {}, SEVEN),
        ("dict-in-cell.csv", {"algorithm": "water-level"}, ONE),
        ("numpy-floats.csv", {}, ONE),
        ("r-vectors.csv", {}, (3, 3, 2, "2.0000")),
        ("node-link-bipartite.json", {"layout": "edges"}, (3, 4, 3, "3.0000")),
        ("size-line.txt", {"header": True}, (9, 7, 7, "6.7324")),
        ("both-directions.txt", {"once": True}, SEVEN),
        ("r-exponent.csv", {}, (3, 3, 3, "2.6250")),
        ("dict-of-lists.json", {}, SEVEN),
        ("key-left-out.json", {}, (3, 4, 3, "3.0000")),
        ("tuple-names.json", {}, (7, 6, 6, "5.6240")),
        ("two-separators.edges", {}, SEVEN),
        ("two-tabs.konect", {}, (3, 3, 3, "2.6250")),
        ("quoted-line-breaks.csv", {}, ONE),
    ],
)
def test_read(name, options, right):
    result = certify.audit(MISREAD / name, strict=True, **options)
    assert (figures(result), result.warnings) == (right, [])


def node_link(nodes, edges):
    links = [{"source": source, "target": target} for source, target in edges]
    return json.dumps({"nodes": nodes, "links": links})


SIDED = [{"id": name, "bipartite": int(name < "p")} for name in "abpqr"]
CYTOSCAPE = {"elements": {"edges": [{"data": {"source": "a", "target": "b"}}], "nodes": []}}


@pytest.mark.parametrize(
    ("text", "options", "arrivals"),
    [
        ("t neighbors\n0 frozenset({'a', 'b'})\n1 frozenset()\n", {}, "a b|"),
        ("frozenset({0, 1})\nfrozenset({1})\n", {}, "0 1|1"),
        ('id,nbrs\n0,"array([0, 1], dtype=int32)"\n1,[2.]\n', {}, "0 1|2"),
        ("nbrs\n\"tensor([0., 1.], device='cuda:0')\"\n", {}, "0 1"),
        ('neighbors\n"[Node(1), Server(1)]"\n', {}, "Node(1) Server(1)"),
        ("u,v\nnp.int64(1),2\nnp.int64(2),3\n", {}, "1 2|2 3"),
        ('neighbors\n"c(""a"", ""b"")"\ncharacter(0)\nb\n', {}, "a b||b"),
        ("neighbors\n2:1\n2:3\ninteger(0)\n", {}, "2 1|2 3|"),
        ("array([[0, 1],\n       [1, 2]])\n", {}, "0 1|1 2"),
        ("{'neighbors': ('a', 'b')}\n{'neighbors': ('b',)}\n", {}, "a b|b"),
        ('online,offline\np,"[1, 2]"\nq,[2]\n', {}, "1 2|2"),
        (node_link(SIDED, ["aq", "bq", "bp"]), {"layout": "edges"}, "b|a b|"),
        (node_link([], [(["a", 1], ["a", 2])]), {}, "('a', 1) ('a', 2)"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", {}, "(0, 0) (0, 1)|(0, 1) (1, 1)"),
        (json.dumps(CYTOSCAPE), {}, "a b"),
        ("3 3 2\n1 2 0.5\n2 3 0.5\n", {"header": True}, "1 2|2 3"),
        ("0,1\n0,1\n1,2\n", {"header": True}, "0 1|1 2"),
        ("a b\nb c\nb a\na b\nc b\nb a\nd\n", {"once": True}, "a b|b c|a b|d"),
        ("1 2\n1100000 3\n1.1e+06 2\n", {}, "1 2|1100000 3|1100000 2"),
        ('{"step": [1, 2], "nbrs": [["a"], ["a", "b"]]}', {}, "a|a b"),
        ('[{"to": 2}, {"from": 1, "to": 2}, {}]', {}, "2|1 2|"),
        ("1\t2 0.5\n2\t3 0.25\n", {}, "1 2|2 3"),
        ("% bip unweighted\n1\t\t1\n1 \t2\n", {}, "1 2"),
        ('note;u;v\n"x, y\nz, w\nq, r";a;b\n', {}, "a b"),
        ("from      to\n--------  ---\nNew York  Ulm\n", {}, "New York Ulm"),
    ],
)
def test_others_of_these_kinds_are_read(write, text, options, arrivals):
    assert graph(write(text), **options) == (arrivals, [])


def test_an_exponent_is_an_integer_past_the_sample_too(write):
    text = "".join(f"{i},{i + 1}\n" for i in range(9000)) + "1e+05,100000\n"
    arrivals, warnings = graph(write(text))
    assert (arrivals.rpartition("|")[2], warnings) == ("100000", [])


@pytest.mark.parametrize(
    "cells",
    [
        '"OrderedDict({0: Fraction(1, 2), 1: np.float32(0.5)})"',
        '"tensor([0.5000, 0.5000], grad_fn=<AddBackward0>)"',
        '"c(`0` = 0.5, `1` = 0.5)"',
        "Decimal('0.5')",
    ],
)
def test_printed_flows(write, cells):
    result = certify.audit(write(f"i1,i2,flow\n0,1,{cells}\n"), strict=True)
    assert (result.verified, result.algorithm, result.matched) == (True, "water-level", 1)


MATRIX = "%%MatrixMarket matrix coordinate {} general\n"
# For each file: the rule that it breaks, words of the doubt, how many arrivals are read, and
# another file of its kind.
DOUBTED = {
    "metis.graph": ("counts", "graph's size", 6, "4 3\n2\n1 3\n2 4\n3\n"),
    "logging-prefix.log": ("names", "read as one name", 3, "DEBUG:sim:1,2\nINFO:sim:2,3\n"),
    "sizes-on-two-lines.txt": ("counts", "lines 1 and 2", 11, "3\n2\n1,2\n2,3\n"),
    "size-line.txt": ("counts", "graph's size", 10, "3 2\n1 2\n2 3\n"),
    "snap-cut-short.txt": ("counts", "rows are announced", 4, "% edges = 3\na,b\n"),
    "both-directions.txt": ("graph", "both ways", 14, "[[1, 2], [2, 3], [2, 1], [3, 2]]"),
    "keys-sorted-as-text.json": ("counts", "do not rise", 12, '{"j10": ["a"], "j9": ["b"]}'),
    "resumed-log.csv": ("counts", "do not rise", 6, '{"step": 1, "nbrs": ["a"]}\n' * 2),
    "explicit-zero.mtx": ("graph", "is 0", 2, MATRIX.format("complex") + "1 2 1\n1 1 -.0 0\n"),
    "hash-row.csv": ("rows", "as comments", 1, "a b\n%rate b\nb c\n"),
    "units-row.csv": ("rows", "units", 6, "u,v,time\nid,id,s\na,b,1\nb,c,2\nc,a,3\n"),
    "multiplicity.konect": ("columns", "repeated edges", 2, "% asym positive\n1 2 1 9\n2 3 4 9\n"),
}


@pytest.mark.parametrize("name", DOUBTED)
def test_doubted(name, write):
    rule, words, arrivals, other = DOUBTED[name]
    assert certify.audit(MISREAD / name).arrivals == arrivals
    for path in MISREAD / name, write(other):
        result = certify.audit(path)
        assert any(doubt.rule == rule and words in doubt.cause for doubt in result.reading.doubts)
        assert result.warnings == list(map(str, result.reading.doubts))
        with pytest.raises(certify.CertifyError, match="--strict"):
            certify.audit(path, strict=True)


REFUSED = {
    "igraph.gml": ("GML.*edge list", "# made by hand\ngraph [\n  node [ id 0 ]\n]\n"),
    "graph6.g6": ("graph6.*edge list", "Fr_?W\n"),
    "adjacency-floats.csv": ("matrix of 0 and 1", "[[0, 1, 1], [1, 0, 0], [1, 0, 0]]"),
    "value-missing.mtx": ("a value is missing", MATRIX.format("complex") + "1 2 2\n1 1 1 1\n1 2 1"),
    "wrong-side.asn": ("'n' line", "p asn 3 1\nn 1\nn 2\na 1 2 5\n"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name, write):
    words, other = REFUSED[name]
    for path in MISREAD / name, write(other):
        with pytest.raises(certify.CertifyError, match=words):
            certify.audit(path)


def tar():
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.add(MISREAD / "sets.csv", "sets.csv")
    return packed.getvalue()


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (tar(), "a tar archive"),
        (b"ARROW1\0\0\xff\xff\xff\xff", "a Feather"),
        (b"SQLite format 3\0", "an SQLite database"),
        *((pickle.dumps([(0, 1)], protocol), "a pickle") for protocol in range(6)),
    ],
    ids=range(9),
)
def test_a_binary_file_is_named(write, content, kind):
    with pytest.raises(certify.CertifyError, match=f"this is {kind}.*export it as CSV"):
        certify.audit(write(content))


def verify(cli, table):
    return cli("verify", "claim-4", "--ratio", "0.7177", "--alpha", table)


def test_alpha_tables(cli):
    assert verify(cli, MISREAD / "alpha-other-header.csv").code == 0
    assert verify(cli, MISREAD / "alpha-savetxt.txt").code == 1
