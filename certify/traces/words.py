"""The documented names of columns and keys, and what each means."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

_NOUN = r"(?:node|vertex)?(?:id|name)?"
_PATTERNS = {
    "neighbors": r"(?:offline)?(?:neighbou?rs|nbrs)|adj|adjacency",
    "source": rf"(?:source|src|from|left|first|sender|home|parent){_NOUN}",
    "target": rf"(?:target|dst|destination|to|right|second|receiver|away|child){_NOUN}",
    "online": rf"online{_NOUN}",
    "offline": rf"offline{_NOUN}",
    "matched": r"matched(?:to|with)?",
    "flow": "flows?",
    "alpha": "alphas?",
    "beta": "beta",
    "x": "x",
    "delta_p": "deltap",
    "step": "step|iteration",  # it rises
    "round": "round|arrival|t",  # in a log, it does not fall
    "run": "(?:run|trial|episode|experiment)(?:id)?|seed|algorithm",
    "other": r"id|index|unnamed\d+|time|timestamp|date|weights?|w|rating|count|type|label|note",
}
_ROLE = re.compile("|".join(f"(?P<{role}>{pattern})" for role, pattern in _PATTERNS.items()))
LOGGED = ("matched", "flow", "alpha", "beta", "x", "delta_p")
FOR_EACH_NEIGHBOR = ("flow", "alpha", "x")
WEIGHT = "weight"  # also given for each neighbour, but no part of a log
_ARRIVAL_STEMS = ("i", "neighbor", "neighbour", "nbr", "offline")  # these say what they are
_STEMS = (*_ARRIVAL_STEMS, "node", "vertex")
_NUMBERED = re.compile(r"(.*\D)(\d{1,5})|(.+)[_ .]([ab])|(.*[a-z])([AB])")
_LOG_WORDS = re.compile(
    r"\b(match(ed|ing)?|choice|chosen|pick(ed)?|decision|assign(ed|ment)|duals?|alphas?|betas?"
    r"|flows?)\b"
)


def plain(name: str) -> str:
    """A name without letter case, spaces and punctuation, and with Greek letters spelled out."""
    spelled = name.casefold().replace("α", "alpha").replace("β", "beta").replace("δ", "delta")
    return re.sub(r"[\W_]+", "", spelled)


@lru_cache(maxsize=1024)
def role(name: str) -> str | None:
    """What a column with this name holds: a key of _PATTERNS, or None if it is not documented."""
    found = _ROLE.fullmatch(plain(name))
    return found.lastgroup if found else None


def numbered(name: str) -> tuple[str, int] | None:
    """The stem and the number of a name such as i1, node_2 or node_b."""
    if not (found := _NUMBERED.fullmatch(name)):
        return None
    stem, label = filter(None, found.groups())
    return plain(stem), int(label) if label.isdecimal() else "ab".index(label.lower()) + 1


def is_role(name: str) -> bool:
    """Whether --field may give a column this name."""
    stem, _ = numbered(name) or (None, 0)
    has_a_role = role(name) not in (None, "other", "run") or is_weight(name)
    return has_a_role or stem in ("i", *FOR_EACH_NEIGHBOR, WEIGHT)


def is_weight(name: str) -> bool:
    """Whether a column with this name is read as weights, if it has one for each neighbour."""
    return plain(name) in (WEIGHT, f"{WEIGHT}s")


def speaks_of_weights(name: str) -> bool:
    """Whether a column with this name may hold weights of any kind."""
    return WEIGHT in plain(name) or plain(name) == "w"


def speaks_of_a_log(name: str) -> bool:
    """Whether one of a name's words is a word for decisions or duals."""
    spaced = re.sub(r"[_\d]|(?<=[a-z])(?=[A-Z])", " ", name).lower()
    return role(name) in LOGGED or bool(_LOG_WORDS.search(spaced))


def numbered_groups(names: Sequence[str]) -> dict[str, list[int]]:
    """By their stem, the positions of names that count up from 0 or 1, as team1 and team2 do."""
    found: dict[str, dict[int, int]] = {}
    for position, name in enumerate(names):
        if parts := numbered(name):
            found.setdefault(parts[0], {})[parts[1]] = position
    return {
        stem: [positions[number] for number in sorted(positions)]
        for stem, positions in found.items()
        if 1 < len(positions) == max(positions) - min(positions) + 1 and min(positions) <= 1
    }


def neighbor_groups(names: Sequence[str]) -> list[list[int]]:
    """Each set of positions whose names are documented for neighbours, the clearest first."""
    roles, spelled = list(map(role, names)), list(map(plain, names))
    groups = [[position] for position, each in enumerate(roles) if each == "neighbors"]
    for stem, positions in numbered_groups(names).items():
        if stem in _STEMS or names[positions[0]] == "V1":  # R's own names
            groups.append(positions)
    for pair in ("source", "target"), ("online", "offline"):
        if set(pair) <= set(roles):
            groups.append(list(map(roles.index, pair)))
    for letters in "uv", "ijkl":
        if set(letters[:2]) <= set(spelled):
            groups.append([spelled.index(letter) for letter in letters if letter in spelled])
    return groups


def are_numbered(names: Sequence[str]) -> bool:
    """Whether all the names have one stem and count up, as team1 and team2 do."""
    return list(map(len, numbered_groups(names).values())) == [len(names)]


def default_names(names: Sequence[str]) -> list[int]:
    """The positions of pandas' own names for columns: 0, 1, 2 and so on."""
    positions = {name: position for position, name in enumerate(names)}
    found: list[int] = []
    while str(len(found)) in positions:
        found.append(positions[str(len(found))])
    return found


def recur(names: Sequence[str], others: Iterable[str]) -> bool:
    """Whether one of the names is among the others, or one that differs only in its number."""

    def stem(name: str) -> str:
        return re.sub(r"(?<=\D)\d+$", "1", name)

    return not set(map(stem, filter(None, names))).isdisjoint(map(stem, others))


def say_arrival(name: str) -> bool:
    """Whether a name is that of an arrival's neighbours, as i1 is, and not of an edge's end."""
    stem, _ = numbered(name) or (None, 0)
    return role(name) == "neighbors" or stem in _ARRIVAL_STEMS
