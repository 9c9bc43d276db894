"""The README and docs/ do what they show. In their output, ... stands for any lines."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import certify

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]
BY_PAGE = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
BLOCK = re.compile(r"```(console|python)\n(.*?)```", re.DOTALL)
ALREADY_RUNNING = ("source .venv/bin/activate", "make test")


def run_session(session, with_coq):
    """A command with --formal runs only `with_coq`. The tests' own environment stands for .venv."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, shown in re.findall(r"\$ (.*)\n((?:(?!\$ ).*\n)*)", session):
        if command.startswith(ALREADY_RUNNING) or ("--formal" in command and not with_coq):
            continue
        script = command.replace("make verify", "certify verify")
        ran = subprocess.run(
            ["bash", "-o", "pipefail", "-c", script],
            env=os.environ | {"PATH": path},
            capture_output=True,
            encoding="utf-8",
        )
        status = command.partition("# exits with ")[2] or 0
        assert ran.returncode == int(status), (command, ran.stderr)
        pattern = re.escape(shown).replace(re.escape("...\n"), r"(?:.*\n)*?")
        assert not shown or re.fullmatch(pattern, ran.stdout), (command, ran.stdout)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    run_page(page, tmp_path, monkeypatch, with_coq=False)


def test_from_a_rule_to_a_ratio_that_coq_accepts(tool, tmp_path, monkeypatch):
    tool("coqc")
    run_page(ROOT / "docs/your-rule.md", tmp_path, monkeypatch, with_coq=True)


def run_page(page, tmp_path, monkeypatch, with_coq):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "proofs").symlink_to(ROOT / "proofs")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            exec(code, names)
        else:
            run_session(code, with_coq)


@BY_PAGE
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", (page.parent / target).read_text("utf-8"))
            assert anchor in [h.lower().replace(" ", "-").replace("'", "") for h in headings]


def test_the_errata_page_says_what_verify_computes():
    page = " ".join((ROOT / "docs/errata.md").read_text("utf-8").split())
    for erratum in certify.verify().to_json()["errata"]:
        for part in "printed", "counterexample", "repair":
            assert " ".join(erratum[part].split()) in page


TRACES = sorted(
    file for file in ROOT.glob("examples/*.*") if file.suffix != ".py" and file.stem != "weights"
)


@pytest.mark.parametrize("example", TRACES, ids=lambda file: file.name)
def test_the_example_traces(example):
    options = {"layout": "lists", "algorithm": "water-level"} if example.stem == "graph" else {}
    result = certify.audit(example, **options)
    assert result.verified == (example.name != "lowered-alpha.jsonl")
