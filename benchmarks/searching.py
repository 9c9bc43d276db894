"""The part of `make bench` that times `certify search`, against the floor of the main benchmark."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path

MOST = 60  # times the floor
HEADERS = ["", "s", "× floor", "at most", "met"]
_OWN_RULE = f"{Path(__file__).parents[1] / 'examples' / 'rules.py'}:leaning"
_SEARCHES = [
    ("uniform", "uniform", 6, 2),
    ("uniform", "uniform", 5, 3),
    ("a user's rule with no memory", _OWN_RULE, 5, 2),
]


def search_rows(
    floor: float, seconds: Callable[[list[str]], float]
) -> tuple[list[list[str]], bool]:
    """A row under HEADERS for each search, and whether all meet the target.

    `floor` is in seconds, and `seconds` runs a command and gives its time.
    """
    rows, all_met = [], True
    for title, rule, arrivals, degree in _SEARCHES:
        size = ["--arrivals", str(arrivals), "--degree", str(degree)]
        taken = seconds([sys.executable, "-m", "certify", "search", "--rule", rule, *size])
        is_met = taken <= MOST * floor
        all_met = all_met and is_met
        figures = [f"{taken:.2f}", f"{taken / floor:.2f}", str(MOST), "yes" if is_met else "NO"]
        rows.append([f"{title}, {arrivals} arrivals of degree {degree}", *figures])
    return rows, all_met
