"""Water-filling in floats, with the exponential duals that give 1 − 1/e = 0.632… at every degree.

python examples/water_filling.py < examples/graph.txt > water.jsonl
certify audit water.jsonl --algorithm custom --ratio 0.632
"""

import json
import math
import sys
from collections import defaultdict


def dual(load: float) -> float:
    """A vertex keeps the share e^(x − 1) of what it gets at the load x. This is the integral."""
    return math.exp(load - 1) - math.exp(-1)


def water_line(loads: list[float]) -> float:
    """The height that one unit of water reaches over these loads, but at most 1."""
    loads = sorted(loads)
    heights = [(1 + sum(loads[:count])) / count for count in range(1, len(loads) + 1)]
    return min([1.0, *heights])


load: dict[str, float] = defaultdict(float)
for line in sys.stdin:
    if line.startswith("#"):
        continue
    neighbors = line.split()
    height = water_line([load[vertex] for vertex in neighbors])
    flow, alpha, beta = {}, {}, 0.0
    for vertex in neighbors:
        before = load[vertex]
        flow[vertex] = max(0.0, height - before)
        load[vertex] += flow[vertex]
        alpha[vertex] = dual(load[vertex])
        beta += flow[vertex] - (alpha[vertex] - dual(before))
    print(json.dumps({"neighbors": neighbors, "flow": flow, "alpha": alpha, "beta": beta}))
