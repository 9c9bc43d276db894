"""The commands `expect` and `search`, which run a user's own rule."""

from __future__ import annotations

import contextlib
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from typing import Any, TextIO

from .. import files
from ..explore import expecting, searching
from ..explore.results import ExpectResult, SearchInterrupted, SearchResult
from ..explore.rules import file_of
from ..notation import plural
from ..number import as_json
from ..report import explore_text
from ..traces import writers
from ..traces.options import Options
from .messages import notify, report_stream

_LONG_SEARCH = 10**8  # instances


@contextlib.contextmanager
def _progress(unit: str) -> Iterator[Callable[[int, int], None]]:
    """A function that is told how much is done and of how much. It draws on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from tqdm import tqdm

    with tqdm(unit=f" {unit}", unit_scale=True, delay=0.5, leave=False) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield show


def _limits(arguments: Namespace) -> dict[str, Any]:
    return {} if arguments.max_states is None else {"max_states": arguments.max_states}


def expect(arguments: Namespace) -> int:
    """Print a rule's exact expectation on a trace, and write the probability of each edge."""
    path = arguments.output
    stream = report_stream([arguments.trace, file_of(arguments.rule)], [path])
    reading = {name: getattr(arguments, name) for name in Options._fields}
    with files.Outputs() as outputs:
        log = outputs.open(path) if path else None
        # What the rule prints must not get into the report.
        with contextlib.redirect_stdout(sys.stderr), _progress("arrivals") as progress:
            result = expecting.expect(
                arguments.trace, arguments.rule, progress=progress, **reading, **_limits(arguments)
            )
        if log:
            _write_flows(log, result)
    notify("warning", result.warnings)
    more = [("flows", path)] if path else []
    stream.write(as_json(result) if arguments.json else explore_text.expectation(result, more))
    return 0


def _write_flows(stream: files.Output, result: ExpectResult) -> None:
    records = (
        {"neighbors": list(flows), "flow": {name: chance.exact for name, chance in flows.items()}}
        for flows in result.flows
    )
    writers.write_native(stream, records)


def search(arguments: Namespace) -> int:
    """Print a rule's worst instance up to a size, and write it as a trace."""
    path = arguments.output
    stream = report_stream([file_of(arguments.rule)], [path])
    with files.Outputs() as outputs:
        trace = outputs.open(path) if path else None
        try:
            result = _searched(arguments)
        except SearchInterrupted as interruption:
            _print_worst(interruption.result, arguments.json, None, stream)
            if path:
                notify("note", [f"{path} was not written, because the search is incomplete"])
            raise
        if trace:
            _write_instance(trace, result, path)
    _print_worst(result, arguments.json, path, stream)
    return 0


def _searched(arguments: Namespace) -> SearchResult:
    with contextlib.redirect_stdout(sys.stderr), _progress("instances") as show:

        def progress(done: int, total: int) -> None:
            if done == 0:
                _announce(total)
            show(done, total)

        return searching.search(
            arguments.rule,
            arguments.arrivals,
            arguments.offline,
            arguments.degree,
            unordered=arguments.unordered,
            cores=arguments.cores,
            progress=progress,
            **_limits(arguments),
        )


def _announce(instances: int) -> None:
    notify("note", [f"{plural(instances, 'instance')} to cover, up to renaming"])
    if instances > _LONG_SEARCH:
        advice = "Shorter instances come first, and Ctrl-C prints the worst so far"
        notify("warning", [f"so many can take hours or far longer. {advice}"])


def _write_instance(stream: files.Output, result: SearchResult, path: str) -> None:
    if path.removesuffix(".gz").endswith(".txt"):
        degree = max(2, *map(len, result.instance))
        arrivals: list[tuple[Any, ...]] = [tuple(names) for names in result.instance]
        writers.write_plain(stream, arrivals, degree)
    else:
        writers.write_native(stream, ({"neighbors": names} for names in result.instance))


def _print_worst(result: SearchResult, in_json: bool, path: str | None, stream: TextIO) -> None:
    notify("warning", result.warnings)
    more = [("trace", path)] if path else []
    stream.write(as_json(result) if in_json else explore_text.worst_instance(result, more))
    stream.flush()  # or else an interruption drops it
