"""The part of `make bench` that times `certify design`, against `verify --levels` on its table."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from pathlib import Path

HEADERS = ["degree", "rule", "levels", "ratio", "design, s", "check, s", "× check"]
_PICKS = {
    "free": [],
    "uniform": ["--pick", "uniform"],
    "squares": ["--pick", f"{Path(__file__).parents[1] / 'examples' / 'picks.py'}:squares"],
}
_DESIGNS = [  # the degree, the rule and the most levels
    (2, "free", 8),
    (3, "free", 9),
    (3, "free", 13),
    (3, "uniform", 26),
    (3, "squares", 9),
    (3, "squares", 26),
    (4, "free", 14),
]


def design_rows(folder: str, seconds: Callable[[list[str]], float]) -> list[list[str]]:
    """A row under HEADERS for each design. `seconds` runs a command and gives its time."""
    certify, table, rows = [sys.executable, "-m", "certify"], Path(folder, "table.json"), []
    for degree, rule, levels in _DESIGNS:
        size = ["--degree", str(degree), "--levels", str(levels)]
        designing = seconds([*certify, "design", *size, *_PICKS[rule], "-o", str(table)])
        checking = seconds([*certify, "verify", "--levels", str(table)])
        ratio = json.loads(table.read_text(encoding="utf-8"))["ratio"]
        times = [f"{designing:.1f}", f"{checking:.1f}", f"{designing / checking:.0f}"]
        rows.append([str(degree), rule, str(levels), ratio, *times])
    return rows
