"""`certify.design`."""

from __future__ import annotations

import contextlib
from collections.abc import Callable

from .. import files
from ..explore.picks import Pick, lottery_of
from ..explore.rules import file_of
from ..finder import exact_table, growth
from ..finder.result import DesignResult
from ..finder.row_solver import RowSolver
from ..kernel.errors import CertifyError, Rejected
from ..kernel.level_tables import checker, reading
from ..number import Number, checked_integer
from ..traces.level_tables import as_text
from .arguments import expect_path

DesignProgress = Callable[[int, float], object]  # told a number of levels, and its ratio in floats


def _best_text(solver: RowSolver, most_levels: int, progress: DesignProgress | None) -> str:
    """The search is local, so a further level can lower the ratio. The best table is kept."""
    found = []
    for table in growth.tables(solver, most_levels):
        found.append(table)
        if progress:
            progress(len(table.y), table.fitted.ratio)
    best = max(found, key=lambda table: table.fitted.ratio)
    return as_text(exact_table.rounded(solver, best))


def design(
    degree: int,
    levels: int,
    pick: str | Pick | None = None,
    *,
    output: files.Path | None = None,
    progress: DesignProgress | None = None,
) -> DesignResult:
    """Find a level table with at most so many levels, and have the kernel check it.

    Without `pick`, the rule is chosen too. Otherwise it is 'uniform', 'FILE.py:FUNCTION', whose
    file is run, or a function that takes the free neighbours' y and returns their weights. The
    table is written to `output`, if that is given. `progress` is told each number of levels that
    was tried, and its ratio in floats.
    """
    degree = checked_integer("degree", degree, max(reading.MOST_LEVELS), least=2)
    levels = checked_integer("levels", levels, reading.MOST_LEVELS[degree], growth.FEWEST_LEVELS)
    expect_path("table", output)
    if progress is not None and not callable(progress):
        raise CertifyError("progress must be a function, which is told the levels and a ratio")
    files.check_outputs([file_of(pick) if isinstance(pick, str) else None], [output])
    with files.Outputs() as outputs, contextlib.ExitStack() as stack:
        stream = None if output is None else outputs.open(output)
        name, lottery = (None, None) if pick is None else stack.enter_context(lottery_of(pick))
        text = _best_text(RowSolver(degree, lottery), levels, progress)
        table = reading.read(text.encode())  # the kernel judges the very bytes that are written
        try:
            checker.check(table)
        except Rejected as rejection:
            raise CertifyError(
                f"the kernel refuses the table that was found ({rejection}), so nothing was "
                "written. Try another number of levels"
            ) from None
        if stream:
            stream.write(text.encode())
    ratio = Number(table.ratio)
    return DesignResult("verified", degree, ratio, len(table.levels), len(table.rows), name, text)
