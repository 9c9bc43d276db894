"""Steps, worked steps, pictures and the page, with weights."""

import csv
import io
import json
import re
from xml.etree import ElementTree

import oracle
import pytest
import weighted

import certify

WEIGHTS = {"a": 5, "b": 1, "c": 3, "d": 2}


@pytest.fixture
def audit(cli, write):
    trace, weights = write("a b\nb c\na c\nc d\nd\n"), write(json.dumps(WEIGHTS), "weights")
    return lambda *options: cli("audit", trace, "--weights", weights, *options).out


def test_the_summary(audit):
    out = audit()
    assert "OPT = 11" in out and "E[w(M)] ≥ P ≥ D ≥ 0.717771530136·OPT" in out
    assert "P ≥ 0.717771530136·OPT on 5 arrivals, with weights." in out
    basis = json.loads(audit("--json"))["basis"]
    assert "the old product" in basis["proved"] and "vertex-weights" in basis["assumed"]


def test_the_table_has_the_coin_and_the_weighted_edge(audit):
    titles, _, first, *_ = lines = audit("--steps", "all").splitlines()
    assert re.search(r"coin .* α \+ β ≥ R·w", titles) and first.split()[:4] == [
        "1",
        "a,",
        "b",
        "0.1366",
    ]
    assert max(map(len, lines[:-1])) <= 100
    rows = list(csv.DictReader(io.StringIO(audit("--format", "csv"))))
    assert json.loads(rows[1]["weight"]) == ["1", "3"] and rows[4]["coin"] == ""
    steps = json.loads(audit("--steps", "all", "--json"))["steps"]
    assert steps[1]["coin"]["exact"] == rows[1]["coin"] and steps[1]["weight"][1]["exact"] == "3"


def test_a_worked_step(audit):
    out = audit("--explain", 2)
    for words in (
        r"vertex 'c': +w₂ = 3",
        r"w₁ · δ\(y′₁\) = w₂ · δ\(y′₂\)",
        r"take 'c' with the chance\n.* ≈ 0.776205",
        r"ΔP = Σ w · f ≈ 2.613528",
        r"y′₁ \+ y′₂ ≥ y₁ · y₂: .*holds, with equality",
        r"α′₂ \+ β ≥ R · w₂: 2.153314590408 ≥ 2.153314590408",
    ):
        assert re.search(words, out), words
    assert "Water-Level" not in out and not re.search(r"\d{16}", out)
    assert "A lone neighbour" in audit("--explain", 5)


def test_the_picture_and_the_page(audit, tmp_path):
    audit("--picture", tmp_path / "p.svg", "--report", tmp_path / "p.html")
    labels = ["".join(each.itertext()) for each in ElementTree.parse(tmp_path / "p.svg").iter()]
    assert {"a, w = 5", "d, w = 2"} <= set(labels)
    page = (tmp_path / "p.html").read_text("utf-8")
    assert "Γ" not in page and "(α + β)/w" in page
    primal, _, bound = (points.split()[-1] for points in re.findall(r'points="([^"]*)"', page))
    heights = [240 - float(point.split(",")[1]) for point in (primal, bound)]
    result = json.loads(audit("--json"))
    share = 0.71777 * 11 / float(result["primal"]["decimal"])
    assert heights[1] / heights[0] == pytest.approx(share, abs=0.001)


def test_thick_edges_are_the_run_s_matching():
    log = [{"neighbors": ["a", "b"], "weight": [1, 2], "matched": "a"}]
    strokes = certify.audit(log, picture=True).picture.drawing.strokes
    assert [stroke.width for stroke in strokes[:2]] == [4.8, 1.2]


@pytest.mark.parametrize("seed", range(7))
def test_any_weights_can_be_shown(cli, write, seed):
    arrivals, weights = weighted.instance(seed, 40, range(30))
    listed = write("".join(f"{v},{w}\n" for v, w in weights.items()), "weights")
    trace = write(json.dumps(arrivals))
    ran = cli("audit", trace, "--weights", listed, "--steps", 40, "--report", trace.with_name("p"))
    assert ran.code == 0 and max(map(len, ran.out.splitlines()[:42])) <= 100


def test_latex_compiles(compiled):
    result = certify.audit(
        oracle.words("ab bc ac cd d"), weights=WEIGHTS, steps="all", picture=True
    )
    for exact in False, True:
        compiled(result.steps.table(exact).render("latex", standalone=True))
    for fit in "article", "column", "slide":
        compiled(result.steps[1].explain().render("latex", fit=fit, standalone=True))
    compiled(result.picture.tikz())
