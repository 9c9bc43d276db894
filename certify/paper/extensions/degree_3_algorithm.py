"""A level table gives an algorithm with the ratio 0.6817 at degree 3."""

from __future__ import annotations

from fractions import Fraction

from ...algorithms.table_play import TablePlay
from ...export.coq import Datum, ValueList
from ...instances.known_bounds import DEGREE_3_REACHED, integral_at_least
from ...kernel.errors import require
from ...kernel.exact import ETA
from ...kernel.level_tables import checker
from ...kernel.level_tables.model import LevelTable
from ...rational import to_exact
from ...traces.level_tables import number_text, read_level_table, shipped_path
from .. import letters
from ..findings import CHECKED, PROVED
from ..letters import Letter
from ..prose import ProseTable
from ..statement import Computation, Statement, require_equal
from ..statements import claim_4
from . import table_runs

QUOTED_DEGREES = range(2, 11)


def _table() -> LevelTable:
    return read_level_table(shipped_path())


def _kernel_accepts() -> None:
    table = _table()
    checker.check(table)
    require_equal(
        "the table's degree and ratio", (table.degree, table.ratio), (3, DEGREE_3_REACHED)
    )


def _quoted_rightly() -> None:
    quoted = {degree: integral_at_least(degree) for degree in QUOTED_DEGREES}
    proved = dict.fromkeys(QUOTED_DEGREES) | {2: ETA, 3: to_exact(_table().ratio)}
    require_equal("the lower bounds by degree", quoted, proved)


def _y_bounds_the_run() -> None:
    table = _table()
    play = TablePlay(table)
    for instance in table_runs.instances(table.degree):
        chances, standings = play.outcomes(instance)
        for vertex, standing in standings.items():
            free = sum((p for taken, p in chances.items() if vertex not in taken), Fraction(0))
            detail = f"after {instance}, vertex {vertex} is free with probability {free}, above y"
            require(free <= table.levels[standing.level].y, "run", detail)


def _values() -> list[ValueList]:
    sizes: list[tuple[Datum, Datum]] = [
        (instance, to_exact(size)) for instance, size in table_runs.expected_sizes(_table())
    ]
    return [ValueList("table_sizes", "(G, v): the table's algorithm has E|M| = v on G.", sizes)]


def _tables() -> list[ProseTable]:
    table = _table()
    rows = [["level", "$y$", "reserve $s$", "floor"]]
    for level, values in enumerate(table.levels):
        name = f"{level}, clean" if table.is_clean(level) else str(level)
        rows.append([name, *(f"${number_text(value)}$" for value in values)])
    caption = (
        f"These values are exact. The table's {len(table.rows)} rows are in "
        "`proofs/degree-3-table.json`, and `certify expect TRACE --rule levels` plays them."
    )
    return [ProseTable(caption, rows, title="The levels")]


STATEMENT = Statement(
    "degree-3-algorithm",
    title="the ratio 0.6817 is reached",
    scope="all instances",
    letters=[
        letters.OPTIMUM,
        letters.EXPECTATION,
        Letter("$r$", "the table's ratio, 0.6817"),
        Letter("$y$, $s$", "a level's bound on the probability of being free, and its reserve"),
        Letter("$e$", "a vertex's deficit: the least $β$ on its edges so far, and at most $r$"),
    ],
    rests_on=(claim_4.STATEMENT,),
    kernel_checks=[
        Computation(
            "The kernel accepts the table, with the ratio 0.6817",
            PROVED,
            "every row",
            _kernel_accepts,
        )
    ],
    computations=[
        Computation(
            "Cross-check: in the running algorithm, no vertex is free with probability above $y$",
            CHECKED,
            f"{table_runs.DRAWN} instances of {table_runs.ARRIVALS} arrivals",
            _y_bounds_the_run,
        ),
        Computation(
            "`table --degrees` quotes this ratio, $η$ at degree 2, and no other lower bound",
            CHECKED,
            f"$d ≤ {QUOTED_DEGREES[-1]}$",
            _quoted_rightly,
        ),
    ],
    values=_values,
    tables=_tables,
)
