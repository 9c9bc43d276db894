"""One function for each command. Each imports what it needs, so that small jobs start fast."""

from __future__ import annotations

import contextlib
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from .. import api, files
from ..kernel.errors import CertifyError
from ..number import as_json
from ..traces.options import Options
from .messages import notify, report_stream
from .replay_output import ReplayOutput, form_of

if TYPE_CHECKING:
    from ..paper.results import VerifyResult
    from ..replay.results import AuditResult


def _reading(arguments: Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in Options._fields}


@contextlib.contextmanager
def _progress(path: str) -> Iterator[files.Progress | None]:
    """A bar over the input's bytes, on a terminal only, and only if the work may be long."""
    size = os.path.getsize(path) if path != "-" and os.path.isfile(path) else None
    if not sys.stderr.isatty() or (size is not None and size < 1 << 16):
        yield None
        return
    from tqdm import tqdm

    with tqdm(total=size, unit="B", unit_scale=True, delay=0.5, leave=False) as bar:
        yield bar.update


def _smtlib_scripts(result: VerifyResult, folder: str) -> dict[str, str]:
    """By its path, a script for each obligation of the statements and of all that they rest on."""
    from ..export import smtlib
    from ..paper.extensions import every_statement
    from ..paper.statement import with_premises

    scripts = {}
    for statement in with_premises(every_statement()[each.id] for each in result.asked):
        for obligation in statement.obligations():
            path = os.path.join(folder, smtlib.file_name(statement.id, obligation))
            scripts[path] = smtlib.script(statement.id, obligation)
    return scripts


def verify(arguments: Namespace) -> int:
    """Re-check the paper's proofs, and write the files that were asked for."""
    from ..report import verify_latex, verify_text

    stream, folder = report_stream([arguments.alpha], [arguments.latex]), arguments.smtlib
    if folder:
        files.make_folder(folder)
    scripts = {}
    with files.Outputs() as outputs:
        latex = outputs.open(arguments.latex) if arguments.latex else None
        result = api.verify(
            arguments.statements,
            ratio=arguments.ratio,
            alpha=arguments.alpha,
            formal=arguments.formal,
            progress=lambda news: notify("coq", [news]),
        )
        if folder:
            scripts = _smtlib_scripts(result, folder)
            stream = report_stream([arguments.alpha], [arguments.latex, *scripts])
            for path, script in scripts.items():
                outputs.write_text(path, script)
        if latex:
            latex.write(verify_latex.render(result).encode(errors="backslashreplace"))
    if folder:
        notify("note", [f"{len(scripts)} obligations are in {folder}; each should be unsat"])
    detailed = bool(arguments.statements)
    stream.write(as_json(result) if arguments.json else verify_text.render(result, detailed))
    return 0 if result.verified else 1


def table(arguments: Namespace) -> int:
    """Print α(k), the table of splits for each k, or the two ratios for each degree."""
    if arguments.plot and arguments.degrees is not None:
        raise CertifyError("--plot does not go with --degrees")
    form, stream = form_of(arguments), report_stream([], [arguments.plot])
    chosen = api.table(
        arguments.upto,
        transitions=arguments.transitions,
        ratio=arguments.ratio,
        rows=arguments.rows,
        digits=arguments.digits,
        show=arguments.show,
        degrees=arguments.degrees,
    )
    notify("note", chosen.notes_on(form))
    if arguments.plot:
        from ..report.plot import write_plot

        write_plot(chosen.values, chosen.ratio, arguments.plot)
    stream.writelines(form.finished(chosen.pieces(form)))
    return 0


def audit(arguments: Namespace) -> int:
    """Replay a trace, and report on it in every form that was asked for."""
    paths = {kind: getattr(arguments, kind) for kind in ("certificate", "report", "picture")}
    stream = report_stream([arguments.trace], list(paths.values()))
    with ReplayOutput(arguments) as output:
        if output.steps_only:  # these are a file of their own, which only standard output takes
            files.check_outputs([], [*paths.values(), "-"])
        result = _audited(arguments, output)
        if arguments.certificate and not result.verified:
            notify("note", ["no certificate was written, because the trace is refuted"])
            del paths["certificate"]
        output.write(result, [(kind, path) for kind, path in paths.items() if path], stream)
    return 0 if result.verified else 1


def _audited(arguments: Namespace, output: ReplayOutput) -> AuditResult:
    """Run the audit, and write its files."""
    page, watchers = None, list(output.watchers)
    with files.Outputs() as outputs, contextlib.ExitStack() as stack:
        if arguments.report:
            from ..report.html import Page

            page = stack.enter_context(contextlib.closing(Page(output.wanted)))
            page_file = outputs.open(arguments.report)
            watchers += page.watchers
        result = api.audit(
            arguments.trace,
            algorithm=arguments.algorithm,
            ratio=arguments.ratio,
            tolerance=arguments.tolerance,
            degree=arguments.degree,
            certificate=arguments.certificate,
            explain=arguments.explain,
            picture=arguments.picture,
            fit=arguments.fit,
            progress=stack.enter_context(_progress(arguments.trace)),
            watchers=watchers,
            outputs=outputs,
            **_reading(arguments),
        )
        if page:
            page_file.write(page.render(result).encode())
    return result


def check(arguments: Namespace) -> int:
    """Re-check a stored certificate."""
    stream = report_stream([arguments.certificate, arguments.trace], [])
    with ReplayOutput(arguments) as output:
        with _progress(arguments.certificate) as progress:
            result = api.check(
                arguments.certificate,
                trace=arguments.trace,
                ratio=arguments.ratio,
                tolerance=arguments.tolerance,
                explain=arguments.explain,
                progress=progress,
                watchers=output.watchers,
                **_reading(arguments),
            )
        if arguments.explain is not None and result.worked_step is None:
            notify("note", [f"the kernel stopped before step {arguments.explain}"])
        output.write(result, [], stream)
    return 0 if result.verified else 1


def run(arguments: Namespace) -> int:
    """Play an algorithm on a trace's arrivals, and write its log."""
    from ..replay.admission import checked_degree
    from ..replay.opening import TwoPasses, open_subject
    from ..replay.run import start_run
    from ..traces import writers
    from ..traces.reader import read

    files.check_outputs([arguments.trace], [arguments.output])
    degree = checked_degree(arguments.degree)
    with (
        files.Outputs() as outputs,
        _progress(arguments.trace) as progress,
        TwoPasses(progress) as passes,
        files.named(arguments.trace),
    ):
        stream = outputs.open(arguments.output)
        trace = read(arguments.trace, Options.of(**_reading(arguments)), progress=passes.progress)
        subject, batches = open_subject(trace, arguments.algorithm, degree, passes)
        player = start_run(subject, arguments.seed, arguments.duals)
        records = player.records(batches)
        writers.write_native(stream, records, **player.header(), seed=arguments.seed)
    reading = trace.reading
    ignored = list(reading.ignored)
    if player.found_logs:
        ignored.append("the trace's own decisions and duals")
    notify("note", [f"read as {reading.describe()}", *(f"ignored {label}" for label in ignored)])
    notify("warning", reading.warnings)
    return 0


def generate(arguments: Namespace) -> int:
    """Write an instance from one of the families."""
    from ..traces import writers
    from .generating import generated

    instance, size, degree = generated(arguments)
    if sys.stderr.isatty() and not (
        files.is_standard_output(arguments.output) and sys.stdout.isatty()
    ):
        from tqdm import tqdm

        instance = iter(tqdm(instance, total=size, unit_scale=True, delay=0.5, leave=False))
    is_text = arguments.output.removesuffix(".gz").endswith(".txt")
    with files.Outputs() as outputs:
        stream = outputs.open(arguments.output)
        if arguments.format == "plain" or (is_text and not arguments.format):
            writers.write_plain(stream, instance, degree)
        else:
            writers.write_native(stream, ({"neighbors": list(map(str, a))} for a in instance))
    return 0
