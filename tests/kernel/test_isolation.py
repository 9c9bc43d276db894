"""The kernel stands alone, and still opens what each released format version stored."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from forge import judge

import certify.kernel

KERNEL = Path(certify.kernel.__file__).parent
SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.mark.parametrize("file", sorted(KERNEL.rglob("*.py")), ids=lambda file: file.name)
def test_standard_library_only_and_no_floats_asserts_or_eval(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
        assert not (isinstance(node, ast.Name) and node.id in ("float", "eval", "exec"))
        if isinstance(node, ast.Import):
            assert {alias.name for alias in node.names} <= sys.stdlib_module_names
        if isinstance(node, ast.ImportFrom):
            stays_inside = 1 <= node.level <= len(file.relative_to(KERNEL).parts)
            assert stays_inside or node.module.split(".")[0] in sys.stdlib_module_names


def test_it_names_no_statement_of_the_paper():
    for file in KERNEL.rglob("*.py"):
        text = file.read_text(encoding="utf-8")
        assert not re.search(r"(?i)(theorem|lemma|claim|definition)[ _-]\d", text), file


def test_it_runs_from_a_copy_with_nothing_installed(tmp_path):
    shutil.copytree(KERNEL, tmp_path / "kernel")
    command = [sys.executable, "-S", "-O", "-m", "kernel", "-"]
    whole = (SAMPLES / "certificate-v1-half-half.jsonl").read_bytes()
    for content, code in (whole, 0), (whole.replace(b'"ratio":"eta"', b'"ratio":"1"'), 1):
        ran = subprocess.run(command, input=content, cwd=tmp_path, capture_output=True)
        assert (ran.returncode, ran.stderr) == (code, b"")


def test_a_closed_pipe_ends_it_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "certify.kernel", SAMPLES / "certificate-v1-claimed.jsonl"]
    assert subprocess.run(command, stdout=writer, stderr=subprocess.PIPE).stderr == b""
    os.close(writer)


@pytest.mark.parametrize(
    ("name", "arrivals", "ratio"),
    [("half-half", 13, "eta"), ("water-level", 83, "3/4"), ("claimed", 1, "eta")],
)
def test_version_1_certificates_still_open(name, arrivals, ratio):
    outcome = judge((SAMPLES / f"certificate-v1-{name}.jsonl").read_bytes())
    assert (outcome.failure, outcome.arrivals) == (None, arrivals)
    assert str(outcome.ratio) == ratio


@pytest.mark.parametrize(
    ("name", "arrivals", "ratio"),
    [("water-level", 40, "185311670611/285311670611"), ("custom", 7, "79/125")],
)
def test_version_2_certificates_still_open(name, arrivals, ratio):
    outcome = judge((SAMPLES / f"certificate-v2-{name}.jsonl").read_bytes())
    assert (outcome.failure, outcome.arrivals) == (None, arrivals)
    assert str(outcome.ratio) == ratio
