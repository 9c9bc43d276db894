"""The paper's conjecture: at every degree, the best integral ratio is below the fractional one."""

from __future__ import annotations

from ..statement import Statement
from . import fractional_degree_d, integral_degree_d

STATEMENT = Statement(
    "separation",
    title="the two best ratios differ",
    scope="all $d ≥ 2$",
    letters=[],
    rests_on=(fractional_degree_d.STATEMENT, integral_degree_d.STATEMENT),
)
