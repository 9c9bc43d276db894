"""The conditions under which a level table proves its ratio. The first that fails is Rejected."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from decimal import Context
from fractions import Fraction
from itertools import combinations_with_replacement
from math import prod

from ..errors import Rejected, require
from .laws import CLEAN_Y, SPECIAL_STEPS, possible_laws
from .model import CleanLaw, FreeTest, LevelTable, Positions, TableRow, subsets, word

LEVELS, CASES, PICK, NEW_LEVELS = "levels", "one row for each case", "pick", "new levels"
COVER, PRODUCT, FLOOR, NEW_EDGES, OLD_EDGES = "cover", "product", "floor", "new edges", "old edges"

Situation = tuple[tuple[int, ...], CleanLaw]  # the levels of an arrival's neighbours, and their law


class RowRejected(Rejected):
    """A condition that fails in one row. Rows are numbered from 1."""

    def __init__(self, rejection: Rejected, number: int, row: TableRow) -> None:
        place = f"row {number}, from the levels {list(row.before)} to {list(row.after)}"
        super().__init__(rejection.condition, f"{place}: {rejection.detail}")
        self.row = number


def _about(value: Fraction) -> str:
    return format(Context(prec=9).divide(value.numerator, value.denominator), "g")


def _within(value: Fraction, limit: Fraction, condition: str, failure: str) -> None:
    """Require value ≤ limit. The `failure` is completed by both, and by their difference."""
    if value > limit:
        amounts = f"{_about(value)} > {_about(limit)}, by {_about(value - limit)}"
        raise Rejected(condition, f"{failure} ({amounts})")


def _each_row(table: LevelTable, check_row: Callable[[TableRow], None]) -> None:
    for number, row in enumerate(table.rows, 1):
        try:
            check_row(row)
        except Rejected as rejection:
            raise RowRejected(rejection, number, row) from None


def situations(table: LevelTable) -> Iterator[Situation]:
    """All that an arrival can meet, other than in a special step."""
    for before in combinations_with_replacement(range(len(table.levels)), table.degree):
        if before not in SPECIAL_STEPS[: table.clean_levels]:
            clean = tuple(level if table.is_clean(level) else 0 for level in before)
            yield from ((before, law) for law in possible_laws(clean))


def check_algorithm(table: LevelTable) -> None:
    """The conditions that make a table an algorithm, whatever its ratio."""
    unmet = dict.fromkeys(situations(table))

    def check_row(row: TableRow) -> None:
        detail = "its levels are not sorted, they cannot have its law, or it repeats an earlier row"
        require((row.before, row.law) in unmet, CASES, detail)
        del unmet[row.before, row.law]
        for old, new in zip(row.before, row.after, strict=True):
            require(new >= old, NEW_LEVELS, f"level {old} falls to {new}")
            require(new > table.clean_levels, NEW_LEVELS, f"level {new} is fresh or clean")
        for free, chances in row.pick.items():
            name, total = f"the pick for '{word(free)}'", sum(chances.values())
            require(min(chances.values()) >= 0, PICK, f"{name} has a negative entry")
            require(total == 1, PICK, f"{name} adds up to {total}, and not to 1")

    _each_row(table, check_row)
    for before, law in unmet:
        chances = sorted(f"{word(positions)}: {chance}" for positions, chance in law)
        with_law = f" with the law {', '.join(chances)}" if law else ""
        raise Rejected(CASES, f"there is no row for the levels {list(before)}{with_law}")


def _check_levels(table: LevelTable) -> None:
    for number, values in enumerate(table.levels):
        require(min(values) >= 0, LEVELS, f"level {number} has a negative value")
    fresh, last = table.levels[0], table.levels[-1]
    require(fresh.y == 1, LEVELS, "level 0 must have y = 1")
    require(fresh.reserve == 1 - table.ratio, LEVELS, "level 0 must have the reserve 1 - ratio")
    _within(fresh.floor, table.ratio, LEVELS, "the floor of level 0 is above the ratio")
    require(max(last) == 0, LEVELS, "the last level must have y = reserve = floor = 0")
    for number, y in enumerate(CLEAN_Y[: table.clean_levels], 1):
        require(table.levels[number].y == y, LEVELS, f"the clean level {number} must have y = {y}")


def _chance_of_all(table: LevelTable, row: TableRow, positions: Positions) -> Fraction:
    """The bound on all these being free before: the law for clean positions, and y for others."""
    clean = frozenset(at for at in positions if table.is_clean(row.before[at]))
    chance = dict(row.law).get(clean)
    if chance is None:  # fewer than two are clean, and the y of a clean level is exact
        chance, clean = Fraction(1), frozenset()
    return chance * prod(table.levels[row.before[at]].y for at in positions - clean)


def _weight(table: LevelTable, row: TableRow, test: FreeTest) -> Fraction:
    """The bound on the probability that a test passes."""
    if not test.either:
        return _chance_of_all(table, row, test.each)
    are_clean = all(table.is_clean(row.before[at]) for at in test.either)
    require(are_clean, COVER, f"the test {test} has a choice between positions that are not clean")
    singly = sum(_chance_of_all(table, row, test.each | {at}) for at in test.either)
    return singly - _chance_of_all(table, row, test.each | test.either)


def _chance_of_staying(table: LevelTable, row: TableRow, kept: Positions) -> Fraction:
    """Check the cover of some positions. It gives a bound on all of them being free afterwards."""
    cover, name = row.cover[kept], f"the cover of '{word(kept)}'"
    require(all(share >= 0 for share in cover.values()), COVER, f"{name} has a negative entry")
    for free, chances in row.pick.items():
        if kept <= free:
            stays = 1 - sum((chances[at] for at in kept), Fraction(0))
            covered = sum((cover[test] for test in cover if test.passes(free)), Fraction(0))
            failure = f"with '{word(free)}' free, the chance of staying free is above {name}"
            _within(stays, covered, COVER, failure)
    return sum((share * _weight(table, row, test) for test, share in cover.items()), Fraction(0))


def _check_duals(
    table: LevelTable, before: Sequence[int], after: Sequence[int], still_free: Sequence[Fraction]
) -> None:
    """`still_free` bounds, for each position, the probability that it is free afterwards."""
    levels = table.levels
    beta = sum(levels[old].reserve for old in before) - sum(levels[new].reserve for new in after)
    for at, chance in enumerate(still_free):
        old, new, name = levels[before[at]], levels[after[at]], f"'{word([at])}'"
        _within(new.floor, Fraction(beta), FLOOR, f"the new floor of {name} is above β")
        _within(new.floor, old.floor, FLOOR, f"the floor of {name} rises")
        failure = f"the bound on {name} staying free is above its new reserve plus"
        _within(chance, new.reserve + beta, NEW_EDGES, f"{failure} β")
        if before[at] != after[at]:
            _within(chance, new.reserve + old.floor, OLD_EDGES, f"{failure} its old floor")


def _check_special_steps(table: LevelTable) -> None:
    for level, before in enumerate(SPECIAL_STEPS[: table.clean_levels], 1):
        try:
            _check_duals(table, before, [level] * 3, [table.levels[level].y] * 3)
        except Rejected as rejection:
            detail = f"the special step to level {level}: {rejection.detail}"
            raise Rejected(rejection.condition, detail) from None


def check(table: LevelTable) -> None:
    """Accept only if the table's algorithm has E|M| ≥ ratio·OPT on every instance of its degree."""
    positions = range(table.degree)
    proper_subsets = subsets(positions, least=1)[:-1]  # one of all the positions is always taken

    def check_row(row: TableRow) -> None:
        bounds = {kept: _chance_of_staying(table, row, kept) for kept in proper_subsets}
        for kept, bound in bounds.items():
            allowed = Fraction(prod(table.levels[row.after[at]].y for at in kept))
            failure = f"the bound on '{word(kept)}' staying free is above the product of its new y"
            _within(bound, allowed, PRODUCT, failure)
        _check_duals(table, row.before, row.after, [bounds[frozenset([at])] for at in positions])

    _check_levels(table)
    check_algorithm(table)
    _check_special_steps(table)
    _each_row(table, check_row)
