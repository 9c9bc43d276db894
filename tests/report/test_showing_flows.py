"""Steps, worked steps, pictures and the page, above degree 2 and for a custom algorithm."""

import csv
import io
import json
import re
from pathlib import Path

import oracle
import pytest
from watching import watched

import certify
from certify.report.series import Series

pytestmark = pytest.mark.usefixtures("desk")
ARRIVALS = [*oracle.words("abc cde abcdefghij a"), ()]
LONG = [tuple(f"a_long$name_{v}" for v in arrival) for arrival in oracle.wide_instance(1, 11)]


def audit(arrivals=ARRIVALS, **options):
    return certify.audit(arrivals, algorithm="water-level", **options)


def test_the_table_keeps_to_100_columns_and_counts_the_names_that_it_drops():
    lines = audit(LONG, steps="all").steps.table().render().splitlines()
    assert max(map(len, lines)) <= 100
    assert re.search(r" \+\d+  +11 of 11 ", lines[2])


def test_csv_has_the_usual_columns_and_then_a_list_for_each_neighbour(cli):
    usual = cli("audit", "trace", "--format", "csv").out.splitlines()[0]
    text = audit(steps="all", degree=10).steps.table().render("csv")
    assert text.startswith(f"{usual},neighbors,old_x,flow,new_x,old_alpha,alpha\n")
    row = list(csv.DictReader(io.StringIO(text)))[1]
    assert json.loads(row["neighbors"]) == ["c", "d", "e"]
    assert json.loads(row["flow"]) == ["1/9", "4/9", "4/9"]
    assert (row["delta_p"], row["holds"], row["level"]) == ("1", "true", "")


def test_check_shows_the_same_steps_as_audit():
    def values(steps):
        return [each.to_json() | {"line": 0} for each in steps]

    steps = audit(LONG, steps="all", certificate="proof").steps
    assert values(certify.check("proof", steps="all").steps) == values(steps)


def test_a_worked_step():
    text = str(audit(oracle.words("abc cde"), explain=2).worked_step)
    assert "ℓ = (1 + Σ x)/3 = (1 + 1/3)/3 = 4/9 ≈ 0.444444" in text
    assert "ΔP = Σ f = 1/9 + 4/9 + 4/9 = 1" in text
    assert "α′₃ = 2/9 ≈ 0.222222" in text
    assert "β = ΔP - Σ (α′ - α) = 1 - 14/27 = 13/27" in text
    full = str(audit([("a",)] * 2, degree=3, explain=2).worked_step)
    assert "full" in full and "ΔP = Σ f = 0" in full
    assert "no edge" in str(audit(explain=5).worked_step)


def test_a_worked_step_never_hides_the_neighbour_that_fails():
    alphas = [0.0] * 20 + [-0.1] * 8
    log = [{"neighbors": list(range(28)), "flow": 0.03, "alpha": alphas, "beta": 0.5}]
    worked = certify.audit(log, algorithm="custom", ratio=0.5, explain=1).worked_step
    assert re.findall(r"vertex '(\d+)'", str(worked)) == list(map(str, range(20, 26)))
    assert re.search(r"\b22 other", str(worked))
    assert re.search(r"\b4 fail", str(worked))
    assert sum(not each["holds"] for each in worked.to_json()["conditions"]) == 16


@pytest.mark.parametrize("fit", ["article", "column", "slide"])
def test_latex_compiles_and_fits(compiled, fit):
    floats = [{"neighbors": LONG[0], "flow": 1 / 11, "alpha": 0.1 / 3, "beta": 0.1 + 0.2}]
    custom = certify.audit(floats, algorithm="custom", ratio=0.632, steps="all")
    for steps in audit(LONG, steps="all").steps[::3], custom.steps:
        for exact in False, True:
            assert compiled(steps.table(exact).render(fit=fit, standalone=True)) >= 1
        assert compiled(steps[len(steps) // 2].explain().render(fit=fit, standalone=True)) >= 1
    assert compiled(audit(LONG, explain=20, picture=True).picture.tikz(fit)) == 1


def test_a_picture_has_every_edge_as_thick_as_its_flow():
    drawing = audit(oracle.words("abc a ab"), picture=True).picture.drawing
    widths = [stroke.width for stroke in drawing.strokes[:6]]
    assert widths == [2.4, 2.4, 2.4, 3.6, 1.2, 3.6]  # 1.2 + 3.6 · flow
    assert "flow" in drawing.caption


def test_a_neighbourhood_shows_true_states_and_says_what_it_leaves_out():
    arrivals = oracle.wide_instance(5, 9, arrivals=60, vertices=80)
    arrivals.append(arrivals[0])
    result = audit(arrivals, explain=61, picture=True)
    labels = [label.text for label in result.picture.drawing.labels]
    assert re.search(r"\b6\D+9\b", result.picture.drawing.caption)
    assert "Not all" in result.picture.drawing.caption
    assert sum(label.startswith("x: ") for label in labels) == 6


def test_the_chart_has_the_optimum_of_each_prefix_that_it_shows():
    arrivals = oracle.wide_instance(4, 3, arrivals=250, vertices=200)
    watched(arrivals, (series := Series()).watch, "water-level")
    optima = {
        p.step: value for p, value in zip(series.points, series.optima(), strict=True) if value
    }
    assert (250 in optima, 50 <= len(optima) <= 100) == (True, True)
    assert all(value == oracle.optimum(arrivals[:step]) for step, value in optima.items())


def test_the_page(cli):
    log = [{"neighbors": ["<b>", "c", "d"], "matched": "c", "alpha": {"c": 0.5}, "beta": 0.5}] * 2
    Path("log").write_text(json.dumps(log))
    assert (
        cli("audit", "log", "--algorithm", "custom", "--ratio", "1/2", "--report", "page").code == 1
    )
    page = Path("page").read_text()
    assert re.search(r"<title>[^<]*custom", page)
    assert (page.count('class="frame"'), "<b>" in page, "α′<sub>3</sub>" in page) == (
        2,
        False,
        True,
    )


@pytest.mark.parametrize("name", ["a\u202eb", "\x1b[31m", "\x7f\x9b", "\u2028", "\U000e0001"])
def test_csv_escapes_the_list_of_neighbours_and_loses_nothing(name):
    result = certify.audit([(name, "東京", "c")], algorithm="water-level", steps="all")
    text = result.steps.table().render("csv")
    assert text.replace("\n", "").isprintable()
    (row,) = csv.DictReader(io.StringIO(text))
    assert json.loads(row["neighbors"]) == result.steps[0].neighbors
    assert "東京" in row["neighbors"]
