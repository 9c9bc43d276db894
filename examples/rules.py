"""Rules to try, as in: certify search --rule examples/rules.py:second_chance --arrivals 4."""

from fractions import Fraction


def second_chance(neighbors, free, memory, rng):
    """Favour a free neighbour that was passed over before, by 3 to 1 for each time."""
    if not free:
        return None
    weights = [3 ** memory.get(vertex, 0) for vertex in free]
    (chosen,) = rng.choices(free, weights)
    for vertex in free:
        if vertex != chosen:
            memory[vertex] = memory.get(vertex, 0) + 1
    return chosen


def leaning(neighbors, free, memory, rng):
    """Go through the free neighbours, and stop at each with probability 2/3. It has no memory."""
    for vertex in free[:-1]:
        if rng.random() < Fraction(2, 3):
            return vertex
    return free[-1] if free else None


def by_rank(neighbors, free, memory, rng):
    """Ranking: each vertex gets a random rank when it first appears, and the lowest is taken."""
    ranks = [(memory.setdefault(vertex, rng.random()), vertex) for vertex in free]
    return min(ranks)[1] if ranks else None


def proportional(neighbors, free, memory, rng, weights):
    """For `expect --weights`: take a free neighbour in proportion to its weight."""
    return rng.choices(free, [weights[vertex] for vertex in free])[0] if free else None
