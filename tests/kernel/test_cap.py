"""Careful forgeries near the level cap, where enclosures and the lemma take over."""

import pytest
from forge import FRESH, TINY, emitted, having, head, judge, lemma, reason, transition
from oracle import path, words

from certify import algorithms
from certify.algorithms.levels import State
from certify.algorithms.moves import move
from certify.kernel.claims import Claim
from certify.kernel.conditions import Condition
from certify.kernel.errors import CertifyError, Rejected
from certify.kernel.exact import ZERO, Bounds, parse
from certify.kernel.margins import measure
from certify.kernel.rules import RULES
from certify.kernel.transitions import check_transition

BOTH = pytest.mark.parametrize("algorithm", ["half-half", "water-level"])
DEEP = ("deep", None, "0")


def attempt(algorithm, old, alphas, beta, ratio="0", **changes):
    """One transition that is consistent in every stated value, with the lemma proved."""
    bounds = Bounds(*map(parse, beta))
    rule = RULES[algorithm]
    made = move(algorithms.named(algorithm), tuple(State(*state) for state in old), alphas, bounds)
    record = made.record(0) | {"old": list(map(list, made.old)), "new": list(map(list, made.new))}
    try:
        claim = Claim(1, algorithm, parse(ratio), ZERO)
        fault = check_transition(record | changes, claim, rule).checked.fault
    except Rejected as rejection:
        return rejection.condition
    return fault and fault.name


@BOTH
def test_a_null_alpha_needs_the_lemma_before_it(algorithm):
    records = emitted(path(90), algorithm)
    assert reason(records) is None
    without = [record for record in records if "lemma" not in record]
    assert reason(without) == reason([*without, lemma(algorithm)]) == "lemma"


@BOTH
def test_a_lemma_with_one_wrong_weight(algorithm):
    records = emitted(path(90), algorithm)
    witness = [w for w in having(records, "lemma")[0]["lemma"].values() if w][-1]
    witness[0][0] += " + 1e-60"
    assert reason(records) == "witness"


@BOTH
@pytest.mark.parametrize(
    ("index", "level"), [(-3, "deep"), (-3, 79), (-2, 80), (-2, "sure"), (-1, 80)]
)
def test_one_level_near_the_cap(algorithm, index, level):
    records = emitted(path(82), algorithm)
    for state in having(records, "transition")[index]["new"]:
        state[:2] = level, state[1] or "0"
    assert reason(records) == "level"


def test_the_lemma_covers_only_deficits_up_to_d():
    def beside_deep(state, beta=("0", TINY)):
        return attempt("half-half", [DEEP, state], [None, None], beta)

    assert beside_deep((7, "367/64 - 7*eta", "0")) is None
    assert beside_deep((7, "eta", "0")) is None
    assert beside_deep((7, "367/64 - 7*eta - 1e-60", "0")) == "lemma"
    assert beside_deep((8, "eta - 1e-60", "0")) == "lemma"
    assert beside_deep((8, "eta + 1e-60", "0")) == "lemma"
    assert beside_deep(("deep", "eta", "0")) == "lemma"
    assert beside_deep((8, "eta", "0"), beta=["0"]) == "beta"
    assert beside_deep((8, "eta", "0"), beta=["0", f"1/{2**82}"]) == "beta"
    assert attempt("half-half", [DEEP, ("sure", "eta - 1e-60", "0")], ["eta"] * 2, ["0"]) == "lemma"


def test_the_lemma_covers_only_water_levels_own_alpha():
    assert attempt("water-level", [DEEP, (2, "1/2", "0")], ["3/4"] * 2, ["0"]) is None
    for alpha in "1/2 - 1e-60", "1/2 + 1e-60":
        assert attempt("water-level", [DEEP, (2, alpha, "0")], ["3/4"] * 2, ["0"]) == "lemma"
    assert attempt("water-level", [DEEP, FRESH], [None] * 2, ["1/4"]) is None
    assert attempt("water-level", [DEEP, FRESH], [None] * 2, ["1/2"]) == "beta"
    assert attempt("water-level", [DEEP, (0, "1/8", None)], [None] * 2, ["1/4"]) == "lemma"


def test_the_lemma_gives_no_more_than_it_proves():
    assert attempt("half-half", [DEEP], ["eta"], ["0"], ratio="eta") is None
    assert attempt("half-half", [DEEP], ["1"], ["0"]) == "lemma"
    assert attempt("half-half", [DEEP, FRESH], [None, "eta"], ["0", TINY]) == "lemma"
    assert (
        attempt("half-half", [DEEP], ["eta"], ["0"], ratio="eta + 1e-60") == "alpha + beta >= ratio"
    )


def test_a_ratio_above_the_lemmas_is_blamed_on_a_neighbour_that_exists():
    record = transition([list(DEEP)], [["sure", "eta", "0"]], "0", ["0", TINY], ["0", TINY])
    rule = RULES["half-half"]
    claim = Claim(1, "half-half", parse("1"), ZERO)
    assert check_transition(record, claim, rule).checked.fault.neighbor == 0


def test_a_stated_enclosure_must_hold_the_true_one():
    def lone(delta_p):
        return attempt("half-half", [DEEP], ["eta"], ["0"], delta_p=delta_p)

    assert lone(["0", TINY]) is lone(["-1", "1"]) is None
    assert lone(["1e-60", TINY]) == lone(["0", "1e-60"]) == lone(TINY) == "delta_p"


def claimed_pair(last):
    """`ab` nine times, all paid for by the first β; only the last α is free."""
    rows = [{"neighbors": ["a", "b"], "alpha": "0", "beta": "0"} for _ in range(9)]
    records = emitted(rows, ratio="0")
    deep = ["deep", "0", "0"]
    gain = having(records, "transition")[-1]["delta_p"]
    slot = len(having(records, "transition"))
    cheat = transition([deep] * 2, [["deep", last, "0"], deep], "0", gain, last, slot)
    return [*records, cheat, {"steps": [[0, 1, slot]]}]


def test_claimed_duals_cannot_spend_the_width_of_an_enclosure():
    assert reason(claimed_pair("0")) is None
    assert reason(claimed_pair("1e-20")) == "delta_p >= delta_d"
    for last in "1e-60", claimed_pair("0")[-2]["delta_p"][1]:
        with pytest.raises(CertifyError, match=r"step 10: .* cannot be decided"):
            judge(claimed_pair(last))


def test_a_tolerance_moves_what_is_undecided():
    records = claimed_pair("1e-20")
    records[0] = head(ratio="0", tolerance="1e-20")
    assert (reason(records), judge(records).miss) == (None, parse("1e-20"))
    records[0] = head(ratio="0", tolerance="1e-20 - 1e-60")
    with pytest.raises(CertifyError, match="cannot be decided"):
        judge(records)


def test_undecided_means_that_some_values_in_the_enclosures_would_do():
    wide = Bounds(parse("1"), parse("3"))
    claim = Claim(1, "half-half", ZERO, ZERO)
    for left, may_hold in ("2", True), ("1", True), ("0", False):
        checked = measure(Condition("", Bounds(parse(left)), wide), claim)
        assert (checked.holds, checked.may_hold) == (False, may_hold)
        assert checked.miss == 3 - parse(left)


def test_a_sure_failure_is_named_before_an_undecided_one():
    deep = ("deep", "0", "0")
    assert (
        attempt("half-half", [deep] * 2, ["1e-60", "0"], ["0"], ratio="1")
        == "alpha + beta >= ratio"
    )


@BOTH
def test_the_same_pair_many_times_needs_few_transitions(algorithm):
    records = emitted(words("ab") * 5000, algorithm)
    assert reason(records) is None
    assert len(having(records, "transition")) < 10
