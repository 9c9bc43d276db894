"""What the benchmark compares with: python baselines.py floor|fractions|networkx TRACE."""

from __future__ import annotations

import sys
from fractions import Fraction


def floor(path: str) -> int:
    """Read the trace, split each line, and number the names in a dict."""
    ids: dict[str, int] = {}
    with open(path) as lines:
        for line in lines:
            for name in line.split():
                ids.setdefault(name, len(ids))
    return len(ids)


def fractions(path: str) -> float:
    """Half-Half's primal in plain Fractions: no cap, no duals, no certificate."""
    free: dict[str, Fraction] = {}
    one = Fraction(1)
    with open(path) as lines:
        for line in lines:
            names = line.split()
            if len(names) == 1:
                free[names[0]] = Fraction(0)
            elif names[0] != "#":
                a, b = names
                free[a] = free[b] = free.get(a, one) * free.get(b, one) / 2
    return sum(float(1 - y) for y in free.values())


def networkx(path: str) -> int:
    """The optimum alone, by Hopcroft and Karp."""
    import networkx as nx

    graph, online = nx.Graph(), []
    with open(path) as lines:
        for step, line in enumerate(lines):
            if not line.startswith("#"):
                online.append(step)
                graph.add_edges_from((step, name) for name in line.split())
    return len(nx.bipartite.hopcroft_karp_matching(graph, online)) // 2


if __name__ == "__main__":
    baselines = {"floor": floor, "fractions": fractions, "networkx": networkx}
    baseline = baselines[sys.argv[1]]
    print(baseline(sys.argv[2]))
