"""Expectations and worst instances by brute force. This shares no code with the product."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product


class _Undecided(BaseException):
    pass


class _Scripted(random.Random):
    """Python's own generator, on scripted integers. `random()` is the middle of one of `cells`."""

    def __init__(self, script, cells):
        self.script, self.cells = iter(script), cells

    def _randbelow(self, n):
        if (value := next(self.script, None)) is None:
            raise _Undecided(n)
        return value

    def random(self):
        return (self._randbelow(self.cells) + 0.5) / self.cells


class _Listed:
    def __init__(self, values):
        self.random = iter(values).__next__


def play(rule, instance, rng):
    memory, choices = {}, []
    for neighbors in instance:
        free = tuple(name for name in neighbors if name not in choices)
        choices.append(rule(tuple(neighbors), free, memory, rng))
    return choices


def _flows(instance, runs):
    flows = [dict.fromkeys(neighbors, Fraction(0)) for neighbors in instance]
    for chance, choices in runs:
        for flow, choice in zip(flows, choices, strict=True):
            if choice is not None:
                flow[choice] += chance
    return flows


def flows(rule, instance, cells=1):
    """For a rule that compares `random()` only with multiples of 1/cells."""

    def runs(script, chance):
        try:
            choices = play(rule, instance, _Scripted(script, cells))
        except _Undecided as undecided:
            (count,) = undecided.args
        else:
            yield chance, choices
            return
        for value in range(count):
            yield from runs([*script, value], chance / count)

    return _flows(instance, runs([], Fraction(1)))


def flows_of_draws(rule, instance, draws, cells=1):
    """For a rule that makes at most so many draws, and compares them with each other too."""
    values = [
        [(cell + (rank + 1) / (draws + 1)) / cells for cell, rank in zip(place, ranks, strict=True)]
        for place in product(range(cells), repeat=draws)
        for ranks in permutations(range(draws))
    ]
    chance = Fraction(1, len(values))
    return _flows(instance, ((chance, play(rule, instance, _Listed(each))) for each in values))


def size(flows):
    return sum(sum(flow.values()) for flow in flows)


def optimum(instance, taken=()):
    if not instance:
        return 0
    first, *rest = instance
    matched = [1 + optimum(rest, (*taken, name)) for name in first if name not in taken]
    return max([optimum(rest, taken), *matched])


def instances(arrivals, offline, degree, ordered=True):
    """All of them whose vertices first appear in the order of the alphabet."""
    names, pick = "abcdefgh"[:offline], permutations if ordered else combinations
    lists = [each for count in range(1, degree + 1) for each in pick(names, count)]
    for length in range(1, arrivals + 1):
        for instance in product(lists, repeat=length):
            if names.startswith("".join(dict.fromkeys(sum(instance, ())))):
                yield instance


def worst(rule, arrivals, offline, degree, ordered=True, cells=1):
    """The least ratio, and the smallest instance that has it."""

    def rank(instance):
        ratio, ends = size(flows(rule, instance, cells)) / optimum(instance), sum(instance, ())
        return ratio, len(instance), len(ends), len(set(ends)), instance

    ratio, *_, instance = min(map(rank, instances(arrivals, offline, degree, ordered)))
    return ratio, [list(neighbors) for neighbors in instance]


def random_instance(seed, arrivals, offline, degree):
    rng = random.Random(seed)
    names = [chr(ord("a") + number) for number in range(offline)]
    return [tuple(rng.sample(names, rng.randint(1, degree))) for _ in range(arrivals)]


@cache
def _arbitrary(situation):
    rng = random.Random(situation)
    return [rng.randrange(60) for _ in range(5)]


def random_rule(seed, remembers=True, ignores_order=False):
    """An arbitrary rule: a table, made from the seed, of what to do in each situation."""

    def rule(neighbors, free, memory, rng):
        if ignores_order:
            situation = len(neighbors), len(free), memory
        else:
            situation = neighbors, free, memory
        skips, extra, writes, key, value = _arbitrary(f"{seed} {situation}")
        options = [*free, *free, None] if skips < 6 or not free else list(free)
        if not ignores_order:
            options += options[: extra % 2]
        choice = rng.choice(options)
        if remembers and writes < 36:
            memory[key % 2] = [0, 1, True, choice is None][value % 4]
        return choice

    return rule
