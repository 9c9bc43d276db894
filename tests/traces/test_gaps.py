"""A place for a flow or a dual that holds no number is the input's fault, and never the run's."""

import pytest

import certify

FLOWS, DUALS = "i1,i2,flow1,flow2\n", "i1,i2,alpha1,alpha2,beta\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FLOWS + "a,b,0.5,n/a\n", "line 2: flow is 'n/a'"),
        (FLOWS + "a,b,0.5,\nc,d,0.5,\n", "line 2: flow is empty"),
        (DUALS + "a,b,0.25,0.25,NA\n", "line 2: beta is 'NA'"),
        (DUALS + "a,b,,0.25,0.5\nc,d,,0.25,0.5\n", "line 2: alpha is empty"),
        (
            DUALS + "a,b,-,0,0.75\na,,0.75,,0\n",
            "line 2: alpha is '-'",
        ),  # step 2 is the one that fails
        ('{"neighbors": ["a", "b"], "flow": {"a": 0.5, "b": null}}', "line 1: flow is empty"),
    ],
)
def test_a_step_that_fails_on_a_gap_is_an_error(cli, write, text, words):
    ran = cli("audit", write(text))
    assert (ran.code, ran.out) == (2, "")
    assert words in ran.err


def test_a_gap_that_stands_for_0_passes(write):
    result = certify.audit(write(FLOWS + "a,,1,\na,b,,1\n"))
    assert (result.verified, result.warnings) == (True, [])
    assert certify.audit(write(FLOWS + "a,,1,NA\na,b,NA,1\n")).verified


def test_a_gap_does_not_excuse_another_fault(write):
    result = certify.audit(write("i1,i2,matched,alpha,beta\na,,z,1,\n"))
    assert result.first_failure.condition == "matched is a neighbour"
