"""`table --degrees`: both ratios, each rounded so that it stays a bound."""

import csv
import io
import re
from fractions import Fraction

import mpmath
import pytest

import certify
from certify.instances.shares import greedy_share, limit_share, phase_bound


def gamma(d):
    return 1 - (1 - Fraction(1, d)) ** d


def limit(d):
    """The limit of η_k(d), to some 200 places, by another route than the product's."""
    with mpmath.workdps(220):
        free, alive, matched = mpmath.mpf(1), mpmath.mpf(1), 0
        for _ in range(3 * d + 20):
            chance = 1 - (1 - free) ** d
            matched += alive * chance / d
            free -= chance / d
            alive *= 1 - mpmath.mpf(1) / d
        return Fraction(mpmath.nstr(matched + alive * free, 210))


COLUMNS = ["d", "fractional", "integral_at_most", "integral_at_least", "upper_status"]
PROGRAM_BOUND = Fraction(422570085080605, 617673396283947)


def at_most(d):
    return PROGRAM_BOUND if d == 3 else limit(d)


@pytest.mark.parametrize("digits", [1, 3, 7, 12, 100])
def test_each_number_is_the_nearest_bound(cli, digits):
    out = cli("table", "--degrees", "2-12,100", "--digits", digits, "--format", "csv").out
    rows = list(csv.DictReader(io.StringIO(out)))
    assert list(rows[0]) == COLUMNS
    assert [int(row["d"]) for row in rows] == [*range(2, 13), 100]
    for row in rows:
        d, unit = int(row["d"]), Fraction(1, 10**digits)
        assert 0 <= gamma(d) - Fraction(row["fractional"]) < unit
        assert 0 < Fraction(row["integral_at_most"]) - at_most(d) < unit
        assert row["upper_status"] == ("proved" if d <= 3 else "argued")
        if reached := {2: limit(2), 3: Fraction("0.6817")}.get(d):
            assert 0 <= reached - Fraction(row["integral_at_least"]) < unit
        else:
            assert row["integral_at_least"] == ""


@pytest.mark.parametrize("d", [2, 3, 4, 7, 64, 333])
@pytest.mark.parametrize("bits", [16, 23, 40, 300])
def test_the_enclosure_holds_at_any_precision(d, bits):
    low, high = limit_share(d, bits)
    assert low <= limit(d) <= high


@pytest.mark.parametrize("d", [2, 3, 4, 5])
def test_the_limit_is_below_each_exact_value_and_the_proved_bound(d):
    assert limit(d) < greedy_share(d, 4) < greedy_share(d, 3)
    assert limit(d) < phase_bound(d, d) < gamma(d)
    assert gamma(d) - phase_bound(d, d) < Fraction(1, d ** (d + 1))


def test_json(cli):
    rows = cli("table", "--degrees", "2-100", "--format", "json").json
    assert rows == certify.table(degrees=range(2, 101)).to_json()
    assert rows[0]["integral_at_most"] == {"exact": "eta", "decimal": "0.717771530137"}
    assert rows[1]["fractional"] == {"exact": "19/27", "decimal": "0.703703703703"}
    assert rows[1]["integral_at_most"] == {"exact": str(PROGRAM_BOUND), "decimal": "0.684131917650"}
    assert [row["integral_at_least"]["exact"] for row in rows[:2]] == ["eta", "6817/10000"]
    for row in rows[2:]:
        assert list(row) == COLUMNS and row["integral_at_least"] is None
        assert Fraction(row["fractional"]["exact"]) == gamma(row["d"])
        bound = row["integral_at_most"]
        ends = [Fraction(bound[key]) for key in ("low", "high", "decimal")]
        assert ends[0] < limit(row["d"]) < ends[1] <= ends[2] < gamma(row["d"])


def test_the_gap_and_the_exact_ratio(cli):
    out = cli(
        "table", "--degrees", 3, "--show", "fractional_exact,gap_at_least", "--format", "csv"
    ).out
    exact, gap = out.splitlines()[1].split(",")
    assert exact == "19/27"
    assert 0 < gamma(3) - PROGRAM_BOUND - Fraction(gap) < Fraction(1, 10**12)


def test_it_says_what_is_only_argued_and_when_rounding_hides_the_gap(cli):
    ran = cli("table", "--degrees", "2-20", "--digits", 2)
    assert "argued" in ran.out
    assert re.search(r"(?s)argued.*d = 4\b.*--digits", ran.err)
    assert cli("table", "--degrees", "2-3").err == ""
    assert cli("table", "--degrees", 900, "--digits", 2, "--show", "d,fractional").err == ""
    assert "--digits" in cli("table", "--degrees", 1000, "--fit", "column").err
    assert "--digits" not in cli("table", "--degrees", 1000, "--fit", "article").err
    assert "d = 1000" in certify.table(degrees=1000, digits=3)._repr_html_()


def test_a_small_gap_shows_only_true_digits():
    table = certify.table(degrees=1000, show="gap_at_least")
    gap = gamma(1000) - limit(1000)
    assert 0 < gap - Fraction(table.render("csv").split()[1]) < Fraction(1, 10**19)
    record = table.to_json()[0]["gap_at_least"]
    assert record["exact"] is None
    assert Fraction(record["decimal"]) <= Fraction(record["low"]) < gap < Fraction(record["high"])


@pytest.mark.parametrize("fit", ["article", "column", "slide"])
def test_latex_fits_and_is_rounded_the_safe_way(compiled, fit):
    table = certify.table(degrees="2-100")
    compiled(table.render(fit=fit, standalone=True))
    rows = re.findall(r"(\d+) & \$([\d.]+)\$ & \$([\d.]+)\$", table.render(fit=fit))
    assert len(rows) == 99
    assert all(
        Fraction(low) <= gamma(int(d)) and Fraction(up) > at_most(int(d)) for d, low, up in rows
    )


@pytest.mark.parametrize("fit", ["article", "column", "slide"])
def test_the_exact_ratio_is_a_fraction_or_a_formula(compiled, fit):
    columns = "d,fractional_exact,fractional,integral_at_most"
    table = certify.table(degrees="2-10,1000", show=columns)
    assert re.search(r"(?s)3/4 .* 11012415/16777216 .* 1 - \(999/1000\)\^1000 ", table.render())
    source = table.render(fit=fit, standalone=True)
    assert re.search(r"(?s)\^\{1000\}.*rounded down.*rounded up.*argued", source)
    compiled(source)


@pytest.mark.parametrize(("degrees", "absent"), [("2-3", "argued"), ("4,1000", "proved")])
def test_the_plot_tells_proved_from_argued(cli, tmp_path, degrees, absent):
    ran = cli("table", "--degrees", degrees, "--plot", tmp_path / "plot.svg")
    picture = (tmp_path / "plot.svg").read_text("utf-8")
    assert (ran.code, ran.out) == (0, cli("table", "--degrees", degrees).out)
    assert "integral, at most" in picture and absent not in picture


def test_the_largest_degree_in_every_format(cli):
    for form in "plain", "markdown", "latex", "csv", "json":
        ran = cli(
            "table", "--degrees", 1000, "--show", "fractional,fractional_exact", "--format", form
        )
        assert ran.code == 0
        assert "0.632304575" in ran.out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--degrees", "1-3"], r"--degrees.*\b2\b.*1000"),
        (["--degrees", "2-99999999999"], r"--degrees.*\b2\b.*1000"),
        (["--degrees", "5-3"], "--degrees.*'5-3'"),
        (["--degrees", ""], "--degrees.*''"),
        (["--degrees", "3", "--show", "k"], "--show.*'k'"),
        (["--degrees", "3", "--upto", "4"], "--upto.*--degrees"),
        (["--degrees", "3", "--rows", "spine"], "--rows.*--degrees"),
        (["--degrees", "3", "--ratio", "0.7"], "--ratio.*--degrees"),
        (["--degrees", "3", "--transitions"], "--transitions.*--degrees"),
        (["--degrees", "3", "--plot", "a.jpg"], "must end in .pdf"),
    ],
)
def test_bad_options(cli, options, cause):
    ran = cli("table", *options)
    assert (ran.code, ran.out) == (2, "")
    assert re.search(cause, ran.err.splitlines()[-1])
