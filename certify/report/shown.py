"""What a user asked to see of a replay, beside its verdict: steps, a worked step and a picture."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from ..kernel.errors import CertifyError
from ..notation import plural
from ..replay.history import History
from ..replay.results import AuditResult, CheckResult, Step
from ..replay.watchers import EVERY_STEP, step_number, step_range

if TYPE_CHECKING:
    from .picture import Picture

Result = TypeVar("Result", bound=CheckResult)


class Shown(NamedTuple):
    """A request. Give its `history` to the replay as a watcher, then have it `fill` the result."""

    steps: range | None
    explain: int | None
    picture: bool
    history: History

    @staticmethod
    def of(steps: str | int | range | None, explain: object, picture: bool = False) -> Shown:
        """From a user's options. A picture may need any step, and the others only their own."""
        rows = None if steps is None else step_range(steps)
        step = None if explain is None else step_number(explain)
        wanted = [rows or range(0), range(step, step + 1) if step else range(0)]
        return Shown(rows, step, picture, History([EVERY_STEP] if picture else wanted))

    def fill(self, result: Result) -> Result:
        """The result with what was asked for."""
        from .step_table import Steps
        from .worked import work_through

        if self.steps is not None:
            rows = Steps(map(Step.of, self.history.rows(self.steps)))
            if isinstance(result, AuditResult):
                result = replace(result, steps=rows)
            else:
                result = replace(result, certificate_steps=rows)
        if self.explain:
            row = next(self.history.rows(range(self.explain, self.explain + 1)), None)
            was_read_whole = result.primal is not None or isinstance(result, AuditResult)
            if row is None and was_read_whole:
                size = plural(result.arrivals, "step")
                raise CertifyError(
                    f"--explain {self.explain} is past the end: there are only {size}"
                )
            result = replace(result, worked_step=row and work_through(row))
        return replace(result, picture=self._picture(result)) if self.picture else result

    def _picture(self, result: CheckResult) -> Picture:
        """Of the step that is explained, or else the first that fails, or else the end."""
        from ..replay.scenes import scenes
        from .drawing import draw
        from .picture import Picture

        marked = self.explain or (result.first_failure and result.first_failure.step)
        (scene,) = scenes(self.history, [marked or self.history.steps])
        return Picture(draw(scene, pointing=bool(marked) or not scene.is_whole))
