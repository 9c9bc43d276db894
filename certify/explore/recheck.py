"""The one check that a rule depends on its arguments alone.

Some of the runs that were worked out are played again, straight through, in fresh processes. Each
loads the rule anew and has another hash seed. State outside `memory`, draws at import, cached coins
and the order of a set all show as another decision. A counter or a cache changes none, and passes.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import ClassVar

import cloudpickle

from ..kernel.errors import CertifyError
from ..number import checked_integer
from . import fresh_process, rules
from .calls import RuleRun
from .faults import NOT_REPEATABLE
from .fresh_process import Finding, Job
from .player import Player

PROCESSES, MAX_PROCESSES = 8, 64
LONGEST_RUN = 10_000  # arrivals; of a longer instance, only the start is played again
_CALLS, _RUNS = 4000, 32  # about the most that one process plays
_ROUNDS_AFTER_A_DRAW = 4  # since a table that is drawn at import may give the same run by chance


def how_many_runs(arrivals: int) -> int:
    """The number of runs to play again, on an instance of this length."""
    return min(max(_CALLS // arrivals, 2), _RUNS)


class Rechecker:
    """Make it before the rule is loaded or called, so that it keeps a callable as it is then.

    Run the rule in its `with` block. A callable that fails to repeat itself there stays refused,
    since that call may have filled its state, which would then pass for a constant.
    """

    _refused: ClassVar[list[object]] = []

    def __init__(self, rule: rules.GivenRule, processes: int) -> None:
        self.processes = checked_integer("rechecks", processes, MAX_PROCESSES, least=0)
        self.warnings: list[str] = []
        self._owner = getattr(rule, "__self__", rule)  # a method is a new object each time
        if any(self._owner is refused for refused in self._refused):
            raise CertifyError(f"in an earlier call, {NOT_REPEATABLE}. Then define the rule again")
        self._place = os.getcwd(), list(sys.path), list(sys.argv)
        self._rule: str | bytes = b""
        if fresh_process.MARK in os.environ:  # the rule's own module calls the library
            self.processes = 0
        elif isinstance(rule, str | os.PathLike):
            self._rule = os.fspath(rule)
        elif self.processes:
            try:
                self._rule = cloudpickle.dumps(rule)
            except Exception as error:
                self._keep_to_this_process(rules.described(error))

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        is_unrepeatable = isinstance(error, CertifyError) and NOT_REPEATABLE in error.cause
        if is_unrepeatable and not isinstance(self._owner, str):
            self._refused.append(self._owner)

    def check(self, rule: rules.NamedRule, runs: Iterable[RuleRun]) -> None:
        """Raise CertifyError unless the rule repeats these runs. A built-in one does."""
        if rule.is_built_in:
            return
        job = Job(self._rule, rule.file, *self._place, list(runs), rule.weights)
        for round_ in range(_ROUNDS_AFTER_A_DRAW):
            first = round_ * self.processes
            findings = self._in_fresh_processes(job, range(first, first + self.processes))
            for finding in findings:
                if finding.fault:
                    raise finding.fault
            if not any(finding.drew_at_import for finding in findings):
                break
        if not self.processes and (fault := fresh_process.play(rule, job.runs)):
            raise fault

    @contextlib.contextmanager
    def blaming_generators(self, player: Player) -> Iterator[None]:
        """A generator other than `rng` is named in place of any fault, as it may be the cause.

        That error names no step, since the player's latest calls may be only a part of a run.
        """
        try:
            yield
        except CertifyError:
            if self.processes and not player.rule.is_built_in:
                rule = player.rule
                job = Job(self._rule, rule.file, *self._place, [player.latest], rule.weights)
                (finding,) = self._in_fresh_processes(job, [0])
                if finding.fault and (cause := finding.why_generator_was_refused):
                    raise CertifyError(cause, finding.fault.line, finding.fault.file) from None
            raise

    def _keep_to_this_process(self, cause: str) -> None:
        self.processes = 0
        self.warnings.append(
            f"a fresh process cannot load the rule ({cause}), so its runs were played again only "
            "in this one. State outside memory, a generator of its own or the order of a set may "
            "have gone unseen. For the full check, name it as FILE.py:FUNCTION"
        )

    def _in_fresh_processes(self, job: Job, numbers: Sequence[int]) -> list[Finding]:
        """What each process found. If they cannot load a callable, that is a warning."""
        with (
            tempfile.TemporaryDirectory(prefix="certify-") as place,
            contextlib.ExitStack() as stack,
        ):
            Path(place, fresh_process.JOB).write_bytes(pickle.dumps(job))
            processes = []
            for number in numbers:
                processes.append(stack.enter_context(_started(place, number)))
                stack.callback(processes[-1].kill)
            for process in processes:
                process.wait()
            findings = [_finding(Path(place, str(number))) for number in numbers]
        cause = next((each.not_loaded for each in findings if each.not_loaded), None)
        if cause and isinstance(job.rule, str):
            raise CertifyError(
                f"a fresh process cannot play the rule again: {cause}", file=job.file
            )
        if cause:
            self._keep_to_this_process(cause)
        return findings


def _started(place: str, number: int) -> subprocess.Popen[bytes]:
    home = str(Path(__file__).parents[2])  # where this package is, even if it is not installed
    settings = {
        "PYTHONHASHSEED": str(number + 1),
        "PYTHONPATH": os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), home])),
        fresh_process.MARK: str(number),
    }
    command = [
        sys.executable,
        "-P",
        "-c",
        f"import {fresh_process.__name__} as it; it.main()",
        place,
    ]
    nowhere = subprocess.DEVNULL
    return subprocess.Popen(
        command, env=os.environ | settings, stdin=nowhere, stdout=nowhere, stderr=nowhere
    )


def _finding(path: Path) -> Finding:
    if not path.exists():
        return Finding(not_loaded="it ended without an answer")
    finding: Finding = pickle.loads(path.read_bytes())
    return finding
