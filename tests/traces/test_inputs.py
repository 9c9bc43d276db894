"""The small files in tests/inputs/. Each stands for a kind of fault."""

import bz2
import gzip
import io
import lzma
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import certify

INPUTS = Path(__file__).parents[1] / "inputs"
CLEAN = 5, 5, 5, Fraction(35, 8)
READABLE = {
    **dict.fromkeys(
        [
            "clean.txt",
            "clean.jsonl",
            "array.json",
            "british.jsonl",
            "excel.csv",
            "title.csv",
            "no-header.csv",
            "hash-in-name.txt",
            "spaces-in-name.tsv",
            "quoted.csv",
            "number-like-names.txt",
            "timestamps.txt",
            "edges.csv",
            "size-line.mtx",
            "dimacs.col",
            "run-legal.csv",
        ],
        CLEAN,
    ),
    "degree-one.csv": (4, 4, 4, 3.5),
    "incidence.mtx": (4, 5, 4, 3.75),
    "pandas-floats.csv": (3, 3, 3, 2.5),
    "duals-exact.jsonl": (2, 3, 2, 2),
}
SAVED = {
    "as it is": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "blank lines": lambda text: f"\n{text}\n\n".encode(),
    "fenced": lambda text: f"```\n{text}```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    **{e: lambda text, e=e: text.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
}


def figures(result):
    assert result.verified
    assert result.warnings == []
    return result.arrivals, result.offline, result.optimum, result.expected


@pytest.mark.parametrize("name", READABLE)
def test_readable_however_it_is_saved(name, write):
    assert figures(certify.audit(INPUTS / name)) == READABLE[name]
    text = (INPUTS / name).read_text(encoding="utf-8-sig")
    for how, save in SAVED.items():
        assert figures(certify.audit(write(save(text)))) == READABLE[name], how


def test_columns_option():
    assert figures(certify.audit(INPUTS / "time-first.tsv", columns=(2, 3))) == (20, 5, 5, 5)


def test_standard_input(cli, monkeypatch):
    packed = gzip.compress((INPUTS / "excel.csv").read_bytes())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed)))
    assert cli("audit", "-", "--json").json["arrivals"] == 5


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("time-first.tsv", "--columns 2,3"),
        ("degree-three.jsonl", "line 2: "),
        ("degree-three.txt", "line 3: "),
        ("cut-short.jsonl", "line 2: "),
        ("wrong-count.mtx", "line 2: 5"),
        ("only-comments.txt", "no arrivals"),
    ],
)
def test_refused(cli, tmp_path, name, words):
    ran = cli("audit", INPUTS / name, "--certificate", tmp_path / "proof")
    assert (ran.code, ran.out, list(tmp_path.iterdir())) == (2, "", [])
    assert ran.err.startswith(f"error: {INPUTS / name}")
    assert words in ran.err
    assert ran.err.count("\n") == 1


@pytest.mark.parametrize(
    ("name", "step", "line", "words"),
    [
        ("run-numpy.txt", 4, 5, "'1' was taken at step 2"),
        ("run-taken-twice.csv", 3, 4, "'d' was taken at step 2"),
        ("run-not-greedy.jsonl", 2, 2, "'c' was free"),
        ("duals-overspent.jsonl", 2, 2, "ΔD = 3η - 1 (1.153314590) exceeds ΔP = 1"),
        ("duals-overspent.jsonl", 2, 2, "own duals are α = 2 - 2η"),
        ("duals-lowered.jsonl", 4, 4, "α of 'a' falls from η"),
        ("duals-lowered.jsonl", 4, 4, "uncovers the edge of step 3"),
        ("duals-rounded.csv", 1, 2, "α + β = 0.717771 is below η"),
        ("duals-rounded.csv", 1, 2, "--tolerance 1e-6"),
    ],
)
def test_refuted(cli, name, step, line, words):
    ran = cli("audit", INPUTS / name)
    assert ran.code == 1
    assert f"REFUTED at step {step}, line {line}" in ran.out
    assert words in ran.out


def test_rounded_duals_with_a_tolerance(cli):
    arguments = "audit", INPUTS / "duals-rounded.csv", "--tolerance", "1e-6"
    ran = cli(*arguments, "--json")
    assert ran.code == 0
    assert Fraction(ran.json["certified_ratio"]["exact"]) == Fraction(717771, 999999)
    assert ran.json["ratio"]["exact"] == "eta"


def test_a_legal_run_has_its_size():
    assert certify.audit(INPUTS / "run-legal.csv").matched == 4


@pytest.mark.parametrize("algorithm", ["half-half", "water-level"])
def test_version_1_traces_still_open(algorithm):
    result = certify.audit(INPUTS.parent / "samples" / f"trace-v1-{algorithm}.jsonl")
    assert (result.verified, result.algorithm, result.arrivals) == (True, algorithm, 5)
    assert result.checked == {"decisions": True, "duals": "claimed"}
