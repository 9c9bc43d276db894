"""Certificates of version 3, built by hand. Each forgery must be rejected for the right reason."""

import copy
import json
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
import weighted
from forge import judge, reason, seal

from certify.kernel import flows
from certify.kernel.__main__ import main
from certify.kernel.certificate import assumptions, held_to, start
from certify.kernel.errors import CertifyError
from certify.kernel.exact import Exact, parse
from certify.kernel.margins import product_over

SAMPLES = Path(__file__).parents[1] / "samples"
COINS = {"algorithm": "half-half", "degree": 2}
SOUND = "new y add up to the old product"


def of(*steps, weights=(100, 200, 400), **changes):
    """A certificate in hundredths, on a, b and c, whose weights are 1, 2 and 4."""
    claim = {"algorithm": "custom", "degree": None, "scale": 100, "ratio": "1/2", "tolerance": "0"}
    head = {"format": "certify-certificate", "version": 3, **claim, **changes}
    names = {"names": list("abc")[: len(weights)], "weights": list(weights)}
    return [head, names, *({"steps": [step]} for step in steps)]


def checked(records):
    """The kernel's record of the last step."""
    first, *others = (json.dumps(record).encode() for record in records)
    checker = start([first])
    for line in others:
        checker.feed(line)
    return checker.checked_steps()[-1]


FIRST = [[0, 1, 2], [20, 20, 60], [0, 50, 150], 50]  # ΔP = 3 and ΔD = 2.5, and each edge is tight


def test_an_honest_one():
    outcome = judge(of(FIRST, [[], [], [], 0], [[2], [40], [200], 0]))
    assert (outcome.failure, outcome.miss, outcome.claim.is_weighted) == (None, 0, True)
    totals = outcome.primal, outcome.dual, outcome.certified_ratio
    assert tuple(map(str, totals)) == ("23/5", "3", "23/30")


@pytest.mark.parametrize(
    ("step", "condition", "sides", "neighbor", "tolerance"),
    [
        ([[2, 1], [40, 0], [199, 100], 0], "alpha + beta >= ratio", "199/100 < 2", 0, "1/400"),
        ([[2, 1], [40, 0], [200, 99], 0], "alpha + beta >= ratio", "99/100 < 1", 1, "1/400"),
        ([[0, 1], [9, 45], [50, 100], 0], "delta_p >= delta_d", "99/100 < 1", None, "1/200"),
        ([[1], [80], [101], -1], "beta >= 0", "-1/100 < 0", None, "1/200"),
        ([[1], [80], [49], 51], "alpha does not fall", "49/100 < 1/2", 0, "1/200"),
        ([[], [], [], 1], "delta_p >= delta_d", "0 < 1/100", None, "1/100"),
        ([[2], [41], [200], 0], "flow is within capacity", "1 < 101/100", 0, "1/100"),
        ([[0, 1], [50, 51], [50, 100], 0], "pour is at most 1", "1 < 101/100", None, "1/100"),
    ],
)
def test_each_condition_is_owed_to_the_last_unit(step, condition, sides, neighbor, tolerance):
    """The tolerance for the duals is a share of the step's largest weight."""
    outcome = judge(of(FIRST, step))
    fault = outcome.failure
    assert (fault.condition, fault.detail, fault.fault.neighbor) == (condition, sides, neighbor)
    assert outcome.miss == parse(tolerance)
    assert reason(of(FIRST, step, tolerance=f"{tolerance} - 1e-30")) == condition
    assert reason(of(FIRST, step, tolerance=tolerance)) is None


def test_a_light_vertex_does_not_pay_as_if_it_had_the_weight_1():
    assert reason(of([[0], [100], [5], 0], weights=[10])) is None
    assert reason(of([[0], [100], [5], 6], weights=[10])) == "delta_p >= delta_d"


def test_a_pour_is_not_weighed():
    step = [[0, 1], [60, 60], [5, 5], 0]
    assert reason(of(step, weights=[10, 10])) == "pour is at most 1"


def test_weights_between_the_points_of_the_scale():
    exactly = of([[0], [1], ["1/600"], "1/600"], weights=["1/3"], ratio="1/100")
    assert (reason(exactly), str(judge(exactly).primal)) == (None, "1/300")
    assert reason(of([[0], [1], [1], 0], weights=[99], ratio="1/100")) == "delta_p >= delta_d"
    assert reason(of([[0], [100], [16], 0], weights=[33])) == "alpha + beta >= ratio"


def test_a_tolerance_cannot_hide_an_uncovered_vertex():
    """The light one's miss is small beside the heavy weight, and the final duals give it away."""
    step = [[0, 1], [0, 100], [1, 10**6], 0]
    outcome = judge(of(step, weights=[100, 10**6], tolerance="0.01"))
    assert outcome.failure is None and outcome.ratio < parse("1/100")
    assert held_to(outcome, None).failure.condition == "ratio >= required ratio"


def test_tight_steps_need_no_second_look(monkeypatch):
    monkeypatch.delattr(flows, "conditions")
    assert reason(of([[0, 1], [50, 50], [0, 50], 50], weights=[100, 200], **COINS)) is None
    assert reason(of([[0, 1], [0, 100], [0, 50], 50], weights=[100, 200], ratio="1/2")) is None
    assert reason(of([[0], [100], [100], 100], weights=[200], ratio="1")) is None
    halves = [[0, 1], [50, 50], [0, 0], 0]  # twice, this is too much for a coin; custom has none
    assert reason(of(halves, halves, weights=[1, 1], ratio="0")) is None


def test_a_product_is_never_rounded():
    assert product_over(6, 7, 3) == 14 and type(product_over(6, 7, 3)) is int
    assert product_over(2, 5, 3) == parse("10/3")
    assert product_over(2, 5, parse("3/2")) == parse("20/3")


@pytest.mark.parametrize(
    "weights",
    [[100, 0], [100, -1], ["1", "-1/2"], ["0", 1], [100, True], [100, None], [100, [1]], [100], 5],
)
def test_a_bad_weight(weights):
    records = of([[0, 1], [0, 0], [0, 0], 0], weights=[1, 1], ratio="0")
    assert reason(records) is None
    records[1]["weights"] = weights
    assert reason(records) == "weights"


def test_a_weight_has_no_eta_and_no_long_denominator():
    with pytest.raises(CertifyError, match="weight must be rational"):
        judge(of([[0], [0], [0], 0], weights=["eta"]))
    long = [f"1/{Decimal(prime**14000)}" for prime in (7, 11)]
    with pytest.raises(CertifyError, match="common denominator"):
        judge(of([[0, 1], [1, 1], [0, 0], 0], weights=long, ratio="0"))
    head, names, step = of([[0, 1], [1, 1], [0, 0], 0], weights=long, ratio="0")
    with pytest.raises(CertifyError, match="common denominator"):
        judge([head, names, {"names": ["c"], "weights": [1]}, step])


def test_weights_belong_to_version_3_alone():
    assert reason(of(FIRST, version=2)) == "record"
    records = of(FIRST)
    del records[1]["weights"]
    assert reason(records) == "record"


def test_each_line_of_names_has_its_own_weights():
    head, _, step = of([[0, 1], [0, 100], [50, 200], 0])
    lines = [{"names": [name], "weights": [w]} for name, w in (("a", 100), ("b", 400))]
    assert str(judge([head, *lines, step]).primal) == "4"
    assert reason([head, *lines[::-1], step]) == "delta_p >= delta_d"


@pytest.mark.parametrize(
    "changes",
    [{"algorithm": "water-level", "degree": 2}, COINS | {"degree": 3}, COINS | {"degree": None}],
)
def test_only_half_half_at_degree_2_has_a_rule_with_weights(changes):
    with pytest.raises(CertifyError, match="takes no weights at the degree"):
        judge(of(FIRST, **changes))


OPENING = [[0, 1], [30, 70], [0, 0], 0]  # it leaves y = 0.7 and 0.3


class TestTheCoin:
    def after_opening(self, step, **changes):
        return of(OPENING, step, [[2], [0], [0], 0], ratio="0", **COINS | changes)

    def test_the_new_y_add_up_to_the_old_product(self):
        assert reason(self.after_opening([[0, 1], [60, 19], [0, 0], 0])) is None
        too_much = [[0, 1], [60, 20], [0, 0], 0]
        failure = judge(self.after_opening(too_much)).failure
        assert (failure.condition, failure.detail, failure.step) == (SOUND, "1/5 < 21/100", 2)
        assert reason(self.after_opening(too_much, algorithm="custom")) is None

    def test_a_step_is_held_to_its_own_old_y(self):
        """The step before it, in the same line, starts from y = 0 and would excuse anything."""
        head, names, *_ = self.after_opening([])
        fill, again = [[2], [100], [0], 0], [[2], [0], [0], 0]
        steps = [OPENING, fill, again, [[0, 1], [60, 20], [0, 0], 0]]
        assert reason([head, names, {"steps": steps}]) == SOUND

    def test_a_product_between_the_points_of_the_scale(self):
        opening = [[0, 1], [31, 69], [0, 0], 0]  # the product is 0.2139
        for flow, condition in ("0.5861", None), ("0.58610000000000000000000000001", SOUND):
            step = [[0, 1], [flow, 20], [0, 0], 0]
            assert reason(of(opening, step, weights=[1, 1], ratio="0", **COINS)) == condition

    @pytest.mark.parametrize(
        ("step", "condition"),
        [
            ([[0, 1], [60, 20], [0, 0], 0], SOUND),
            ([[0, 1], [0, 31], [0, 0], 0], "flow is within capacity"),
            ([[0, 1], [-1, 0], [0, 0], 0], "flow >= 0"),
            ([[0], [71], [0], 0], "flow is within capacity"),
        ],
    )
    def test_no_tolerance_applies(self, step, condition):
        assert reason(self.after_opening(step, tolerance="9")) == condition

    def test_the_duals_may_still_miss(self):
        assert reason(self.after_opening([[0], [0], [0], 1], tolerance="0.01")) is None

    def test_its_chance(self):
        assert checked(of(OPENING, **COINS)).coin == parse("7/10")
        assert checked(of([[0, 1], [70, 30], [0, 0], 0], **COINS)).coin == parse("3/10")
        assert checked(of(OPENING, [[1, 0], [29, 70], [0, 0], 0], **COINS)).coin == 1
        assert checked(of([[0, 1], [100, 100], [0, 0], 0], **COINS)).coin == parse("1/2")
        assert checked(of([[0], [100], [0], 0], **COINS)).coin is None
        assert checked(of(OPENING)).coin is None

    def test_what_it_must_prove_and_assumes(self):
        claim = judge(self.after_opening([[], [], [], 0])).claim
        assert claim.required() == Exact(717771530136, 0, 10**12)
        assert [each for each in assumptions(claim) if "coins" in each] == [
            "linearity of expectation, and independent coins with the stated bias"
        ]
        custom = judge(of(FIRST)).claim
        assert "coins" not in str(assumptions(custom)) and custom.required() == parse("1/2")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (
            "half-half",
            "(0.717771530136) * OPT on these 8 arrivals and 8 offline vertices with "
            "weights; their coins have an expected weight of at least P\n",
        ),
        ("custom", "(1/2) * OPT on these 3 arrivals and 4 offline vertices with weights\n"),
    ],
)
def test_stored_certificates_still_open(name, words, capfd):
    assert main([str(SAMPLES / f"certificate-v3-{name}.jsonl")]) == 0
    assert words in capfd.readouterr().out


def test_no_word_of_weights_where_there_are_none(capfd):
    assert main([str(next(SAMPLES.glob("certificate-v2-*.jsonl")))]) == 0
    assert "weights" not in capfd.readouterr().out


def test_a_changed_certificate_is_rejected_or_leaves_a_true_claim():
    steps = (
        [[0, 1], [30, 70], [20, 70], 30],
        [[0, 2], [20, 80], [50, 200], 0],
        [[1], [30], [100], 0],
    )
    honest, rng, accepted = of(*steps, **COINS), random.Random(1), 0
    assert reason(honest) is None
    for _ in range(1500):
        records = copy.deepcopy(honest)
        records[0] |= {"ratio": rng.choice(["1/2", "0.8", "2"]), "tolerance": rng.choice("019")}
        played = [record["steps"][0] for record in records[2:]]
        for _ in range(2):
            values = rng.choice([records[1]["weights"], *(part for s in played for part in s[1:3])])
            values[rng.randrange(len(values))] += rng.choice([-60, -5, -1, 1, 5, 60, 900])
        if (outcome := judge(seal(records))).failure:
            continue
        accepted += 1
        weights = {v: Fraction(weight, 100) for v, weight in enumerate(records[1]["weights"])}
        y, coins, arrivals = [100] * 3, [], [step[0] for step in played]
        for vertices, step_flows, _, _ in played:
            for vertex, flow in zip(vertices, step_flows, strict=True):
                y[vertex] -= flow
            coins.append(Fraction(y[vertices[0]], sum(y[v] for v in vertices) or 1))
        primal, ratio = Fraction(str(outcome.primal)), Fraction(str(outcome.ratio))
        expected = weighted.expected(arrivals, weights, coins)
        assert expected >= primal >= ratio * weighted.optimum(arrivals, weights)
    assert 100 < accepted < 1400
