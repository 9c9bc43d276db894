"""What the name of a column or of a JSON key means."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import count, takewhile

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
    "alpha": "alphas?",
    "alpha1": "alpha1",
    "alpha2": "alpha2",
    "beta": "beta",
    "flow": "flows?",
    "flow1": "flow1",
    "flow2": "flow2",
    "x": "x",
    "delta_p": "deltap",
    "other": (
        r"|id|index|unnamed\d+|row|step|arrival|t|ts|time|timestamp|date|datetime|weights?|w|"
        r"rating|count|type|label|key|notes?|comments?"
    ),
}
_ROLE = re.compile("|".join(f"(?P<{role}>{pattern})" for role, pattern in _PATTERNS.items()))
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
_FOR_ONE_NEIGHBOR = re.compile(r"(alpha|flow)([1-9][0-9]{0,5})")
_LETTERS = ("uv", "ijk", "abc", "xyz", "st", "012")  # two neighbours, and perhaps a third
_LOOKS_LOGGED = re.compile(
    r"match|cho[io][cs]e|chosen|pick(?!up)|assign|decision|select|taken|winner|partner|^mate$|"
    r"^result|alloc|dual|alpha|beta|flow|price|potential|delta|lambda|^mu\d?$|^frac|^load|"
    r"^d[pd]$|^[abxyz][uvijt12]?$"
)


def plain(name: str) -> str:
    """A name without letter case, spaces and punctuation, and with Greek letters spelled out."""
    spelled = name.casefold().replace("α", "alpha").replace("β", "beta").replace("δ", "delta")
    return re.sub(r"[\W_]+", "", spelled)


@lru_cache(maxsize=1024)
def role(name: str) -> str | None:
    """What a name says its column holds, such as "neighbors" or "beta"; None if it is unknown.

    The roles are the keys of _PATTERNS. Letter case, spaces and punctuation do not count.
    """
    found = _ROLE.fullmatch(plain(name))
    return found.lastgroup if found else None


def roles(names: Sequence[str], neighbors: Sequence[int]) -> list[str | None]:
    """Each name's role. Values named after their neighbours, as in alpha_u and alpha_v, or
    counted from 0, have the roles alpha1, alpha2 and so on. One vertex's value, as in the
    alpha.ann of pandas' json_normalize, has its own name for its role."""
    found, spelled = list(map(role, names)), list(map(plain, names))
    owners = [spelled[position] for position in neighbors]
    others = set(spelled) - set(owners)
    most = len(owners)
    if most == 1:  # one column may list any number, but alpha.3 is then the value of the vertex 3
        most = 2 if any(name.startswith(("alpha.", "flow.")) for name in names) else len(names)
    for position, name in enumerate(spelled):
        if (numbered := _FOR_ONE_NEIGHBOR.fullmatch(name)) and int(numbered[2]) <= most:
            found[position] = name
    for field in "alpha", "flow":
        from_zero = takewhile(others.__contains__, (f"{field}{n}" for n in range(most)))
        for group in [field + o for o in owners], [o + field for o in owners], list(from_zero):
            places = {name: place for place, name in enumerate(group, 1)}
            if len(places) == len(group) > 1 and places.keys() <= others:
                for position, name in enumerate(spelled):
                    if name in places:
                        found[position] = f"{field}{places[name]}"
    for field in "alpha", "flow", "x":
        flattened = [p for p, name in enumerate(names) if name.startswith(f"{field}.")]
        # A lone flow.rate beside source and target is no vertex's value.
        in_a_log = len(neighbors) == 1 and len(flattened) > 1 and field not in found
        if in_a_log and any(found[position] is None for position in flattened):
            for position in flattened:
                found[position] = names[position]
    return found


def is_logged(role: str | None) -> bool:
    """Whether a role is that of a run's decision or value."""
    if role is None:
        return False
    return role.partition(".")[0] in LOG_ROLES or bool(_FOR_ONE_NEIGHBOR.fullmatch(role))


def neighbor_place(role: str) -> tuple[str, int] | None:
    """For a role such as flow3, its field and its neighbour's place from 0; else None."""
    numbered = _FOR_ONE_NEIGHBOR.fullmatch(role)
    return (numbered[1], int(numbered[2]) - 1) if numbered else None


def looks_logged(name: str) -> bool:
    """Whether a name hints at a run's decisions or duals, as "chosen" and "price" do."""
    return bool(_LOOKS_LOGGED.search(plain(name)))


def numbered_groups(names: Sequence[str], stem: str = _STEM) -> list[list[int]]:
    """The positions of names like i1, i2, i3 or node_a, node_b, in the order of their numbers."""
    groups: dict[str, dict[str, int]] = {}
    for position, name in enumerate(names):
        if match := re.fullmatch(rf"({stem})([0-9]|[1-9][0-9]{{1,5}}|(?<=...)[abc])", plain(name)):
            groups.setdefault(match[1], {})[match[2]] = position
    return [positions for group in groups.values() if len(positions := _in_order(group)) > 1]


def _in_order(group: dict[str, int]) -> list[int]:
    """Numbers past 9 count only while they go on from it, so that x2019 and x2020 are no group."""
    keys = sorted(key for key in group if len(key) == 1)
    if "9" in group:
        keys += takewhile(group.__contains__, map(str, range(10, 10 + len(group))))
    return [group[key] for key in keys]


def named_groups(names: Sequence[str]) -> list[list[int]]:
    """The positions of names that say in words that they hold neighbours."""
    found = list(map(role, names))
    groups = [[p for p, r in enumerate(found) if r == "neighbors"]]
    for wanted in ("first", "second", "third"), ("online", "offline"):
        if wanted[0] in found and wanted[1] in found:
            groups.append([found.index(r) for r in wanted if r in found])
    return list(filter(None, groups))


def letter_groups(names: Sequence[str]) -> list[list[int]]:
    """The positions of one-letter names that go together, such as u, v or i, j, k."""
    spelled = [plain(name) for name in names]
    groups = []
    for letters in _LETTERS:
        if letters[0] in spelled and letters[1] in spelled:
            groups.append([spelled.index(letter) for letter in letters if letter in spelled])
    return groups


def counted_on(names: Sequence[str], positions: Sequence[int]) -> list[int]:
    """The positions, and if they are pandas' default columns 0, 1 and 2, those of 3, 4 and so on.

    It is for traces with a third neighbour. In any other, a column 3 holds something else.
    """
    if [names[position] for position in positions] != ["0", "1", "2"]:
        return list(positions)
    place = {name: position for position, name in enumerate(names)}
    return [place[name] for name in takewhile(place.__contains__, map(str, count()))]


def neighbor_groups(names: Sequence[str]) -> list[list[int]]:
    """Each set of positions that could hold the neighbours, the likeliest first."""
    groups = named_groups(names) + numbered_groups(names) + letter_groups(names)
    # Beside other neighbours, x1 and x2 are loads, and a and b are duals.
    return [group for group in groups if not looks_logged(names[group[0]])] or groups[:1]


def neighbor_positions(names: Sequence[str]) -> list[int]:
    """Which of the names hold neighbours; empty if they do not say."""
    groups = neighbor_groups(names)
    return groups[0] if groups else []


def say_arrival(names: Iterable[str]) -> bool:
    """Whether names are those of an arrival's neighbours, as i1 is, and not of an edge's ends."""
    spelled = list(map(plain, names))
    pattern = r"i\d|(neighbou?r|nbr)s?\d?" if len(spelled) < 10 else r"(i|neighbou?r|nbr)s?\d+"
    return bool(spelled) and all(re.fullmatch(pattern, name) for name in spelled)


def numbers_steps(name: str) -> bool:
    """Whether a name is that of a step's number, which must rise from each row to the next."""
    return bool(re.fullmatch(r"(step|iter|iteration|seq)(no|num|number|id|index)?", plain(name)))


def numbers_rounds(name: str) -> bool:
    """Whether a name is that of a counter which several rows may share, but which cannot fall."""
    return bool(re.fullmatch(r"t|(arrival|round)(no|num|number|index)?", plain(name)))
