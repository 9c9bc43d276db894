"""What `verify` returns."""

from __future__ import annotations

from typing import Any

from ..number import jsonable
from ..paper.findings import VerifyFindings
from ..report import verify_html


class VerifyResult(VerifyFindings):
    """The findings of `verify`, as text, as HTML in a notebook, and as JSON."""

    def __repr__(self) -> str:
        causes = [" ".join(answer.explanation) for answer in self.answers if not answer.holds]
        causes += [f"{s.id} is {s.status}." for s in self.asked if s.status != "proved"]
        ids = [statement.id for statement in self.asked]
        proved = ", ".join([*ids, *(answer.verdict for answer in self.on_own_files)])
        return f"<VerifyResult {self.verdict}: {' '.join(causes) or proved}>"

    def _repr_html_(self) -> str:
        return verify_html.render(self)

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints, as plain JSON values."""
        return {
            "verdict": self.verdict,
            "ratio": jsonable(self.ratio),
            "statements": jsonable(self.statements),
            "extensions": jsonable(self.extensions),
            "errata": jsonable(self.errata),
            "errata_note": self.errata_note,
            "assumptions": list(self.assumptions),
            "ratio_check": jsonable(self.ratio_check),
            "table_check": jsonable(self.table_check),
            "levels_check": jsonable(self.levels_check),
            "adversary_check": jsonable(self.adversary_check),
            "formal": self.formal,
            "accepted_by": self.accepted_by,
            "axioms": list(self.axioms),
            "premises": jsonable(self.premises),
        }
