"""Columns: what named columns are for. A table's header and a record's keys are judged alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...kernel.errors import CertifyError, quote
from .. import roles
from ..model import Doubt, Options

MATRIX = "this looks like a matrix of 0 and 1; list each arrival's neighbours by name"
_TO_CHECK = (
    "To check it, give each arrival one row or record, with a column or key from: "
    + ", ".join(roles.LOG_ROLES)
)


class Fields(NamedTuple):
    """The positions of the names that hold no neighbours."""

    logged: tuple[tuple[str, int], ...]  # a role, such as "beta", and its position
    step: int | None
    unused: tuple[int, ...]  # the step is among them
    ignored: tuple[int, ...]  # as the user asked, so they raise no doubt


def are_edge_ends(names: Sequence[str], neighbors: Sequence[int]) -> bool:
    """Whether the two names say that a row is one edge, from an online to an offline vertex."""
    return [roles.role(names[position]) for position in neighbors] == ["online", "offline"]


def assign(
    names: Sequence[str], neighbors: Sequence[int], layout: str, kind: str, options: Options
) -> Fields:
    """What the other names are for. `kind` is "column" or "field", for the message."""
    taken = {names[position].casefold() for position in neighbors} - {""}
    logged: dict[str, int] = {}
    unused, ignored, held = [], [], set(neighbors)
    for position, role in enumerate(roles.roles(names, neighbors)):
        if options.ignores(names[position]):
            if position in held:
                cause = f"--ignore names {quote(names[position])}, which holds neighbours"
                raise CertifyError(f"{cause}; name the others with --columns")
            ignored.append(position)
        if position in held or position in ignored:
            continue
        if role in logged or (kind == "column" and names[position].casefold() in taken):
            raise CertifyError(f"two {kind}s mean {quote(names[position])}; rename one")
        if role and roles.is_logged(role) and layout == "pairs":
            logged[role] = position
        else:
            unused.append(position)
    counters = [p for p in unused if roles.numbers_steps(names[p])]
    counters += [p for p in unused if roles.numbers_rounds(names[p])]
    if not logged:  # outside a log, t is a time, and rows may come in any order of time
        counters = [p for p in counters if roles.plain(names[p]) != "t"]
    step = counters[0] if counters and layout == "pairs" else None
    return Fields(tuple(logged.items()), step, tuple(unused), tuple(ignored))


def described(names: Sequence[str], neighbors: Sequence[int]) -> str:
    """The report's words for where the neighbours stand."""
    return "neighbours in " + series([quote(names[position]) for position in neighbors])


def series(words: Sequence[str]) -> str:
    """Words as "a and b". Of more than three, only the first two and the last are shown."""
    return " and ".join(words) if len(words) <= 3 else f"{words[0]}, {words[1]}, ..., {words[-1]}"


def about_rivals(names: Sequence[str]) -> Iterator[Doubt]:
    """A doubt if two sets of names could each hold the neighbours."""
    best, *others = roles.neighbor_groups(names) or [[]]
    if rivals := [group for group in others if roles.role(names[group[0]]) != "online"]:
        one, other = (series([quote(names[p]) for p in group]) for group in (best, rivals[0]))
        cause = f"the neighbours were taken from {one}, not {other}"
        yield Doubt("columns", cause, "Settle it with --columns")


def about_left_out(kind: str, name: str) -> Doubt:
    """The doubt about an unknown name beside three, such as a, b and c, that hold neighbours."""
    cause = f"{kind} {quote(name)} was ignored, but may hold a further neighbour"
    return Doubt("columns", cause, "Name all that hold neighbours with --columns")


def is_echo(hits: int, filled: int) -> bool:
    """Whether a column that names one of its own row's neighbours `hits` times is a decision."""
    return hits > 0 and 4 * hits >= 3 * filled


def about_unused(kind: str, name: str, echoes: bool = False) -> Iterator[Doubt]:
    """A doubt if an unused column, field or attribute looks like part of a log."""
    if echoes or roles.looks_logged(name):
        cause = f"{kind} {quote(name)} looks like a decision or a dual, but was NOT checked"
        yield Doubt("columns", cause, _TO_CHECK)
