"""Results beyond the paper, on the conjecture and the question of its Section 6, and on weights."""

from ..statement import Statement
from ..statements import STATEMENTS
from . import (
    degree_3_algorithm,
    degree_3_bound,
    fractional_degree_d,
    integral_degree_d,
    separation,
    vertex_weights,
)

_IN_ORDER = [
    fractional_degree_d.STATEMENT,
    integral_degree_d.STATEMENT,
    separation.STATEMENT,
    degree_3_algorithm.STATEMENT,
    degree_3_bound.STATEMENT,
    vertex_weights.STATEMENT,
]
EXTENSIONS = {statement.id: statement for statement in _IN_ORDER}


def every_statement() -> dict[str, Statement]:
    """The paper's statements and then the extensions, by their ids."""
    return STATEMENTS | EXTENSIONS
