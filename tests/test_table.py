"""`table`, against the values that the paper prints."""

import csv
import io
import re
import sys
from decimal import Decimal
from fractions import Fraction

import oracle
import pytest

from certify.kernel.exact import parse
from certify.notation import compact, decimal, latex

PRINTED = {
    1: "1 - eta",
    2: "2 - 2*eta",
    3: "11/4 - 3*eta",
    7: "367/64 - 7*eta",
    15: "188159/16384 - 15*eta",
    31: "24662441983/1073741824 - 31*eta",
}


def test_alpha_and_cases(cli):
    rows = cli("table", "--upto", 40, "--format", "json").json
    assert [row["alpha"]["exact"] for row in rows] == [PRINTED.get(k, "eta") for k in range(1, 41)]
    assert [row["case"] for row in rows[:16]] == ["base"] * 7 + list("223233312")


def test_decimals_are_correctly_rounded_and_never_a_false_zero(cli):
    for row in cli("table", "--upto", 300, "--format", "json").json:
        for number in row["alpha"], row["beta"]:
            truth, places = oracle.value(number["exact"]), len(number["decimal"].split(".")[1])
            assert places >= 12
            assert Fraction(number["decimal"]) == round(truth, places)
            assert (Decimal(number["decimal"]) == 0) == (truth == 0)
    for form, shown in ("plain", "1.084202172486e-19"), ("latex", r"1.084202 \times 10^{-19}"):
        assert shown in cli("table", "--upto", 63, "--format", form).out


def test_the_papers_tables(cli):
    rows = [r for r in cli("table", "--transitions", "--format", "json").json if r["k"] >= 4]
    assert [r["k"] for r in rows] == [4] * 2 + [5] * 3 + [6] * 3 + [7] * 4
    gains = "1 5/8 1 9/16 7/16 1 17/32 11/32 1 33/64 19/64 15/64"
    assert [r["delta_p"]["exact"] for r in rows] == gains.split()
    assert [r["beta"]["exact"] for r in rows] == ["0"] * 11 + ["8*eta - 367/64"]
    assert (rows[-1]["levels"], rows[-1]["old_alpha"][0]["exact"]) == ([3, 3], PRINTED[3])


def test_csv_and_markdown(cli):
    rows = list(csv.DictReader(io.StringIO(cli("table", "--format", "csv").out)))
    assert (rows[6]["k"], rows[6]["alpha"]) == ("7", PRINTED[7])
    assert re.search(
        r"\| 7 +\| 367/64 - 7η +\| 0.709974289042", cli("table", "--format", "markdown").out
    )
    assert "7,3,3,7/8,7/8,15/64," in cli("table", "--transitions", "--format", "csv").out


def test_latex_has_real_fractions_and_powers_of_two(cli):
    text = cli("table", "--upto", 130, "--format", "latex").out
    assert r"\frac{367}{64} -7\eta" in text
    assert r"\toprule" in text
    assert not re.search(r"\d{12}", text)


@pytest.mark.parametrize("k", [31, 63, 127, 1023])
def test_powers_of_two_have_the_same_value(cli, k):
    exact = cli("table", "--upto", k, "--format", "json").json[-1]["alpha"]["exact"]
    text = re.sub(r"2\^-(\d+)", lambda power: f"1/{2 ** int(power[1])}", compact(parse(exact)))
    assert "2^{-" in latex(parse(exact))
    assert oracle.value(text.replace("η", "*eta")) == oracle.value(exact)


def test_rounding_at_the_edges():
    assert [decimal(parse(text), 2) for text in ("0.125", "0.135", "-0.999", "9.999e-9")] == [
        "0.12",
        "0.14",
        "-1.00",
        "1.00e-8",
    ]


def test_the_table_for_a_ratio_is_finite_and_dips(cli):
    rows = cli("table", "--ratio", "0.7177", "--format", "json").json
    alphas = [Fraction(row["alpha"]["exact"]) for row in rows]
    assert alphas[3:] == [Fraction("0.7177")] * 3 + [Fraction("0.710475")]
    assert cli("table", "--ratio", "0.72").code == 2


@pytest.mark.parametrize(
    ("form", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml"), ("png", b"\x89PNG")]
)
def test_plots(cli, tmp_path, form, start):
    assert (
        cli("table", "--upto", 2100, "--format", "csv", "--plot", tmp_path / f"a.{form}").code == 0
    )
    assert (tmp_path / f"a.{form}").read_bytes().startswith(start)


def test_a_plot_that_cannot_be_made(cli, tmp_path, monkeypatch):
    assert ".pdf, .svg or .png" in cli("table", "--plot", tmp_path / "a.doc").err
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    ran = cli("table", "--plot", tmp_path / "a.png")
    assert (ran.code, list(tmp_path.iterdir())) == (2, [])
    assert "pip install" in ran.err
