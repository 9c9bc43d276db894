"""The statement on vertex weights is about the code that runs."""

import re
from fractions import Fraction

import pytest

import certify
from certify.algorithms import weighted_half_half
from certify.algorithms.free_chances import FreeChances
from certify.algorithms.weighted_split import split
from certify.kernel.exact import Exact
from certify.paper.extensions import vertex_weights

pytestmark = pytest.mark.usefixtures("quick")


def failures():
    (statement,) = certify.verify("vertex-weights").extensions
    assert statement.status == "refuted"
    return " ".join(check.failure for check in statement.checks if check.failure)


def test_it_is_proved_and_argued(cli):
    ran = cli("verify", "vertex-weights")
    assert ran.code == 0
    assert re.search(r"(?s)0\.717771530136.*Argument.*In integers.*The key inequality", ran.out)


def test_another_split_is_not_what_coq_accepted(monkeypatch):
    def swapped(w1, w2, y1, y2):
        return split(w2, w1, y1, y2)

    monkeypatch.setattr(weighted_half_half, "split", swapped)
    assert "Generated.v" in failures()


def test_a_split_that_is_rounded_down(monkeypatch):
    monkeypatch.setattr(
        weighted_half_half, "split", lambda *given: [max(0, y - 1) for y in split(*given)]
    )
    assert "above y" in failures()


def test_a_wrong_expectation(monkeypatch):
    monkeypatch.setattr(FreeChances, "toss", lambda *_: None)
    assert "an audit has" in failures()


def test_another_ratio(monkeypatch):
    monkeypatch.setattr(vertex_weights, "WEIGHTED_RATIO", Exact(717771530137, 0, 10**12))
    assert "ratio of a weighted audit" in failures()


def test_the_proportional_coin_is_computed(monkeypatch):
    monkeypatch.setattr(vertex_weights, "_TRAP_RATIO", Fraction("0.7167"))
    assert "proportional coin" in failures()
