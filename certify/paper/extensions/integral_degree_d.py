"""No online algorithm for integral matching reaches Γ(d)."""

from __future__ import annotations

from ..statement import Statement
from ..statements import claim_4

STATEMENT = Statement(
    "integral-degree-d",
    title="no online algorithm reaches $Γ(d)$",
    scope="all $d ≥ 2$",
    letters=[],
    rests_on=(claim_4.STATEMENT,),
)
