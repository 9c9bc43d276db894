"""Other people's implementations, right and wrong."""

import json
from fractions import Fraction

import oracle
import pytest
from oracle import words

import certify


def decisions(arrivals, pick, looks=True):
    taken = set()
    for arrival in arrivals:
        free = [v for v in arrival if v not in taken or not looks]
        taken.add(choice := pick(free) if free else None)
        yield {"neighbors": arrival, "matched": choice}


def duals(arrivals, eta=oracle.ETA, number=float, floor=False, with_beta=True):
    level, alpha = {}, {}
    for a, b in arrivals:
        p, q = level.get(a, 0), level.get(b, 0)
        gain = Fraction(2**p + 2**q - 1, 2 ** (p + q))
        new = min(eta, gain + alpha.get(a, 0) + alpha.get(b, 0) - eta)
        new = oracle.value(certify.alpha(p + q + 1)) if floor else new
        level[a] = level[b] = p + q + 1
        alpha[a] = alpha[b] = new
        yield {"neighbors": (a, b), "alpha": number(new), "beta": number(eta - new) * with_beta}


def failure(rows, **options):
    found = certify.audit(rows, **options).first_failure
    return found and (found.step, found.condition)


def test_illegal_decisions():
    assert failure(decisions(words("ab cd ac"), min, looks=False)) == (3, "matched is free")
    assert failure(decisions(words("ab"), lambda free: "z")) == (1, "matched is a neighbour")
    assert failure(decisions(words("ab"), lambda free: None)) == (1, "a free neighbour is taken")


def test_an_unlucky_run_is_no_failure():
    result = certify.audit(decisions(words("ab a"), min))
    assert (result.verified, result.matched, result.optimum) == (True, 1, 2)


def test_alpha_set_to_its_floor():
    rows = duals(words("ab ac ab ac"), floor=True)
    assert failure(rows, tolerance="1e-12") == (4, "alpha does not fall")


def test_eta_rounded_up():
    """With 0.717772 the deficits double along the spine, until ΔP cannot hold α up."""
    rows = list(duals(words("ab " * 6), eta=Fraction("0.717772"), number=Fraction))
    assert failure(rows[:5]) is None
    assert failure(rows) == (6, "alpha does not fall")


def test_beta_forgotten():
    assert failure(duals(words("ab cd"), with_beta=False)) == (1, "alpha + beta >= ratio")
    result = certify.audit([{"neighbors": ["a", "b"], "alpha": "1 - eta"}])
    assert not result.verified
    assert "without beta" in result.warnings[0]


def test_alpha_under_a_name_that_is_not_read():
    result = certify.audit([{"neighbors": ["a", "b"], "price": "1 - eta", "beta": "2*eta - 1"}])
    assert result.reading.ignored == ["field 'price'"]
    assert "No α was read" in result.first_failure.explanation[-2]


@pytest.mark.parametrize(
    "header",
    ["u,v,alpha_u,alpha_v", "i0,i1,alpha0,alpha1", "source,target,source_alpha,target_alpha"],
)
def test_values_named_after_their_neighbours(write, header):
    names, values = [*header.split(","), "beta"], ["a", "b", "0", "1/4", "3/4"]
    table = write(f"{','.join(names[::-1])}\n{','.join(values[::-1])}\n")
    for source in table, [dict(zip(names, values, strict=True))]:
        result = certify.audit(source, steps=1)
        assert (result.verified, result.warnings) == (True, [])
        assert (result.steps[0].neighbors, result.steps[0].alpha) == (["a", "b"], [0, 0.25])


def test_floats_fail_by_rounding_and_pass_with_the_tolerance_named():
    arrivals = [a for a in oracle.instance(3, arrivals=12, vertices=12) if len(a) == 2]
    rows = list(duals(arrivals, number=lambda value: round(float(value), 8)))
    hint = certify.audit(rows).first_failure.explanation[-1]
    result = certify.audit(rows, tolerance=hint.split("--tolerance ")[1].split()[0])
    assert result.verified
    assert (
        0.71777 < oracle.value(result.certified_ratio) <= oracle.primal(arrivals) / result.optimum
    )


def test_rounding_does_not_hide_a_real_fault():
    rows = [row | {"matched": "a"} for row in duals(words("ab ac"))]
    rows[0]["beta"] -= 1e-12
    rows[1]["beta"] = 0.0
    said = " ".join(certify.audit(rows, tolerance=0).first_failure.explanation)
    assert "rounding alone" in said
    assert "at step 2, 'matched is free' fails too" in said
    assert "some duals miss by 0.153" in said


def test_a_real_miss_is_not_blamed_on_rounding():
    result = certify.audit([{"neighbors": ["a", "b"], "alpha": 0.25, "beta": 0.25}])
    assert "rounding" not in " ".join(result.first_failure.explanation)


def test_any_valid_duals_pass():
    rows = [{"neighbors": a, "alpha": [0, 0], "beta": "1/2"} for a in words("ab cd bd")]
    assert failure(rows, ratio="1/2") is None
    assert failure(rows) == (1, "alpha + beta >= ratio")


def test_the_earlier_of_a_wrong_decision_and_wrong_duals():
    def rows(matched, beta):
        return [
            {"neighbors": [v], "matched": m, "beta": b}
            for v, m, b in zip("ab", matched, beta, strict=True)
        ]

    assert failure(rows("az", (0, 1))) == (1, "alpha + beta >= ratio")
    assert failure(rows("zb", (1, 0))) == (1, "matched is a neighbour")


@pytest.mark.parametrize(
    ("flow", "tolerance", "condition"),
    [
        ({"a": "1/4", "c": 0.75}, 0, None),
        ({"a": 0.5, "c": 0.5}, 0, "flow follows the rule"),
        ({"a": 0.75, "c": 0.25}, 0, "flow is within capacity"),
        ({"a": 0.25, "c": 0.75, "z": 0.1}, 0, "flow goes to a neighbour"),
        ({"c": 0.75}, 0, "flow follows the rule"),
        ([0.2501, 0.7499], "1e-4", None),
        ([0.2501, 0.7499], "9e-5", "flow follows the rule"),
    ],
)
def test_flows(flow, tolerance, condition):
    rows = [{"neighbors": ["a", "b"], "flow": [0.5, 0.5]}, {"neighbors": ["a", "c"], "flow": flow}]
    assert failure(rows, tolerance=tolerance, ratio="0.7") == (condition and (2, condition))


def test_small_misses_in_flows_do_not_add_up_unseen():
    overfull = [{"neighbors": ["a"], "flow": 1}] + [{"neighbors": ["a"], "flow": 0.001}] * 5
    assert failure(overfull, tolerance=0.001) == (3, "flow is within capacity")
    thin = [{"neighbors": [i], "flow": 0.999} for i in range(50)]
    assert certify.audit(thin, tolerance=0.001).flow_shortfall == Fraction(50, 1000)


@pytest.mark.parametrize(
    ("first", "second", "proved"),
    [
        ([0.5, 0.5], 0.5, "3/4"),
        ([0.5, 0.5], 0.49, "0.745"),
        ([0.4, 0.4], 0.4, "0.6"),
        ([0.6, 0.6], 0.4, "0.7"),  # what is poured beyond the rule does not count
    ],
)
def test_the_ratio_is_that_of_the_flows_that_were_poured(cli, write, first, second, proved):
    rows = [{"neighbors": ["a", "b"], "flow": first}, {"neighbors": ["a"], "flow": second}]
    result = certify.audit(rows, tolerance=0.1)
    assert result.verified == (proved == "3/4")
    assert result.certified_ratio == result.ratio == Fraction(proved)
    assert result.flow_shortfall == Fraction(3, 2) - 2 * Fraction(proved)
    assert cli("audit", write(json.dumps(rows)), "--tolerance", "0.1", "--ratio", proved).code == 0


def test_flows_and_a_ratio_that_both_hold_eta():
    rows = [{"neighbors": ["a"], "flow": "eta", "alpha": "eta", "beta": 0}]
    rows += [{"neighbors": ["b"], "flow": -1, "alpha": 1, "beta": 0}]
    assert certify.audit(rows, ratio="eta", tolerance=2).certified_ratio == 0
    result = certify.audit(rows[:1], ratio="eta", tolerance=1)
    assert 0.7177 < result.certified_ratio <= result.matched


def test_x_and_delta_p_are_compared_with_the_rule():
    assert failure([{"neighbors": ["a", "b"], "x": 0.5, "delta_p": 1}]) is None
    assert failure([{"neighbors": ["a", "b"], "x": {"b": 1}}]) == (1, "x follows the rule")
    assert failure([{"neighbors": ["a", "b"], "delta_p": 2}]) == (1, "delta_p follows the rule")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([{"neighbors": ["a"], "matched": "a"}, ("b",)], "line 2: this arrival has no matched"),
        (
            [("b",)] * 5000 + [{"neighbors": ["a"], "beta": 1}],
            "line 5001: this arrival has alpha or",
        ),
        ([{"neighbors": ["a"], "matched": "a", "flow": 1}], "only one of matched and flow"),
        ([{"neighbors": ["a"], "alpha": {"z": 1}}], "only a neighbour's α"),
    ],
    ids=range(4),
)
def test_logs_that_cannot_be_judged(rows, cause):
    with pytest.raises(certify.CertifyError, match=cause):
        certify.audit(rows)


COULD_HAVE = "and that Half-Half could have made your decisions"


@pytest.mark.parametrize(
    ("text", "covers"),
    [
        ("i1,i2\na,b", "only the paper's duals"),
        ("i1,i2,matched\na,b,b", f"the paper's duals, {COULD_HAVE}"),
        ("i1,i2,beta\na,b,1", "your duals; no decisions were checked"),
        ("I2;I1;Matched;Alpha2;Beta\na;b;b;0,25;0,75", f"your duals, {COULD_HAVE}"),
        ("i1,i2,flow1,flow2\na,b,0.5,0.5", "the paper's duals, and your flows"),
    ],
)
def test_the_verdict_says_what_it_covers(cli, write, text, covers):
    assert cli("audit", write(text)).out.endswith(f"This covers {covers}.\n")


@pytest.mark.parametrize("algorithm", ["half-half", "water-level"])
@pytest.mark.parametrize("extra", [[], ["--duals"]])
@pytest.mark.parametrize(
    "family",
    [
        "lower-bound --phases 7",
        "random -n 300 --offline 120",
        "path -n 99",
        "star -n 99",
        "repeated-pair -n 99",
        "path -n 9",
    ],
)
def test_audit_accepts_what_run_writes(cli, tmp_path, algorithm, extra, family):
    trace, log = tmp_path / "trace.txt", tmp_path / "log"
    assert cli("generate", *family.split(), "-o", trace).code == 0
    assert cli("run", trace, "--algorithm", algorithm, *extra, "--seed", 3, "-o", log).code == 0
    output = cli("audit", log, "--json").json
    assert family != "path -n 9" or output["largest_miss"]["exact"] == "0"
    assert (output["verdict"], output["algorithm"], output["warnings"]) == (
        "verified",
        algorithm,
        [],
    )
    assert output["checked"] == {"decisions": True, "duals": "claimed" if extra else "paper"}


def test_rounded_values_past_the_cap_are_neither_verified_nor_refuted(cli, write):
    log = cli(
        "run",
        write("a b\n" + "".join(f"a v{i}\n" for i in range(90))),
        "--algorithm",
        "water-level",
    ).out
    ran = cli("audit", write(log), "--tolerance", 0)
    assert ran.code == 2
    assert "step 81" in ran.err
    assert "--tolerance 1e-23" in ran.err


def test_seeds(cli, write):
    outputs = [cli("generate", "lower-bound", "--phases", 5, "--seed", s).out for s in (1, 1, 2)]
    runs = [cli("run", write(outputs[0]), "--seed", s).out.splitlines()[1:] for s in (1, 1, 2)]
    assert outputs[0] == outputs[1] != outputs[2]
    assert runs[0] == runs[1] != runs[2]
    result = certify.audit(write(outputs[2]))
    assert (result.optimum, result.expected / 32) == (32, Fraction(49324883967, 68719476736))
