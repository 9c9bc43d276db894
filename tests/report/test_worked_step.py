"""`--explain`: one step, worked through."""

import json
import re
from fractions import Fraction

import odd
import oracle
import pytest
from wcwidth import wcswidth

import certify

FIVE = oracle.words("ab cd bd de ab")


def flat(worked):
    return " ".join(str(worked).split())


def test_the_whole_calculation_in_order():
    text = flat(certify.audit(FIVE, explain=5).worked_step)
    parts = [
        "vertex 'a': level 1, x₁ = 1/2 = 0.500000, α₁ = 1 - η ≈ 0.282228",
        "vertex 'b': level 3, x₂ = 7/8 = 0.875000, α₂ = 11/4 - 3η ≈ 0.596685",
        "p + q + 1 = 1 + 3 + 1 = 5",
        "ΔP = (x′ - x₁) + (x′ - x₂) = 15/32 + 3/32 = 9/16 = 0.562500",
        "min(η, 69/16 - 5η) = η ≈ 0.717772",
        "β = η - α′ = 0",
        "= 0 + (2η - 1) + (4η - 11/4) = 6η - 15/4 ≈ 0.556629",
        "ΔP ≥ ΔD: 9/16 ≥ 6η - 15/4, 0.562500 ≥ 0.556629, holds, by 0.005871",
        "α′₂ + β ≥ η: η ≥ η, 0.717772 ≥ 0.717772, holds, with equality",
        "β ≥ 0: 0 ≥ 0",
        "α′₂ ≥ α₂: η ≥ 11/4 - 3η, 0.717772 ≥ 0.596685, holds, by 0.121086",
        "Lemma 9",
        "holds",
    ]
    assert re.search(".*".join(map(re.escape, parts)), text), text


def evaluate(text):
    """The value of a piece of a worked equation, if it has only numbers in it."""
    if re.search(r"[xαβΔpqRT]", text):
        return None
    text = re.sub(r"(\d)η", r"\1*η", text).replace("·", "*").replace("^", "**")
    text = re.sub(r"\d[\d.]*(?:e-?\d+)?", r"F('\g<0>')", text)
    return eval(text, {"F": Fraction, "η": oracle.ETA})


@pytest.mark.parametrize("algorithm", ["half-half", "water-level"])
@pytest.mark.parametrize("seed", range(10))
def test_every_equation_on_the_board_is_true(algorithm, seed):
    compared = 0
    for step in certify.audit(oracle.instance(seed, 14), algorithm=algorithm, steps="all").steps:
        for line in step.explain().render("markdown").splitlines():
            if not re.match(r"  - (x′|α′|β|ΔP|ΔD) =", line):
                continue
            pieces = re.findall(r" ([=≈]) (.+?)(?= [=≈] |$)", line)
            values = [(sign, evaluate(text)) for sign, text in pieces]
            first, *others = [(sign, value) for sign, value in values if value is not None]
            for sign, value in others:
                assert abs(value - first[1]) <= (Fraction(1, 10**6) if sign == "≈" else 0), line
                compared += 1
    assert compared >= 3


@pytest.mark.parametrize(
    ("arrivals", "algorithm", "case", "tokens"),
    [
        ("ab", "half-half", "base", ["Definition 8"]),
        ("ab cd bd de ab", "half-half", "base", ["base", "Lemma 9"]),
        ("ab ab ab ab", "half-half", "1", ["Case 1", "Lemma 9", "T + 1 = 16"]),
        ("ab ab ab ac", "half-half", "2", ["Case 2", "Lemma 9", "T + 1 = 9"]),
        ("ab ab ab cd ce ac", "half-half", "3", ["Case 3", "Lemma 9", "T + 1 = 11"]),
        ("a", "half-half", "degree 1", ["'degree 1'", "omits", "Theorem 6"]),
        ("a ab", "half-half", "sure", ["'sure'", "omits"]),
        ("ab " * 8, "half-half", "past the cap", ["Lemma 9", "level 80"]),
        ("ab bc", "water-level", "one touched", ["'one touched'", "Theorem 13"]),
    ],
)
def test_the_case_is_named(arrivals, algorithm, case, tokens):
    arrivals = oracle.words(arrivals)
    worked = certify.audit(arrivals, algorithm=algorithm, explain=len(arrivals)).worked_step
    assert worked.step.case == case
    assert all(token in flat(worked) for token in tokens)


def test_a_failing_step_shows_the_claim_beside_the_rule(cli, write):
    trace = write('{"neighbors": ["a", "b"], "alpha": "0.3", "beta": "0.45", "matched": "c"}')
    ran = cli("audit", trace, "--explain", 1)
    text = " ".join(ran.out.split())
    assert ran.code == 1
    assert "α′₁ = 0.3 α′₂ = 0.3 β = 0.45" in text
    assert "min(η, 1 - η) = 1 - η ≈ 0.282228" in text
    assert "ΔP ≥ ΔD: 1 < 1.05, FAILS, by 0.050000" in text
    assert re.search(r"WRONG[^.]*'c'.*FAILS[^.]*ΔD[^.]*neighbour", text)
    worked = cli("audit", trace, "--explain", 1, "--json").json["worked_step"]
    assert worked["failed"] == ["delta_p >= delta_d", "matched is a neighbour"]
    conditions = worked["conditions"]
    assert [each["holds"] for each in conditions] == [False] + [True] * 5
    assert conditions[0]["margin"]["exact"] == "-1/20"


def test_a_condition_that_the_enclosures_leave_open_is_not_said_to_fail():
    log = [{"neighbors": ["a", "b"], "beta": 0}] * 7 + [{"neighbors": ["a", "b"], "beta": "1e-30"}]
    text = flat(certify.audit(log, explain=8, tolerance=0).worked_step)
    assert re.search(r"ΔP ≥ ΔD: [^:]*UNDECIDED", text)


def test_a_certificate_alone_gives_the_same_work(cli, write, tmp_path):
    path = tmp_path / "proof.jsonl"
    audited = certify.audit(FIVE, certificate=path, explain=3).worked_step
    checked = cli("check", path, "--explain", 3).out.splitlines()
    assert all(token in checked[0] for token in ["Step 3", "Half-Half", "certificate"])
    assert set(str(audited).splitlines()[1:]) < set(checked)
    assert certify.check(path, explain=3).worked_step.step.slack == audited.step.slack


@pytest.mark.parametrize("algorithm", ["half-half", "water-level"])
def test_any_step_fits_a_terminal(algorithm):
    arrivals = [*odd.ARRIVALS, ("東" * 60, "京" * 60)]
    for step in certify.audit(arrivals, algorithm=algorithm, steps="all").steps:
        lines = str(step.explain()).splitlines()
        assert all(line.isprintable() and wcswidth(line) <= 100 for line in lines)
        assert step.holds and "holds" in lines[-1]


@pytest.mark.parametrize(
    ("options", "tokens"),
    [
        ("--explain 6", ["--explain 6", "5"]),
        ("--explain 0", ["--explain", "'0'"]),
        ("--explain 1-2", ["--explain", "'1-2'"]),
        ("--explain 1 --format csv", ["--explain", "CSV"]),
        ("--explain 1 --steps 2 --fit slide", ["--explain", "--steps", "slide"]),
        ("--explain 1 --caption A", ["--caption", "--steps"]),
    ],
)
def test_a_step_that_cannot_be_explained(cli, write, tmp_path, options, tokens):
    trace = write(json.dumps(FIVE))
    ran = cli("audit", trace, *options.split(), "--certificate", tmp_path / "proof.jsonl")
    assert (ran.code, ran.out, list(tmp_path.iterdir())) == (2, "", [trace])
    assert all(token in ran.err.splitlines()[-1].replace(str(trace), "") for token in tokens)
