"""The joint laws of clean vertices, which only two special steps of degree 3 make.

The *trio* takes one of three fresh neighbours uniformly, and sends all three to level 1.

The *split* has two fresh neighbours and one at level 1. If that one is free, it is taken with
probability 1/6. Otherwise a fair coin takes one of the other two. All three go to level 2.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, product
from math import prod
from typing import NamedTuple

from .model import CleanLaw, subsets

SPECIAL_STEPS = ((0, 0, 0), (0, 0, 1))  # the levels before the trio, and before the split
CLEAN_Y = (Fraction(2, 3), Fraction(5, 9))  # the probability of being free after each
_THREE = range(3)
# The probability that a split takes a, b or c: if c is free, and if it is not.
SPLIT_PICK = {
    True: (Fraction(5, 12), Fraction(5, 12), Fraction(1, 6)),
    False: (Fraction(1, 2), Fraction(1, 2)),
}


class Address(NamedTuple):
    """Where a clean vertex comes from: a `trio`, and its position there, which is its `branch`.

    After a split, all three neighbours have the third one's trio and branch, and their own
    `position` in the split.
    """

    trio: Hashable
    branch: int
    position: int | None = None


def _free_in_branch(addresses: list[Address], was_free: bool) -> Fraction:
    """The probability that all these are free, given whether the trio left their branch free."""
    wanted = {address.position for address in addresses}
    if None in wanted:
        return Fraction(was_free)
    chances = SPLIT_PICK[was_free]  # it has one for each position that is free
    free = set(range(len(chances)))
    return sum((chances[taken] for taken in free if wanted <= free - {taken}), Fraction(0))


def _free_in_trio(addresses: list[Address]) -> Fraction:
    """Once the trio has taken a branch, the branches are independent."""
    branches = [[each for each in addresses if each.branch == branch] for branch in _THREE]
    total = Fraction(0)
    for taken in _THREE:
        total += prod(_free_in_branch(branches[branch], branch != taken) for branch in _THREE)
    return total / 3


@lru_cache(maxsize=4096)
def all_free(addresses: frozenset[Address]) -> Fraction:
    """The probability that all these clean vertices are free. Different trios are independent."""
    chance = Fraction(1)
    for trio in {address.trio for address in addresses}:
        chance *= _free_in_trio([each for each in addresses if each.trio == trio])
    return chance


def law_of(addresses: dict[int, Address]) -> CleanLaw:
    """The law of an arrival's clean neighbours, from the address at each of their positions."""
    return frozenset(
        (positions, all_free(frozenset(addresses[position] for position in positions)))
        for positions in subsets(addresses, least=2)
    )


def _can_coexist(one: Address, other: Address) -> bool:
    """A branch has one vertex at level 1, or else three at level 2 with different positions."""
    if (one.trio, one.branch) != (other.trio, other.branch):
        return True
    return one.position != other.position and None not in (one.position, other.position)


@cache
def possible_laws(clean_levels: tuple[int, ...]) -> frozenset[CleanLaw]:
    """Every law that an arrival can meet. Each position has its clean level, or else 0.

    Trios and branches can be renamed in the order in which they appear. So the vertex at
    position i needs only the first i + 1 of each.
    """
    options: dict[int, list[Address]] = {}
    for at, level in enumerate(clean_levels):
        if level:
            names = range(at + 1)
            positions: Sequence[int | None] = [None] if level == 1 else _THREE
            options[at] = [Address(*parts) for parts in product(names, names, positions)]
    return frozenset(
        law_of(dict(zip(options, addresses, strict=True)))
        for addresses in product(*options.values())
        if all(_can_coexist(*pair) for pair in combinations(addresses, 2))
    )
