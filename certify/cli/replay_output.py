"""Print the result of `audit` or `check`, with its steps as they come from the history."""

from __future__ import annotations

import contextlib
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, TextIO

from ..kernel.errors import CertifyError
from ..number import as_json
from ..replay.results import CheckResult
from ..replay.watchers import Watcher, step_range
from ..report import audit_text
from ..report.table import Form, checked_digits
from .messages import notify

if TYPE_CHECKING:
    from ..replay.history import History


def form_of(arguments: Namespace) -> Form:
    """The format that a command's options ask for."""
    return Form.of(
        arguments.format, arguments.fit, arguments.caption, arguments.label, arguments.standalone
    )


def _fit_is_for_the_picture(arguments: Namespace) -> bool:
    """Whether --fit has a TikZ picture to apply to, and nothing else asks for LaTeX."""
    is_tikz = str(getattr(arguments, "picture", "")).lower().endswith(".tex")
    others = arguments.steps, arguments.caption, arguments.standalone or None
    return is_tikz and arguments.format != "latex" and all(each is None for each in others)


class ReplayOutput(contextlib.AbstractContextManager["ReplayOutput"]):
    """Give its `watchers` to the replay, then have it `write` the result.

    In Markdown, LaTeX and CSV, standard output has the steps alone, and the summary goes to
    standard error. All steps are shown then, unless some were chosen.
    """

    def __init__(self, arguments: Namespace) -> None:
        self.form, self.exact = form_of(arguments), arguments.exact
        self.digits = checked_digits(arguments.digits)
        if _fit_is_for_the_picture(arguments):
            self.form = Form.of(arguments.format)
        self.is_json = arguments.json or self.form.name == "json"
        self.steps_only = self.form.name != "plain" and not self.is_json
        steps = arguments.steps
        if (
            steps is None
            and (self.steps_only or self.exact or self.digits)
            and arguments.explain is None
        ):
            steps = "all"
        if self.steps_only and self.form.name == "csv" and arguments.explain is not None:
            raise CertifyError("--explain goes with any format but CSV; use --steps N-N there")
        if arguments.caption is not None and steps is None:
            raise CertifyError("--caption is for a table, so it needs --steps beside --explain")
        if arguments.fit == "slide" and steps is not None and arguments.explain is not None:
            raise CertifyError(
                "a slide has room for --steps or for --explain; make a frame of each"
            )
        self.wanted = range(0) if steps is None else step_range(steps)
        self.history: History | None = None
        if steps is not None:
            from ..replay import history

            self.history = history.History([self.wanted])
        self.watchers: list[Watcher] = [self.history] if self.history else []

    def __exit__(self, *_: object) -> None:
        if self.history:
            self.history.close()

    def _table(self, history: History, result: CheckResult, form: Form) -> Iterator[str]:
        from ..report.step_table import StepTable

        rows = partial(history.rows, self.wanted)
        return StepTable(rows, self.exact, self.digits, result.first_failure).pieces(form)

    def _json(self, result: CheckResult) -> Iterator[str]:
        if self.history is None:
            yield as_json(result)
            return
        yield as_json(result).removesuffix("\n}\n") + ',\n  "steps": '
        yield from self._table(self.history, result, Form("json"))
        yield "}\n"

    def _steps(self, result: CheckResult) -> Iterator[str]:
        """The table and the worked step, as far as they were asked for."""
        if self.history:
            yield from self._table(self.history, result, self.form)
        if result.worked_step:
            from ..report import worked_layout

            if self.history:
                yield "\n"
            yield worked_layout.render(result.worked_step, self.form)

    def _report(self, result: CheckResult, summary: str) -> Iterator[str]:
        yield from self._steps(result)
        yield f"\n{summary}" if self.history or result.worked_step else summary

    def write(self, result: CheckResult, more: audit_text.Rows, stream: TextIO) -> None:
        """Print it all, with the report on `stream`. The summary ends with `more` rows."""
        notify("warning", result.warnings)
        if self.history and result.was_read_whole and self.wanted.start > self.history.steps:
            notify("note", [f"--steps starts past the last step, {self.history.steps}"])
        summary = audit_text.render(result, more)
        pieces: Iterable[str]
        if self.is_json:
            pieces = self._json(result)
        elif self.steps_only:
            pieces = self.form.finished(self._steps(result))
        else:
            pieces = self._report(result, summary)
        stream.writelines(pieces)
        if self.steps_only:
            stream.flush()
            sys.stderr.write(summary)
