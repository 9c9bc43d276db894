"""Print the result of `audit` or `check`, with its steps as they come from the history."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TextIO

from ..kernel.errors import CertifyError
from ..library.display import Display
from ..number import as_json
from ..report import summary
from ..report.formats import Form, checked_digits
from ..report.step_table import StepTable
from ..report.table import finished
from ..results.audits import CheckResult
from .arguments import form_of
from .messages import notify


def _fit_is_for_the_picture(arguments: Namespace) -> bool:
    """Whether --fit has a TikZ picture to apply to, and nothing else asks for LaTeX."""
    is_tikz = str(getattr(arguments, "picture", "")).lower().endswith(".tex")
    others = arguments.steps, arguments.caption, arguments.standalone or None
    return is_tikz and arguments.format != "latex" and all(each is None for each in others)


class AuditOutput:
    """Give its `display` to the audit or the check, then have it `write` the result.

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
        paths = [vars(arguments).get(kind) for kind in ("picture", "report")]
        self.display = Display(steps, arguments.explain, *map(bool, paths))

    def _table(self, wanted: range, result: CheckResult, form: Form) -> Iterator[str]:
        steps = partial(self.display.history.steps, wanted)
        return StepTable(steps, self.exact, self.digits, result.first_failure).pieces(form)

    def _json(self, result: CheckResult) -> Iterator[str]:
        if self.display.wanted is None:
            yield as_json(result)
            return
        yield as_json(result).removesuffix("\n}\n") + ',\n  "steps": '
        yield from self._table(self.display.wanted, result, Form("json"))
        yield "}\n"

    def _steps(self, result: CheckResult) -> Iterator[str]:
        """The table and the worked step, as far as they were asked for."""
        if wanted := self.display.wanted:
            yield from self._table(wanted, result, self.form)
        if result.worked_step:
            yield ("\n" if wanted else "") + result.worked_step.in_form(self.form)

    def _report(self, result: CheckResult, verdict: str) -> Iterator[str]:
        yield from self._steps(result)
        yield f"\n{verdict}" if self.display.wanted or result.worked_step else verdict

    def write(self, result: CheckResult, more: summary.Labelled, stream: TextIO) -> None:
        """Print it all, with the report on `stream`. The summary ends with `more` rows."""
        display = self.display
        if display.explained and result.worked_step is None:
            notify("note", [f"the kernel stopped before step {display.explained}"])
        notify("warning", result.warnings)
        if display.wanted and result.was_read_whole and display.wanted.start > result.arrivals:
            notify("note", [f"--steps starts past the last step, {result.arrivals}"])
        verdict = summary.render(result, more)
        pieces: Iterable[str]
        if self.is_json:
            pieces = self._json(result)
        elif self.steps_only:
            pieces = finished(self._steps(result), self.form)
        else:
            pieces = self._report(result, verdict)
        stream.writelines(pieces)
        if self.steps_only:
            stream.flush()
            sys.stderr.write(verdict)
