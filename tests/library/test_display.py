"""What a notebook shows of a result, and what pytest says when one is asserted."""

import subprocess
import sys

import odd
import oracle
import pandas
import pytest
from IPython.core.formatters import DisplayFormatter

import certify

FIVE = oracle.words("ab cd bd de ab")


def displayed(value):
    return DisplayFormatter().format(value)[0]


def fraction(top, bottom):
    return f"<math><mfrac><mn>{top}</mn><mn>{bottom}</mn></mfrac></math>"


def test_results_steps_and_tables_are_tables_and_mathematics(tmp_path):
    result = certify.audit(FIVE, steps="all", explain=5, picture=True, certificate=tmp_path / "c")
    expected = [
        (result, ["VERIFIED", "<table", fraction(69, 16), "<svg", "Step 5"]),
        (certify.check(tmp_path / "c"), ["VERIFIED", "<table", fraction(69, 16)]),
        (result.steps, ["<table", "0.562500 ≥ 0.556629"]),
        (result.steps[3:], ["<table", "0.562500 ≥ 0.556629"]),
        (result.steps.table(exact=True), ["<table", fraction(9, 16)]),
        (result.steps[4], [f"6η − {fraction(15, 4)}"]),
        (result.worked_step, [f"6η − {fraction(15, 4)}"]),
        (certify.table(7), ["<table", f"{fraction(367, 64)} − 7η"]),
        (certify.table(transitions=True), ["<table", fraction(15, 64)]),
        (certify.verify("claim-4"), ["VERIFIED", "<td>claim-4</td><td>proved</td>"]),
    ]
    for value, parts in expected:
        html = displayed(value)["text/html"]
        assert [part for part in parts if part not in html] == []
    assert displayed(result.picture)["image/svg+xml"].startswith("<svg")


def test_names_stay_text():
    log = [{"neighbors": odd.NAMES[:2], "matched": None}]
    result = certify.audit(log, steps="all", explain=1, picture=True)
    for value in result, result.steps, result.steps[0]:
        html = displayed(value)["text/html"]
        assert "&lt;script&gt;" in html
        assert "<script" not in html
        assert "mathjax_ignore" in html.partition(">")[0]


def test_a_long_table_says_that_it_is_cut():
    html = displayed(certify.audit(oracle.path(300), steps="all").steps)["text/html"]
    assert (html.count("<tr>"), "200" in html.rpartition("</table>")[2]) == (201, True)


def test_steps_still_make_a_data_frame():
    steps = certify.audit(FIVE, steps="all").steps
    assert list(pandas.DataFrame(steps).columns) == list(steps[0].to_json())


@pytest.mark.parametrize("subject", ["certify.audit(log)", "auditor", "auditor.result()"])
def test_a_failed_assertion_shows_the_failing_step(tmp_path, subject):
    (tmp_path / "test_mine.py").write_text(f"""
import certify

def test_mine():
    log = [
        dict(neighbors=["a", "b"], alpha="1/4", beta="eta - 1/4"),
        dict(neighbors=["a", "b"], alpha="11/4 - 3*eta", beta="4*eta - 11/4"),
    ]
    auditor = certify.Auditor()
    for arrival in log:
        auditor.add(arrival)
    result = {subject}
    assert result.verified
""")
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "test_mine.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8").stdout
    (line,) = [line for line in output.splitlines() if line.startswith("E") and "where" in line]
    for token in "refuted", "step 2", "line 2", "ΔP = 3/4 (0.750000000)", "0.064456940", "step 1":
        assert token in line


def test_a_refuted_ratio_says_why():
    text = repr(certify.verify(ratio="0.72"))
    assert all(token in text for token in ["refuted", "R = 0.72", "η", "23/32"])


def test_the_repr_never_rounds_a_ratio_up():
    assert "P ≥ 0.666666666666·OPT" in repr(certify.audit(FIVE, ratio="2/3 + 1e-40"))
