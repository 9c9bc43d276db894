"""Each doubt stops a reading, and names a remedy that works."""

import json

import pytest
from reading import graph, opened, refusal, table

import certify

CUT_SHORT = "# Edges: 3\na b\nb c\n"
LONG = table((i, i + 1) for i in range(1, 9001))
STEPS = "step,u,v\n" + "".join(f"{i},a{i},b{i}\n" for i in range(9000))
PATH = table((i, i + 1) for i in range(1, 7))
ON_PATH = "1 2|2 3|3 4|4 5|5 6|6 7"
TIMED = json.dumps([[i, i + 1, 1_700_000_000 + i] for i in range(1, 7)])
SQUARE = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"


@pytest.mark.parametrize(
    ("text", "rule", "options", "settled"),
    [
        ("#\n# GMT Mon\n# \na b\nb\n", "format", {"separator": "space"}, "a b|b"),
        ("0,1\n5,6\n6,7\n", "rows", {"header": True}, "5 6|6 7"),
        ("0,1\n1,2\n", "rows", {"header": False}, "0 1|1 2"),
        ("from to\nto be\n", "rows", {"header": False}, "from to|to be"),
        ("node1,node2\nnode7,node8\n", "rows", {"header": True}, "node7 node8"),
        ("p1,p2\nann,bob\nbob,cy\n", "rows", {"header": True}, "ann bob|bob cy"),
        ("my trace\n\na b\nb c\n", "rows", {"header": False}, "my trace|a b|b c"),
        ("a b\nsource target\n", "rows", {"header": False}, "a b|source target"),
        ('[["u", "v"], ["a", "b"], ["b"]]', "rows", {"header": True}, "a b|b"),
        ("u,v,matched\na,b,a\n" * 2, "rows", {"strict": False}, "a b|a b"),
        ("x #tag\n#tag x\n", "rows", {"strict": False}, "x #tag"),
        ("user,item\n1,1\n1,2\n", "columns", {"layout": "edges"}, "1 2"),
        ("user,item\n1,1\n1,2\n", "columns", {"layout": "pairs"}, "1|1 2"),
        ("from,to,u,v\nMon,Tue,a,b\n", "columns", {"columns": "u,v"}, "a b"),
        ("1 2 5\n2 3 2\n3 1 9\n", "columns", {"columns": "1,2"}, "1 2|2 3|3 1"),
        ("a b c\nd e f\n", "columns", {"layout": "lists"}, "a b c|d e f"),
        ("9000 1 2\n9020 2 3\n", "columns", {"columns": "2,3"}, "1 2|2 3"),
        ("1 2 0.5 0.5\n2 3 0.9 0.1\n", "columns", {"columns": "1,2"}, "1 2|2 3"),
        ("u,v,chosen\na,b,0\n", "columns", {"ignore": "chosen"}, "a b"),
        ("i1,i2,out\na,b,a\nb,c,c\n", "columns", {"field": "matched=out"}, "a b|b c"),
        ("i1,i2,other\na,b,c\nc,d,a\n", "columns", {"ignore": "other"}, "a b|c d"),
        ("u,v,y_u,y_v\na,b,0.9,0.9\n", "columns", {"ignore": "y_u,y_v"}, "a b"),
        ("u,v,f1,f2\na,b,0.9,0.9\n", "columns", {"ignore": "f1,f2"}, "a b"),
        ("online,offline,matched\n1,a,1\n", "columns", {"ignore": "matched"}, "a"),
        ('{"neighbors": ["a", "b"], "action": "a"}', "columns", {"ignore": "action"}, "a b"),
        ('{"neighbors": ["a", "b"], "y": {"a": 9}}', "columns", {"ignore": "y"}, "a b"),
        ('{"neighbors": ["a", "b"], "y": [9, 9]}', "columns", {"ignore": "y"}, "a b"),
        ('{"neighbors": ["a"], "log": {"alpha": 9}}', "columns", {"ignore": "log"}, "a"),
        ('{"arrivals": [["a"]], "matched": ["a"]}', "columns", {"ignore": "matched"}, "a"),
        ("a b {'matched': True}\n", "columns", {"ignore": "3"}, "a b"),
        ("0 ['a', 'b'] a\n1 ['b'] b\n", "columns", {"field": "matched=3"}, "a b|b"),
        ("0 [1, 2] 1\n1 [2] 2\n", "columns", {"field": "matched=3"}, "1 2|2"),
        ("a ['a', 'b']\nb ['b']\n", "columns", {"field": "matched=1"}, "a b|b"),
        ("u,v,matched\n0,1,1\n2,3,1\n2,,0\n", "columns", {"ignore": "matched"}, "0 1|2 3|2"),
        ('[["a", "b", "a"]]', "columns", {"columns": "1-"}, "a b"),
        (TIMED, "columns", {"columns": "1,2"}, ON_PATH),
        ("1::2\n2::3\n", "names", {"separator": "::"}, "1 2|2 3"),
        ("host:80 host:81\n", "names", {"separator": "space"}, "host:80 host:81"),
        ("a-b\nb-c\n", "names", {"separator": "-"}, "a b|b c"),
        ("a,b\nc d\n", "names", {"separator": ","}, "a b|c d"),
        ("u v\na b\nOPT=1\n", "names", {"separator": "space"}, "a b|OPT=1"),
        ("a b\nb ?\n", "names", {"missing": "?"}, "a b|b"),
        ("a b\n(2 rows)\n", "names", {"strict": False}, "a b|(2 rows)"),
        ("j 1\nk 1\nk 2\n", "names", {"layout": "edges"}, "1|1 2"),
        ("-1 -2\n", "names", {"missing": ""}, "-1 -2"),
        ("[[1, 2, 0.5]]", "names", {"columns": "1,2"}, "1 2"),
        ('[["a", "b", 3]]', "names", {"columns": "1-"}, "a b 3"),
        ("[[7, [1, 2]]]", "names", {"columns": "2"}, "1 2"),
        (CUT_SHORT, "counts", {"strict": False}, "a b|b c"),
        ("7 6\n" + PATH, "counts", {"header": False}, f"7 6|{ON_PATH}"),
        ("step,u,v\n1,a,b\n1,b,c\n", "counts", {"ignore": "step"}, "a b|b c"),
        ("step,u,v\n1,a,b\nTotal,,\n", "counts", {"ignore": "step"}, "a b|"),
        ("step,u,v\ncount,,\n1,a,b\n", "counts", {"ignore": "step"}, "|a b"),
        ("seed,u,v\n1,a,\n2,a,\n", "counts", {"runs": "seed"}, "run 1: a|run 2: a"),
        ("trial,u,v\n1,a,b\n2,a,\n", "counts", {"runs": "trial"}, "run 1: a run 1: b|run 2: a"),
        ("1 2\n2 1\n2 3\n3 2\n3 4\n4 3\n", "graph", {"once": True}, "1 2|2 3|3 4"),
        ("p a\np b\nq b\nq c\nr c\nr d\n", "graph", {"layout": "edges"}, "a b|b c|c d"),
        (",neighbors\n0,a\n0,b\n1,b\n", "graph", {"layout": "pairs"}, "a|b|b"),
        (SQUARE, "graph", {"layout": "edges"}, "2"),
        ("% sym positive\n1 2 3\n", "graph", {"columns": "1,2"}, "1 2"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_doubt_and_its_remedy(write, text, rule, options, settled):
    path, (option,) = write(text), options
    cause = refusal(path).cause
    assert option == "strict" or f"--{option}" in cause or f"--no-{option}" in cause
    first = opened(path, strict=False)[1].doubts[0]
    assert (first.rule, first.cause in cause) == (rule, True)
    assert graph(path, **options) == settled


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (LONG + "Total 9000\n", 9001),
        (LONG + "1 2)\n", 9001),
        (LONG + "1 2.5\n", 9001),
        (STEPS.replace("\n4095,", "\n4094,"), 4097),
        (STEPS.replace("\n6000,", "\n5000,"), 6002),
        (STEPS + "v,u,step\n", 9002),
        (STEPS + "#9000,a1,b1\n", 9002),
        ("9001 9000\n" + LONG, 1),
    ],
    ids=range(8),
)
def test_the_rows_past_the_sample_are_held_to_the_rules(write, text, line):
    assert refusal(write(text)).line == line


def test_exploded_lists_are_gathered_by_the_remedy(write):
    path = write(",neighbors\n0,a\n0,b\n1,b\n")
    assert "--layout edges --columns 1,2" in refusal(path).cause
    assert graph(path, layout="edges", columns="1,2") == "a b|b"


def test_a_line_of_settings_is_no_arrival_under_any_layout(write):
    text = '{"size": 1, "n": 6}\n{"u": 0, "v": 1}\n'
    for layout in None, "pairs":
        assert "with #" in refusal(write(text), layout=layout).cause
    assert graph(write(f"# {text}")) == "0 1"


def test_a_long_file_that_lists_each_edge_both_ways(write):
    assert len(opened(write(LONG * 2))[0]) > 1
    assert "--once" in refusal(write(LONG + table((i + 1, i) for i in range(1, 9001)))).cause


@pytest.mark.parametrize(("options", "code"), [([], 0), (["--ratio", "1"], 1)])
def test_no_strict_reads_on_and_lists_the_doubts(cli, write, options, code):
    command = "audit", write(CUT_SHORT), "--no-strict", *options
    ran = cli(*command, "--json")
    (doubt,) = ran.json["reading"]["doubts"]
    assert (ran.code, doubt["rule"], doubt["cause"] in ran.err) == (code, "counts", True)
    (line,) = [
        line for line in cli(*command).out.splitlines() if line[:7] in "VERIFIED REFUTED" and line
    ]
    assert doubt["cause"] in line


def test_a_doubt_stops_every_command_and_leaves_no_file(cli, write, tmp_path):
    trace, proof, output = write(CUT_SHORT), tmp_path / "proof", tmp_path / "output"
    certify.audit([("x", "y")], certificate=proof)  # it differs at once, before the doubt shows
    for command in (
        ["audit", trace, "--certificate", output],
        ["check", proof, "--trace", trace],
        ["run", trace],
        ["expect", trace, "--rule", "uniform", "-o", output],
    ):
        ran = cli(*command)
        assert (ran.code, ran.out, output.exists()) == (2, "", False)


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
