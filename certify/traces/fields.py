"""What the name of a column or of a JSON key means."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from ..kernel.errors import quote
from .model import Reading

_STEM = (
    r"(?:i|u|v|n|x|var|col|column|node|nodeid|vertex|neighbou?r|nbr|offline|end|endpoint|id|user|"
    r"person|name|option|item)"
)
_NOUN = r"(?:node|vertex|user|neighbou?r)?(?:id|name)?"
_PATTERNS = {
    "neighbors": r"(?:offline)?(?:neighbou?rs?|nbrs)|adj|adjacent|adjacency",
    "first": rf"(?:source|src|from|first|left|sender){_NOUN}",
    "second": rf"(?:target|tgt|dst|dest(?:ination)?|to|second|right|receiver|recipient){_NOUN}",
    "third": rf"third{_NOUN}",
    "online": rf"online{_NOUN}",
    "offline": rf"offline{_NOUN}",
    "matched": r"matched(?:to|with)?",
    "alpha": "alpha",
    "alpha1": "alpha1",
    "alpha2": "alpha2",
    "beta": "beta",
    "flow": "flow",
    "flow1": "flow1",
    "flow2": "flow2",
    "x": "x",
    "delta_p": "deltap",
    "other": (
        r"|id|index|unnamed\d+|row|step|arrival|t|ts|time|timestamp|date|datetime|weights?|w|"
        r"rating|count|type|label|key|notes?|comments?"
    ),
}
LOG_ROLES = (
    "matched",
    "alpha",
    "alpha1",
    "alpha2",
    "beta",
    "flow",
    "flow1",
    "flow2",
    "x",
    "delta_p",
)
_LETTER_PAIRS = (("u", "v"), ("i", "j"), ("a", "b"), ("x", "y"), ("s", "t"), ("0", "1"))
_LOOKS_LOGGED = re.compile(
    r"match|cho[io][cs]e|chosen|pick|assign|decision|select|taken|winner|partner|mate$|^result|"
    r"alloc|dual|alpha|beta|flow|price|potential|delta|^d[pd]$|^[aby][12]?$|^x[12]$"
)


def _plain(name: str) -> str:
    spelled = name.casefold().replace("α", "alpha").replace("β", "beta").replace("δ", "delta")
    return re.sub(r"[\W_]+", "", spelled)


@lru_cache(maxsize=1024)
def role(name: str) -> str | None:
    """A key of _PATTERNS, or None. Letter case, spaces and punctuation do not count."""
    plain = _plain(name)
    return next((r for r, pattern in _PATTERNS.items() if re.fullmatch(pattern, plain)), None)


def numbered_group(names: Sequence[str]) -> list[int]:
    """The positions of names like i1, i2, i3 or node_a, node_b, in the order of their numbers."""
    groups: dict[str, list[tuple[str, int]]] = {}
    for position, name in enumerate(names):
        if match := re.fullmatch(rf"({_STEM})([0-9]|(?<=...)[abc])", _plain(name)):
            groups.setdefault(match[1], []).append((match[2], position))
    # Beside other neighbours, x1 and x2 are loads.
    ranked = sorted(groups.items(), key=lambda group: group[0] == "x")
    return next(([p for _, p in sorted(g)] for _, g in ranked if len(dict(g)) > 1), [])


def neighbor_positions(names: Sequence[str], letters: bool = True) -> list[int]:
    """Which of the names hold neighbours; empty if they do not say. `letters` allows u, v."""
    roles = [role(name) for name in names]
    if "neighbors" in roles:
        return [p for p, r in enumerate(roles) if r == "neighbors"]
    if "first" in roles and "second" in roles:
        return [roles.index(r) for r in ("first", "second", "third") if r in roles]
    if "online" in roles and "offline" in roles:
        return [roles.index("online"), roles.index("offline")]
    plain, group = [_plain(name) for name in names], numbered_group(names)
    if letters and (not group or plain[group[0]] == "x1"):
        for pair in _LETTER_PAIRS:
            if set(pair) <= set(plain):
                third = chr(ord(pair[1]) + 1)
                return [plain.index(letter) for letter in (*pair, third) if letter in plain]
    return group


def ignore(reading: Reading, kind: str, name: str) -> None:
    """Name an unused column or field in the report, and warn if it looks like part of a log."""
    reading.ignore(f"{kind} {quote(name)}")
    if _LOOKS_LOGGED.search(_plain(name)):
        reading.warn(
            f"{kind} {quote(name)} looks like a decision or a dual, but was NOT checked. A row "
            "of pairs may log matched, flow1, flow2, alpha1, alpha2, beta, x and delta_p; "
            "a JSON record may log matched, flow, alpha, beta, x and delta_p"
        )
