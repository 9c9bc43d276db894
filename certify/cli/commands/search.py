"""`certify search`."""

from __future__ import annotations

import contextlib
import sys
from argparse import Namespace
from typing import Any, TextIO

from ... import files
from ...explore import searching
from ...explore.results import SearchInterrupted, SearchResult
from ...notation import plural
from ...number import as_json
from ...report import explore_text
from ...traces import writers
from ..arguments import state_limit
from ..messages import notify
from ..progress import work_done
from ..rule_output import report_stream_for_rule

_LONG_SEARCH = 10**8  # instances


def main(arguments: Namespace) -> int:
    """Print a rule's worst instance up to a size, and write it as a trace."""
    path = arguments.output
    stream = report_stream_for_rule(arguments.rule, [], path)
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
    with contextlib.redirect_stdout(sys.stderr), work_done("instances") as show:

        def progress(done: int, total: int) -> None:
            if done == 0 and not arguments.tries:
                _announce(total)
            show(done, total)

        return searching.search(
            arguments.rule,
            arguments.arrivals,
            arguments.offline,
            arguments.degree,
            tries=arguments.tries,
            seed=arguments.seed,
            unordered=arguments.unordered,
            cores=arguments.cores,
            progress=progress,
            **state_limit(arguments),
        )


def _announce(instances: int) -> None:
    notify("note", [f"{plural(instances, 'instance')} to cover, up to renaming"])
    if instances > _LONG_SEARCH:
        advice = "Shorter ones come first, Ctrl-C prints the worst so far, and --tries takes fewer"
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
