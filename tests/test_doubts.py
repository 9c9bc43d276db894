"""Clean files raise no doubt, and every report shows the reading and its doubts."""

import random

import pytest
from test_reading import LONG, graph

import certify

CUT_SHORT = "# Edges: 3\na b\nb c\n"


@pytest.mark.parametrize(
    "text",
    [
        "a\nb\na\n",
        "alice\nbob\n",
        "10.0.0.1\n10.0.0.2\n",
        "i1,i2\nab,\nac,\n",
        "ab ac\nac bc\n",
        "0 2\n1 0\n2 1\n",
        "a b\nb a\n",
        "i1,i2\na,b\nb,a\nc,d\nd,c\n",
        "host:80 host:81\nhost:81 host:82\n",
        "http://x.org/?id=1 http://x.org/?id=2\nhttp://x.org/?id=2 http://x.org/?id=3\n",
        "Gate 1\tGate 2\nGate 2\tGate 3\n",
        "f(x) f(y)\nf(y) g(x)\n",
        "Paris (TX),Rome\nRome,Ulm\n",
        'u,v\n"[draft","*"\n"*","..."\n',
        "t,u,v\n1,a,b\n1,b,c\n2,c,d\n",
        "time,u,v\n9,a,b\n3,b,c\n",
        "# Nodes: 3 Edges: 2\n1 2\n# two more\n2 3\n",
        "% sym positive\n1 2 1\n2 3 1\n",
        "u,v,matched\n0,1,0\n0,1,1\n",
    ],
)
def test_clean(write, text):
    assert graph(write(text))[1] == []


def test_small_random_traces_are_seldom_taken_for_lists_of_both_ways(write):
    for seed in range(200):
        rng = random.Random(seed)
        rows = [tuple(rng.sample("abcd", 2)) for _ in range(6)]
        both_ways = len(set(rows)) == 6 and {row[::-1] for row in rows} == set(rows)
        warnings = graph(write("".join(f"{u} {v}\n" for u, v in rows)))[1]
        assert any("both ways" in warning for warning in warnings) == both_ways


STEPS = "step,u,v\n" + "".join(f"{i},a{i},b{i}\n" for i in range(9000))


@pytest.mark.parametrize(
    ("text", "name", "rule", "words"),
    [
        ("a b\n", "trace.gml.gz", "format", "ends in .gml"),
        ("3 3 1\n1 2 1\n", "trace.mtx", "format", "MatrixMarket"),
        ("#\n# GMT Mon\n# \na b\nb\n", "trace", "format", "adjacency list"),
        ("ab\nac\nbc\n", "trace", "names", "'ab' was read as one name"),
        ("[INFO]a b\n[INFO]b c\n", "trace", "names", "read as one name"),
        ('u,v\n"set({0","1})"\n', "trace", "names", "read as one name"),
        ("x #tag\n#tag\n", "trace", "rows", "as comments"),
        ("u,v\n(id),(id)\na,b\n", "trace", "rows", "units"),
        ("# 3 nodes, 5 edges\n1 2\n", "trace", "counts", "5 rows"),
        ("0:1:1.0\n1:2:2.0\n", "trace", "names", "read as one name"),
        (STEPS.replace("\n4095,", "\n4094,"), "trace", "counts", "line 4097"),
        (STEPS.replace("\n6000,", "\n5000,"), "trace", "counts", "line 6002"),
        ("a b\nb ?\n", "trace", "names", "punctuation"),
        (LONG + "1,2)\n", "trace", "names", "line 9001: '2)'"),
        ("[[[0, 1], [1, 2]]]", "trace", "names", "read as one name"),
        ("neighbors\n\"[('a', 0.5), ('b', 0.5)]\"\n", "trace", "names", "read as one name"),
        (STEPS + "17,a,b\n", "trace", "counts", "line 9002"),
        ("online,offline\n2,a\n1,b\n2,c\n", "trace", "counts", "order of arrival"),
        ('{"neighbors": []}\n', "trace", "graph", "no edge"),
        ('{"a": ["b", "c"], "b": ["a"], "c": ["a"]}', "trace", "graph", "list each other"),
        ("[[7, 1], [7, 2], [8, 2], [8, 3], [9, 3], [9, 4]]", "trace", "graph", "look like edges"),
    ],
    ids=lambda text: text[:20],
)
def test_doubted(write, text, name, rule, words):
    doubt = certify.audit(write(text, name)).reading.doubts[0]
    assert (doubt.rule, words in doubt.cause) == (rule, True), doubt


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a b\nfrozenset({0 b\n", "line 2: .*piece of a printed value"),
        (LONG + "[7,8\n", "line 9001: .*piece of a printed value"),
        ("0 [1, 2]\n1 [2, 3]\n", "call it 'neighbors'"),
        ("[[0 1]\n ...\n [2 3]]\n", "leaves values out"),
        ("# a\nb\nc\n# b\nc\n", "LGL"),
        ("0 2 0 0\n2 0 5 0\n0 5 0 1\n0 0 1 0\n", "matrix"),
        ("i1,i2,matched\na,b,\nb,c,\n", "'matched' is empty"),
        ("i1,i2,matched\na,,b\nb,,c\n", "'i2' is empty"),
    ],
    ids=range(8),
)
def test_refused(write, text, words):
    with pytest.raises(certify.CertifyError, match=words):
        graph(write(text))


def test_every_report_shows_the_first_arrivals(cli, write, tmp_path):
    trace = write("u,v,matched\na,New York,a\na,,\n" + "c,d,c\nc,d,d\ne,f,f\ng,h,g\n")
    shown = "{a, 'New York'} → a  {a} → (none)  {c, d} → c  {c, d} → d  {e, f} → f  …"
    proof, page = tmp_path / "proof", tmp_path / "page.html"
    assert f"starts with {shown}\n" in cli("audit", trace, "--certificate", proof).out
    assert f"starts with {shown}\n" in cli("check", proof, "--trace", trace).out
    cli("audit", trace, "--report", page)
    assert "{c, d} → d" in page.read_text("utf-8")
    reading = cli("audit", trace, "--json").json["reading"]
    assert (len(reading["first_arrivals"]), reading["doubts"]) == (5, [])
    assert reading["first_arrivals"][1] == {"line": 3, "neighbors": ["a"], "matched": None}


def test_the_auditor_shows_them_too():
    auditor = certify.Auditor()
    auditor.add(("a", "b"))
    assert auditor.result().reading.to_json()["first_arrivals"] == [
        {"line": 1, "neighbors": ["a", "b"]}
    ]


@pytest.mark.parametrize(("options", "verdict"), [([], "VERIFIED"), (["--ratio", "1"], "REFUTED")])
def test_the_verdict_names_the_doubt(cli, write, options, verdict):
    lines = cli("audit", write(CUT_SHORT), *options).out.splitlines()
    (line,) = [line for line in lines if line.startswith(verdict)]
    assert "In doubt: 3 rows are announced, and 2 were found." in line
    (doubt,) = cli("audit", write(CUT_SHORT), *options, "--json").json["reading"]["doubts"]
    assert (doubt["rule"], doubt["cause"]) == ("counts", "3 rows are announced, and 2 were found")


def test_strict_stops_every_command_and_leaves_no_file(cli, write, tmp_path):
    trace, proof, output = write(CUT_SHORT), tmp_path / "proof", tmp_path / "output"
    assert cli("audit", trace, "--certificate", proof).code == 0
    for command in (
        ["audit", trace, "--certificate", output],
        ["check", proof, "--trace", trace],
        ["run", trace, "-o", output],
    ):
        ran = cli(*command, "--strict")
        assert (ran.code, ran.out, output.exists()) == (2, "", False)
        assert "3 rows are announced" in ran.err


def test_strict_allows_a_warning_about_the_run():
    rows = [{"neighbors": [2 * i, 2 * i + 1], "matched": 2 * i} for i in range(25)]
    result = certify.audit(rows, strict=True)
    assert (result.verified, result.reading.doubts) == (True, ())
    assert "tosses" in result.warnings[0]


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ([(1, 2)], {"once": "yes"}, "True or False"),
        ([(1, 2)], {"strict": 1}, "True or False"),
        ([(1, 2)], {"once": True, "layout": "edges"}, "leave it out"),
        ([{"neighbors": [1, 2], "matched": 1}], {"once": True}, "logged steps"),
        ([(1, -1)], {"strict": True}, "--missing"),
    ],
)
def test_options_that_are_refused(source, options, words):
    with pytest.raises(certify.CertifyError, match=words):
        certify.audit(source, **options)
