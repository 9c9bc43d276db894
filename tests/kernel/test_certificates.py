"""Certificates that must be rejected, each for the right reason. All are sealed correctly."""

import copy
import json

import pytest
from forge import FRESH, emitted, having, head, judge, lemma, reason, seal, transition
from oracle import path, words

from certify.kernel.certificate import start
from certify.kernel.errors import CertifyError
from certify.kernel.nesting import refuse_deep

ONE = [1, "1 - eta", "2*eta - 1"]
FIRST = transition([FRESH] * 2, [ONE] * 2, "2*eta - 1", "1", "1")
ALONE = transition([FRESH], [["sure", "eta", "0"]], "0", "1", "eta")
IDLE = transition([], [], "0", "0", "0")


def single(move=FIRST, steps=None, names="ab", **claim):
    steps = [[*range(len(names)), 0]] if steps is None else steps
    return [head(**claim), {"names": list(names)}, copy.deepcopy(move), {"steps": steps}]


def test_honest_certificates_written_by_hand():
    outcome = judge(single())
    assert outcome.failure is None
    assert (outcome.arrivals, outcome.offline, str(outcome.ratio)) == (1, 2, "eta")
    assert list(map(str, outcome[-5:])) == ["0", "1", "1", "eta", "1"]
    assert reason(single(ALONE, names="a")) is None
    assert reason([head(), IDLE, {"steps": [[0], [0]]}]) is None
    assert reason(single({**FIRST, "transition": 32767}, [[0, 1, 32767]])) is None
    assert reason(single(ratio="0")) is None


def test_line_ends_marks_and_blank_lines_do_not_count():
    assert reason(b"\xef\xbb\xbf" + seal(single()).replace(b"\n", b"\r\n\n")) is None


@pytest.mark.parametrize(
    ("records", "condition"),
    [
        pytest.param([head()], "end", id="no steps"),
        pytest.param(single(steps=[]), "step", id="empty block"),
        pytest.param(single(steps=[[0, 1, 0], []]), "step", id="empty step"),
        pytest.param(single(steps=[[0, 1, 0], 1]), "step", id="step is no list"),
        pytest.param(single(steps=7), "step", id="block is no list"),
        pytest.param(single(steps=[[0, 1, 1]]), "index", id="absent transition"),
        pytest.param(single(steps=[[0, 2, 0]]), "index", id="index too large"),
        pytest.param(single(steps=[[0, -1, 0]]), "index", id="negative index"),
        pytest.param(single(steps=[[0, True, 0]]), "index", id="true for 1"),
        pytest.param(single(steps=[[0, "1", 0]]), "index", id="text for 1"),
        pytest.param(single({**FIRST, "transition": False}), "index", id="false for 0"),
        pytest.param(single({**FIRST, "transition": 32768}, [[0, 1, 32768]]), "index", id="slot"),
        pytest.param(single(steps=[[0, 0, 0]], names="a"), "old state", id="one vertex twice"),
        pytest.param(single(steps=[[0, 1, 0]] * 2), "old state", id="one step again"),
        pytest.param(single(steps=[[0, 1, 0], [2, 1, 0]], names="abc"), "old state", id="second"),
        pytest.param(single(steps=[[0, 1, 0], [1, 2, 0]], names="abc"), "old state", id="first"),
        pytest.param(single(steps=[[0, 0]], names="a"), "old state", id="too few vertices"),
        pytest.param(single(names="abc"), "old state", id="three vertices"),
        pytest.param(single(ALONE), "old state", id="too many vertices"),
        pytest.param(single(IDLE), "old state", id="an arrival passed over"),
        pytest.param(single(ALONE, [[0, 0]] * 2, "a"), "old state", id="lone step again"),
        pytest.param(single(names="aa"), "names", id="two names collapse"),
        pytest.param(single(names=["1", 1]), "names", id="name is no text"),
        pytest.param([head(), {"names": "ab"}], "names", id="names are no list"),
        pytest.param([*single(), {"names": ["a"]}], "names", id="name again later"),
        pytest.param([*single(), {"names": ["c"]}], "end", id="idle vertex"),
        pytest.param([*single(), {**ALONE, "transition": 1}], "index", id="idle transition"),
        pytest.param([head(), ALONE, *single()[1:]], "index", id="replaced unused"),
        pytest.param([*single(), FIRST], "index", id="replacement unused"),
        pytest.param([*single(), head(ratio="1")], "record", id="second claim"),
        pytest.param([*single(), {"comment": "x"}], "record", id="unknown line"),
        pytest.param(single({**FIRST, "goal": "0"}), "record", id="a goal of its own"),
        pytest.param([head(), lemma(), lemma(), *single()[1:]], "lemma", id="lemma twice"),
        pytest.param([head(), {"lemma": {}}, *single()[1:]], "witness", id="empty justification"),
        pytest.param([head(), lemma("water-level"), *single()[1:]], "witness", id="other lemma"),
        pytest.param(single(ratio="0.717772"), "alpha + beta >= ratio", id="ratio rounded up"),
    ],
)
def test_structure(records, condition):
    assert reason(records) == condition


@pytest.mark.parametrize("key", ["old", "new", "beta", "delta_p", "delta_d"])
def test_a_transition_needs_every_part(key):
    assert reason(single({k: v for k, v in FIRST.items() if k != key})) == "record"


@pytest.mark.parametrize(
    ("change", "condition"),
    [
        ({"old": [FRESH] * 3, "new": [ONE] * 3}, "state"),
        ({"old": 5}, "state"),
        ({"new": [ONE]}, "state"),
        ({"new": [ONE, 5]}, "state"),
        ({"new": [ONE, ONE[:2]]}, "state"),
        ({"new": [ONE, [*ONE, None]]}, "state"),
        ({"new": [ONE, [True, *ONE[1:]]]}, "state"),
        ({"new": [ONE, [1, 0, "0"]]}, "state"),
        ({"new": [ONE, [1, "0", 0]]}, "state"),
        ({"new": [ONE, [81, *ONE[1:]]]}, "state"),
        ({"new": [ONE, [-1, *ONE[1:]]]}, "state"),
        ({"new": [ONE, [1, None, "0"]]}, "state"),
        ({"new": [ONE, [2, *ONE[1:]]]}, "level"),
        ({"new": [["sure", *ONE[1:]], ONE]}, "level"),
        ({"delta_p": "1 + 1e-99"}, "delta_p"),
        ({"delta_p": "1 - 1e-99"}, "delta_p"),
        ({"delta_p": ["0", "2"]}, "delta_p"),
        ({"delta_d": "1 - 1e-99"}, "delta_d"),
        ({"new": [ONE, [1, "1 - eta", "1"]]}, "least beta"),
        ({"new": [[1, "1 - eta", None], ONE]}, "least beta"),
    ],
)
def test_transitions(change, condition):
    failure = judge(single(FIRST | change)).failure
    assert (failure.condition, failure.line) == (condition, 3)


def test_a_state_must_be_the_one_that_was_reached():
    for state in [0, "1/4", None], [0, "0", "1"]:
        move = transition([state, FRESH], [ONE] * 2, "2*eta - 1", "1", f"1 - {state[1]}")
        assert reason(single(move)) == "old state"


@pytest.mark.parametrize(
    ("alphas", "beta", "condition", "neighbor"),
    [
        (["eta", "eta"], "-1/2", "beta >= 0", None),
        (["0", "-1e-40"], "1", "alpha does not fall", 1),
        (["-1e-40", "0"], "1", "alpha does not fall", 0),
        (["1 - eta", "1 - eta + 1e-40"], "2*eta - 1", "delta_p >= delta_d", None),
        (["1 - eta", "1 - eta - 1e-40"], "2*eta - 1", "alpha + beta >= ratio", 1),
        (["1 - eta - 1e-40", "1 - eta"], "2*eta - 1", "alpha + beta >= ratio", 0),
    ],
)
def test_each_inequality_by_a_hair(alphas, beta, condition, neighbor):
    fine = {"neighbors": ["x", "y"], "alpha": "0", "beta": "1"}
    bad = {"neighbors": ["a", "b"], "alpha": alphas, "beta": beta}
    failure = judge(emitted([fine, bad, bad | {"neighbors": ["c", "d"]}])).failure
    assert (failure.condition, failure.fault.neighbor) == (condition, neighbor)
    assert (failure.step, failure.line) == (2, 5)
    assert failure.fault.left.high < failure.fault.right.low


def test_steps_are_counted_across_blocks():
    records = single(names="abcd", steps=[[0, 1, 0]])
    failure = judge([*records, {"steps": [[2, 3, 0], [2, 3, 0]]}]).failure
    assert (failure.step, failure.line) == (3, 5)


def test_a_transition_number_may_be_used_again():
    records = [*single(names="abc", steps=[[0, 1, 0]]), ALONE, {"steps": [[2, 0]]}]
    assert str(judge(records).dual) == "1 + eta"


def test_the_first_failure_is_kept_when_a_worse_one_follows():
    outcome = judge([*single(ratio="1"), {"steps": [[0, 1, 0]]}])
    assert (outcome.failure.step, outcome.primal, outcome.miss) == (1, None, 0)


@pytest.mark.parametrize(
    "wrong", [{"arrivals": 2}, {"arrivals": True}, {"offline": 3}, {"sha256": ""}]
)
def test_the_last_line_must_be_right(wrong):
    assert reason(seal(single(), **wrong)) == "end"


def test_nothing_may_be_missing_or_follow():
    whole = seal(emitted(words("ab cd bd")))
    lines = whole.splitlines(keepends=True)
    for count in range(1, len(lines)):
        failure = judge(b"".join(lines[:count])).failure
        assert (failure.condition, failure.line) == ("end", count)
    for tail in b"x", lines[-1], b'{"steps": [[0, 1, 0]]}':
        assert "text follows" in judge(whole + tail).failure.detail
        assert judge(whole + tail).certified_ratio is None
    assert reason(whole.replace(b'"a"', b'"z"')) == "end"


def test_the_lemma_is_that_of_the_first_line():
    checker = start([json.dumps(head("water-level")).encode()])
    assert checker.lemma_names()[:2] == ["low: x >= 1/2", "low: beta >= 0"]


def test_asking_how_it_would_end_changes_nothing():
    records = [*single(names="abcd", steps=[[0, 1, 0]]), {"steps": [[2, 3, 0]]}]
    *body, last = seal(records).splitlines()
    checker = start(body[:1])
    for line in body[1:-1]:
        checker.feed(line)
    assert "in no step" in checker.outcome_if_ended_by(last).failure.detail
    checker.feed(body[-1])
    for _ in range(2):
        outcome = checker.outcome_if_ended_by(last)
        assert (outcome.failure, str(outcome.dual)) == (None, "2")
    assert checker.outcome().failure.condition == "end"


def test_the_tail_of_a_long_line_is_not_read_as_a_line():
    lines = seal(single()).splitlines(keepends=True)
    assert reason(b"".join([lines[0].rjust(2**22), *lines[1:]])) is None
    with pytest.raises(CertifyError, match="line 1: the line is longer"):
        judge(b" " * (2**22 + 1) + b"".join(lines))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\n\n", "empty"),
        (b"a b\n", "line 1: this is not a whole JSON object"),
        (b"[]\n", "not a whole JSON object"),
        (b"\xff\n", "not a whole JSON object"),
        (b"[" * 100_000, "line 1: the nesting is past the limit of 100 levels"),
        (b'{"version": ' + b"1" * 5000 + b"}", "not a whole JSON object"),
        (b'{"neighbors": []}', "not a certificate"),
        (seal(single())[:-10], "line 5: this is not a whole"),
        (seal(single()).replace(b'"ratio"', b'"ratio": "1", "ratio"'), "appears twice"),
        (seal(single(steps=[[0, 1.0, 0]])), "is a float"),
        (seal(single(steps=[[0, float("nan"), 0]])), "is a float"),
        (seal([head() | {"version": 4}]), "version 4"),
        (seal([head() | {"version": True}]), "version True"),
        (seal([head() | {"trust": "me"}]), "the first line needs"),
        (seal([head(algorithm=["half-half"])]), "algorithm"),
        (seal(single(ratio="-1e-9")), "negative"),
        (seal(single(tolerance="-1e-9")), "negative"),
        (seal(single(FIRST | {"beta": "1/0"})), "line 3: '1/0' divides by zero"),
        (seal(single(FIRST | {"beta": ["0", "1"]})), "written as text"),
        (seal(single(FIRST | {"delta_p": ["1", "1", "5"]})), "written as text"),
        (seal(single(FIRST | {"delta_p": 1})), "written as text"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_unreadable(content, cause):
    with pytest.raises(CertifyError, match=cause):
        judge(content)


def test_the_limit_on_a_name():
    assert reason(single(names=["a", "b" * 1000])) is None
    with pytest.raises(CertifyError, match="line 2: a name is past the limit of 1000"):
        judge(single(names=["a", "b" * 1001]))


@pytest.mark.parametrize(("start", "end"), [(b"[", b"]"), (b'{"k":', b"}"), (b"[[],{},", b"]")])
def test_nesting_has_one_limit_on_every_python(start, end):
    def nested(depth):
        innermost = rb'["\"[[{{", "\\"]'
        return start * (depth - 1) + innermost + end * (depth - 1)

    refuse_deep(nested(100))
    for depth in 101, 990, 100_000:
        with pytest.raises(CertifyError, match="the nesting is past the limit of 100 levels"):
            refuse_deep(nested(depth))


def test_only_open_brackets_outside_strings_are_nesting():
    for text in b"[" * 100, b"[]," * 200, b"[[[]]]" * 200, b'"' + b"[" * 200:
        assert refuse_deep(text) is None
    for text in b"[" * 101, b"[{" * 50 + b"[", b"[[]]" * 9 + b"{" * 101, b'"\\\\"' + b"[" * 101:
        with pytest.raises(CertifyError, match="nesting"):
            refuse_deep(text)


def test_a_value_that_is_closed_leaves_the_depth_as_it_was():
    closed = b"[" * 9 + b"]" * 9
    assert refuse_deep(closed + b"[" * 100) is None
    with pytest.raises(CertifyError, match="nesting"):
        refuse_deep(closed + b"[" * 101)


@pytest.mark.parametrize("place", ["ratio", "tolerance", "beta", "delta_p", "alpha", "least beta"])
def test_the_length_of_a_stated_number(place):
    def padded(length):
        records = single(transition([FRESH] * 2, [ONE[:], ONE[:]], "2*eta - 1", "1", "1"))
        holder, key = (records[0] if place in records[0] else records[2]), place
        if place not in holder:
            holder, key = records[2]["new"][0], 1 if place == "alpha" else 2
        holder[key] = holder[key].rjust(length)
        return records

    limit = 30_000 if place in ("ratio", "tolerance") else 100_000
    assert reason(padded(limit)) is None
    with pytest.raises(CertifyError, match=f"longer than the limit of {limit} characters"):
        judge(padded(limit + 1))


def test_a_short_trace_carries_no_lemma():
    assert not having(emitted(path(80)), "lemma")
    assert having(emitted(path(81)), "lemma")
