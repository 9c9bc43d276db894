"""Greedy takes the first free neighbour. Its duals show that it is 1/2-competitive.

python examples/greedy.py < examples/graph.txt > greedy.jsonl
certify audit greedy.jsonl --algorithm custom --ratio 1/2
"""

import json
import sys

taken = set()
for line in sys.stdin:
    if line.startswith("#"):
        continue
    neighbors = line.split()
    free = [vertex for vertex in neighbors if vertex not in taken]
    choice = free[0] if free else None
    if choice is not None:
        taken.add(choice)
    # A match is worth 1, and its two ends get half each.
    alpha = {vertex: 0.5 if vertex in taken else 0.0 for vertex in neighbors}
    beta = 0.0 if choice is None else 0.5
    print(json.dumps({"neighbors": neighbors, "matched": choice, "alpha": alpha, "beta": beta}))
