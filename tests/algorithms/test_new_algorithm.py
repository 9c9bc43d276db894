"""An algorithm is one class on each side of the trust line, and one entry in each registry."""

import json
import re
from pathlib import Path

import oracle
import pytest

import certify
from certify.algorithms import ALGORITHMS
from certify.algorithms.algorithm import Duals, FractionalAlgorithm, Primal
from certify.algorithms.levels import level_with, x_of
from certify.kernel.exact import NOTHING, ONE, ZERO, Bounds
from certify.kernel.rules import RULES
from certify.kernel.rules.rule import Rule


class TopUpRule(Rule):
    name, ratio = "top-up", ONE / 2

    def free_after(self, y1, y2):
        return min(y1, y2, ONE / 2) if max(y1, y2) == 1 else ZERO


class TopUp(FractionalAlgorithm):
    """Bring an untouched neighbour up to the other, and to 1/2 at least. Else fill both."""

    name, title, ratio = "top-up", "Top-Up", ONE / 2

    def primal(self, p, q):
        x1, x2 = x_of(p).low, x_of(q).low
        x = max(x1, x2, ONE / 2) if 0 in (p, q) else ONE
        return Primal(level_with(x), Bounds(2 * x - x1 - x2), "topped up")

    def duals(self, old, primal):
        beta = Bounds(primal.delta_p.low / 2) if old else NOTHING
        return Duals(x_of(primal.level).low / 2, beta)


@pytest.fixture
def registered(monkeypatch):
    monkeypatch.setitem(RULES, "top-up", TopUpRule())
    monkeypatch.setitem(ALGORITHMS, "top-up", TopUp())


def test_it_runs_is_audited_and_is_checked(registered, cli, write, tmp_path):
    run = cli("run", write("a b\nb c\na c\nd\n"), "--algorithm", "top-up", "--duals")
    assert json.loads(run.out.splitlines()[2])["flow"] == {"b": "0", "c": "1/2"}
    log, proof, page = write(run.out, "log"), tmp_path / "proof", tmp_path / "page.html"
    audit = cli("audit", log, "--certificate", proof, "--report", page, "--steps", "all")
    assert "VERIFIED: Top-Up has P ≥ 1/2·OPT on 4 arrivals" in audit.out
    assert "Audit of Top-Up" in page.read_text()
    assert cli("check", proof, "--trace", log, "--json").json["primal"]["exact"] == "7/2"
    assert cli("audit", log, "--algorithm", "water-level").code == 1


@pytest.mark.parametrize("seed", range(10))
def test_its_guarantee_is_true(registered, seed):
    arrivals = oracle.instance(seed)
    result = certify.audit(arrivals, algorithm="top-up")
    assert result.verified
    assert 2 * result.primal >= oracle.optimum(arrivals)


def test_both_registries_have_the_same_algorithms():
    assert {n: a.ratio for n, a in ALGORITHMS.items()} == {n: r.ratio for n, r in RULES.items()}


def test_only_an_algorithms_own_modules_spell_its_name():
    package = Path(certify.__file__).parent
    for name in ALGORITHMS:
        spelled = re.compile(f"[\"']{name}[\"']")
        found = {f.stem for f in package.rglob("*.py") if spelled.search(f.read_text("utf-8"))}
        assert found == {name.replace("-", "_")}
