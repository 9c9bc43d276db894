"""What `design` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..number import Number, jsonable, ratio_text


@dataclass(frozen=True, repr=False)
class DesignResult:
    """A level table that the kernel has accepted, with so many `levels` and `rows`.

    Its algorithm has at least this `ratio` on every instance of this `degree`. `pick` names the
    rule, and is None if that was free. `text` is the table's file.
    """

    verdict: str
    degree: int
    ratio: Number
    levels: int
    rows: int
    pick: str | None
    text: str

    @property
    def verified(self) -> bool:
        """As for other results. `design` raises an error in place of returning a refuted table."""
        return self.verdict == "verified"

    def __repr__(self) -> str:
        ratio = ratio_text(self.ratio.bounds.low)
        return f"<DesignResult: at least {ratio} at degree {self.degree}, by {self.levels} levels>"

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints, which is all but the text."""
        return {key: jsonable(value) for key, value in vars(self).items() if key != "text"}
