"""`certify.audit` and `certify.check`, and what the two commands share with them."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

from .. import files
from ..auditing.check import check_certificate
from ..auditing.whole_trace import AuditOptions, audit_trace
from ..kernel.errors import CertifyError
from ..producers.first_pass import TwoPasses
from ..producers.subject import checked_degree
from ..report.picture import is_tikz
from ..results.audits import AuditResult, CheckResult
from ..traces.options import Keywords, Options
from ..traces.reader import Source, read
from .arguments import expect_path, positive_number
from .display import Display


class Input(NamedTuple):
    """A source of arrivals, and how it is to be read."""

    source: Source
    options: Options
    order: Iterable[Any] | None = None


class AuditFiles(NamedTuple):
    """The files that an audit is to write, and the page that a TikZ picture must `fit`."""

    certificate: files.Path | None
    picture: files.Path | None
    fit: str | None
    report: files.Path | None = None


def audit_options(
    algorithm: str | None, ratio: object, tolerance: object, degree: object
) -> AuditOptions:
    """A user's options, checked."""
    numbers = positive_number("ratio", ratio), positive_number("tolerance", tolerance, zero=True)
    return AuditOptions(algorithm, *numbers, checked_degree(degree))


def audit_and_write(
    given: Input,
    options: AuditOptions,
    paths: AuditFiles,
    display: Display,
    progress: files.Progress | None,
) -> AuditResult:
    """Run an audit, and write all of its files or none. The steps stay in the `display`."""
    expect_path("certificate", paths.certificate)
    expect_path("picture", paths.picture)
    passes, written = TwoPasses(progress), [paths.report, paths.picture, paths.certificate]
    trace = read(*given, passes.progress)
    path = given.source if isinstance(given.source, str | os.PathLike) else None
    files.check_outputs([path, given.options.weights_file], written)
    in_tikz = paths.picture is not None and is_tikz(paths.picture)
    with files.Outputs() as outputs, files.named(trace.reading.source):
        page, canvas, sink = (None if each is None else outputs.open(each) for each in written)
        findings = audit_trace(trace, options, passes, sink, display.watchers)
        worked_step, picture = display.worked_step(findings), display.picture(findings)
        if canvas and picture:
            canvas.write((picture.tikz(paths.fit) if in_tikz else picture.svg()).encode())
        elif canvas:  # the kernel took no step
            outputs.withdraw(canvas)
        if page:
            page.write(display.page(findings).encode())
        if sink and not findings.verified:
            outputs.withdraw(sink)
    return AuditResult(**vars(findings), worked_step=worked_step, picture=picture)


def check_file(
    path: files.Path,
    trace: Source | None,
    options: Options,
    ratio: object,
    tolerance: object,
    display: Display,
    progress: files.Progress | None,
    order: Iterable[Any] | None = None,
) -> CheckResult:
    """Run a check. The steps stay in the `display`."""
    expect_path("certificate", path, needed=True)
    if trace is None and (options != Options(strict=options.strict) or order is not None):
        raise CertifyError("the options for reading a trace need --trace")
    if path == "-" and isinstance(trace, str) and trace == "-":
        raise CertifyError("the certificate and the trace cannot both be standard input")
    if path == "-" == options.weights:
        raise CertifyError("the certificate and the weights cannot both be standard input")
    if trace is None and tolerance is not None:
        raise CertifyError("--tolerance is for the values that a trace logs, so it needs --trace")
    required = positive_number("ratio", ratio)
    slack = positive_number("tolerance", tolerance, zero=True)
    arrivals = None if trace is None else read(trace, options, order)
    with files.named(path), files.reading(path, progress) as stream:
        findings = check_certificate(stream, arrivals, required, slack, display.watchers)
    if arrivals:  # the comparison stops at a failure, before the trace's last doubts
        for _ in arrivals.batches:
            pass
    return CheckResult(**vars(findings), worked_step=display.worked_step(findings))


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
    is made to `fit` an article, a column or a slide. The `reading` arguments, such as `columns`,
    settle how the source is read, as the command line's options do. Among them, `weights` is a
    file of the offline vertices' weights, or a mapping by vertex.
    """
    given = Input(source, Options.of(**reading), order)
    options = audit_options(algorithm, ratio, tolerance, degree)
    paths = AuditFiles(certificate, None if isinstance(picture, bool) else picture, fit)
    with Display(steps, explain, has_picture=bool(picture)) as display:
        result = audit_and_write(given, options, paths, display, progress)
        return replace(result, steps=display.steps())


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
    **reading: Unpack[Keywords],
) -> CheckResult:
    """Re-check a certificate with the kernel. With `trace`, confirm that it is about that trace.

    It is refuted unless it proves the `ratio`, or else its algorithm's own. What the trace logs is
    judged as by `audit`. Its flows, x and ΔP may miss by the `tolerance`, which is by default the
    certificate's, kept between 1e-12 and 0.01. `steps` and `explain` are as for `audit`, and come
    from the certificate alone.
    """
    options = Options.of(**reading)
    with Display(steps, explain) as display:
        result = check_file(path, trace, options, ratio, tolerance, display, progress, order)
        return replace(result, steps=display.steps())
