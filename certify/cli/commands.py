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
from ..traces.model import Options
from .messages import notify
from .replay_output import ReplayOutput, form_of

if TYPE_CHECKING:
    from ..paper.results import VerifyResult
    from ..replay.results import AuditResult

MAX_ARRIVALS = 10**12


def _show(text: str, *outputs: str | None) -> None:
    """A report goes to standard error if standard output carries a file."""
    (sys.stderr if "-" in outputs else sys.stdout).write(text)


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


def _write_smtlib(result: VerifyResult, folder: str) -> None:
    """A file for each obligation of the statements, and of all that they rest on."""
    from ..export import smtlib
    from ..paper.statement import with_premises
    from ..paper.statements import STATEMENTS

    files.make_folder(folder)
    count = 0
    for statement in with_premises(STATEMENTS[each.id] for each in result.statements):
        for obligation in statement.obligations():
            path = os.path.join(folder, smtlib.file_name(statement.id, obligation))
            files.write_text(path, smtlib.script(statement.id, obligation))
            count += 1
    notify("note", [f"{count} obligations are in {folder}; each should be unsat"])


def verify(arguments: Namespace) -> int:
    """Re-check the paper's proofs, and write the files that were asked for."""
    from ..report import verify_latex, verify_text

    files.refuse_overlap([arguments.alpha], [arguments.latex])
    result = api.verify(
        arguments.statements,
        ratio=arguments.ratio,
        alpha=arguments.alpha,
        formal=arguments.formal,
        progress=lambda news: notify("coq", [news]),
    )
    if arguments.latex:
        files.write_text(arguments.latex, verify_latex.render(result))
    if arguments.smtlib:
        _write_smtlib(result, arguments.smtlib)
    detailed = bool(arguments.statements)
    _show(
        as_json(result) if arguments.json else verify_text.render(result, detailed),
        arguments.latex,
    )
    return 0 if result.verified else 1


def table(arguments: Namespace) -> int:
    """Print α(k), or the table of splits for each k."""
    form = form_of(arguments)
    levels = api.table(
        arguments.upto,
        transitions=arguments.transitions,
        ratio=arguments.ratio,
        rows=arguments.rows,
        digits=arguments.digits,
        show=arguments.show,
    )
    notify("note", levels.notes)
    if arguments.plot:
        from ..report.plot import write_plot

        write_plot(levels.values, levels.ratio, arguments.plot)
    sys.stdout.writelines(form.finished(levels.pieces(form)))
    return 0


def audit(arguments: Namespace) -> int:
    """Replay a trace, and report on it in every form that was asked for."""
    paths = {kind: getattr(arguments, kind) for kind in ("certificate", "report", "picture")}
    with ReplayOutput(arguments) as output:
        files.refuse_overlap(
            [arguments.trace], [*paths.values(), "-" if output.steps_only else None]
        )
        result = _audited(arguments, output)
        if arguments.certificate and not result.verified:
            notify("note", ["no certificate was written, because the trace is refuted"])
            del paths["certificate"]
        written = [(kind, path) for kind, path in paths.items() if path]
        output.write(result, written, "-" in (arguments.certificate, arguments.report))
    return 0 if result.verified else 1


def _audited(arguments: Namespace, output: ReplayOutput) -> AuditResult:
    """Run the audit, and write its files."""
    page, watchers = None, list(output.watchers)
    with contextlib.ExitStack() as stack:
        if arguments.report:
            from ..report.html import Page

            page = stack.enter_context(contextlib.closing(Page(output.wanted)))
            page_file = stack.enter_context(files.writing(arguments.report))
            watchers += page.watchers
        result = api.audit(
            arguments.trace,
            algorithm=arguments.algorithm,
            ratio=arguments.ratio,
            tolerance=arguments.tolerance,
            certificate=arguments.certificate,
            explain=arguments.explain,
            picture=arguments.picture,
            fit=arguments.fit,
            progress=stack.enter_context(_progress(arguments.trace)),
            watchers=watchers,
            **_reading(arguments),
        )
        if page:
            page_file.write(page.render(result).encode())
    return result


def check(arguments: Namespace) -> int:
    """Re-check a stored certificate."""
    with ReplayOutput(arguments) as output:
        with _progress(arguments.certificate) as progress:
            result = api.check(
                arguments.certificate,
                trace=arguments.trace,
                explain=arguments.explain,
                progress=progress,
                watchers=output.watchers,
                **_reading(arguments),
            )
        if arguments.explain is not None and result.worked_step is None:
            notify("note", [f"the kernel stopped before step {arguments.explain}"])
        output.write(result, [], stdout_is_taken=False)
    return 0 if result.verified else 1


def run(arguments: Namespace) -> int:
    """Play an algorithm on a trace's arrivals, and write its log."""
    from itertools import chain

    from ..replay.admission import pick_algorithm
    from ..replay.explain import PAST_CAP_TOLERANCE
    from ..replay.run import Run
    from ..traces import writers
    from ..traces.reader import read

    files.refuse_overlap([arguments.trace], [arguments.output])
    with _progress(arguments.trace) as progress, files.named(arguments.trace):
        batches, reading = read(
            arguments.trace, Options.of(**_reading(arguments)), progress=progress
        )
        if (first := next(batches, None)) is None:
            raise CertifyError("there are no arrivals")
        algorithm = pick_algorithm(arguments.algorithm, reading, first)
        player = Run(algorithm, arguments.seed, arguments.duals)
        with files.writing(arguments.output) as stream:
            records = player.records(chain([first], batches))
            writers.write_native(stream, records, algorithm=algorithm.name, seed=arguments.seed)
    ignored = list(reading.ignored)
    if first.logs:
        ignored.append("the trace's own decisions and duals")
    notify("note", [f"read as {reading.describe()}", *(f"ignored {label}" for label in ignored)])
    notify("warning", reading.warnings)
    if player.rounded:
        notify(
            "note",
            [f"values past the level cap are rounded; audit with --tolerance {PAST_CAP_TOLERANCE}"],
        )
    return 0


def generate(arguments: Namespace) -> int:
    """Write an instance from one of the families."""
    from random import Random

    from ..instances import generators
    from ..traces import writers

    family, rng, size = arguments.family, Random(arguments.seed), arguments.arrivals
    takes = {"lower-bound": ["phases"], "random": ["arrivals", "offline"]}.get(family, ["arrivals"])
    for name in "phases", "arrivals", "offline":
        value = getattr(arguments, name)
        if (value is None and name == takes[0]) or (value is not None and name not in takes):
            raise CertifyError(f"{family} {'needs' if value is None else 'does not take'} --{name}")
        if value is not None and name != "phases" and not 1 <= value <= MAX_ARRIVALS:
            raise CertifyError(f"--{name} must be between 1 and the limit of {MAX_ARRIVALS}")
    if family == "lower-bound":
        instance = generators.lower_bound(arguments.phases, rng)
    elif family == "random":
        instance = generators.random(size, arguments.offline or size, rng)
    else:
        instance = getattr(generators, family.replace("-", "_"))(size)
    if sys.stderr.isatty() and not (arguments.output == "-" and sys.stdout.isatty()):
        from tqdm import tqdm

        total = size or 2**arguments.phases
        instance = iter(tqdm(instance, total=total, unit_scale=True, delay=0.5, leave=False))
    is_text = arguments.output.removesuffix(".gz").endswith(".txt")
    with files.writing(arguments.output) as stream:
        if arguments.format == "plain" or (is_text and not arguments.format):
            writers.write_plain(stream, instance)
        else:
            writers.write_native(stream, ({"neighbors": list(map(str, a))} for a in instance))
    return 0
