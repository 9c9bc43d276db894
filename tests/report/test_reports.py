"""LaTeX that compiles and fits, and names that stay text."""

import csv
import html
import io
import re

import pytest


def in_an_article(body):
    return (
        r"\documentclass{article}\usepackage{amsmath,booktabs}\begin{document}"
        + f"\n{body}\\end{{document}}"
    )


@pytest.mark.parametrize(
    "options",
    [
        "--upto 130",
        "--transitions",
        "--upto 130 --transitions",
        "--ratio 0.717771530136815272269939",
    ],
)
def test_tables_fit_the_page(cli, compiled, options):
    assert compiled(in_an_article(cli("table", *options.split(), "--format", "latex").out)) >= 1


def test_a_standalone_table(cli, compiled):
    assert compiled(cli("table", "--upto", 130, "--standalone").out) > 1


def test_the_proof_compiles_alone_and_as_an_appendix(cli, compiled, tmp_path):
    assert cli("verify", "--latex", tmp_path / "proof.tex").code == 0
    source = (tmp_path / "proof.tex").read_text()
    assert "t_1 + t_2 - u_1 u_2 =" in source.partition("Appendix")[2]
    assert "$?$" not in source  # a symbol that the report cannot set
    assert source.isascii()
    assert compiled(source) > 5
    assert compiled(in_an_article(re.split(r"\\(?:begin|end)\{document\}", source)[1])) > 5


@pytest.mark.parametrize("algorithm", ["half-half", "water-level"])
def test_steps_with_odd_names_compile(cli, compiled, odd_trace, algorithm):
    ran = cli("audit", odd_trace, "--algorithm", algorithm, "--steps", "all", "--format", "latex")
    assert "VERIFIED" in ran.err
    assert compiled(in_an_article(ran.out)) > 1


def test_names_stay_text(cli, odd_trace):
    outputs = {
        f: cli("audit", odd_trace, "--steps", 5, "--format", f).out
        for f in ("plain", "markdown", "csv")
    }
    for text in outputs.values():
        assert all(line.isprintable() for line in text.split("\n"))
    assert r"\<script\>" in outputs["markdown"]
    assert r"a\|b\*c\*" in outputs["markdown"]
    assert list(csv.DictReader(io.StringIO(outputs["csv"])))[2]["neighbor1"] == "'=1+1"


def test_the_default_report_is_short_and_the_rest_is_in_json_and_on_the_page(cli, write, tmp_path):
    trace, page = write("a b\nb c\n"), tmp_path / "page.html"
    labels = [
        line[:12].strip() for line in cli("audit", trace).out.partition("\n\n")[0].split("\n")
    ]
    assert list(filter(None, labels)) == ["trace", "read as", "starts with", "size", "chain"]
    basis = cli("audit", trace, "--json", "--report", page).json["basis"]
    assert list(basis) == ["proved", "computed", "assumed"]
    assert all(text in html.unescape(page.read_text("utf-8")) for text in basis.values())
    assert cli("audit", trace, "--ratio", "0.9", "--json").json["basis"] == {}
