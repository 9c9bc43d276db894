"""`--steps`: both inequalities on each row, in every format, from an audit or a certificate."""

import copy
import csv
import dataclasses
import errno
import io
import json
import pickle
import random
import re
import sys
import tempfile
import tracemalloc
from fractions import Fraction

import forge
import odd
import oracle
import pytest
from wcwidth import wcswidth

import certify
from certify.cli import main
from certify.files import temporary
from certify.producers import level_producer
from certify.report import grid

ALGORITHMS = {"half-half": oracle.ETA, "water-level": Fraction(3, 4)}
FIVE = "a b\nc d\nb d\nd e\na b\n"
# Step 1 spends less than it may, and no step fails before the third.
THRIFTY = [
    {"neighbors": ["a", "b"], "alpha": "1/4", "beta": "eta - 1/4"},
    {"neighbors": ["c", "d"], "alpha": "1 - eta", "beta": "2*eta - 1"},
    {"neighbors": ["b", "d"], "alpha": "11/4 - 3*eta", "beta": "4*eta - 11/4"},
]


def table_of(ran):
    return ran.out.partition("\n\n")[0].splitlines()


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    "arrivals", [*map(oracle.instance, range(12)), [*oracle.path(90), ("v90",), ("v85", "w")]]
)
def test_the_margins_are_the_oracles(arrivals, algorithm):
    steps = certify.audit(arrivals, algorithm=algorithm, steps="all").steps
    held = {}
    for step, (gain, cost, alpha, beta) in zip(
        steps, oracle.replay(arrivals, algorithm), strict=True
    ):
        assert (step.holds, step.failed) == (True, [])
        assert oracle.encloses(step.slack, gain - cost)
        assert step.slack >= 0
        for name, old in zip(step.neighbors, step.old_alpha, strict=True):
            assert oracle.encloses(old, held.get(name, 0))
            held[name] = alpha
        if step.neighbors:
            assert oracle.encloses(step.cover, alpha + beta - ALGORITHMS[algorithm])
        else:
            assert step.cover is None


def test_a_row_shows_both_inequalities(cli, write):
    titles, _, row = table_of(cli("audit", write(FIVE), "--steps", "5-5"))
    assert " ".join(titles.split()) == (
        "step neighbours case levels ΔP ≥ ΔD margin α + β ≥ η margin holds"
    )
    assert " ".join(row.split()) == (
        "5 a, b base 1,3 → 5 0.562500 ≥ 0.556629 +0.005871 0.717772 ≥ η 0 yes"
    )
    exact = table_of(cli("audit", write(FIVE), "--steps", "5-5", "--exact"))[2]
    assert " ".join(exact.split()) == "5 a b base 1,3 → 5 9/16 6η - 15/4 η η 0 yes"


def test_the_cover_is_that_of_the_weakest_edge():
    log = [{"neighbors": ["a", "b"], "alpha": ["0.3", "0.1"], "beta": "0.5"}]
    (step,) = certify.audit(log, ratio="0.7", steps=1).steps
    assert (step.cover, step.slack) == (Fraction(-1, 10), Fraction(1, 10))
    assert (step.holds, step.failed) == (False, ["alpha + beta >= ratio"])


def test_every_failing_row_is_marked(cli, write):
    trace = write("i1,i2,matched\na,b,a\na,c,a\nd,e,d\nf,g,\nh,i,i\n")
    ran = cli("audit", trace, "--steps", "all")
    marks = [line.split()[-1] for line in table_of(ran) if line[0].isdigit()]
    assert (ran.code, marks) == (1, ["yes", "FAILS", "yes", "FAILS", "yes"])
    assert re.match(r" +\^ .*taken", table_of(ran)[4])
    rows = list(csv.DictReader(io.StringIO(cli("audit", trace, "--format", "csv").out)))
    assert [row["holds"] for row in rows] == ["true", "false", "true", "false", "true"]
    assert rows[3]["failed"] == "a free neighbour is taken"


def test_each_wrong_flow_is_marked_and_the_verdict_stays_the_same():
    flows = [("ab", "1/2", "1/2"), ("cd", "1/4", "1/4"), ("ef", "1/2", "1/2"), ("gh", "1", "0")]
    log = [{"neighbors": list(names), "flow": flow} for names, *flow in flows]
    result = certify.audit(log, steps="all")
    assert [step.holds for step in result.steps] == [True, False, True, False]
    assert dataclasses.replace(result, steps=None).to_json() == certify.audit(log).to_json()


def test_a_tiny_miss_is_visible_and_a_tolerated_one_is_starred(cli, write):
    trace = write('{"neighbors": ["a", "b"], "alpha": "1 - eta", "beta": "2*eta - 1 - 1e-40"}')
    refuted = table_of(cli("audit", trace, "--steps", 1, "--tolerance", 0))
    assert refuted[2].split()[-5:] == ["0.717772", "<", "η", "-1.0e-40", "FAILS"]
    tolerated = table_of(cli("audit", trace, "--steps", 1, "--tolerance", "1e-30"))
    assert tolerated[2].endswith("-1.0e-40  yes*")
    assert tolerated[3].startswith("*") and "tolerance" in tolerated[3]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("wild", [None, "-9.99e1400", "1e-1400", "-12345.678", "-99.9999999"])
def test_the_rows_fit_100_columns(cli, write, algorithm, wild):
    duals = {} if wild is None else {"beta": wild}
    log = [{"neighbors": names, **duals} for names in [*odd.ARRIVALS, ("東" * 60, "京" * 60)]]
    options = ["--algorithm", algorithm, "--ratio", "0.70001", "--steps", "all"]
    lines = table_of(cli("audit", write(json.dumps(log)), *options))
    assert sum(line[0].isdigit() for line in lines) == len(log)
    assert max(map(wcswidth, lines)) <= 100
    assert any(re.match(r"R\b.*0\.70001\b", line) for line in lines)


def test_streamed_json_is_the_librarys(cli, write):
    log = [{"neighbors": names, "matched": None} for names in odd.ARRIVALS]
    for trace in write(json.dumps(odd.ARRIVALS), "bare"), write(json.dumps(log), "wrong"):
        for steps in "all", "3-7", "500-600":
            ran = cli("audit", trace, "--steps", steps, "--explain", 2, "--json")
            assert ran.json == certify.audit(trace, steps=steps, explain=2).to_json()


def test_an_error_late_in_the_trace_leaves_no_half_table(cli, write):
    trace = write('{"neighbors": ["a", "b"]}\n' * 5000 + '{"neighbors": ["a", "b", "c"]}\n')
    assert cli("audit", trace, "--format", "csv")[:2] == (2, "")
    assert cli("audit", trace, "--steps", "all", "--json").json["verdict"] == "error"


def test_a_full_temporary_folder_is_named(cli, write, monkeypatch, tmp_path):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(temporary, "IN_MEMORY", 10)
    monkeypatch.setattr(tempfile, "TemporaryFile", full)
    ran = cli("audit", write(FIVE), "--steps", "all", "--certificate", tmp_path / "proof")
    assert (ran.code, ran.out, (tmp_path / "proof").exists()) == (2, "", False)
    assert "TMPDIR" in ran.err and "No space left on device" in ran.err


def test_steps_stay_right_when_transitions_are_numbered_afresh(monkeypatch, tmp_path):
    monkeypatch.setattr(level_producer, "MAX_TRANSITIONS", 4100)
    log = [{"neighbors": [], "beta": f"{i % 50 + i // 4096}/100"} for i in range(9000)]
    path = tmp_path / "proof.jsonl"
    options = {"tolerance": 1, "ratio": "1e-6", "certificate": path, "steps": "4000-9000"}
    audited = certify.audit([*log, {"neighbors": ["a"], "beta": 1}], **options)
    for result in audited, certify.check(path, steps="4000-9000"):
        assert [step.beta for step in result.steps] == [Fraction(r["beta"]) for r in log[3999:]]


@pytest.mark.parametrize("form", ["plain", "csv", "json", "markdown"])
def test_memory_does_not_grow_with_the_steps(write, monkeypatch, tmp_path, form):
    monkeypatch.setattr(temporary, "IN_MEMORY", 1000)
    monkeypatch.setattr(grid, "ROWS_AT_ONCE", 500)
    peaks = []
    for arrivals in 100, 8200, 16_400:  # the first run fills the caches
        trace = write("a b\n" * arrivals)
        with open(tmp_path / "out", "w") as output:
            monkeypatch.setattr(sys, "stdout", output)
            tracemalloc.start()
            assert main(["audit", str(trace), "--steps", "all", "--format", form]) == 0
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        assert (tmp_path / "out").read_text().count("\n") > arrivals
    assert peaks[2] < peaks[1] + 100 * 8200  # a Step takes over 1,000 bytes


@pytest.mark.parametrize(("form", "titles"), [("plain", 3), ("markdown", 1)])
@pytest.mark.parametrize("more", [[], ["--exact"]])
def test_a_table_set_in_groups_has_each_row_once(cli, write, monkeypatch, form, titles, more):
    monkeypatch.setattr(grid, "ROWS_AT_ONCE", 2)
    lines = table_of(cli("audit", write(FIVE), "--steps", "all", "--format", form, *more))
    starts = [line.strip("| ").split()[0] for line in lines]
    assert [start for start in starts if start.isdigit()] == list("12345")
    assert starts.count("step") == titles


@pytest.mark.parametrize("form", ["plain", "markdown", "latex", "csv"])
def test_steps_past_the_end_give_a_table_with_no_rows(cli, write, form):
    ran = cli("audit", write(FIVE), "--steps", "8-9", "--format", form)
    assert (ran.code, "holds" in ran.out, "past the last step" in ran.err) == (0, True, True)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_certificate_alone_gives_the_same_steps(cli, odd_trace, tmp_path, algorithm):
    path = tmp_path / "proof.jsonl"
    options = ["--algorithm", algorithm, "--certificate", path]
    audited = cli("audit", odd_trace, *options, "--steps", "all", "--json").json["steps"]
    checked = cli("check", path, "--steps", "all", "--json").json["steps"]
    assert checked == certify.check(path, steps="all").to_json()["steps"]
    assert [step | {"line": 0} for step in checked] == [step | {"line": 0} for step in audited]
    assert table_of(cli("check", path, "--steps", "80-99")) == table_of(
        cli("audit", odd_trace, *options, "--steps", "80-99")
    )


def test_a_failing_certificate_marks_its_step_and_names_the_departure(write):
    result = certify.check(write(forge.seal(forge.emitted(THRIFTY))), steps="all")
    assert [step.holds for step in result.steps] == [True, True, False]
    assert (result.first_failure.step, result.first_failure.left_rule_at) == (3, 1)


def test_a_broken_certificate_shows_the_steps_before_the_break(cli, write):
    records = forge.emitted(oracle.words("ab cd bd de"))
    records[-1]["steps"][2][0] = 4
    path = write(forge.seal(records))
    ran = cli("check", path, "--steps", "all", "--explain", 4, "--json")
    assert (ran.code, [step["step"] for step in ran.json["steps"]]) == (1, [1, 2])
    assert "worked_step" not in ran.json and "step 4" in ran.err


def test_the_first_departure_from_the_rule_is_named(cli, write):
    trace = write(json.dumps(THRIFTY))
    failure = cli("audit", trace, "--json").json["first_failure"]
    assert (failure["step"], failure["left_rule_at"]) == (3, 1)
    out = cli("audit", trace).out
    assert re.search(r"(?s)REFUTED.*step 3.*step 1, line 1.*α = 1/4 \(0\.250000000\)", out)


def float_log(arrivals, places=None):
    def written(value):
        return float(value) if places is None else f"{float(value):.{places}f}"

    steps = zip(arrivals, oracle.replay(arrivals), strict=True)
    return [{"neighbors": a, "alpha": written(s[2]), "beta": written(s[3])} for a, s in steps]


@pytest.mark.parametrize("places", [None, 6, 4])
def test_rounding_is_no_departure(places):
    log = float_log(oracle.words("ab cd ef gh bd fh dh"), places)
    assert certify.audit(log, tolerance=0).first_failure.left_rule_at is None
    log[4]["alpha"], log[4]["beta"] = 0.55, 0.17
    failure = certify.audit(log, tolerance="3e-4").first_failure
    assert (failure.step, failure.left_rule_at) == (7, 5)


@pytest.mark.parametrize(
    ("algorithm", "alpha", "beta"),
    [
        ("half-half", "0.285", "0.433"),
        ("water-level", "0.2499", "0.5"),
        ("water-level", "0.25", "0.499"),
    ],
)
def test_what_no_rounding_gives_is_a_departure(algorithm, alpha, beta):
    log = [{"neighbors": ["a", "b"], "alpha": alpha, "beta": beta}]
    assert certify.audit(log, algorithm=algorithm).first_failure.left_rule_at == 1


def test_the_rule_for_a_lower_ratio_is_no_departure():
    log = [{"neighbors": ["a", "b"], "alpha": a, "beta": b} for a, b in [(0.3, 0.4), (0.7, 0.1)]]
    result = certify.audit(log, ratio="0.7", explain=1)
    assert (result.first_failure.step, result.first_failure.left_rule_at) == (2, 2)
    assert re.search(r"paper's, for the ratio", str(result.worked_step))


@pytest.mark.parametrize("logged", [{"flow": [0.45, 0.45]}, {"x": 0.45}, {"delta_p": 0.95}])
def test_a_logged_value_that_needs_the_tolerance_is_starred(cli, write, logged):
    trace = write(json.dumps({"neighbors": ["a", "b"], **logged}))
    ran = cli("audit", trace, "--tolerance", "0.1", "--steps", 1, "--explain", 1)
    assert table_of(ran)[2].endswith("yes*")
    assert re.search(r"Result.*tolerance.*0\.100000", ran.out)


@pytest.mark.parametrize("form", ["plain", "markdown", "latex"])
def test_a_table_never_hides_why_the_verdict_is_refuted(cli, write, form):
    trace = write("i1,i2,matched\na,b,a\na,c,a\n")
    assert "taken" in cli("audit", trace, "--steps", 2, "--format", form).out.split("trace")[0]
    table = cli("audit", trace, "--steps", 1, "--format", form).out.split("trace")[0]
    assert re.search(r"REFUTED.*step 2", table)


def test_chosen_digits(cli, write):
    row = table_of(cli("audit", write(FIVE), "--steps", "5-5", "--digits", 3))[2]
    assert row.split()[7:11] == ["0.562", "≥", "0.557", "+0.006"]


def test_a_step_has_only_its_fields_and_survives_a_copy():
    (step,) = certify.audit([("a", "b")], steps=1).steps
    assert certify.Step(**vars(step)) == step
    for twin in copy.deepcopy(step), pickle.loads(pickle.dumps(step)):
        assert (twin, str(twin.explain())) == (step, str(step.explain()))


def test_a_run_of_ranking_is_not_called_half_halfs(cli, write):
    rank, free, log = random.Random(1).sample(range(9), 9), set(range(9)), []
    for pair in (0, 1), (2, 3), (1, 3), (4, 5), (5, 6), (0, 8):
        choice = min(free.intersection(pair), key=rank.index, default=None)
        free.discard(choice)
        log.append({"neighbors": pair, "matched": choice})
    trace = write(json.dumps(log))
    assert "Half-Half could have made your decisions" in cli("audit", trace).out
    assert (
        "that your program is Half-Half" in cli("audit", trace, "--json").json["basis"]["not_shown"]
    )


@pytest.mark.parametrize("form", ["plain", "markdown", "latex"])
def test_each_failing_row_says_why_unless_it_shows_that(cli, write, form):
    trace = write("i1,i2,matched\na,b,a\n" + "a,c,a\n" * 5)
    assert cli("audit", trace, "--steps", "all", "--format", form).out.count("already") == 5
    options = ["--ratio", "0.8", "--steps", "all", "--format", form]
    assert cli("audit", write(FIVE), *options, "--exact").out.count("ratio") >= 5


@pytest.mark.parametrize("fit", ["article", "column", "slide"])
def test_names_that_differ_at_their_ends_stay_apart_in_latex(fit):
    pairs = [("w" * 50 + "1", "w" * 50 + "2"), ("東京", "東北"), ("worker_0001", "worker_0002")]
    text = certify.audit(pairs, steps="all").steps.table().render(fit=fit)
    rows = [line.split(" & ") for line in text.splitlines() if line[0].isdigit()]
    assert [row[1] != row[2] for row in rows] == [True] * 3


def test_a_step_that_fails_only_by_citing_the_lemma_says_so():
    steps = certify.audit(
        oracle.path(82), algorithm="water-level", ratio="0.8", steps="82-82"
    ).steps
    assert (steps[0].holds, steps[0].failed) == (False, [])
    assert "cites the lemma" in str(steps.table()) and "FAILS: it cites" in str(steps[0].explain())
