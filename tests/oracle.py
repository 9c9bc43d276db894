"""Second opinions that share no code with certify: plain Fractions, brute force and networkx."""

import itertools
import random
import re
from fractions import Fraction

import networkx as nx

# Above η by less than 2^-2000.
ETA = 1 - sum(Fraction(1, 2 ** (2**i + i - 1)) for i in range(1, 11))
CLOSE = Fraction(1, 2**1900)


def value(text):
    """The value of text such as '11/4 - 3*eta'."""
    total = Fraction(0)
    for sign, term in re.findall(r"([+-]?)([^+-]+)", str(text).replace(" ", "")):
        factor = ETA if "eta" in term else 1
        total += Fraction(sign + (term.removesuffix("eta").removesuffix("*") or "1")) * factor
    return total


def encloses(number, truth):
    low, high = value(number.low), value(number.high)
    return low - CLOSE <= truth <= high + CLOSE and high - low < Fraction(1, 10**12)


def optimum(arrivals):
    graph = nx.Graph(
        (step, ("offline", v)) for step, arrival in enumerate(arrivals) for v in arrival
    )
    online = [step for step, arrival in enumerate(arrivals) if arrival]
    return len(nx.bipartite.hopcroft_karp_matching(graph, online)) // 2


def expected(arrivals):
    """Half-Half's mean size, over every sequence of coins."""
    total = 0
    for coins in itertools.product((0, 1), repeat=len(arrivals)):
        taken = set()
        for arrival, coin in zip(arrivals, coins, strict=True):
            if free := [v for v in arrival if v not in taken]:
                taken.add(free[coin % len(free)])
        total += len(taken)
    return Fraction(total, 2 ** len(arrivals))


def replay(arrivals, algorithm="half-half"):
    """(ΔP, ΔD, α, β) of each step by the paper's rules, with no cap on the levels."""
    x, alpha, steps = {}, {}, []
    for arrival in arrivals:
        loads, olds = [x.get(v, Fraction(0)) for v in arrival], [alpha.get(v, 0) for v in arrival]
        if len(arrival) < 2:
            load = Fraction(1)
        elif algorithm == "half-half":
            load = 1 - (1 - loads[0]) * (1 - loads[1]) / 2
        else:
            load = min(Fraction(1), (1 + sum(loads)) / 2)
        gain = sum(load - before for before in loads)
        if algorithm == "half-half":
            beta = max(0, sum(ETA - old for old in olds) - gain)
            new = ETA - beta
        else:
            new = load - Fraction(1, 4)
            beta = gain - sum(new - old for old in olds)
        steps.append((gain, beta + sum(new - old for old in olds), new, beta))
        x |= dict.fromkeys(arrival, load)
        alpha |= dict.fromkeys(arrival, new)
    return steps


def primal(arrivals, algorithm="half-half"):
    return sum(step[0] for step in replay(arrivals, algorithm))


def gamma(degree):
    return 1 - Fraction(degree - 1, degree) ** degree


def water_level(arrivals, degree):
    """(flows, new α, β) of each step in exact fractions."""
    q, x, steps = Fraction(degree - 1, degree), {}, []

    def alpha(load):  # the largest of its affine pieces
        points = ((Fraction(k, degree), q ** (degree - k)) for k in range(degree))
        return max(power - q**degree + power / q * (load - at) for at, power in points)

    for arrival in arrivals:
        old = [x.get(v, Fraction(0)) for v in arrival]
        line = min([1, *((1 + sum(sorted(old)[:k])) / k for k in range(1, len(old) + 1))])
        new = [max(load, line) for load in old]
        rise = sum(map(alpha, new)) - sum(map(alpha, old))
        flows = [after - before for before, after in zip(old, new, strict=True)]
        steps.append((flows, list(map(alpha, new)), sum(flows) - rise))
        x |= zip(arrival, new, strict=True)
    return steps


def wide_instance(seed, degree, arrivals=30, vertices=25):
    """The first arrival has the full degree, and the others any."""
    rng, names = random.Random(seed), [f"v{i}" for i in range(max(degree, vertices))]
    degrees = [degree, *(rng.choice([degree, rng.randint(0, degree)]) for _ in range(arrivals - 1))]
    return [tuple(rng.sample(names, size)) for size in degrees]


def instance(seed, arrivals=9, vertices=7):
    rng = random.Random(seed)
    names = [f"v{i}" for i in range(rng.randint(2, vertices))]
    degrees = [2, *rng.choices((0, 1, 2), (1, 2, 12), k=rng.randint(0, arrivals - 1))]
    return [tuple(rng.sample(names, degree)) for degree in degrees]


def words(text):
    """'ab ac b' as arrivals."""
    return [tuple(word) for word in text.split()]


def path(arrivals, start=0):
    return [(f"v{i}", f"v{i + 1}") for i in range(start, start + arrivals)]
