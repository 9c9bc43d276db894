"""Certificates of version 2, built by hand. Each forgery must be rejected for the right reason."""

import json
import random
from fractions import Fraction

import oracle
import pytest
from forge import judge, reason, seal

from certify.kernel import flows
from certify.kernel.certificate import assumptions, start
from certify.kernel.claims import MAX_DEGREE, MAX_SCALE
from certify.kernel.errors import CertifyError
from certify.kernel.exact import Exact, parse
from certify.kernel.rules import RULES
from certify.kernel.totals import shortened


def head(**changes):
    claim = {"algorithm": "custom", "degree": None, "scale": 100, "ratio": "1/2", "tolerance": "0"}
    return {"format": "certify-certificate", "version": 2, **claim, **changes}


def of(*steps, names="abc", **changes):
    """A certificate in hundredths, with each step on a line of its own."""
    return [head(**changes), {"names": list(names)}, *({"steps": [step]} for step in steps)]


FIRST = [[0, 1, 2], [40, 30, 30], [20, 15, 15], 50]  # it leaves a load of 0.4 and an α of 0.2 on a


def totals(outcome):
    values = outcome.primal, outcome.dual, outcome.certified_ratio, outcome.ratio, outcome.overflow
    return tuple(map(str, values))


def test_an_honest_one():
    outcome = judge(of(FIRST, [[], [], [], 0], [[0], [60], [50], 10]))
    assert (outcome.failure, outcome.arrivals, outcome.offline, outcome.miss) == (None, 3, 3, 0)
    assert totals(outcome) == ("8/5", "7/5", "24/35", "1/2", "1")  # 24/35 is 0.6 · 8/7


@pytest.mark.parametrize(
    ("step", "condition", "sides", "neighbor"),
    [
        ([[1, 0], [70, -1], [50, 50], 0], "flow >= 0", "-1/100 < 0", 1),
        ([[1, 2], [50, 51], [50, 50], 0], "pour is at most 1", "1 < 101/100", None),
        ([[1, 0], [10, 61], [50, 50], 0], "flow is within capacity", "1 < 101/100", 1),
        ([[1], [60], [51], -1], "beta >= 0", "-1/100 < 0", None),
        ([[1, 0], [60, 0], [15, 19], 40], "alpha does not fall", "19/100 < 1/5", 1),
        ([[1], [60], [50], 26], "delta_p >= delta_d", "3/5 < 61/100", None),
        ([[], [], [], 1], "delta_p >= delta_d", "0 < 1/100", None),
        ([[1, 0], [70, 0], [50, 29], 20], "alpha + beta >= ratio", "49/100 < 1/2", 1),
    ],
)
def test_each_condition_is_owed_to_the_last_unit(step, condition, sides, neighbor):
    outcome = judge(of(FIRST, step, [[], [], [], 0]))
    failure = outcome.failure
    assert (failure.condition, failure.detail, failure.fault.neighbor) == (
        condition,
        sides,
        neighbor,
    )
    assert (failure.step, failure.line, str(outcome.miss)) == (2, 4, "1/100")
    assert reason(of(FIRST, step, tolerance="0.00999")) == condition
    assert reason(of(FIRST, step, tolerance="0.01")) is None


def misses(checker):
    """The place of each step of the latest line that misses, and whether it fails."""
    return [
        (i, bool(step.fault)) for i, step in enumerate(checker.checked_steps()) if step.miss > 0
    ]


def test_steps_that_are_tight_everywhere_need_no_second_look(monkeypatch):
    tight = of([[0, 1], [100, 0], [50, 0], 50], [[0], [0], [50], 0], names="ab")
    with monkeypatch.context() as patch:
        patch.delattr(flows, "conditions")
        assert (judge(tight).failure, judge(tight).miss) == (None, 0)
    checker = start([json.dumps(head(ratio="0.495")).encode()])  # which is not on the scale
    checker.feed(b'{"names": ["a"]}')
    checker.feed(b'{"steps": [[[0], [100], ["0.495"], 0]]}')
    assert (misses(checker), checker.failure) == ([], None)


def test_a_ratio_between_two_points_of_the_scale():
    assert reason(of(FIRST, ratio="0.65")) is None
    assert reason(of(FIRST, ratio="0.651")) == "alpha + beta >= ratio"
    assert reason(of([[0], [100], [71], 0], names="a", ratio="eta")) == "alpha + beta >= ratio"
    assert reason(of([[0], [100], ["eta"], 0], names="a", ratio="eta")) is None


def test_a_negative_flow_makes_no_room():
    pours_three_halves = of([[0, 1, 2], [75, 75, -50], [0, 0, 0], 50], tolerance="1/2")
    assert totals(judge(pours_three_halves)) == ("1", "1/2", "2/3", "1/2", "3/2")
    refills = of(FIRST, [[0], [-10], [20], 0], [[0], [71], [50], 0], ratio="0", tolerance="0.1")
    assert reason(refills) == "flow is within capacity"


def test_only_a_step_that_pours_is_blamed_for_an_overflow():
    checker = start([json.dumps(head(ratio="0", tolerance="0.01")).encode()])
    checker.feed(b'{"names": ["a"]}')
    steps = [[[0], [flow], [0], 0] for flow in (100, 1, 0, 1)]
    checker.feed(json.dumps({"steps": steps}).encode())
    assert misses(checker) == [(1, False), (3, True)]
    checker.feed(b'{"steps": [[[0], [0], [0], 0]]}')
    assert (misses(checker), checker.failure.step) == ([], 4)
    checker.feed(b'{"steps": [[[0], [0], [0], -1]]}')
    assert misses(checker) == [(0, False)]


def test_the_first_failure_is_kept_with_the_largest_miss():
    outcome = judge(of([[0, 1, 2], [-2, 0, 0], [0, 0, 0], 0], [[0], [0], [0], 10], ratio="0.3"))
    assert (outcome.failure.step, outcome.failure.condition) == (1, "flow >= 0")
    assert str(outcome.miss) == "3/10"


def test_an_overflow_divides_the_ratio():
    twice = of([[0], [100], [50], 50], [[0], [100], [100], 50], [[0], [0], [100], 0], names="a")
    assert reason(twice) == "flow is within capacity"
    twice[0] = head(ratio="1", tolerance="1")
    assert totals(judge(twice)) == ("2", "2", "1/2", "1/2", "2")


def test_the_final_duals_count_with_negative_ones_raised_to_0():
    steps = [[0, 1], [50, 50], [40, -10], 30], [[0], [0], [40], -20], [[0], [0], [40], 5]
    outcome = judge(of(*steps, names="ab", tolerance="1"))
    assert totals(outcome) == ("1", "9/20", "2/5", "2/5", "1")  # the least cover is b's 0 + 0.3


@pytest.mark.parametrize(
    ("steps", "certified"),
    [
        ([[[0], [100], [0], 0]], "None"),  # D = 0
        ([[[0], [100], [-5], -5]], "None"),
        ([[[0], [-100], [50], 0], [[0], [100], [50], 0]], "0"),  # P = 0
        ([[[0], [1], [1], 0]], "1/100"),
        ([[[0], [100], [0], 1], [[0], [0], [0], 0]], "0"),
    ],
)
def test_a_tolerance_proves_nothing_by_itself(steps, certified):
    outcome = judge(of(*steps, names="a", tolerance="9"))
    assert (outcome.failure, str(outcome.certified_ratio)) == (None, certified)
    assert str(outcome.ratio) == certified.replace("None", "0")


def test_a_negative_total_does_not_even_reach_the_ratio_0():
    outcome = judge(of([[0], [-1], [50], 0], names="a", tolerance="9"))
    assert (outcome.failure.condition, str(outcome.ratio)) == ("primal >= 0", "1/2")
    assert reason(of([[0], [-1], [50], 0], names="a")) == "flow >= 0"
    hairs = [f"1/{10**400 + n}" for n in range(1, 40, 2)]  # their sum is known only roughly
    steps = [[[0], [f"-{hair}"], [50], 0] for hair in hairs]
    assert reason(of(*steps, names="a", tolerance="9")) == "primal >= 0"


def test_duals_below_one_unit_of_the_scale_count():
    outcome = judge(of([[0], [1], ["1/2"], "1/4"], names="a", scale=1))
    assert totals(outcome) == ("1", "3/4", "1", "1/2", "1")


def test_a_dual_that_may_be_0_is_not_taken_for_0():
    steps = [[[0], [0], [0], f"1/{10**400 + n}"] for n in range(1, 40, 2)]
    outcome = judge(of(*steps, names="a", tolerance="9"))
    assert (outcome.dual.low, outcome.certified_ratio) == (0, 0)


def test_arrivals_with_no_edge_have_no_certified_ratio():
    outcome = judge([head(tolerance="1"), {"steps": [[[], [], [], 5]]}])
    assert totals(outcome) == ("0", "1/20", "None", "0", "1")


def test_texts_stand_for_themselves_beside_integers():
    thirds = [[0, 1, 2], ["1/3"] * 3, ["1/6"] * 3, 50]
    outcome = judge(of(thirds, [*thirds[:2], ["1/3"] * 3, "1/2"], [[0], ["1/3"], [50], "1/6"]))
    assert totals(outcome) == ("7/3", "7/3", "2/3", "1/2", "1")
    assert reason(of(thirds, [[0], ["0.6666667"], [50], 0])) == "flow is within capacity"


def test_a_flow_is_rational():
    with pytest.raises(CertifyError, match="must be rational"):
        judge(of([[0, 1, 2], [0, "1/9", "eta"], [0, 0, 0], 50]))


@pytest.mark.parametrize("place", ["flow", "alpha", "beta", "old alpha", "load"])
def test_a_step_has_a_short_common_denominator(monkeypatch, place):
    def step(here):
        flow, alpha, beta = (f"1/{7 if here == each else 1}" for each in ("flow", "alpha", "beta"))
        return [[0], [flow], [alpha], beta]

    earlier = step({"old alpha": "alpha", "load": "flow"}.get(place))
    earlier[0], later = [1], step(place)
    later[0], later[1], later[2] = [1, 0], [*later[1], "1/3"], [*later[2], "1/3"]
    monkeypatch.setattr(flows, "MAX_BITS", 5)  # enough for 21
    assert judge(of(earlier, later, names="ab", scale=1)).arrivals == 2
    monkeypatch.setattr(flows, "MAX_BITS", 4)
    with pytest.raises(CertifyError, match="line 4: step 2: a step's common denominator is past"):
        judge(of(earlier, later, names="ab", scale=1))


def test_the_limit_on_a_denominator_holds_for_a_step_of_integers_too():
    flows.refuse_long_denominator([5, Exact(1, 0, 2**65535)])
    with pytest.raises(CertifyError, match="65536 bits"):
        flows.refuse_long_denominator([Exact(1, 0, 2**65536)])


def test_a_line_of_integers_is_not_searched_for_denominators(monkeypatch):
    monkeypatch.delattr(flows, "refuse_long_denominator")
    assert reason(of(FIRST)) is None


def test_sums_of_unrelated_denominators_are_enclosed():
    dens = [10**400 + n for n in range(1, 40, 2)]
    steps = [[[i], [f"1/{den}"], [f"1/{den}"], f"1/{den}"] for i, den in enumerate(dens)]
    steps.append([[0], [50], [40], 0])
    outcome = judge(of(*steps, names=map(str, dens), scale=100, ratio="1", tolerance="9"))
    primal = Fraction(1, 2) + sum(Fraction(1, den) for den in dens)
    assert not outcome.primal.is_exact
    assert oracle.value(outcome.primal.low) <= primal <= oracle.value(outcome.primal.high)
    assert outcome.ratio == 0  # the weakest edge has next to nothing


def test_enclosures_are_used_at_their_safe_ends():
    """P and D are 1 but for a hair, which their enclosures hide. So the ratio must be rounded."""
    hairs = [f"1/{10**400 + n}" for n in range(1, 40, 2)]
    by_flows = [[[0], [f"-{hair}"], [100], 0] for hair in hairs]
    by_betas = [[[0], [0], [100], hair] for hair in hairs]
    for steps in by_flows, by_betas:
        whole = [[0], [100], [100], 0]
        outcome = judge(of(whole, *steps, names="a", ratio="1", tolerance="1"))
        assert outcome.ratio == parse("0.9999999999999")


def test_a_long_ratio_is_rounded_down_to_13_places():
    assert shortened(Exact(1, 0, 10**13 - 1)) == Exact(1, 0, 10**13 - 1)
    assert shortened(Exact(1, 1, 10**13)) == Exact(1, 1, 10**13)
    assert shortened(Exact(2 * 10**13, 0, 3 * 10**13 + 1)) == parse("0.6666666666666")
    with_eta = of([[0], [100], ["eta"], 0], [[], [], [], 100], names="a", tolerance="1")
    rounded = oracle.ETA / (1 + oracle.ETA) * 10**13 // 1
    assert judge(with_eta).certified_ratio == Exact(rounded, 0, 10**13)


@pytest.mark.parametrize(
    ("steps", "condition"),
    [
        ([], "step"),
        ({"a": FIRST}, "step"),
        (7, "step"),
        ([FIRST, "abcd"], "step"),
        ([FIRST, 7], "step"),
        ([FIRST, FIRST[:3]], "step"),
        ([[*FIRST, 0]], "step"),
        ([[[0], "1", [0], 0]], "step"),
        ([[[0], [0], "1", 0]], "step"),
        ([["a", [0], [0], 0]], "step"),
        ([[[0, 1, 2], [40, 30], [20, 15], 50]], "step"),
        ([[[0, 1, 2], [40, 30, 30], [20, 15], 50]], "step"),
        ([[[0, 1], [40, 30, 30], [20, 15], 50]], "step"),
        ([[[0, 0, 2], [40, 30, 30], [20, 20, 15], 50]], "step"),
        ([[[0, 1, 2], [40, 30, True], [20, 15, 15], 50]], "step"),
        ([[[0, 1, 2], [40, 30, 30], [20, 15, None], 50]], "step"),
        ([[[0, 1, 2], [40, 30, 30], [20, 15, 15], [50]]], "step"),
        ([[[0, 1, -1], *FIRST[1:]]], "index"),
        ([[[0, 1, 3], *FIRST[1:]]], "index"),
        ([[[0, True, 2], *FIRST[1:]]], "index"),
        ([[[0, "1", 2], *FIRST[1:]]], "index"),
        ([[[0, 1], [50, 50], [25, 25], 50]], "end"),  # c is in no step
    ],
)
def test_malformed_steps(steps, condition):
    assert reason([head(), {"names": list("abc")}, {"steps": steps}]) == condition


def test_other_lines_and_endings():
    assert reason([*of(FIRST), {"lemma": {}}]) == "record"
    assert reason([*of(FIRST), {"steps": [FIRST], "more": 1}]) == "record"
    assert reason(of(FIRST, names="aab")) == "names"
    assert reason(seal(of(FIRST)).replace(b"[40, 30, 30]", b"[30, 40, 30]")) == "end"
    assert reason(seal(of(FIRST), arrivals=2)) == "end"
    assert reason(b"".join(seal(of(FIRST)).splitlines(keepends=True)[:-1])) == "end"
    assert reason(b"\n \n" + seal(of(FIRST))) is None
    assert judge(b"\n \n" + seal(of(FIRST, ratio="1"))).failure.line == 5


def test_the_degree_is_a_bound_that_is_checked():
    assert reason(of(FIRST, degree=3)) is None
    assert reason(of([[], [], [], 0], FIRST, degree=2)) == "degree"
    assert (
        reason([head(degree=2), {"names": list("abc")}, {"steps": [[[], [], [], 0], FIRST]}])
        == "degree"
    )
    assert MAX_DEGREE == 30_000
    for size, condition in (MAX_DEGREE, None), (MAX_DEGREE + 1, "degree"):
        step = [list(range(size)), [0] * size, [0] * size, 0]
        assert reason(of(step, names=map(str, range(size)), ratio="0")) == condition


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"degree": 1}, "the degree 1 is not"),
        ({"degree": MAX_DEGREE + 1}, "the degree"),
        ({"degree": "3"}, "the degree"),
        ({"scale": 0}, "the scale 0 is not"),
        ({"scale": -100}, "the scale"),
        ({"scale": True}, "the scale"),
        ({"scale": None}, "the scale"),
        ({"scale": 10**100 + 1}, "the scale"),
        ({"algorithm": "greedy"}, "unknown"),
        ({"algorithm": ["custom"]}, "unknown"),
        ({"tolerance": "-1"}, "negative"),
        ({"version": 1}, "the first line needs"),
        ({"version": 4}, "version 4 is unknown"),
    ],
)
def test_a_first_line_that_is_refused(changes, words):
    with pytest.raises(CertifyError, match=f"line 2: .*{words}"):
        judge(b"\n" + seal(of(FIRST, **changes)))


def test_the_limits_of_the_first_line_are_allowed():
    step = [[0], [1], [1], 0]
    assert reason(of(step, names="a", scale=1, degree=2)) is None
    assert reason(of(step, names="a", scale=MAX_SCALE, degree=MAX_DEGREE, ratio="0")) is None
    assert MAX_SCALE == 10**100


def test_version_1_has_no_custom_algorithm():
    first = {key: value for key, value in head(version=1).items() if key not in ("degree", "scale")}
    with pytest.raises(CertifyError, match="'custom' is unknown"):
        judge([first])


@pytest.mark.parametrize(
    ("algorithm", "degree", "stated", "required"),
    [
        ("water-level", 3, "1/2", "0.7037037037037"),
        ("water-level", 5, "0.9", "0.67232"),
        ("water-level", 6, "1/2", "0.6651020233196"),
        ("water-level", None, "0.1", "0.6321266902377"),
        ("half-half", 3, "0.1", "eta"),
        ("custom", 3, "0.1", "1/2"),
        ("custom", 3, "0.9", "0.9"),
    ],
)
def test_the_ratio_that_is_required(algorithm, degree, stated, required):
    claim = judge(of(FIRST, algorithm=algorithm, degree=degree, ratio=stated)).claim
    assert claim.required() == parse(required)
    assert RULES["water-level"].ratio_at(2) == RULES["water-level"].ratio
    assert len(assumptions(claim)) == 3
    assert not any("coins" in each for each in assumptions(claim))


def second_opinion(steps, ratio):
    """The largest miss, P and the overflow, in plain Fractions."""
    load, alpha, misses, overflow = {}, {}, [0], 1
    for vertices, step_flows, alphas, beta in steps:
        poured = sum(max(0, flow) for flow in step_flows)
        rise = sum(new - alpha.get(v, 0) for v, new in zip(vertices, alphas, strict=True))
        misses += [poured - 1, -beta, beta + rise - sum(step_flows)]
        for v, flow, new in zip(vertices, step_flows, alphas, strict=True):
            load[v] = load.get(v, 0) + max(0, flow)
            misses += [-flow, load[v] - 1, alpha.get(v, 0) - new, ratio - new - beta]
            alpha[v] = new
        overflow = max(overflow, poured, *load.values())
    return max(misses), sum(sum(step[1]) for step in steps), overflow


@pytest.mark.parametrize("seed", range(8))
def test_random_changes_are_rejected_or_leave_a_true_claim(seed):
    rng, verdicts = random.Random(seed), set()
    for _ in range(60):
        arrivals = [[0, 1, 2, 3], *(rng.sample(range(4), rng.randint(0, 3)) for _ in range(4))]
        rng.shuffle(arrivals)
        steps, taken = [], set()
        for arrival in arrivals:  # greedy, in twelfths
            choice = next((v for v in arrival if v not in taken), None)
            taken.add(choice)
            step_flows = [12 * (v == choice) for v in arrival]
            steps.append(
                [
                    arrival,
                    step_flows,
                    [6 * (v in taken) for v in arrival],
                    max([0, *step_flows]) // 2,
                ]
            )
        for _ in range(rng.randint(0, 3)):
            step = rng.choice(steps)
            values = rng.choice(step[1:3]) if step[0] and rng.random() < 0.8 else step
            values[-1 if values is step else rng.randrange(len(values))] += rng.randint(-12, 12)
        tolerance = rng.choice([0, Fraction(1, 4), 5])
        outcome = judge(of(*steps, names="abcd", scale=12, tolerance=str(tolerance)))
        twelfths = [
            [v, [Fraction(n, 12) for n in f], [Fraction(n, 12) for n in a], Fraction(b, 12)]
            for v, f, a, b in steps
        ]
        miss, primal, overflow = second_opinion(twelfths, Fraction(1, 2))
        found = outcome.miss, outcome.primal, outcome.overflow
        assert tuple(map(oracle.value, found)) == (miss, primal, overflow)
        assert (outcome.failure is None) == (miss <= tolerance and primal >= 0)
        if outcome.failure is None:
            assert primal / overflow >= oracle.value(outcome.ratio) * oracle.optimum(arrivals)
        verdicts.add(outcome.failure is None)
    assert verdicts == {True, False}
