"""Audits, runs and checks with weights on the offline vertices."""

import json
import random
from fractions import Fraction
from pathlib import Path

import oracle
import pytest
import weighted
from forge import seal
from weighted import RATIO

import certify
from certify.algorithms import weighted_half_half, weighted_split
from certify.algorithms.weighted_split import Y_SCALE, is_allowed, split
from certify.instances.weighted_optimum import heaviest_matched

SAMPLES = Path(__file__).parents[1] / "samples"
PAIR = {"a": 1, "b": 2}


def fraction(number):
    return Fraction(number.exact)


def assert_certified(result):
    assert result.verified and result.weighted and result.ratio == RATIO
    assert (result.tolerance, result.largest_miss, result.certificate_version) == (0, 0, 3)
    assert result.expected.high >= result.primal >= result.dual >= result.optimum * RATIO


@pytest.mark.parametrize(
    ("arrivals", "weights", "coins", "primal", "expected", "optimum"),
    [
        ("ab a", (1, 2), [0.693279412], 2.386558824, 2.386558824, 3),
        (
            "ab cd ac a",
            (1, 2, 3, 4),
            [0.693279412, 0.584373210, 0.760452434],
            7.432905133,
            7.432905133,
            10,
        ),
        (
            "ab bc ac cd",
            (5, 1, 3, 2),
            [0.136550655, 0.776204699, 0.374611048, 0.399801186],
            10.240762124,
            10.329786562,
            11,
        ),
    ],
)
def test_known_values(arrivals, weights, coins, primal, expected, optimum):
    arrivals, weights = oracle.words(arrivals), dict(zip("abcd", weights, strict=False))
    result = certify.audit(arrivals, weights=weights, steps="all")
    assert_certified(result)
    found = [step.coin for step in result.steps if step.coin is not None]
    found += [result.primal, result.expected]
    assert [round(float(value), 9) for value in found] == [*coins, primal, expected]
    computed = certify.expect(arrivals, "half-half", weights=weights)
    assert result.expected.low <= computed.expected <= result.expected.high
    assert result.optimum == computed.optimum == optimum


@pytest.mark.parametrize("seed", range(70))
def test_against_brute_force_and_the_real_numbers(seed):
    arrivals, weights = weighted.instance(seed)
    result = certify.audit(arrivals, weights=weights, steps="all")
    assert_certified(result)
    coins = [None if step.coin is None else fraction(step.coin) for step in result.steps]
    expected = weighted.expected(arrivals, weights, coins)
    assert result.primal <= result.expected.low <= expected <= result.expected.high
    assert result.expected.high - result.expected.low <= result.optimum / 10**20
    assert result.optimum == weighted.optimum(arrivals, weights)
    for step, coin, real in zip(
        result.steps, coins, weighted.real_coins(arrivals, weights), strict=True
    ):
        if coin is not None:  # it loses digits as the chance that it is tossed shrinks
            both_free = fraction((1 - step.old_x[0]) * (1 - step.old_x[1]))
            assert abs(coin - real) * both_free < 2e-12


def path(arrivals):
    return [(v, v + 1) for v in range(arrivals)]


def cube(phases):
    """The paper's hard instance."""
    pairs = [(v, v + 2**j) for j in range(phases) for v in range(0, 2**phases, 2 ** (j + 1))]
    return [*pairs, (0,)]


@pytest.mark.parametrize("seed", range(7))
@pytest.mark.parametrize(
    "arrivals",
    [cube(7), [(0, 1)] * 300, path(300), [(0, v) for v in range(1, 300)]],
    ids=["hard", "repeated pair", "path", "star"],
)
def test_no_step_misses(arrivals, seed):
    assert_certified(certify.audit(arrivals, weights=weighted.drawn_weights(seed, range(301))))


@pytest.mark.parametrize(
    "weight", [lambda v: 10**4 + v, lambda v: 10**5 - v, lambda v: 10 ** (9 * (v % 2))]
)
def test_a_long_path_whose_certificate_grows_in_step(weight, tmp_path):
    weights, proof = {v: weight(v) for v in range(10_001)}, tmp_path / "proof"
    result = certify.audit(path(10_000), weights=weights, certificate=proof)
    assert_certified(result)
    assert result.optimum == sum(weights.values()) - min(weights.values())
    assert certify.check(proof).primal == result.primal
    assert proof.stat().st_size < 400 * 10_000


def test_tiny_weights_with_unrelated_denominators():
    weights = {v: Fraction(1, 10**80 + v) for v in range(30)}
    result = certify.audit([[v] for v in weights], weights=weights)
    for total in result.optimum, result.primal, result.expected:
        assert (
            total.low
            <= sum(weights.values())
            <= total.high
            < total.low * Fraction(10**70 + 1, 10**70)
        )


def test_equal_weights_give_the_paper_s_coin():
    arrivals = oracle.instance(3, arrivals=14, vertices=12)
    weights = dict.fromkeys({name for arrival in arrivals for name in arrival}, "2.5")
    plain, result = certify.audit(arrivals), certify.audit(arrivals, weights=weights, steps="all")
    assert {step.coin for step in result.steps if len(step.neighbors) == 2} == {Fraction(1, 2)}
    for key in "primal", "expected", "optimum":
        assert getattr(result, key) == getattr(plain, key) * Fraction(5, 2)
    assert (plain.weighted, plain.certificate_version) == (False, 1)


def test_past_the_roots_that_are_kept_the_expectation_is_enclosed():
    """A light hub keeps a y near 1 however many pairs it meets, and then meets one again."""
    arrivals, weights = [], {"hub": 1}
    for pair in range(140):
        arrivals += [(f"x{pair}", f"z{pair}"), ("hub", f"x{pair}")]
        weights |= {f"x{pair}": 10**4, f"z{pair}": 10**8}
    arrivals.append(("hub", "z0"))
    result = certify.audit(arrivals, weights=weights)
    assert result.primal <= result.expected.low < result.expected.high - Fraction(1, 10**6)
    assert "between" in result._repr_html_()


@pytest.mark.parametrize(
    "broken",
    [
        lambda w1, w2, y1, y2: (
            y1 * y2 * w2 // (w1 + w2) // Y_SCALE + 1,
            y1 * y2 * w1 // (w1 + w2) // Y_SCALE + 1,
        ),
        lambda *given: (split(*given)[0] - 1, split(*given)[1]),
    ],
    ids=["in proportion to the weights", "rounded down"],
)
def test_the_kernel_refutes_another_split(broken, monkeypatch):
    weights = dict(enumerate([1000, 1132, 1021, 1148, 1102, 1253, 1127, 1267]))
    monkeypatch.setattr(weighted_half_half, "split", broken)
    assert not certify.audit(cube(3), weights=weights).verified


def test_the_ratio_has_no_room_for_another_digit():
    ones = dict.fromkeys(range(64), 1)
    result = certify.audit(cube(6), weights=ones, ratio=RATIO + Fraction(1, 10**12))
    assert result.first_failure.condition == "alpha + beta >= ratio"
    assert "With weights, the algorithm's own duals reach" in str(result.first_failure.explanation)


def test_every_split_is_allowed_and_the_window_is_narrow():
    rng = random.Random(1)
    for _ in range(2000):
        weights = [int(10 ** rng.uniform(0, rng.choice([0.5, 9, 40]))) for _ in "uv"]
        ys = [rng.choice([Y_SCALE, 0, int(10 ** rng.uniform(0, 23.9))]) for _ in "uv"]
        a, b = split(*weights, *ys)
        assert is_allowed(*weights, *ys, (a, b))
        for wrong in (a + 1, b), (a, b - 1), (a + 10**12, b - 10**12), (a - 10**12, b + 10**12):
            assert not is_allowed(*weights, *ys, wrong)


@pytest.mark.parametrize("seed", range(60))
def test_the_optimum_at_any_degree(seed):
    degrees = range(2 + seed % 5)
    arrivals, weights = weighted.instance(seed, 6 + seed % 9, range(12), degrees)
    in_order = [Fraction(weights[vertex]) for vertex in range(12)]
    assert sum(heaviest_matched(arrivals, in_order)) == weighted.optimum(arrivals, weights)


def test_water_level_says_why_it_takes_no_weights():
    for start in (
        lambda: certify.audit([["a"]], algorithm="water-level", weights=PAIR),
        lambda: certify.audit([{"neighbors": ["a"], "flow": 1, "weight": [2]}]),
        lambda: certify.Auditor("water-level").add(["a"], weight=[2]),
    ):
        with pytest.raises(certify.CertifyError, match=r"takes no weights.*half of OPT.*custom"):
            start()
    with pytest.raises(certify.CertifyError, match=r"at most two.*custom"):
        certify.audit([("a", "b", "c")], weights=PAIR | {"c": 1})


def tosses(count, chance_of_heavier):
    """A log of fresh pairs with the weights 1 and 2, in either order."""
    rng, log = random.Random(1), []
    for pair in range(count):
        light, heavy = names = rng.sample([f"u{pair}", f"v{pair}"], 2)
        matched = heavy if rng.random() < chance_of_heavier else light
        rng.shuffle(names)
        log.append({"neighbors": names, "weight": {light: 1, heavy: 2}, "matched": matched})
    return log


class TestLoggedRuns:
    @pytest.mark.parametrize("duals", [[], ["--duals"]])
    @pytest.mark.parametrize("seed", range(7))
    def test_a_run_is_verified_as_it_was_written(self, cli, write, seed, duals):
        arrivals, weights = weighted.instance(seed, 600, range(500))
        trace = write(json.dumps(arrivals))
        listed = write("".join(f"{v},{w}\n" for v, w in weights.items()), "weights.csv")
        ran = cli("run", trace, "--weights", listed, "--seed", seed, *duals)
        log, proof = write(ran.out, "log"), trace.with_name("proof")
        result = certify.audit(log, certificate=proof)
        assert_certified(result)
        taken = [json.loads(line)["matched"] for line in ran.out.splitlines()[1:]]
        assert result.matched == sum(Fraction(weights[int(name)]) for name in filter(None, taken))
        assert result.checked["decisions"] and not result.warnings
        assert certify.check(proof, trace=log).algorithm == "half-half"
        assert certify.check(proof, trace=trace, weights=listed).verified

    def test_a_run_tosses_the_biased_coin(self, cli, write):
        log = write("\n".join(map(json.dumps, tosses(3000, 0))))
        records = map(json.loads, cli("run", log).out.splitlines()[1:])
        heavier = sum(each["weight"][each["matched"]] == "2" for each in records)
        assert abs(heavier / 3000 - 0.6933) < 0.025

    def test_the_right_coin_passes_and_would_not_without_weights(self):
        log = [
            each | {"neighbors": sorted(each["weight"], key=each["weight"].get)}
            for each in tosses(1000, 0.6933)
        ]
        result = certify.audit(log)
        assert result.verified and not result.warnings
        assert certify.audit(log, ignore="weight").first_failure.condition == "coins are fair"

    @pytest.mark.parametrize(
        ("count", "chance", "side"), [(500, 0.5, "lighter"), (59, 1, "heavier"), (19, 0, "lighter")]
    )
    def test_another_coin_is_refuted(self, count, chance, side):
        failure = certify.audit(tosses(count, chance)).first_failure
        assert failure.condition == "coins are fair"
        assert f"of {count} tosses took the {side} neighbour" in failure.cause

    def test_the_chance_of_a_missing_coin_is_twice_its_own(self):
        result = certify.audit(tosses(58, 1))
        assert (
            result.verified
            and f"at most {2 * 0.693279412**58:.1e}".replace("e-0", "e-") in result.warnings[0]
        )

    def test_a_choice_that_the_coin_never_makes(self, cli, write):
        log = write('{"neighbors": ["a", "b"], "weight": [1, 1e20], "matched": "a"}')
        ran = cli("audit", log, "--steps", "all", "--explain", 1)
        assert ran.code == 1 and "REFUTED at step 1, line 1. It takes 'a', but the coin" in ran.out

    @pytest.mark.parametrize("factor", [1e-20, 1, 1e9])
    def test_doubles_pass_at_any_size_of_the_weights_and_a_mistake_at_none(self, factor):
        arrivals = cube(3)
        weights = {v: factor * (1 + v / 7) for v in range(8)}
        steps = certify.audit(arrivals, weights=weights, steps="all").steps
        log = [
            {"neighbors": step.neighbors, "alpha": [float(fraction(a)) for a in step.alpha]}
            | {"beta": float(fraction(step.beta)), "delta_p": float(fraction(step.delta_p))}
            | {"x": list(map(float, step.new_x))}
            for step in steps
        ]
        result = certify.audit(log, weights=weights)
        assert result.verified and 0 < result.largest_miss < 1e-15
        for key, condition in (
            ("beta", "delta_p >= delta_d"),
            ("delta_p", "delta_p follows the rule"),
        ):
            wrong = [log[0] | {key: log[0][key] * 1.001}, *log[1:]]
            assert certify.audit(wrong, weights=weights).first_failure.condition == condition

    def test_the_rounding_does_not_drift_from_the_real_numbers(self):
        """A light hub keeps a y near 1, so each step's error stays with it."""
        arrivals = [(0, v) for v in range(1, 101)]
        weights = dict.fromkeys(range(101), 100) | {0: 1}
        y, log = 1, []
        for arrival, coin in zip(arrivals, weighted.real_coins(arrivals, weights), strict=True):
            log.append({"neighbors": arrival, "x": [float(1 - y * coin), float(1 - y + y * coin)]})
            y *= coin
        result = certify.audit(log, weights=weights)
        assert result.verified and result.largest_miss < 1e-14

    def test_duals_that_forget_the_weight_are_explained(self):
        log = [{"neighbors": ["a", "b"], "alpha": 0.3, "beta": 0.5}]
        failure = certify.audit(log, weights=PAIR).first_failure
        assert (
            "edge to 'b', α + β = 0.8 is below the ratio times its weight, 1.4355" in failure.cause
        )
        assert "'b' of weight 2" in failure.explanation[0] and failure.left_rule_at == 1


def greedy_log(arrivals, weights):
    """Take the heaviest free neighbour, and give half its weight to either end."""
    alphas, log = {}, []
    for arrival in arrivals:
        free = [v for v in arrival if v not in alphas]
        matched = max(free, key=lambda v: Fraction(weights[v]), default=None)
        beta = 0 if matched is None else Fraction(weights[matched]) / 2
        alphas |= {} if matched is None else {matched: beta}
        alpha = [alphas.get(v, 0) for v in arrival]
        log.append({"neighbors": arrival, "matched": matched, "alpha": alpha, "beta": beta})
    return log


class TestCustom:
    @pytest.mark.parametrize("seed", range(14))
    def test_greedy_gets_half_at_any_degree(self, seed, tmp_path):
        arrivals, weights = weighted.instance(seed, 12, "abcdefghijkl", range(6))
        log, proof = greedy_log(arrivals, weights), tmp_path / "proof"
        given = {"algorithm": "custom", "weights": weights}
        result = certify.audit(log, ratio="1/2", certificate=proof, **given)
        assert result.verified and result.optimum == weighted.optimum(arrivals, weights)
        taken = [Fraction(weights[each["matched"]]) for each in log if each["matched"]]
        assert result.matched == result.expected == result.primal == sum(taken)
        assert certify.check(proof, trace=log, weights=weights).verified

    def test_the_lighter_neighbour_does_not_cover_the_heavier(self):
        log = [{"neighbors": ["a", "b"], "matched": "a", "alpha": {"a": 0.5}, "beta": 0.5}]
        assert certify.audit(log, algorithm="custom", ratio="1/2").verified
        assert not certify.audit(log, algorithm="custom", ratio="1/2", weights=PAIR).verified

    def test_the_stored_sample(self):
        result = certify.check(
            SAMPLES / "certificate-v3-custom.jsonl", trace=SAMPLES / "trace-v1-weighted.jsonl"
        )
        assert result.verified and result.primal == Fraction(53, 6)


class TestCheckWithATrace:
    ARRIVALS = oracle.words("ab ba")

    @pytest.fixture
    def proof(self, tmp_path):
        certify.audit(self.ARRIVALS, weights=PAIR, certificate=tmp_path / "proof")
        return tmp_path / "proof"

    def cause(self, proof, **given):
        failure = certify.check(proof, trace=self.ARRIVALS, **given).first_failure
        return failure and failure.cause

    def test_the_weights_must_be_the_same(self, proof):
        assert self.cause(proof, weights={"b": "2.0", "a": 1, "z": 9}) is None
        assert "gives 'b' the weight 2, and the trace 3" in self.cause(
            proof, weights=PAIR | {"b": 3}
        )
        with pytest.raises(certify.CertifyError, match="give --weights"):
            self.cause(proof)
        certify.audit(self.ARRIVALS, certificate=proof)
        assert "the certificate has none" in self.cause(proof, weights=PAIR)

    def test_a_log_in_another_order(self, proof):
        log = [{"neighbors": ["b", "a"], "matched": "b"}, {"neighbors": ["a", "b"], "matched": "a"}]
        assert certify.check(proof, trace=log, weights=PAIR).verified

    @pytest.mark.parametrize(
        ("shift", "is_half_half"), [(-(10**34), True), (10**37, False), (1, False)]
    )
    def test_any_split_in_the_window_is_half_half_s(self, proof, shift, is_half_half):
        *records, _ = map(json.loads, proof.read_text().splitlines())
        first, second = (step[1] for step in records[2]["steps"])
        first[:] = first[0] + shift, first[1] - shift
        ys = [Y_SCALE - flow // Y_SCALE for flow in first]
        new = split(1, 2, *ys)
        second[:] = [(Y_SCALE - new[i]) * Y_SCALE - first[i] for i in (1, 0)]
        records[0]["tolerance"] = "1e-9"
        proof.write_bytes(seal(records))
        cause = self.cause(proof, weights=PAIR)
        assert cause is None if is_half_half else "other flows" in cause

    def test_the_stored_sample_does_not_depend_on_the_root_finder(self, monkeypatch):
        monkeypatch.delattr(weighted_split, "_share_of_heavier")
        weights = dict(enumerate([1000, 1132, 1021, 1148, 1102, 1253, 1127, 1267]))
        stored = SAMPLES / "certificate-v3-half-half.jsonl"
        assert certify.check(stored, trace=cube(3), weights=weights).verified


class TestTheAuditor:
    def test_it_agrees_with_an_audit_after_every_step(self):
        arrivals, weights = weighted.instance(4, 12)
        given, told = certify.Auditor(weights=weights), certify.Auditor()
        for count, arrival in enumerate([[], *arrivals], 1):
            step = given.add(arrival)
            assert step.holds and told.add(arrival, weight=[weights[v] for v in arrival]).holds
            whole = certify.audit([[], *arrivals][:count], weights=weights, steps="all")
            assert given.verified and whole.steps[-1] == step
        for key in "primal", "dual", "expected", "optimum", "weighted":
            assert (
                getattr(given.result(), key) == getattr(told.result(), key) == getattr(whole, key)
            )

    def test_an_arrival_that_is_refused_leaves_no_weight_behind(self):
        auditor = certify.Auditor()
        for neighbors, weight in ("abc", [1, 1, 1]), ("ab", [1, 0]), ("ab", {"a": 1}):
            with pytest.raises(certify.CertifyError):
                auditor.add(list(neighbors), weight=weight)
        assert auditor.add(["a", "b"], weight=[3, 4]).weight == [3, 4]
        with pytest.raises(certify.CertifyError, match="two weights"):
            auditor.add(["c", "a"], weight=[5, 1])
        assert auditor.add(["c"], weight=[6]).holds and auditor.result().optimum == 10

    @pytest.mark.parametrize(
        ("first", "second"),
        [
            ({"alpha": [], "beta": 0}, {"alpha": [0.72], "beta": 0}),
            ({"matched": None}, {"matched": "a"}),
        ],
    )
    def test_a_logged_arrival_with_no_neighbour_may_come_first(self, first, second):
        log = [{"neighbors": [], **first}, {"neighbors": ["a"], "weight": [2], **second}]
        auditor = certify.Auditor()
        for record in log:
            auditor.add(record)
        result, whole = auditor.result(), certify.audit(log)
        assert (result.weighted, result.optimum, result.arrivals) == (True, 2, 2)
        assert result.verified == whole.verified == ("matched" in first)

    def test_weights_cannot_start_late(self):
        auditor = certify.Auditor()
        auditor.add(["a"])
        with pytest.raises(certify.CertifyError, match="'a' has no weight"):
            auditor.add(["b"], weight=[2])
        assert auditor.add(["b"]).weight is None and auditor.verified

    def test_a_miss_that_costs_the_ratio_is_seen_at_once(self):
        auditor = certify.Auditor("custom", ratio="1/2", weights={"a": 10**15, "b": 10})
        step = auditor.add(["a", "b"], matched="a", alpha={"a": 10**15, "b": 1}, beta=0)
        assert step.holds and not auditor.verified and not auditor.result().verified
