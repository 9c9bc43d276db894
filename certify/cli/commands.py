"""One function for each command. Each imports what it needs, so that small jobs start fast."""

from __future__ import annotations

import contextlib
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from .. import api, files
from ..kernel.errors import CertifyError
from ..kernel.exact import ETA
from ..number import as_json
from ..report import audit_text
from ..report.escape import terminal
from ..traces.model import Options

if TYPE_CHECKING:
    from ..paper.results import VerifyResult

MAX_ARRIVALS = 10**12


def _notify(kind: str, texts: Iterable[str]) -> None:
    for text in texts:
        print(f"{kind}: {terminal(text)}", file=sys.stderr)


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


def _form(arguments: Namespace) -> str:
    if arguments.standalone and arguments.format not in (None, "latex"):
        raise CertifyError("--standalone goes with --format latex")
    return arguments.format or ("latex" if arguments.standalone else "plain")


def _print_table(text: str, arguments: Namespace) -> None:
    from ..report import latex

    if _form(arguments) == "latex":
        text = latex.document(text) if arguments.standalone else latex.NEEDS + text
    sys.stdout.write(text)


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
    _notify("note", [f"{count} obligations are in {folder}; each should be unsat"])


def verify(arguments: Namespace) -> int:
    """Re-check the paper's proofs, and write the files that were asked for."""
    from ..report import verify_latex, verify_text

    files.refuse_overlap([arguments.alpha], [arguments.latex])
    result = api.verify(
        arguments.statements,
        ratio=arguments.ratio,
        alpha=arguments.alpha,
        formal=arguments.formal,
        progress=lambda news: _notify("coq", [news]),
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
    from ..algorithms import alpha
    from ..report import tables

    form, upto = _form(arguments), arguments.upto
    ratio = api.option("ratio", arguments.ratio) or ETA
    if ratio > ETA:
        raise CertifyError("no table proves a ratio above η; `certify verify --ratio` shows why")
    limit = alpha.MAX_TRANSITIONS_UPTO if arguments.transitions else alpha.MAX_UPTO
    if upto is not None and not 1 <= upto <= limit:
        raise CertifyError(f"--upto must be between 1 and the limit of {limit}")
    if ratio == ETA:
        upto = upto or (7 if arguments.transitions else 16)
    else:
        last = len(alpha.finite_table(ratio)) - 1
        if (upto := upto or min(last, limit)) < last:
            _notify("note", [f"this table is cut short: its last dip is at k = {last}"])
    values = alpha.alpha_table(upto, ratio)
    if arguments.plot:
        from ..report.plot import write_plot

        write_plot(values, ratio, arguments.plot)
    if arguments.transitions:
        _print_table(tables.transitions(alpha.splits(values, ratio), form), arguments)
    else:
        _print_table(tables.alphas(values, ratio, form), arguments)
    return 0


def audit(arguments: Namespace) -> int:
    """Replay a trace, and report on it in every form that was asked for."""
    form, outputs = _form(arguments), [arguments.certificate, arguments.report]
    arguments.json = arguments.json or form == "json"
    table_only = form != "plain" and not arguments.json
    steps = arguments.steps if arguments.steps is not None else "all" if table_only else None
    files.refuse_overlap([arguments.trace], [*outputs, "-" if table_only else None])
    page = None
    with contextlib.ExitStack() as stack:
        if arguments.report:
            from ..replay.watchers import step_range
            from ..report.html import Page

            page = Page(None if steps is None else step_range(steps))
            page_file = stack.enter_context(files.writing(arguments.report))
        result = api.audit(
            arguments.trace,
            algorithm=arguments.algorithm,
            ratio=arguments.ratio,
            tolerance=arguments.tolerance,
            certificate=arguments.certificate,
            steps=steps,
            progress=stack.enter_context(_progress(arguments.trace)),
            watchers=page.watchers if page else (),
            **_reading(arguments),
        )
        if page:
            page_file.write(page.render(result).encode())
    _notify("warning", result.warnings)
    if result.steps == []:
        _notify("note", [f"--steps starts past the last step, {result.arrivals}"])
    if arguments.certificate and not result.verified:
        _notify("note", ["no certificate was written, because the trace is refuted"])
    written = {"certificate": result.verified and arguments.certificate, "report": arguments.report}
    summary = audit_text.render(result, [(kind, path) for kind, path in written.items() if path])
    if arguments.json or result.steps is None:
        _show(as_json(result) if arguments.json else summary, *outputs)
    else:
        from ..report import tables

        if table_only:
            _print_table(tables.steps(result.steps, form), arguments)
            sys.stderr.write(summary)
        else:
            _show(f"{tables.steps(result.steps, form)}\n{summary}", *outputs)
    return 0 if result.verified else 1


def check(arguments: Namespace) -> int:
    """Re-check a stored certificate."""
    path = arguments.certificate
    with _progress(path) as progress:
        result = api.check(path, trace=arguments.trace, progress=progress, **_reading(arguments))
    _notify("warning", result.warnings)
    _show(as_json(result) if arguments.json else audit_text.render(result, []))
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
    _notify("note", [f"read as {reading.describe()}", *(f"ignored {label}" for label in ignored)])
    _notify("warning", reading.warnings)
    if player.rounded:
        _notify(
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
