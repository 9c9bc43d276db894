"""Each of these calls gives what its command gives."""

import json
from fractions import Fraction

import pandas as pd
import pytest

import certify


def options(given):
    return [f"--{key}" + ("" if value is True else f"={value}") for key, value in given.items()]


def records(ran):
    return list(map(json.loads, ran.out.splitlines()[1:]))


@pytest.mark.parametrize(
    ("family", "given"),
    [
        ("lower-bound", {"phases": 3, "seed": 5}),
        ("lower-bound", {"degree": 3}),
        ("random", {"arrivals": 9, "offline": 5, "degree": 3, "seed": -2}),
        *((family, {"arrivals": 4}) for family in ("path", "star", "repeated-pair", "triangle")),
    ],
)
def test_generate(cli, family, given):
    written = [
        tuple(each["neighbors"]) for each in records(cli("generate", family, *options(given)))
    ]
    assert certify.generate(family, **given) == written != []


@pytest.mark.parametrize(
    ("family", "given", "cause"),
    [
        ("paths", {"arrivals": 3}, "no family; name lower-bound"),
        ("path", {}, "needs --arrivals"),
        ("path", {"arrivals": 3, "degree": 3}, "does not take --degree"),
        ("path", {"arrivals": 0}, "between 1 and"),
        ("path", {"arrivals": 2.5}, "takes an integer"),
        ("lower-bound", {"phases": "3"}, "takes an integer"),
        ("random", {"arrivals": 3, "seed": None}, "takes an integer"),
    ],
)
def test_what_cannot_be_generated(family, given, cause):
    with pytest.raises(certify.CertifyError, match=cause):
        certify.generate(family, **given)


@pytest.mark.parametrize(
    "given",
    [{}, {"seed": 3, "duals": True}, {"algorithm": "water-level", "duals": True, "degree": 4}],
)
def test_run(cli, write, given):
    arrivals = certify.generate("random", 40, offline=30)
    log = certify.run(arrivals, **given)
    assert log == records(cli("run", write(json.dumps(arrivals)), *options(given)))
    result = certify.audit(log, degree=given.get("degree"))
    assert result.verified and result.checked["decisions"]


def test_run_takes_the_reading_options(write):
    (record,) = certify.run(write("x,a,b\n"), columns="2,3", weights={"a": 1, "b": 1e30})
    assert (record["neighbors"], record["matched"]) == (["a", "b"], "b")
    with pytest.raises(certify.CertifyError, match="trace, line 1"):
        certify.run(write("[1, 2, 3]"))


def test_eta():
    assert certify.ETA.exact == "eta" and certify.alpha(4) == certify.ETA
    assert certify.audit([("a", "b")], ratio=certify.ETA).ratio == 1 - certify.alpha(1)


def test_a_table_can_be_iterated_again_and_again():
    table = certify.table(127)
    assert [row["alpha"] for row in table] == list(map(certify.alpha, range(1, 128)))
    assert list(pd.DataFrame(table).columns) == list(table.to_json()[0])
    first, *_ = certify.table(transitions=True, rows=[2])
    assert (first["levels"], first["old_alpha"]) == ([0, 1], [0, 1 - certify.ETA])
    two, four = certify.table(degrees=[2, 4])
    assert (two["fractional"], four["integral_at_least"]) == (Fraction(3, 4), None)
    assert 0.67082 < four["integral_at_most"].low < four["integral_at_most"].high < 0.67083


@pytest.mark.parametrize("more", [[], ["--transitions"], ["--degrees", "2-3"], ["--upto", "0"]])
def test_table_json(cli, more):
    assert cli("table", "--json", *more) == cli("table", "--format", "json", *more)
    assert cli("table", "--json", *more).json


def test_table_json_does_not_go_with_another_format(cli):
    assert cli("table", "--json", "--format", "csv").code == 2


@pytest.mark.usefixtures("quick")
class TestAlphaInMemory:
    GOOD = (0.2846, "0.5692", Fraction("0.6038"))

    @pytest.mark.parametrize(
        "table",
        [
            list(GOOD),
            dict(enumerate([0, *GOOD])),
            pd.Series(GOOD, [1, 2, 3]),
            certify.table(ratio="0.7154"),
            [row["alpha"] for row in certify.table(ratio="0.7154")],
        ],
        ids=["list", "mapping", "series", "table", "numbers"],
    )
    def test_a_valid_one(self, table):
        assert certify.verify("claim-4", ratio="0.7154", alpha=table).table_check.holds

    def test_a_suggestion_can_be_given_back(self):
        refuted = certify.verify("claim-4", ratio="0.7154", alpha=[0.285, 0.569, 0.604])
        suggestion = refuted.table_check.evidence["suggestion"]
        assert not refuted.verified and certify.verify("claim-4", **suggestion).verified

    @pytest.mark.parametrize(
        ("table", "cause"),
        [
            ([], "no row for k = 1"),
            ([0, *GOOD], "starts at α"),
            ([0.28, None], "α.2. is empty"),
            ([0.28, "x"], "not a number"),
            ({0.28, 0.56}, "not the path"),
            ({2: 0.5}, "no row for k = 1"),
        ],
    )
    def test_a_bad_one(self, table, cause):
        with pytest.raises(certify.CertifyError, match=cause):
            certify.verify("claim-4", ratio="0.7154", alpha=table)
