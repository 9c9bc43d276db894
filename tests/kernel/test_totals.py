"""What an accepted certificate is said to prove is true, as judged by brute force."""

import copy
import io
import itertools
import json
import math
import random
from fractions import Fraction

import oracle
import pytest
from forge import emitted, having, judge, seal
from oracle import value

from certify import algorithms
from certify.kernel.certificate import start
from certify.kernel.checked_step import CheckedStep, Numbers
from certify.kernel.errors import CertifyError
from certify.kernel.exact import Bounds, Exact, parse
from certify.kernel.rules import RULES
from certify.kernel.totals import Ledger
from certify.kernel.transitions import UNTOUCHED, State, Transition
from certify.producers.level_producer import LevelProducer
from certify.traces.model import batched
from certify.traces.reader import read

BOTH = pytest.mark.parametrize("algorithm", ["half-half", "water-level"])


def claims(*rows):
    return [{"neighbors": list(names), "alpha": alpha, "beta": beta} for names, alpha, beta in rows]


def encloses(bounds, truth):
    low, high = value(bounds.low), value(bounds.high)
    return low <= truth <= high < low + Fraction(1, 10**18)


@BOTH
@pytest.mark.parametrize(
    "arrivals",
    [
        *map(oracle.instance, range(12)),
        oracle.words("ab " * 9 + "ac cd de a"),
        [
            *oracle.path(85),
            *oracle.path(85, 100),
            ("v85", "v185"),
            ("v84", "v1"),
            ("v83",),
            ("v83", "v82"),
        ],
    ],
)
def test_totals_agree_with_an_uncapped_replay(arrivals, algorithm):
    outcome, steps = judge(emitted(arrivals, algorithm)), oracle.replay(arrivals, algorithm)
    primal, dual = (sum(step[i] for step in steps) for i in (0, 1))
    assert outcome.failure is None
    assert encloses(outcome.primal, primal)
    assert encloses(outcome.dual, dual)
    final = {v: step[2] for arrival, step in zip(arrivals, steps, strict=True) for v in arrival}
    cover = min(
        final[v] + step[3] for arrival, step in zip(arrivals, steps, strict=True) for v in arrival
    )
    assert 0 <= cover * primal / dual - value(outcome.certified_ratio) < Fraction(11, 10**13)
    assert outcome.certified_ratio >= outcome.ratio


@pytest.mark.parametrize(
    ("rows", "certified"),
    [
        ([("ab", "0.282228", "0.435543")], str(Fraction(717771, 999999))),
        ([("a", "eta", "0")], "1"),
        ([("ab", "1/2*eta", "1/2*eta")], "2/3"),
        ([("ab", ["-1/4", "1/4"], "1/2")], "2/3"),  # a negative α counts as 0
        ([("ab", "1/2", "-1/4")], "1/2"),  # and so does a negative β
        ([("ab", "1/4", "1/2"), ("ab", "1/8", "1/4")], "21/32"),  # the final α counts
        ([("ab", "1/4", "0"), ("ab", "1/4", "1/2")], "7/16"),  # and the least β
        ([("ab", "0", "0")], "None"),
        ([("", [], "1")], "None"),
    ],
)
def test_certified_ratio_by_hand(rows, certified):
    for tolerance in "0", "5":
        outcome = judge(emitted(claims(*rows), ratio="eta", tolerance=tolerance))
        assert str(outcome.certified_ratio) == certified


def test_an_irrational_certified_ratio_is_rounded_down():
    outcome = judge(emitted(claims(("ab", "1/4*eta", "1/7")), tolerance="1"))
    truth = (oracle.ETA / 4 + Fraction(1, 7)) / (oracle.ETA / 2 + Fraction(1, 7))
    assert value(outcome.certified_ratio) == Fraction(math.floor(truth * 10**15), 10**15)


@pytest.mark.parametrize(
    ("state", "most_beta", "certified"),
    [
        (("deep", None, "0"), 0, "0.999999999999"),  # the least α over the greatest
        (("deep", "1", "0"), 0, "0.999999999999"),  # the least P
        (("sure", "1", "0"), 2, "0.333333333333"),  # the greatest Σβ
        (("sure", "0", "1"), 2, "0.5"),  # even where D may be 0
    ],
)
def test_the_certified_ratio_takes_the_worse_end_of_each_enclosure(state, most_beta, certified):
    ledger, beta = Ledger(), Bounds(Exact(0), Exact(most_beta))
    ledger.enter(lone_transition(UNTOUCHED, State(*state), beta), 1)
    assert ledger.totals(RULES["half-half"]).certified_ratio == parse(certified)


def test_misses_up_to_the_tolerance_pass_and_lower_the_ratio():
    rows = claims(("ab", "1/4", "1/2"), ("cd", "0", "1/2"))
    passed = judge(emitted(rows, ratio="3/4", tolerance="1/4"))
    assert (passed.failure, str(passed.miss), str(passed.ratio)) == (None, "1/4", "2/3")
    failed = judge(emitted(rows, ratio="3/4", tolerance="1/4 - 1e-40"))
    assert (failed.failure.step, str(failed.ratio)) == (2, "3/4")
    assert judge(emitted(claims(("ab", "0", "0")), ratio="1", tolerance="1")).ratio == 0
    assert str(judge(emitted(claims(("a", "1/2", "0")), ratio="3/4", tolerance="1")).ratio) == "3/4"


def test_many_small_misses_do_not_add_up_to_a_false_claim():
    """The first edges are covered, and then their α drains away within the tolerance."""
    rows = claims(("ab", "1/4", "1/2"), *(("ab", f"{25 - i}/100", "1/2") for i in range(1, 26)))
    outcome = judge(emitted(rows, ratio="3/4", tolerance="1/2"))
    assert outcome.failure is None
    assert 0 < value(outcome.ratio) < Fraction(1, 10)


@pytest.mark.parametrize("seed", range(6))
def test_totals_asked_for_after_each_step_are_those_of_one_check(seed):
    """The α rise and fall, so the weakest edge keeps changing, and old covers come back."""
    rng, values = random.Random(seed), ["-1/4", "0", "1/8", "1/4", "1/2", "eta"]
    rows = [
        (rng.sample("abcde", 2), rng.choices(values, k=2), rng.choice(values[3:]))
        for _ in range(25)
    ]
    first, *records = one_step_a_line(claims(*rows))
    checker, so_far = start([json.dumps(first).encode()]), [first]
    for record in records:
        checker.feed(json.dumps(record).encode())
        so_far.append(record)
        if "steps" in record:
            running = checker.outcome_if_ended_by(seal(so_far).splitlines()[-1])
            assert running.failure is None
            assert list(map(str, running[-6:])) == list(map(str, judge(so_far)[-6:]))
            assert len(checker.ledger.covers) == len(set(checker.ledger.covers))


def one_step_a_line(log):
    sink = io.BytesIO()
    producer = LevelProducer(algorithms.DEFAULT, None, Exact(9), sink)
    for arrival in next(read(log).batches).arrivals():
        producer.add(next(batched([arrival])), logs_duals=True, wants_steps=False)
    return list(map(json.loads, sink.getvalue().splitlines()))


def lone_transition(old, new, beta):
    """Of its checked step, the ledger reads only β."""
    return Transition((old,), (new,), CheckedStep(None, Numbers(*[()] * 5, beta, None), None))


def test_the_ledger_forgets_states_that_were_only_passed_through():
    ledger, states = Ledger(), [UNTOUCHED, *(State("sure", str(n), "0") for n in range(9))]
    for old, new in itertools.pairwise(states):
        ledger.enter(lone_transition(old, new, Bounds(Exact(0))), 2)
    assert (dict(ledger.changes), ledger.touched) == ({states[-1]: 2}, 2)


def leaves(node):
    for key in range(len(node)) if isinstance(node, list) else list(node):
        yield node, key
        if isinstance(node[key], list | dict) and key != "lemma":
            yield from leaves(node[key])


def changed(records, rng):
    records = copy.deepcopy(records)
    for _ in range(rng.choice((1, 1, 2))):
        places = list(leaves(records))
        (node, key), (other, other_key) = rng.choice(places), rng.choice(places)
        kind = rng.randrange(5)
        if kind == 0:
            del node[key]
        elif kind == 1 and isinstance(node, list) and type(node[key]) is not int:
            node.insert(key, copy.deepcopy(node[key]))
        elif node is not records:
            pool = [
                0,
                1,
                2,
                80,
                None,
                "deep",
                "sure",
                "0",
                "1",
                "eta",
                "3/4",
                "0.99",
                "water-level",
            ]
            node[key] = copy.deepcopy(other[other_key]) if kind == 2 else rng.choice(pool)
    return records


@BOTH
def test_any_change_is_rejected_or_leaves_a_true_claim(algorithm):
    rng, accepted, rejected = random.Random(1), 0, 0
    for arrivals in (
        oracle.words("ab cd bd d"),
        oracle.words("ab " * 8 + "ac c"),
        oracle.instance(5),
    ):
        honest = emitted(arrivals, algorithm)
        for _ in range(150):
            records = changed(honest, rng)
            try:
                outcome = judge(seal(records))
            except CertifyError:
                outcome = None
            if outcome is None or outcome.failure:
                rejected += 1
                continue
            accepted += 1
            graph = [
                tuple(step[:-1]) for block in having(records, "steps") for step in block["steps"]
            ]
            primal, best = oracle.primal(graph, records[0]["algorithm"]), oracle.optimum(graph)
            assert encloses(outcome.primal, primal)
            assert primal >= max(value(outcome.ratio), value(outcome.certified_ratio or 0)) * best
    assert accepted > 5
    assert rejected > 300
