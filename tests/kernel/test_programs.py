"""A program's bound, against the whole chain of its states and against closed forms."""

from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from random import Random

import pytest

from certify.instances.shares import greedy_share
from certify.kernel import programs
from certify.kernel.errors import CertifyError


def tangled(cells, degree, seed):
    rng, living, gates = Random(seed), list(map(str, range(cells))), []
    while living:
        gates.append(rng.sample(living, min(rng.choice([degree, degree, 2]), len(living))))
        living.remove(gates[-1][0])
    return gates


def matched_by_greedy(gates):
    """Take the first free cell of each gate, and then deal in every order."""
    states, matched = {frozenset(): Fraction(1)}, 0  # the cells whose vertices are taken
    for gate in gates:
        earlier, states, deals = states, Counter(), list(permutations(gate))
        for taken, chance in earlier.items():
            if free := [cell for cell in gate if cell not in taken]:
                taken, matched = taken | {free[0]}, matched + chance
            for deal in deals:
                moved = dict(zip(gate, deal, strict=True))
                dealt = frozenset(moved.get(cell, cell) for cell in taken)
                states[dealt - {gate[0]}] += chance / len(deals)
    return matched


def hypercube(degree, phases):
    every, living, gates = range(degree), range(1, degree), []
    for phase in range(phases):
        for line in product(*[living] * phase, *[every] * (phases - phase - 1)):
            gates.append([str((*line[:phase], at, *line[phase:])) for at in every])
    return gates + [[str(cell)] for cell in product(living, repeat=phases)]


@pytest.mark.parametrize(("degree", "seed"), list(product([2, 3, 4, 5], range(5))))
def test_the_bound_is_what_a_greedy_algorithm_gets(degree, seed):
    gates = tangled(8, degree, seed)
    assert programs.bound(gates) == matched_by_greedy(gates) / 8


def test_two_cells_that_are_related_only_through_a_third():
    """At the gate abc, a shares history with b and with c, which share none."""
    gates = ["pdeb", "qafc", "dag", "rbh", "sci", "abc", *"bcefghi"]
    assert programs.bound(gates) == matched_by_greedy(gates) / len(gates)


@pytest.mark.parametrize(("degree", "phases"), [(2, 9), (3, 2), (3, 6), (4, 4), (8, 2)])
def test_the_instances_of_the_conjecture(degree, phases):
    assert programs.bound(hypercube(degree, phases)) == greedy_share(degree, phases)


@pytest.mark.parametrize(
    ("gates", "gate", "cause"),
    [
        (["ab", "", "b"], 1, "1 to 8 cells, not 0"),
        (["abcdefghi"], 0, "1 to 8 cells, not 9"),
        (["ab", "ba"], 1, "'a' has died"),
        (["ab", "bb"], 1, "'b' comes twice"),
        (["ab", "cb", "d"], 1, "'b' never dies"),
    ],
)
def test_gates_that_are_no_program(gates, gate, cause):
    with pytest.raises(programs.BadGate, match=cause) as caught:
        programs.bound(gates)
    assert caught.value.gate == gate


def test_the_number_of_gates():
    singles = [[str(cell)] for cell in range(5001)]
    assert programs.bound(singles[:1]) == programs.bound(singles[:-1]) == 1
    for gates in [], singles:
        with pytest.raises(CertifyError, match="from 1 to 5,000 gates"):
            programs.bound(gates)


def test_a_tangled_program_is_refused(monkeypatch):
    monkeypatch.setattr(programs, "MAX_WORK", 10**5)
    with pytest.raises(CertifyError, match="too tangled"):
        programs.bound(tangled(200, 3, 0))


def ladder(rungs):
    """Two long paths, whose ends meet. Their pairs of wires are asked for only at the very end."""
    gates = [["top", "a0", "b0"]]
    for rung in range(rungs):
        gates += [[f"{side}{rung}", f"{side}{rung + 1}"] for side in "ab"]
    return [*gates, [f"a{rungs}", f"b{rungs}"], [f"b{rungs}"]]


def test_a_deep_program_is_refused_before_python_runs_out_of_stack():
    assert programs.bound(ladder(4)) == matched_by_greedy(ladder(4)) / len(ladder(4))
    with pytest.raises(CertifyError, match="too tangled"):
        programs.bound(ladder(2000))


def test_the_deepest_ladder():
    """The limit counts steps and not seconds, so the same programs pass on every machine."""
    assert 0 < programs.bound(ladder(124)) < 1
    with pytest.raises(CertifyError, match="too tangled"):
        programs.bound(ladder(125))
