"""Both checkers hand out the same record of a step, with each condition's two sides."""

import json

import pytest
from forge import TINY, emitted, head, transition
from oracle import path, words

from certify.kernel.certificate import start
from certify.kernel.errors import CertifyError, Rejected
from certify.kernel.exact import ONE, Bounds, parse
from certify.kernel.margins import CheckedCondition, miss_and_fault

FLOWS = {**head("custom", "0.6"), "version": 2, "degree": None, "scale": 10}
NAMES = {"names": ["a", "b", "c"]}


def fed(records):
    checker = start([json.dumps(records[0]).encode()])
    for record in records[1:]:
        checker.feed(json.dumps(record).encode())
    return checker


def texts(values):
    return [list(map(str, each)) if isinstance(each, list) else str(each) for each in values]


def sides(step):
    return [(c.name, c.neighbor, *texts([c.left, c.right, c.margin])) for c in step.conditions]


def test_a_step_with_levels():
    checker = fed(emitted(words("ab bc")))
    step = checker.checked_steps()[1]
    assert (step.levels, step.miss, step.fault) == (((1, 0), 2, False), 0, None)
    assert (step.claim.degree, step.claim.scale) == (2, 1)
    assert texts(step.values) == [
        *(["1/2", "0"], ["1/4", "3/4"], ["3/4", "3/4"]),
        *(["1 - eta", "0"], ["2 - 2*eta"] * 2, "3*eta - 2", "1", []),
    ]
    assert sides(step) == [
        ("beta >= 0", None, "3*eta - 2", "0", "3*eta - 2"),
        ("alpha does not fall", 0, "2 - 2*eta", "1 - eta", "1 - eta"),
        ("alpha does not fall", 1, "2 - 2*eta", "0", "2 - 2*eta"),
        ("delta_p >= delta_d", None, "1", "1", "0"),
        ("alpha + beta >= ratio", 0, "eta", "eta", "0"),
        ("alpha + beta >= ratio", 1, "eta", "eta", "0"),
    ]
    assert list(map(checker.names_of, checker.checked_vertices())) == [("a", "b"), ("b", "c")]


def test_steps_that_make_one_transition_share_their_record():
    first, second, lone, idle = fed(emitted([*words("ab cd e"), ()])).checked_steps()
    assert first is second and len({first, second, lone}) == 2
    assert (lone.levels, idle.levels) == (((0,), "sure", False), ((), None, False))
    assert idle.weakest_edge is None


def test_a_step_with_flows():
    steps = [[[0, 1], [6, 4], [3, 2], 5], [[2, 1], [7, 3], [4, 3], 4]]
    checker = fed([FLOWS, NAMES, {"steps": steps}])
    step = checker.checked_steps()[1]
    assert (step.levels, step.miss, step.fault) == (None, 0, None)
    assert texts(step.values) == [
        *(["0", "2/5"], ["7/10", "3/10"], ["7/10", "7/10"]),
        *(["0", "1/5"], ["2/5", "3/10"], "2/5", "1", []),
    ]
    assert ("flow is within capacity", 1, "1", "7/10", "3/10") in sides(step)
    assert texts([step.payment.right, step.payment.margin]) == ["9/10", "1/10"]
    assert (step.weakest_edge.neighbor, str(step.weakest_edge.margin)) == (1, "1/10")
    assert list(map(checker.names_of, checker.checked_vertices())) == [("a", "b"), ("c", "b")]


def test_a_step_finds_what_an_earlier_line_left():
    lines = [{"steps": [[[0], [flow], [alpha], 4]]} for flow, alpha in [(6, 2), (-1, 3)]]
    checker = fed([FLOWS, NAMES, *lines])
    (step,) = checker.checked_steps()
    assert step.amounts == ([6], [-1], [6], [2], [3], 4, -1, [])  # a negative flow adds no load
    assert (step.fault.name, step.miss) == ("flow >= 0", parse("3/5"))
    assert (checker.failure.checked, checker.failure.vertices) == (step, [0])


def test_the_first_failure_has_its_record_and_its_neighbours():
    checker = fed(emitted([(), ("a", "b"), ("b",)], ratio="3/4"))
    assert (checker.failure.step, checker.failure.vertices) == (2, [0, 1])
    assert checker.failure.checked is checker.checked_steps()[1]


def test_a_cited_lemma_narrows_the_margins():
    step = fed(emitted(path(90), ratio="0.7")).checked_steps()[-1]
    assert step.levels == (("deep", 0), "deep", True)
    margins = {each.name: each.margin for each in step.conditions}
    assert margins["alpha does not fall"].low > 0 and step.conditions[1].margin.low == 0
    assert step.conditions[1].margin.high == parse(TINY)
    assert margins["alpha + beta >= ratio"].low == parse("eta - 0.7")


def test_other_lines_have_no_steps():
    records = emitted(words("ab"))
    checker = fed(records)
    checker.feed(b"\n")
    assert (checker.checked_steps(), checker.checked_vertices()) == ([], [])
    assert fed([FLOWS, NAMES]).checked_steps() == []


def test_a_rejected_line_keeps_the_steps_before_the_break():
    *records, last = emitted(words("ab cd bd de"))
    last["steps"][2][0] = 4
    checker = fed(records)
    with pytest.raises(Rejected) as rejected:
        checker.feed(json.dumps(last).encode())
    assert (rejected.value.step, checker.checked_vertices()) == (3, [[0, 1], [2, 3]])


def test_a_step_that_cites_the_lemma_is_held_to_the_lemmas_ratio():
    step = fed(emitted(path(90), "water-level", ratio="0.8")).checked_steps()[-1]
    assert all(each.holds for each in step.conditions)  # on an untouched neighbour, α + β is 1
    assert texts([step.fault.left, step.fault.right, step.miss]) == ["3/4", "4/5", "1/20"]


def test_an_alpha_that_is_no_number_is_an_error_even_beside_a_citation():
    junk = transition([["deep", None, "0"]], [["sure", "junk", "0"]], "0", "0", "0")
    with pytest.raises(CertifyError, match="junk"):
        fed([head(), junk])


@pytest.mark.parametrize("junk", [-1, -2, True, "0", None, [0]])
@pytest.mark.parametrize("place", [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1)])
def test_each_number_of_a_step_is_a_natural_one(place, junk):
    records = emitted(words("ab a"))
    step, position = place
    records[-1]["steps"][step][position] = junk
    with pytest.raises(Rejected) as rejected:
        fed(records)
    assert (rejected.value.condition, rejected.value.step) == ("index", step + 1)


@pytest.mark.parametrize(("low", "miss"), [("-1/8", "1/8"), ("1/8", "0")])
def test_the_miss_of_an_enclosure_is_that_of_its_worst_end(low, miss):
    margin = Bounds(parse(low), parse("1/4"))
    condition = CheckedCondition("beta >= 0", None, margin, margin, margin, True, True, ONE)
    assert miss_and_fault([condition]) == (parse(miss), None)
