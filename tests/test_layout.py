"""What keeps the source easy to find one's way in, beside the import contracts of `make lint`."""

import ast
from collections import defaultdict
from pathlib import Path

import certify

PACKAGE = Path(certify.__file__).parent
TREES = {
    file.relative_to(PACKAGE).as_posix(): ast.parse(file.read_text("utf-8"))
    for file in PACKAGE.rglob("*.py")
}
SLOW_TO_LOAD = {"sympy", "scipy", "numpy", "matplotlib"}  # numpy only ever comes with scipy
ENTRY_POINTS = {"cli/__init__.py", "kernel/__main__.py"}  # a failure to load is exit 2 there


def test_imports_stand_at_the_top():
    late = set()
    for name, tree in TREES.items():
        for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
            for node in ast.walk(function):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    module = getattr(node, "module", None) or node.names[0].name
                    if module.partition(".")[0] not in SLOW_TO_LOAD:
                        late.add(name)
    assert late == ENTRY_POINTS


def test_the_name_of_a_type_has_one_meaning():
    homes = defaultdict(set)
    for name, tree in TREES.items():
        for node in tree.body:
            target = node.targets[0] if isinstance(node, ast.Assign) else None
            word = node.name if isinstance(node, ast.ClassDef) else getattr(target, "id", "_")
            if word[0].isupper() and not word.isupper():
                homes[word].add(name.partition("/")[0] if word in ("Level", "State") else name)
    # The producers and the kernel each say for themselves what a vertex's level and state are.
    twice = {word: names for word, names in homes.items() if len(names) > 1}
    assert twice == {word: {"algorithms", "kernel"} for word in ("Level", "State")}
