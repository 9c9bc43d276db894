"""`Auditor.result()` costs only the work since the last call, and changes no earlier result."""

import copy
import random
import sys

import pytest

import certify

SHAPES = {
    "decimals": lambda i: {"neighbors": [i, -1 - i], "alpha": f"0.25{i:05}", "beta": f"0.4{i:05}"},
    "fractions": lambda i: {"neighbors": [i, -1 - i], "alpha": f"1/4 + 1/{99 + i}", "beta": "0.4"},
    "rising": lambda i: {"neighbors": [i % 7, 7 + i % 5], "alpha": f"0.5{i:05}", "beta": 0},
    "a path": lambda i: {"neighbors": [i, i + 1]},
    "decisions": lambda i: {"neighbors": [i, -1 - i], "matched": i if i % 2 else -1 - i},
}


def lines_run(function):
    count, earlier = 0, sys.gettrace()

    def trace(*_):
        nonlocal count
        count += 1
        return trace

    sys.settrace(trace)
    try:
        function()
    finally:
        sys.settrace(earlier)
    return count


@pytest.mark.parametrize("shape", SHAPES)
def test_the_work_does_not_grow_with_the_steps_before(shape):
    auditor, work = certify.Auditor(tolerance=2), []
    for i in range(1, 1001):
        auditor.add(SHAPES[shape](i))
        if i in (100, 1000):
            work.append(lines_run(auditor.result))
        else:
            auditor.result()
    assert work[1] < 1.5 * work[0]


def test_it_does_not_go_over_the_vertices():
    """Such a pass may run no line of Python, so the lists of vertices refuse it."""

    def sealed(items):
        class Sealed(type(items)):
            __iter__ = __contains__ = None

        return Sealed(items)

    auditor = certify.Auditor()
    auditor.add(["a", "b"])
    auditor.result()
    checker, expectation = auditor._audit.writer.checker, auditor._audit.producer.expectation
    checker.states, expectation.levels = sealed(checker.states), sealed(expectation.levels)
    auditor.add(["b", "c"])
    assert auditor.result().expected == 2


@pytest.mark.parametrize("algorithm", ["half-half", "water-level"])
def test_each_result_is_that_of_an_audit_so_far(algorithm):
    rng, auditor = random.Random(3), certify.Auditor(algorithm)
    arrivals = [rng.sample(range(40), rng.choice([2] * 12 + [1, 0])) for _ in range(70)]
    arrivals = [[0, 1], *arrivals, *[[50, 51]] * 9, [51, 52]]
    for count, arrival in enumerate(arrivals, 1):
        auditor.add(arrival)
        if count % 5:
            whole, so_far = certify.audit(arrivals[:count], algorithm=algorithm), auditor.result()
            for key in "primal", "dual", "certified_ratio", "expected", "optimum", "verdict":
                assert getattr(so_far, key) == getattr(whole, key)


def test_an_earlier_result_stays_as_it_was():
    auditor = certify.Auditor()
    auditor.add({"neighbors": ["a", "b"]})
    earlier = auditor.result()
    before = copy.deepcopy((earlier.to_json(), earlier.reading))
    auditor.add({"neighbors": ["c", "c"], "remark": "new"})
    assert auditor.result().reading.ignored
    assert (earlier.to_json(), earlier.reading) == before
