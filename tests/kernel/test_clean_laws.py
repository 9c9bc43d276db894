"""The laws of clean vertices, against a simulation of the trio and the split over all coins."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from math import prod

import pytest

from certify.kernel.level_tables.laws import possible_laws


@cache
def trio(split_branches):
    """The level of each vertex, and the chance of each set of taken ones."""
    levels = dict.fromkeys(range(3), 1)
    chances = {frozenset([taken]): Fraction(1, 3) for taken in range(3)}
    for c in split_branches:
        a, b = (c, "a"), (c, "b")
        levels.update(dict.fromkeys([a, b, c], 2))
        earlier, chances = chances, Counter()
        for taken, chance in earlier.items():
            third = Fraction(c not in taken, 6)
            for vertex, share in (c, third), (a, (1 - third) / 2), (b, (1 - third) / 2):
                chances[taken | {vertex}] += chance * share
    return levels, chances


@cache
def from_one_trio(levels):
    """For vertices of one trio at these levels: each table of the chances that a set is free."""
    sets = [frozenset(s) for n in range(4) for s in combinations(range(len(levels)), n)]
    found = set()
    for count in range(4):
        level_of, chances = trio(tuple(range(count)))
        for vertices in permutations(level_of, len(levels)):
            if tuple(level_of[vertex] for vertex in vertices) == levels:
                named = {members: {vertices[at] for at in members} for members in sets}
                free = {
                    members: sum(p for taken, p in chances.items() if not taken & names)
                    for members, names in named.items()
                }
                found.add(frozenset(free.items()))
    return list(map(dict, found))


def simulated(levels):
    clean = [at for at, level in enumerate(levels) if level]
    laws = set()
    for trios in product(range(3), repeat=len(clean)):
        groups = [
            [at for at, t in zip(clean, trios, strict=True) if t == each] for each in range(3)
        ]
        tables = [from_one_trio(tuple(levels[at] for at in group)) for group in groups]
        for chosen in product(*tables):
            law = {
                frozenset(members): prod(
                    table[frozenset(group.index(at) for at in members if at in group)]
                    for group, table in zip(groups, chosen, strict=True)
                )
                for size in (2, 3)
                for members in combinations(clean, size)
            }
            laws.add(frozenset(law.items()))
    return laws


@pytest.mark.parametrize("levels", list(product(range(3), repeat=3)), ids=str)
def test_the_possible_laws_are_those_that_can_happen(levels):
    assert possible_laws(levels) == simulated(levels)


def test_two_vertices_at_level_2():
    both_free = {str(chance) for law in possible_laws((2, 2)) for _, chance in law}
    assert both_free == {"1/9", "25/108", "5/18", "65/216", "133/432", "25/81"}
