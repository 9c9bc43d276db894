"""Water-Level is Γ(d)-competitive when every arrival has at most d neighbours."""

from __future__ import annotations

from ..statement import Statement
from ..statements import claim_4

STATEMENT = Statement(
    "fractional-degree-d",
    title="Water-Level is $Γ(d)$-competitive",
    scope="all $d ≥ 2$",
    letters=[],
    rests_on=(claim_4.STATEMENT,),
)
