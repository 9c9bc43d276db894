"""Weighted Half-Half over the real numbers, and brute force. No code is shared with the product."""

import random
from collections import Counter
from decimal import Decimal, localcontext
from fractions import Fraction

import networkx as nx

RATIO = Fraction("0.717771530136")


def real_coins(arrivals, weights):
    """Each arrival's chance of taking its second neighbour, by bisection; None if it has no two."""

    def delta(y):
        return y - sum(y**2**j / 2 ** (2**j + j - 1) for j in range(1, 9))

    coins, y = [], dict.fromkeys(weights, Decimal(1))
    with localcontext(prec=60):
        for arrival in arrivals:
            if len(arrival) < 2:
                y.update(dict.fromkeys(arrival, Decimal(0)))
                coins.append(None)
                continue
            (u, v), low, high = arrival, Decimal(0), Decimal(1)
            product, ratio = y[u] * y[v], Fraction(weights[u]) / Fraction(weights[v])
            for _ in range(100):
                coin = (low + high) / 2
                sides = delta(coin * product), delta((1 - coin) * product)
                is_low = ratio.numerator * sides[0] < ratio.denominator * sides[1]
                low, high = (coin, high) if is_low else (low, coin)
            y[u], y[v] = low * product, (1 - low) * product
            coins.append(Fraction(low))
    return coins


def expected(arrivals, weights, coins):
    """The expected weight, over every outcome of these coins."""
    law = Counter({frozenset(): Fraction(1)})
    for arrival, coin in zip(arrivals, coins, strict=True):
        before, law = law, Counter()
        for taken, chance in before.items():
            free = [vertex for vertex in arrival if vertex not in taken]
            if len(free) == 2:
                law[taken | {free[0]}] += chance * (1 - coin)
                law[taken | {free[1]}] += chance * coin
            else:
                law[taken | set(free)] += chance
    return sum(chance * sum(Fraction(weights[v]) for v in taken) for taken, chance in law.items())


def optimum(arrivals, weights):
    """By networkx, which is exact on integers."""
    scale = 1
    for weight in weights.values():
        scale *= Fraction(weight).denominator
    graph = nx.Graph()
    for step, arrival in enumerate(arrivals):
        for vertex in arrival:
            graph.add_edge(("online", step), vertex, weight=int(Fraction(weights[vertex]) * scale))
    total = sum(graph.edges[edge]["weight"] for edge in nx.max_weight_matching(graph))
    return Fraction(total, scale)


_KINDS = [
    lambda rng: rng.randint(1, 3),
    lambda rng: rng.randint(1000, 1300),
    lambda rng: rng.choice([1, 10**9]),
    lambda rng: 10**15 + rng.randint(0, 3),
    lambda rng: Fraction(rng.randint(1, 9), rng.randint(1, 9)),
    lambda rng: Fraction(10) ** rng.randint(-40, 40),
    lambda rng: repr(rng.random()),
]


def drawn_weights(seed, vertices):
    """The seed also picks their kind."""
    rng = random.Random(seed)
    return {vertex: _KINDS[seed % len(_KINDS)](rng) for vertex in vertices}


def instance(seed, arrivals=9, vertices="abcdefg", degrees=(0, 1, 2, 2, 2, 2, 2, 2)):
    """Arrivals and weights."""
    rng = random.Random(seed)
    drawn = [rng.sample(vertices, rng.choice(degrees)) for _ in range(arrivals)]
    return drawn, drawn_weights(seed, vertices)
