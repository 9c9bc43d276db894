"""The algorithms that a certificate can be about: one module and one entry for each."""

from .half_half import HalfHalfRule
from .rule import Rule
from .water_level import WaterLevelRule

RULES: dict[str, Rule] = {rule.name: rule for rule in [HalfHalfRule(), WaterLevelRule()]}
