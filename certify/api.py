"""The library's functions: `verify`, `alpha`, `table`, `audit` and `check`.

Each imports its own machinery, so that `audit` loads no sympy and `check` no replay.
"""

from __future__ import annotations

import contextlib
import operator
import os
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Unpack, overload

from . import files
from .kernel.errors import CertifyError, quote
from .kernel.exact import ETA, Exact, parse
from .number import Number, to_text
from .traces.options import Keywords, Options
from .traces.reader import Source, read

if TYPE_CHECKING:
    from .paper.results import VerifyResult
    from .replay.results import AuditResult, CheckResult
    from .replay.watchers import Watcher
    from .report.alpha_tables import LevelTable
    from .report.degree_table import Degrees
    from .report.shown import Shown
    from .report.table_choices import Rows


def option(name: str, value: object, zero: bool = False) -> Exact | None:
    """A positive number given as text or as a Python number; `zero` also allows 0."""
    if value is None:
        return None
    try:
        number = parse(to_text(value))
    except CertifyError as error:
        raise CertifyError(f"--{name}: {error.cause}") from None
    if number < 0 or (number == 0 and not zero):
        raise CertifyError(f"--{name} must be {'at least' if zero else 'above'} 0")
    return number


def _expect_path(what: str, path: object, needed: bool = False) -> None:
    if (needed or path is not None) and not isinstance(path, str | os.PathLike):
        raise CertifyError(f"{quote(path)} is not the path of a {what}")
    if path == "":
        raise CertifyError(f"the path of the {what} is empty")


def verify(
    statements: str | Iterable[str] = (),
    *,
    ratio: object = None,
    alpha: files.Path | None = None,
    formal: bool = False,
    progress: Callable[[str], object] | None = None,
) -> VerifyResult:
    """Re-check the paper, or some of its statements, such as 'lemma-9' or 'separation'.

    With `ratio`, also decide whether Half-Half is that competitive. With `alpha` too, check the
    table of k,alpha in that file for it. With `formal`, Coq checks the whole proof as well, and
    `progress` is told each file that it starts on.
    """
    from .paper.verify import verify_paper

    _expect_path("table", alpha)
    if progress is not None and not callable(progress):
        raise CertifyError("progress must be a function, which is told what Coq starts on")
    several = isinstance(statements, Iterable) and not isinstance(statements, str)
    names = list(statements) if several else [str(statements)]
    return verify_paper(names, option("ratio", ratio), alpha, formal, progress)


def alpha(k: int) -> Number:
    """α(k) of Definition 8, exactly."""
    from .algorithms.alpha import alpha_table

    if isinstance(k, bool) or not hasattr(k, "__index__"):
        raise CertifyError(f"the level {quote(k)} is not an integer")
    return Number(alpha_table(operator.index(k))[-1])


@overload
def table(
    upto: int | None = None,
    *,
    transitions: bool = False,
    ratio: object = None,
    rows: Rows | None = None,
    digits: int | None = None,
    show: str | Iterable[str] | None = None,
    degrees: None = None,
) -> LevelTable: ...


@overload
def table(
    *, degrees: Rows, digits: int | None = None, show: str | Iterable[str] | None = None
) -> Degrees: ...


def table(
    upto: int | None = None,
    *,
    transitions: bool = False,
    ratio: object = None,
    rows: Rows | None = None,
    digits: int | None = None,
    show: str | Iterable[str] | None = None,
    degrees: Rows | None = None,
) -> LevelTable | Degrees:
    """The table of α(k), or of the `transitions` to each level. Its `render` gives any format.

    `rows` are levels, a text such as '1-3,7', or 'spine'. `show` names the columns, and `digits`
    the decimal places. With a `ratio` below η, it is the best table for that ratio. With `degrees`,
    such as '2-10', it is the table of the fractional and the integral bound at each degree.
    """
    from .report.table_choices import degree_table, level_table

    if degrees is None:
        return level_table(upto, transitions, option("ratio", ratio) or ETA, rows, digits, show)
    about_levels = {"upto": upto, "transitions": transitions or None, "ratio": ratio, "rows": rows}
    for name, value in about_levels.items():
        if value is not None:
            raise CertifyError(f"--{name} does not go with --degrees")
    return degree_table(degrees, digits, show)


def _shown(
    stack: contextlib.ExitStack, steps: str | int | range | None, explain: object, picture: bool
) -> Shown | None:
    """What keeps the steps until the stack ends, if anything of them is to be shown."""
    if steps is None and explain is None and not picture:
        return None
    from .report.shown import Shown

    shown = Shown.of(steps, explain, picture)
    stack.callback(shown.history.close)
    return shown


def audit(
    source: Source,
    *,
    algorithm: str | None = None,
    ratio: object = None,
    tolerance: object = None,
    degree: int | None = None,
    certificate: files.Path | None = None,
    steps: str | int | range | None = None,
    explain: int | None = None,
    picture: files.Path | bool | None = None,
    fit: str | None = None,
    order: Iterable[Any] | None = None,
    progress: files.Progress | None = None,
    watchers: Sequence[Watcher] = (),
    outputs: files.Outputs | None = None,
    **reading: Unpack[Keywords],
) -> AuditResult:
    """Replay a trace and have the kernel check every step.

    `source` is a path, an iterable of neighbour tuples or records, a data frame, or a networkx
    bipartite graph whose online vertices arrive in `order`. `degree` bounds an arrival's
    neighbours, and is by default the source's largest. It is refuted unless it proves the
    `ratio`, or else the algorithm's own. Logged values may miss by the `tolerance`, or else 1e-12.
    A `certificate` file is written only if the verdict is verified.

    `steps` is 'all', N or 'A-B', and `explain` is the number of a step to work through. `picture`
    is a .svg or .tex file to draw the graph in, or True to have it only in the result. A .tex file
    is made to `fit` an article, a column or a slide. The files join `outputs`, if the caller has
    more to write with them. The `reading` arguments, such as `columns`, settle how the source is
    read, as the command line's options do.
    """
    from .replay.admission import checked_degree
    from .replay.draft import Draft
    from .replay.opening import (
        TwoPasses,
        open_subject,
        peek_for_duals,
        start_replay,
        tolerances_for,
    )

    _expect_path("certificate", certificate)
    picture_path = None if isinstance(picture, bool) else picture
    _expect_path("picture", picture_path)
    options = Options.of(**reading)
    path = source if isinstance(source, str | os.PathLike) else None
    bound, slack = option("ratio", ratio), option("tolerance", tolerance, zero=True)
    degree, passes = checked_degree(degree), TwoPasses(progress)
    trace = read(source, options, order, passes.progress)
    files.check_outputs([path], [certificate, picture_path])
    in_tikz = False
    if picture_path is not None:
        from .report.picture import is_tikz

        in_tikz = is_tikz(picture_path)
    with contextlib.ExitStack() as stack:
        shown = _shown(stack, steps, explain, bool(picture))
        outputs = outputs or stack.enter_context(files.Outputs())
        canvas = None if picture_path is None else outputs.open(picture_path)
        sink = None if certificate is None else outputs.open(certificate)
        stack.enter_context(files.named(path or trace.reading.source))
        subject, batches = open_subject(trace, algorithm, degree, stack.enter_context(passes))
        watching = [*watchers, shown.history] if shown else watchers
        logs_duals, batches = peek_for_duals(batches)
        tolerances, draft = tolerances_for(subject, slack, logs_duals), None
        if sink and tolerances.steps != tolerances.least:
            draft = stack.enter_context(contextlib.closing(Draft()))
        replay = start_replay(subject, trace.reading, bound, tolerances, draft or sink, watching)
        for batch in batches:
            replay.admit(batch)
            replay.feed(batch)
        replay.end()
        result = shown.fill(replay.result()) if shown else replay.result()
        if canvas and result.picture:
            canvas.write((result.picture.tikz(fit) if in_tikz else result.picture.svg()).encode())
        if sink and not result.verified:
            outputs.withdraw(sink)
        elif sink and draft:
            draft.publish(replay.certificate, replay.stated_tolerance, sink)
        elif sink:
            sink.write(replay.certificate.last_line())
    return result


def check(
    path: files.Path,
    *,
    trace: Source | None = None,
    ratio: object = None,
    tolerance: object = None,
    steps: str | int | range | None = None,
    explain: int | None = None,
    order: Iterable[Any] | None = None,
    progress: files.Progress | None = None,
    watchers: Sequence[Watcher] = (),
    **reading: Unpack[Keywords],
) -> CheckResult:
    """Re-check a certificate with the kernel. With `trace`, confirm that it is about that trace.

    It is refuted unless it proves the `ratio`, or else its algorithm's own. What the trace logs is
    judged as by `audit`. Its flows, x and ΔP may miss by the `tolerance`, which is by default the
    certificate's, kept between 1e-12 and 0.01. `steps` and `explain` are as for `audit`, and come
    from the certificate alone.
    """
    from .replay.recheck import recheck

    _expect_path("certificate", path, needed=True)
    options = Options.of(**reading)
    if trace is None and (options != Options(strict=options.strict) or order is not None):
        raise CertifyError("the options for reading a trace need --trace")
    if path == "-" and isinstance(trace, str) and trace == "-":
        raise CertifyError("the certificate and the trace cannot both be standard input")
    if trace is None and tolerance is not None:
        raise CertifyError("--tolerance is for the values that a trace logs, so it needs --trace")
    required, slack = option("ratio", ratio), option("tolerance", tolerance, zero=True)
    arrivals = None if trace is None else read(trace, options, order)
    with contextlib.ExitStack() as stack:
        shown = _shown(stack, steps, explain, picture=False)
        with files.named(path), files.reading(path, progress) as stream:
            watching = [*watchers, shown.history] if shown else watchers
            result = recheck(stream, arrivals, watching, required, slack)
        if arrivals:  # the comparison stops at a failure, before the trace's last doubts
            for _ in arrivals.batches:
                pass
        return shown.fill(result) if shown else result
