"""LaTeX that compiles and fits, a page that opens, and names that stay text."""

import csv
import io
import itertools
import json
import os
import re
import subprocess

import oracle
import pytest

import certify
from certify.replay.watchers import Series

NAMES = [
    "<script>document.title='ran'</script>",
    r"\input{nothing} $x^_% & #~",
    "=1+1",
    "\x1b[31mred\u202e",
    "Zürich 東京 \udc80",
    "a|b*c*" + "long" * 200,
]


@pytest.fixture
def odd_trace(write):
    arrivals = [
        *itertools.pairwise(NAMES),
        *oracle.path(85),
        *oracle.words("ab " * 9 + "a"),
    ]
    return write(json.dumps(arrivals))


@pytest.fixture
def compiled(tool, tmp_path):
    pdflatex = tool("pdflatex")

    def run(source):
        (tmp_path / "page.tex").write_text(source, encoding="utf-8")
        command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
        code = subprocess.run(command, cwd=tmp_path, capture_output=True).returncode
        log = (tmp_path / "page.log").read_text(errors="replace")
        assert code == 0, log[-2000:]
        assert re.findall(r"Overfull.*|Missing character.*", log) == []
        return int(re.search(r"Output written on page.pdf \((\d+)", log)[1])

    return run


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
    assert "t_1 + t_2 - u_1 u_2 =" in source.partition("Appendix: the witnesses")[2]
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


def test_the_page_opens_in_a_browser(cli, write, tool, tmp_path):
    browser = tool("chromium", "chromium-browser", "google-chrome")
    rows = [{"neighbors": [i], "matched": i} for i in range(300)]
    trace = write(json.dumps([*rows, {"neighbors": NAMES[:2], "matched": None}]))
    assert cli("audit", trace, "--report", tmp_path / "page.html").code == 1
    flags = (
        "headless disable-gpu no-first-run disable-background-networking "
        "disable-component-update disable-sync disable-quic dump-dom"
    )
    command = [
        browser,
        *(f"--{flag}" for flag in flags.split()),
        f"--user-data-dir={tmp_path}/profile",
    ]
    command += ["--no-sandbox"] * (os.geteuid() == 0)  # Chromium will not start as root otherwise
    page = subprocess.run(
        [*command, (tmp_path / "page.html").as_uri()], capture_output=True, text=True, timeout=120
    ).stdout
    assert "<title>refuted: Half-Half" in page
    assert "REFUTED at step 301" in page
    assert page.count("<svg") == 2
    assert re.search(r'id="failure".*301 fails.*&lt;script&gt;', page)
    assert not re.search(r"<script|src=|https?:", page)


def test_the_page_does_not_grow_with_the_trace(cli, write, tmp_path):
    sizes = []
    for arrivals in 7000, 112_000:
        trace = write("".join(f"{i} {i + 1}\n" for i in range(arrivals)))
        assert cli("audit", trace, "--report", tmp_path / "page.html").code == 0
        sizes.append((tmp_path / "page.html").stat().st_size)
    assert sizes[1] < 1.1 * sizes[0] < 500_000


@pytest.mark.parametrize("ratio", ["1e1500", "1e-1500"])
def test_the_page_of_a_wild_ratio(cli, write, tmp_path, ratio):
    ran = cli("audit", write("a b\n"), "--ratio", ratio, "--report", tmp_path / "page.html")
    assert ran.code == ("-" not in ratio)
    assert (tmp_path / "page.html").read_text().count("<svg") == 2


def test_the_series_ends_at_the_totals():
    series, arrivals = Series(), [(i % 3001, i * i % 2999) for i in range(9001)]
    result = certify.audit(arrivals, watchers=[series])
    last = series.points[-1]
    assert (last.step, last.optimum) == (9001, result.optimum)
    assert (last.primal, last.dual) == pytest.approx((float(result.primal), float(result.dual)))
