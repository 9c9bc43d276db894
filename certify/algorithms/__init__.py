"""Half-Half and Water-Level: what each does, and its primal and dual rules.

The kernel states the same rules in other terms and shares no code with these.
"""

from ..kernel.exact import ETA, Exact

HALF_HALF, WATER_LEVEL = "half-half", "water-level"
RATIO = {HALF_HALF: ETA, WATER_LEVEL: Exact(3, 0, 4)}
TITLE = {HALF_HALF: "Half-Half", WATER_LEVEL: "Water-Level"}
