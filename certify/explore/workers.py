"""Do tasks on several cores, with the results and errors that one core would give.

The workers are forked, so they inherit the rule, even one that pickle could not send.
"""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from ..kernel.errors import CertifyError, unexpected

Task = TypeVar("Task")
Result = TypeVar("Result")


def available_cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def can_fork() -> bool:
    """False on Windows, and inside another pool's worker."""
    is_worker = multiprocessing.current_process().daemon
    return "fork" in multiprocessing.get_all_start_methods() and not is_worker


@contextlib.contextmanager
def in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], cores: int
) -> Iterator[Iterator[tuple[Task, Result]]]:
    """Each task with its result, in the tasks' order. No worker outlives the block."""
    if cores == 1:
        yield ((task, work(task)) for task in tasks)
        return
    context, pipes = multiprocessing.get_context("fork"), []
    sys.stdout.flush()  # or else each worker would write what is waiting there
    with contextlib.ExitStack() as stack:
        for _ in range(cores):
            ours, theirs = context.Pipe()
            pipes.append(stack.enter_context(ours))
            with theirs, _signals_held() as mask:
                worker = context.Process(target=_serve, args=(work, theirs, pipes, mask))
                worker.daemon = True
                worker.start()
                stack.callback(worker.join)
                stack.callback(worker.kill)
        yield _results(tasks, pipes)


@contextlib.contextmanager
def _signals_held() -> Iterator[Any]:
    """Let no signal land between the start of a worker and the note to end it."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        yield mask
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _serve(
    work: Callable[[Any], object], pipe: Connection, inherited: list[Connection], mask: Any
) -> None:
    """A worker's life. It ends when its pipe does, even if the parent was killed."""
    for other in inherited:
        other.close()
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent gets Ctrl-C too, and ends the workers
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    with contextlib.suppress(EOFError, OSError):
        while True:
            task = pipe.recv()
            try:
                result = work(task)
                sys.stdout.flush()
            except CertifyError as error:
                result = error
            except BaseException as error:
                result = unexpected(error)
            pipe.send(result)


def _results(tasks: Iterable[Task], pipes: list[Connection]) -> Iterator[tuple[Task, Any]]:
    numbered, idle = enumerate(tasks), list(pipes)
    busy: dict[Any, tuple[int, Task]] = {}  # by pipe
    early: dict[int, tuple[Task, Any]] = {}  # results that wait for their turn
    turn = 0
    while True:
        try:
            while idle and (job := next(numbered, None)):
                pipe = idle.pop()
                pipe.send(job[1])
                busy[pipe] = job
            if not busy:
                return
            ready: list[Any] = wait(list(busy))
            for pipe in ready:
                number, task = busy.pop(pipe)
                early[number] = task, pipe.recv()
                idle.append(pipe)
        except (EOFError, OSError):
            raise CertifyError(
                "a worker process died: it ran out of memory, or the rule ended it. "
                "--cores 1 searches without workers"
            ) from None
        while turn in early:
            task, result = early.pop(turn)
            if isinstance(result, CertifyError):
                raise result
            yield task, result
            turn += 1
