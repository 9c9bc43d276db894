"""An α table that fails by rounding is told from one that really fails, and gets a remedy."""

import re
import shlex
import struct
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.kernel.exact import parse
from certify.kernel.tables import check_table
from certify.paper import alpha_table, rounding

BEST = ["0.2823", "0.5646", "0.5969", "0.7177", "0.7177", "0.7177", "0.710475"]  # for R = 0.7177


def gain(p, q):
    return Fraction(1, 2**p) + Fraction(1, 2**q) - Fraction(1, 2 ** (p + q))


def best_table(ratio, rows, number=Fraction):
    """Definition 8 over all splits, in exact numbers or in floats."""
    ratio, table = number(ratio), [number(0)]
    for k in range(1, rows + 1):
        splits = (number(gain(p, k - 1 - p)) + table[p] + table[k - 1 - p] for p in range(k))
        table.append(min(ratio, min(splits) - ratio))
    return table[1:]


def holds(ratio, alphas):
    """The two conditions on a table, tried on every pair of its levels."""
    d = [ratio, *(ratio - alpha for alpha in alphas)] + [0] * (len(alphas) + 1)
    levels = range(len(alphas) + 1)
    return all(0 <= d[k] <= Fraction(1, 2**k) for k in levels) and all(
        d[p] + d[q] - gain(p, q) <= d[p + q + 1] for p in levels for q in levels
    )


def suggested(answer):
    ratio, alphas = answer["suggestion"]["ratio"], answer["suggestion"]["alpha"]
    return Fraction(ratio["exact"]), [Fraction(alpha["exact"]) for alpha in alphas]


def words(answer):
    return "\n".join(answer["explanation"])


def as_csv(values):
    return "k,alpha\n" + "".join(f"{k},{value}\n" for k, value in enumerate(values, 1))


@pytest.fixture(scope="module")
def judge(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def answer(ratio, values):
        path.write_text(as_csv(values), encoding="utf-8")
        return alpha_table.answer_table(parse(ratio), path).to_json()

    return answer


def assert_mended(answer, ratio, values, within):
    assert (answer["holds"], answer["rounding"], answer["further_failure"]) == (False, True, None)
    assert "rounding" in words(answer)
    new_ratio, alphas = suggested(answer)
    assert new_ratio == Fraction(ratio)
    assert holds(new_ratio, alphas)
    moves = [abs(new - Fraction(old)) for new, old in zip(alphas, values, strict=True)]
    assert max(moves) <= Fraction(within)


@pytest.mark.usefixtures("quick")
def test_savetxt_is_refuted_and_the_suggested_command_mends_it(cli, write):
    rows = "".join(f"{k:.18e} {float(alpha):.18e}\n" for k, alpha in enumerate(BEST, 1))
    ran = cli("verify", "--ratio", "0.7177", "--alpha", write(rows))
    assert ran.code == 1
    assert "4.6e-18" in ran.out
    assert "rounding" in ran.out
    assert re.search(r"α\(3\) = 0\.5969, α\(7\) = 0\.710475\D*α = R", ran.out)
    (command,) = re.findall(r"certify (table .*)", ran.out)
    mended = write(cli(*shlex.split(command)).out)
    assert cli("verify", "--ratio", "0.7177", "--alpha", mended).code == 0


@pytest.mark.parametrize(
    ("ratio", "rows", "form", "within"),
    [
        ("0.7177", 7, "{:.18e}", "1e-14"),
        ("0.7177", 100, "{:.18e}", "1e-14"),
        ("0.71777", 15, "{!r}", "1e-14"),
        ("0.717771530136", 31, "{!r}", "1e-14"),
        ("0.7177715", 15, "{:.6f}", "5e-7"),
        ("0.7177", 7, "{:.4f}", "5e-5"),
        ("0.7177", 7, "{:.2f}", "5e-3"),
        ("2/3", 4, "{:.12f}", "5e-13"),
    ],
)
def test_a_table_computed_in_floats(judge, ratio, rows, form, within):
    values = [form.format(alpha) for alpha in best_table(Fraction(ratio), rows, float)]
    assert_mended(judge(ratio, values), ratio, values, within)


def test_single_precision(judge):
    values = [f"{struct.unpack('f', struct.pack('f', float(alpha)))[0]:.18e}" for alpha in BEST]
    assert_mended(judge("0.7177", values), "0.7177", values, "1e-7")


def printed_decimals(cli, *options):
    return [
        row.split(",")[2] for row in cli("table", *options, "--format", "csv").out.split("\n")[1:-1]
    ]


def test_the_decimals_that_table_prints(cli, judge):
    ratio = "0.7177715301368152"
    values = printed_decimals(cli, "--ratio", ratio)
    assert_mended(judge(ratio, values), ratio, values, "5e-13")


def test_the_decimals_of_the_table_for_eta_get_a_ratio_close_by(cli, judge):
    answer = judge("eta", printed_decimals(cli))
    assert (answer["rounding"], answer["further_failure"]["levels"]) == (False, [15, 15])
    assert "finite" in words(answer)
    ratio, alphas = suggested(answer)
    assert ratio == Fraction("0.717771530136")
    assert holds(ratio, alphas)


def test_an_author_keeps_a_table_that_is_not_the_best(judge):
    values = ["0.333333", "0.6", "0.666667"]
    answer = judge("2/3", values)
    assert_mended(answer, "2/3", values, "5e-7")
    assert suggested(answer)[1] == [Fraction("0.333333"), Fraction("0.6"), Fraction(2, 3)]
    assert "certify table" not in words(answer)


def test_an_earlier_alpha_may_have_to_rise(judge):
    values = ["0.29", "0.55", "0.64"]  # α(3) ≤ 2·α(1) + 1/20, so α(1) must have been 0.2925 or more
    assert_mended(judge("0.7", values), "0.7", values, "0.005")


@pytest.mark.parametrize(
    ("ratio", "values"),
    [
        pytest.param("0.7", ["0.3", "0.6"], id="round values"),
        pytest.param("0.7177", [*BEST[:6], "0.710476"], id="a whole unit in the last place"),
        pytest.param("0.7177", [*BEST[:6], "0.71047500000000000001"], id="finer than a double"),
        pytest.param("0.7168", ["0.2832", "0.5664", "0.5996"], id="a shallow dip left out"),
        pytest.param("0.7177", ["0.2823", "0.5646", "0.1", *BEST[3:]], id="too low"),
        pytest.param("0.7177", ["1e1000", *BEST[1:]], id="huge"),
        pytest.param("0.7", ["0.3", "0.6", "1951/3000"], id="an exact fraction"),
        pytest.param("eta", ["1 - eta", "2 - 2*eta", "11/4 - 3*eta"], id="exact in eta"),
        pytest.param("0.717772", ["0.282228", "0.564457", "0.596685"], id="a ratio above eta"),
    ],
)
def test_a_real_failure_is_not_called_rounding(judge, ratio, values):
    answer = judge(ratio, values)
    assert (answer["holds"], answer["rounding"], answer["suggestion"]) == (False, False, None)
    assert "rounding" not in words(answer)


def test_a_miss_by_rounding_does_not_hide_a_real_failure(judge):
    answer = judge("0.7177", [f"{float(alpha):.18e}" for alpha in [*BEST[:6], "0.7105"]])
    assert (answer["levels"], answer["further_failure"]["levels"]) == ([4], [3, 3])
    assert (answer["rounding"], answer["suggestion"]) == (False, None)
    assert "rounding" not in words(answer)


def test_a_rounded_table_that_also_stops_too_soon(judge):
    answer = judge("0.7177", [f"{float(alpha):.18e}" for alpha in BEST[:5]])
    assert not answer["rounding"]
    assert answer["further_failure"]["levels"] == [3, 3]
    assert "k = 7" in words(answer)
    assert suggested(answer) == (Fraction("0.7177"), list(map(Fraction, BEST)))


def test_the_suggestion_is_one_that_the_kernel_accepted(judge, monkeypatch):
    accepted = []

    def watched(ratio, alphas, witnesses):
        check_table(ratio, alphas, witnesses)
        accepted.append([Fraction(str(alpha)) for alpha in alphas])

    monkeypatch.setattr(rounding, "check_table", watched)
    # A wrong proposal, within the digits that were written, must not get through.
    wrong = [parse(alpha) for alpha in ["0", *BEST[:6], "0.71048"]]
    monkeypatch.setattr(rounding, "alpha_table", lambda rows, ratio: wrong)
    ratio, alphas = suggested(judge("0.7177", [*BEST[:6], "0.7105"]))
    assert alphas in accepted
    assert holds(ratio, alphas)


@settings(max_examples=40)
@given(billionths=st.integers(600_000_000, 717_771_530), places=st.integers(2, 8))
def test_any_valid_table_that_is_rounded_holds_or_is_mended(judge, billionths, places):
    ratio = Fraction(billionths, 10**9)
    values = [round(alpha, places) for alpha in best_table(ratio, 31)]
    answer = judge(str(ratio), values)
    assert answer["holds"] == holds(ratio, values)
    if not answer["holds"]:
        assert_mended(answer, ratio, values, "0.005")


def test_the_warnings_of_the_reader_are_passed_on(judge, monkeypatch):
    read_table = alpha_table.read_table

    def doubting(path, reading):
        reading.warn("line 1 may be a header")
        return read_table(path, reading)

    monkeypatch.setattr(alpha_table, "read_table", doubting)
    for values in BEST, BEST[:3]:
        assert "line 1 may be a header" in words(judge("0.7177", values))
