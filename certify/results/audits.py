"""What `audit` and `check` return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..auditing.findings import AuditFindings, CheckFindings
from ..kernel.claims import CUSTOM
from ..notation import plural
from ..number import jsonable
from ..report import notebook, worked_layout
from ..report.basis import basis
from ..report.picture import Picture
from ..report.reading import unweighted
from .steps import Steps, WorkedStep

_NOT_FACTS = ("has_levels", "has_biased_coins", "steps", "worked_step", "picture")


@dataclass(frozen=True, repr=False, kw_only=True)
class CheckResult(CheckFindings):
    """The findings of a check. `steps`, `worked_step` and `picture` are None unless asked for."""

    steps: Steps | None = None
    worked_step: WorkedStep | None = field(default=None, compare=False)
    picture: Picture | None = field(default=None, compare=False)

    @property
    def basis(self) -> dict[str, str]:
        """In words: what was `proved`, `computed` and `assumed`, and what is `not_shown`."""
        return basis(self)

    def __repr__(self) -> str:
        if self.first_failure:
            return self.first_failure.summary(type(self).__name__)
        size = f"{plural(self.arrivals, 'arrival')}, {plural(len(self.warnings), 'warning')}"
        is_unweighted = unweighted(self.reading, self.weighted)
        caveat = "; the source's weights are not used" if is_unweighted else ""
        subject = "these flows have" if self.algorithm == CUSTOM else f"{self.algorithm} has"
        claim = f"{subject} P ≥ {self.stated_ratio}·OPT{', with weights' * self.weighted}"
        return f"<{type(self).__name__} {self.verdict}: {claim}; {size}{caveat}>"

    def _repr_html_(self) -> str:
        parts = [self.picture.svg()] if self.picture else []
        if self.worked_step:
            parts.append(worked_layout.as_html(self.worked_step.work))
        if self.steps:
            parts.append(self.steps._repr_html_())
        return notebook.audit(self, parts)

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. It has "worked_step" and "steps" only if they were asked for."""
        facts = {key: value for key, value in vars(self).items() if key not in _NOT_FACTS}
        asked = {"worked_step": self.worked_step, "steps": self.steps}
        facts |= {"basis": self.basis} | {key: v for key, v in asked.items() if v is not None}
        return {key: jsonable(value) for key, value in facts.items()}


@dataclass(frozen=True, repr=False, kw_only=True)
class AuditResult(AuditFindings, CheckResult):
    """The same for an audit, which also has `optimum`, `expected` and `matched`."""
