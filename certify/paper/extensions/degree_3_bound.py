"""A program of 81 gates holds every integral algorithm below 0.684132 at degree 3."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ...export.coq import Datum, ValueList
from ...instances.known_bounds import DEGREE_3_BOUND, LAST_PROVED_DEGREE, integral_at_most
from ...instances.shares import free_chances
from ...kernel.errors import require
from ...kernel.exact import ETA
from ...notation import PLACES
from ...rational import to_exact
from ...traces.programs import program_of, shipped_program
from .. import letters
from ..findings import COMPUTED, PROVED
from ..letters import Letter
from ..prose import ProseTable, Remark
from ..statement import Computation, Statement, require_equal

# A cell is a letter here. They are the paper's instance, nine vertices, and two tangled programs.
_SMALL_PROGRAMS = (
    "ab cd bd d",
    "abc def ghi beh cfi e f h i",
    "abc bcd cde de e",
    "abc def bce fgc cge ge e",
)


class _Phase(NamedTuple):
    """So many gates, whose dying cells each hold a 1 with this chance."""

    gates: int
    formula: str
    chance: Fraction


def _phases() -> list[_Phase]:
    """The argument's closed form, which uses nothing of the kernel's way to compute a loss."""
    _, f1, f2, f3 = free_chances(3, 3)
    t3 = f2**3 / 3
    return [
        _Phase(27, "$f_1 = 2/3$", f1),
        _Phase(18, "$f_2 = f_1^2 - f_1^3/3$", f2),
        _Phase(12, "$f_3 = f_2^2 - f_2^3/3$", f3),
        _Phase(8, "$(t + 2 f_3^2 - t f_3)/3$", (t3 + 2 * f3**2 - t3 * f3) / 3),
        _Phase(8, "$t f_3/6$", t3 * f3 / 6),
        _Phase(8, "$0$", Fraction(0)),
    ]


def _kernel_computes() -> None:
    program = shipped_program()
    found = program.degree, len(program.gates), program.bound
    require_equal("the program's degree, size and bound", found, (3, 81, DEGREE_3_BOUND))


def _closed_form_agrees() -> None:
    loss = sum(phase.gates * phase.chance for phase in _phases())
    require_equal("the closed form", 1 - loss / 81, DEGREE_3_BOUND)
    _, _, f2, f3 = free_chances(3, 3)
    require(f2**3 / 3 > f3**2, "siblings", "they are not positively correlated")


def _quoted_rightly() -> None:
    as_proved = [integral_at_most(d, PLACES).high for d in range(2, LAST_PROVED_DEGREE + 1)]
    require_equal("the proved upper bounds", as_proved, [ETA, to_exact(shipped_program().bound)])


def _values() -> list[ValueList]:
    small = [program_of(tuple(map(tuple, text.split()))) for text in _SMALL_PROGRAMS]
    bounds: list[tuple[Datum, Datum]] = [
        (program.numbered(), to_exact(program.bound)) for program in [shipped_program(), *small]
    ]
    meaning = "(gates, v): this program has 1 - loss/n = v. The first is that of the statement."
    return [ValueList("program_bounds", meaning, bounds)]


def _tables() -> list[ProseTable]:
    rows = [["phase", "gates", "its dying cell holds a 1", "exactly"]]
    for number, (gates, formula, chance) in enumerate(_phases(), 1):
        rows.append([str(number), str(gates), formula, f"${chance}$"])
    caption = (
        "The loss is the sum of each phase's gates times its probability. "
        "`proofs/degree-3-program.txt` lists the gates."
    )
    return [ProseTable(caption, rows, title="The loss, phase by phase")]


STATEMENT = Statement(
    "degree-3-bound",
    title="no integral ratio above 0.684132",
    scope="all algorithms",
    letters=[
        letters.OPTIMUM,
        letters.EXPECTATION,
        Letter("$f_j$", "the probability that a cell holds a 1 after phase $j$"),
        Letter("$t$", "the probability that two siblings both hold a 1 after phase 3"),
    ],
    kernel_checks=[
        Computation(
            "The kernel computes the program's bound, and it is $U$",
            PROVED,
            "81 gates",
            _kernel_computes,
        )
    ],
    computations=[
        Computation(
            "The closed form gives $U$ too, and has $t > f_3^2$",
            COMPUTED,
            "6 phases",
            _closed_form_agrees,
        ),
        Computation(
            "`table --degrees` and `search` call just $U$ and $η$ proved upper bounds",
            COMPUTED,
            "all degrees",
            _quoted_rightly,
        ),
    ],
    values=_values,
    tables=_tables,
    remarks=[
        Remark(
            "The limit of $η_k(d)$ is not attained",
            claim="For every $d ≥ 3$, the best integral ratio is strictly below the limit of the "
            "bounds $η_k(d)$ of `integral-degree-d`. At $d = 2$ it equals that limit, $η$.",
            argument="A gate on $d$ independent cells, each with a 1 with probability $x$, leaves "
            "each with probability $g(x) = x - (1 - (1 - x)^d)/d$. Take ever more copies of a "
            "living cell, and play the phases of `integral-degree-d` on them. The loss for each "
            "copy tends to some $L(x)$, which does not fall as $x$ rises, and has $d L(x) = g(x) "
            "+ (d - 1) L(g(x))$. Any unfinished program on $n$ cells can be finished in this way. "
            "So call its loss so far, plus $L(x)$ for each living cell, its promise: no ratio is "
            "above 1 minus the promise over $n$. The promise starts at $n L(1)$, which gives the "
            "limit of $η_k(d)$. A gate on independent cells with one $x$ keeps it, and it is "
            "enough to find a gate that raises it.\n\n"
            "After $k$ such phases a cell holds a 1 with probability $x_k$, where $x_0 = 1$ and "
            "$x_k = g(x_{k-1})$. These are positive, and tend to 0 because $g$ is continuous and "
            "$g(x) < x$ for $x > 0$. Two survivors of one gate both hold a 1 with a probability "
            "$b ≥ 2 x_{k-1}^3/(d (d - 1))$, while $x_k ≤ (d - 1) x_{k-1}^2/2$. So $b > x_k^2$ for "
            "some $k$. Put those two in one gate, with a cell from each of $d - 2$ other copies. "
            "It meets no 1 with a probability that is higher than for independent cells, by $(b - "
            "x_k^2)(1 - x_k)^{d-2}$. So it leaves each of its cells a 1 with a probability above "
            "$g(x_k)$, and the promise rises.",
        )
    ],
)
