"""`make mutate`: change the kernel in one place at a time, and see whether its tests notice.

The mutations are made here, not by mutmut, because the one that matters most for a checker is to
delete a check, and because the wording of a message is not worth a test. A mutant that survives
must be listed, with a reason, in equivalent_mutants.toml. Otherwise the exit status is 1.
"""

from __future__ import annotations

import argparse
import ast
import copy
import os
import queue
import resource
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
SWAPS: dict[type[ast.AST], list[type[ast.AST]]] = {
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.LShift: [ast.RShift],
}
WORDS = {"min": "max", "max": "min", "any": "all", "all": "any", "low": "high", "high": "low"}
TESTS = {  # the likeliest to fail go first
    "exact": ["exact"],
    "errors": ["exact", "command"],
    "__main__": ["command"],
    "streams": ["command"],
    "wording": ["verdict", "command"],
    "certificate": ["verdict"],
    "totals": ["totals"],
    "transitions": ["cap"],
    "flows": ["flows"],
    "flow_checker": ["flows"],
    "claims": ["flows"],
    "checked_step": ["checked_step"],
    "margins": ["checked_step", "cap"],
    "tables": ["tables"],
    "polynomials": ["obligations", "rules"],
    "obligations": ["obligations", "rules"],
    "conditions": ["rules"],
    "half_half": ["rules"],
    "water_level": ["rules"],
}
# No certificate goes through these, so only their own tests are run.
ON_LEVEL_TABLES = ["level_tables", "table_format", "clean_laws"]
ONLY = {"programs": ["programs"]} | dict.fromkeys(
    ["model", "laws", "checker", "reading"], ON_LEVEL_TABLES
)


class Mutant(NamedTuple):
    """One file of the kernel, with one change. `name` says where it is and what it does."""

    file: Path
    name: str
    source: str


def replacements(node: ast.AST) -> Iterator[ast.AST]:
    """Each wrong version of one node."""

    def changed(**fields: object) -> ast.AST:
        clone = copy.copy(node)
        vars(clone).update(fields)
        return clone

    match node:
        case ast.Raise() | ast.Expr(value=ast.Call() | ast.Yield() | ast.YieldFrom()):
            yield ast.Pass()
        case ast.AugAssign():
            yield ast.Pass()
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                for other in SWAPS[type(op)]:
                    yield changed(ops=[*ops[:i], other(), *ops[i + 1 :]])
        case ast.BinOp(op=op):
            yield from (changed(op=other()) for other in SWAPS.get(type(op), []))
        case ast.BoolOp(values=values):
            for i in range(len(values)):
                yield changed(values=values[:i] + values[i + 1 :])
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.IfExp(body=body, orelse=orelse):
            yield from (body, orelse)
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield ast.Constant(value + 1)
        case ast.Call(func=ast.Name(id=name)) if name in WORDS:
            yield changed(func=ast.Name(WORDS[name]))
        case ast.Attribute(attr=attr) if attr in WORDS:
            yield changed(attr=WORDS[attr])


def places(node: ast.AST, scope: str) -> Iterator[tuple[ast.AST, str, int | None, str]]:
    """Each child as (parent, field, index, scope), but for messages, types and cache sizes."""
    scope = node.name if isinstance(node, ast.FunctionDef) else scope
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns") or getattr(node, "arg", "") in ("maxsize", "strict"):
            continue
        for index, child in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr):
                yield node, field, index, scope
                yield from places(child, scope)


def mutants(file: Path) -> Iterator[Mutant]:
    """Every mutant of one file."""
    tree = ast.parse(file.read_text(encoding="utf-8"))
    for parent, field, index, scope in list(places(tree, "module")):
        holder, key = (vars(parent), field) if index is None else (getattr(parent, field), index)
        original = holder[key]
        shown = parent if isinstance(original, ast.Constant | ast.Attribute) else original
        before = ast.unparse(shown).split("\n")[0][:70]
        for replacement in replacements(original):
            holder[key] = replacement
            after = ast.unparse(parent if shown is parent else replacement).split("\n")[0][:70]
            yield Mutant(file, f"{file.stem}.{scope}: {before} => {after}", ast.unparse(tree))
        holder[key] = original


def passes(folder: Path, module: str) -> bool:
    """Whether the tests that bear on a module of the kernel pass in a copy of the project."""
    usual = [
        "certificates",
        "checked_step",
        "flows",
        "weighted_certificates",
        "cap",
        "rules",
        "obligations",
        "tables",
        "exact",
        "totals",
        "verdict",
        "command",
        "isolation",
    ]
    names = ONLY.get(module) or dict.fromkeys([*TESTS.get(module, []), *usual])
    command = [sys.executable, "-B", "-m", "pytest", "-xq", "--tb=no", "-p", "no:cacheprovider"]
    command += [f"tests/kernel/test_{name}.py" for name in names]
    try:
        return not subprocess.run(command, cwd=folder, capture_output=True, timeout=40).returncode
    except subprocess.TimeoutExpired:
        return False


def survives(mutant: Mutant, folders: queue.Queue[Path]) -> bool:
    """Try a mutant in one of the idle copies of the project."""
    folder = folders.get()
    target = folder / mutant.file.relative_to(ROOT)
    target.write_text(mutant.source, encoding="utf-8")
    alive = passes(folder, mutant.file.stem)
    shutil.copy(mutant.file, target)
    folders.put(folder)
    return alive


def main() -> int:
    """Try the mutants, and report those that survive with no reason on file."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("starts", nargs="*", help="only mutants whose names start so, as in totals")
    starts = tuple(parser.parse_args().starts or [""])
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))  # a mutant may loop and grow
    excused = tomllib.loads(Path(__file__).with_name("equivalent_mutants.toml").read_text("utf-8"))
    every = [m for file in sorted((ROOT / "certify/kernel").rglob("*.py")) for m in mutants(file)]
    chosen, workers = [m for m in every if m.name.startswith(starts)], os.cpu_count() or 1
    folders: queue.Queue[Path] = queue.Queue()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(workers) as pool:
        for worker in range(workers):
            folder = Path(scratch, str(worker))
            for part in "certify", "proofs", "tests":
                shutil.copytree(ROOT / part, folder / part)
            shutil.copy(ROOT / "pyproject.toml", folder)
            folders.put(folder)
        if not all(passes(folder, module) for module in ("totals", "checker", "programs")):
            sys.exit("the kernel's tests fail without any mutation")
        survivors = []
        for mutant, alive in zip(
            chosen, pool.map(lambda m: survives(m, folders), chosen), strict=True
        ):
            if alive:
                survivors.append(mutant.name)
            if alive and mutant.name not in excused:
                print(f"survived: {mutant.name}", flush=True)
    stale = [name for name in excused if name.startswith(starts) and name not in survivors]
    for name in stale:
        print(f"listed as equivalent, but not a survivor: {name}")
    new = sum(name not in excused for name in survivors)
    killed, equivalent = len(chosen) - len(survivors), len(survivors) - new
    print(f"{len(chosen)} mutants: {killed} killed, {equivalent} equivalent, {new} unexplained")
    return 1 if new or stale else 0


if __name__ == "__main__":
    sys.exit(main())
