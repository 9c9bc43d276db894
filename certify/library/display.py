"""What a user asked to see beside a verdict: steps, a worked step, a picture or the page."""

from __future__ import annotations

import contextlib

from .. import files
from ..auditing.findings import AuditFindings, CheckFindings
from ..auditing.history import EVERY_STEP, History
from ..auditing.steps import Watcher
from ..kernel.errors import CertifyError
from ..notation import plural
from ..report import page
from ..report.drawing import draw
from ..report.picture import Picture
from ..report.scenes import scenes
from ..report.series import Series
from ..results.steps import Step, Steps, WorkedStep
from .arguments import step_number, step_range


class Display(contextlib.ExitStack):
    """Give its `watchers` to an audit or a check. Its history serves until it is closed."""

    def __init__(
        self,
        steps: str | int | range | None = None,
        explain: object = None,
        has_picture: bool = False,
        has_page: bool = False,
    ) -> None:
        super().__init__()
        self.wanted = None if steps is None else step_range(steps)
        self.explained = None if explain is None else step_number(explain)
        self.has_picture, self.series = has_picture, Series()
        kept = [] if self.wanted is None else [self.wanted]
        if self.explained:
            kept.append(range(self.explained, self.explained + 1))
        if has_picture or has_page:  # a scene may need any step
            kept.append(EVERY_STEP)
        self.history = History(self.enter_context(files.spool()), kept)
        self.watchers: list[Watcher] = [self.history.watch] if kept else []
        if has_page:
            self.watchers.append(self.series.watch)

    def steps(self) -> Steps | None:
        """The wanted steps, in memory."""
        return None if self.wanted is None else Steps(map(Step.of, self.history.steps(self.wanted)))

    def worked_step(self, findings: CheckFindings) -> WorkedStep | None:
        """The step to explain. There is none if the kernel stopped before it."""
        if not self.explained:
            return None
        audited = next(self.history.steps(range(self.explained, self.explained + 1)), None)
        if audited is None and findings.was_read_whole:
            size = plural(self.history.count, "step")
            raise CertifyError(f"--explain {self.explained} is past the end: there are only {size}")
        return audited and Step.of(audited).explain()

    def picture(self, findings: CheckFindings) -> Picture | None:
        """Of the step that is explained, or else the first that fails, or else the end."""
        if not (self.has_picture and self.history.count):
            return None
        marked = self.explained or (findings.first_failure and findings.first_failure.step)
        (scene,) = scenes(self.history, [min(marked or self.history.count, self.history.count)])
        return Picture(draw(scene, pointing=bool(marked) or not scene.is_whole))

    def page(self, findings: AuditFindings) -> str:
        """The audit as an HTML page."""
        return page.render(findings, self.history, self.series, self.wanted, self.explained)
