"""The paper's numbered statements: one module and one entry for each."""

from . import (
    claim_4,
    claim_7,
    claim_10,
    claim_11,
    definition_8,
    lemma_3,
    lemma_9,
    theorem_1,
    theorem_2,
    theorem_5,
    theorem_6,
    theorem_12,
    theorem_13,
)

_IN_THE_PAPERS_ORDER = [
    theorem_1.STATEMENT,
    theorem_2.STATEMENT,
    lemma_3.STATEMENT,
    claim_4.STATEMENT,
    theorem_5.STATEMENT,
    theorem_6.STATEMENT,
    claim_7.STATEMENT,
    definition_8.STATEMENT,
    lemma_9.STATEMENT,
    claim_10.STATEMENT,
    claim_11.STATEMENT,
    theorem_12.STATEMENT,
    theorem_13.STATEMENT,
]
STATEMENTS = {statement.id: statement for statement in _IN_THE_PAPERS_ORDER}
