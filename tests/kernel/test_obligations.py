"""A witness must add up to its goal, from its hypotheses, with positive weights."""

import pytest

from certify.kernel.errors import CertifyError, Rejected
from certify.kernel.obligations import Obligation, Proof, at_least
from certify.kernel.polynomials import constant, formula, unknown

x = unknown("x")


def prove(goal, witness):
    return Proof(
        [Obligation("goal", "", at_least(goal, 0), {"x": at_least(x, 0)})], {"goal": witness}
    )


@pytest.mark.parametrize(
    ("goal", "witness", "detail"),
    [
        (x, [], "do not add up"),
        (x, None, "needs a list"),
        (x, {"1": "x"}, "needs a list"),
        (x * 101, [["1", "x"]] * 101, "at most 100"),
        (x, [[]], "not \\[weight"),
        (constant(1), ["1"], "not \\[weight"),
        (x * x * x * x * x, [["1", *"xxxxx"]], "not \\[weight"),
        (0 - x, [["-1", "x"]], "positive rational"),
        (constant(0), [["0", "x"]], "positive rational"),
        (x, [["1 - 2*eta", "x"]], "positive rational"),
        (x, [["1." + "0" * 99, "x"]], "at most 100 characters"),
        (x, [[1, "x"]], "at most 100 characters"),
        (x, [["1", "y"]], "not a hypothesis"),
        (x, [["1", ["x"]]], "not a hypothesis"),
    ],
)
def test_bad_witnesses(goal, witness, detail):
    with pytest.raises(Rejected, match=detail):
        prove(goal, witness)


def test_a_weight_that_is_no_number_is_an_error_and_names_its_witness():
    with pytest.raises(CertifyError, match="in 'goal', 'one' is not a number"):
        prove(x, [["one", "x"]])


def test_a_witness_at_the_limits():
    (witness,) = prove(x * x * x * x * 100, [["1." + "0" * 98, *"xxxx"]] * 100).witnesses
    assert witness.terms == [(1, ("x",) * 4)] * 100


@pytest.mark.parametrize(
    ("table", "detail"),
    [({}, "has no witness"), ([], "not a table"), ({"a: b": [], "c": []}, "no obligation named")],
)
def test_a_table_has_exactly_the_witnesses_that_are_owed(table, detail):
    owed = [Obligation("a", "b", at_least(x, x), {})]
    assert Proof(owed, {"a: b": []}).witnesses == [(owed[0], [])]
    with pytest.raises(Rejected, match=detail):
        Proof(owed, table)


def test_an_integer_may_stand_on_either_side():
    assert (1 + 2 * x).terms == (x * 2 + 1).terms == {(): 1, ("x",): 2}


def test_no_obligations_are_no_proof():
    with pytest.raises(Rejected, match="nothing is proved"):
        Proof([], {})


def test_a_formula_remembers_its_call_and_leaves_its_argument_alone():
    @formula
    def same(value):
        return value

    result = same(x)
    assert (result.terms, result.origin.arguments, x.origin) == (x.terms, (x,), None)
    assert (same.__name__, result.origin.function.__name__) == ("same", "same")
