"""Break the mathematics in the source, find the witnesses again, and see `verify` say no.

Each change is made in a copy of the product, which then runs as a program of its own.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
HALF_HALF, WATER_LEVEL = "kernel/rules/half_half.py", "kernel/rules/water_level.py"
RUNNING = "algorithms/water_level.py"


def statement(name):
    return f"paper/statements/{name}.py"


def extension(name):
    return f"paper/extensions/{name}.py"


class Change(NamedTuple):
    """`edits` are (file, old text, new text). `struck` must no longer be proved.

    `for_coq` means that a new export can be derived, so that it is for Coq to refuse it.
    """

    name: str
    struck: str
    edits: list[tuple[str, str, str]]
    for_coq: bool = True


CHANGES = [
    Change(
        "a statement loses all its obligations",
        "claim-11",
        [
            (statement("claim_11"), "    sections=sections,\n", ""),
            (statement("lemma_9"), "        *case_2,\n", ""),
        ],
    ),
    Change(
        "the steps go missing",
        "lemma-9",
        [
            (HALF_HALF, ", *steps(from_exact(self.ratio))]", ", *steps(eta)[-6:]]"),
            (statement("lemma_9"), '"step, short", "step, paid", "step"', '"step"'),
        ],
    ),
    Change(
        "the lower bound on t goes missing",
        "definition-8",
        [(HALF_HALF, 'Obligation("series", "t >= u^2/4",', "# ")],
    ),
    Change(
        "the base of the closed form goes missing",
        "claim-10",
        [(statement("claim_10"), '*equation("closed form, start",', "# ")],
    ),
    Change(
        "Water-Level's degree 1 goes missing",
        "theorem-13",
        [
            (WATER_LEVEL, '[["low"], ["high"], ', "["),
            (statement("theorem_13"), 'cases("low", "high")', "[]"),
            (statement("theorem_13"), "sections=_sections", "sections=lambda: _sections()[:2]"),
        ],
    ),
    Change(
        "Water-Level's low high goes missing",
        "theorem-13",
        [
            (WATER_LEVEL, '["low", "high"], ', ""),
            (statement("theorem_13"), '"low high", ', ""),
        ],
    ),
    Change(
        "2 for 3/2",
        "theorem-12",
        [(statement("theorem_12"), "from_exact(MOST)", "2")],
    ),
    Change(
        "1/2 for Water-Level's ratio",
        "theorem-13",
        [(WATER_LEVEL, "from_exact(self.ratio)", "HALF")],
    ),
    Change(
        "an impossible hypothesis",
        "theorem-12",
        [(statement("theorem_12"), '"unit":', '"false": at_least(-1, 0),\n        "unit":')],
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
    ),
    Change(
        "u1 at most 0, for apart",
        "claim-11",
        [(HALF_HALF, "at_least(next_u(q.y), p.y)", "at_least(0, p.y)")],
    ),
    Change(
        "delta_p >= delta_d is never asked",
        "theorem-13",
        [("kernel/conditions.py", "owed.append(Condition(PRIMAL_PAYS,", "# ")],
    ),
    Change(
        "delta_d leaves out beta, on both sides of the trust line",
        "lemma-9",
        [
            ("kernel/conditions.py", "return beta + new_alphas", "return new_alphas"),
            ("algorithms/moves.py", "[], [], beta", "[], [], NOTHING"),
        ],
    ),
    Change(
        "the kernel's Water-Level pours more than a unit, and the running one agrees",
        "theorem-13",
        [
            (WATER_LEVEL, "(y1 + y2 - 1) / 2", "(y1 + y2) / 2 - (y1 * 0 + 3) / 4"),
            (RUNNING, "(sum(loads) + 1)", "(sum(loads) + 3 * HALF)"),
        ],
    ),
    Change(
        "only the kernel's delta_d leaves out beta",
        "lemma-9",
        [("kernel/conditions.py", "return beta + new_alphas", "return new_alphas")],
        for_coq=False,
    ),
    Change(
        "only the kernel's Water-Level pours more than a unit",
        "theorem-13",
        [(WATER_LEVEL, "(y1 + y2 - 1) / 2", "(y1 + y2) / 2 - (y1 * 0 + 3) / 4")],
        for_coq=False,
    ),
    Change(
        "the running Water-Level pours wrongly",
        "theorem-13",
        [(RUNNING, "(sum(loads) + 1) / len(loads)", "(sum(loads) + HALF) / len(loads)")],
        for_coq=False,
    ),
    Change(
        "the running Water-Level has alpha = 7x",
        "theorem-13",
        [(RUNNING, "return load / 2", "return load * 7")],
        for_coq=False,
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
        for_coq=False,
    ),
    Change(
        "eta's series is wrong from term 13",
        "definition-8",
        [("kernel/exact.py", "(1 << i) + i - 1 for", "(1 << i) + i - (i < 13) for")],
    ),
    Change(
        "a block's rows may pass for nothing",
        "separation",
        [(extension("integral_steps"), 'Obligation("first row", "", row, on_row | one_edge),', "")],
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
    ),
    Change(
        "Water-Level's edges need less than Γ(d)",
        "fractional-degree-d",
        [(extension("fractional_steps"), "beta), 1 - p)", "beta), 0 - p)")],
    ),
    Change(
        "the running Water-Level lowers a neighbour that is above the line",
        "fractional-degree-d",
        [("algorithms/any_degree.py", "[max(load, line) for load", "[line for load")],
    ),
    Change(
        "the title says 0.99",
        "theorem-6",
        [(statement("theorem_6"), "{pretty(HalfHalfRule.ratio)}", "0.99")],
        for_coq=False,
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


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: change.name)
def test_verify_fails(change, tmp_path):
    copy = Copy(tmp_path, change)
    shipped = copy.export()
    copy.run("certify.paper.regenerate", PATH="")  # no Coq, so only the witnesses are renewed
    ran = copy.run("certify", "verify", change.struck)
    assert (ran.returncode, copy.export()) == (1, shipped)
    assert "Status: REFUTED" in ran.stdout


@pytest.mark.slow
@pytest.mark.parametrize("change", [c for c in CHANGES if c.for_coq], ids=lambda c: c.name)
def test_coq_refuses_the_new_export(change, tmp_path, tool):
    tool("coqc")
    copy = Copy(tmp_path, change)
    shipped = copy.export()
    ran = copy.run("certify.paper.regenerate")
    assert (ran.returncode, copy.export()) == (1, shipped)
    assert "Coq rejects" in ran.stderr
    assert "Coq rejects Generated.v" not in ran.stderr  # its lemmas are true, but do not suffice
