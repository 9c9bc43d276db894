"""Break the mathematics in the source, find the witnesses again, and see `verify` say no.

Each change is made in a copy of the product, which then runs as a program of its own.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
HALF_HALF, WATER_LEVEL = "kernel/rules/half_half.py", "kernel/rules/water_level.py"
RUNNING, SCALED = "algorithms/water_level.py", "algorithms/scaled_water_level.py"
ROWS = "algorithms/alpha.py"


def statement(name):
    return f"paper/statements/{name}.py"


def extension(name):
    return f"paper/extensions/{name}.py"


class Change(NamedTuple):
    """`edits` are (file, old text, new text). `struck` must no longer be proved.

    If `verify` objects only that the export is stale, then `make proofs` could renew it, and Coq
    must stop that. `refused_in` is then the first Coq file that fails on the new export.
    """

    name: str
    struck: str
    edits: list[tuple[str, str, str]]
    refused_in: str | None = None


CHANGES = [
    Change(
        "a statement loses all its obligations",
        "claim-11",
        [
            (statement("claim_11"), "    sections=sections,\n", ""),
            (statement("lemma_9"), "        *case_2,\n", ""),
        ],
        refused_in="UnequalSpines",
    ),
    Change(
        "the steps go missing",
        "lemma-9",
        [
            (HALF_HALF, ", *steps(from_exact(self.ratio))]", ", *steps(eta)[-6:]]"),
            (statement("lemma_9"), '"step, short", "step, paid", "step"', '"step"'),
        ],
        refused_in="Feasibility",
    ),
    Change(
        "the lower bound on t goes missing",
        "definition-8",
        [(HALF_HALF, 'Obligation("series", "t >= u^2/4",', "# ")],
        refused_in="Series",
    ),
    Change(
        "the base of the closed form goes missing",
        "claim-10",
        [(statement("claim_10"), '*equation("closed form, start",', "# ")],
        refused_in="ClosedForm",
    ),
    Change(
        "Water-Level's degree 1 goes missing",
        "theorem-13",
        [
            (WATER_LEVEL, '[["low"], ["high"], ', "["),
            (statement("theorem_13"), 'cases("low", "high")', "[]"),
            (statement("theorem_13"), "sections=_sections", "sections=lambda: _sections()[:2]"),
        ],
        refused_in="WaterLevelRatio",
    ),
    Change(
        "Water-Level's low high goes missing",
        "theorem-13",
        [
            (WATER_LEVEL, '["low", "high"], ', ""),
            (statement("theorem_13"), '"low high", ', ""),
        ],
        refused_in="WaterLevelRatio",
    ),
    Change(
        "2 for 3/2",
        "theorem-12",
        [(statement("theorem_12"), "from_exact(MOST)", "2")],
        refused_in="FractionalHardness",
    ),
    Change(
        "1/2 for Water-Level's ratio",
        "theorem-13",
        [(WATER_LEVEL, "from_exact(self.ratio)", "HALF")],
        refused_in="WaterLevelRatio",
    ),
    Change(
        "an impossible hypothesis",
        "theorem-12",
        [(statement("theorem_12"), '"unit":', '"false": at_least(-1, 0),\n        "unit":')],
        refused_in="FractionalHardness",
    ),
    Change(
        "eta at most 1/2, to prove Claim 11 at (1, 0)",
        "definition-8",
        [
            (
                HALF_HALF,
                'owed += _leads_to(case, p, q, first["2"].y, first["2"].d)',
                'owed.append(_is_paid(case, p, q, {"small": at_least(constant(1, 2), eta)}))',
            )
        ],
        refused_in="FirstValues",
    ),
    Change(
        "u1 at most 0, for apart",
        "claim-11",
        [(HALF_HALF, "at_least(next_u(q.y), p.y)", "at_least(0, p.y)")],
        refused_in="UnequalSpines",
    ),
    Change(
        "delta_p >= delta_d is never asked",
        "theorem-13",
        [("kernel/conditions.py", "owed.append(Condition(PRIMAL_PAYS,", "# ")],
        refused_in="Feasibility",
    ),
    Change(
        "delta_d leaves out beta, on both sides of the trust line",
        "lemma-9",
        [
            ("kernel/conditions.py", "return beta + new_alphas", "return new_alphas"),
            ("algorithms/moves.py", "[], [], beta", "[], [], NOTHING"),
            # Without this, the weighted obligation is false, and the export never reaches Coq.
            (
                "paper/extensions/weighted_steps.py",
                '{"beta": at_least(beta, unpaid)}',
                '{"beta": at_least(beta, unpaid), "sign": at_least(beta, 0)}',
            ),
        ],
        refused_in="Feasibility",
    ),
    Change(
        "the kernel's Water-Level pours more than a unit, and the running one agrees",
        "theorem-13",
        [
            (WATER_LEVEL, "(y1 + y2 - 1) / 2", "(y1 + y2) / 2 - (y1 * 0 + 3) / 4"),
            (RUNNING, "(sum(loads) + 1)", "(sum(loads) + 3 * HALF)"),
        ],
        refused_in="WaterLevel",
    ),
    Change(
        "only the kernel's delta_d leaves out beta",
        "lemma-9",
        [("kernel/conditions.py", "return beta + new_alphas", "return new_alphas")],
    ),
    Change(
        "only the kernel's Water-Level pours more than a unit",
        "theorem-13",
        [(WATER_LEVEL, "(y1 + y2 - 1) / 2", "(y1 + y2) / 2 - (y1 * 0 + 3) / 4")],
    ),
    Change(
        "the running Water-Level pours wrongly",
        "theorem-13",
        [(RUNNING, "(sum(loads) + 1) / len(loads)", "(sum(loads) + HALF) / len(loads)")],
    ),
    Change(
        "the running Water-Level has alpha = 7x",
        "theorem-13",
        [(RUNNING, "return load / 2", "return load * 7")],
    ),
    Change(
        "the running Water-Level is wrong on loads that no audit meets",
        "theorem-13",
        [
            (
                RUNNING,
                "    if load <= HALF:\n",
                "    if QUARTER / 2 < load < QUARTER:\n        return load\n    if load <= HALF:\n",
            )
        ],
    ),
    Change(
        "eta's series is wrong from term 13",
        "definition-8",
        [("kernel/exact.py", "(1 << i) + i - 1 for", "(1 << i) + i - (i < 13) for")],
        refused_in="Values",
    ),
    Change(
        "a block's rows may pass for nothing",
        "separation",
        [(extension("integral_steps"), 'Obligation("first row", "", row, on_row | one_edge),', "")],
        refused_in="Blocks",
    ),
    Change(
        "a block loses twice as much",
        "integral-degree-d",
        [("instances/shares.py", "loss = (degree - 1) *", "loss = 2 * (degree - 1) *")],
    ),
    Change(
        "an arrival always has a free neighbour",
        "integral-degree-d",
        [(extension("integral_steps"), "at_least(1 - h, c)", "at_least(0 - h, c)")],
        refused_in="Rows",
    ),
    Change(
        "Water-Level's edges need less than Γ(d)",
        "fractional-degree-d",
        [(extension("fractional_steps"), "beta), 1 - p)", "beta), 0 - p)")],
        refused_in="AnyDegreeStep",
    ),
    Change(
        "the audits' Water-Level lowers a neighbour that is above the line",
        "fractional-degree-d",
        [(SCALED, "elif load < line:", "elif load != line:")],
    ),
    Change(
        "the audits' Water-Level pours a little less than a unit",
        "fractional-degree-d",
        [(SCALED, "water, count = self.scale, 0", "water, count = self.scale - 1000, 0")],
    ),
    Change(
        "the audits' Water-Level drops the units that are left over",
        "fractional-degree-d",
        [(SCALED, "return divmod(water, count)", "return water // count, 0")],
    ),
    Change(
        "the audits' α is wrong at a high degree",
        "fractional-degree-d",
        [(SCALED, "degree ** min(degree, 40)", "degree ** min(degree, 12)")],
    ),
    Change(
        "audits aim below Γ(d)",
        "fractional-degree-d",
        [(SCALED, "_PLACES = 13", "_PLACES = 3")],
    ),
    Change(
        "`table --transitions` has a wrong β where it takes its short cut",
        "lemma-9",
        [(ROWS, "alphas[q], ratio, ZERO)", "alphas[q], ratio, ratio)")],
    ),
    Change(
        "`table --transitions` leaves out its very last row",
        "lemma-9",
        [(ROWS, "in range((k + 1) // 2):", "in range((k + 1) // 2 - (k == 400)):")],
    ),
    Change(
        "`table --transitions` has a wrong x",
        "lemma-9",
        [(ROWS, "x_at(self.q)", "x_at(self.k)")],
    ),
    Change(
        "`table --transitions` leaves β out of ΔD",
        "lemma-9",
        [(ROWS, "return beta + (alpha", "return (alpha")],
    ),
    Change(
        "`table` has a wrong β",
        "lemma-9",
        [(ROWS, "ratio - alphas[k]", "1 - alphas[k]")],
    ),
    Change(
        "`table --ratio` has the β of η",
        "lemma-9",
        [(ROWS, "ratio - alphas[k]", "ETA - alphas[k]")],
    ),
    Change(
        "`table --rows` takes the wrong rows",
        "lemma-9",
        [
            (
                ROWS,
                "AlphaRow(k, alphas[k],",
                "AlphaRow(k, alphas[levels[0] + list(levels).index(k)],",
            )
        ],
    ),
    Change(
        "`table --ratio` leaves out the last dip",
        "lemma-9",
        [(ROWS, "max(last, 1) + 1", "max(last, 1)")],
    ),
    Change(
        "`table --ratio` has the α of η",
        "lemma-9",
        [("library/tables.py", "alpha_table(levels[-1], ratio)", "alpha_table(levels[-1])")],
    ),
    Change(
        "the JSON of `table --transitions` has the slack for β",
        "lemma-9",
        [("report/alpha_tables.py", '"beta": values["beta"]', '"beta": values["slack"]')],
    ),
    Change(
        "the audits' Water-Level takes the neighbours to be sorted",
        "fractional-degree-d",
        [(SCALED, "for vertex in vertices]", "for vertex in sorted(vertices)]")],
    ),
    Change(
        "the title says 0.99",
        "theorem-6",
        [(statement("theorem_6"), "{pretty(HalfHalfRule.ratio)}", "0.99")],
    ),
]


class Copy:
    def __init__(self, folder, change):
        self.folder = folder
        for part in "certify", "proofs":
            shutil.copytree(ROOT / part, folder / part)
        for name, old, new in change.edits:
            file = folder / "certify" / name
            text = file.read_text(encoding="utf-8")
            assert text.count(old) == 1, (name, old)
            file.write_text(text.replace(old, new), encoding="utf-8")

    def run(self, *arguments, **environment):
        command = [sys.executable, "-m", *arguments]
        ran = subprocess.run(
            command,
            cwd=self.folder,
            env=os.environ | environment,
            capture_output=True,
            encoding="utf-8",
        )
        assert "Traceback" not in ran.stderr
        return ran

    def export(self):
        return (self.folder / "proofs/coq/Generated.v").read_bytes()


@cache
def imported_by(name):
    """A Coq file, and all of the proof's files that it needs."""
    text = (ROOT / f"proofs/coq/{name}.v").read_text(encoding="utf-8")
    imports = " ".join(re.findall(r"From Certify Require (?:Import|Export)?([^.]*)", text))
    return {name}.union(*map(imported_by, imports.split()))


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: change.name)
def test_verify_fails(change, tmp_path):
    copy = Copy(tmp_path, change)
    shipped = copy.export()
    copy.run("certify.paper.regenerate", PATH="")  # no Coq, so only the witnesses are renewed
    ran = copy.run("certify", "verify", change.struck, "--json")
    assert (ran.returncode, copy.export()) == (1, shipped)
    result = json.loads(ran.stdout)
    assert [each["status"] for each in result["statements"] + result["extensions"]] == ["refuted"]


@pytest.mark.parametrize("change", [c for c in CHANGES if c.refused_in], ids=lambda c: c.name)
def test_coq_refuses_the_new_export(change, tmp_path, tool):
    """Only the files that lead up to the refusal are built."""
    tool("coqc")
    copy = Copy(tmp_path, change)
    project, needed = tmp_path / "proofs/coq/_CoqProject", imported_by(change.refused_in)
    names = [name for name in re.findall(r"(\w+)\.v", project.read_text()) if name in needed]
    project.write_text("".join(f"{name}.v\n" for name in [*names, "Main"]))
    shipped = copy.export()
    ran = copy.run("certify.paper.regenerate")
    assert (ran.returncode, copy.export()) == (1, shipped)
    assert f" rejects {change.refused_in}.v" in ran.stderr
    assert "Cannot find a physical path" not in ran.stderr  # no file that it needs was left out
