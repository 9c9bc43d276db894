"""Water-Level above degree 2: the audit, its certificate, `run` and the Auditor."""

import json
import re
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import oracle
import pytest
from forge import seal
from shell import sh

import certify
from certify.algorithms.scaled_water_level import ScaledWaterLevel
from certify.instances import optimum_any_degree
from certify.traces.model import BATCH

pytestmark = pytest.mark.usefixtures("desk")
SAMPLES = Path(__file__).parents[1] / "samples"
ABOUT_THE_TRACE = "the certificate is about the trace"
HARD = oracle.words("abc def ghi bdi ceh d e i h")  # for d = 3, with two phases
NEAR = Fraction(1, 10**20)
WATER = "--algorithm", "water-level"


def audit(arrivals, **options):
    return certify.audit(arrivals, algorithm="water-level", **options)


def save(arrivals, name="wide"):
    Path(name).write_text("".join(json.dumps(arrival) + "\n" for arrival in arrivals))
    return name


def records(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()[:-1]]


def test_the_hard_instance_gives_exactly_19_27(cli):
    result = cli("audit", save(HARD), *WATER, "--certificate", "proof", "--json").json
    found = [result[key]["exact"] for key in ("ratio", "certified_ratio", "primal", "largest_miss")]
    assert found == ["19/27", "19/27", "19/3", "0"]
    assert (result["degree"], result["optimum"], result["warnings"]) == (3, 9, [])
    assert cli("check", "proof", "--ratio", "19/27").code == 0
    assert cli("check", "proof", "--ratio", result["ratio"]["decimal"]).code == 0
    assert cli("check", "proof", "--ratio", "0.70371").code == 1


@pytest.mark.parametrize("degree", [3, 4, 5, 7, 11, 12, 13, 17, 41])
def test_every_step_is_that_of_exact_fractions(degree):
    arrivals = oracle.wide_instance(degree, degree, arrivals=30 if degree < 20 else 12)
    result = audit(arrivals, steps="all")
    assert (result.verified, result.degree, result.warnings) == (True, degree, [])
    assert result.optimum == oracle.optimum(arrivals)
    assert 0 <= oracle.gamma(degree) - oracle.value(result.ratio) < Fraction(1, 10**12)
    assert len(result.ratio.exact) < 30
    exact_steps = list(oracle.water_level(arrivals, degree))
    for step, (flows, alphas, beta) in zip(result.steps, exact_steps, strict=True):
        pairs = zip([*step.flow, *step.alpha, step.beta], [*flows, *alphas, beta], strict=True)
        assert all(abs(oracle.value(found) - truth) < NEAR for found, truth in pairs)
        assert (step.holds, step.slack, step.levels, step.x) == (True, 0, [], None)
    poured = sum(sum(flows) for flows, _, _ in exact_steps)
    assert abs(oracle.value(result.primal) - poured) < NEAR


def test_rounding_lowers_the_ratio_by_a_hair_and_gets_no_warning(cli):
    ran = cli("audit", save([[*range(11)]] * 2), *WATER, "--certificate", "proof", "--steps", "all")
    assert "P ≥ 0.6495061005186·OPT" in ran.out
    assert re.search(r"(?m)yes\*$", ran.out) and re.search(r"(?m)^\* .*rounding", ran.out)
    assert (ran.code, ran.err, cli("check", "proof").err, sh("kernel proof").stderr) == (
        0,
        "",
        "",
        "",
    )


def test_a_whole_unit_is_poured_even_if_it_cannot_be_shared_evenly():
    rule = ScaledWaterLevel(3)
    rule.loads, rule.alphas = [1, 0, 0], [0, 0, 0]
    ((_, flows, alphas, beta),) = rule.steps([(0, 1, 2)], 3)
    assert (sum(flows), rule.loads) == (rule.scale, [rule.scale // 3 + 1, *[rule.scale // 3] * 2])
    assert 0 <= oracle.gamma(3) * rule.scale - (min(alphas) + beta) <= 3


def test_neighbours_need_not_end_at_one_level():
    arrivals = [tuple("abcdefghij")] * 9 + [("x", "y", "a")]
    assert audit(arrivals, steps="10-10").steps[0].new_x == [0.5, 0.5, Fraction(9, 10)]


def test_degree_2_keeps_version_1():
    result = audit(oracle.words("ab bc a"), certificate="proof")
    assert (records("proof")[0]["version"], result.degree, result.ratio) == (1, 2, 0.75)
    result = audit(oracle.words("ab bc a"), certificate="proof", degree=3)
    assert (records("proof")[0]["version"], result.ratio) == (2, Fraction(19, 27))
    assert (certify.check("proof").degree, certify.check("good").degree) == (3, 2)


def test_the_degree_is_found_in_a_first_pass_also_on_a_pipe():
    save([[i, i + 1] for i in range(2 * BATCH)] + [[0, 1, 2, 3]])
    piped = json.loads(sh("cat wide | certify audit - --algorithm water-level --json").stdout)
    assert (piped["degree"], piped["ratio"]["exact"]) == (4, "175/256")
    told = []
    assert audit("wide", progress=told.append).arrivals == piped["arrivals"] == 2 * BATCH + 1
    assert sum(told) == Path("wide").stat().st_size


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], r"line 1\b.*'a', 'b', 'c'.*Half-Half"),
        ([], "--algorithm water-level"),
        (["--degree", "3"], r"--degree.*\b3\b.*Half-Half"),
        ([*WATER, "--degree", "2"], r"line 1\b.*degree.*\b2\b"),
        ([*WATER, "--degree", "1"], r"--degree.*\b2\b.*30000"),
        ([*WATER, "--degree", "30001"], "--degree.*30000"),
    ],
)
@pytest.mark.parametrize("command", ["audit", "run"])
def test_what_is_refused(cli, command, options, cause):
    ran = cli(command, save(HARD), *options)
    assert (ran.code, ran.out) == (2, "")
    assert re.search(cause, ran.err)


@pytest.mark.parametrize("degree", [2.5, "3", True])
def test_a_degree_is_an_integer(degree):
    with pytest.raises(certify.CertifyError, match=f"--degree.*{degree!r}"):
        audit(HARD, degree=degree)


def test_every_source_gives_the_same(cli):
    edges = [(f"j{j}", name) for j, arrival in enumerate(HARD) for name in arrival]
    Path("lists").write_text("".join(" ".join(arrival) + "\n" for arrival in HARD))
    Path("edges").write_text("".join(f"{j} {name}\n" for j, name in edges))
    numbered = "".join(f"{int(j[1:]) + 1} {ord(name) - 96}\n" for j, name in edges)
    Path("konect").write_text("% bip unweighted\n" + numbered)
    banner = f"%%MatrixMarket matrix coordinate pattern general\n9 10 {len(edges)}\n"
    Path("matrix").write_text(banner + numbered)
    for source in "lists --layout lists", "edges --layout edges", "konect", "matrix":
        shown = "--steps", "all", "--picture", "a.svg", "--certificate", "proof"
        result = cli("audit", *source.split(), *WATER, "--json", *shown).json
        assert (result["primal"]["exact"], result["optimum"]) == ("19/3", 9)
        assert cli("check", "proof", "--trace", *source.split()).code == 0
    graph = nx.Graph(edges)
    assert audit(graph, order=[f"j{j}" for j in range(9)]).primal == Fraction(19, 3)


def test_one_arrival_of_degree_10_000(cli):
    save([list(range(10_000)), [1, 2], [2]])
    shown = "--explain", "1", "--steps", "all", "--picture", "a.svg", "--report", "page"
    ran = cli("audit", "wide", *WATER, "--certificate", "proof", *shown)
    assert (ran.code, "P ≥ 0.632138953567·OPT" in ran.out) == (0, True)
    assert len(set(re.findall(r"'(\d+)'", ran.out))) == 10_000 > len(ran.out) / 10
    assert Path("page").stat().st_size < 400_000
    assert re.search(r"\b24 [a-z ]+10,000", Path("a.svg").read_text())
    assert cli("check", "proof", "--trace", "wide").code == 0


def test_a_batch_that_is_too_long_for_one_line():
    result = audit([range(i, i + 100) for i in range(1000)], certificate="proof")
    assert sum("steps" in record for record in records("proof")) == 4
    assert certify.check("proof").primal == result.primal


def test_a_ratio_that_is_too_high_is_explained_also_in_a_later_batch():
    arrivals = [(f"p{i}",) for i in range(BATCH)] + [("p1", "x", "y")]
    arrivals[1] = ("p1", "p2", "p3")
    failure = audit(arrivals, ratio="0.71").first_failure
    assert (failure.step, failure.condition) == (2, "alpha + beta >= ratio")
    assert re.search(r"degree 3.*19/27", failure.explanation[2])
    late = [{"neighbors": ["a", "b", "c"]}] + [{"neighbors": []}] * BATCH
    late.append({"neighbors": ["a", "d"], "x": {"a": "1/2"}})
    failure = audit(late).first_failure
    assert (failure.step, failure.condition) == (BATCH + 2, "x follows the rule")
    assert re.search(r"'a'.*x = 1/3", failure.explanation[0])
    assert re.search(r"'a'.*1/2.*2/3", failure.cause)


def test_check_speaks_of_these_flows_until_they_are_replayed(cli):
    audit(save(HARD), certificate="proof")
    alone, replayed = cli("check", "proof"), cli("check", "proof", "--trace", "wide")
    assert re.search(r"VERIFIED.*flows.*P ≥ 19/27·OPT", alone.out)
    assert "Water-Level" not in alone.out + cli("check", "proof", "--explain", "2").out
    assert re.search(r"VERIFIED.*Water-Level.*P ≥ 19/27·OPT", replayed.out)
    assert certify.check("proof").algorithm == "custom"
    assert certify.check("proof", trace=[each[::-1] for each in HARD]).algorithm == "water-level"
    assert re.match(r"verified.*flows.*P >= \(19/27\) \* OPT", sh("kernel proof").stdout)


@pytest.mark.parametrize(
    "changes", [{}, {"scale": 2}, {"degree": None}, {"algorithm": "half-half"}]
)
def test_greedy_flows_do_not_pass_for_water_level(cli, changes):
    audit(save([["a", "b", "c"]]), certificate="proof", ratio="1/2")
    first, names, _ = records("proof")
    one = (first := first | changes)["scale"]
    steps = {"steps": [[[0, 1, 2], [one, 0, 0], [one // 2, 0, 0], one // 2]]}
    Path("forged").write_bytes(seal([first, names, steps]))
    assert certify.check("forged", ratio="1/2").verified
    result = certify.check("forged", trace="wide", ratio="1/2")
    assert (result.verified, result.algorithm) == (False, "custom")
    assert (result.first_failure.step, result.first_failure.condition) == (1, ABOUT_THE_TRACE)
    if not changes:
        assert cli("check", "forged").code == sh("kernel forged").returncode == 1


@pytest.mark.parametrize(
    ("trace", "step"),
    [
        (HARD[:-1], len(HARD)),
        ([*HARD, ("a",)], len(HARD) + 1),
        ([("a", "b"), *HARD[1:]], 1),
        ([{"neighbors": each, "beta": 1, "alpha": 0} for each in HARD], 1),
        ([{"neighbors": each, "matched": None} for each in HARD], 1),
    ],
)
def test_another_trace(trace, step):
    audit(HARD, certificate="proof")
    failure = certify.check("proof", trace=trace).first_failure
    assert (failure.step, failure.condition) == (step, ABOUT_THE_TRACE)


def test_version_1_still_refuses_a_trace_with_a_third_neighbour():
    with pytest.raises(certify.CertifyError, match=r"'a', 'b', 'c'.*certificate") as caught:
        certify.check("good", trace=HARD)
    assert caught.value.line == 1


def test_stored_certificates_are_still_replayed():
    """The scale and the rounding of the flows are part of the format."""
    stored = SAMPLES / "certificate-v2-water-level.jsonl"
    result = certify.check(stored, trace=SAMPLES / "trace-v1-degree-11.jsonl")
    assert (result.verified, result.algorithm, result.warnings) == (True, "water-level", [])
    scales = [ScaledWaterLevel(degree).scale for degree in (3, 5, 16, 17, 300)]
    assert scales == [6**31, 60**14, 720720**5, 12252240**4, 3603600**4]


@pytest.mark.parametrize("duals", [[], ["--duals"]])
def test_a_run_is_audited_and_checked(cli, duals):
    arrivals = oracle.wide_instance(2, 7)
    assert cli("run", save(arrivals), *WATER, *duals, "-o", "log").code == 0
    result = certify.audit("log", certificate="proof")
    assert (result.verified, result.flow_shortfall, result.matched) == (True, 0, result.primal)
    assert result.checked == {"decisions": True, "duals": "claimed" if duals else "paper"}
    assert certify.check("proof", trace="log").algorithm == "water-level"


def test_a_log_says_for_which_bound_it_was_made(cli):
    cli("run", save(oracle.path(40)), *WATER, "--degree", "3", "--duals", "-o", "log")
    result = certify.audit("log")
    assert (result.verified, result.degree, result.warnings) == (True, 3, [])
    header = {"format": "certify-trace", "algorithm": "water-level"}
    for bounds, token in ([1], "30000"), (["3"], "integer"), ([3, 4], "another"):
        with pytest.raises(certify.CertifyError, match="degree_bound") as caught:
            certify.audit([*(header | {"degree_bound": bound} for bound in bounds), ["a"]])
        assert token in caught.value.cause


def exact_log(arrivals, degree, number=str):
    steps = zip(arrivals, oracle.water_level(arrivals, degree), strict=True)
    return [
        {"neighbors": a, "flow": [*map(number, f)], "alpha": [*map(number, al)], "beta": number(b)}
        for a, (f, al, b) in steps
    ]


def test_a_log_in_exact_fractions_or_in_floats_needs_no_option():
    arrivals = oracle.wide_instance(3, 17, arrivals=40)
    result = certify.audit(exact_log(arrivals, 17))
    assert (result.verified, result.warnings) == (True, [])
    assert oracle.gamma(17) - oracle.value(result.ratio) < Fraction(1, 10**12)
    assert not certify.audit(exact_log(arrivals, 17, float), tolerance=0).verified
    result = certify.audit(exact_log(arrivals, 17, float))
    assert (result.verified, result.warnings) == (True, [])


def test_flows_that_pour_too_little_lower_the_ratio():
    log = [{"neighbors": each, "flow": [0] * len(each)} for each in HARD]
    assert certify.audit(log).first_failure.condition == "flow follows the rule"
    result = certify.audit(log, tolerance=1)
    assert (result.verified, result.ratio, len(result.warnings)) == (False, 0, 0)


def test_claimed_duals_that_fail_point_to_where_they_left_the_rule():
    log = exact_log(HARD, 3)
    log[0]["alpha"][1], log[0]["beta"] = "4/27", "15/27"
    assert certify.audit(log).verified
    log[3]["alpha"], log[3]["beta"] = ["4/27"] * 3, "1"  # valid, but it leaves too little for later
    failure = certify.audit(log).first_failure
    assert (failure.step, failure.condition, failure.left_rule_at) == (6, "delta_p >= delta_d", 4)
    assert any(re.search(r"[Ss]tep 4.*'d'.*α = 4/27", line) for line in failure.explanation)
    assert re.search(r"α = 10/27.*'b'.*β = 1/3", failure.explanation[-1])


def test_the_auditor():
    auditor = certify.Auditor("water-level", degree=3)
    for count, arrival in enumerate(HARD, 1):
        assert auditor.add(arrival).cover == 0
        assert auditor.result().optimum == oracle.optimum(HARD[:count])
    with pytest.raises(certify.CertifyError, match=r"'z'.*degree.*\b3\b"):
        auditor.add(list("wxyz"))
    assert (auditor.verified, auditor.result().ratio) == (True, Fraction(19, 27))
    for narrow in certify.Auditor(degree=2), certify.Auditor("water-level"):
        with pytest.raises(certify.CertifyError, match="'a', 'b', 'c'"):
            narrow.add(HARD[0])


def test_the_optimum_of_a_layered_graph():
    """Each layer offers two ways on, and none leads to a free vertex."""
    layers = [(2 * i + j, 2 * i + 2, 2 * i + 3) for i in range(200) for j in (0, 1)]
    arrivals = [*layers, (400,), (401,), (0, 1)]
    assert optimum_any_degree.optimum_of(arrivals) == oracle.optimum(arrivals) == 402
    assert optimum_any_degree.optimum_of([(), ()]) == 0


@pytest.mark.parametrize(
    "answer",
    [
        ([1, 0, 0], [1, 0], [1, 0]),  # the cover is larger
        ([1, 0, 0], [1, 0], [0, 0]),  # it misses an edge
        ([1, 1, 0], [1, 1], [0, 0]),  # two edges share an arrival
        ([1, 0, 1], [1, 1], [0, 0]),  # two share an offline vertex
    ],
)
def test_scipy_is_not_trusted(monkeypatch, answer):
    wrong = [np.array(part, bool) for part in answer]
    monkeypatch.setattr(optimum_any_degree, "_matching_and_cover", lambda _: wrong)
    with pytest.raises(certify.CertifyError, match="vertex cover"):
        optimum_any_degree.optimum_of([(0, 1), (0,)])


def test_the_scale_and_the_rounding_are_those_of_stored_certificates():
    assert [ScaledWaterLevel(d).scale for d in (3, 13, 17)] == [6**31, 360360**5, 12252240**4]
    rule = ScaledWaterLevel(3)
    half = rule.scale // 2
    rule.loads, rule.alphas = [half, 0, 1], [rule.alpha(half), 0, 0]
    assert rule.steps([(0, 1, 2)], 3)[0][1] == [1, half, half - 1]  # the first at the line
