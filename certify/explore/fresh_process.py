"""What a fresh process does for `recheck`: load the rule, and play some runs again."""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..kernel.errors import CertifyError
from . import rules
from .calls import Caller, RuleRun
from .faults import RuleError, located
from .generators import Spy
from .seen_weights import InstanceWeights

JOB = "job"  # the file that has the Job. Each Finding goes beside it, under its process's number
MARK = "CERTIFY_FRESH_PROCESS"  # the variable that has that number


class Job(NamedTuple):
    """A rule as FILE.py:FUNCTION or as a pickle, the file of its code, and where it was loaded."""

    rule: str | bytes
    file: str | None
    folder: str
    search_path: list[str]
    arguments: list[str]
    runs: list[RuleRun]
    weights: InstanceWeights | None


class Finding(NamedTuple):
    """The first `fault` of the rule, or why it was `not_loaded`; and what the `Spy` saw."""

    fault: CertifyError | None = None
    not_loaded: str | None = None
    why_generator_was_refused: str | None = None
    drew_at_import: bool = False


def play(
    rule: rules.NamedRule, runs: Sequence[RuleRun], spy: Spy | None = None
) -> CertifyError | None:
    """The first fault in playing these runs again, if there is one."""
    caller = Caller(rule)
    for run in runs:
        if spy:
            spy.dice, spy.allows_global_draws = caller.dice, run.seed is not None
        try:
            caller.play_again(run)
        except RuleError as fault:
            if spy and spy.line_at_import and not spy.refusal:
                fault.cause += f". Line {spy.line_at_import} uses a generator at import"
            return located(fault, [call.neighbors for call in run.calls[: caller.step]])
    return None


def _find(job: Job, number: int) -> Finding:
    """Only a process's first run finds the rule untouched, so each starts with another."""
    os.chdir(job.folder)
    sys.path[:], sys.argv[:] = job.search_path, job.arguments
    spy, first = Spy(job.file), number % len(job.runs)
    with rules.opened(job.rule if isinstance(job.rule, str) else pickle.loads(job.rule)) as rule:
        fault = play(rule.given(job.weights), job.runs[first:] + job.runs[:first], spy)
    if fault:
        fault.file = job.file  # which a pickled function may have lost
    return Finding(fault, None, spy.refusal, spy.line_at_import is not None)


def main() -> None:
    """Do the job in the folder that the command line names."""
    place, number = Path(sys.argv[1]), os.environ[MARK]
    try:
        finding = _find(pickle.loads((place / JOB).read_bytes()), int(number))
    except (Exception, SystemExit) as error:
        finding = Finding(not_loaded=rules.described(error))
    (place / number).write_bytes(pickle.dumps(finding))
    os._exit(0)  # without the threads or exit handlers that the rule may have left
