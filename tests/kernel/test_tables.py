"""A finite α table is accepted for all levels, or its first fault is named."""

import pytest
from forge import lemma

from certify.kernel.errors import CertifyError, Rejected
from certify.kernel.exact import Exact, parse
from certify.kernel.tables import TableFails, check_table

WITNESSES = lemma()["lemma"]


def judge_table(ratio, *alphas):
    try:
        check_table(parse(ratio), list(map(parse, alphas)), WITNESSES)
    except TableFails as fault:
        return fault.condition, str(fault.needed - fault.allowed)
    return None


@pytest.mark.parametrize(
    ("table", "verdict"),
    [
        (["1/2"], None),
        (["2/3", "1/3"], None),
        (["0.7", "0.3", "0.6", "0.65"], None),
        (["0.7", "0.3", "0.6"], ("pair (1, 1)", "1/20")),  # past the table's end
        (["0.7", "0.3", "0.61", "0.65"], ("pair (0, 1)", "1/100")),
        (["0.7", "0.31", "0.6", "0.65"], ("pair (0, 0)", "1/100")),
        (["0.7", "0.3", "0.6", "0.65", "0.71"], ("level 4", "1/100")),  # α above R
        (["1/2", "0", "1/4", "1/4"], ("level 3", "1/8")),  # d(3) above 2^-3
        (["1.1"], ("level 0", "1/10")),
        (["eta", "1 - eta", "2 - 2*eta", "11/4 - 3*eta"], ("pair (3, 3)", "8*eta - 367/64")),
    ],
)
def test_alpha_tables(table, verdict):
    assert judge_table(*table) == verdict


def test_an_alpha_table_needs_the_step_lemma():
    with pytest.raises(Rejected, match="witness"):
        check_table(parse("1/2"), [], {})


def test_limits_of_an_alpha_table():
    table, half = WITNESSES, Exact(1, 0, 2)
    check_table(half, [half] * 4096, table)
    with pytest.raises(Rejected, match="pair"):
        check_table(half, [Exact(1)] * 599, table)
    for alphas in [half] * 4097, [Exact(1)] * 600, [parse("1e-1500")] * 300:
        with pytest.raises(CertifyError, match="a table may have"):
            check_table(half, alphas, table)


def test_the_limit_on_an_alpha_tables_digits():
    table, ratio = WITNESSES, Exact(1, 0, 2**499)
    with pytest.raises(Rejected, match="level 1"):
        check_table(ratio, [ratio * 2] * 599, table)
    with pytest.raises(CertifyError, match="a table may have"):
        check_table(ratio, [ratio * 2] * 598 + [ratio / 2], table)
